//! Closed forms: sums of rational multiples of `nᵖ · (log₂ n)ˡ · bⁿ`.

use std::f64::consts::LN_2;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::growth::{Growth, Roughly};
use super::linear;
use super::sample::{Sample, ln};

/// No value of more bits than this is computed.
pub const MOST_BITS: f64 = 1e6;

#[derive(Clone, Debug)]
pub struct Monomial {
    pub power: u32,
    pub logs: u32,
    /// Raised to `(n − offset) / per`.
    pub base: BigInt,
    pub per: u64,
    pub offset: u64,
}

impl Monomial {
    pub fn power(power: u32) -> Self {
        Self { power, logs: 0, base: BigInt::one(), per: 1, offset: 0 }
    }

    fn rate(&self) -> f64 {
        ln(&self.base) / self.per as f64
    }

    fn rank(&self) -> (f64, u32, u32) {
        (self.rate(), self.power, self.logs)
    }

    /// `None` where it is no whole number, or too large.
    fn at(&self, n: u64) -> Option<BigInt> {
        let mut value = BigInt::from(n).pow(self.power);
        if self.logs > 0 {
            value *= n.is_power_of_two().then(|| n.ilog2().pow(self.logs))?;
        }
        if self.base.is_one() {
            return Some(value);
        }
        let (exponent, rest) = n.checked_sub(self.offset)?.div_rem(&self.per);
        let exponent = if self.base.magnitude().is_one() { exponent % 2 } else { exponent };
        let fits = rest == 0 && self.rate() * n as f64 <= MOST_BITS * LN_2;
        fits.then(|| value * self.base.pow(exponent as u32))
    }
}

/// The terms, the fastest growing first, over one positive denominator.
#[derive(Clone, Debug)]
pub struct ClosedForm {
    pub terms: Vec<(BigInt, Monomial)>,
    pub denominator: BigInt,
}

impl ClosedForm {
    /// The sum of these monomials that passes through the last samples.
    pub fn through(monomials: Vec<Monomial>, samples: &[&Sample]) -> Option<Self> {
        let equation = |sample: &&Sample| {
            let values = monomials.iter().map(|monomial| monomial.at(sample.n));
            values.chain([Some(sample.count.clone())]).collect::<Option<Vec<BigInt>>>()
        };
        let last = &samples[samples.len().checked_sub(monomials.len() + 1)?..];
        let (numerators, denominator) = linear::solve(last.iter().map(equation).collect::<Option<_>>()?)?;
        let mut terms: Vec<(BigInt, Monomial)> = numerators.into_iter().zip(monomials).collect();
        terms.retain(|(numerator, _)| !numerator.is_zero());
        let key = |monomial: &Monomial| (monomial.rank(), monomial.base.is_positive());
        terms.sort_by(|a, b| key(&b.1).partial_cmp(&key(&a.1)).expect("rates are finite"));
        Some(Self { terms, denominator })
    }

    pub fn in_lowest_terms(mut self) -> Self {
        let common = self.terms.iter().fold(self.denominator.abs(), |gcd, (top, _)| gcd.gcd(top));
        let common = common * self.denominator.signum();
        self.terms.iter_mut().for_each(|(numerator, _)| *numerator /= &common);
        self.denominator /= common;
        self
    }

    pub fn coefficients(&self) -> impl Iterator<Item = (BigRational, &Monomial)> {
        self.terms.iter().map(|(top, of)| (BigRational::new(top.clone(), self.denominator.clone()), of))
    }

    pub fn is_polynomial(&self) -> bool {
        self.terms.iter().all(|(_, monomial)| monomial.base.is_one() && monomial.logs == 0)
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        self.terms.iter().all(|(_, monomial)| monomial.at(n).is_some())
    }

    /// `None` where it is undefined, or no whole number.
    pub fn at(&self, n: u64) -> Option<BigInt> {
        let (value, rest) = self.numerator_at(n)?.div_rem(&self.denominator);
        rest.is_zero().then_some(value)
    }

    pub fn numerator_at(&self, n: u64) -> Option<BigInt> {
        self.terms.iter().map(|(numerator, monomial)| Some(numerator * monomial.at(n)?)).sum()
    }

    /// `None` if it turns negative in the end, as no count does.
    pub fn growth(&self) -> Option<Growth> {
        let Some((lead, first)) = self.terms.first() else { return Some(Growth::default()) };
        let swing = self.terms.get(1).filter(|(_, second)| second.rank() == first.rank());
        if lead.is_negative() || first.base.is_negative() || swing.is_some_and(|(by, _)| by.abs() > *lead) {
            return None;
        }
        let lead = ln(lead) - ln(&self.denominator) - first.rate() * first.offset as f64;
        Some(Growth {
            superexponential: false,
            rate: Roughly::exactly(first.rate()),
            degree: Roughly::exactly(first.power.into()),
            logs: first.logs,
            lead: swing.is_none().then_some(Roughly::exactly(lead)),
        })
    }
}
