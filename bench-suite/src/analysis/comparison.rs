//! Two machines on one family: which takes less, and at what price.

use std::cmp::Reverse;

use super::family::{Curve, Family};
use crate::laws::{Class, Side, Verdict};
use crate::results::Measure;

pub struct Comparison<'a> {
    pub curves: [&'a Curve; 2],
    pub verdict: Verdict,
}

/// A verdict, as the first of two machines sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    GrowsSlower,
    LowerByFactor,
    Alike,
    GrowsFaster,
    HigherByFactor,
    Undecided,
    /// Of a program whose variants differ.
    Mixed,
}

/// How many more steps a machine takes than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Price {
    Nothing,
    Factor,
    Polynomial,
    Undecided,
    Exponential,
    Superexponential,
}

/// Each with every later one.
pub fn pairs<T: Copy>(all: &[T]) -> Vec<[T; 2]> {
    (0..all.len()).flat_map(|at| all[at + 1..].iter().map(move |later| [all[at], *later])).collect()
}

impl Comparison<'_> {
    pub fn machines(&self) -> [&str; 2] {
        self.curves.map(|curve| &*curve.machine)
    }

    pub fn standing(&self) -> Standing {
        match self.verdict {
            Verdict::Separated { lower: Side::First } => Standing::GrowsSlower,
            Verdict::Separated { lower: Side::Second } => Standing::GrowsFaster,
            Verdict::Factor { lower: Side::First, .. } => Standing::LowerByFactor,
            Verdict::Factor { lower: Side::Second, .. } => Standing::HigherByFactor,
            Verdict::Alike => Standing::Alike,
            Verdict::Undecided { .. } => Standing::Undecided,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.curves.iter().all(|curve| curve.law.is_exact())
    }

    pub fn price(&self) -> Price {
        let [ours, theirs] = self.curves.map(|curve| &curve.law);
        match self.standing() {
            Standing::GrowsSlower | Standing::LowerByFactor | Standing::Alike => Price::Nothing,
            Standing::HigherByFactor => Price::Factor,
            Standing::GrowsFaster if ours.class() == Class::Superexponential => Price::Superexponential,
            Standing::GrowsFaster if ours.has_larger_base(theirs) => Price::Exponential,
            Standing::GrowsFaster if ours.class() != Class::Unclear => Price::Polynomial,
            _ => Price::Undecided,
        }
    }
}

impl Family {
    pub fn compare(&self, [first, second]: [&str; 2], measure: Measure) -> Option<Comparison<'_>> {
        let curves = [self.curve(first, measure)?, self.curve(second, measure)?];
        Some(Comparison { curves, verdict: curves[0].law.verdict(&curves[1].law) })
    }

    pub fn is_lower(&self, pair: [&str; 2], measure: Measure) -> bool {
        self.compare(pair, measure).is_some_and(|found| found.verdict.lower() == Some(Side::First))
    }

    /// Those of `machines` that have the measure, by how many others are shown to be lower. Among equals, the last
    /// counts decide.
    pub fn ranked<'m>(&self, machines: &[&'m str], measure: Measure) -> Vec<&'m str> {
        let mut ranked = machines.to_vec();
        ranked.retain(|machine| self.curve(machine, measure).is_some());
        ranked.sort_by_cached_key(|machine| {
            let below = machines.iter().filter(|other| self.is_lower([other, machine], measure)).count();
            let last = self.curve(machine, measure).and_then(|curve| curve.law.last());
            (below, last.is_none(), last.map(|(n, count)| (Reverse(n), count)))
        });
        ranked
    }

    /// The first in rank against the next of its rivals: those not shown to be higher, or else all the others.
    pub fn least<'a>(&'a self, field: &[&'a str], unit: Measure) -> Option<(Comparison<'a>, Vec<&'a str>)> {
        let mut others = self.ranked(field, unit).into_iter();
        let best = others.next()?;
        let (higher, level): (Vec<_>, Vec<_>) = others.partition(|other| self.is_lower([best, other], unit));
        let rivals = if level.is_empty() { higher } else { level };
        Some((self.compare([best, rivals.first()?], unit)?, rivals))
    }

    /// Whether cells and bits give different verdicts or, where one is undecided, favour different machines.
    pub fn units_disagree(&self, pair: [&str; 2]) -> bool {
        let [Some(cells), Some(bits)] = Measure::SPACE.map(|unit| self.compare(pair, unit)) else {
            return false;
        };
        let leaning = |found: &Comparison<'_>| match &found.verdict {
            Verdict::Undecided { last } => {
                last.as_ref().filter(|(_, [a, b])| a != b).map(|(_, [a, b])| a < b)
            }
            verdict => verdict.lower().map(|side| side == Side::First),
        };
        let standings = [cells.standing(), bits.standing()];
        leaning(&cells).zip(leaning(&bits)).is_some_and(|(cells, bits)| cells != bits)
            || (standings[0] != standings[1] && !standings.contains(&Standing::Undecided))
    }
}
