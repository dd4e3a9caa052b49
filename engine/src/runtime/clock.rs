//! Wall-clock time that stands still while the process does.

use std::cell::Cell;
use std::marker::PhantomData;
use std::time::{Duration, Instant};

/// A stopwatch for work on one thread. It leaves out the time for which the thread was suspended or
/// waiting, if that was longer than a scheduler would keep it.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    started: Instant,
    /// Each thread has its own time.
    thread: PhantomData<*const ()>,
}

/// A longer gap between two readings counts only as far as the thread was running in it.
const LONGEST_GAP: Duration = Duration::from_millis(100);
/// The processor's time costs a system call, so it is asked for only this often.
const SAMPLE_EVERY: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
struct Readings {
    last: Instant,
    sampled: Instant,
    worked: Duration,
    stopped: Duration,
}

thread_local! {
    static READINGS: Cell<Option<Readings>> = const { Cell::new(None) };
}

#[cfg(unix)]
fn worked() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn worked() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed()
}

#[inline]
fn now() -> Instant {
    let now = Instant::now();
    let first = || Readings { last: now, sampled: now, worked: worked(), stopped: Duration::ZERO };
    let mut readings = READINGS.get().unwrap_or_else(first);
    if now > readings.sampled + SAMPLE_EVERY {
        let (gap, worked) = (now - readings.last, worked());
        if gap > LONGEST_GAP {
            readings.stopped += gap.saturating_sub(worked.saturating_sub(readings.worked));
        }
        (readings.sampled, readings.worked) = (now, worked);
    }
    READINGS.set(Some(Readings { last: now, ..readings }));
    now - readings.stopped
}

impl Clock {
    /// Starts at zero.
    #[inline]
    pub fn start() -> Self {
        Self { started: now(), thread: PhantomData }
    }

    /// The time since the start.
    #[inline]
    pub fn elapsed(&self) -> Duration {
        now() - self.started
    }
}
