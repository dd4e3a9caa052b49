//! Unshared cells, where every position is made. No transition copies a position, so opening one of
//! these frees it.

use super::position::{Cell, Handle};
use crate::runtime::limit::Limit;
use crate::runtime::storage::Slots;

pub(super) struct InPlace {
    /// Cell 0 is a stand-in, as no handle is 0.
    pub cells: Slots<Cell>,
    /// The free list, linked through the tags. It runs on through the cells never used.
    pub spare: u32,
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
        // one of these is tied up to the next variable, and in the table's moves all before the last cost fuel.
        self.short_at = self.cells.used() + steps / 2 + 1;
        self.cells.reserve(self.short_at + 2 * steps + height + 1, blank)
    }

    /// Whether the room may not last to the next variable, or through a run of table moves.
    #[inline]
    pub fn is_short(&mut self) -> bool {
        self.cells.used() > self.short_at
    }

    /// The cells that have been used since the store was last cleared, the stand-in first.
    pub fn used(&mut self) -> &mut [Cell] {
        let used = self.cells.used();
        &mut self.cells.all_mut()[..used]
    }

    /// As new, but for its room.
    pub fn reset(&mut self) {
        self.clear();
        self.most_used = 0;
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
