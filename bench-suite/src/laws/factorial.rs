//! Recurrences whose coefficients are polynomials in n, as the factorial's is.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::growth::{Growth, Roughly, Scale};
use super::monomial::MOST_BITS;
use super::sample::{Sample, ln};

/// `denominator · a(n) = p₀(n) + p₁(n)·a(n − step) + p₂(n)·a(n − 2·step) + …`
#[derive(Clone, Debug)]
pub struct FactorialRecurrence {
    /// Each with its constant first.
    pub polynomials: Vec<Vec<BigInt>>,
    pub denominator: BigInt,
    pub step: u64,
    first: u64,
    start: Vec<BigInt>,
}

impl FactorialRecurrence {
    /// Begun by the first of evenly spaced counts.
    pub fn new(polynomials: Vec<Vec<BigInt>>, denominator: BigInt, run: &[&Sample]) -> Option<Self> {
        polynomials.last().filter(|last| !last.iter().all(Zero::is_zero))?;
        let start = run.get(..polynomials.len() - 1)?.iter().map(|sample| sample.count.clone()).collect();
        Some(Self { polynomials, denominator, step: run.get(1)?.n - run[0].n, first: run[0].n, start })
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        n >= self.first && (n - self.first).is_multiple_of(self.step)
    }

    /// `None` also past a value that is too large, or no whole number.
    pub fn at(&self, n: u64) -> Option<BigInt> {
        let index = self.is_defined_at(n).then(|| (n - self.first) / self.step)?;
        // Each value has a bit more than the last.
        (index as f64 <= MOST_BITS).then_some(())?;
        let mut recent: VecDeque<BigInt> = self.start.iter().rev().cloned().collect();
        for next in self.start.len() as u64..=index {
            let n = self.first + next * self.step;
            let at =
                |polynomial: &Vec<BigInt>| polynomial.iter().rfold(BigInt::zero(), |sum, by| sum * n + by);
            let earlier = self.polynomials[1..].iter().zip(&recent).map(|(by, value)| at(by) * value);
            let (value, rest) =
                (earlier.sum::<BigInt>() + at(&self.polynomials[0])).div_rem(&self.denominator);
            (rest.is_zero() && value.bits() as f64 <= MOST_BITS).then_some(())?;
            recent.pop_back();
            recent.push_front(value);
        }
        self.start.get(index as usize).cloned().or(recent.pop_front())
    }

    /// `None` unless, far out, it is positive and grows like a power of the factorial.
    pub fn growth(&self) -> Option<Growth> {
        let rate = |index: u64| {
            let value = self.at(self.first + index * self.step).filter(Signed::is_positive)?;
            Some(ln(&value) / index as f64)
        };
        let log =
            Growth { scale: Scale::Logarithm, degree: Roughly::exactly(1.0), logs: 1, ..Growth::default() };
        rate(401)?;
        (rate(400)? - rate(200)? > 0.15).then_some(log)
    }
}
