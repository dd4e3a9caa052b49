//! Summaries of stretches of an IAM run, which compose and reverse in constant time.

use crate::runtime::int::Int;

/// A stretch of a run. The default is the empty one.
pub(crate) trait Path: Clone + Default {
    /// Whether the summary is empty, as for `lazy-kam`, which measures its own space instead.
    const IS_NOTHING: bool = false;

    /// One transition that adds `growth` cells: 1, 0 or −1.
    fn single(growth: i64) -> Self;

    fn then(&self, other: &Self) -> Self;

    /// The same states, visited backwards.
    fn reversed(&self) -> Self;

    /// Moves out of a slot that is no longer read, leaving nothing there that holds memory.
    #[inline(always)]
    fn take(&mut self) -> Self {
        if std::mem::needs_drop::<Self>() { std::mem::take(self) } else { self.clone() }
    }

    #[inline(always)]
    fn push() -> Self {
        Self::single(1)
    }

    #[inline(always)]
    fn neutral() -> Self {
        Self::single(0)
    }

    #[inline(always)]
    fn pop() -> Self {
        Self::single(-1)
    }
}

impl Path for () {
    const IS_NOTHING: bool = true;

    fn single(_: i64) {}

    fn then(&self, (): &()) {}

    fn reversed(&self) {}
}

/// Its length; its last size less its first; and its largest size less its first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary<N> {
    pub steps: N,
    growth: N,
    pub rise: N,
}

/// Growth and rise are at most the steps, so all three are exact unless the steps have saturated.
pub(crate) type Small = Summary<i64>;

impl Path for Small {
    #[inline(always)]
    fn single(growth: i64) -> Self {
        Self { steps: 1, growth, rise: growth.max(0) }
    }

    #[inline(always)]
    fn then(&self, other: &Self) -> Self {
        Self {
            steps: (self.steps as u64 + other.steps as u64).min(i64::MAX as u64) as i64,
            growth: self.growth.wrapping_add(other.growth),
            rise: self.rise.max(self.growth.wrapping_add(other.rise)),
        }
    }

    #[inline(always)]
    fn reversed(&self) -> Self {
        Self {
            steps: self.steps,
            growth: self.growth.wrapping_neg(),
            rise: self.rise.wrapping_sub(self.growth),
        }
    }
}

pub(crate) type Large = Summary<Int>;

impl Path for Large {
    fn single(growth: i64) -> Self {
        Small::single(growth).into()
    }

    fn then(&self, other: &Self) -> Self {
        let rise = (&self.growth + &other.rise).max(self.rise.clone());
        Self { steps: &self.steps + &other.steps, growth: &self.growth + &other.growth, rise }
    }

    fn reversed(&self) -> Self {
        Self { steps: self.steps.clone(), growth: &Int::ZERO - &self.growth, rise: &self.rise - &self.growth }
    }
}

impl From<Small> for Large {
    fn from(Small { steps, growth, rise }: Small) -> Self {
        Self { steps: Int::Small(steps), growth: Int::Small(growth), rise: Int::Small(rise) }
    }
}
