//! What two laws support about which cost is the lower.

use std::cmp::Ordering;

use liam_engine::Count;

use super::evidence::FAR_PEAK;
use super::growth::{Class, Growth};
use super::law::{self, Law};
use super::sample::{Sample, ln};

/// One of two costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

impl Side {
    pub fn pick<T>(self, [first, second]: [T; 2]) -> T {
        if self == Self::First { first } else { second }
    }

    /// The lower, by the order of the first to the second.
    fn lower(order: Ordering) -> Option<Self> {
        order.is_ne().then_some(if order.is_lt() { Self::First } else { Self::Second })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// They grow at different rates, beyond the doubt of any fit.
    Separated { lower: Side },
    /// Both are exact, and the lower's leading term is `ratio` times the other's.
    Factor { lower: Side, ratio: f64 },
    /// Both are exact, with the same leading term.
    Alike,
    /// With the largest size that both finished, and their counts there.
    Undecided { last: Option<(u64, [Count; 2])> },
}

impl Verdict {
    pub fn lower(&self) -> Option<Side> {
        match *self {
            Self::Separated { lower } | Self::Factor { lower, .. } => Some(lower),
            Self::Alike | Self::Undecided { .. } => None,
        }
    }
}

impl Law {
    pub fn verdict(&self, other: &Self) -> Verdict {
        if let Some(lower) = self.parting(other) {
            return Verdict::Separated { lower };
        }
        let Some(ratio) = self.lead_ratio(other) else {
            let counts =
                |(a, b): (&Sample, &Sample)| Some((a.n, [law::count(&a.count)?, law::count(&b.count)?]));
            return Verdict::Undecided { last: self.beside(other).pop().and_then(counts) };
        };
        let factor =
            |lower| Verdict::Factor { lower, ratio: self.in_digits_that_hold(other, (-ratio.abs()).exp()) };
        ratio.partial_cmp(&0.0).and_then(Side::lower).map_or(Verdict::Alike, factor)
    }

    /// A recurrence's leading term is read off far values, and a ratio goes through logarithms.
    fn in_digits_that_hold(&self, other: &Self, ratio: f64) -> f64 {
        let is_closed = |law: &Law| law.exact_formula().is_some_and(|formula| formula.closed().is_some());
        let decimals = if is_closed(self) && is_closed(other) { 9 } else { 3 };
        format!("{ratio:.decimals$e}").parse().unwrap_or(ratio)
    }

    /// For two exact laws that grow alike: the natural logarithm of the ratio of their leading terms.
    fn lead_ratio(&self, other: &Self) -> Option<f64> {
        let (ours, theirs) = self.growth.zip(other.growth).filter(|_| self.is_settled && other.is_settled)?;
        // A cost of 0 has no leading term, and is like no other.
        let is_zero = |law: &Law| law.samples.last().is_some_and(|last| last.count.bits() == 0);
        if ours.lead.is_none() && theirs.lead.is_none() && is_zero(self) && is_zero(other) {
            return Some(0.0);
        }
        ours.lead_ratio(&theirs).filter(|_| ours.order(&theirs).is_eq())
    }

    /// The one that grows more slowly, if that is beyond doubt.
    pub(super) fn parting(&self, other: &Self) -> Option<Side> {
        let lower = Side::lower(self.growth?.order(&other.growth?))?;
        let (low, high) = lower.pick([(self, other), (other, self)]);
        let is_sure = (low.is_settled && high.is_settled)
            || (outgrows_any_misfit(low, high)? && draws_away(low, high)?);
        is_sure.then_some(lower)
    }
}

/// A fit may take logarithmic factors for part of a degree, and a polynomial factor for part of a base.
fn outgrows_any_misfit(low: &Law, high: &Law) -> Option<bool> {
    let fitted = [low, high].into_iter().filter(|law| !law.is_settled);
    let (smallest, largest) = fitted
        .filter_map(|law| law.smallest_size().zip(law.samples.last().map(|at| at.n)))
        .min_by_key(|at| at.1)?;
    let (mut slow, mut fast): (Growth, Growth) = (low.growth?, high.growth?);
    if slow.meets_in_logarithms(&fast) {
        (slow, fast) = (slow.of_logarithm()?, fast.of_logarithm()?);
    }
    // What two factors of log n add to a degree, and two of n to the logarithm of a base.
    let (by_logs, by_powers) = (2.0 / (largest as f64).ln(), 2.0 / largest as f64);
    let rates = fast.rate.value - slow.rate.value - 2.0 * (fast.rate.doubt + slow.rate.doubt);
    let degrees = fast.degree.value - slow.degree.value - 2.0 * (fast.degree.doubt + slow.degree.doubt);
    Some(match (slow.class(), fast.class()) {
        // A level or slow peak may only hide a faster one that is still below it.
        (Class::Constant | Class::Logarithmic, _)
            if !low.is_settled && low.samples[0].is_peak && largest < FAR_PEAK[0] =>
        {
            false
        }
        (Class::Exponential, Class::Exponential) => rates > by_powers,
        (_, Class::Exponential | Class::Superexponential) => true,
        // A logarithm alone parts them only above an exact law, and over six doublings.
        _ => {
            degrees > by_logs
                || (degrees == 0.0 && slow.logs == 0 && low.is_settled && largest >= 64 * smallest.max(1))
        }
    })
}

/// Whether the counts agree: the ratio of the higher to the lower rose over the last doubling measured.
fn draws_away(low: &Law, high: &Law) -> Option<bool> {
    let ln_at =
        |law: &Law, n: u64| law.sample(n).map(|sample| sample.ln).or_else(|| law.value(n).map(|at| ln(&at)));
    let fitted = if high.is_settled { low } else { high };
    let mut gaps =
        fitted.samples.iter().rev().filter_map(|at| Some((at.n, ln_at(high, at.n)? - ln_at(low, at.n)?)));
    let (largest, last) = gaps.next()?;
    Some(last > gaps.find(|(n, _)| 2 * n <= largest)?.1)
}
