//! The equations that counts set for the multiples of a basis: one at each size.

use num_bigint::BigInt;

use super::bases::{Basis, Term};
use super::formula::Formula;
use super::linear::{self, Echelon, Relation};
use super::sample::Sample;
use super::spacing::longest_even_run;

#[derive(Clone, Copy)]
pub struct Equations<'a> {
    pub basis: &'a Basis,
    /// Exact, and by rising size.
    pub samples: &'a [&'a Sample],
    /// The distance between the sizes of a recurrence or a period.
    pub step: u64,
}

impl<'a> Equations<'a> {
    fn earlier(&self, n: u64, lag: usize) -> Option<usize> {
        let n = n.checked_sub(lag as u64 * self.step)?;
        self.samples.binary_search_by_key(&n, |sample| sample.n).ok()
    }

    /// Modulo the prime. `None` if a term has no value at this size.
    fn residues(&self, sample: &Sample) -> Option<Vec<u64>> {
        let n = sample.n;
        let mut row = Vec::with_capacity(self.basis.terms.len() + 1);
        for term in &self.basis.terms {
            row.push(match *term {
                Term::Monomial(monomial) => monomial.residue(n)?,
                Term::Periodic { period, place, .. } if n / self.step % period != place => 0,
                Term::Periodic { power, .. } => linear::power(n, power.into()),
                Term::Earlier { power, lag } => {
                    linear::times(linear::power(n, power.into()), self.samples[self.earlier(n, lag)?].residue)
                }
            });
        }
        row.push(sample.residue);
        Some(row)
    }

    fn row(&self, sample: &Sample) -> Option<Vec<BigInt>> {
        let n = sample.n;
        let value = |term: &Term| match *term {
            Term::Monomial(monomial) => monomial.at(n),
            Term::Periodic { period, place, .. } if n / self.step % period != place => Some(0.into()),
            Term::Periodic { power, .. } => Some(BigInt::from(n).pow(power)),
            Term::Earlier { power, lag } => {
                Some(BigInt::from(n).pow(power) * &self.samples[self.earlier(n, lag)?].count)
            }
        };
        self.basis.terms.iter().map(value).chain([Some(sample.count.clone())]).collect()
    }

    /// Those from the largest size down that agree modulo the prime, if they fix the multiples and one is left.
    pub fn agreeing(&self) -> Option<Self> {
        let (mut echelon, mut lowest, mut is_confirmed) = (Echelon::default(), 0, false);
        for sample in self.samples.iter().rev() {
            match self.residues(sample).map(|row| echelon.add(row)) {
                Some(Relation::Contradictory) => break,
                Some(relation) => {
                    (lowest, is_confirmed) = (sample.n, is_confirmed || relation == Relation::Implied)
                }
                None => {}
            }
        }
        (is_confirmed && echelon.rank() == self.basis.terms.len()).then_some(())?;
        Some(Self { samples: &self.samples[self.earlier(lowest, self.basis.lags)?..], ..*self })
    }

    /// The first of the `wanted` sizes that together fix the multiples, if they do.
    pub fn fixing(&self, wanted: impl Fn(u64) -> bool) -> Option<Vec<&'a Sample>> {
        let (mut echelon, needed) = (Echelon::default(), self.basis.terms.len());
        let is_new = |sample: &&Sample| {
            wanted(sample.n)
                && self.residues(sample).is_some_and(|row| echelon.add(row) == Relation::Independent)
        };
        let found: Vec<&Sample> = self.samples.iter().copied().filter(is_new).take(needed).collect();
        (found.len() == needed).then_some(found)
    }

    /// In rationals, from the smallest counts that will do.
    pub fn solve(&self) -> Option<Formula> {
        let rows = self.fixing(|_| true)?.into_iter().map(|sample| self.row(sample));
        let (numerators, denominator) = linear::solve(rows.collect::<Option<_>>()?)?;
        let sum = numerators.into_iter().zip(self.basis.terms.iter().copied()).collect();
        Formula::new(sum, denominator, longest_even_run(self.samples))
    }
}
