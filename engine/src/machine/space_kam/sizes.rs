//! The Space KAM's measure. It can be exponential in the steps, so a run that outgrows a word goes on
//! with numbers of any size.

use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::storage::{Store, make_room};

/// A closure's cells, unshared: the number itself, or `LISTED` and its place in a [`Large`].
#[derive(Clone, Copy, Default)]
pub(super) struct Size(u64);

const LISTED: u64 = 1 << 63;

impl Size {
    pub const ONE: Self = Self(1);
}

/// The cells of the state, and their peak.
pub(super) trait Sizes {
    type Sum: From<u64>;

    fn include(&self, sum: &mut Self::Sum, size: Size);

    /// The size of a new closure.
    fn record(&mut self, sum: Self::Sum) -> Size;

    /// Its closure is gone.
    fn forget(&mut self, size: Size);

    fn gain(&mut self, size: Size);

    fn lose(&mut self, size: Size);

    /// Says if there is room for another transition, which at most doubles the cells and adds one.
    fn note_peak(&mut self) -> bool;
}

#[derive(Clone, Copy, Default)]
pub(super) struct Small {
    pub cells: u64,
    pub peak: u64,
}

impl Small {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.peak < LISTED / 4
    }
}

impl Sizes for Small {
    type Sum = u64;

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
}

pub(super) struct Large {
    pub cells: Int,
    pub peak: Int,
    listed: Store<Int>,
    /// The free places of the list, each holding the one before.
    spare: Option<usize>,
}

impl Large {
    pub fn new(Small { cells, peak }: Small) -> Self {
        Self { cells: cells.into(), peak: peak.into(), listed: Store::new_in(Pages), spare: None }
    }

    pub fn reserve(&mut self, closures: usize) -> Result<(), Limit> {
        make_room(&mut self.listed, closures)
    }

    /// Without the digits, which are metered.
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.listed[..]) as u64
    }

    fn get(&self, size: Size) -> Int {
        size.0.checked_sub(LISTED).map_or_else(|| size.0.into(), |place| self.listed[place as usize].clone())
    }
}

impl Sizes for Large {
    type Sum = Int;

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
}
