//! The Space KAM's steps and peak, in cells or in bits, and the bits of all its states.

use std::marker::PhantomData;

use super::by_name::{ByName, Tally};
use super::overflow::Overflow;
use crate::machine::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::{Answer, Outcome};
use crate::runtime::rise_fall::RiseFall;
use crate::runtime::steps::Steps;
use crate::runtime::unit::Unit;

/// The sizes of a stretch's states added up, each less the size at its start.
pub(super) trait Area: Clone + Default + 'static {
    /// With `more`, of so many `states` that each stand higher by the growth of `rise_fall`.
    fn plus(self, more: &Self, states: &impl Steps, rise_fall: &impl RiseFall) -> Self;

    fn total(self) -> Option<Int>;
}

/// Cells are not added up.
impl Area for () {
    #[inline(always)]
    fn plus(self, (): &(), _: &impl Steps, _: &impl RiseFall) {}

    fn total(self) -> Option<Int> {
        None
    }
}

impl Area for Int {
    #[inline]
    fn plus(self, more: &Self, states: &impl Steps, rise_fall: &impl RiseFall) -> Self {
        let (sum, growth) = (&self + more, &rise_fall.up() - &rise_fall.down());
        if growth == Self::ZERO { sum } else { &sum + &(&growth * &states.to_int()) }
    }

    fn total(self) -> Option<Int> {
        Some(self)
    }
}

#[derive(Clone, Default)]
struct Summary<S, W, A> {
    /// Those that a transition leaves, and the final ones.
    states: S,
    rise_fall: W,
    area: A,
}

struct Sums<S, W, A, U> {
    unit: U,
    final_states: u64,
    overflow: Overflow,
    numbers: PhantomData<(S, W, A)>,
}

impl<S: Steps, W: RiseFall, A: Area, U: Unit> Tally for Sums<S, W, A, U> {
    type Run = Summary<S, W, A>;
    type Size = W::Size;

    #[inline(always)]
    fn closure(&mut self, node: u32) -> W::Size {
        (self.unit.closure(node) as u64).into()
    }

    fn probe(&mut self, index: u32) -> W::Size {
        (self.unit.probe(index) as u64).into()
    }

    #[inline(always)]
    fn sum(&mut self, size: W::Size, other: &W::Size) -> W::Size {
        let sum = W::sum(size, other);
        self.overflow.note(W::rise(&sum).high_bits());
        sum
    }

    #[inline(always)]
    fn step(&mut self, Summary { states, rise_fall, area }: Self::Run, _at: u32) -> Self::Run {
        Summary { states: states.next(), area: area.plus(&A::default(), &1, &rise_fall), rise_fall }
    }

    fn stop(&mut self, run: Self::Run) -> Self::Run {
        self.final_states += 1;
        self.step(run, 0)
    }

    #[inline(always)]
    fn gain(&mut self, run: Self::Run, size: &W::Size) -> Self::Run {
        let rise_fall = run.rise_fall.then(&W::rise(size));
        self.overflow.note(rise_fall.high_bits());
        Summary { rise_fall, ..run }
    }

    #[inline(always)]
    fn lose(&mut self, run: Self::Run, size: &W::Size) -> Self::Run {
        let rise_fall = run.rise_fall.then(&W::rise(size).reversed());
        self.overflow.note(rise_fall.high_bits());
        Summary { rise_fall, ..run }
    }

    #[inline(always)]
    fn then(&mut self, run: Self::Run, next: &Self::Run) -> Self::Run {
        let area = run.area.plus(&next.area, &next.states, &run.rise_fall);
        let (states, rise_fall) = (run.states.plus(&next.states), run.rise_fall.then(&next.rise_fall));
        self.overflow.note(states.high_bits() | rise_fall.high_bits());
        Summary { states, rise_fall, area }
    }

    fn burst(&self) -> usize {
        if S::IS_LONG || W::IS_LONG { 1 << 12 } else { 1 << 17 }
    }

    fn reserve(&mut self, _operations: usize) -> Result<(), Limit> {
        self.overflow.check()
    }

    fn bytes(&self) -> u64 {
        0
    }
}

pub(super) fn attempt<S: Steps, W: RiseFall, A: Area, U: Unit>(job: Job<'_>) -> (Outcome, Overflow) {
    let (term, goal) = (job.term, job.goal);
    let (unit, overflow) = (U::of(term), Overflow::default());
    let sums = Sums::<S, W, A, U> { unit, final_states: 0, overflow, numbers: PhantomData };
    let (mut outcome, ByName { tally: mut sums, .. }, way) = replay(job, ByName::new(term, sums));
    let run = if outcome.answer == Answer::Abstraction { sums.stop(way.run) } else { way.run };
    let initial = Int::from(sums.unit.initial_stack(if goal.normalises() { 0 } else { outcome.depth }));
    let (states, peak) = (run.states.to_int(), &initial + &run.rise_fall.up());
    outcome.steps = (&states - &sums.final_states.into()).magnitude();
    match run.area.total() {
        Some(area) => {
            // A run that has not come to a final state has not counted the state that it is in.
            outcome.total_bits = Some((&area + &(&initial * &states)).max(peak.clone()).magnitude());
            outcome.peak_bits = Some(peak.magnitude());
        }
        None => outcome.peak_cells = peak.magnitude(),
    }
    (outcome, sums.overflow)
}
