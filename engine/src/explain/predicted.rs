//! The costs of a run that is not made, read off its grammar.

use super::budget::Budget;
use super::explanation::{Explanation, NodeSteps};
use super::grammar::{Place, Symbol};
use super::recording::{self, AnyRiseFalls, Recording, RiseFalls, Sizes};
use super::subject::Subject;
use super::table::Packed;
use super::uses::{self, Either, NodeUses, Uses};
use crate::runtime::int::Int;
use crate::runtime::rise_fall::RiseFall;
use crate::runtime::steps::{Float, Natural, Steps};
use crate::{Count, Goal, Limit, Limits, Term};

/// Exact counts are given while rules times bits stay below this, which is some seconds of adding; and
/// for at most so many bits, since every node's count may be printed.
const MOST_WORK: f64 = 3e11;
const MOST_BITS: f64 = 1e5;

#[derive(Debug, PartialEq)]
struct Peak {
    size: Count,
    /// The run up to its first largest state.
    start: Vec<Symbol>,
    held: Vec<Count>,
}

/// One descent: the peak is in the first half unless the second rises by more than the first has fallen.
fn find_peak<W: RiseFall + Packed, U: Uses + Into<Int>>(
    recording: &Recording<'_>,
    rise_falls: RiseFalls<'_, W>,
    budget: &Budget,
) -> Result<Peak, Limit> {
    let (rise, sizes) = (rise_falls.of(recording.run).up(), rise_falls.sizes);
    let (mut start, mut rest) = (Vec::new(), recording.run);
    if rise > Int::ZERO {
        while let Some([first, second]) = recording.grammar.halves(rest) {
            rest = first;
            if rise_falls.of(second).up() > rise_falls.of(first).down() {
                start.push(std::mem::replace(&mut rest, second));
            }
        }
        start.push(rest);
    }
    drop(rise_falls);
    // What each move has added, less what it has taken away again backwards.
    let mut held = vec![Count::default(); recording.term.size()];
    for (uses, node) in uses::count::<U>(recording, &start, budget)?.into_iter().zip(recording.term.nodes()) {
        if let Some((owner, place)) = recording.subject.owner(node) {
            let times: Int = if place == Place::Own { uses.own } else { uses.arg }.into();
            held[owner] = (&times * &sizes.growth(node.id(), place).into()).magnitude();
        }
    }
    Ok(Peak { size: (&rise + &sizes.initial).magnitude(), held, start })
}

fn peak(recording: &Recording<'_>, sizes: &Sizes, budget: &Budget) -> Result<Peak, Limit> {
    match recording.rise_falls(sizes, budget)? {
        AnyRiseFalls::Narrow(rise_falls) => find_peak::<_, i64>(recording, rise_falls, budget),
        AnyRiseFalls::Wide(rise_falls) => find_peak::<_, Int>(recording, rise_falls, budget),
    }
}

