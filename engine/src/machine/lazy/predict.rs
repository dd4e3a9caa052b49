//! `iam-predict`: the IAM's exact steps and peak cells, from a call-by-need run.
//!
//! The run is made with machine words. If the IAM's steps outgrow them, it is made again with
//! numbers of any size.

use super::Lazy;
use super::path::{Large, Path, Small};
use crate::runtime::driver::{Halt, Job, Stepper};
use crate::runtime::int::{Int, Meter};
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::Outcome;

trait Width: Path + Into<Large> {
    /// How many transitions may pass between two looks at the limits.
    const BURST: u32 = u32::MAX;

    fn overflowed(&self) -> bool {
        false
    }
}

impl Width for Small {
    fn overflowed(&self) -> bool {
        self.steps == i64::MAX
    }
}

impl Width for Large {
    /// Each transition makes numbers, and they can be megabytes long.
    const BURST: u32 = 64;
}

struct Predictor<'a, P> {
    lazy: Lazy<P>,
    numbers: Meter,
    overflowed: &'a mut bool,
}

impl<P: Width> Stepper for Predictor<'_, P> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        let burst = P::BURST.min(*fuel);
        let mut left = burst;
        let halt = self.lazy.advance(&mut left);
        *fuel -= burst - left;
        // This run is void, so any answer will do to end it.
        if self.lazy.state.path.overflowed() { Ok(Some(Halt::Bound { index: 0, args: 0 })) } else { halt }
    }

    fn deepen(&mut self, index: u32) {
        self.lazy.deepen(index);
    }

    fn take_peak(&mut self) -> Int {
        Int::ZERO
    }

    fn bytes(&mut self) -> u64 {
        self.lazy.bytes() + self.numbers.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.lazy.code_bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        std::iter::empty()
    }

    fn complete(&mut self, outcome: &mut Outcome) {
        let state = &self.lazy.state;
        let run =
            state.stack.items().iter().rev().fold(state.path.clone(), |path, frame| frame.before.then(&path));
        *self.overflowed = run.overflowed();
        let run: Large = run.into();
        outcome.own_steps = Some(self.lazy.steps);
        outcome.steps = run.steps.magnitude();
        outcome.peak_cells = (&run.rise + &outcome.depth.into()).magnitude();
    }
}

fn attempt<P: Width>(job: &Job<'_>, limits: Limits) -> (Outcome, bool) {
    let mut overflowed = false;
    let lazy = Lazy::<P>::new(job.term, false);
    let predictor = Predictor { lazy, numbers: Meter::start(), overflowed: &mut overflowed };
    let outcome = Job { term: job.term, goal: job.goal, limits, observer: None }.run(|_| predictor);
    (outcome, overflowed)
}

pub(crate) fn predict(job: &Job<'_>) -> Outcome {
    let (first, overflowed) = attempt::<Small>(job, job.limits);
    if !overflowed {
        return first;
    }
    let (mut second, _) =
        attempt::<Large>(job, job.limits.time(job.limits.time.saturating_sub(first.elapsed)));
    second.elapsed += first.elapsed;
    second.peak_bytes = second.peak_bytes.max(first.peak_bytes);
    second
}
