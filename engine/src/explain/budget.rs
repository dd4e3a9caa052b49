//! The limits, while a recording is questioned.

use crate::runtime::clock::Clock;
use crate::runtime::int::Meter;
use crate::runtime::limit::{Limit, Limits};

/// What large numbers may still take.
pub(super) struct Budget {
    clock: Clock,
    numbers: Meter,
    limits: Limits,
}

impl Budget {
    pub fn start(limits: Limits) -> Self {
        Self { clock: Clock::start(), numbers: Meter::start(), limits }
    }

    pub fn affords(&self, bytes: f64) -> bool {
        bytes <= self.limits.bytes as f64
    }

    /// Looks at the limits now and then, as a loop counts its `round`.
    #[inline]
    pub fn check_at(&self, round: usize) -> Result<(), Limit> {
        if round % 1024 == 1023 { self.check() } else { Ok(()) }
    }

    fn check(&self) -> Result<(), Limit> {
        if self.numbers.held() > self.limits.bytes {
            return Err(Limit::Memory);
        }
        if self.clock.elapsed() >= self.limits.time { Err(Limit::Time) } else { Ok(()) }
    }
}
