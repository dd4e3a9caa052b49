//! How a state's size moves over a stretch of a run: up to its largest, then down to its last.

use super::int::Int;

pub(crate) trait RiseFall: Clone + Default + 'static {
    /// So many cells, in numbers of the same kind.
    type Size: Clone + Default + From<u64> + 'static;

    /// Whether numbers are held outside the stores.
    const IS_LONG: bool = false;

    /// A change of so many cells at once.
    fn by(cells: i64) -> Self;

    /// A gain of so many.
    fn rise(size: &Self::Size) -> Self;

    fn sum(size: Self::Size, other: &Self::Size) -> Self::Size;

    /// One stretch and then another. The first's fall and the second's rise cancel as far as they go.
    fn then(self, other: &Self) -> Self;

    /// The same states, visited backwards.
    fn reversed(self) -> Self;

    /// At least [`WORD`](super::steps::WORD) once the type can no longer be trusted.
    fn high_bits(&self) -> u64;

    /// The largest size less the first.
    fn up(&self) -> Int;

    /// The largest size less the last.
    fn down(&self) -> Int;
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Narrow {
    up: u64,
    down: u64,
}

impl RiseFall for Narrow {
    type Size = u64;

    #[inline(always)]
    fn rise(&up: &u64) -> Self {
        Self { up, down: 0 }
    }

    #[inline(always)]
    fn sum(size: u64, other: &u64) -> u64 {
        size.wrapping_add(*other)
    }

    #[inline(always)]
    fn by(cells: i64) -> Self {
        Self { up: cells.max(0) as u64, down: cells.min(0).unsigned_abs() }
    }

    #[inline(always)]
    fn then(self, other: &Self) -> Self {
        let common = self.down.min(other.up);
        Self {
            up: self.up.wrapping_add(other.up - common),
            down: other.down.wrapping_add(self.down - common),
        }
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self { up: self.down, down: self.up }
    }

    #[inline(always)]
    fn high_bits(&self) -> u64 {
        self.up | self.down
    }

    fn up(&self) -> Int {
        self.up.into()
    }

    fn down(&self) -> Int {
        self.down.into()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Wide {
    up: Int,
    down: Int,
}

impl RiseFall for Wide {
    type Size = Int;

    const IS_LONG: bool = true;

    fn rise(size: &Int) -> Self {
        Self { up: size.clone(), down: Int::ZERO }
    }

    fn sum(size: Int, other: &Int) -> Int {
        &size + other
    }

    fn by(cells: i64) -> Self {
        Self { up: Int::Small(cells.max(0)), down: Int::Small(-cells.min(0)) }
    }

    fn then(self, other: &Self) -> Self {
        if self.down >= other.up {
            Self { up: self.up, down: &(&self.down - &other.up) + &other.down }
        } else {
            Self { up: &(&other.up - &self.down) + &self.up, down: other.down.clone() }
        }
    }

    fn reversed(self) -> Self {
        Self { up: self.down, down: self.up }
    }

    fn high_bits(&self) -> u64 {
        0
    }

    fn up(&self) -> Int {
        self.up.clone()
    }

    fn down(&self) -> Int {
        self.down.clone()
    }
}
