//! Stretches of an IAM run in machine words.

use crate::runtime::rise_fall::{Narrow, RiseFall};
use crate::runtime::steps::WORD;

/// A stretch of an IAM run: see docs/prediction.md. `()` stands in where the IAM is not asked about.
pub(super) trait Stretch: Copy + Default {
    fn new(steps: u64, growth: i64) -> Self;
    fn then(self, other: Self) -> Self;
    fn reversed(self) -> Self;
    /// Its steps and its rise, unless they have outgrown a word.
    fn costs(self) -> Option<(u64, u64)>;
}

impl Stretch for () {
    #[inline(always)]
    fn new(_: u64, _: i64) {}
    #[inline(always)]
    fn then(self, (): ()) {}
    #[inline(always)]
    fn reversed(self) {}
    #[inline(always)]
    fn costs(self) -> Option<(u64, u64)> {
        Some((0, 0))
    }
}

/// The rise and the fall are no larger than the steps, so they are exact unless those have saturated.
#[derive(Clone, Copy, Default)]
pub(super) struct Counted {
    steps: u64,
    rise_fall: Narrow,
}

impl Stretch for Counted {
    #[inline(always)]
    fn new(steps: u64, growth: i64) -> Self {
        Self { steps, rise_fall: Narrow::by(growth) }
    }

    #[inline(always)]
    fn then(self, other: Self) -> Self {
        Self {
            steps: self.steps.saturating_add(other.steps),
            rise_fall: self.rise_fall.then(&other.rise_fall),
        }
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self { rise_fall: self.rise_fall.reversed(), ..self }
    }

    #[inline(always)]
    fn costs(self) -> Option<(u64, u64)> {
        Some((self.steps, self.rise_fall.up().magnitude().to_u64()?)).filter(|_| self.steps < WORD)
    }
}
