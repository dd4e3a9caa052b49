//! Counted list cells, so that the reachable ones are known in every state.

use std::hint::cold_path;
use std::ops::{Index, IndexMut};

use super::arena::{Arena, Brand, Id};
use super::code::Code;
use super::limit::Limit;
use super::pointers::{digits, gamma};
use super::shortcut::Link;
use super::stepper::FIRST_BURST;
use super::storage::leading;
use super::weights::Weigher;

/// The empty list.
pub(crate) const fn nil<'b>() -> Id<'b> {
    Id::FIRST
}

/// `nil` is counted like any cell, to spare a test, and has so many references that are never dropped.
const NIL_COUNT: u32 = 2;

/// A binding or log cell. It owns one reference to each of `env` and `rest`.
///
/// `code` and `env` lie apart, or the compiler would move a closure with one load, which has to wait for
/// the two stores that wrote it.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Cell<'b, X, K> {
    pub code: Code,
    pub count: u32,
    pub env: Id<'b>,
    pub rest: Id<'b>,
    pub extra: X,
    link: K,
}

pub(crate) enum Found<'b, X, K> {
    /// The cell died with the list. Its reference to `env` passes to the caller.
    Freed(Cell<'b, X, K>),
    /// The cell lives on.
    Shared(Id<'b>),
}

/// Machines make no cycles, so counting frees exactly what is unreachable.
pub(crate) struct Heap<'b, X = (), K = (), W = ()> {
    /// `nil` is the first, and the last is never used.
    cells: Arena<'b, Cell<'b, X, K>>,
    /// The free list, linked through `rest`. It runs on through the cells never used.
    spare: Id<'b>,
    pub live: usize,
    used: usize,
    pub weigher: W,
}

impl<'b, X, K, W> Index<Id<'b>> for Heap<'b, X, K, W> {
    type Output = Cell<'b, X, K>;

    #[inline(always)]
    fn index(&self, id: Id<'b>) -> &Cell<'b, X, K> {
        &self.cells[id]
    }
}

impl<'b, X, K, W> IndexMut<Id<'b>> for Heap<'b, X, K, W> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<'b>) -> &mut Cell<'b, X, K> {
        &mut self.cells[id]
    }
}

/// No closure is of the root, and no logged variable is the root, so no cell in use holds its code.
fn is_used<X, K>(cell: &Cell<'_, X, K>) -> bool {
    cell.code != Code::ROOT
}

