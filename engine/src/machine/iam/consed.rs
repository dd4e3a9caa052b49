//! Hash-consed cells: equal logged positions are one cell, and dead ones are reclaimed in batches.
//!
//! Most cells are the only one built on their child, so a cell remembers its first parent and the
//! table holds only the others. A cell is always younger than its children, which lets the collector
//! mark in one sweep, with no stack.

use hashbrown::HashTable;

use super::position::{Cell, Handle, Roots};
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::storage::{Store, make_room};

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub cell: Cell,
    /// The first cell whose key child this is, or 0, which is no parent. The collector borrows the top
    /// bit, or all.
    parent: u32,
}

const MARK: u32 = 1 << 31;

/// About the most cells that come in at once.
pub(super) const BATCH: usize = 1 << 14;

/// A table with this many entries is grown ahead of need, between batches, where that may fail.
const LARGE_TABLE: usize = 4 * BATCH;

type Table = HashTable<u32, Pages>;

pub(super) struct Consed {
    slots: Store<Slot>,
    table: Table,
    most_slots: usize,
    most_table_bytes: usize,
}

#[inline(always)]
fn hash(cell: Cell) -> u64 {
    let children = u64::from(cell.upper.0) << 32 | u64::from(cell.lower.0);
    let product = u128::from(children ^ 0x243f_6a88_85a3_08d3)
        * u128::from(u64::from(cell.tag) ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

/// The child that remembers this cell: the younger one, or a leaf if both are leaves.
#[inline(always)]
fn key_child(cell: Cell) -> usize {
    Handle((cell.upper.0 as i32).max(cell.lower.0 as i32) as u32).consed()
}

impl Consed {
    pub fn new() -> Self {
        Self { slots: Store::new_in(Pages), table: Table::new_in(Pages), most_slots: 0, most_table_bytes: 0 }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// Makes room for this many new cells.
    pub fn reserve(&mut self, cells: usize) -> Result<(), Limit> {
        make_room(&mut self.slots, cells)?;
        if self.table_is_outgrown() { self.grow_table() } else { Ok(()) }
    }

    #[inline(always)]
    pub fn find(&self, cell: Cell) -> Option<Handle> {
        let is_it = |&id: &u32| self.slots[id as usize].cell == cell;
        let id = match self.slots.get(key_child(cell)).map(|child| child.parent) {
            Some(0) => return None,
            Some(first) if is_it(&first) => first,
            _ => *self.table.find(hash(cell), is_it)?,
        };
        Some(Handle::new_consed(id as usize))
    }

    /// The one handle on `cell`, whose children are leaves or cells of this store.
    #[inline(always)]
    pub fn share(&mut self, cell: Cell) -> Handle {
        self.find(cell).unwrap_or_else(|| {
            let id = self.slots.len();
            self.slots.push(Slot { cell, parent: 0 });
            self.link(id, cell);
            Handle::new_consed(id)
        })
    }

    /// Gives a cell to its key child, or else to the table.
    #[inline(always)]
    fn link(&mut self, id: usize, cell: Cell) {
        match self.slots.get_mut(key_child(cell)) {
            Some(child) if child.parent == 0 => child.parent = id as u32,
            _ => self.enter(id as u32),
        }
    }

    #[inline(never)]
    fn enter(&mut self, id: u32) {
        let rehash = |&id: &u32| hash(self.slots[id as usize].cell);
        self.table.insert_unique(rehash(&id), id, rehash);
    }

    /// The table must be empty.
    fn link_all(&mut self) {
        for id in 0..self.slots.len() {
            self.slots[id].parent = 0;
            self.link(id, self.slots[id].cell);
        }
    }

    /// Marks the cells that `roots` reach, and shows `leaf` every other handle met. Counts the cells, and
    /// the positions among them. [`Self::unmark`] or [`Self::compact`] must follow.
    pub fn mark(
        &mut self,
        roots: impl Iterator<Item = Handle>,
        mut leaf: impl FnMut(Handle),
    ) -> (usize, u64) {
        let mut reach = |slots: &mut [Slot], handle: Handle| match slots.get_mut(handle.consed()) {
            Some(slot) => slot.parent |= MARK,
            None => leaf(handle),
        };
        let (slots, mut live, mut positions) = (&mut self.slots[..], 0, 0);
        roots.for_each(|root| reach(slots, root));
        for id in (0..slots.len()).rev() {
            let Slot { cell, parent } = slots[id];
            if parent & MARK != 0 {
                live += 1;
                positions += u64::from(cell.is_position());
                reach(slots, cell.upper);
                reach(slots, cell.lower);
            }
        }
        (live, positions)
    }

    pub fn unmark(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.parent &= !MARK);
    }

    /// Slides the marked cells down, keeping their order, then links and hashes them anew.
    pub fn compact(&mut self, roots: &mut Roots<'_>) {
        let moved = |slots: &[Slot], handle: Handle| {
            slots.get(handle.consed()).map_or(handle, |slot| Handle(slot.parent))
        };
        let (slots, mut kept) = (&mut self.slots[..], 0);
        for id in 0..slots.len() {
            let Slot { cell, parent } = slots[id];
            if parent & MARK != 0 {
                let (upper, lower) = (moved(slots, cell.upper), moved(slots, cell.lower));
                slots[id].parent = Handle::new_consed(kept).0;
                slots[kept].cell = Cell { upper, lower, ..cell };
                kept += 1;
            }
        }
        roots.replace(|root| moved(slots, root));
        self.most_slots = self.most_slots.max(self.slots.len());
        self.slots.truncate(kept);
        self.table.clear();
        self.link_all();
    }

    fn table_is_outgrown(&self) -> bool {
        self.table.len() > LARGE_TABLE && self.table.capacity() - self.table.len() < 2 * BATCH
    }

    /// The old table is freed first, so that the two are never resident together.
    fn grow_table(&mut self) -> Result<(), Limit> {
        let entries = 2 * self.table.capacity();
        self.table = Table::new_in(Pages);
        self.table.try_reserve(entries, |_| 0).map_err(|_| Limit::Memory)?;
        self.link_all();
        Ok(())
    }

    pub fn bytes(&mut self) -> u64 {
        // A table about to double is charged first, so that a limit stops the run before it does.
        let table = self.table.allocation_size() << usize::from(self.table_is_outgrown());
        self.most_table_bytes = self.most_table_bytes.max(table);
        (self.most_slots.max(self.slots.len()) * size_of::<Slot>() + self.most_table_bytes) as u64
    }
}
