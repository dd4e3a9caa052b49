//! The limits, while a recording is questioned.

use super::grammar::Recording;
use crate::runtime::clock::Clock;
use crate::runtime::int::Meter;
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::{Answer, Goal, Outcome};
use crate::term::Term;

/// What long numbers may still take.
pub(super) struct Budget {
    clock: Clock,
    numbers: Meter,
    limits: Limits,
}

impl Budget {
    pub fn affords(&self, bytes: f64) -> bool {
        bytes <= self.limits.bytes as f64
    }

    pub fn check(&self) -> Result<(), Limit> {
        if self.numbers.held() > self.limits.bytes {
            return Err(Limit::Memory);
        }
        if self.clock.elapsed() >= self.limits.time { Err(Limit::Time) } else { Ok(()) }
    }
}

/// Records the run in a quarter of the time, and puts the `question` in the rest. If even that meets a
/// limit, it is put to ever shorter beginnings of the run.
pub(super) fn question<T>(
    (term, goal, mut limits): (&Term, Goal, Limits),
    question: impl Fn(&Recording<'_>, &Budget) -> Result<T, Limit>,
) -> (Outcome, T) {
    let (clock, mut reached) = (Clock::start(), None);
    loop {
        let (mut outcome, recording) = Recording::make(term, goal, limits.time(limits.time / 4));
        // A run that is stopped by memory leaves the last quarter to the numbers.
        let left = limits.bytes(limits.bytes.saturating_sub(outcome.peak_bytes).max(limits.bytes / 4));
        let own_steps = outcome.own_steps.unwrap_or(0);
        let left = if own_steps == 0 { Limits::default() } else { left.time(limits.time / 2) };
        match question(&recording, &Budget { clock: Clock::start(), numbers: Meter::start(), limits: left }) {
            Ok(answer) => {
                outcome.answer = reached.map_or(outcome.answer, Answer::Limit);
                outcome.elapsed = clock.elapsed();
                return (outcome, answer);
            }
            Err(limit) => {
                assert!(own_steps > 0, "a run of no steps can be questioned");
                reached.get_or_insert(limit);
                limits = limits.steps(own_steps / 8).time(limits.time / 4);
            }
        }
    }
}
