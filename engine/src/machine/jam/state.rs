//! The transitions of the Jumping Abstract Machine.

use crate::runtime::arena::Id;
use crate::runtime::code::Code;
use crate::runtime::heap::{Heap, nil};
use crate::runtime::stepper::Halt;
use crate::runtime::storage::Slot;
use crate::runtime::weights::Weigher;
use crate::term::{Kind, Node, Side};

#[derive(Clone, Copy)]
pub(super) enum Transition {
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

pub(super) const NAMES: [&str; 10] =
    ["dot1", "dot2", "dot3", "dot4", "var", "arg", "jmp", "es", "es2", "var2"];

pub(super) type Counts = [u64; 10];

/// A variable with the log that it was met in, and the bullets under it on the tape. A question about an
/// argument is a probe, numbered by the binders above that argument, with an empty log.
#[derive(Clone, Copy, Default)]
pub(super) struct Position<'b> {
    pub variable: Code,
    pub log: Id<'b>,
    pub bullets: u64,
}

impl Slot for Position<'_> {
    fn is_used(&self) -> bool {
        self.bullets != 0
    }
}

/// The log below a cell's segment, so that `var` need not drop cells one by one.
#[derive(Clone, Copy, Default)]
pub(super) struct Below<'b>(Id<'b>);

pub(super) struct State<'t, 'b, W> {
    pub nodes: &'t [Node],
    pub node: &'t Node,
    pub down: bool,
    pub logs: Heap<'b, Below<'b>, (), W>,
    pub log: Id<'b>,
    /// The bullets on top of the tape. Going down there is nothing else on it, and going up only `sought`.
    pub bullets: u64,
    pub sought: Position<'b>,
    pub peak: u64,
    pub fuel: u32,
}

/// What a burst writes, and reads, apart from the state.
pub(super) struct Counters {
    pub counts: Counts,
    /// The head variables of a normal form that wait under the tape.
    pub waiting: u64,
}

impl<'t, 'b, W: Weigher> State<'t, 'b, W> {
    /// Without the heads that wait.
    #[inline(always)]
    pub fn cells(&self, down: bool) -> u64 {
        self.bullets + self.logs.live as u64 + if down { 0 } else { 1 + self.sought.bullets }
    }

    #[inline(always)]
    pub fn note_peak(&mut self, down: bool) {
        self.peak = self.peak.max(self.cells(down));
    }

    /// Counts the state's bits, if they are counted.
    #[inline(always)]
    pub fn weigh(&mut self, down: bool, waiting: u64) {
        let links = self.logs.link_bits(1 + u64::from(!down) + waiting);
        if let Some(weights) = self.logs.weigher.weights() {
            let sought = if down { 0 } else { 1 + weights.of(self.sought.variable) + self.sought.bullets };
            weights.note(1 + links + self.bullets + sought + waiting);
        }
    }

    #[inline(always)]
    fn go(&mut self, transition: Transition, to: &'t Node, counters: &mut Counters) {
        use Transition::*;
        counters.counts[transition as usize] += 1;
        (self.node, self.fuel) = (to, self.fuel - 1);
        self.weigh(matches!(transition, Dot1 | Dot2 | Es | Var2 | Arg), counters.waiting);
    }

    #[inline(always)]
    fn push_log(&mut self, argument: &Node, variable: Code, log: Id<'b>) {
        let below = if argument.label.joins { self.logs[self.log].extra } else { Below(self.log) };
        self.log = self.logs.cons(variable, log, self.log, below);
    }

    /// Goes down, and says if it turned up, rather than stopped.
    #[inline(always)]
    fn descend(&mut self, counters: &mut Counters) -> bool {
        use Transition::*;
        while self.fuel > 0 {
            let node = self.node;
            if node.label.kind == Kind::App {
                self.bullets += 1;
                self.note_peak(true);
                self.go(Dot1, node.left(), counters);
            } else if node.label.kind == Kind::Bound {
                let (binder, variable, log) = (node.left(), Code::thunk(node.label.id), self.log);
                let outer = self.below(log, node.label.segments);
                self.log = self.logs.keep(outer);
                if binder.label.kind == Kind::Lam {
                    self.sought = Position { variable, log, bullets: std::mem::take(&mut self.bullets) };
                    self.note_peak(false);
                    self.go(Var, binder, counters);
                    return true;
                }
                self.push_log(binder.right(), variable, log);
                self.note_peak(true);
                self.go(Var2, binder.right(), counters);
            } else if node.label.kind == Kind::Lam && self.bullets > 0 {
                self.bullets -= 1;
                self.go(Dot2, node.left(), counters);
            } else if node.label.kind == Kind::Es {
                self.go(Es, node.left(), counters);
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
    fn climb(&mut self, counters: &mut Counters) -> bool {
        use Transition::*;
        while self.fuel > 0 {
            let (side, parent) = (self.node.label.side, self.node.up());
            if side == Side::Function && self.bullets > 0 {
                self.bullets -= 1;
                self.go(Dot3, parent, counters);
            } else if side == Side::Function {
                self.bullets = self.sought.bullets;
                self.push_log(parent.right(), self.sought.variable, self.sought.log);
                self.go(Arg, parent.right(), counters);
                return true;
            } else if side == Side::Body {
                self.bullets += 1;
                self.note_peak(false);
                self.go(Dot4, parent, counters);
            } else if jumps_from(self.node) {
                let Some(variable) = self.logged_variable() else { break };
                self.jump(variable, counters);
            } else if side == Side::EsBody {
                self.go(Es2, parent, counters);
            } else {
                break;
            }
        }
        false
    }

    /// On top of the log, unless that is a question.
    #[inline(always)]
    fn logged_variable(&self) -> Option<&'t Node> {
        self.nodes.get(self.logs[self.log].code.thunk_number() as usize)
    }

    /// One `jmp` or more. What a live cell reaches stays alive, so a chain needs no counting on the way.
    #[inline(always)]
    fn jump(&mut self, mut variable: &'t Node, counters: &mut Counters) {
        if self.logs[self.log].count == 1 {
            let top = self.logs.take(self.log);
            self.logs.release(top.rest);
            self.log = top.env;
            return self.go(Transition::Jmp, variable, counters);
        }
        self.logs[self.log].count -= 1;
        let fuel = self.fuel;
        loop {
            (self.node, self.log, self.fuel) = (variable, self.logs[self.log].env, self.fuel - 1);
            if W::WEIGHS || self.fuel == 0 || !jumps_from(self.node) {
                break;
            }
            let Some(next) = self.logged_variable() else { break };
            variable = next;
        }
        counters.counts[Transition::Jmp as usize] += u64::from(fuel - self.fuel);
        self.logs.keep(self.log);
        self.weigh(false, counters.waiting);
    }

    #[inline(always)]
    pub fn run(&mut self, counters: &mut Counters) {
        self.down = self.down || self.climb(counters);
        while self.down && self.descend(counters) {
            self.down = self.climb(counters);
        }
    }

    pub fn halt(&self) -> Option<Halt> {
        let label = &self.node.label;
        match label.kind {
            _ if !self.down => {
                let question = self.logs[self.log].code.as_probe().filter(|_| jumps_from(self.node));
                let binders = if label.side == Side::Root { 0 } else { question? };
                Some(Halt::Bound { index: u64::from(binders) + self.bullets, args: self.sought.bullets })
            }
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
