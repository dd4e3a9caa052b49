//! The Jumping Abstract Machine: the IAM with whole logs in its positions, shared by pointer, so that
//! one `jmp` stands for a whole backtracking.

use super::entry::Entry;
use crate::runtime::arena::{Brand, Id, branded};
use crate::runtime::code::Code;
use crate::runtime::driver::{Halt, Job, Stepper};
use crate::runtime::heap::{Heap, nil};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::Outcome;
use crate::runtime::registers::Registers;
use crate::term::{Kind, Node, Side, Term};

pub(super) const ENTRY: Entry = Entry {
    summary: "the Jumping Abstract Machine: the IAM, jumping where it would backtrack",
    space: "tape entries + distinct reachable log cells",
    normalises: false,
    ..Entry::new("jam", run)
};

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

fn run(job: Job<'_>) -> Outcome {
    branded(|brand| job.run(|term| Jam::new(term, brand)))
}

/// A variable with the log that it was met in, and the bullets under it on the tape.
#[derive(Clone, Copy, Default)]
struct Position<'b> {
    variable: u32,
    log: Id<'b>,
    bullets: u64,
}

/// The log below a cell's segment, so that `var` need not drop cells one by one.
#[derive(Clone, Copy, Default)]
struct Below<'b>(Id<'b>);

struct State<'t, 'b> {
    nodes: &'t [Node],
    node: &'t Node,
    down: bool,
    logs: Heap<'b, Below<'b>>,
    log: Id<'b>,
    /// The bullets on top of the tape. Going down there is nothing else on it, and going up only `sought`.
    bullets: u64,
    sought: Position<'b>,
    peak: u64,
    fuel: u32,
}

type Counts = [u64; 10];

impl<'t, 'b> State<'t, 'b> {
    #[inline(always)]
    fn cells(&self, down: bool) -> u64 {
        self.bullets + self.logs.live as u64 + if down { 0 } else { 1 + self.sought.bullets }
    }

    #[inline(always)]
    fn note_peak(&mut self, down: bool) {
        self.peak = self.peak.max(self.cells(down));
    }

    #[inline(always)]
    fn go(&mut self, transition: Transition, to: &'t Node, counts: &mut Counts) {
        counts[transition as usize] += 1;
        (self.node, self.fuel) = (to, self.fuel - 1);
    }

    #[inline(always)]
    fn push_log(&mut self, argument: &Node, variable: u32, log: Id<'b>) {
        let below = if argument.label.joins { self.logs[self.log].extra } else { Below(self.log) };
        self.log = self.logs.cons(Code::thunk(variable), log, self.log, below);
    }

    /// Goes down, and says if it turned up, rather than stopped.
    #[inline(always)]
    fn descend(&mut self, counts: &mut Counts) -> bool {
        use Transition::*;
        while self.fuel > 0 {
            let node = self.node;
            if node.label.kind == Kind::App {
                self.bullets += 1;
                self.note_peak(true);
                self.go(Dot1, node.left(), counts);
            } else if node.label.kind == Kind::Bound {
                let (binder, variable, log) = (node.left(), node.id() as u32, self.log);
                let outer = self.below(log, node.label.segments);
                self.log = self.logs.keep(outer);
                if binder.label.kind == Kind::Lam {
                    self.sought = Position { variable, log, bullets: std::mem::take(&mut self.bullets) };
                    self.note_peak(false);
                    self.go(Var, binder, counts);
                    return true;
                }
                self.push_log(binder.right(), variable, log);
                self.note_peak(true);
                self.go(Var2, binder.right(), counts);
            } else if node.label.kind == Kind::Lam && self.bullets > 0 {
                self.bullets -= 1;
                self.go(Dot2, node.left(), counts);
            } else if node.label.kind == Kind::Es {
                self.go(Es, node.left(), counts);
            } else {
                break;
            }
        }
        false
    }

