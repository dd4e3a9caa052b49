//! The equations that counts set for the multiples of a basis: one at each size.

use num_bigint::BigInt;

use super::bases::{Basis, Stretch, Term};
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

    /// A cheap dismissal. On one stair, or at one place in a period, the counts must be a polynomial's; and
    /// each term without n takes a stair to fix.
    pub fn is_hopeless(&self) -> bool {
        let Self { basis: Basis { terms, stretch, lags, .. }, samples, step } = *self;
        let (first, last) = (samples[0].n, samples[samples.len() - 1].n);
        let stairs = stretch.of(last, step) - stretch.of(first, step) + 1;
        let is_in_piece = |n: u64| match *stretch {
            Stretch::Repeat(period) => (last - n).is_multiple_of(period * step),
            _ => stretch.of(n, step) + 1 == stretch.of(last, step),
        };
        match stretch {
            Stretch::Stair(_) if terms.iter().filter(|term| term.power() == 0).count() as u64 >= stairs => {
                true
            }
            _ if *stretch == Stretch::Size || *lags > 0 => false,
            _ => {
                let (mut echelon, degree) =
                    (Echelon::default(), terms.iter().map(Term::power).max().unwrap_or(0));
                let row = |at: &&Sample| {
                    (0..=degree).map(|power| linear::power(at.n, power.into())).chain([at.residue]).collect()
                };
                let mut piece = samples.iter().rev().filter(|at| is_in_piece(at.n)).take(degree as usize + 2);
                piece.any(|sample| echelon.add(row(sample)) == Relation::Contradictory)
            }
        }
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
