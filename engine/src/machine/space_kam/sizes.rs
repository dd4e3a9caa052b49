//! The Space KAM's measure. It can be exponential in the steps, so a run that outgrows a word goes on
//! with numbers of any size.

use crate::runtime::bits::Bits;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::pointers::Pointers;
use crate::runtime::storage::{Store, make_room};

/// A closure's cells, unshared: the number itself, or `LISTED` and its place in a [`Large`].
#[derive(Clone, Copy, Default)]
pub(super) struct Size(pub u64);

const LISTED: u64 = 1 << 63;

/// The cells of the state, and their peak.
pub(super) trait Sizes {
    type Size: Copy + Default;
    type Sum;

    /// The size of a closure without its environment. `pointer` gives the bits of its code.
    fn bare(&self, pointer: impl FnOnce(&Pointers) -> u64) -> Self::Size;

    /// From a bare size.
    fn start(bare: Self::Size) -> Self::Sum;

    fn include(&self, sum: &mut Self::Sum, size: Self::Size);

    /// The size of a new closure.
    fn record(&mut self, sum: Self::Sum) -> Self::Size;

    /// Its closure is gone.
    fn forget(&mut self, size: Self::Size);

    fn gain(&mut self, size: Self::Size);

    fn lose(&mut self, size: Self::Size);

    /// Says if there is room for another transition, which at most doubles the size and adds a closure.
    fn note_peak(&mut self) -> bool;

    /// The most cells since the last call.
    fn take_peak(&mut self) -> Int;

    /// Counts the state's bits, if they are counted.
    #[inline(always)]
    fn weigh(&mut self) {}

    fn take_bits(&mut self) -> Option<Bits> {
        None
    }

    /// Makes room for the sizes of so many new closures.
    fn reserve(&mut self, _closures: usize) -> Result<(), Limit> {
        Ok(())
    }

    /// Without the digits, which are metered.
    fn bytes(&self) -> u64 {
        0
    }
}

/// Sizes in words, with which a run starts.
pub(super) trait Words: Sizes + Copy {
    const COUNTS_BITS: bool;

    type Large: Sizes<Size = Self::Size>;

    fn has_room(&self) -> bool;

    fn enlarged(self) -> Self::Large;
}

/// Sizes that are one number each.
pub(super) trait Numbers: Sizes<Size = Size> {
    fn of_state(&self) -> Int;
}

#[derive(Clone, Copy, Default)]
pub(super) struct Small {
    cells: u64,
    peak: u64,
}

impl Words for Small {
    const COUNTS_BITS: bool = false;

    type Large = Large;

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.peak < LISTED / 4
    }

    fn enlarged(self) -> Large {
        Large { cells: self.cells.into(), peak: self.peak.into(), listed: Store::new_in(Pages), spare: None }
    }
}

impl Numbers for Small {
    #[inline(always)]
    fn of_state(&self) -> Int {
        Int::Small(self.cells as i64)
    }
}

impl Sizes for Small {
    type Size = Size;
    type Sum = u64;

    #[inline(always)]
    fn bare(&self, _: impl FnOnce(&Pointers) -> u64) -> Size {
        Size(1)
    }

    #[inline(always)]
    fn start(bare: Size) -> u64 {
        bare.0
    }

    #[inline(always)]
    fn include(&self, sum: &mut u64, size: Size) {
        *sum += size.0;
    }

    #[inline(always)]
    fn record(&mut self, sum: u64) -> Size {
        Size(sum)
    }

    #[inline(always)]
    fn forget(&mut self, _: Size) {}

    #[inline(always)]
    fn gain(&mut self, size: Size) {
        self.cells += size.0;
    }

    #[inline(always)]
    fn lose(&mut self, size: Size) {
        self.cells -= size.0;
    }

    #[inline(always)]
    fn note_peak(&mut self) -> bool {
        if self.cells <= self.peak {
            return true;
        }
        self.peak = self.cells;
        self.has_room()
    }

    fn take_peak(&mut self) -> Int {
        std::mem::replace(&mut self.peak, self.cells).into()
    }
}

pub(super) struct Large {
    cells: Int,
    peak: Int,
    listed: Store<Int>,
    /// The free places of the list, each holding the one before.
    spare: Option<usize>,
}

impl Large {
    fn get(&self, size: Size) -> Int {
        size.0.checked_sub(LISTED).map_or_else(|| size.0.into(), |place| self.listed[place as usize].clone())
    }
}

impl Numbers for Large {
    fn of_state(&self) -> Int {
        self.cells.clone()
    }
}

impl Sizes for Large {
    type Size = Size;
    type Sum = Int;

    fn bare(&self, _: impl FnOnce(&Pointers) -> u64) -> Size {
        Size(1)
    }

    fn start(bare: Size) -> Int {
        bare.0.into()
    }

    fn include(&self, sum: &mut Int, size: Size) {
        *sum = &*sum + &self.get(size);
    }

    fn record(&mut self, sum: Int) -> Size {
        if let Int::Small(small) = sum {
            return Size(small as u64);
        }
        let place = self.spare.unwrap_or_else(|| {
            self.listed.push(Int::Small(-1));
            self.listed.len() - 1
        });
        if let Int::Small(before) = std::mem::replace(&mut self.listed[place], sum) {
            self.spare = before.try_into().ok();
        }
        Size(LISTED + place as u64)
    }

    fn forget(&mut self, size: Size) {
        if let Some(place) = size.0.checked_sub(LISTED) {
            let before = self.spare.replace(place as usize);
            self.listed[place as usize] = Int::Small(before.map_or(-1, |before| before as i64));
        }
    }

    fn gain(&mut self, size: Size) {
        self.cells = &self.cells + &self.get(size);
    }

    fn lose(&mut self, size: Size) {
        self.cells = &self.cells - &self.get(size);
    }

    fn note_peak(&mut self) -> bool {
        if self.cells > self.peak {
            self.peak = self.cells.clone();
        }
        true
    }

    fn take_peak(&mut self) -> Int {
        std::mem::replace(&mut self.peak, self.cells.clone())
    }

    fn reserve(&mut self, closures: usize) -> Result<(), Limit> {
        make_room(&mut self.listed, closures)
    }

    fn bytes(&self) -> u64 {
        size_of_val(&self.listed[..]) as u64
    }
}
