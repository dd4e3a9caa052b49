//! The transitions of the call-by-need machine.

use std::convert::Infallible;
use std::hint::cold_path;

use super::path::Path;
use crate::runtime::code::{CLASS, Instruction, PROBE, VALUE, VARIABLE, short_spine};
use crate::runtime::driver::Halt;
use crate::runtime::heap::{Cell, Found, Heap, NIL};
use crate::runtime::storage::{Slot, Stack};
use crate::term::Kind;

/// The code of a closure that stands for the unevaluated binding in its `env`.
pub(super) const ALIAS: u32 = VARIABLE;
/// The code of a frame that waits to update the binding in its `env`.
pub(super) const UPDATE: u32 = VARIABLE | 1;

#[derive(Clone, Default)]
pub(super) struct Frame<P> {
    pub code: u32,
    pub env: u32,
    /// The IAM's run from the frame below to this one.
    pub before: P,
    /// Its run from the end of a search for this argument to the closure's code.
    pub via: P,
}

impl<P: Default> Slot for Frame<P> {
    fn is_used(&self) -> bool {
        self.code != 0
    }
}

#[derive(Default)]
pub(super) struct State<P> {
    /// The code of the current closure: a node or a probe.
    pub at: u32,
    pub env: u32,
    pub stack: Stack<Frame<P>>,
    /// The frames below this are arguments of a normal form that wait their turn.
    pub floor: usize,
    /// Each binding carries the IAM's run from a variable to the binding's code.
    pub heap: Heap<P>,
    /// The IAM's run since the top frame.
    pub path: P,
    pub fuel: u32,
    pub peak: u64,
    pub beta: u64,
    pub es: u64,
    pub sea: u64,
    pub update: u64,
}

/// A final state, its arguments not yet counted; or none if the fuel ran out.
type Stop = Option<Halt>;

impl<P: Path> State<P> {
    #[inline(always)]
    pub fn cells(&self) -> u64 {
        self.stack.len() as u64 + u64::from(self.heap.live)
    }

