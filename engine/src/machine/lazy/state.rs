//! The transitions of the call-by-need machine.

use std::hint::cold_path;

use super::ledger::{Bindings, Ledger, take};
use crate::runtime::arena::Id;
use crate::runtime::code::{Code, Instruction};
use crate::runtime::heap::{Cell, Found, Heap, nil};
use crate::runtime::shortcut::Link;
use crate::runtime::stepper::Halt;
use crate::runtime::storage::{Slot, Stack};
use crate::runtime::weights::Weigher;
use crate::term::Kind;

#[derive(Clone, Default)]
pub(crate) struct Frame<'b, R> {
    pub code: Code,
    pub env: Id<'b>,
    /// The predicted run from the frame below to this one.
    pub before: R,
    /// Its run from the end of a search for this argument to the closure's code.
    pub via: R,
}

impl<R: Default> Slot for Frame<'_, R> {
    fn is_used(&self) -> bool {
        self.code != Code::ROOT
    }
}

pub(crate) struct State<'b, L: Ledger, K = (), W = ()> {
    /// The code of the current closure: a node or a probe.
    pub at: Code,
    pub env: Id<'b>,
    pub stack: Stack<Frame<'b, L::Run>>,
    /// The frames below this are arguments of a normal form that wait their turn.
    pub floor: usize,
    /// Each binding carries the predicted run from just after a `var` or `var2` to the binding's code.
    pub heap: Heap<'b, L::Run, K, W>,
    /// The predicted run since the top frame.
    pub path: L::Run,
    pub ledger: L,
    /// The term's size. The code beyond it builds stuck applications, and is no part of the predicted run.
    pub nodes: u32,
    pub fuel: u32,
    pub peak: u64,
    pub beta: u64,
    pub es: u64,
    pub sea: u64,
    pub update: u64,
}

/// A final state, its arguments not yet counted; or none if the fuel ran out.
pub(super) type Stop = Option<Halt>;

