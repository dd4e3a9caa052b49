//! Linear recurrences with whole coefficients, on evenly spaced sizes.

use std::f64::consts::LN_2;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::closed::ClosedForm;
use super::growth::{Growth, Roughly, Scale};
use super::linear;
use super::monomial::{MOST_BITS, Monomial};
use super::sample::{Sample, ln};

/// `a(n) = c₁·a(n − step) + c₂·a(n − 2·step) + …`
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub coefficients: Vec<BigInt>,
    pub step: u64,
    /// The size of the first of the starting values, of which there is one for each coefficient.
    first: u64,
    start: Vec<BigInt>,
}

impl Recurrence {
    /// By its characteristic polynomial, the highest coefficient first, and the first of evenly spaced counts.
    pub fn new(polynomial: &[BigInt], run: &[&Sample]) -> Option<Self> {
        polynomial.last().filter(|constant| !constant.is_zero())?;
        Some(Self {
            coefficients: polynomial[1..].iter().map(|coefficient| -coefficient).collect(),
            step: run.get(1)?.n - run[0].n,
            first: run[0].n,
            start: run.get(..polynomial.len() - 1)?.iter().map(|sample| sample.count.clone()).collect(),
        })
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        n >= self.first && (n - self.first).is_multiple_of(self.step)
    }

    /// By powers of x modulo the characteristic polynomial, so that a far size costs few products.
    pub fn at(&self, n: u64) -> Option<BigInt> {
        let index = self.is_defined_at(n).then(|| (n - self.first) / self.step)?;
        let mut weights = vec![BigInt::one()];
        for bit in (0..u64::BITS - index.leading_zeros()).rev() {
            if weights.iter().any(|weight| 2.0 * weight.bits() as f64 > MOST_BITS) {
                return None;
            }
            weights = linear::multiply(&weights, &weights);
            if index >> bit & 1 == 1 {
                weights.insert(0, BigInt::zero());
            }
            while weights.len() > self.start.len() {
                let top = weights.pop()?;
                weights.iter_mut().rev().zip(&self.coefficients).for_each(|(low, by)| *low += &top * by);
            }
        }
        Some(weights.iter().zip(&self.start).map(|(weight, value)| weight * value).sum())
    }

    /// The same law as a formula, if all its characteristic roots are whole.
    pub fn closed_form(&self) -> Option<ClosedForm> {
        let mut rest: Vec<BigInt> = self.coefficients.iter().map(|coefficient| -coefficient).collect();
        let mut monomials = Vec::new();
        while !rest.is_empty() {
            let root = self.likely_roots(&rest).find(|root| divide(&rest, root).is_some())?;
            let mut power = 0;
            while let Some(quotient) = divide(&rest, &root) {
                monomials.push(self.monomial(&root, power)?);
                (rest, power) = (quotient, power + 1);
            }
        }
        let equation = |(index, count): (u64, &BigInt)| {
            let values = monomials.iter().map(|monomial| monomial.at(self.first + index * self.step));
            values.chain([Some(count.clone())]).collect::<Option<Vec<BigInt>>>()
        };
        let (numerators, denominator) =
            linear::solve((0..).zip(&self.start).map(equation).collect::<Option<_>>()?)?;
        Some(ClosedForm::new(numerators.into_iter().zip(monomials), denominator))
    }

    fn likely_roots(&self, rest: &[BigInt]) -> impl Iterator<Item = BigInt> {
        let (step, bits) = (self.step as u32, rest.last().map_or(0, BigInt::bits));
        let small = (1..=64).flat_map(|root| [root, -root]).map(BigInt::from);
        let bases = (2..=64u32).take_while(move |base| u64::from(base.ilog2()) * u64::from(step) <= bits);
        // The roots sum to `−rest[0]`, which gives the last one, however often it is repeated.
        small.chain(bases.map(move |base| BigInt::from(base).pow(step))).chain([-&rest[0] / rest.len()])
    }

    fn monomial(&self, root: &BigInt, power: u32) -> Option<Monomial> {
        let (step, plain) = (self.step as u32, Monomial::power(power));
        Some(match root.is_positive().then(|| root.nth_root(step)).filter(|base| base.pow(step) == *root) {
            Some(base) => Monomial { base: base.try_into().ok()?, ..plain },
            None => Monomial {
                base: root.try_into().ok()?,
                per: self.step,
                offset: self.first % self.step,
                ..plain
            },
        })
    }

    /// Read off values far out, at indices that every short period divides. `None` if one is negative.
    pub fn growth(&self) -> Option<Growth> {
        const FAR: u64 = 840;
        let size = |index: u64| (self.first + index * self.step) as f64;
        let log = |index: u64| {
            self.at(self.first + index * self.step)
                .filter(|value| !value.is_negative())
                .map(|value| ln(&value))
        };
        let (near, middle, far) = (log(FAR)?, log(2 * FAR)?, log(4 * FAR)?);
        let folds = [(size(2 * FAR) / size(FAR)).ln(), (size(4 * FAR) / size(2 * FAR)).ln()];
        let degree = ((2.0 * (middle - near) - (far - middle)) / (2.0 * folds[0] - folds[1])).round().abs();
        let per_index = (far - middle - degree * folds[1]) / (2 * FAR) as f64;
        // No recurrence this short has a root between 1 and 1.01.
        let rate = if per_index < 0.01 * LN_2 { 0.0 } else { per_index / self.step as f64 };
        // Without a base, a size can be far enough for the lower terms to vanish.
        let from = if rate == 0.0 { FAR << 30 } else { 4 * FAR };
        let degree = if rate == 0.0 { ((log(2 * from)? - log(from)?) / LN_2).round().abs() } else { degree };
        let lead = |index: u64| Some(log(index)? - rate * size(index) - degree * size(index).ln());
        let leads = (from..from + 8).map(lead).collect::<Option<Vec<f64>>>()?;
        let steady =
            leads.iter().all(|lead| (lead - leads[0]).abs() < 1e-3) && (rate == 0.0 || degree == 0.0);
        Some(Growth {
            scale: Scale::Cost,
            rate: Roughly { value: rate, doubt: rate * 2e-5 },
            degree: Roughly::exactly(degree),
            logs: 0,
            lead: steady.then_some(Roughly { value: leads[0], doubt: 1e-4 }),
        })
    }
}

/// Divides a monic polynomial, given without its leading 1, by `x − root`, if nothing remains.
fn divide(rest: &[BigInt], root: &BigInt) -> Option<Vec<BigInt>> {
    let mut carry = BigInt::one();
    let mut quotient = Vec::new();
    for coefficient in rest {
        carry = &carry * root + coefficient;
        quotient.push(carry.clone());
    }
    quotient.pop()?.is_zero().then_some(quotient)
}
