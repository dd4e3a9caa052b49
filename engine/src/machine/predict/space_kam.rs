//! The Space KAM's steps and peak, in cells or in bits, and the bits of all its states.

use std::marker::PhantomData;

use super::by_name::{ByName, Tally};
use super::height::Height;
use crate::machine::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::{Answer, Outcome};
use crate::runtime::steps::Steps;
use crate::runtime::swing::Swing;
use crate::runtime::unit::Unit;

/// The sizes of a stretch's states added up, each less the size at its start.
pub(super) trait Area: Clone + Default + 'static {
    /// With `more`, of so many `states` that each stand higher by the growth of `swing`.
    fn plus(self, more: &Self, states: &impl Steps, swing: &impl Swing) -> Self;

    fn total(self) -> Option<Int>;
}

/// Cells are not added up.
impl Area for () {
    #[inline(always)]
    fn plus(self, (): &(), _: &impl Steps, _: &impl Swing) {}

    fn total(self) -> Option<Int> {
        None
    }
}

impl Area for Int {
    #[inline]
    fn plus(self, more: &Self, states: &impl Steps, swing: &impl Swing) -> Self {
        let (sum, growth) = (&self + more, &swing.up() - &swing.down());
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
    swing: W,
    area: A,
}

struct Sums<S, W, A, U> {
    unit: U,
    final_states: u64,
    height: Height,
    numbers: PhantomData<(S, W, A)>,
}

impl<S: Steps, W: Swing, A: Area, U: Unit> Tally for Sums<S, W, A, U> {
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
        self.height.note(W::rise(&sum).height());
        sum
    }

    #[inline(always)]
    fn step(&mut self, Summary { states, swing, area }: Self::Run, _at: u32) -> Self::Run {
        Summary { states: states.next(), area: area.plus(&A::default(), &1, &swing), swing }
    }

    fn stop(&mut self, run: Self::Run) -> Self::Run {
        self.final_states += 1;
        self.step(run, 0)
    }

    #[inline(always)]
    fn gain(&mut self, run: Self::Run, size: &W::Size) -> Self::Run {
        let swing = run.swing.then(&W::rise(size));
        self.height.note(swing.height());
        Summary { swing, ..run }
    }

    #[inline(always)]
    fn lose(&mut self, run: Self::Run, size: &W::Size) -> Self::Run {
        let swing = run.swing.then(&W::rise(size).reversed());
        self.height.note(swing.height());
        Summary { swing, ..run }
    }

    #[inline(always)]
    fn then(&mut self, run: Self::Run, next: &Self::Run) -> Self::Run {
        let area = run.area.plus(&next.area, &next.states, &run.swing);
        let (states, swing) = (run.states.plus(&next.states), run.swing.then(&next.swing));
        self.height.note(states.height() | swing.height());
        Summary { states, swing, area }
    }

    fn burst(&self) -> usize {
        if S::IS_LONG || W::IS_LONG { 1 << 12 } else { 1 << 17 }
    }

    fn reserve(&mut self, _operations: usize) -> Result<(), Limit> {
        self.height.check()
    }

    fn bytes(&self) -> u64 {
        0
    }
}

pub(super) fn attempt<S: Steps, W: Swing, A: Area, U: Unit>(job: Job<'_>) -> (Outcome, Height) {
    let (term, goal) = (job.term, job.goal);
    let (unit, height) = (U::of(term), Height::default());
    let sums = Sums::<S, W, A, U> { unit, final_states: 0, height, numbers: PhantomData };
    let (mut outcome, ByName { tally: mut sums, .. }, way) = replay(job, ByName::new(term, sums));
    let run = if outcome.answer == Answer::Abstraction { sums.stop(way.run) } else { way.run };
    let initial = Int::from(sums.unit.initial_stack(if goal.normalises() { 0 } else { outcome.depth }));
    let (states, peak) = (run.states.to_int(), &initial + &run.swing.up());
    outcome.steps = (&states - &sums.final_states.into()).magnitude();
    match run.area.total() {
        Some(area) => {
            // A run that has not come to a final state has not counted the state that it is in.
            outcome.total_bits = Some((&area + &(&initial * &states)).max(peak.clone()).magnitude());
            outcome.peak_bits = Some(peak.magnitude());
        }
        None => outcome.peak_cells = peak.magnitude(),
    }
    (outcome, sums.height)
}
