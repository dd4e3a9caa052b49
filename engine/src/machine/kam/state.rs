//! The transitions of the Krivine machine.

use std::convert::Infallible;
use std::hint::cold_path;

use crate::runtime::arena::Id;
use crate::runtime::code::{Code, Instruction, Window, short_spine, unmarked_window};
use crate::runtime::heap::{Cell, Found, Heap};
use crate::runtime::shortcut::Link;
use crate::runtime::stepper::Halt;
use crate::runtime::storage::{Slot, Stack};
use crate::runtime::weights::Weigher;
use crate::term::Kind;

#[derive(Clone, Copy, Default)]
pub(super) struct Closure<'b> {
    pub code: Code,
    pub env: Id<'b>,
}

impl Slot for Closure<'_> {
    fn is_used(&self) -> bool {
        self.code != Code::ROOT
    }
}

pub(super) struct State<'b, K, W> {
    /// The code of the current closure.
    pub at: Code,
    pub env: Id<'b>,
    pub stack: Stack<Closure<'b>>,
    /// The entries below this are arguments of a normal form that wait their turn.
    pub floor: usize,
    pub heap: Heap<'b, (), K, W>,
    pub fuel: u32,
    pub peak: usize,
    pub beta: u64,
    pub es: u64,
}

/// A final state, or none if the fuel ran out.
type Stop = Option<Halt>;

