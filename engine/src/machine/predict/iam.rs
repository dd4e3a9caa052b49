//! The IAM's steps and its peak, in cells or in bits.

use std::marker::PhantomData;

use super::overflow::Overflow;
use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::Outcome;
use crate::runtime::rise_fall::RiseFall;
use crate::runtime::steps::Steps;
use crate::runtime::unit::Unit;
use crate::term::Term;

/// Keeps of a stretch only its steps, its rise and its fall.
struct Summaries<'t, S, W, U> {
    term: &'t Term,
    unit: U,
    overflow: Overflow,
    numbers: PhantomData<(S, W)>,
}

impl<S: Steps, W: RiseFall, U: Unit> Ledger for Summaries<'_, S, W, U> {
    type Run = (S, W);

    const IS_LIGHT: bool = !S::IS_LONG && !W::IS_LONG && !U::IS_BITS;
    const HAS_SHORTCUTS: bool = W::IS_LONG || U::IS_BITS;

    #[inline(always)]
    fn and(&mut self, (steps, rise_fall): (S, W), step: Move, at: u32) -> (S, W) {
        let rise_fall = match step {
            Move::Dot1 => rise_fall.then(&W::by(1)),
            Move::Dot2 => rise_fall.then(&W::by(-1)),
            Move::VarOnRight if U::IS_BITS => {
                rise_fall.then(&W::by(self.unit.position(self.term.nodes()[at as usize].right().label.id)))
            }
            Move::Var | Move::VarOnRight => rise_fall.then(&W::by(self.unit.position(at))),
            Move::Arg | Move::Es => rise_fall,
        };
        (steps.next(), rise_fall)
    }

    #[inline(always)]
    fn then(&mut self, run: (S, W), next: &(S, W)) -> (S, W) {
        let (steps, rise_fall) = (run.0.plus(&next.0), run.1.then(&next.1));
        self.overflow.note(steps.high_bits() | rise_fall.high_bits());
        (steps, rise_fall)
    }

    fn edit(&mut self, run: (S, W), bullets: i64) -> (S, W) {
        self.then(run, &(S::default(), W::by(bullets)))
    }

    fn question(&mut self, binders: u32) -> (S, W) {
        (S::default(), W::by(self.unit.question(binders)))
    }

    #[inline(always)]
    fn reversed((steps, rise_fall): (S, W)) -> (S, W) {
        (steps, rise_fall.reversed())
    }

    fn burst(&self) -> u32 {
        Overflow::burst(S::IS_LONG || W::IS_LONG)
    }

    fn reserve(&mut self, _steps: usize) -> Result<(), Limit> {
        self.overflow.check()
    }
}

pub(super) fn attempt<S: Steps, W: RiseFall, U: Unit>(job: Job<'_>) -> (Outcome, Overflow) {
    let (term, goal, unit) = (job.term, job.goal, U::of(job.term));
    let ledger = Summaries::<S, W, U> { term, unit, overflow: Overflow::default(), numbers: PhantomData };
    let (mut outcome, ledger, (steps, rise_fall)) = replay(job, ledger);
    let initial = ledger.unit.initial_token(if goal.normalises() { 0 } else { outcome.depth });
    let peak = (&rise_fall.up() + &Int::from(initial)).magnitude();
    (outcome.steps, outcome.estimated) = (steps.count(), steps.is_rounded());
    if U::IS_BITS {
        outcome.peak_bits = Some(peak);
    } else {
        outcome.peak_cells = peak;
    }
    (outcome, ledger.overflow)
}
