//! Unshared cells. Opening a cell frees it, so there is no collector.

use super::token::{Cell, Handle, Store};
use crate::runtime::limit::Limit;
use crate::runtime::storage::{Slot, Slots};

#[derive(Default)]
pub(crate) struct InPlace {
    /// Cell 0 is a stand-in, as no handle is 0.
    cells: Slots<Cell>,
    /// The free list, linked through the tags. It runs on through the cells never used.
    spare: u32,
}

impl Slot for Cell {
    fn is_used(&self) -> bool {
        self.upper.is_used()
    }
}

impl Store for InPlace {
    fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit> {
        // A step adds one position and one tie. Any further tie takes up a segment of the log, and is
        // freed before that segment comes back.
        let len = self.cells.used() + 2 * (steps + height);
        self.cells.reserve(len + 1, |id| Cell { tag: id as u32 + 1, ..Cell::default() })?;
        if self.spare == 0 {
            self.make(Cell { tag: 0, upper: Handle::NONE, lower: Handle::NONE });
        }
        Ok(())
    }

    #[inline(always)]
    fn make(&mut self, cell: Cell) -> Handle {
        let handle = Handle(self.spare);
        self.spare = std::mem::replace(self.cells.get_mut(self.spare as usize), cell).tag;
        handle
    }

    #[inline(always)]
    fn open(&mut self, handle: Handle) -> Cell {
        let slot = self.cells.get_mut(handle.0 as usize);
        let cell = *slot;
        slot.tag = std::mem::replace(&mut self.spare, handle.0);
        cell
    }

    fn bytes(&mut self) -> u64 {
        self.cells.bytes().saturating_sub(size_of::<Cell>() as u64)
    }
}
