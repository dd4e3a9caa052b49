//! The state's size over a run that is not made.

use super::budget::Budget;
use super::recording::{self, AnyRiseFalls, Recording, RiseFalls, Sizes};
use super::subject::Subject;
use super::table::{Packed, Table};
use crate::runtime::rise_fall::RiseFall;
use crate::runtime::steps::{Float, Natural, Steps};
use crate::{Count, Goal, Limit, Limits, Machine, Outcome, Term};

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
    /// The same in bits, if they are [counted](Limits::counting_bits).
    pub bits: Option<Count>,
}

/// A predicted run, in stretches.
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
    profile_as(Subject::Iam, (term, goal, limits), points, spacing)
}

/// Like [`profile`], for any machine with the costs of the IAM or of the Space KAM.
pub fn profile_of(
    machine: Machine,
    term: &Term,
    goal: Goal,
    limits: Limits,
    points: usize,
    spacing: Spacing,
) -> Option<Profile> {
    Some(profile_as(Subject::of(machine)?, (term, goal, limits), points, spacing))
}

fn profile_as(subject: Subject, run: (&Term, Goal, Limits), points: usize, spacing: Spacing) -> Profile {
    let examine = |recording: &Recording<'_>, budget: &Budget| cut(recording, budget, points, spacing);
    let (mut outcome, (stretches, spacing, estimated)) = recording::question(subject, run, examine);
    outcome.steps = stretches.last().map(|last| last.steps.clone()).unwrap_or_default();
    outcome.peak_cells = stretches.iter().map(|stretch| stretch.cells.clone()).max().unwrap_or_default();
    outcome.peak_bits = stretches.iter().filter_map(|stretch| stretch.bits.clone()).max();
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

/// The stretches, their spacing, and whether their ends are estimates.
fn cut(
    recording: &Recording<'_>,
    budget: &Budget,
    points: usize,
    spacing: Spacing,
) -> Result<(Vec<Stretch>, Spacing, bool), Limit> {
    let rough = recording.lengths::<Float>(budget)?;
    let total = recording.length(recording.run, &rough);
    let spacing = match spacing {
        Spacing::Suited if total.log2() > 1e12f64.log2() => Spacing::Geometric,
        Spacing::Suited => Spacing::Even,
        chosen => chosen,
    };
    let cuts = cuts(total, points, spacing);
    let exact_bytes: f64 = rough.large().iter().map(|length| length.log2() / 8.0 + 64.0).sum();
    if !total.is_rounded() || !budget.affords(exact_bytes) {
        let stretches = Cutter { recording, budget, lengths: rough, cuts }.stretches()?;
        return Ok((stretches, spacing, total.is_rounded()));
    }
    drop(rough);
    let (lengths, cuts) = (recording.lengths(budget)?, cuts.into_iter().map(Natural::from).collect());
    Ok((Cutter { recording, budget, lengths, cuts }.stretches()?, spacing, false))
}

struct Cutter<'a, S> {
    recording: &'a Recording<'a>,
    budget: &'a Budget,
    lengths: Table<S>,
    cuts: Vec<S>,
}

impl<S: Steps + Packed + Ord> Cutter<'_, S> {
    fn stretches(&self) -> Result<Vec<Stretch>, Limit> {
        let cells = self.peaks(&self.recording.cells)?;
        let bits = self.recording.bits.as_ref().map(|bits| self.peaks(bits)).transpose()?;
        let mut bits = bits.into_iter().flatten().map(|(_, bits)| bits);
        Ok(cells.into_iter().map(|(steps, cells)| Stretch { steps, cells, bits: bits.next() }).collect())
    }

    /// Each stretch's end, and its largest state.
    fn peaks(&self, sizes: &Sizes) -> Result<Vec<(Count, Count)>, Limit> {
        match self.recording.rise_falls(sizes, self.budget)? {
            AnyRiseFalls::Narrow(rise_falls) => self.walk(&rise_falls),
            AnyRiseFalls::Wide(rise_falls) => self.walk(&rise_falls),
        }
    }

    /// Goes through the run in order, opening only the rules that a cut falls in.
    fn walk<W: RiseFall + Packed>(
        &self,
        rise_falls: &RiseFalls<'_, W>,
    ) -> Result<Vec<(Count, Count)>, Limit> {
        let Self { recording, lengths, .. } = self;
        let total = recording.length(recording.run, lengths);
        // The Space KAM's sizes change after their transition's move, so a stretch lasts until the next one.
        let lingers = recording.subject == Subject::SpaceKam && !total.is_rounded();
        let (mut cuts, mut peaks) = (self.cuts.iter().peekable(), Vec::new());
        let (mut step, mut size) = (S::default(), rise_falls.sizes.initial.clone());
        let (mut most, mut pending, mut round) = (size.clone(), vec![recording.run], 0);
        while let Some(symbol) = pending.pop() {
            round += 1;
            self.budget.check_at(round)?;
            let end = recording.length(symbol, lengths).plus(&step);
            if cuts.peek().is_some_and(|&cut| step >= *cut && (!lingers || end > step)) {
                if lingers && let Some([first, second]) = recording.grammar.halves(symbol) {
                    pending.extend([second, first]);
                    continue;
                }
                while cuts.next_if(|&cut| step >= *cut).is_some() {}
                peaks.push((step.count(), std::mem::replace(&mut most, size.clone()).magnitude()));
            }
            if cuts.peek().is_some_and(|&cut| end > *cut)
                && let Some([first, second]) = recording.grammar.halves(symbol)
            {
                pending.extend([second, first]);
                continue;
            }
            let rise_fall = rise_falls.of(symbol);
            let top = &size + &rise_fall.up();
            (step, size, most) = (end, &top - &rise_fall.down(), most.max(top));
        }
        peaks.push((total.count(), most.magnitude()));
        Ok(peaks)
    }
}
