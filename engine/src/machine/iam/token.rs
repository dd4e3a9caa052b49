//! The token: a log and a tape of handles on logged positions.

use std::hint::cold_path;

use crate::Term;
use crate::runtime::limit::Limit;
use crate::runtime::storage::{Slot, Stack};

/// A logged position, or a segment of log. A position with an empty log is a leaf and needs no cell:
/// the handle holds its variable's spine. Leaves past the last spine are questions about arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Handle(pub u32);

impl Slot for Handle {
    fn is_used(&self) -> bool {
        self.0 != 0
    }
}

const LEAF: u32 = 1 << 31;

impl Handle {
    /// Fills an unused child of a cell.
    pub const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn new_leaf(number: u32) -> Self {
        Self(number | LEAF)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & LEAF != 0
    }

    #[inline(always)]
    pub fn leaf(self) -> u32 {
        self.0 & !LEAF
    }
}

/// A variable's spine with up to two segments of its log, or two pieces of log tied together.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub tag: u32,
    pub upper: Handle,
    pub lower: Handle,
}

/// In a tag: `upper` is a further cell of segments.
const MORE: u32 = 1 << 31;
/// The tag of a cell that is no position.
const TIE: u32 = MORE - 1;

impl Cell {
    pub fn is_position(self) -> bool {
        self.tag & !MORE != TIE
    }
}

/// Where cells are kept. Each handle made is opened at most once: no transition copies a position.
pub(crate) trait Store: Default {
    /// Makes room for this many steps, or those until the store is full, on a term whose log has at
    /// most `height` segments.
    fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit>;

    fn make(&mut self, cell: Cell) -> Handle;

    fn open(&mut self, handle: Handle) -> Cell;

    fn bytes(&mut self) -> u64;

    /// Whether dead cells should be reclaimed now, or room is running out. It is asked at each variable.
    #[inline(always)]
    fn is_full(&self) -> bool {
        false
    }

    /// Reclaims dead cells, if it is time to.
    fn collect(&mut self, _roots: Roots<'_>) {}

    fn wants_sample(&self, _steps: u64) -> bool {
        false
    }

    /// Counts the distinct live positions, and gives the most seen so far.
    fn sample(&mut self, _roots: Roots<'_>, _steps: u64) -> Option<u64> {
        None
    }
}

/// A position on the tape, with the bullets under it.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub position: Handle,
    pub bullets: u64,
}

impl Slot for Entry {
    fn is_used(&self) -> bool {
        self.position.is_used()
    }
}

/// The handles that a token holds.
pub(crate) struct Roots<'a> {
    log: &'a mut [Handle],
    tape: &'a mut [Entry],
    pub spines: usize,
}

impl Roots<'_> {
    pub fn len(&self) -> usize {
        self.log.len() + self.tape.len()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Handle> {
        self.log.iter_mut().chain(self.tape.iter_mut().map(|entry| &mut entry.position))
    }
}

#[derive(Default)]
pub(crate) struct Token<S> {
    /// The bullets on top of the tape.
    pub bullets: u64,
    pub tape: Stack<Entry>,
    /// One handle for each segment.
    log: Stack<Handle>,
    pub store: S,
}

impl<S: Store> Token<S> {
    /// Makes room for this many steps, on a term whose log has at most `height` segments.
    pub fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit> {
        self.tape.reserve(steps + 1)?;
        self.log.reserve(height - self.log.len())?;
        self.store.reserve(steps, height)
    }

    #[inline(always)]
    pub fn push_tape(&mut self, position: Handle) {
        self.tape.push(Entry { position, bullets: self.bullets });
        self.bullets = 0;
    }

    /// Takes the position on top of the tape, where there are no bullets.
    #[inline(always)]
    pub fn pop_tape(&mut self) -> Handle {
        let entry = self.tape.pop();
        self.bullets = entry.bullets;
        entry.position
    }

    #[inline(always)]
    pub fn push_log(&mut self, mut position: Handle, joins: bool) {
        if joins {
            cold_path();
            let lower = self.log.pop();
            position = self.store.make(Cell { tag: TIE, upper: position, lower });
        }
        self.log.push(position);
    }

    #[inline(always)]
    pub fn pop_log(&mut self, joins: bool) -> Handle {
        let top = self.log.pop();
        if !joins {
            return top;
        }
        cold_path();
        let cell = self.store.open(top);
        self.log.push(cell.lower);
        cell.upper
    }

    /// Makes the logged position of the variable on `spine` from the top of the log.
    #[inline(always)]
    pub fn wrap(&mut self, spine: u32, segments: u32) -> Handle {
        if segments == 0 {
            return Handle::new_leaf(spine);
        }
        let (mut upper, mut lower, mut more) = (self.log.pop(), Handle::NONE, 0);
        if segments > 1 {
            lower = self.log.pop();
            for _ in 2..segments {
                cold_path();
                upper = self.store.make(Cell { tag: TIE | more, upper, lower });
                (lower, more) = (self.log.pop(), MORE);
            }
        }
        self.store.make(Cell { tag: spine | more, upper, lower })
    }

    /// Puts a position's log back, and gives its variable's spine.
    #[inline(always)]
    pub fn unwrap(&mut self, position: Handle) -> u32 {
        if position.is_leaf() {
            return position.leaf();
        }
        let mut cell = self.store.open(position);
        let spine = cell.tag & !MORE;
        if cell.lower != Handle::NONE {
            self.log.push(cell.lower);
            while cell.tag & MORE != 0 {
                cold_path();
                cell = self.store.open(cell.upper);
                self.log.push(cell.lower);
            }
        }
        self.log.push(cell.upper);
        spine
    }

    /// Sets the bullets at the bottom of the tape, and gives their former number.
    pub fn replace_last_bullets(&mut self, bullets: u64) -> u64 {
        match self.tape.items_mut().first_mut() {
            Some(last) => std::mem::replace(last, Entry { bullets, ..*last }).bullets,
            None => std::mem::replace(&mut self.bullets, bullets),
        }
    }

    /// Puts an entry under the tape. The run to it pops every other one, which pays for the shift.
    pub fn put_last(&mut self, position: Handle) -> Result<(), Limit> {
        self.tape.reserve(1)?;
        self.tape.push(Entry { position, bullets: 0 });
        self.tape.items_mut().rotate_right(1);
        Ok(())
    }

    pub fn drop_last(&mut self) {
        self.tape.items_mut().rotate_left(1);
        self.tape.pop();
    }

    fn split(&mut self, term: &Term) -> (&mut S, Roots<'_>) {
        let roots = Roots { log: self.log.items_mut(), tape: self.tape.items_mut(), spines: term.spines() };
        (&mut self.store, roots)
    }

    #[inline(always)]
    pub fn tidy(&mut self, term: &Term) {
        if self.store.is_full() {
            let (store, roots) = self.split(term);
            store.collect(roots);
        }
    }

    pub fn sample(&mut self, term: &Term, steps: u64) -> Option<u64> {
        let (store, roots) = self.split(term);
        store.sample(roots, steps)
    }

    pub fn bytes(&mut self) -> u64 {
        self.log.bytes() + self.tape.bytes() + self.store.bytes()
    }
}
