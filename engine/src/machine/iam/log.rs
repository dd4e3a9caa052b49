//! What the transitions do to the log and to positions, on fields that can live in registers.
//!
//! Most of them take the top segment or make a new one, so that one is passed by hand, as `top`.

use std::hint::cold_path;

use super::consed::Slot;
use super::position::{Cell, Handle};
use crate::runtime::storage::{slot, slot_mut};
use crate::term::SpineId;

/// The log of a token, with the cells of its positions.
pub(super) struct Log<'a> {
    /// The first `len` are the log's, and the rest are room.
    pub segments: &'a mut [Handle],
    pub len: usize,
    /// The cells in place, and the first free one.
    pub cells: &'a mut [Cell],
    pub spare: usize,
    pub consed: &'a [Slot],
}

impl Log<'_> {
    #[inline(always)]
    fn make(&mut self, cell: Cell) -> Handle {
        let (handle, slot) = (Handle(self.spare as u32), slot_mut(self.cells, self.spare));
        self.spare = slot.tag as usize;
        *slot = cell;
        handle
    }

    /// A leaf has no cell.
    #[inline(always)]
    fn open(&mut self, handle: Handle) -> Option<Cell> {
        let Some(own) = self.cells.get_mut(handle.0 as usize) else {
            if handle.is_leaf() {
                return None;
            }
            cold_path();
            return Some(slot(self.consed, handle.consed()).cell);
        };
        let cell = *own;
        own.tag = std::mem::replace(&mut self.spare, handle.0 as usize) as u32;
        Some(cell)
    }

    #[inline(always)]
    pub fn push(&mut self, segment: Handle) {
        *slot_mut(self.segments, self.len) = segment;
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Handle {
        self.len -= 1;
        *slot(self.segments, self.len)
    }

    /// Ties the top segment under `upper`.
    #[inline(always)]
    fn tie(&mut self, upper: Handle) -> Handle {
        let lower = self.pop();
        self.make(Cell::tie(upper, lower))
    }

    /// Puts the lower half of a tie back, and gives the upper.
    #[inline(always)]
    fn untie(&mut self, tie: Handle) -> Handle {
        let cell = self.open(tie).expect("a tie is a cell");
        self.push(cell.lower);
        cell.upper
    }

    /// The top after adding a position, which starts a segment or `joins` the last.
    #[inline(always)]
    pub fn enter(&mut self, position: Handle, joins: bool) -> Handle {
        if joins {
            cold_path();
            return self.tie(position);
        }
        position
    }

    /// The reverse.
    #[inline(always)]
    pub fn leave(&mut self, top: Handle, joins: bool) -> Handle {
        if joins {
            cold_path();
            return self.untie(top);
        }
        top
    }

    /// Makes the logged position of the variable on `spine` from the segments above its binder. A long
    /// log takes further cells, and `tied` is told how many.
    #[inline(always)]
    pub fn wrap(&mut self, top: Handle, spine: SpineId, segments: u32, tied: impl FnOnce(u32)) -> Handle {
        if segments == 0 {
            self.push(top);
            return Handle::new_leaf(spine);
        }
        let mut upper = top;
        if segments == 1 {
            return self.make(Cell::position(spine, upper, Handle::NONE));
        }
        if segments > 2 {
            cold_path();
            tied(segments - 2);
            for _ in 2..segments {
                upper = self.tie(upper);
            }
        }
        let lower = self.pop();
        self.make(Cell::position(spine, upper, lower))
    }

    /// Puts a position's log back, and gives the top. From the spine of its variable, `find` gives what the caller wants
    /// to know of it, and its number of segments.
    #[inline(always)]
    pub fn unwrap<T>(&mut self, position: Handle, find: impl FnOnce(SpineId) -> (T, u32)) -> (T, Handle) {
        let Some(cell @ Cell { mut upper, lower, .. }) = self.open(position) else {
            return (find(position.spine()).0, self.pop());
        };
        let (variable, segments) = find(cell.spine());
        if lower != Handle::NONE {
            self.push(lower);
            if segments > 2 {
                cold_path();
                for _ in 2..segments {
                    upper = self.untie(upper);
                }
            }
        }
        (variable, upper)
    }
}