#[inline(always)]
fn bindings<'h, 'b, R: Default + 'static, K: Link<'b>, W: Weigher>(
    heap: &'h Heap<'b, R, K, W>,
    env: Id<'b>,
) -> impl Bindings<'h, R> {
    let mut last = (0, env);
    move |index| {
        let (passed, id) = if index < last.0 { (0, env) } else { last };
        last = (index, heap.nth(id, index - passed));
        &heap[last.1].extra
    }
}

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> State<'b, L, K, W> {
    #[inline(always)]
    pub fn cells(&self) -> u64 {
        self.stack.len() as u64 + self.heap.live as u64
    }

    #[inline(always)]
    pub fn note_peak(&mut self) {
        if L::MEASURES && self.cells() > self.peak {
            cold_path();
            self.peak = self.cells();
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Frame<'b, L::Run> {
        let top = self.stack.pop_slot();
        Frame { before: take(&mut top.before), via: take(&mut top.via), ..*top }
    }

    /// The predicted run leaves the variable `at`, whose binding has this `index`.
    #[inline(always)]
    pub(super) fn leave_variable(&mut self, at: u32, index: u32) {
        let binding = || &self.heap[self.heap.nth(self.env, index)].extra;
        self.path = self.ledger.sub(take(&mut self.path), at, binding);
    }

    #[inline(always)]
    fn follow(&mut self, way: &L::Run) {
        self.path = self.ledger.then(take(&mut self.path), way);
    }

    /// The closure of an argument or value, and the way to its code after `via`. A variable is looked
    /// up at once, so that no chains form.
    #[inline(always)]
    fn close(&mut self, instruction: &Instruction, via: L::Run, at: Option<u32>) -> (Code, Id<'b>, L::Run) {
        let (argument, closed) = (instruction.argument(), instruction.closed);
        if argument.is_node() {
            return (argument, self.heap.keep(if closed { nil() } else { self.env }), via);
        }
        let id = self.heap.nth(self.env, argument.variable_index());
        let binding = &mut self.heap[id];
        let via = self.ledger.refer(via, at, &binding.extra);
        if binding.code.is_thunk() {
            binding.count += 1;
            return (Code::ALIAS, id, via);
        }
        let (code, env, via) = (binding.code, binding.env, self.ledger.then(via, &binding.extra));
        (code, self.heap.keep(env), via)
    }

    /// `at` is the application, unless it is a stuck one.
    #[inline(always)]
    pub(super) fn sea(&mut self, application: &Instruction, at: Option<u32>) {
        let mut via = L::Run::default();
        if let Some(at) = at {
            (self.path, via) = self.ledger.sea(take(&mut self.path), at, bindings(&self.heap, self.env));
        }
        let (code, env, via) = self.close(application, via, at);
        self.stack.push(Frame { code, env, before: std::mem::take(&mut self.path), via });
    }

    /// Pops an argument at the abstraction `at`. Gives its closure, and the way there from a variable.
    #[inline(always)]
    pub(super) fn take_argument(&mut self, at: u32) -> (Code, Id<'b>, L::Run) {
        let Frame { code, env, before, via } = self.pop();
        let (path, way) = self.ledger.beta((before, take(&mut self.path)), via, at);
        self.path = path;
        (code, env, way)
    }

    #[inline(always)]
    pub(super) fn beta(&mut self, at: u32) {
        let (code, env, way) = self.take_argument(at);
        self.env = self.heap.cons(code, env, self.env, way);
    }

    #[inline(always)]
    fn es(&mut self, instruction: &Instruction, at: u32) {
        let (path, via) = self.ledger.es(take(&mut self.path), at, bindings(&self.heap, self.env));
        self.path = path;
        let (code, env, way) = self.close(instruction, via, Some(at));
        self.env = self.heap.cons(code, env, self.env, way);
    }

    #[inline(always)]
    fn update(&mut self) {
        self.note_peak();
        let (frame, since) = (self.pop(), take(&mut self.path));
        self.heap.keep(self.env);
        self.overwrite(frame.env, self.at.evaluated(), self.env, &since);
        self.path = self.ledger.then(frame.before, &since);
        self.update += 1;
    }

    /// Gives a binding under evaluation its value, which the predicted run reaches by `way`, and drops the update
    /// frame's reference to it.
    #[inline(always)]
    pub fn overwrite(&mut self, id: Id<'b>, code: Code, env: Id<'b>, way: &L::Run) {
        let waited = self.heap[id].code;
        self.heap.weigher.remove(waited);
        self.heap.weigher.add(code);
        let binding = &mut self.heap[id];
        (binding.code, binding.env) = (code, env);
        binding.extra = self.ledger.then(take(&mut binding.extra), way);
        self.heap[nil()].count -= 1;
        self.heap.release(id);
    }

    /// Ends a `sub` at a closure that nothing else refers to, and so needs no update.
    #[inline(always)]
    pub(super) fn enter_own(&mut self, code: Code, env: Id<'b>, way: &L::Run) {
        (self.at, self.env) = (code, env);
        self.follow(way);
        if code == Code::ALIAS {
            match self.heap.look_up(env, 0) {
                Found::Freed(Cell { code, env, extra, .. }) => {
                    (self.at, self.env) = (code, env);
                    self.follow(&extra);
                }
                Found::Shared(id) => self.enter_shared(id),
            }
        }
    }

    /// Ends a `sub` at a binding that lives on.
    #[inline(always)]
    fn enter_shared(&mut self, mut id: Id<'b>) {
        let mut binding = &mut self.heap[id];
        self.path = self.ledger.then(take(&mut self.path), &binding.extra);
        if binding.code == Code::ALIAS {
            id = binding.env;
            binding = &mut self.heap[id];
            self.path = self.ledger.then(take(&mut self.path), &binding.extra);
        }
        (self.at, self.env) = (binding.code, binding.env);
        if !self.at.is_thunk() {
            self.heap.keep(self.env);
            return;
        }
        // A shared thunk gives up its environment while it runs, or that would stay reachable.
        (binding.env, binding.count) = (nil(), binding.count + 1);
        self.heap.keep(nil());
        let before = std::mem::take(&mut self.path);
        self.stack.push(Frame { code: Code::UPDATE, env: id, before, via: L::Run::default() });
    }

    #[inline(always)]
    pub(super) fn sub(&mut self, index: u32) {
        self.note_peak();
        match self.heap.look_up(self.env, index) {
            Found::Freed(Cell { code, env, extra, .. }) => self.enter_own(code, env, &extra),
            Found::Shared(id) => self.enter_shared(id),
        }
    }

    #[inline(always)]
    fn is_probe(&mut self, index: u32) -> bool {
        let mut id = self.heap.nth(self.env, index);
        if self.heap[id].code == Code::ALIAS {
            id = self.heap[id].env;
        }
        self.heap[id].code.is_probe()
    }

    /// One transition, unless the state is final.
    #[inline(always)]
    pub(super) fn step(&mut self, instruction: &Instruction, at: u32) -> Result<(), Stop> {
        match instruction.kind {
            Kind::Lam if self.stack.len() == self.floor => return Err(Some(Halt::Abstraction)),
            Kind::Free => return Err(Some(Halt::Free { name: instruction.operand, args: 0 })),
            kind if self.fuel == 0 && !(kind == Kind::Bound && self.is_probe(instruction.operand)) => {
                return Err(None);
            }
            Kind::Bound => {
                if at < self.nodes {
                    self.leave_variable(at, instruction.operand);
                }
                self.sub(instruction.operand);
            }
            Kind::Lam if self.stack.peek(0).code == Code::UPDATE => self.update(),
            Kind::Lam => {
                self.beta(at);
                (self.at, self.beta) = (self.at.down(1), self.beta + 1);
            }
            Kind::App => {
                self.sea(instruction, (at < self.nodes).then_some(at));
                (self.at, self.sea) = (self.at.down(1), self.sea + 1);
            }
            Kind::Es => {
                self.es(instruction, at);
                (self.at, self.es) = (self.at.down(1), self.es + 1);
            }
        }
        self.fuel = self.fuel.wrapping_sub(1);
        Ok(())
    }

    /// Looks no further than one transition.
    pub fn single(&mut self, code: &[Instruction]) -> Option<Halt> {
        let at = self.at.node();
        self.step(&code[at as usize], at).err().unwrap_or_else(|| self.at_probe())
    }

    #[inline(always)]
    pub(super) fn at_probe(&mut self) -> Option<Halt> {
        if !self.at.is_probe() {
            return None;
        }
        cold_path();
        // A variable that stands for a probe is final, so that `sub` was no transition.
        self.fuel = self.fuel.wrapping_add(1);
        Some(Halt::Bound { index: self.at.probe_number().into(), args: 0 })
    }
}
