//! The KAM's steps. It makes the IAM's moves downwards, and jumps where the IAM searches.

use std::marker::PhantomData;

use super::overflow::Overflow;
use crate::Count;
use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::Outcome;
use crate::runtime::stepper::Halt;
use crate::runtime::steps::Steps;

#[derive(Default)]
struct Lengths<S> {
    overflow: Overflow,
    /// The variables that stood for a probe. Each was counted as a `sub`, but is a final state.
    probes: u64,
    numbers: PhantomData<S>,
}

impl<S: Steps> Ledger for Lengths<S> {
    type Run = S;

    const IS_LIGHT: bool = !S::IS_LONG;

    #[inline(always)]
    fn and(&mut self, steps: S, step: Move, _at: u32) -> S {
        if step == Move::Arg { steps } else { steps.next() }
    }

    #[inline(always)]
    fn then(&mut self, steps: S, next: &S) -> S {
        let steps = steps.plus(next);
        self.overflow.note(steps.high_bits());
        steps
    }

    fn answer(&mut self, steps: S, head: Halt) -> S {
        self.probes += u64::from(matches!(head, Halt::Bound { .. }));
        steps
    }

    fn burst(&self) -> u32 {
        Overflow::burst(S::IS_LONG)
    }

    fn reserve(&mut self, _steps: usize) -> Result<(), Limit> {
        self.overflow.check()
    }
}

pub(super) fn attempt<S: Steps>(job: Job<'_>) -> (Outcome, Overflow) {
    let (mut outcome, ledger, steps) = replay(job, Lengths::<S>::default());
    outcome.steps = (&steps.to_int() - &ledger.probes.into()).magnitude();
    outcome.peak_cells = Count::default();
    (outcome, ledger.overflow)
}
