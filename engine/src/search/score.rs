//! What terms are ranked by.

use std::cmp::Ordering;

use crate::term::{Kind, Term};
use crate::{Count, Machine};

/// A number that a finished run gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// [`Outcome::steps`](crate::Outcome::steps).
    Steps(Machine),
    /// [`Outcome::peak_cells`](crate::Outcome::peak_cells).
    Cells(Machine),
    /// [`Outcome::peak_bits`](crate::Outcome::peak_bits).
    Bits(Machine),
    /// The length of the normal form in binary λ-calculus. Free variables count as one variable,
    /// bound just outside the term.
    NormalBits,
}

impl Measure {
    /// The machine that is measured, if one is.
    pub fn machine(self) -> Option<Machine> {
        match self {
            Self::Steps(machine) | Self::Cells(machine) | Self::Bits(machine) => Some(machine),
            Self::NormalBits => None,
        }
    }

    pub(super) fn counts_bits(self) -> bool {
        matches!(self, Self::Bits(_))
    }
}

pub(super) fn bits(term: &Term) -> u64 {
    let (mut bits, mut binders, mut pending) = (0, 0, Vec::new());
    for node in term.nodes() {
        bits += 2;
        match node.label.kind {
            Kind::Lam | Kind::Es => binders += 1,
            Kind::App => pending.push(binders),
            Kind::Bound | Kind::Free => {
                bits += if node.label.kind == Kind::Free { binders } else { node.label.index.into() };
                binders = pending.pop().unwrap_or(0);
            }
        }
    }
    bits
}

/// A count, or the ratio of two. Scores are compared exactly, as fractions, so 4/2 equals 2/1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Score {
    /// The measure, or the ratio's numerator.
    pub count: Count,
    /// As measured. 0 counts as 1.
    pub divisor: Option<Count>,
}

impl Score {
    /// `count`, over `divisor` if there is one.
    #[inline]
    pub fn new(count: Count, divisor: Option<Count>) -> Self {
        Self { count, divisor }
    }

    #[inline]
    fn small(&self) -> Option<(u128, u128)> {
        let divisor = self.divisor.as_ref().map_or(Some(1), Count::to_u64)?;
        Some((self.count.to_u64()?.into(), divisor.max(1).into()))
    }

    #[cold]
    fn compare_large(&self, other: &Self) -> Ordering {
        let scaled = |score: &Self, by: &Self| {
            score.count.to_big() * by.divisor.clone().unwrap_or_default().max(1.into()).to_big()
        };
        scaled(self, other).cmp(&scaled(other, self))
    }
}

impl Ord for Score {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.compare_large(other),
        }
    }
}

impl PartialOrd for Score {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Score {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Score {}
