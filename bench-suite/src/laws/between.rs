//! Whether a law of the powers of two also gives the growth of the counts between them.

use super::formula::Formula;
use super::sample::{Sample, ln};

/// The sizes from one power of two to the next, by the natural logarithms of their counts.
struct Doubling {
    /// At the next power of two.
    ceiling: f64,
    most: f64,
    /// Whether the size just before that was measured, which is often the costliest.
    is_whole: bool,
}

/// It does unless the largest counts between outgrow it. `finished` are by rising size.
pub fn is_in_keeping(formula: &Formula, finished: &[Sample]) -> bool {
    let is_between = |at: &&Sample| formula.is_on_powers() && at.n > 2 && !at.n.is_power_of_two();
    let between: Vec<&Sample> = finished.iter().filter(is_between).collect();
    let doubling = |samples: &[&Sample]| {
        let next = samples[0].n.next_power_of_two();
        let measured = finished.iter().find(|at| at.n == next).map(|at| at.ln);
        Some(Doubling {
            ceiling: measured.or_else(|| formula.at(next).map(|at| ln(&at)))?,
            most: samples.iter().map(|at| at.ln).fold(0.0, f64::max),
            is_whole: samples[samples.len() - 1].n + 1 == next,
        })
    };
    let doublings: Vec<Doubling> =
        between.chunk_by(|a, b| a.n.ilog2() == b.n.ilog2()).filter_map(doubling).collect();
    stay_near(&doublings) || rise_in_step(&doublings)
}

/// Whether they pass the law by a factor of 2 at most, and by no more from one doubling to the next.
fn stay_near(doublings: &[Doubling]) -> bool {
    let excess = |doubling: &Doubling| (doubling.most - doubling.ceiling).max(0.0);
    // The last may be measured in part, and then show less.
    let late = &doublings[doublings.len().saturating_sub(3)..];
    late.iter().all(|doubling| excess(doubling) <= 2f64.ln().min(excess(&late[0]) + 1e-9))
}

/// Whether their rise keeps in proportion to the law's, which a large constant in either would hide.
fn rise_in_step(doublings: &[Doubling]) -> bool {
    let whole: Vec<&Doubling> = doublings.iter().filter(|doubling| doubling.is_whole).collect();
    let [.., first, second, third] = whole[..] else { return false };
    let proportion = |low: &Doubling, high: &Doubling| {
        (high.most.exp() - low.most.exp()) / (high.ceiling.exp() - low.ceiling.exp())
    };
    let (before, after) = (proportion(first, second), proportion(second, third));
    before.is_finite() && after <= 1.01 * before
}