struct Time<S> {
    total: S,
    to_peaks: Vec<S>,
    by_node: Vec<S>,
    by_transition: Vec<(&'static str, S)>,
}

fn steps_to<S: Steps>(recording: &Recording<'_>, peak: &Peak, budget: &Budget) -> Result<S, Limit> {
    let made = uses::count::<Either<S>>(recording, &peak.start, budget)?;
    Ok(made.iter().zip(recording.term.nodes()).fold(S::default(), |sum, (uses, node)| {
        let sum = sum.plus(&uses.own.0);
        if recording.subject.is_transition(node, Place::Arg) { sum.plus(&uses.arg.0) } else { sum }
    }))
}

fn time<S: Steps>(recording: &Recording<'_>, peaks: &[Peak], budget: &Budget) -> Result<Time<S>, Limit> {
    let to_peaks = peaks.iter().map(|peak| steps_to(recording, peak, budget)).collect::<Result<_, _>>()?;
    let mut by_transition: Vec<_> =
        recording.subject.names().iter().map(|&name| (name, S::default())).collect();
    let mut by_node = Vec::with_capacity(recording.term.size());
    let all = uses::count::<[S; 2]>(recording, &[recording.run], budget)?;
    for (NodeUses { own, arg }, names) in all.into_iter().zip(recording.subject.transitions(recording.term)) {
        let mut steps = S::default();
        for (&name, made) in names.as_flattened().iter().zip([own, arg].as_flattened()) {
            if let Some((_, sum)) = by_transition.iter_mut().find(|(known, _)| Some(*known) == name) {
                (*sum, steps) = (std::mem::take(sum).plus(made), steps.plus(made));
            }
        }
        by_node.push(steps);
    }
    let total = by_transition.iter().fold(S::default(), |sum, (_, made)| sum.plus(made));
    Ok(Time { total, to_peaks, by_node, by_transition })
}

/// A [`Time`], written down.
struct Counts {
    total: Count,
    to_peaks: Vec<Count>,
    transitions: Vec<(&'static str, Count)>,
    by_node: NodeSteps,
}

impl<S: Steps> Time<S> {
    fn write(self, by_node: impl FnOnce(Vec<S>) -> NodeSteps) -> Counts {
        let transitions = self.by_transition.iter().map(|(name, made)| (*name, made.count()));
        Counts {
            total: self.total.count(),
            to_peaks: self.to_peaks.iter().map(S::count).collect(),
            transitions: transitions.filter(|(_, count)| *count != 0).collect(),
            by_node: by_node(self.by_node),
        }
    }
}

fn exact<S: Steps>(steps: Vec<S>) -> NodeSteps {
    NodeSteps::Exact(steps.iter().map(S::count).collect())
}

/// Estimates come first, and say whether exact numbers can be afforded.
fn counts(recording: &Recording<'_>, peaks: &[Peak], budget: &Budget) -> Result<Counts, Limit> {
    let rough = time::<Float>(recording, peaks, budget)?;
    if !rough.total.is_rounded() {
        return Ok(rough.write(exact));
    }
    let bits = rough.total.log2();
    let affordable = bits <= MOST_BITS && bits * recording.grammar.len() as f64 <= MOST_WORK;
    match affordable.then(|| time::<Natural>(recording, peaks, budget)) {
        Some(Ok(time)) => Ok(time.write(exact)),
        _ => Ok(rough.write(NodeSteps::Rounded)),
    }
}

/// The peak in cells, then that in bits if it is asked for; and the steps.
fn examine(recording: &Recording<'_>, budget: &Budget) -> Result<(Vec<Peak>, Counts), Limit> {
    let units = std::iter::once(&recording.cells).chain(&recording.bits);
    let peaks: Vec<Peak> = units.map(|sizes| peak(recording, sizes, budget)).collect::<Result<_, _>>()?;
    let counts = counts(recording, &peaks, budget)?;
    Ok((peaks, counts))
}

pub(super) fn explain(subject: Subject, term: &Term, goal: Goal, limits: Limits) -> Explanation {
    let (mut outcome, (peaks, counts)) = recording::question(subject, (term, goal, limits), examine);
    let mut peaks = peaks.into_iter().zip(counts.to_peaks);
    let (cells, peak_step) = peaks.next().expect("cells are always counted");
    let (bits, peak_bits_step) = peaks.next().unzip();
    let (peak_bits, bits) = bits.map(|bits| (bits.size, bits.held)).unzip();
    (outcome.steps, outcome.peak_cells, outcome.peak_bits) = (counts.total, cells.size, peak_bits);
    outcome.estimated = matches!(counts.by_node, NodeSteps::Rounded(_));
    let (transitions, steps) = (counts.transitions, counts.by_node);
    Explanation { outcome, peak_step, peak_bits_step, transitions, steps, cells: cells.held, bits }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RandomTerms;
    use crate::runtime::rise_fall::Wide;

    #[test]
    fn wide_numbers_find_the_same_peak() {
        let terms = RandomTerms::redex_rich(40, 3).unwrap();
        for (term, subject) in
            (0..200).map(|n| terms.get(n)).zip([Subject::Iam, Subject::SpaceKam].repeat(100))
        {
            let limits = Limits::default().steps(200);
            recording::question(subject, (&term, Goal::NormalForm, limits), |recording, budget| {
                let wide = recording.rise_falls_as(&recording.cells, budget)?.unwrap();
                assert_eq!(
                    find_peak::<Wide, Int>(recording, wide, budget),
                    peak(recording, &recording.cells, budget)
                );
                Ok(())
            });
        }
    }
}
