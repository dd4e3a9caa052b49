//! What is known of one cost as the size grows.

use std::f64::consts::LN_10;
use std::fmt;

use liam_engine::Count;
use num_bigint::BigInt;
use num_traits::Signed;

use super::exact::{self, Formula, Found};
use super::growth::{Class, Growth};
use super::sample::{Certainty, Sample, ln};
use super::{fit, notation};
use crate::show::number::grouped;

/// How far the logarithm of a rounded count may be from the true one.
const ROUNDING: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Law {
    /// `None` if it is unclear.
    pub(super) growth: Option<Growth>,
    /// The sizes on which an exact law holds, or else all that finished.
    pub sizes: Vec<u64>,
    pub(super) formula: Option<Formula>,
    /// The runs that finished, by rising size.
    pub(super) samples: Vec<Sample>,
}

impl Law {
    /// `samples` are by rising size.
    pub fn of(samples: &[Sample]) -> Self {
        let finished: Vec<&Sample> = samples.iter().filter(|at| at.certainty != Certainty::AtLeast).collect();
        let exact: Vec<&Sample> = samples.iter().filter(|at| at.certainty == Certainty::Exact).collect();
        let found = exact::find(&exact).filter(|found| agrees_with_the_inexact(found, samples));
        let kept = finished.iter().map(|&sample| sample.clone()).collect();
        if let Some(Found { formula, growth, sizes }) = found {
            return Self { growth: Some(growth), sizes, formula: Some(formula), samples: kept };
        }
        let sizes = finished.iter().map(|sample| sample.n).collect();
        let mut law = Self { growth: fit::fit(&finished), sizes, formula: None, samples: kept };
        // A run that stopped far above the fit refutes it.
        if samples.iter().any(|bound| law.extended(bound.n).is_some_and(|(at, by)| bound.ln > at + by + 1.0))
        {
            law.growth = None;
        }
        law
    }

    pub fn class(&self) -> Class {
        self.growth.map_or(Class::Unclear, |growth| growth.class())
    }

    pub fn is_exact(&self) -> bool {
        self.formula.is_some()
    }

    /// The value by an exact law, where that speaks of `n`.
    pub fn at(&self, n: u64) -> Option<Count> {
        self.value(n).and_then(|value| value.to_string().parse().ok())
    }

    pub(super) fn value(&self, n: u64) -> Option<BigInt> {
        let formula = self.formula.as_ref().filter(|_| n >= self.sizes[0])?;
        formula.at(n).filter(|value| !value.is_negative())
    }

    /// Beyond the largest size: the natural logarithm of the cost by its growth, and the doubt in that.
    pub(super) fn extended(&self, n: u64) -> Option<(f64, f64)> {
        let last = self.samples.last().filter(|last| n > last.n)?;
        let rise = self.growth?.rise(last.n as f64, n as f64)?;
        Some((last.ln + rise.value, rise.doubt))
    }

    /// The decimal logarithm of the cost at `n`, if it was measured or a fit gives it within a factor of 3.
    pub fn estimate(&self, n: u64) -> Option<f64> {
        let measured = self.samples.iter().find(|sample| sample.n == n).map(|sample| sample.ln);
        let fitted = self.extended(n).filter(|(_, doubt)| !self.is_exact() && *doubt < 3f64.ln());
        measured.or(fitted.map(|(at, _)| at)).map(|ln| ln / LN_10)
    }

    /// The largest size that finished, and its count.
    pub fn last(&self) -> Option<(u64, Count)> {
        self.samples.last().and_then(|sample| Some((sample.n, sample.count.to_string().parse().ok()?)))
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

    /// An exact law in full.
    pub fn formula(&self) -> Option<String> {
        self.formula.as_ref().map(|formula| match formula {
            Formula::Closed(form) => notation::closed(form, usize::MAX),
            Formula::Recurrence(recurrence) => notation::recurrence(recurrence),
        })
    }

    fn is_recurrence(&self) -> bool {
        matches!(self.formula, Some(Formula::Recurrence(_)))
    }

    /// The leading term of an exact law, or after `∼` a fitted order of growth.
    pub fn leading(&self) -> Option<String> {
        let growth = self.growth.filter(|growth| !growth.superexponential)?;
        let order = match &self.formula {
            Some(Formula::Closed(form)) if growth.lead.is_some() || form.terms.is_empty() => {
                return Some(notation::closed(form, 1));
            }
            _ => notation::order(&growth),
        };
        let sign = if growth.lead.is_some() { '≈' } else { '∼' };
        (!order.is_empty()).then(|| format!("{sign}{order}"))
    }

    /// For a polynomial, in the digits that hold.
    pub fn degree(&self) -> Option<f64> {
        let degree = self.growth.filter(|_| self.class() == Class::Polynomial)?.degree;
        degree.digits(2).parse().ok().filter(|_| degree.between().is_none())
    }

    /// For an exponential, in the digits that hold.
    pub fn base(&self) -> Option<f64> {
        self.growth.filter(|_| self.class() == Class::Exponential)?.base().parse().ok()
    }

    /// The sizes, as in `n = 2..20` or `n = 1, 2, 4, …, 64`.
    pub fn range(&self) -> String {
        let list = |sizes: &[u64]| sizes.iter().map(u64::to_string).collect::<Vec<String>>().join(", ");
        match self.sizes[..] {
            [] => "no size".into(),
            [first, _, .., last] if last - first + 1 == self.sizes.len() as u64 => {
                format!("n = {first}..{last}")
            }
            [_, _, _, _, .., last] => format!("n = {}, …, {last}", list(&self.sizes[..3])),
            _ => format!("n = {}", list(&self.sizes)),
        }
    }

    /// How it was found, and on what.
    pub fn evidence(&self) -> String {
        match self.growth {
            _ if self.is_exact() => format!("exact on {}", self.range()),
            Some(_) => format!("fitted on {}", self.range()),
            None if self.sizes.len() < 5 => format!("only {} finished", grouped(self.sizes.len() as u64)),
            None => format!("nothing fits {}", self.range()),
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.formula(), self.leading()) {
            (Some(formula), Some(leading)) if self.is_recurrence() => write!(f, "{leading}: {formula}"),
            (Some(text), _) | (None, Some(text)) => f.write_str(&text),
            (None, None) => f.write_str(self.class().name()),
        }
    }
}

/// Rounded counts and lower bounds cannot support a law, but they can refute one.
fn agrees_with_the_inexact(found: &Found, samples: &[Sample]) -> bool {
    let agrees = |sample: &Sample, value: BigInt| match sample.certainty {
        Certainty::Exact => true,
        Certainty::Rounded => (ln(&value) - sample.ln).abs() < ROUNDING,
        Certainty::AtLeast => ln(&value) > sample.ln - ROUNDING,
    };
    let mut inexact = samples.iter().filter(|at| at.certainty != Certainty::Exact && at.n > found.sizes[0]);
    inexact.all(|sample| found.formula.at(sample.n).is_none_or(|value| agrees(sample, value)))
}
