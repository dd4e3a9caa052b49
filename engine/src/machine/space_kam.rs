//! The Space KAM: the KAM with environments cut down to the variables in use, and no chains of
//! variables. Its measure counts closures as if unshared; they are shared here, each knowing its size.

use crate::runtime::code::PROBE;
use crate::runtime::driver::{Halt, Stepper};
use crate::runtime::int::{Int, Meter};
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::storage::{Store, make_room};
use crate::term::{Kind, Node, Term};

#[derive(Clone, Copy)]
enum Transition {
    SeaV,
    SeaNv,
    BetaW,
    BetaNw,
    Sub,
    Es,
}

const NAMES: [&str; 6] = ["sea_v", "sea_nv", "beta_w", "beta_nw", "sub", "es"];

/// Environments are sorted by binder, the outermost first.
#[derive(Clone, Copy)]
struct Binding {
    binder: u32,
    closure: u32,
}

#[derive(Default)]
struct Closure {
    /// A node, or `PROBE` with a bullet's number.
    code: u32,
    count: u32,
    env: Box<[Binding]>,
    /// Itself and every closure in it, unshared.
    cells: Int,
}

/// Answers "does this subterm use that binder?" in space linear in the term, where the sets of free
/// variables would be quadratic. A subterm is a range of nodes.
struct Uses {
    /// Where each binder's occurrences begin in `occurrences`.
    starts: Vec<u32>,
    occurrences: Vec<u32>,
    /// The last node of each subterm.
    lasts: Vec<u32>,
}

impl Uses {
    fn new(term: &Term) -> Self {
        let variables = || term.nodes().iter().filter(|node| node.label.kind == Kind::Bound);
        let mut starts = vec![0; term.size() + 1];
        variables().for_each(|variable| starts[variable.left().id()] += 1);
        (1..starts.len()).for_each(|id| starts[id] += starts[id - 1]);
        let mut occurrences = vec![0; starts[term.size()] as usize];
        for variable in variables().rev() {
            let start = &mut starts[variable.left().id()];
            *start -= 1;
            occurrences[*start as usize] = variable.label.id;
        }
        let mut lasts = vec![0; term.size()];
        for node in term.nodes().iter().rev() {
            lasts[node.id()] = match node.label.kind {
                Kind::Bound | Kind::Free => node.label.id,
                Kind::Lam => lasts[node.left().id()],
                Kind::App | Kind::Es => lasts[node.right().id()],
            };
        }
        Self { starts, occurrences, lasts }
    }

    fn has(&self, subterm: &Node, binder: u32) -> bool {
        let all = &self.occurrences
            [self.starts[binder as usize] as usize..self.starts[binder as usize + 1] as usize];
        let first = all.partition_point(|&id| id < subterm.label.id);
        all.get(first).is_some_and(|&id| id <= self.lasts[subterm.id()])
    }
}

struct Closures {
    slots: Store<Closure>,
    spare: Store<u32>,
    dying: Vec<u32>,
    /// The bindings in live closures now, and at most.
    bindings: usize,
    most_bindings: usize,
}

impl Closures {
    fn new() -> Self {
        let (slots, spare) = (Store::new_in(Pages), Store::new_in(Pages));
        Self { slots, spare, dying: Vec::new(), bindings: 0, most_bindings: 0 }
    }

    fn reserve(&mut self, closures: usize) -> Result<(), Limit> {
        make_room(&mut self.slots, closures)?;
        let live = self.slots.len() - self.spare.len();
        make_room(&mut self.spare, live + closures)
    }

    fn cells(&self, id: u32) -> &Int {
        &self.slots[id as usize].cells
    }

    fn keep(&mut self, id: u32) -> u32 {
        self.slots[id as usize].count += 1;
        id
    }

    fn make(&mut self, code: u32, env: Box<[Binding]>) -> u32 {
        let mut cells = Int::Small(1);
        for binding in &env {
            self.keep(binding.closure);
            cells = &cells + self.cells(binding.closure);
        }
        self.bindings += env.len();
        self.most_bindings = self.most_bindings.max(self.bindings);
        let id = self.spare.pop().unwrap_or_else(|| {
            self.slots.push(Closure::default());
            self.slots.len() as u32 - 1
        });
        self.slots[id as usize] = Closure { code, count: 1, env, cells };
        id
    }

    fn release(&mut self, id: u32) {
        let mut next = Some(id);
        while let Some(id) = next {
            let closure = &mut self.slots[id as usize];
            closure.count -= 1;
            if closure.count == 0 {
                let env = std::mem::take(closure).env;
                self.bindings -= env.len();
                self.dying.extend(env.iter().map(|binding| binding.closure));
                self.spare.push(id);
            }
            next = self.dying.pop();
        }
    }
}

pub(super) struct SpaceKam<'t> {
    term: &'t Term,
    uses: Uses,
    node: &'t Node,
    env: Vec<Binding>,
    longest_env: usize,
    stack: Store<u32>,
    longest_stack: usize,
    closures: Closures,
    cells: Int,
    peak: Int,
    counts: [u64; 6],
    numbers: Meter,
}

