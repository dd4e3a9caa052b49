//! What is known of one cost as the size grows.

use std::f64::consts::LN_10;

use liam_engine::Count;
use num_bigint::BigInt;
use num_traits::Signed;

use super::advice::{self, Advice};
use super::between::is_in_keeping;
use super::exact::{self, Exact};
use super::formula::Formula;
use super::growth::{Class, Growth};
use super::sample::{Certainty, Sample, ln};
use super::{fit, spacing};

/// How far the logarithm of a rounded count may be from the true one.
const ROUNDING: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Law {
    /// `None` if it is unclear.
    pub(super) growth: Option<Growth>,
    /// Whether the growth is that of the exact law, and not fitted.
    pub(super) is_settled: bool,
    /// The sizes on which an exact law holds, or else all that finished.
    pub sizes: Vec<u64>,
    pub(super) exact: Option<Exact>,
    /// The runs that finished, by rising size.
    pub(super) samples: Vec<Sample>,
    pub(super) advice: Advice,
}

impl Law {
    /// `samples` are by rising size.
    pub fn of(samples: &[Sample]) -> Self {
        let finished: Vec<Sample> =
            samples.iter().filter(|at| at.certainty != Certainty::AtLeast).cloned().collect();
        let counted: Vec<&Sample> = samples.iter().filter(|at| at.certainty == Certainty::Exact).collect();
        let exact = exact::find(&counted).filter(|exact| agrees_with_the_inexact(exact, samples));
        // A peak that strays between the powers of two may come to do so on them.
        let exact = exact.filter(|exact| !counted[0].is_peak || is_in_keeping(&exact.formula, &finished));
        let settled =
            exact.as_ref().filter(|exact| is_in_keeping(&exact.formula, &finished)).map(|exact| exact.growth);
        let mut law = Self {
            growth: settled.or_else(|| fit::fit(&finished)),
            is_settled: settled.is_some(),
            sizes: exact
                .as_ref()
                .map_or_else(|| finished.iter().map(|at| at.n).collect(), |exact| exact.sizes.clone()),
            exact,
            advice: Advice::new(&finished, samples),
            samples: finished,
        };
        // A run that stopped far above a fit refutes it.
        let is_above =
            |bound: &Sample| law.extended(bound.n).is_some_and(|(at, by)| bound.ln > at + by + 1.0);
        if !law.is_settled && samples.iter().any(is_above) {
            law.growth = None;
        }
        law
    }

    pub fn class(&self) -> Class {
        self.growth.map_or(Class::Unclear, |growth| growth.class())
    }

    pub fn is_exact(&self) -> bool {
        self.exact.is_some()
    }

    /// Whether it is exact on the powers of two, and says nothing of other sizes.
    pub fn is_on_powers(&self) -> bool {
        self.exact_formula().is_some_and(Formula::is_on_powers)
    }

    /// Whether it is exact, and gives the order of growth.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// Whether it is settled, and would be found from fewer sizes.
    pub fn is_firm(&self) -> bool {
        self.is_settled && self.exact.as_ref().is_some_and(|exact| exact.is_ample)
    }

    pub(super) fn exact_formula(&self) -> Option<&Formula> {
        self.exact.as_ref().map(|exact| &exact.formula)
    }

    /// The value by an exact law, where that speaks of `n`.
    pub fn at(&self, n: u64) -> Option<Count> {
        self.value(n).and_then(|value| count(&value))
    }

    pub(super) fn value(&self, n: u64) -> Option<BigInt> {
        let formula = self.exact_formula().filter(|_| n >= self.sizes[0])?;
        formula.at(n).filter(|value| !value.is_negative())
    }

    /// Whether n is unlike the sizes that the law rests on, as an odd size is after even ones alone.
    pub fn is_off_grid(&self, n: u64) -> bool {
        self.sample(n).is_none() && !spacing::is_like(&self.sizes, n)
    }