impl<'b, K: Link<'b>, W: Weigher> State<'b, K, W> {
    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.stack.len() + self.heap.live
    }

    #[inline(always)]
    fn args(&self) -> u64 {
        (self.stack.len() - self.floor) as u64
    }

    /// After whatever adds a cell. `beta` does not: it moves one from the stack to the heap.
    #[inline(always)]
    pub fn note_peak(&mut self) {
        if self.cells() > self.peak {
            cold_path();
            self.peak = self.cells();
        }
    }

    #[inline(always)]
    fn bind(&mut self, Closure { code, env }: Closure<'b>) {
        self.env = self.heap.cons(code, env, self.env, ());
    }

    /// One transition from a node, unless the state is final.
    #[inline(always)]
    fn step(&mut self, instruction: Instruction) -> Result<(), Stop> {
        let Instruction { kind, operand, .. } = instruction;
        match kind {
            Kind::Lam if self.args() == 0 => return Err(Some(Halt::Abstraction)),
            Kind::Free => return Err(Some(Halt::Free { name: operand, args: self.args() })),
            Kind::Bound => {
                self.at = Code::variable(operand);
                return Ok(());
            }
            _ if self.fuel == 0 => return Err(None),
            Kind::App => {
                self.stack.push(Closure { code: instruction.argument(), env: self.heap.keep(self.env) });
                self.heap.weigher.add(instruction.argument());
                self.note_peak();
            }
            Kind::Lam => {
                let argument = self.stack.pop();
                self.heap.weigher.remove(argument.code);
                self.bind(argument);
                self.beta += 1;
            }
            Kind::Es => {
                let env = self.heap.keep(self.env);
                self.bind(Closure { code: instruction.argument(), env });
                self.note_peak();
                self.es += 1;
            }
        }
        (self.at, self.fuel) = (self.at.down(1), self.fuel - 1);
        Ok(())
    }

    /// `beta` and `sea` so many times, then `sub` if there is a `HEAD`; or nothing, if the stack or the
    /// fuel is short.
    #[inline(always)]
    fn short_spine<const LAMS: usize, const APPS: usize, const HEAD: bool>(
        &mut self,
        code: &Window,
    ) -> Option<()> {
        if self.args() < LAMS as u64 || self.fuel <= (LAMS + APPS) as u32 {
            cold_path();
            return None;
        }
        self.fuel -= (LAMS + APPS) as u32;
        self.beta += LAMS as u64;
        if HEAD && APPS == 0 && (code[LAMS].operand as usize) < LAMS {
            self.select::<LAMS>(code[LAMS].operand as usize);
            return Some(());
        }
        for _ in 0..LAMS {
            let argument = self.stack.pop();
            self.bind(argument);
        }
        for app in 0..APPS {
            self.stack.push(Closure { code: code[LAMS + app].argument(), env: self.env });
        }
        if APPS > 0 {
            self.note_peak();
        }
        let index = code[LAMS + APPS].operand;
        if !HEAD {
            self.heap[self.env].count += APPS as u32;
            self.at = self.at.down((LAMS + APPS) as u32);
        } else if APPS == 0 {
            self.sub(index);
        } else {
            // The first argument takes over the machine's own reference to the environment.
            self.heap[self.env].count += APPS as u32 - 1;
            self.sub_shared(self.heap.nth(self.env, index));
        }
        Some(())
    }

    /// `λ…λ. x`, where `x` is one of those. The bindings would die as soon as they were made.
    #[inline(always)]
    fn select<const LAMS: usize>(&mut self, index: usize) {
        let mut unused = self.env;
        for place in 0..LAMS {
            let argument = self.stack.pop();
            if place + index == LAMS - 1 {
                self.continue_with(argument);
            } else {
                self.heap.release(std::mem::replace(&mut unused, argument.env));
            }
        }
        self.heap.release(unused);
    }

    #[inline(always)]
    fn continue_with(&mut self, Closure { code, env }: Closure<'b>) {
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
    fn sub_shared(&mut self, mut binding: Id<'b>) {
        loop {
            let Cell { code, env, .. } = self.heap[binding];
            if code.is_variable() && self.fuel > 1 {
                binding = self.heap.nth(env, code.variable_index());
            } else {
                self.heap.keep(env);
                return self.continue_with(Closure { code, env });
            }
            self.fuel -= 1;
        }
    }

    #[inline(always)]
    fn bound(&self, probe: Code) -> Halt {
        Halt::Bound { index: probe.probe_number().into(), args: self.args() }
    }

    /// Counts the state's bits, if they are counted.
    #[inline(always)]
    pub fn weigh(&mut self) {
        let links = self.heap.link_bits(1 + self.stack.len() as u64);
        if let Some(weights) = self.heap.weigher.weights() {
            weights.note(links);
        }
    }

    /// Like [`Self::run`], but through every state, on code in which each closure names its node.
    #[inline(always)]
    pub fn run_weighing(&mut self, code: &[Instruction]) -> Result<Infallible, Stop> {
        loop {
            let instruction = code[self.at.thunk_number() as usize];
            if instruction.kind != Kind::Bound {
                self.step(instruction)?;
            } else if self.fuel == 0 {
                return Err(self.halt_at(instruction.operand));
            } else {
                self.sub(instruction.operand);
                if self.at.is_probe() {
                    return Err(Some(self.halt_in_probe()));
                }
            }
            self.weigh();
        }
    }

    /// At the variable with this index.
    #[inline(always)]
    fn halt_at(&self, index: u32) -> Stop {
        cold_path();
        let code = self.heap[self.heap.nth(self.env, index)].code;
        code.is_probe().then(|| self.bound(code))
    }

    /// A variable that stands for a probe is final, so the `sub` that led here was no transition.
    #[inline(always)]
    fn halt_in_probe(&mut self) -> Halt {
        cold_path();
        self.fuel += 1;
        self.bound(self.at)
    }

    #[inline(always)]
    pub fn run(&mut self, code: &[Instruction]) -> Result<Infallible, Stop> {
        loop {
            if let Some(code) = unmarked_window(code, self.at) {
                if short_spine!(code[0].spine, self.short_spine(code)).is_none() {
                    self.step(code[0])?;
                }
            } else if self.at.is_probe() {
                return Err(Some(self.halt_in_probe()));
            } else if self.fuel == 0 {
                return Err(self.halt_at(self.at.variable_index()));
            } else {
                self.sub(self.at.variable_index());
            }
        }
    }
}
