//! Hash-consed cells: equal logged positions are one cell, and dead ones are reclaimed in batches.
//!
//! Most cells are the only one built on their child, so a cell remembers its first parent and the
//! table holds only the others. A cell is always younger than its children, which lets the collector
//! mark in one sweep, with no stack.

use hashbrown::HashTable;

use super::token::{Cell, Handle, Roots, Store};
use crate::runtime::driver::MAX_BURST;
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::storage::{self, make_room};

#[derive(Clone, Copy, Default)]
struct Slot {
    cell: Cell,
    /// The first cell whose key child this is, or 0. The collector borrows the top bit, or all.
    parent: u32,
}

const MARK: u32 = 1 << 31;

/// Cells allowed beyond twice the live ones, so that small tokens are not collected all the time.
const SLACK: usize = 256;

/// A table with this many entries is grown ahead of need, between bursts, where that may fail.
const LARGE_TABLE: usize = 1 << 16;

type Table = HashTable<u32, Pages>;

pub(crate) struct Consed {
    /// The first `len` are made, and the rest are room. Slot 0 is a stand-in, as no handle is 0.
    slots: storage::Store<Slot>,
    len: usize,
    /// Boxed, like `census`, so that calls on it leave the other fields in registers.
    table: Box<Table>,
    /// The collector runs when there are `SLACK` more slots than this.
    allowed: usize,
    /// From this length on, the room reserved may not last to the next variable.
    short_at: usize,
    /// The lesser of those two lengths.
    full_at: usize,
    most_slots: usize,
    most_table_bytes: usize,
    census: Census,
}

impl Default for Consed {
    fn default() -> Self {
        Self {
            slots: storage::Store::new_in(Pages),
            len: 1,
            table: Box::new(Table::new_in(Pages)),
            allowed: 0,
            short_at: 0,
            full_at: 0,
            most_slots: 0,
            most_table_bytes: 0,
            census: Census::default(),
        }
    }
}

/// Measurement only, so not charged to the machine.
#[derive(Default)]
struct Census {
    most_positions: u64,
    due: u64,
    round: u32,
    /// For each spine, the last round that saw its leaf.
    leaves: Vec<u32>,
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
    (cell.upper.0 as i32).max(cell.lower.0 as i32) as u32 as usize
}

#[inline(never)]
fn enter(table: &mut Table, slots: &[Slot], id: u32) {
    let rehash = |&id: &u32| hash(slots[id as usize].cell);
    table.insert_unique(rehash(&id), id, rehash);
}

impl Consed {
    #[inline(always)]
    fn add(&mut self, cell: Cell) -> u32 {
        self.slots[self.len] = Slot { cell, parent: 0 };
        self.len += 1;
        self.len as u32 - 1
    }

    /// Marks the live cells and counts them, noting how many positions are alive.
    fn mark(&mut self, roots: &mut Roots<'_>) -> usize {
        let Census { round, leaves, most_positions, .. } = &mut self.census;
        *round = round.checked_add(1).unwrap_or_else(|| {
            leaves.clear();
            1
        });
        leaves.resize(roots.spines, 0);
        let (mut live, mut cells, mut empty) = (0, 0, 0);
        let mut reach = |slots: &mut [Slot], handle: Handle| match slots.get_mut(handle.0 as usize) {
            Some(slot) => slot.parent |= MARK,
            None => {
                let seen = leaves.get_mut(handle.leaf() as usize);
                empty += seen.map_or(0, |seen| u64::from(std::mem::replace(seen, *round) != *round));
            }
        };
        roots.iter_mut().for_each(|root| reach(&mut self.slots, *root));
        for id in (0..self.len).rev() {
            let Slot { cell, parent } = self.slots[id];
            if parent & MARK != 0 {
                live += 1;
                cells += u64::from(cell.is_position());
                reach(&mut self.slots, cell.upper);
                reach(&mut self.slots, cell.lower);
            }
        }
        *most_positions = (*most_positions).max(cells + empty);
        live
    }

    fn unmark(&mut self) {
        self.slots[..self.len].iter_mut().for_each(|slot| slot.parent &= !MARK);
    }

