//! Call by need: the KAM with shared arguments, evaluated once. The IAM's predictor is the same
//! machine, carrying a [`Path`] where `lazy-kam` carries nothing.

mod path;
mod predict;

use path::Path;
pub(super) use predict::predict;

use std::mem::ManuallyDrop;

use super::code::{self, CLASS, Instruction, PROBE, THUNK, VALUE, VARIABLE};
use super::driver::{FIRST_BURST, Halt, Stepper};
use super::heap::{Found, Heap, NIL};
use super::int::Int;
use super::normalise::{Normaliser, Under};
use super::stack::{Slot, Stack};
use crate::term::{Kind, Term};

/// The code of a closure that stands for the unevaluated binding in its `env`.
const ALIAS: u32 = VARIABLE;
/// The code of a frame that waits to update the binding in its `env`.
const UPDATE: u32 = VARIABLE | 1;

#[derive(Clone, Default)]
struct Frame<P> {
    code: u32,
    env: u32,
    /// The IAM's run from the frame below to this one.
    before: P,
    /// Its run from the search's end at this argument to the closure's code.
    via: P,
}

impl<P: Default> Slot for Frame<P> {
    fn is_used(&self) -> bool {
        self.code != 0
    }
}

#[derive(Default)]
struct State<P> {
    at: u32,
    env: u32,
    stack: Stack<Frame<P>>,
    /// The frames below this are arguments of a normal form that wait their turn.
    floor: usize,
    /// Each binding carries the IAM's run from a variable to the binding's code.
    heap: Heap<P>,
    /// The IAM's run since the top frame.
    path: P,
    peak: u64,
    beta: u64,
    es: u64,
    sea: u64,
    update: u64,
}

type Stop = Option<Halt>;

pub(super) struct Lazy<P = ()> {
    code: Vec<Instruction>,
    state: State<P>,
    steps: u64,
    under: Under,
    normalising: bool,
}

impl<P: Path> Lazy<P> {
    pub fn new(term: &Term, normalising: bool) -> Self {
        let mut code = code::compile(term);
        code::mark_closed(term, &mut code);
        // `1 0`, from which stuck applications are built, and `0`.
        code.extend([
            Instruction::new(Kind::App, VARIABLE),
            Instruction::new(Kind::Bound, 1),
            Instruction::new(Kind::Bound, 0),
        ]);
        let mut heap = Heap::new();
        let mut state = State { env: heap.keep(NIL), heap, ..State::default() };
        state.stack.reserve(FIRST_BURST + 1);
        Self { code, state, steps: 0, under: Under::default(), normalising }
    }
}

impl<P: Path> State<P> {
    #[inline(always)]
    fn cells(&self) -> u64 {
        self.stack.len() as u64 + u64::from(self.heap.live)
    }

    #[inline(always)]
    fn note_peak(&mut self) {
        if P::IS_NOTHING {
            self.peak = self.peak.max(self.cells());
        }
    }

    /// The closure of an argument. A variable is looked up at once, so that no chains form.
    #[inline(always)]
    fn close(&mut self, Instruction { operand, closed, .. }: Instruction, via: P) -> (u32, u32, P) {
        if operand < VARIABLE {
            return (operand, self.heap.keep(if closed { NIL } else { self.env }), via);
        }
        let id = self.heap.nth(self.env, operand & !CLASS);
        let binding = self.heap.get(id);
        if binding.code < VALUE {
            return (ALIAS, self.heap.keep(id), via);
        }
        let (code, env, via) = (binding.code, binding.env, via.then(&binding.extra));
        (code, self.heap.keep(env), via)
    }