impl<'t> SpaceKam<'t> {
    pub fn new(term: &'t Term) -> Self {
        Self {
            term,
            uses: Uses::new(term),
            node: term.root(),
            env: Vec::new(),
            longest_env: 0,
            stack: Store::new_in(Pages),
            longest_stack: 0,
            closures: Closures::new(),
            cells: Int::ZERO,
            peak: Int::ZERO,
            counts: [0; 6],
            numbers: Meter::start(),
        }
    }

    fn halt(&self) -> Option<Halt> {
        let args = self.stack.len() as u64;
        match self.node.label.kind {
            Kind::Lam if args == 0 => Some(Halt::Abstraction),
            Kind::Free => Some(Halt::Free { name: self.node.label.name, args }),
            // A variable's environment is its one binding.
            Kind::Bound => {
                let probe = self.closures.slots[self.env[0].closure as usize].code.checked_sub(PROBE)?;
                Some(Halt::Bound { index: probe.into(), args })
            }
            _ => None,
        }
    }

    /// The closure of an argument or value, which now counts towards the state.
    fn close(&mut self, node: &Node) -> u32 {
        let closure = if node.label.kind == Kind::Bound {
            let at = self.env.partition_point(|binding| binding.binder < node.left().label.id);
            self.closures.keep(self.env[at].closure)
        } else {
            let used = self.env.iter().filter(|binding| self.uses.has(node, binding.binder));
            self.closures.make(node.label.id, used.copied().collect())
        };
        self.cells = &self.cells + self.closures.cells(closure);
        closure
    }

    /// Drops the bindings that `node` does not use, among those from `first` on.
    fn restrict(&mut self, node: &Node, first: usize) {
        self.longest_env = self.longest_env.max(self.env.len());
        for binding in self.env.extract_if(first.., |binding| !self.uses.has(node, binding.binder)) {
            self.cells = &self.cells - self.closures.cells(binding.closure);
            self.closures.release(binding.closure);
        }
    }

    fn step(&mut self) -> (Transition, &'t Node) {
        use Transition::*;
        let node = self.node;
        match node.label.kind {
            Kind::App => {
                let closure = self.close(node.right());
                self.stack.push(closure);
                self.restrict(node.left(), 0);
                (if node.right().label.kind == Kind::Bound { SeaV } else { SeaNv }, node.left())
            }
            Kind::Es => {
                let closure = self.close(node.right());
                self.env.push(Binding { binder: node.label.id, closure });
                self.restrict(node.left(), 0);
                (Es, node.left())
            }
            Kind::Lam => {
                let before = self.env.len();
                self.env.push(Binding {
                    binder: node.label.id,
                    closure: self.stack.pop().expect("the state is not final"),
                });
                self.restrict(node.left(), before);
                (if self.env.len() == before { BetaW } else { BetaNw }, node.left())
            }
            Kind::Bound | Kind::Free => {
                let id = self.env.remove(0).closure;
                let closure = &self.closures.slots[id as usize];
                let code = &self.term.nodes()[closure.code as usize];
                self.env.extend(&closure.env);
                self.env.iter().for_each(|binding| _ = self.closures.keep(binding.closure));
                self.closures.release(id);
                self.cells = &self.cells - &Int::Small(1);
                (Sub, code)
            }
        }
    }

    fn note_peak(&mut self) {
        self.longest_stack = self.longest_stack.max(self.stack.len());
        if self.cells > self.peak {
            self.peak = self.cells.clone();
        }
    }
}

impl Stepper for SpaceKam<'_> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        // A transition costs as much as its environment, so the limits are looked at by work done.
        let mut work = 0;
        self.closures.reserve(*fuel as usize + 1)?;
        make_room(&mut self.stack, *fuel as usize + 1)?;
        loop {
            let halt = self.halt();
            if halt.is_some() || *fuel == 0 || work > 1 << 14 {
                return Ok(halt);
            }
            work += self.env.len();
            let transition;
            (transition, self.node) = self.step();
            self.counts[transition as usize] += 1;
            self.note_peak();
            *fuel -= 1;
        }
    }

    fn deepen(&mut self, index: u32) {
        self.stack.push(self.closures.make(PROBE | index, Box::default()));
        self.cells = &self.cells + &Int::Small(1);
        self.note_peak();
    }

    fn take_peak(&mut self) -> Int {
        std::mem::replace(&mut self.peak, self.cells.clone())
    }

    fn bytes(&mut self) -> u64 {
        let bindings = (self.closures.most_bindings + self.longest_env) * size_of::<Binding>();
        let closures = self.closures.slots.len() * (size_of::<Closure>() + size_of::<u32>());
        (bindings + closures + self.longest_stack * size_of::<u32>()) as u64 + self.numbers.bytes()
    }

    fn code_bytes(&self) -> u64 {
        let Uses { starts, occurrences, lasts } = &self.uses;
        ((starts.len() + occurrences.len() + lasts.len()) * size_of::<u32>()) as u64
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.counts)
    }
}
