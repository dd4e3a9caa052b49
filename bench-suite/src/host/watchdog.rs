//! Limits for work that the tuned machines' driver does not see: literal states, and rewriting.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::Duration;

use liam_engine::{Clock, Limit};

use super::memory;

/// Keeps one thread's work within a time, and the process's growth within a size.
pub struct Watchdog {
    clock: Clock,
    pub time: Duration,
    most_resident: u64,
    /// Asking for the resident memory costs more than most steps, so it is done once a millisecond.
    next_look: Cell<Duration>,
}

impl Watchdog {
    pub fn start(time: Duration, bytes: u64) -> Self {
        static FIRST: OnceLock<u64> = OnceLock::new();
        // What earlier work has freed may still be resident. It is used again, so it allows no more.
        let now = memory::resident().unwrap_or(0);
        let first = *FIRST.get_or_init(|| now);
        let allowance = memory::allowance(bytes, first);
        let most_resident = (first + allowance).max(now + allowance / 16);
        Self { clock: Clock::start(), time, most_resident, next_look: Duration::ZERO.into() }
    }

    /// To be called once with the user's `--max-memory`, which a watchdog may be unable to keep.
    pub fn warn_if_blind(max_memory: Option<u64>) {
        if max_memory.is_some() && memory::resident().is_none() {
            crate::show::warning(
                "this system does not tell liam how much memory it holds, so --max-memory may be passed; set a cap with `ulimit -v`",
            );
        }
    }

    /// Why the work stopped.
    pub fn explain(limit: Limit) -> &'static str {
        if limit == Limit::Time {
            "the time ran out; see --timeout"
        } else {
            "the memory ran out; see --max-memory"
        }
    }

    pub fn check(&self) -> Result<(), Limit> {
        let elapsed = self.clock.elapsed();
        if elapsed >= self.time {
            return Err(Limit::Time);
        } else if elapsed >= self.next_look.get() {
            if memory::resident().is_some_and(|resident| resident > self.most_resident) {
                return Err(Limit::Memory);
            }
            self.next_look.set(elapsed + Duration::from_millis(1));
        }
        Ok(())
    }
}
