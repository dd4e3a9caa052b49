//! Stretches of an IAM run in machine words.

/// A stretch of an IAM run: see docs/prediction.md. `()` stands in where the IAM is not asked about.
pub(super) trait Stretch: Copy + Default {
    fn new(steps: i64, growth: i64) -> Self;
    fn then(self, other: Self) -> Self;
    fn reversed(self) -> Self;
    /// Its steps and its rise, unless they have outgrown a word.
    fn costs(self) -> Option<(u64, u64)>;
}

impl Stretch for () {
    #[inline(always)]
    fn new(_: i64, _: i64) {}
    #[inline(always)]
    fn then(self, (): ()) {}
    #[inline(always)]
    fn reversed(self) {}
    #[inline(always)]
    fn costs(self) -> Option<(u64, u64)> {
        Some((0, 0))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counted {
    steps: u64,
    growth: i64,
    rise: i64,
}

impl Stretch for Counted {
    #[inline(always)]
    fn new(steps: i64, growth: i64) -> Self {
        Self { steps: steps as u64, growth, rise: growth.max(0) }
    }

    #[inline(always)]
    fn then(self, other: Self) -> Self {
        Self {
            steps: self.steps.saturating_add(other.steps),
            growth: self.growth.wrapping_add(other.growth),
            rise: self.rise.max(self.growth.wrapping_add(other.rise)),
        }
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self { growth: self.growth.wrapping_neg(), rise: self.rise.wrapping_sub(self.growth), ..self }
    }

    #[inline(always)]
    fn costs(self) -> Option<(u64, u64)> {
        (self.steps < 1 << 62).then_some((self.steps, self.rise as u64))
    }
}
