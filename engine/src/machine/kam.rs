//! The Krivine machine: call by name, with linked environments, freeing what is unreachable.

use std::mem::ManuallyDrop;

use super::code::{self, CLASS, Instruction, PROBE, VARIABLE};
use super::driver::{FIRST_BURST, Halt, Stepper};
use super::heap::{Found, Heap, NIL};
use super::int::Int;
use super::normalise::{Normaliser, Under};
use super::stack::{Slot, Stack};
use crate::term::{Kind, Term};

#[derive(Clone, Copy, Default)]
struct Closure {
    code: u32,
    env: u32,
}

impl Slot for Closure {
    fn is_used(&self) -> bool {
        self.code != 0
    }
}

#[derive(Default)]
struct State {
    /// A node, or the code of a closure that is none.
    at: u32,
    env: u32,
    stack: Stack<Closure>,
    /// The entries below this are arguments of a normal form that wait their turn.
    floor: usize,
    heap: Heap,
    peak: u64,
    beta: u64,
    es: u64,
}

pub(super) struct Kam {
    code: Vec<Instruction>,
    state: State,
    steps: u64,
    /// The closures pushed and popped other than by a transition.
    probes: u64,
    restarts: u64,
    under: Under,
}

impl Kam {
    pub fn new(term: &Term) -> Self {
        let mut heap = Heap::new();
        let mut state = State { env: heap.keep(NIL), heap, ..State::default() };
        state.stack.reserve(FIRST_BURST + 1);
        Self { code: code::compile(term), state, steps: 0, probes: 0, restarts: 0, under: Under::default() }
    }
}

impl State {
    #[inline(always)]
    fn cells(&self) -> u64 {
        self.stack.len() as u64 + u64::from(self.heap.live)
    }

    fn args(&self) -> u64 {
        (self.stack.len() - self.floor) as u64
    }

    /// Runs down a spine by `sea`, `beta` and `es`, and gives its variable's index.
    #[inline(always)]
    fn descend(&mut self, code: &[Instruction], fuel: &mut u32) -> Result<u32, Option<Halt>> {
        loop {
            let Instruction { kind, operand, .. } = code[self.at as usize];
            if kind == Kind::Lam {
                if self.stack.len() == self.floor {
                    return Err(Some(Halt::Abstraction));
                }
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                let closure = self.stack.pop();
                self.env = self.heap.cons(closure.code, closure.env, self.env, ());
                self.beta += 1;
            } else if kind == Kind::App {
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                self.stack.push(Closure { code: operand, env: self.heap.keep(self.env) });
            } else if kind == Kind::Bound {
                return Ok(operand);
            } else if kind == Kind::Es {
                *fuel = fuel.checked_sub(1).ok_or(None)?;
                let env = self.heap.keep(self.env);
                self.env = self.heap.cons(operand, env, env, ());
                self.es += 1;
            } else {
                return Err(Some(Halt::Free { name: operand, args: self.args() }));
            }
            self.at += 1;
        }
    }

    /// Makes `sub` transitions until the code is a node again.
    #[inline(always)]
    fn substitute(&mut self, mut index: u32, fuel: &mut u32) -> Result<(), Option<Halt>> {
        // Only `sub` shrinks the state, so the peak is just before one.
        self.peak = self.peak.max(self.cells());
        loop {
            if *fuel == 0 {
                self.at = VARIABLE | index;
                let code = self.heap.get(self.heap.nth(self.env, index)).code;
                return Err((code >= PROBE).then(|| self.bound(code)));
            }
            let mut code;
            match self.heap.look_up(self.env, index) {
                Found::Freed(binding) => (code, self.env) = (binding.code, binding.env),
                // What a live binding reaches stays alive, so a chain of variables needs no counting.
                Found::Shared(mut id) => loop {
                    let binding = *self.heap.get(id);
                    code = binding.code;
                    if code & CLASS != VARIABLE || *fuel == 1 {
                        self.env = self.heap.keep(binding.env);
                        break;
                    }
                    *fuel -= 1;
                    id = self.heap.nth(binding.env, code & !CLASS);
                },
            }
            if code >= PROBE {
                return Err(Some(self.bound(code)));
            }
            *fuel -= 1;
            index = code & !CLASS;
            if code < VARIABLE {
                self.at = index;
                return Ok(());
            }
        }
    }

    fn bound(&self, probe: u32) -> Halt {
        Halt::Bound { index: (probe & !CLASS).into(), args: self.args() }
    }

    #[inline(always)]
    fn run(
        &mut self,
        code: &[Instruction],
        fuel: &mut u32,
    ) -> Result<std::convert::Infallible, Option<Halt>> {
        let mut index = if self.at >= VARIABLE { self.at & !CLASS } else { self.descend(code, fuel)? };
        loop {
            self.substitute(index, fuel)?;
            index = self.descend(code, fuel)?;
        }
    }
}

impl Stepper for Kam {
    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Option<Halt> {
        self.state.stack.reserve(*fuel as usize);
        self.state.heap.reserve(*fuel as usize);
        // The state moves into a local with no destructor, whose fields can live in registers.
        let (mut state, mut left) = (ManuallyDrop::new(std::mem::take(&mut self.state)), *fuel);
        let Err(halt) = state.run(&self.code, &mut left);
        self.state = ManuallyDrop::into_inner(state);
        self.steps += u64::from(std::mem::replace(fuel, left) - left);
        halt
    }

    fn deepen(&mut self, index: u32) {
        let env = self.state.heap.keep(NIL);
        self.state.stack.reserve(1);
        self.state.stack.push(Closure { code: PROBE | index, env });
        self.probes += 1;
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells();
        std::mem::replace(&mut self.state.peak, cells).max(cells).into()
    }

    fn bytes(&mut self) -> u64 {
        self.state.stack.bytes() + self.state.heap.bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let State { beta, es, ref stack, .. } = self.state;
        // What is on the stack gives `sea`, and the rest is `sub`, so neither needs a counter.
        let sea = stack.len() as u64 + beta + self.restarts - self.probes;
        let under = self.under.count(self.steps);
        [
            ("sea", sea),
            ("beta", beta - under),
            ("sub", self.steps - sea - beta - es),
            ("es", es),
            ("under", under),
        ]
        .into_iter()
    }
}

impl Normaliser for Kam {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.steps);
        self.deepen(level);
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) {
        let state = &mut self.state;
        state.peak = state.peak.max(state.cells());
        let Closure { code, env } = state.stack.pop();
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.at = if code < VARIABLE { code & !CLASS } else { code };
        state.floor = state.stack.len();
        self.restarts += 1;
    }
}
