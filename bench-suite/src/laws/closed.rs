//! Closed forms: sums of rational multiples of monomials.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::growth::{Growth, Roughly, Scale};
use super::monomial::Monomial;
use super::sample::ln;

/// The terms, the fastest growing first, over one positive denominator.
#[derive(Clone, Debug)]
pub struct ClosedForm {
    pub terms: Vec<(BigInt, Monomial)>,
    pub denominator: BigInt,
    /// Whether it speaks of the powers of two alone, where L is `log₂ n`.
    pub on_powers: bool,
}

impl ClosedForm {
    pub fn new(terms: impl Iterator<Item = (BigInt, Monomial)>, denominator: BigInt) -> Self {
        let mut terms: Vec<(BigInt, Monomial)> =
            terms.filter(|(numerator, _)| !numerator.is_zero()).collect();
        let key = |monomial: &Monomial| (monomial.rank(), monomial.base > 0, monomial.power);
        terms.sort_by(|a, b| key(&b.1).partial_cmp(&key(&a.1)).expect("rates are finite"));
        Self { terms, denominator, on_powers: false }
    }

    pub fn coefficients(&self) -> impl Iterator<Item = (BigRational, &Monomial)> {
        self.terms.iter().map(|(top, of)| (BigRational::new(top.clone(), self.denominator.clone()), of))
    }

    /// The shift of each term that has an L.
    pub fn shifts(&self) -> impl Iterator<Item = i64> {
        self.terms.iter().filter(|(_, monomial)| monomial.has_stairs()).map(|(_, monomial)| monomial.shift)
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        (!self.on_powers || n.is_power_of_two()) && self.terms.iter().all(|(_, of)| of.is_defined_at(n))
    }

    /// `None` where it is undefined, or no whole number.
    pub fn at(&self, n: u64) -> Option<BigInt> {
        let (value, rest) = self.numerator_at(n)?.div_rem(&self.denominator);
        rest.is_zero().then_some(value)
    }

    pub fn numerator_at(&self, n: u64) -> Option<BigInt> {
        self.is_defined_at(n).then_some(())?;
        self.terms.iter().map(|(numerator, monomial)| Some(numerator * monomial.at(n)?)).sum()
    }

    /// `None` unless its leading terms stay positive, as those of a count do.
    pub fn growth(&self) -> Option<Growth> {
        let Some((_, first)) = self.terms.first() else { return Some(Growth::default()) };
        let leading = &self.terms[..self.terms.partition_point(|(_, of)| of.rank() == first.rank())];
        let is_steady = leading.iter().all(|(_, of)| of.base > 0 && of.floors == 0);
        let lead: BigInt = leading.iter().map(|(by, _)| by).sum();
        let lead = ln(&lead) - ln(&self.denominator) - first.rate() * first.offset as f64;
        stays_positive(leading).then(|| Growth {
            scale: if first.factorial { Scale::OverFactorial } else { Scale::Cost },
            rate: Roughly::exactly(first.rate()),
            degree: Roughly::exactly(first.degree().into()),
            logs: first.logs,
            lead: is_steady.then_some(Roughly::exactly(lead)),
        })
    }
}

/// For terms that grow alike: all along a stair, and not below 0 for either sign of an alternating one.
fn stays_positive(terms: &[(BigInt, Monomial)]) -> bool {
    const FOOT: u64 = 64;
    (FOOT..=2 * FOOT).all(|n| {
        let value = |(by, of): &(BigInt, Monomial)| {
            by * BigInt::from(n).pow(of.power) * BigInt::from(FOOT).pow(of.floors)
        };
        let sum =
            |steady: bool| terms.iter().filter(|(_, of)| (of.base > 0) == steady).map(value).sum::<BigInt>();
        let (level, swing) = (sum(true), sum(false));
        level.is_positive() && swing.abs() <= level
    })
}