    #[inline(always)]
    pub fn note_peak(&mut self) {
        if P::IS_NOTHING {
            self.peak = self.peak.max(self.cells());
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Frame<P> {
        let top = self.stack.pop_slot();
        Frame { before: top.before.take(), via: top.via.take(), ..*top }
    }

    /// The closure of an argument. A variable is looked up at once, so that no chains form.
    #[inline(always)]
    fn close(&mut self, Instruction { operand, closed, .. }: Instruction, via: P) -> (u32, u32, P) {
        if operand < VARIABLE {
            return (operand, self.heap.keep(if closed { NIL } else { self.env }), via);
        }
        let id = self.heap.nth(self.env, operand - VARIABLE);
        let binding = self.heap.get(id);
        if binding.code < VALUE {
            binding.count += 1;
            return (ALIAS, id, via);
        }
        let (code, env, via) = (binding.code, binding.env, via.then(&binding.extra));
        (code, self.heap.keep(env), via)
    }

    #[inline(always)]
    fn sea(&mut self, application: Instruction) {
        let (code, env, via) = self.close(application, P::neutral());
        let before = std::mem::take(&mut self.path).then(&P::push());
        self.stack.push(Frame { code, env, before, via });
    }

    /// The IAM passes the abstraction. Gives its run from a variable bound there to the frame's code.
    #[inline(always)]
    fn pass(&mut self, frame: &Frame<P>) -> P {
        // The search for the argument undoes the run since the argument was passed.
        let way = P::push().then(&self.path.reversed()).then(&frame.via);
        self.path = frame.before.then(&self.path).then(&P::pop());
        way
    }

    #[inline(always)]
    fn beta(&mut self, frame: Frame<P>) {
        let way = self.pass(&frame);
        self.env = self.heap.cons(frame.code, frame.env, self.env, way);
    }

    #[inline(always)]
    fn update(&mut self, frame: Frame<P>) {
        self.peak = self.peak.max(self.cells() + 1);
        self.heap.keep(self.env);
        self.overwrite(frame.env, VALUE | self.at, self.env);
        self.path = frame.before.then(&self.path);
        self.update += 1;
    }

    /// Gives a binding under evaluation its value, and drops the update frame's reference to it.
    #[inline(always)]
    pub fn overwrite(&mut self, id: u32, code: u32, env: u32) {
        let binding = self.heap.get(id);
        (binding.code, binding.env, binding.extra) = (code, env, binding.extra.then(&self.path));
        self.heap.get(NIL).count -= 1;
        self.heap.release(id);
    }

    /// Ends a `sub` at a closure that nothing else refers to, and so needs no update.
    #[inline(always)]
    fn enter_own(&mut self, code: u32, env: u32, way: &P) {
        (self.at, self.env, self.path) = (code, env, self.path.then(way));
        if code == ALIAS {
            match self.heap.look_up(env, 0) {
                Found::Freed(Cell { code, env, extra, .. }) => {
                    (self.at, self.env, self.path) = (code, env, self.path.then(&extra))
                }
                Found::Shared(id) => self.enter_shared(id),
            }
        }
    }

    /// Ends a `sub` at a binding that lives on.
    #[inline(always)]
    fn enter_shared(&mut self, mut id: u32) {
        let mut binding = self.heap.get(id);
        self.path = self.path.then(&binding.extra);
        if binding.code == ALIAS {
            id = binding.env;
            binding = self.heap.get(id);
            self.path = self.path.then(&binding.extra);
        }
        (self.at, self.env) = (binding.code, binding.env);
        if self.at >= VALUE {
            self.heap.keep(self.env);
            return;
        }
        // A shared thunk gives up its environment while it runs, or that would stay reachable.
        (binding.env, binding.count) = (NIL, binding.count + 1);
        self.heap.keep(NIL);
        let before = std::mem::take(&mut self.path);
        self.stack.push(Frame { code: UPDATE, env: id, before, via: P::default() });
    }

    #[inline(always)]
    fn sub(&mut self, index: u32) {
        self.note_peak();
        match self.heap.look_up(self.env, index) {
            Found::Freed(Cell { code, env, extra, .. }) => self.enter_own(code, env, &extra),
            Found::Shared(id) => self.enter_shared(id),
        }
    }

    #[inline(always)]
    fn is_probe(&mut self, index: u32) -> bool {
        let mut id = self.heap.nth(self.env, index);
        if self.heap.get(id).code == ALIAS {
            id = self.heap.get(id).env;
        }
        self.heap.get(id).code >= PROBE
    }

    /// One transition, unless the state is final.
    #[inline(always)]
    fn step(&mut self, instruction: Instruction) -> Result<(), Stop> {
        match instruction.kind {
            Kind::Lam if self.stack.len() == self.floor => return Err(Some(Halt::Abstraction)),
            Kind::Free => return Err(Some(Halt::Free { name: instruction.operand, args: 0 })),
            kind if self.fuel == 0 && !(kind == Kind::Bound && self.is_probe(instruction.operand)) => {
                return Err(None);
            }
            Kind::Bound => self.sub(instruction.operand),
            Kind::Lam => match self.pop() {
                frame @ Frame { code: UPDATE, .. } => self.update(frame),
                frame => {
                    self.beta(frame);
                    (self.at, self.beta) = (self.at + 1, self.beta + 1);
                }
            },
            Kind::App => {
                self.sea(instruction);
                (self.at, self.sea) = (self.at + 1, self.sea + 1);
            }
            Kind::Es => {
                let (code, env, way) = self.close(instruction, P::push());
                self.env = self.heap.cons(code, env, self.env, way);
                (self.at, self.es, self.path) = (self.at + 1, self.es + 1, self.path.then(&P::neutral()));
            }
        }
        self.fuel = self.fuel.wrapping_sub(1);
        Ok(())
    }

    /// `beta` and `sea` so many times, then `sub`; or nothing, if the fuel or the arguments are short.
    #[inline(always)]
    fn short_spine<const LAMS: usize, const APPS: usize>(
        &mut self,
        code: &[Instruction],
        at: usize,
    ) -> Option<()> {
        let arguments = self.stack.len() - self.floor >= LAMS
            && (0..LAMS).all(|above| self.stack.peek(above).code != UPDATE);
        if self.fuel <= (LAMS + APPS) as u32 || !arguments {
            return None;
        }
        let below = |nodes: usize| code[at + LAMS + nodes];
        let index = below(APPS).operand;
        self.fuel -= (LAMS + APPS + 1) as u32;
        (self.beta, self.sea) = (self.beta + LAMS as u64, self.sea + APPS as u64);
        if (LAMS, APPS, index) == (1, 0, 0) {
            // The binding would die as soon as it was made.
            self.note_peak();
            let frame = self.pop();
            let way = self.pass(&frame);
            self.heap.release(self.env);
            self.enter_own(frame.code, frame.env, &way);
            return Some(());
        }
        for _ in 0..LAMS {
            let frame = self.pop();
            self.beta(frame);
        }
        for app in 0..APPS {
            self.sea(below(app));
        }
        self.sub(index);
        Some(())
    }

    #[inline(always)]
    pub fn run(&mut self, code: &[Instruction]) -> Result<Infallible, Stop> {
        loop {
            if self.at >= PROBE {
                cold_path();
                // A variable that stands for a probe is final, so that `sub` was no transition.
                self.fuel = self.fuel.wrapping_add(1);
                return Err(Some(Halt::Bound { index: (self.at - PROBE).into(), args: 0 }));
            }
            let at = (self.at & !CLASS) as usize;
            if short_spine!(code[at].spine, self.short_spine(code, at)).is_none() {
                self.step(code[at])?;
            }
        }
    }
}
