//! Unshared cells, where every position is made. No transition copies a position, so opening one of
//! these frees it.

use std::hint::cold_path;

use super::consed::{Consed, Slot};
use super::position::{Cell, Handle, Segment};
use crate::runtime::limit::Limit;
use crate::runtime::storage::Slots;

pub(super) struct InPlace {
    /// Cell 0 is a stand-in, as no handle is 0.
    cells: Slots<Cell>,
    /// The free list, linked through the tags. It runs on through the cells never used.
    spare: u32,
    short_at: usize,
    most_used: usize,
}

fn blank(id: usize) -> Cell {
    let upper = if id == 0 { Handle::NONE } else { Handle::default() };
    Cell { tag: id as u32 + 1, upper, lower: Handle::NONE }
}

impl InPlace {
    pub fn new() -> Self {
        Self { cells: Slots::default(), spare: 1, short_at: 0, most_used: 0 }
    }

    /// Makes room for this many steps, or for those until [`Self::is_short`], on a term whose log has at
    /// most `height` segments.
    pub fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit> {
        // Opening a hash-consed cell frees nothing, so long logs can be tied up again and again, and steps
        // alone bound nothing. But a step makes one position and one tie, but for those of long logs. Only
        // one of these is tied up to the next variable, and in a leap all before the last cost fuel.
        self.short_at = self.cells.used() + steps / 2 + 1;
        self.cells.reserve(self.short_at + 2 * steps + height + 1, blank)
    }

    /// Whether the room may not last to the next variable, or through a leap.
    #[inline]
    pub fn is_short(&mut self) -> bool {
        self.cells.used() > self.short_at
    }

    /// The cells that have been used since the store was last cleared, the stand-in first.
    pub fn used(&mut self) -> &mut [Cell] {
        let used = self.cells.used();
        &mut self.cells.all_mut()[..used]
    }

    /// Frees every cell.
    pub fn clear(&mut self) {
        self.most_used = self.most_used.max(self.cells.used());
        self.cells.clear(blank);
        self.spare = 1;
    }

    pub fn bytes(&mut self) -> u64 {
        (self.most_used.max(self.cells.used()).saturating_sub(1) * size_of::<Cell>()) as u64
    }

    /// Lends the cells out, with the hash-consed ones that they may refer to.
    #[inline(always)]
    pub fn with<T>(&mut self, consed: &Consed, work: impl FnOnce(&mut Cells<'_>) -> T) -> T {
        let mut cells = Cells { own: self.cells.all_mut(), spare: self.spare as usize, consed: consed.slots() };
        let result = work(&mut cells);
        self.spare = cells.spare as u32;
        result
    }
}

/// What the transitions do to positions, on fields that can live in registers.
pub(super) struct Cells<'a> {
    own: &'a mut [Cell],
    spare: usize,
    consed: &'a [Slot],
}

impl Cells<'_> {
    #[inline(always)]
    fn make(&mut self, cell: Cell) -> Handle {
        let (handle, slot) = (Handle(self.spare as u32), &mut self.own[self.spare]);
        self.spare = slot.tag as usize;
        *slot = cell;
        handle
    }

    /// A leaf has no cell.
    #[inline(always)]
    fn open(&mut self, handle: Handle) -> Option<Cell> {
        let Some(slot) = self.own.get_mut(handle.0 as usize) else {
            if handle.is_leaf() {
                return None;
            }
            cold_path();
            return Some(self.consed[handle.consed()].cell);
        };
        let cell = *slot;
        slot.tag = std::mem::replace(&mut self.spare, handle.0 as usize) as u32;
        Some(cell)
    }

    /// Puts the lower half of a tie in `segment`, and gives the upper.
    #[inline(always)]
    fn untie(&mut self, tie: Handle, segment: &Segment) -> Handle {
        let cell = self.open(tie).expect("a tie is a cell");
        segment.set(cell.lower);
        cell.upper
    }

    /// Puts a position on the log: it starts the top segment, or `joins` it.
    #[inline(always)]
    pub fn push_log(&mut self, top: &Segment, mut position: Handle, joins: bool) {
        if joins {
            cold_path();
            position = self.make(Cell::tie(position, top.get()));
        }
        top.set(position);
    }

    #[inline(always)]
    pub fn pop_log(&mut self, top: &Segment, joins: bool) -> Handle {
        if joins {
            cold_path();
            return self.untie(top.get(), top);
        }
        top.get()
    }

    /// Makes the logged position of the variable on `spine` from the segments above its binder. A long
    /// log takes further cells, and `tied` is told how many.
    #[inline(always)]
    pub fn wrap(&mut self, spine: u32, segments: &[Segment], tied: impl FnOnce(usize)) -> Handle {
        match segments {
            [only] => self.make(Cell { tag: spine, upper: only.get(), lower: Handle::NONE }),
            [lower, upper] => self.make(Cell { tag: spine, upper: upper.get(), lower: lower.get() }),
            [] => Handle::new_leaf(spine),
            [lower, between @ .., top] => {
                cold_path();
                tied(between.len());
                let mut upper = top.get();
                for segment in between.iter().rev() {
                    upper = self.make(Cell::tie(upper, segment.get()));
                }
                self.make(Cell { tag: spine, upper, lower: lower.get() })
            }
        }
    }

    /// Puts a position's log back. From the spine of its variable, `find` gives what the caller wants
    /// to know of it, and where its segments go.
    #[inline(always)]
    pub fn unwrap<'l, T>(&mut self, position: Handle, find: impl FnOnce(u32) -> (T, &'l [Segment])) -> T {
        let Some(cell) = self.open(position) else { return find(position.leaf()).0 };
        let (variable, segments) = find(cell.tag);
        match segments {
            [only] => only.set(cell.upper),
            [lower, upper] => {
                lower.set(cell.lower);
                upper.set(cell.upper);
            }
            [] => unreachable!("a position with no log is a leaf"),
            [lower, between @ .., top] => {
                cold_path();
                lower.set(cell.lower);
                let mut upper = cell.upper;
                for segment in between {
                    upper = self.untie(upper, segment);
                }
                top.set(upper);
            }
        }
        variable
    }
}

/// Replaces the tree of `cells` under `root`, from its leaves up, by what `share` gives for each cell.
/// `path` is empty, and left so.
#[inline]
pub(super) fn fold(
    cells: &mut [Cell],
    root: Handle,
    path: &mut Vec<Handle>,
    mut share: impl FnMut(Cell) -> Handle,
) -> Handle {
    let Some(&(mut cell)) = cells.get(root.0 as usize) else { return root };
    let mut at = root;
    loop {
        let child = Handle(cell.upper.0.min(cell.lower.0));
        if let Some(&below) = cells.get(child.0 as usize) {
            cells[at.0 as usize] = cell;
            path.push(at);
            (at, cell) = (child, below);
            continue;
        }
        let shared = share(cell);
        let Some(parent) = path.pop() else { return shared };
        cell = cells[parent.0 as usize];
        (cell.upper, cell.lower) = if cell.upper == at { (shared, cell.lower) } else { (cell.upper, shared) };
        at = parent;
    }
}
