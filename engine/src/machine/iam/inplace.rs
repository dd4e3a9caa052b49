//! Unshared cells. Opening a cell frees it, so there is no collector.

use super::token::{Cell, Handle, Store};
use crate::machine::stack::extend;

pub(crate) struct InPlace {
    cells: Vec<Cell>,
    /// The free list, linked through the tags.
    spare: u32,
}

impl Default for InPlace {
    fn default() -> Self {
        Self { cells: Vec::new(), spare: u32::MAX }
    }
}

impl Store for InPlace {
    #[inline(always)]
    fn make(&mut self, cell: Cell) -> Handle {
        let handle = Handle(self.spare);
        if let Some(slot) = self.cells.get_mut(self.spare as usize) {
            self.spare = std::mem::replace(slot, cell).tag;
            return handle;
        }
        extend(&mut self.cells, cell);
        Handle(self.cells.len() as u32 - 1)
    }

    #[inline(always)]
    fn open(&mut self, handle: Handle) -> Cell {
        let slot = &mut self.cells[handle.0 as usize];
        let cell = *slot;
        slot.tag = std::mem::replace(&mut self.spare, handle.0);
        cell
    }

    fn bytes(&self) -> u64 {
        size_of_val(self.cells.as_slice()) as u64
    }
}