    /// Slides the marked cells down, keeping their order, then links and hashes them anew.
    fn compact(&mut self, roots: &mut Roots<'_>) {
        let moved = |slots: &[Slot], handle: Handle| {
            slots.get(handle.0 as usize).map_or(handle, |slot| Handle(slot.parent))
        };
        let mut kept = 1;
        for id in 1..self.len {
            let Slot { cell, parent } = self.slots[id];
            if parent & MARK != 0 {
                let (upper, lower) = (moved(&self.slots, cell.upper), moved(&self.slots, cell.lower));
                self.slots[id].parent = kept as u32;
                self.slots[kept].cell = Cell { upper, lower, ..cell };
                kept += 1;
            }
        }
        roots.iter_mut().for_each(|root| *root = moved(&self.slots, *root));
        self.most_slots = self.most_slots.max(self.len);
        self.len = kept;
        self.table.clear();
        self.link();
    }

    /// Gives each cell to its key child, or else to the table, which must be empty.
    fn link(&mut self) {
        for id in 1..self.len {
            self.slots[id].parent = 0;
            let child = key_child(self.slots[id].cell);
            match self.slots.get_mut(child) {
                Some(child) if child.parent == 0 => child.parent = id as u32,
                _ => enter(&mut self.table, &self.slots, id as u32),
            }
        }
    }

    fn table_is_outgrown(&self) -> bool {
        self.table.len() > LARGE_TABLE && self.table.capacity() - self.table.len() < 2 * MAX_BURST as usize
    }

    /// The old table is freed first, so that the two are never resident together.
    fn grow_table(&mut self) -> Result<(), Limit> {
        let entries = 2 * self.table.capacity();
        *self.table = Table::new_in(Pages);
        self.table.try_reserve(entries, |_| 0).map_err(|_| Limit::Memory)?;
        self.link();
        Ok(())
    }
}

impl Store for Consed {
    fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit> {
        // Opening a cell frees nothing, so one log can be tied up again and again, and steps alone bound
        // nothing. But up to the next variable, only one log is tied, and each step makes one more tie.
        let margin = steps + height + 1;
        let (made, wanted) = (self.slots.len(), self.len + 2 * margin);
        if made < wanted {
            make_room(&mut self.slots, wanted - made)?;
            self.slots.resize(wanted, Slot::default());
        }
        self.short_at = wanted - margin;
        self.full_at = self.short_at.min(self.allowed + SLACK);
        if self.table_is_outgrown() { self.grow_table() } else { Ok(()) }
    }

    #[inline(always)]
    fn make(&mut self, cell: Cell) -> Handle {
        let next = self.len as u32;
        if let Some(child) = self.slots.get_mut(key_child(cell)) {
            let first = child.parent;
            if first == 0 {
                child.parent = next;
                return Handle(self.add(cell));
            }
            if self.slots[first as usize].cell == cell {
                return Handle(first);
            }
        }
        let slots = self.slots.as_slice();
        if let Some(&id) = self.table.find(hash(cell), move |&id| slots[id as usize].cell == cell) {
            return Handle(id);
        }
        self.add(cell);
        enter(&mut self.table, &self.slots, next);
        Handle(next)
    }

    #[inline(always)]
    fn open(&mut self, handle: Handle) -> Cell {
        self.slots[handle.0 as usize].cell
    }

    fn bytes(&mut self) -> u64 {
        // A table about to double is charged first, so that a limit stops the run before it does.
        let table = self.table.allocation_size() << usize::from(self.table_is_outgrown());
        self.most_table_bytes = self.most_table_bytes.max(table);
        ((self.most_slots.max(self.len) - 1) * size_of::<Slot>() + self.most_table_bytes) as u64
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.len >= self.full_at
    }

    fn collect(&mut self, mut roots: Roots<'_>) {
        if self.len < self.allowed + SLACK {
            return;
        }
        let live = self.mark(&mut roots);
        if 4 * live > 3 * self.len {
            self.unmark();
        } else {
            self.compact(&mut roots);
        }
        // Room that was needed once is already paid for, and using it spares collections.
        self.allowed = (2 * live + roots.len()).max(self.allowed);
        self.full_at = self.short_at.min(self.allowed + SLACK);
    }

    fn wants_sample(&self, steps: u64) -> bool {
        steps >= self.census.due
    }

    fn sample(&mut self, mut roots: Roots<'_>, steps: u64) -> Option<u64> {
        self.mark(&mut roots);
        self.unmark();
        self.census.due = steps + 32 * (self.len + roots.len()) as u64;
        Some(self.census.most_positions)
    }
}