    /// Runs down a spine by `sea`, `beta`, `es` and `update`, and gives its variable's index.
    #[inline(always)]
    fn descend(&mut self, code: &[Instruction], fuel: &mut u32) -> Result<u32, Stop> {
        loop {
            let instruction = code[self.at as usize];
            if instruction.kind == Kind::Lam {
                if self.stack.len() == self.floor {
                    return Err(Some(Halt::Abstraction));
                }
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                let top = self.stack.pop_slot();
                let frame = Frame { before: std::mem::take(&mut top.before), via: std::mem::take(&mut top.via), ..*top };
                if frame.code == UPDATE {
                    self.update(frame);
                    continue;
                }
                // The search for the argument undoes the run since the argument was passed.
                let way = P::push().then(&self.path.reversed()).then(&frame.via);
                self.path = frame.before.then(&self.path).then(&P::pop());
                self.env = self.heap.cons(frame.code, frame.env, self.env, way);
                self.beta += 1;
            } else if instruction.kind == Kind::App {
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                let (code, env, via) = self.close(instruction, P::neutral());
                let before = std::mem::take(&mut self.path).then(&P::push());
                self.stack.push(Frame { code, env, before, via });
                self.sea += 1;
            } else if instruction.kind == Kind::Bound {
                return Ok(instruction.operand);
            } else if instruction.kind == Kind::Es {
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                let (code, env, way) = self.close(instruction, P::push());
                self.env = self.heap.cons(code, env, self.env, way);
                self.path = self.path.then(&P::neutral());
                self.es += 1;
            } else {
                return Err(Some(Halt::Free { name: instruction.operand, args: 0 }));
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn update(&mut self, frame: Frame<P>) {
        self.note_peak();
        let env = self.heap.keep(self.env);
        self.overwrite(frame.env, VALUE | self.at, env);
        self.path = frame.before.then(&self.path);
        self.update += 1;
    }

    /// Gives a binding under evaluation its value, and drops the update frame's reference to it.
    #[inline(always)]
    fn overwrite(&mut self, id: u32, code: u32, env: u32) {
        let binding = self.heap.get(id);
        (binding.code, binding.env, binding.extra) = (code, env, binding.extra.then(&self.path));
        self.heap.get(NIL).count -= 1;
        self.heap.release(id);
    }

    /// Continues with what binding `index` holds, and gives that closure's code.
    #[inline(always)]
    fn enter(&mut self, index: u32) -> u32 {
        let mut id = match self.heap.look_up(self.env, index) {
            Found::Shared(id) => id,
            Found::Freed(binding) => {
                (self.env, self.path) = (binding.env, self.path.then(&binding.extra));
                if binding.code != ALIAS {
                    return binding.code;
                }
                match self.heap.look_up(binding.env, 0) {
                    Found::Shared(id) => id,
                    Found::Freed(binding) => {
                        (self.env, self.path) = (binding.env, self.path.then(&binding.extra));
                        return binding.code;
                    }
                }
            }
        };
        let mut binding = self.heap.get(id);
        self.path = self.path.then(&binding.extra);
        if binding.code == ALIAS {
            id = binding.env;
            binding = self.heap.get(id);
            self.path = self.path.then(&binding.extra);
        }
        let (code, env) = (binding.code, binding.env);
        if code >= VALUE {
            self.env = self.heap.keep(env);
            return code;
        }
        // A shared thunk gives up its environment while it runs, or that would stay reachable.
        (binding.env, binding.count, self.env) = (NIL, binding.count + 1, env);
        self.heap.keep(NIL);
        let before = std::mem::take(&mut self.path);
        self.stack.push(Frame { code: UPDATE, env: id, before, via: P::default() });
        code
    }

    /// The number of the probe that variable `index` stands for, if it does.
    fn probe(&mut self, index: u32) -> Option<u32> {
        let mut id = self.heap.nth(self.env, index);
        if self.heap.get(id).code == ALIAS {
            id = self.heap.get(id).env;
        }
        self.heap.get(id).code.checked_sub(PROBE)
    }

    /// One `sub`.
    #[inline(always)]
    fn substitute(&mut self, index: u32, fuel: &mut u32) -> Result<(), Stop> {
        self.note_peak();
        if *fuel == 0 && self.probe(index).is_none() {
            return Err(None);
        }
        let code = self.enter(index);
        if code >= PROBE {
            return Err(Some(Halt::Bound { index: (code - PROBE).into(), args: 0 }));
        }
        *fuel -= 1;
        self.at = code & !CLASS;
        Ok(())
    }

    #[inline(always)]
    fn run(&mut self, code: &[Instruction], fuel: &mut u32) -> Result<std::convert::Infallible, Stop> {
        loop {
            let index = self.descend(code, fuel)?;
            self.substitute(index, fuel)?;
        }
    }

    /// At a head variable, updates each waiting binding with the stuck application that it came to.
    fn update_stuck(&mut self, head: u32, apply: u32) {
        self.note_peak();
        let frames = self.floor..self.stack.len();
        let Some(last) = frames.clone().find(|&i| self.stack.items()[i].code == UPDATE) else { return };
        self.heap.reserve(2 * (frames.end - last));
        let (mut code, mut env) = (head, self.heap.keep(NIL));
        for i in (last..frames.end).rev() {
            let frame = self.stack.items()[i].clone();
            if frame.code == UPDATE {
                self.heap.keep(env);
                self.overwrite(frame.env, code, env);
                continue;
            }
            let nil = self.heap.keep(NIL);
            let function = self.heap.cons(code, env, nil, P::default());
            (code, env) = (THUNK | apply, self.heap.cons(frame.code, frame.env, function, P::default()));
            // The stack and the application must share the argument's evaluation.
            let (code, env) = if frame.code < VALUE { (ALIAS, env) } else { (frame.code, frame.env) };
            self.stack.items_mut()[i] = Frame { code, env: self.heap.keep(env), ..frame };
        }
        self.note_peak();
        self.heap.release(env);
        let mut kept = last;
        for i in last..frames.end {
            if self.stack.items()[i].code != UPDATE {
                self.stack.items_mut().swap(kept, i);
                kept += 1;
            }
        }
        self.stack.truncate(kept);
    }
}

impl<P: Path> Stepper for Lazy<P> {
    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Option<Halt> {
        self.state.stack.reserve(*fuel as usize);
        self.state.heap.reserve(*fuel as usize);
        // The state moves into a local with no destructor, whose fields can live in registers.
        let (mut state, mut left) = (ManuallyDrop::new(std::mem::take(&mut self.state)), *fuel);
        let Err(mut halt) = state.run(&self.code, &mut left);
        self.state = ManuallyDrop::into_inner(state);
        self.steps += u64::from(std::mem::replace(fuel, left) - left);
        let (head, args) = match &mut halt {
            Some(Halt::Bound { index, args }) => (PROBE | *index as u32, args),
            Some(Halt::Free { args, .. }) => (VALUE | self.state.at, args),
            _ => return halt,
        };
        if self.normalising {
            self.state.update_stuck(head, self.code.len() as u32 - 3);
        }
        let frames = &self.state.stack.items()[self.state.floor..];
        *args = frames.iter().filter(|frame| frame.code != UPDATE).count() as u64;
        halt
    }

    fn deepen(&mut self, index: u32) {
        let env = self.state.heap.keep(NIL);
        self.state.stack.reserve(1);
        self.state.stack.push(Frame { code: PROBE | index, env, ..Frame::default() });
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells();
        std::mem::replace(&mut self.state.peak, cells).max(cells).into()
    }

    fn bytes(&mut self) -> u64 {
        self.state.stack.bytes() + self.state.heap.bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let (State { beta, es, sea, update, .. }, under) = (&self.state, self.under.count(self.steps));
        let (beta, es, sea, update) = (*beta, *es, *sea, *update);
        let sub = self.steps - sea - beta - es - update;
        [("sea", sea), ("beta", beta - under), ("sub", sub), ("update", update), ("es", es), ("under", under)]
            .into_iter()
    }
}

impl Normaliser for Lazy {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.steps);
        self.deepen(level);
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) {
        let state = &mut self.state;
        let Frame { code, mut env, .. } = *state.stack.pop_slot();
        if code >= VARIABLE {
            // An alias or a probe is no node, so it is entered as the variable of a binding.
            state.heap.reserve(1);
            let nil = state.heap.keep(NIL);
            env = state.heap.cons(code, env, nil, ());
        }
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.at = if code >= VARIABLE { self.code.len() as u32 - 1 } else { code & !CLASS };
        state.floor = state.stack.len();
    }
}
