//! The Krivine machine: call by name, with linked environments, freeing what is unreachable.

use std::convert::Infallible;
use std::hint::cold_path;
use std::mem::ManuallyDrop;

use crate::runtime::code::{self, CLASS, Instruction, PROBE, VARIABLE, short_spine};
use crate::runtime::driver::{FIRST_BURST, Halt, Stepper};
use crate::runtime::heap::{Cell, Found, Heap, NIL};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::{Normaliser, Under};
use crate::runtime::storage::{Slot, Stack};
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
    /// The code of the current closure.
    at: u32,
    env: u32,
    stack: Stack<Closure>,
    /// The entries below this are arguments of a normal form that wait their turn.
    floor: usize,
    heap: Heap,
    fuel: u32,
    peak: u64,
    beta: u64,
    es: u64,
}

/// A final state, or none if the fuel ran out.
type Stop = Option<Halt>;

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
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = state.stack.reserve(FIRST_BURST + 1);
        Self { code: code::compile(term), state, steps: 0, probes: 0, restarts: 0, under: Under::default() }
    }
}

impl State {
    #[inline(always)]
    fn cells(&self) -> u64 {
        self.stack.len() as u64 + u64::from(self.heap.live)
    }

    #[inline(always)]
    fn args(&self) -> u64 {
        (self.stack.len() - self.floor) as u64
    }

    #[inline(always)]
    fn note_peak(&mut self) {
        self.peak = self.peak.max(self.cells());
    }

    #[inline(always)]
    fn beta(&mut self) {
        let closure = self.stack.pop();
        self.env = self.heap.cons(closure.code, closure.env, self.env, ());
    }

    /// One transition from a node, unless the state is final.
    #[inline(always)]
    fn step(&mut self, Instruction { kind, operand, .. }: Instruction) -> Result<(), Stop> {
        match kind {
            Kind::Lam if self.args() == 0 => return Err(Some(Halt::Abstraction)),
            Kind::Free => return Err(Some(Halt::Free { name: operand, args: self.args() })),
            Kind::Bound => {
                // Only `sub` shrinks the state, so the peak is just before one.
                self.note_peak();
                self.at = VARIABLE | operand;
                return Ok(());
            }
            _ if self.fuel == 0 => return Err(None),
            Kind::App => self.stack.push(Closure { code: operand, env: self.heap.keep(self.env) }),
            Kind::Lam => {
                self.beta();
                self.beta += 1;
            }
            Kind::Es => {
                let env = self.heap.keep(self.env);
                self.env = self.heap.cons(operand, env, env, ());
                self.es += 1;
            }
        }
        (self.at, self.fuel) = (self.at + 1, self.fuel - 1);
        Ok(())
    }

    /// `beta` and `sea` so many times, then `sub`; or nothing, if the stack or the fuel is short.
    #[inline(always)]
    fn short_spine<const LAMS: usize, const APPS: usize>(
        &mut self,
        code: &[Instruction],
        at: usize,
    ) -> Option<()> {
        if self.args() < LAMS as u64 || self.fuel <= (LAMS + APPS) as u32 {
            cold_path();
            return None;
        }
        let below = |nodes: usize| code[at + LAMS + nodes];
        let index = below(APPS).operand;
        self.fuel -= (LAMS + APPS) as u32;
        self.beta += LAMS as u64;
        if (LAMS, APPS, index) == (1, 0, 0) {
            // The binding would die as soon as it was made.
            self.note_peak();
            let closure = self.stack.pop();
            self.heap.release(self.env);
            self.continue_with(closure);
            return Some(());
        }
        for _ in 0..LAMS {
            self.beta();
        }
        for app in 0..APPS {
            self.stack.push(Closure { code: below(app).operand, env: self.env });
        }
        self.note_peak();
        if APPS == 0 {
            self.sub(index);
        } else {
            // The first argument takes over the machine's own reference to the environment.
            self.heap.get(self.env).count += APPS as u32 - 1;
            self.sub_shared(self.heap.nth(self.env, index));
        }
        Some(())
    }

    #[inline(always)]
    fn continue_with(&mut self, Closure { code, env }: Closure) {
        (self.at, self.env, self.fuel) = (code, env, self.fuel - 1);
    }

    #[inline(always)]
    fn sub(&mut self, index: u32) {
        match self.heap.look_up(self.env, index) {
            Found::Freed(Cell { code, env, .. }) => self.continue_with(Closure { code, env }),
            Found::Shared(binding) => self.sub_shared(binding),
        }
    }

    /// What a live binding reaches stays alive, so a chain of variables needs no counting on the way.
    #[inline(always)]
    fn sub_shared(&mut self, mut binding: u32) {
        loop {
            let Cell { code, env, .. } = *self.heap.get(binding);
            if code & CLASS == VARIABLE && self.fuel > 1 {
                binding = self.heap.nth(env, code - VARIABLE);
            } else {
                self.heap.keep(env);
                return self.continue_with(Closure { code, env });
            }
            self.fuel -= 1;
        }
    }

    fn bound(&self, probe: u32) -> Halt {
        Halt::Bound { index: (probe - PROBE).into(), args: self.args() }
    }

    #[inline(always)]
    fn run(&mut self, code: &[Instruction]) -> Result<Infallible, Stop> {
        loop {
            while self.at >= VARIABLE {
                if self.at >= PROBE {
                    cold_path();
                    // A variable that stands for a probe is final, so that `sub` was no transition.
                    self.fuel += 1;
                    return Err(Some(self.bound(self.at)));
                } else if self.fuel == 0 {
                    cold_path();
                    let code = self.heap.get(self.heap.nth(self.env, self.at - VARIABLE)).code;
                    return Err((code >= PROBE).then(|| self.bound(code)));
                }
                self.sub(self.at - VARIABLE);
            }
            let at = (self.at & !CLASS) as usize;
            if short_spine!(code[at].spine, self.short_spine(code, at)).is_none() {
                self.step(code[at])?;
            }
        }
    }
}

impl Stepper for Kam {
    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.state.stack.reserve(*fuel as usize + 1)?;
        self.state.heap.reserve(*fuel as usize)?;
        // The state moves into a local with no destructor, whose fields can live in registers.
        let mut state = ManuallyDrop::new(State { fuel: *fuel, ..std::mem::take(&mut self.state) });
        let Err(halt) = state.run(&self.code);
        self.state = ManuallyDrop::into_inner(state);
        self.steps += u64::from(std::mem::replace(fuel, self.state.fuel) - self.state.fuel);
        Ok(halt)
    }

    fn deepen(&mut self, index: u32) {
        let env = self.state.heap.keep(NIL);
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

    fn code_bytes(&self) -> u64 {
        size_of_val(&self.code[..]) as u64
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

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let state = &mut self.state;
        state.note_peak();
        let Closure { code, env } = state.stack.pop();
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.at = code;
        state.floor = state.stack.len();
        self.restarts += 1;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_live_bindings_are_the_reachable_ones() {
        crate::runtime::heap::audit(Kam::new, |Kam { state, .. }| {
            let roots = state.stack.items().iter().map(|closure| closure.env).chain([state.env]).collect();
            assert_eq!(state.heap.reachable(roots), state.heap.live);
        });
    }
}
