//! States whose lists share their cells: the KAM's, the JAM's and the lazy KAM's.

use crate::{Node, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Kam,
    Jam,
    Lazy,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Code {
    /// By its rank in pre-order.
    Node(usize),
    /// In the JAM, a question under so many binders.
    Probe(u32),
    Bullet,
    /// Stands for the cell that the closure's list starts with.
    Alias,
    /// Waits to update that cell.
    Update,
    /// `1 0`, in de Bruijn's notation: a stuck function, applied.
    Stuck,
    /// `0` or `1`.
    Index(usize),
}

/// The first cell of a list, by its number, unless the list is empty.
pub(super) type Link = Option<usize>;

/// A code with its environment, or a variable with its log.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Closure {
    pub code: Code,
    pub list: Link,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cell {
    pub closure: Closure,
    pub rest: Link,
}

#[derive(Clone)]
pub(super) struct Linked<'t> {
    pub kind: Kind,
    pub term: &'t Term,
    pub current: Closure,
    pub down: bool,
    /// Or the tape. The top is last.
    pub stack: Vec<Closure>,
    /// So many entries at the bottom wait for their turn in a normal form.
    pub waiting: usize,
    pub cells: Vec<Cell>,
}

impl<'t> Linked<'t> {
    pub fn initial(kind: Kind, term: &'t Term, depth: u32) -> Self {
        let current = Closure { code: Code::Node(0), list: None };
        let mut state =
            Self { kind, term, current, down: true, stack: Vec::new(), waiting: 0, cells: Vec::new() };
        (0..depth).rev().for_each(|number| state.push_bullet(number));
        state
    }

    pub fn push_bullet(&mut self, number: u32) {
        let code = if self.kind == Kind::Jam { Code::Bullet } else { Code::Probe(number) };
        self.stack.push(Closure { code, list: None });
    }

    pub fn node(&self, code: Code) -> Option<&'t Node> {
        if let Code::Node(node) = code { Some(&self.term.nodes()[node]) } else { None }
    }

    pub fn cons(&mut self, closure: Closure, rest: Link) -> Link {
        self.cells.push(Cell { closure, rest });
        Some(self.cells.len() - 1)
    }

    /// The current list without its first `count` cells.
    pub fn without(&self, count: usize) -> Link {
        (0..count).fold(self.current.list, |list, _| self.cells[list?].rest)
    }

    /// The cells that these lists reach, in the order in which they are first met.
    pub fn reached_from(&self, lists: impl DoubleEndedIterator<Item = Link>) -> Vec<usize> {
        let mut pending: Vec<usize> = lists.rev().flatten().collect();
        let (mut is_met, mut reached) = (vec![false; self.cells.len()], Vec::new());
        while let Some(cell) = pending.pop() {
            if !std::mem::replace(&mut is_met[cell], true) {
                reached.push(cell);
                pending.extend([self.cells[cell].rest, self.cells[cell].closure.list].into_iter().flatten());
            }
        }
        reached
    }

    /// Drops the cells that are out of reach, and numbers the others in that order, so that two states of one
    /// shape are equal.
    pub fn collect(&mut self) {
        let live =
            self.reached_from([&self.current].into_iter().chain(&self.stack).map(|closure| closure.list));
        let mut numbers = vec![0; self.cells.len()];
        live.iter().enumerate().for_each(|(number, &cell)| numbers[cell] = number);
        self.cells = live.iter().map(|&cell| self.cells[cell]).collect();
        let held = [&mut self.current].into_iter().chain(&mut self.stack).map(|closure| &mut closure.list);
        let within = self.cells.iter_mut().flat_map(|cell| [&mut cell.closure.list, &mut cell.rest]);
        held.chain(within).flatten().for_each(|cell| *cell = numbers[*cell]);
    }
}
