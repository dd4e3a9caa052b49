//! The Space KAM's bits: its measure once more, with each closure weighing as much as its pointer.

use super::sizes::{Large, Numbers, Size, Sizes, Small, Words};
use crate::runtime::bits::Bits;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::pointers::Pointers;

#[derive(Clone, Copy)]
pub(super) struct WithBits<'p, S, T> {
    pointers: &'p Pointers,
    cells: S,
    bits: S,
    /// Of the states since the bits were last taken.
    total: T,
}

/// A sum of the sizes of states.
pub(super) trait Total: Default + Into<Int> {
    fn add(&mut self, size: Int);
}

impl Total for u128 {
    #[inline(always)]
    fn add(&mut self, size: Int) {
        let Int::Small(size) = size else { unreachable!("small sizes fit a word") };
        *self += size as u128;
    }
}

impl Total for Int {
    fn add(&mut self, size: Int) {
        *self = &*self + &size;
    }
}

impl<'p> WithBits<'p, Small, u128> {
    pub fn new(pointers: &'p Pointers) -> Self {
        let mut bits = Small::default();
        bits.gain(Size(pointers.width()));
        bits.note_peak();
        Self { pointers, cells: Small::default(), bits, total: 0 }
    }
}

impl<'p> Words for WithBits<'p, Small, u128> {
    const COUNTS_BITS: bool = true;

    type Large = WithBits<'p, Large, Int>;

    /// There are never more cells than bits.
    fn has_room(&self) -> bool {
        self.bits.has_room()
    }

    fn enlarged(self) -> Self::Large {
        let Self { pointers, cells, bits, total } = self;
        WithBits { pointers, cells: cells.enlarged(), bits: bits.enlarged(), total: total.into() }
    }
}

impl<S: Numbers, T: Total> Sizes for WithBits<'_, S, T> {
    type Size = (Size, Size);
    type Sum = (S::Sum, S::Sum);

    #[inline(always)]
    fn bare(&self, pointer: impl FnOnce(&Pointers) -> u64) -> Self::Size {
        (Size(1), Size(pointer(self.pointers)))
    }

    #[inline(always)]
    fn start((cells, bits): Self::Size) -> Self::Sum {
        (S::start(cells), S::start(bits))
    }

    #[inline(always)]
    fn include(&self, sum: &mut Self::Sum, (cells, bits): Self::Size) {
        self.cells.include(&mut sum.0, cells);
        self.bits.include(&mut sum.1, bits);
    }

    #[inline(always)]
    fn record(&mut self, (cells, bits): Self::Sum) -> Self::Size {
        (self.cells.record(cells), self.bits.record(bits))
    }

    #[inline(always)]
    fn forget(&mut self, (cells, bits): Self::Size) {
        self.cells.forget(cells);
        self.bits.forget(bits);
    }

    #[inline(always)]
    fn gain(&mut self, (cells, bits): Self::Size) {
        self.cells.gain(cells);
        self.bits.gain(bits);
    }

    #[inline(always)]
    fn lose(&mut self, (cells, bits): Self::Size) {
        self.cells.lose(cells);
        self.bits.lose(bits);
    }

    #[inline(always)]
    fn note_peak(&mut self) -> bool {
        self.cells.note_peak();
        self.bits.note_peak()
    }

    fn take_peak(&mut self) -> Int {
        self.cells.take_peak()
    }

    #[inline(always)]
    fn weigh(&mut self) {
        self.total.add(self.bits.of_state());
    }

    fn take_bits(&mut self) -> Option<Bits> {
        let total = std::mem::take(&mut self.total).into();
        Some(Bits { last: self.bits.of_state(), peak: self.bits.take_peak(), total })
    }

    fn reserve(&mut self, closures: usize) -> Result<(), Limit> {
        self.cells.reserve(closures)?;
        self.bits.reserve(closures)
    }

    fn bytes(&self) -> u64 {
        self.cells.bytes() + self.bits.bytes()
    }
}
