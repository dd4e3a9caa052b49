//! The IAM's costs, read off the grammar of its run.

use super::budget::{self, Budget};
use super::explanation::{Explanation, NodeSteps};
use super::grammar::{Recording, Swings, Symbol};
use super::uses::{self, Either, NodeUses, Uses};
use crate::runtime::int::Int;
use crate::runtime::steps::{Float, Natural, Steps};
use crate::runtime::swing::Swing;
use crate::term::{Kind, Node};
use crate::{Count, Goal, Limit, Limits, Term};

/// The transitions in the order of records. Each node's moves are found by their place here.
const NAMES: [&str; 12] =
    ["dot1", "dot2", "dot3", "dot4", "var", "arg", "bt1", "bt2", "es", "es2", "var2", "var3"];
const ARG_AND_BT1: [usize; 2] = [5, 6];

/// A node's own transition, and its dual.
fn own_transitions(node: &Node) -> [usize; 2] {
    match node.label.kind {
        Kind::App => [0, 2],
        Kind::Lam => [1, 3],
        Kind::Es => [8, 9],
        Kind::Bound if node.left().label.kind == Kind::Es => [10, 11],
        Kind::Bound | Kind::Free => [4, 7],
    }
}

/// Exact counts are given while rules times bits stay below this, which is some seconds of adding; and
/// for at most so many bits, since every node's count may be printed.
const MOST_WORK: f64 = 3e11;
const MOST_BITS: f64 = 1e5;

struct Peak {
    cells: Count,
    /// The run up to its first largest state.
    start: Vec<Symbol>,
    held: Vec<Count>,
}

/// One descent: the peak is in the first half unless the second rises by more than the first has fallen.
fn peak<W: Swing, U: Uses + Into<Int>>(
    recording: &Recording<'_>,
    swings: impl std::ops::Deref<Target = [W]>,
    budget: &Budget,
) -> Result<Peak, Limit> {
    let rise = recording.swing(recording.run, &swings).up();
    let (mut start, mut rest) = (Vec::new(), recording.run);
    if rise > Int::ZERO {
        while let Some([first, second]) = recording.grammar.halves(rest) {
            rest = first;
            if recording.swing(second, &swings).up() > recording.swing(first, &swings).down() {
                start.push(std::mem::replace(&mut rest, second));
            }
        }
        start.push(rest);
    }
    drop(swings);
    // What `var` and `var2` have made, less what their duals have undone.
    let made = uses::count::<U>(recording, &start, budget)?.into_iter().zip(recording.term.nodes());
    let held = |(uses, node): (NodeUses<U>, &Node)| match node.label.kind {
        Kind::Bound => uses.own.into().magnitude(),
        _ => Count::default(),
    };
    Ok(Peak { cells: (&rise + &recording.bullets).magnitude(), held: made.map(held).collect(), start })
}

struct Time<S> {
    total: S,
    to_peak: S,
    by_node: Vec<S>,
    by_transition: [S; 12],
}

fn time<S: Steps>(recording: &Recording<'_>, peak: &Peak, budget: &Budget) -> Result<Time<S>, Limit> {
    let before = uses::count::<Either<S>>(recording, &peak.start, budget)?;
    let to_peak = before.into_iter().fold(S::default(), |sum, node| sum.plus(&node.own.0).plus(&node.arg.0));
    let (mut by_node, mut by_transition) = (Vec::new(), <[S; 12]>::default());
    let all = uses::count::<[S; 2]>(recording, &[recording.run], budget)?;
    for (NodeUses { own, arg }, node) in all.into_iter().zip(recording.term.nodes()) {
        let mut steps = S::default();
        for (transition, made) in
            own_transitions(node).into_iter().zip(own).chain(ARG_AND_BT1.into_iter().zip(arg))
        {
            by_transition[transition] = std::mem::take(&mut by_transition[transition]).plus(&made);
            steps = steps.plus(&made);
        }
        by_node.push(steps);
    }
    let total = by_transition.iter().fold(S::default(), S::plus);
    Ok(Time { total, to_peak, by_node, by_transition })
}

/// A [`Time`], written down.
struct Counts {
    total: Count,
    to_peak: Count,
    transitions: Vec<(&'static str, Count)>,
    by_node: NodeSteps,
}

impl<S: Steps> Time<S> {
    fn write(self, by_node: impl FnOnce(Vec<S>) -> NodeSteps) -> Counts {
        let transitions = NAMES.into_iter().zip(self.by_transition.iter().map(S::count));
        Counts {
            total: self.total.count(),
            to_peak: self.to_peak.count(),
            transitions: transitions.filter(|(_, count)| *count != 0).collect(),
            by_node: by_node(self.by_node),
        }
    }
}

fn exact<S: Steps>(steps: Vec<S>) -> NodeSteps {
    NodeSteps::Exact(steps.iter().map(S::count).collect())
}

/// Estimates come first, and say whether exact numbers can be afforded.
fn counts(recording: &Recording<'_>, peak: &Peak, budget: &Budget) -> Result<Counts, Limit> {
    let rough = time::<Float>(recording, peak, budget)?;
    if !rough.total.is_rounded() {
        return Ok(rough.write(exact));
    }
    let bits = rough.total.log2();
    let affordable = bits <= MOST_BITS && bits * recording.grammar.len() as f64 <= MOST_WORK;
    match affordable.then(|| time::<Natural>(recording, peak, budget)) {
        Some(Ok(time)) => Ok(time.write(exact)),
        _ => Ok(rough.write(NodeSteps::Rounded)),
    }
}

fn examine(recording: &Recording<'_>, budget: &Budget) -> Result<(Peak, Counts), Limit> {
    let peak = match recording.swings(&|| budget.check())? {
        Swings::Narrow(swings) => peak::<_, i64>(recording, swings, budget)?,
        Swings::Wide(swings) => peak::<_, Int>(recording, swings, budget)?,
    };
    let counts = counts(recording, &peak, budget)?;
    Ok((peak, counts))
}

pub(super) fn explain(term: &Term, goal: Goal, limits: Limits) -> Explanation {
    let (mut outcome, (peak, counts)) = budget::question((term, goal, limits), examine);
    (outcome.steps, outcome.peak_cells) = (counts.total, peak.cells);
    outcome.estimated = matches!(counts.by_node, NodeSteps::Rounded(_));
    Explanation {
        outcome,
        peak_step: counts.to_peak,
        transitions: counts.transitions,
        steps: counts.by_node,
        cells: peak.held,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RandomTerms;
    use crate::runtime::swing::{Narrow, Wide};

    #[test]
    fn wide_numbers_find_the_same_peak() {
        let terms = RandomTerms::redex_rich(40, 3).unwrap();
        for term in (0..200).map(|number| terms.get(number)) {
            budget::question((&term, Goal::NormalForm, Limits::default().steps(200)), |recording, budget| {
                let narrow =
                    peak::<Narrow, i64>(recording, recording.swings_as(&|| Ok(()))?.unwrap(), budget)?;
                let wide = peak::<Wide, Int>(recording, recording.swings_as(&|| Ok(()))?.unwrap(), budget)?;
                assert_eq!((narrow.cells, narrow.start, narrow.held), (wide.cells, wide.start, wide.held));
                Ok(())
            });
        }
    }
}
