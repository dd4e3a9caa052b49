//! What an exchange with a user's program may take, and how it can fail.

use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// Until a new process first reads, and from then on.
    pub start: Duration,
    pub time: Duration,
    /// Of the reply.
    pub bytes: usize,
}

#[cfg_attr(not(unix), expect(dead_code))]
pub enum Failure {
    NeverRead,
    Time,
    TooLong,
    /// It printed this before it had read the request, or beside its reply.
    Unasked(String),
    /// With its exit code, as a shell gives it.
    Ended(Option<i32>),
}