impl<'b, X: Default, K: Link<'b>, W: Weigher> Heap<'b, X, K, W> {
    pub fn weighed(brand: Brand<'b>, weigher: W) -> Self {
        let empty = Cell { code: Code::NONE, count: NIL_COUNT, ..Cell::default() };
        let mut cells = Arena::new(brand, empty, FIRST_BURST + 1);
        let mut heap = Self { spare: cells.push(Cell::default()), cells, live: 0, used: 0, weigher };
        heap.reserve(FIRST_BURST).expect("there is room for a few cells");
        heap
    }

    /// Makes room for this many new cells.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Limit> {
        let (made, wanted) = (self.cells.slots().len(), self.live + cells + 2);
        if made < wanted { self.grow(made, wanted) } else { Ok(()) }
    }

    fn grow(&mut self, made: usize, wanted: usize) -> Result<(), Limit> {
        self.assert_room_lasted();
        self.cells.extend(wanted - made, |cell, next| cell.rest = next)
    }

    /// A burst that outran its room has gone on in the wrong cells, so nothing of it may be reported.
    fn assert_room_lasted(&self) {
        assert!(!self.cells.slots().last().is_some_and(is_used), "a burst outran its room");
    }

    /// The cell `index` places down a list.
    #[inline(always)]
    pub fn nth(&self, mut id: Id<'b>, mut index: u32) -> Id<'b> {
        // Lists are short, and the second test keeps the compiler from unrolling the loop.
        while index > 0 && id != nil() {
            let shortcut = self[id].link.end().filter(|&(_, length)| length <= index);
            let (next, length) = shortcut.unwrap_or((self[id].rest, 1));
            (id, index) = (next, index - length);
        }
        id
    }

    /// Takes one more reference.
    #[inline(always)]
    pub fn keep(&mut self, id: Id<'b>) -> Id<'b> {
        self[id].count += 1;
        id
    }

    /// A new cell, which takes over the references `env` and `rest`.
    #[inline(always)]
    pub fn cons(&mut self, code: Code, env: Id<'b>, rest: Id<'b>, extra: X) -> Id<'b> {
        let link = K::onto(rest, |id| self[id].link);
        let (cell, id) = (Cell { code, env, rest, count: 1, extra, link }, self.spare);
        self.live += 1;
        self.weigher.add(code);
        self.spare = std::mem::replace(&mut self[id], cell).rest;
        id
    }

    /// Frees a cell that has one reference left, handing over its contents.
    #[inline(always)]
    pub fn take(&mut self, id: Id<'b>) -> Cell<'b, X, K> {
        let cell = &mut self.cells[id];
        let rest = std::mem::replace(&mut cell.rest, std::mem::replace(&mut self.spare, id));
        self.live -= 1;
        self.weigher.remove(cell.code);
        Cell { rest, extra: std::mem::take(&mut cell.extra), ..*cell }
    }

    /// Drops a reference, and says if it was the last.
    #[inline(always)]
    fn dies(&mut self, id: Id<'b>) -> bool {
        let count = &mut self[id].count;
        *count -= 1;
        *count == 0
    }

    /// Drops a reference, and frees all that becomes unreachable.
    #[inline(always)]
    pub fn release(&mut self, mut id: Id<'b>) {
        if !self.dies(id) {
            return;
        }
        // Dead cells that wait their turn, linked through their counts. They are rare, and the registers are
        // better spent on the machine.
        let mut waiting = 0;
        loop {
            let Cell { env, rest, .. } = self.take(id);
            id = match (self.dies(env), self.dies(rest)) {
                (false, false) if waiting == 0 => return,
                (false, false) => {
                    cold_path();
                    let next = self.cells.id(waiting as usize);
                    waiting = self[next].count;
                    next
                }
                (true, false) => env,
                (false, true) => rest,
                (true, true) => {
                    cold_path();
                    self[env].count = std::mem::replace(&mut waiting, self.cells.number(env));
                    rest
                }
            };
        }
    }

    /// Drops a reference to a list while finding its cell number `index`.
    #[inline(always)]
    pub fn look_up(&mut self, mut id: Id<'b>, mut index: u32) -> Found<'b, X, K> {
        loop {
            let count = &mut self[id].count;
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

    /// The bits of the number of live cells and of the links to them, where the machine holds so many lists.
    #[inline(always)]
    pub fn link_bits(&self, lists: u64) -> u64 {
        if !W::WEIGHS {
            return 0;
        }
        // Every reference is a link, but for those to `nil`. One to each cell is the first.
        let live = self.live as u64;
        let links = lists + 2 * live - u64::from(self[nil()].count - NIL_COUNT);
        gamma(live + 1) + links + (links - live) * digits(live.saturating_sub(1))
    }

    /// The live cells, among others that carry the default.
    pub fn slots(&self) -> &[Cell<'b, X, K>] {
        self.cells.slots()
    }

    pub fn bytes(&mut self) -> u64 {
        self.assert_room_lasted();
        self.used += leading(&self.cells.slots()[1 + self.used..], is_used);
        (self.used * size_of::<Cell<'b, X, K>>()) as u64
    }
}

#[cfg(test)]
impl<'b, X, K> Heap<'b, X, K> {
    /// Counts by tracing what `live` counts by references.
    pub fn reachable(&self, mut roots: Vec<Id<'b>>) -> usize {
        let mut seen = hashbrown::HashSet::new();
        while let Some(id) = roots.pop() {
            if id != nil() && seen.insert(id) {
                roots.extend([self[id].env, self[id].rest]);
            }
        }
        seen.len()
    }
}

/// Random terms for [`audit`].
#[cfg(test)]
pub(crate) fn audited_terms() -> impl Iterator<Item = crate::Term> {
    let terms = crate::generate::RandomTerms::redex_rich(40, 1).unwrap();
    (0..500).map(move |number| terms.get(number))
}

/// Runs a machine in bursts of every small length, showing `check` each state between two bursts.
#[cfg(test)]
pub(crate) fn audit<M: super::stepper::Stepper>(mut machine: M, check: impl Fn(&M)) {
    for burst in 0..60 {
        match machine.advance(&mut (1 + burst % 7)).unwrap() {
            Some(super::stepper::Halt::Abstraction) => machine.deepen(burst),
            Some(_) => break,
            None => check(&machine),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic = "outran its room"]
    fn cells_made_without_room_are_caught() {
        crate::runtime::arena::branded(|brand| {
            let mut heap = <Heap<'_>>::weighed(brand, ());
            (0..100).for_each(|_| _ = heap.cons(Code::thunk(1), nil(), nil(), ()));
            heap.bytes()
        });
    }
}
