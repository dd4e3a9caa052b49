//! One count at one size.

use std::f64::consts::LN_10;

use liam_engine::Count;
use num_bigint::BigInt;

use super::linear;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    Exact,
    /// An estimate, right in its leading digits only.
    Rounded,
    /// From a run that stopped at a limit.
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub n: u64,
    pub count: BigInt,
    /// The count's natural logarithm, with 0 taken as 1.
    pub ln: f64,
    pub certainty: Certainty,
    pub(super) residue: u64,
    /// Whether the count is a run's largest of something, and not a sum.
    pub(super) is_peak: bool,
    /// The size of the term, if the count is of bits.
    pub(super) nodes: Option<u64>,
}

impl Sample {
    pub fn new(n: u64, count: &Count, certainty: Certainty) -> Self {
        let digits = || count.to_string().parse().expect("a count is written in digits");
        let (ln, count) = (count.log10().max(0.0) * LN_10, count.to_u64().map_or_else(digits, BigInt::from));
        Self { n, residue: linear::residue(&count), count, ln, certainty, is_peak: true, nodes: None }
    }

    /// Marks a count of steps, which takes less evidence than a peak.
    pub fn of_steps(self) -> Self {
        Self { is_peak: false, ..self }
    }

    /// Marks a count of bits in a term of so many nodes. Its pointers lengthen each time that the term
    /// doubles, however few sizes have shown it.
    pub fn of_bits(self, nodes: u64) -> Self {
        Self { nodes: Some(nodes), ..self }
    }
}

/// The natural logarithm of a magnitude of any size, with 0 taken as 1.
pub fn ln(value: &BigInt) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    let top = (value.magnitude() >> dropped).iter_u64_digits().next().unwrap_or(1);
    (top as f64).ln() + dropped as f64 * std::f64::consts::LN_2
}
