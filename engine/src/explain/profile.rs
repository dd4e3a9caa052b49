//! The token's size over a run that is not made.

use super::budget::{self, Budget};
use super::grammar::{Recording, Swings, length};
use crate::runtime::int::Int;
use crate::runtime::steps::{Float, Natural, Steps};
use crate::runtime::swing::Swing;
use crate::{Count, Goal, Limit, Limits, Outcome, Term};

/// Where a run is cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// Evenly if the run has at most 10¹² steps, and else geometrically.
    #[default]
    Suited,
    /// Into stretches of equal length.
    Even,
    /// At steps that grow by a constant factor.
    Geometric,
}

/// A part of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stretch {
    /// The transitions made by its end.
    pub steps: Count,
    /// The most cells in any of its states, both ends included.
    pub cells: Count,
}

/// The IAM's run, in stretches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The run as a whole. If it is [`estimated`](Outcome::estimated), so are the stretches' ends.
    pub outcome: Outcome,
    /// They follow each other, and cover the run.
    pub stretches: Vec<Stretch>,
    /// How it was cut: evenly or geometrically.
    pub spacing: Spacing,
}

/// Cuts the IAM's run on `term` into at most `points` stretches, without making it. The limits apply to
/// call by need's run; at one, the IAM's run so far is cut.
pub fn profile(term: &Term, goal: Goal, limits: Limits, points: usize, spacing: Spacing) -> Profile {
    let examine = |recording: &Recording<'_>, budget: &Budget| match recording.swings(&|| budget.check())? {
        Swings::Narrow(swings) => Cutter { recording, swings: &swings, budget }.cut(points, spacing),
        Swings::Wide(swings) => Cutter { recording, swings: &swings, budget }.cut(points, spacing),
    };
    let (mut outcome, (stretches, spacing, estimated)) = budget::question((term, goal, limits), examine);
    outcome.steps = stretches.last().map(|last| last.steps.clone()).unwrap_or_default();
    outcome.peak_cells = stretches.iter().map(|stretch| stretch.cells.clone()).max().unwrap_or_default();
    outcome.estimated = estimated;
    Profile { outcome, stretches, spacing }
}

/// The steps at which a run of `total` is cut, its end left out.
fn cuts(total: Float, points: usize, spacing: Spacing) -> Vec<Float> {
    let at = |share: f64| {
        if spacing == Spacing::Even { total.log2() + share.log2() } else { total.log2() * share }
    };
    let all = (1..points).map(|point| Float::from_log2(at(point as f64 / points as f64)));
    let mut cuts: Vec<Float> = all.filter(|&cut| Float::default() < cut && cut < total).collect();
    cuts.dedup();
    cuts
}

struct Cutter<'a, W> {
    recording: &'a Recording<'a>,
    swings: &'a [W],
    budget: &'a Budget,
}

impl<W: Swing> Cutter<'_, W> {
    /// The stretches, their spacing, and whether their ends are estimates.
    fn cut(&self, points: usize, spacing: Spacing) -> Result<(Vec<Stretch>, Spacing, bool), Limit> {
        let go_on = || self.budget.check();
        let rough = self.recording.lengths::<Float>(&go_on)?;
        let total = length(self.recording.run, &rough);
        let spacing = match spacing {
            Spacing::Suited if total.log2() > 1e12f64.log2() => Spacing::Geometric,
            Spacing::Suited => Spacing::Even,
            chosen => chosen,
        };
        let cuts = cuts(total, points, spacing);
        let bits: f64 = rough.iter().map(|length| length.log2().max(0.0)).sum();
        if !total.is_rounded() || !self.budget.affords(bits / 8.0 + 48.0 * rough.len() as f64) {
            return Ok((self.walk(&rough, cuts)?, spacing, total.is_rounded()));
        }
        drop(rough);
        let exact = self.recording.lengths::<Natural>(&go_on)?;
        Ok((self.walk(&exact, cuts.into_iter().map(Natural::from).collect())?, spacing, false))
    }

    /// Goes through the run in order, opening only the rules that a cut falls in.
    fn walk<S: Steps + Ord>(&self, lengths: &[S], cuts: Vec<S>) -> Result<Vec<Stretch>, Limit> {
        let (mut cuts, mut stretches) = (cuts.into_iter().peekable(), Vec::new());
        let (mut step, mut size) = (S::default(), self.recording.bullets.clone());
        let (mut most, mut pending, mut work): (Int, _, u32) = (size.clone(), vec![self.recording.run], 0);
        while let Some(symbol) = pending.pop() {
            work = work.wrapping_add(1);
            if work % 4096 == 0 {
                self.budget.check()?;
            }
            let end = length(symbol, lengths).plus(&step);
            if cuts.peek().is_some_and(|cut| end > *cut)
                && let Some([first, second]) = self.recording.grammar.halves(symbol)
            {
                pending.extend([second, first]);
                continue;
            }
            let swing = self.recording.swing(symbol, self.swings);
            let top = &size + &swing.up();
            (step, size, most) = (end, &top - &swing.down(), most.max(top));
            if cuts.peek().is_some_and(|cut| step >= *cut) {
                while cuts.next_if(|cut| step >= *cut).is_some() {}
                let cells = std::mem::replace(&mut most, size.clone()).magnitude();
                stretches.push(Stretch { steps: step.count(), cells });
            }
        }
        stretches
            .push(Stretch { steps: length(self.recording.run, lengths).count(), cells: most.magnitude() });
        Ok(stretches)
    }
}
