//! The Jumping Abstract Machine: the IAM with whole logs in its positions, shared by pointer, so that
//! one `jmp` stands for a whole backtracking.

use crate::runtime::driver::{Halt, Stepper};
use crate::runtime::heap::{Heap, NIL};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::storage::{Slot, Stack};
use crate::term::{Kind, Node, Side, Term};

#[derive(Clone, Copy)]
enum Transition {
    Dot1,
    Dot2,
    Dot3,
    Dot4,
    Var,
    Arg,
    Jmp,
    Es,
    Es2,
    Var2,
}

const NAMES: [&str; 10] = ["dot1", "dot2", "dot3", "dot4", "var", "arg", "jmp", "es", "es2", "var2"];

/// A variable with the log that it was met in, and the bullets under it on the tape.
#[derive(Clone, Copy, Default)]
struct Position {
    variable: u32,
    log: u32,
    bullets: u64,
}

impl Slot for Position {
    fn is_used(&self) -> bool {
        self.variable != 0
    }
}

pub(super) struct Jam<'t> {
    term: &'t Term,
    node: &'t Node,
    down: bool,
    /// A cell's `extra` is the log below its segment, so that `var` need not drop cells one by one.
    logs: Heap<u32>,
    log: u32,
    tape: Stack<Position>,
    /// The bullets on top of the tape, and all its entries.
    bullets: u64,
    entries: u64,
    peak: u64,
    counts: [u64; 10],
}

impl<'t> Jam<'t> {
    pub fn new(term: &'t Term) -> Self {
        let mut logs = Heap::new();
        let (log, tape) = (logs.keep(NIL), Stack::default());
        Self {
            term,
            node: term.root(),
            down: true,
            logs,
            log,
            tape,
            bullets: 0,
            entries: 0,
            peak: 0,
            counts: [0; 10],
        }
    }

    fn cells(&self) -> u64 {
        self.entries + u64::from(self.logs.live)
    }

    fn halt(&self) -> Option<Halt> {
        let label = &self.node.label;
        match label.kind {
            _ if !self.down => (label.side == Side::Root)
                .then(|| Halt::Bound { index: self.bullets, args: self.tape.items()[0].bullets }),
            Kind::Lam if self.entries == 0 => Some(Halt::Abstraction),
            Kind::Free => Some(Halt::Free { name: label.name, args: self.bullets }),
            _ => None,
        }
    }

    fn push_bullet(&mut self) {
        (self.bullets, self.entries) = (self.bullets + 1, self.entries + 1);
    }

    fn pop_bullet(&mut self) {
        (self.bullets, self.entries) = (self.bullets - 1, self.entries - 1);
    }

    fn enter(&mut self, argument: &Node, variable: u32, log: u32) {
        let below = if argument.label.joins { self.logs.get(self.log).extra } else { self.log };
        self.log = self.logs.cons(variable, log, self.log, below);
    }

    #[inline(always)]
    fn step(&mut self) -> (Transition, &'t Node, bool) {
        use Transition::*;
        let (node, parent) = (self.node, self.node.up());
        if self.down {
            return match node.label.kind {
                Kind::App => {
                    self.push_bullet();
                    (Dot1, node.left(), true)
                }
                Kind::Lam => {
                    self.pop_bullet();
                    (Dot2, node.left(), true)
                }
                Kind::Es => (Es, node.left(), true),
                Kind::Bound | Kind::Free => {
                    let (binder, variable, log) = (node.left(), node.label.id, self.log);
                    let outer = (0..node.label.segments).fold(log, |log, _| self.logs.get(log).extra);
                    self.log = self.logs.keep(outer);
                    if binder.label.kind == Kind::Es {
                        self.enter(binder.right(), variable, log);
                        return (Var2, binder.right(), true);
                    }
                    self.tape.push(Position { variable, log, bullets: std::mem::take(&mut self.bullets) });
                    self.entries += 1;
                    (Var, binder, false)
                }
            };
        }
        match node.label.side {
            Side::Body | Side::Root => {
                self.push_bullet();
                (Dot4, parent, false)
            }
            Side::Function if self.bullets > 0 => {
                self.pop_bullet();
                (Dot3, parent, false)
            }
            Side::Function => {
                let Position { variable, log, bullets } = self.tape.pop();
                (self.bullets, self.entries) = (bullets, self.entries - 1);
                self.enter(parent.right(), variable, log);
                (Arg, parent.right(), true)
            }
            Side::EsBody => (Es2, parent, false),
            Side::Argument | Side::EsValue => {
                let top = *self.logs.get(self.log);
                self.logs.keep(top.env);
                self.logs.release(std::mem::replace(&mut self.log, top.env));
                (Jmp, &self.term.nodes()[top.code as usize], false)
            }
        }
    }
}

impl Stepper for Jam<'_> {
    /// The position, the log, and the count of the bullets on top.
    const REGISTERS: u64 = 16;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        // Without backtracking, the tape never holds a second position.
        self.tape.reserve(1)?;
        self.logs.reserve(*fuel as usize)?;
        loop {
            let halt = self.halt();
            if halt.is_some() || *fuel == 0 {
                return Ok(halt);
            }
            let transition;
            (transition, self.node, self.down) = self.step();
            self.counts[transition as usize] += 1;
            self.peak = self.peak.max(self.cells());
            *fuel -= 1;
        }
    }

    fn deepen(&mut self, _index: u32) {
        self.push_bullet();
        self.peak = self.peak.max(self.cells());
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.cells();
        std::mem::replace(&mut self.peak, cells).into()
    }

    fn bytes(&mut self) -> u64 {
        self.tape.bytes() + self.logs.bytes()
    }

    fn code_bytes(&self) -> u64 {
        0
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.counts)
    }
}
