//! The KAMs with shared cells are simply run, a transition at a time: once to count, and again to stop at the peak.

use super::explanation::{Explanation, NodeSteps};
use crate::runtime::driver::Job;
use crate::runtime::heap::Cell;
use crate::runtime::pointers::digits;
use crate::{Count, Goal, Limits, Outcome, Term};

/// Marks a cell or stack entry with the node that it belongs to. The default is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Owner(u32);

impl Owner {
    pub fn node(id: u32) -> Self {
        Self(id + 1)
    }
}

/// The bits of the links to a cell, which is one of so many `live` ones. All but the first give its number.
pub(super) fn link_bits<K>(cell: &Cell<'_, Owner, K>, live: usize) -> u64 {
    let links = u64::from(cell.count);
    links + links.saturating_sub(1) * digits(live.saturating_sub(1) as u64)
}

/// The largest state in one unit.
#[derive(Default)]
pub(super) struct Peak {
    /// The bullets handed out so far. They count from the start, so a state is judged without them.
    pub lifted: u64,
    size: i64,
    step: u64,
    /// In the second run: the size that the first found, and what each node holds there.
    sought: Option<i64>,
    held: Vec<u64>,
}

impl Peak {
    /// Looks at the state after `step`, of this `size`, and if need be at the owners of its `parts`.
    #[inline]
    pub fn look<I: Iterator<Item = (Owner, u64)>>(
        &mut self,
        step: u64,
        size: u64,
        parts: impl FnOnce() -> I,
    ) {
        let size = size as i64 - self.lifted as i64;
        if size > self.size {
            (self.size, self.step) = (size, step);
            if Some(size) == self.sought {
                for (owner, size) in parts().filter(|(owner, _)| owner.0 > 0) {
                    self.held[owner.0 as usize - 1] += size;
                }
            }
        }
    }

    fn again(&self, nodes: usize) -> Self {
        Self { sought: Some(self.size), held: vec![0; nodes], ..Self::default() }
    }
}

/// What is noted of one run.
pub(super) struct Notes {
    by_node: Vec<u64>,
    pub steps: u64,
    pub cells: Peak,
    /// If they are asked for.
    pub bits: Option<Peak>,
}

impl Notes {
    #[inline]
    pub fn step(&mut self, node: u32) {
        self.by_node[node as usize] += 1;
        self.steps += 1;
    }
}

pub(super) fn explain(
    (term, goal, limits): (&Term, Goal, Limits),
    run: fn(Job<'_>, &mut Notes) -> Outcome,
) -> Explanation {
    let notes =
        |cells: Peak, bits: Option<Peak>| Notes { by_node: vec![0; term.size()], steps: 0, cells, bits };
    let mut first = notes(Peak::default(), limits.counts_bits.then(Peak::default));
    let mut outcome = run(
        Job { term, goal, limits: limits.time(limits.time / 2), observer: None, listener: None },
        &mut first,
    );
    let mut second =
        notes(first.cells.again(term.size()), first.bits.as_ref().map(|bits| bits.again(term.size())));
    let bits_step = first.bits.map(|bits| bits.step);
    // The second run is no longer than the first, so it needs no clock.
    let last = first.cells.step.max(bits_step.unwrap_or(0));
    let again = limits.time(std::time::Duration::MAX).steps(limits.steps.min(last + 1));
    outcome.elapsed +=
        run(Job { term, goal, limits: again, observer: None, listener: None }, &mut second).elapsed;
    if !limits.counts_bits {
        (outcome.peak_bits, outcome.total_bits) = (None, None);
    }
    let counts = |numbers: Vec<u64>| numbers.into_iter().map(Count::from).collect();
    Explanation {
        peak_step: first.cells.step.into(),
        peak_bits_step: bits_step.map(Count::from),
        transitions: outcome.transitions.iter().map(|&(name, count)| (name, count.into())).collect(),
        steps: NodeSteps::Exact(counts(first.by_node)),
        cells: counts(second.cells.held),
        bits: second.bits.map(|bits| counts(bits.held)),
        outcome,
    }
}
