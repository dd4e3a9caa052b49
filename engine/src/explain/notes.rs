//! The KAMs are simply run, a transition at a time: once to count, and again to stop at the peak.

use super::explanation::{Explanation, NodeSteps};
use crate::runtime::driver::Job;
use crate::{Count, Goal, Limits, Outcome, Term};

/// Marks a cell or stack entry with the node that it belongs to. The default is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Owner(u32);

impl Owner {
    pub fn node(id: u32) -> Self {
        Self(id + 1)
    }
}

/// What is noted of one run.
pub(super) struct Notes {
    by_node: Vec<u64>,
    steps: u64,
    /// The bullets handed out so far. They count from the start, so a state is judged without them.
    pub lifted: u64,
    peak: Option<i64>,
    peak_step: u64,
    /// In the second run: the peak that the first found, and what each node holds there.
    sought: Option<i64>,
    held: Vec<u64>,
}

impl Notes {
    #[inline]
    pub fn step(&mut self, node: u32) {
        self.by_node[node as usize] += 1;
        self.steps += 1;
    }

    /// Looks at a state of so many `cells`, which have these `owners`.
    #[inline]
    pub fn state<I: Iterator<Item = Owner>>(&mut self, cells: u64, owners: impl FnOnce() -> I) {
        let size = Some(cells as i64 - self.lifted as i64);
        if size > self.peak {
            (self.peak, self.peak_step) = (size, self.steps);
            if size == self.sought {
                owners().filter(|owner| owner.0 > 0).for_each(|owner| self.held[owner.0 as usize - 1] += 1);
            }
        }
    }
}

pub(super) fn explain(
    (term, goal, limits): (&Term, Goal, Limits),
    run: fn(Job<'_>, &mut Notes) -> Outcome,
) -> Explanation {
    let notes = |sought: Option<i64>| {
        let (by_node, held) = (vec![0; term.size()], vec![0; term.size()]);
        Notes { by_node, steps: 0, lifted: 0, peak: Some(0), peak_step: 0, sought, held }
    };
    let mut first = notes(None);
    let mut outcome =
        run(Job { term, goal, limits: limits.time(limits.time / 2), observer: None }, &mut first);
    // The second run is no longer than the first, so it needs no clock.
    let (mut second, again) = (notes(first.peak), limits.time(std::time::Duration::MAX));
    let again = again.steps(limits.steps.min(first.peak_step + 1));
    outcome.elapsed += run(Job { term, goal, limits: again, observer: None }, &mut second).elapsed;
    let counts = |numbers: Vec<u64>| numbers.into_iter().map(Count::from).collect();
    Explanation {
        peak_step: first.peak_step.into(),
        transitions: outcome.transitions.iter().map(|&(name, count)| (name, count.into())).collect(),
        steps: NodeSteps::Exact(counts(first.by_node)),
        cells: counts(second.held),
        outcome,
    }
}
