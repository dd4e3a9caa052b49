//! Counted list cells, so that the reachable ones are known in every state.

use super::driver::FIRST_BURST;
use super::limit::Limit;
use super::storage::{Slot, Slots};

/// The empty list.
pub(crate) const NIL: u32 = 0;

/// A binding or log cell. It owns one reference to each of `env` and `rest`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell<X> {
    pub code: u32,
    pub env: u32,
    pub rest: u32,
    pub count: u32,
    pub extra: X,
}

pub(crate) enum Found<X> {
    /// The cell died with the list. Its reference to `env` passes to the caller.
    Freed(Cell<X>),
    /// The cell lives on.
    Shared(u32),
}

/// Machines make no cycles, so counting frees exactly what is unreachable.
#[derive(Default)]
pub(crate) struct Heap<X = ()> {
    cells: Slots<Cell<X>>,
    /// The free list, linked through `rest`. It runs on through the cells never used.
    spare: u32,
    pub live: u32,
}

/// No closure is of the root, and no logged variable is the root, so no code is 0.
impl<X: Default> Slot for Cell<X> {
    fn is_used(&self) -> bool {
        self.code != 0
    }
}

impl<X: Default> Heap<X> {
    pub fn new() -> Self {
        let mut heap = Self { spare: 1, ..Self::default() };
        heap.reserve(FIRST_BURST).expect("there is room for a few cells");
        // `NIL` is counted like any cell, to spare a test, and has references that are never dropped.
        *heap.get(NIL) = Cell { code: u32::MAX, count: 2, ..Cell::default() };
        heap
    }

    /// Makes room for this many new cells.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Limit> {
        self.cells
            .reserve(1 + self.live as usize + cells, |id| Cell { rest: id as u32 + 1, ..Cell::default() })
    }

    #[inline(always)]
    pub fn get(&mut self, id: u32) -> &mut Cell<X> {
        self.cells.get_mut(id as usize)
    }

    /// The cell `index` places down a list.
    #[inline(always)]
    pub fn nth(&self, mut id: u32, mut index: u32) -> u32 {
        // Lists are short, and the second test keeps the compiler from unrolling the loop.
        while index > 0 && id != NIL {
            (id, index) = (self.cells.get(id as usize).rest, index - 1);
        }
        id
    }

    /// Takes one more reference.
    #[inline(always)]
    pub fn keep(&mut self, id: u32) -> u32 {
        self.get(id).count += 1;
        id
    }

    /// A new cell, which takes over the references `env` and `rest`.
    #[inline(always)]
    pub fn cons(&mut self, code: u32, env: u32, rest: u32, extra: X) -> u32 {
        let (cell, id) = (Cell { code, env, rest, count: 1, extra }, self.spare);
        self.live += 1;
        self.spare = std::mem::replace(self.get(id), cell).rest;
        id
    }

    /// Frees a cell that has one reference left, handing over its contents.
    #[inline(always)]
    pub fn take(&mut self, id: u32) -> Cell<X> {
        let cell = self.cells.get_mut(id as usize);
        let rest = std::mem::replace(&mut cell.rest, std::mem::replace(&mut self.spare, id));
        self.live -= 1;
        Cell { code: cell.code, env: cell.env, rest, count: 0, extra: std::mem::take(&mut cell.extra) }
    }

    /// Drops a reference, and says if it was the last.
    #[inline(always)]
    fn dies(&mut self, id: u32) -> bool {
        let count = &mut self.get(id).count;
        *count -= 1;
        *count == 0
    }

    /// Drops a reference, and frees all that becomes unreachable.
    #[inline(always)]
    pub fn release(&mut self, mut id: u32) {
        if !self.dies(id) {
            return;
        }
        // Dead cells that wait their turn, linked through their counts.
        let mut waiting = NIL;
        loop {
            let Cell { env, rest, .. } = self.take(id);
            id = match (self.dies(env), self.dies(rest)) {
                (false, false) if waiting == NIL => return,
                (false, false) => {
                    let next = self.get(waiting).count;
                    std::mem::replace(&mut waiting, next)
                }
                (true, false) => env,
                (false, true) => rest,
                (true, true) => {
                    self.get(env).count = std::mem::replace(&mut waiting, env);
                    rest
                }
            };
        }
    }

    /// Drops a reference to a list while finding its cell number `index`.
    #[inline(always)]
    pub fn look_up(&mut self, mut id: u32, mut index: u32) -> Found<X> {
        loop {
            let count = &mut self.get(id).count;
            if *count > 1 {
                *count -= 1;
                return Found::Shared(self.nth(id, index));
            }
            let cell = self.take(id);
            if index == 0 {
                self.release(cell.rest);
                return Found::Freed(cell);
            }
            self.release(cell.env);
            (id, index) = (cell.rest, index - 1);
        }
    }

    /// What each live cell carries, among defaults.
    pub fn extras(&self) -> impl Iterator<Item = X>
    where
        X: Copy,
    {
        self.cells.all().iter().map(|cell| cell.extra)
    }

    pub fn bytes(&mut self) -> u64 {
        self.cells.bytes() - size_of::<Cell<X>>() as u64
    }
}

#[cfg(test)]
impl<X: Default> Heap<X> {
    /// Counts by tracing what `live` counts by references.
    pub fn reachable(&mut self, mut roots: Vec<u32>) -> u32 {
        let mut seen = hashbrown::HashSet::new();
        while let Some(id) = roots.pop() {
            if id != NIL && seen.insert(id) {
                roots.extend([self.get(id).env, self.get(id).rest]);
            }
        }
        seen.len() as u32
    }
}

/// Runs random terms in bursts of every small length, showing `check` each state between two bursts.
#[cfg(test)]
pub(crate) fn audit<M: super::driver::Stepper>(start: impl Fn(&crate::Term) -> M, check: impl Fn(&mut M)) {
    let terms = crate::generate::RandomTerms::redex_rich(40, 1).unwrap();
    for number in 0..500 {
        let mut machine = start(&terms.get(number));
        for burst in 0..60 {
            match machine.advance(&mut (1 + burst % 7)).unwrap() {
                Some(super::driver::Halt::Abstraction) => machine.deepen(burst),
                Some(_) => break,
                None => check(&mut machine),
            }
        }
    }
}