    #[inline(always)]
    fn below(&self, mut log: Id<'b>, mut segments: u32) -> Id<'b> {
        // The second test keeps the compiler from unrolling the loop.
        while segments > 0 && log != nil() {
            (log, segments) = (self.logs[log].extra.0, segments - 1);
        }
        log
    }

    /// Goes up, and says if it turned down, rather than stopped.
    #[inline(always)]
    fn climb(&mut self, counts: &mut Counts) -> bool {
        use Transition::*;
        while self.fuel > 0 {
            let (side, parent) = (self.node.label.side, self.node.up());
            if side == Side::Function && self.bullets > 0 {
                self.bullets -= 1;
                self.go(Dot3, parent, counts);
            } else if side == Side::Function {
                self.bullets = self.sought.bullets;
                self.push_log(parent.right(), self.sought.variable, self.sought.log);
                self.go(Arg, parent.right(), counts);
                return true;
            } else if side == Side::Body {
                self.bullets += 1;
                self.note_peak(false);
                self.go(Dot4, parent, counts);
            } else if jumps_from(self.node) {
                self.jump(counts);
            } else if side == Side::EsBody {
                self.go(Es2, parent, counts);
            } else {
                break;
            }
        }
        false
    }

    /// One `jmp` or more. What a live cell reaches stays alive, so a chain needs no counting on the way.
    #[inline(always)]
    fn jump(&mut self, counts: &mut Counts) {
        if self.logs[self.log].count == 1 {
            let top = self.logs.take(self.log);
            self.logs.release(top.rest);
            self.log = top.env;
            return self.go(Transition::Jmp, &self.nodes[top.code.thunk_number() as usize], counts);
        }
        self.logs[self.log].count -= 1;
        let fuel = self.fuel;
        loop {
            let top = &self.logs[self.log];
            (self.node, self.log, self.fuel) =
                (&self.nodes[top.code.thunk_number() as usize], top.env, self.fuel - 1);
            if self.fuel == 0 || !jumps_from(self.node) {
                break;
            }
        }
        counts[Transition::Jmp as usize] += u64::from(fuel - self.fuel);
        self.logs.keep(self.log);
    }

    #[inline(always)]
    fn run(&mut self, counts: &mut Counts) {
        self.down = self.down || self.climb(counts);
        while self.down && self.descend(counts) {
            self.down = self.climb(counts);
        }
    }

    fn halt(&self) -> Option<Halt> {
        let label = &self.node.label;
        match label.kind {
            _ if !self.down => (label.side == Side::Root)
                .then_some(Halt::Bound { index: self.bullets, args: self.sought.bullets }),
            Kind::Lam if self.bullets == 0 => Some(Halt::Abstraction),
            Kind::Free => Some(Halt::Free { name: label.name, args: self.bullets }),
            _ => None,
        }
    }
}

#[inline(always)]
fn jumps_from(node: &Node) -> bool {
    matches!(node.label.side, Side::Argument | Side::EsValue)
}

struct Jam<'t, 'b> {
    state: Registers<State<'t, 'b>>,
    counts: Counts,
}

impl<'t, 'b> Jam<'t, 'b> {
    fn new(term: &'t Term, brand: Brand<'b>) -> Self {
        let (nodes, node, mut logs) = (term.nodes(), term.root(), Heap::new(brand));
        let (log, sought) = (logs.keep(nil()), Position::default());
        let state = State { nodes, node, down: true, logs, log, bullets: 0, sought, peak: 0, fuel: 0 };
        Self { state: Registers::new(state), counts: [0; 10] }
    }
}

impl Stepper for Jam<'_, '_> {
    /// The position, the log, and the count of the bullets on top.
    const REGISTERS: u64 = 16;

    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.state.logs.reserve(*fuel as usize)?;
        self.state.fuel = *fuel;
        self.state.burst(
            #[inline(always)]
            |state| state.run(&mut self.counts),
        );
        *fuel = self.state.fuel;
        Ok(self.state.halt())
    }

    fn deepen(&mut self, _index: u32) {
        self.state.bullets += 1;
        self.state.note_peak(true);
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells(self.state.down);
        std::mem::replace(&mut self.state.peak, cells).into()
    }

    fn bytes(&mut self) -> u64 {
        let tape = if self.counts[Transition::Var as usize] > 0 { size_of::<Position<'_>>() } else { 0 };
        tape as u64 + self.state.logs.bytes()
    }

    fn code_bytes(&self) -> u64 {
        0
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.counts)
    }
}
