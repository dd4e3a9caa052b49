//! How a logged position is written down.

use crate::runtime::storage::Slot;
use crate::term::SpineId;

/// A logged position, or a segment of log. It is one of three things:
/// - a cell of the in-place store, by its number;
/// - a hash-consed cell;
/// - a leaf: a position with an empty log, which needs no cell and holds its variable's spine. Leaves
///   past the last spine are questions about arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Handle(pub u32);

const CONSED: u32 = 1 << 30;
const LEAF: u32 = 1 << 31;

impl Handle {
    /// Fills an unused child of a cell.
    pub const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn new_leaf(spine: SpineId) -> Self {
        Self(spine.0 | LEAF)
    }

    /// A question under so many `binders`, in a term with so many `spines`.
    #[inline(always)]
    pub fn new_question(spines: usize, binders: u32) -> Self {
        Self((spines as u32 + binders) | LEAF)
    }

    #[inline(always)]
    pub fn new_consed(number: usize) -> Self {
        Self(number as u32 + CONSED)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & LEAF != 0
    }

    /// Of a leaf.
    #[inline(always)]
    pub fn spine(self) -> SpineId {
        SpineId(self.0 & !LEAF)
    }

    /// Of a question.
    #[inline(always)]
    pub fn binders(self, spines: usize) -> u32 {
        (self.0 & !LEAF).wrapping_sub(spines as u32)
    }

    /// The number of a hash-consed cell. For any other handle, it is past the end of the store.
    #[inline(always)]
    pub fn consed(self) -> usize {
        self.0.wrapping_sub(CONSED) as usize
    }
}

impl Slot for Handle {
    fn is_used(&self) -> bool {
        self.0 != 0
    }
}

/// A variable's spine with up to two segments of its log, or two pieces of log tied together.
///
/// The tag lies between them, or the compiler would read two segments with one load, which has to wait
/// for the two stores that wrote them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub(super) struct Cell {
    pub upper: Handle,
    pub tag: u32,
    pub lower: Handle,
}

/// The tag of a cell that is no position.
const TIE: u32 = u32::MAX;

impl Cell {
    #[inline(always)]
    pub fn position(spine: SpineId, upper: Handle, lower: Handle) -> Self {
        Self { tag: spine.0, upper, lower }
    }

    /// Of a position.
    #[inline(always)]
    pub fn spine(self) -> SpineId {
        SpineId(self.tag)
    }

    #[inline(always)]
    pub fn tie(upper: Handle, lower: Handle) -> Self {
        Self { tag: TIE, upper, lower }
    }

    pub fn is_position(self) -> bool {
        self.tag != TIE
    }
}

impl Slot for Cell {
    fn is_used(&self) -> bool {
        self.upper.is_used()
    }
}

/// A position on the tape, with the bullets under it.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub position: Handle,
    pub bullets: u64,
}

impl Slot for Entry {
    fn is_used(&self) -> bool {
        self.position.is_used()
    }
}

/// The handles that a token holds.
pub(super) struct Roots<'a> {
    pub log: &'a mut [Handle],
    pub tape: &'a mut [Entry],
}

impl Roots<'_> {
    pub fn len(&self) -> usize {
        self.log.len() + self.tape.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Handle> {
        self.log.iter().copied().chain(self.tape.iter().map(|entry| entry.position))
    }

    pub fn replace(&mut self, mut new: impl FnMut(Handle) -> Handle) {
        self.log.iter_mut().for_each(|segment| *segment = new(*segment));
        self.tape.iter_mut().for_each(|entry| entry.position = new(entry.position));
    }
}