    pub(super) fn sample(&self, n: u64) -> Option<&Sample> {
        self.samples.binary_search_by_key(&n, |sample| sample.n).ok().map(|at| &self.samples[at])
    }

    /// The samples of the sizes that both finished.
    pub(super) fn beside<'a>(&'a self, other: &'a Self) -> Vec<(&'a Sample, &'a Sample)> {
        self.samples.iter().filter_map(|ours| Some((ours, other.sample(ours.n)?))).collect()
    }

    /// Beyond the largest size: the natural logarithm of the cost by its growth, and the doubt in that.
    pub(super) fn extended(&self, n: u64) -> Option<(f64, f64)> {
        let last = self.samples.last().filter(|last| n > last.n)?;
        let rise = self.growth?.rise(last.n as f64, n as f64)?;
        Some((last.ln + rise.value, rise.doubt))
    }

    /// The decimal logarithm of the cost at `n`, if it was measured or a fit gives it within a factor of 3.
    pub fn estimate(&self, n: u64) -> Option<f64> {
        let fitted = self.extended(n).filter(|(_, doubt)| !self.is_exact() && *doubt < 3f64.ln());
        self.sample(n).map(|sample| sample.ln).or(fitted.map(|(at, _)| at)).map(|ln| ln / LN_10)
    }

    /// The largest size that finished, and its count.
    pub fn last(&self) -> Option<(u64, Count)> {
        self.samples.last().and_then(|sample| Some((sample.n, count(&sample.count)?)))
    }

    pub fn smallest_size(&self) -> Option<u64> {
        self.samples.first().map(|sample| sample.n)
    }

    /// Whether it is exponentially above the other.
    pub fn has_larger_base(&self, other: &Self) -> bool {
        self.growth.zip(other.growth).is_some_and(|(ours, theirs)| ours.rate.order(theirs.rate).is_gt())
    }

    /// Whether it is known to grow no faster than n.
    pub fn is_at_most_linear(&self) -> bool {
        let is_line = |growth: Growth| growth.logs == 0 && growth.degree.value < 1.1;
        self.class() < Class::Polynomial
            || (self.class() == Class::Polynomial && self.growth.is_some_and(is_line))
    }

    /// For a polynomial, in the digits that hold.
    pub fn degree(&self) -> Option<f64> {
        self.growth.filter(|_| self.class() == Class::Polynomial)?.degree.rounded()
    }

    /// For an exponential, in the digits that hold.
    pub fn base(&self) -> Option<f64> {
        self.growth.filter(|_| self.class() == Class::Exponential)?.base().parse().ok()
    }

    /// For a superexponential cost, the degree of its logarithm.
    pub fn log_degree(&self) -> Option<f64> {
        self.growth?.of_logarithm().filter(|log| log.class() == Class::Polynomial)?.degree.rounded()
    }

    /// Whether nothing is known of its growth, or only that it is superexponential.
    pub fn is_open(&self) -> bool {
        self.growth
            .is_none_or(|growth| growth.class() == Class::Superexponential && growth.of_logarithm().is_none())
    }

    /// For an open one, the degree that it seems to have over the last doubling.
    pub fn slope(&self) -> Option<f64> {
        advice::slope(&self.samples).filter(|_| self.is_open())
    }
}

pub(super) fn count(value: &BigInt) -> Option<Count> {
    value.to_string().parse().ok()
}

/// Rounded counts and lower bounds cannot support a law, but they can refute one.
fn agrees_with_the_inexact(exact: &Exact, samples: &[Sample]) -> bool {
    let agrees = |sample: &Sample, value: BigInt| match sample.certainty {
        Certainty::Exact => true,
        Certainty::Rounded => (ln(&value) - sample.ln).abs() < ROUNDING,
        Certainty::AtLeast => ln(&value) > sample.ln - ROUNDING,
    };
    let mut inexact = samples.iter().filter(|at| at.certainty != Certainty::Exact && at.n > exact.sizes[0]);
    inexact.all(|sample| exact.formula.at(sample.n).is_none_or(|value| agrees(sample, value)))
}
