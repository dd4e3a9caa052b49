//! The way on from a cost that has no clear law.

use super::sample::{Certainty, Sample};

/// The sizes to measure: each up to `consecutive`, and then the powers of two up to `doubling`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advice {
    pub consecutive: u64,
    pub doubling: Option<u64>,
    /// The first size that stopped at a limit, after the last that finished.
    pub stopped: Option<u64>,
}

/// The degree that the cost seems to have over the last doubling, or as much of it as was measured.
pub fn slope(finished: &[Sample]) -> Option<f64> {
    let (last, earlier) = finished.split_last()?;
    let half = earlier.iter().rfind(|sample| 2 * sample.n <= last.n && sample.n > 0);
    let before = half.or(earlier.iter().find(|sample| sample.n > 0))?;
    Some((last.ln - before.ln) / (last.n as f64 / before.n as f64).ln())
}

impl Advice {
    pub fn new(finished: &[Sample], all: &[Sample]) -> Self {
        let largest = finished.last().map_or(0, |sample| sample.n);
        let stopped =
            all.iter().find(|at| at.n > largest && at.certainty == Certainty::AtLeast).map(|at| at.n);
        // A steep cost cannot be followed far, and needs only more sizes.
        if largest < 8 || (largest < 64 && slope(finished).is_some_and(|slope| slope > 6.0)) {
            return Self { consecutive: (largest + largest / 2).max(12), doubling: None, stopped };
        }
        // Five stairs bear out a logarithm, and a dozen powers of two most laws with one.
        let doubling = (16 * largest).next_power_of_two().clamp(1 << 12, 1 << 31);
        Self { consecutive: 32, doubling: Some(doubling), stopped }
    }
}
