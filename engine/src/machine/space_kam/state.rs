//! The transitions of the Space KAM.
//!
//! Each binding of the environment is used further on, so an argument either copies a binding or takes it
//! away. The environment is never searched or cut: a binding that has left is simply not read again.

use std::hint::cold_path;

use super::closures::{Closures, WIDTH};
use super::code::{Compiled, Instruction, Thunk};
use super::sizes::Sizes;
use super::uses::{Level, Use};
use crate::Term;
use crate::runtime::arena::Id;
use crate::runtime::code::Code;
use crate::runtime::stepper::Halt;
use crate::runtime::storage::{Slot, Stack};

#[derive(Clone, Copy)]
enum Transition {
    SeaV,
    SeaNv,
    BetaW,
    BetaNw,
    Sub,
    Es,
}

pub(super) const NAMES: [&str; 6] = ["sea_v", "sea_nv", "beta_w", "beta_nw", "sub", "es"];

/// A transition costs as much as its closure is wide, so a burst ends after this many bindings of wide ones.
pub(super) const WORK: usize = 1 << 13;

impl Slot for Id<'_> {
    fn is_used(&self) -> bool {
        *self != Id::FIRST
    }
}

pub(super) struct State<'b, Z> {
    /// The current node.
    pub at: usize,
    /// By level.
    pub env: Box<[Id<'b>]>,
    pub stack: Stack<Id<'b>>,
    /// The entries below this are arguments of a normal form that wait their turn.
    pub floor: usize,
    pub closures: Closures<'b, Z>,
    pub work: usize,
}

/// What a burst reads, and what it writes apart from the state.
pub(super) struct Burst<'a, S> {
    pub term: &'a Term,
    pub code: &'a Compiled,
    pub scratch: &'a mut Vec<Use>,
    pub counts: &'a mut [u64; 6],
    pub sizes: &'a mut S,
    pub fuel: u32,
}

impl<'b, Z: Copy + Default> State<'b, Z> {
    #[inline(always)]
    fn binding(&mut self, level: Level) -> &mut Id<'b> {
        &mut self.env[level.0 as usize]
    }

    /// A reference of the argument's own to a binding.
    #[inline(always)]
    fn take(&mut self, need: Use, sizes: &mut impl Sizes<Size = Z>) -> Id<'b> {
        let id = *self.binding(need.level());
        if need.is_copy() {
            self.closures[id].count += 1;
            sizes.gain(self.closures[id].size);
        }
        id
    }

    /// Splits off the needs that one slot serves, and counts the work if there are more.
    #[inline(always)]
    fn one_slot<'a>(&mut self, needs: &'a [Use], fuel: &mut Fuel) -> (&'a [Use], &'a [Use]) {
        if needs.len() <= WIDTH {
            return (needs, &[]);
        }
        cold_path();
        self.work += WIDTH - 1;
        if self.work >= WORK {
            fuel.end_after_this();
        }
        needs.split_at(WIDTH - 1)
    }

    /// `(u, E|u)`.
    #[inline(always)]
    fn close<S: Sizes<Size = Z>>(
        &mut self,
        thunk: Thunk,
        burst: &mut Burst<'_, S>,
        fuel: &mut Fuel,
    ) -> Id<'b> {
        let layout = burst.code.layouts[thunk.0 as usize];
        let mut needs = burst.code.needs(burst.term, layout, burst.scratch);
        let bare = burst.sizes.bare(|pointers| pointers.node(layout.node));
        let (closure, mut sum) = (self.closures.make(Code::thunk(thunk.0), Z::default()), S::start(bare));
        let mut slot = closure;
        loop {
            let here;
            (here, needs) = self.one_slot(needs, fuel);
            for (place, &need) in (0..WIDTH).zip(here) {
                let binding = self.take(need, burst.sizes);
                burst.sizes.include(&mut sum, self.closures[binding].size);
                self.closures[slot].env[place] = binding;
            }
            if needs.is_empty() {
                break;
            }
            let further = self.closures.make(Code::default(), Z::default());
            self.closures[std::mem::replace(&mut slot, further)].env[WIDTH - 1] = further;
        }
        self.closures[closure].size = burst.sizes.record(sum);
        burst.sizes.gain(bare);
        closure
    }

    /// Goes on with the code and environment of a closure.
    #[inline(always)]
    fn open<S: Sizes<Size = Z>>(&mut self, mut slot: Id<'b>, burst: &mut Burst<'_, S>, fuel: &mut Fuel) {
        let layout = burst.code.layouts[self.closures[slot].code.thunk_number() as usize];
        let mut needs = burst.code.needs(burst.term, layout, burst.scratch);
        let dies = self.closures.dies(slot);
        burst.sizes.lose(burst.sizes.bare(|pointers| pointers.node(layout.node)));
        self.at = layout.node as usize;
        loop {
            let here;
            (here, needs) = self.one_slot(needs, fuel);
            for (place, need) in (0..WIDTH).zip(here) {
                let binding = self.closures[slot].env[place];
                *self.binding(need.level()) = binding;
                if !dies {
                    self.closures[binding].count += 1;
                }
            }
            let further = self.closures[slot].env[WIDTH - 1];
            if dies {
                burst.sizes.forget(self.closures[slot].size);
                self.closures.free(slot);
            }
            if needs.is_empty() {
                return;
            }
            slot = further;
        }
    }

    #[inline(always)]
    fn erase(&mut self, closure: Id<'b>, sizes: &mut impl Sizes<Size = Z>) {
        sizes.lose(self.closures[closure].size);
        self.closures.release(closure, sizes);
    }

    #[inline(always)]
    fn pop_argument(&mut self) -> Option<Id<'b>> {
        if self.stack.len() == self.floor { None } else { self.stack.try_pop() }
    }

    /// Ends an `es`.
    #[inline(always)]
    fn define<S: Sizes<Size = Z>>(&mut self, value: Id<'b>, burst: &mut Burst<'_, S>) {
        match burst.code.uses.level(self.at) {
            Some(level) => *self.binding(level) = value,
            None => self.erase(value, burst.sizes),
        }
    }

    /// One transition, unless the state is final.
    #[inline(always)]
    fn step<S: Sizes<Size = Z>>(&mut self, burst: &mut Burst<'_, S>, fuel: &mut Fuel) -> Option<()> {
        let transition = match burst.code.instructions[self.at] {
            Instruction::SeaV(need) => {
                let argument = self.take(need, burst.sizes);
                self.stack.push(argument);
                fuel.note_peak(burst.sizes);
                Transition::SeaV
            }
            Instruction::SeaNv(thunk) => {
                let argument = self.close(thunk, burst, fuel);
                self.stack.push(argument);
                fuel.note_peak(burst.sizes);
                Transition::SeaNv
            }
            Instruction::BetaW => {
                let argument = self.pop_argument()?;
                self.erase(argument, burst.sizes);
                Transition::BetaW
            }
            Instruction::BetaNw(level) => {
                *self.binding(level) = self.pop_argument()?;
                Transition::BetaNw
            }
            Instruction::EsV(need) => {
                let value = self.take(need, burst.sizes);
                self.define(value, burst);
                fuel.note_peak(burst.sizes);
                Transition::Es
            }
            Instruction::EsNv(thunk) => {
                let value = self.close(thunk, burst, fuel);
                self.define(value, burst);
                fuel.note_peak(burst.sizes);
                Transition::Es
            }
            Instruction::Sub(level) => {
                let closure = Some(*self.binding(level)).filter(|&id| !self.closures[id].code.is_probe())?;
                self.open(closure, burst, fuel);
                burst.counts[Transition::Sub as usize] += 1;
                return Some(());
            }
            Instruction::Free(_) => return None,
        };
        burst.counts[transition as usize] += 1;
        self.at += 1;
        Some(())
    }

    /// Goes on to a final state, or for as long as the burst lasts.
    #[inline(always)]
    pub fn run<S: Sizes<Size = Z>>(&mut self, burst: &mut Burst<'_, S>) {
        let mut fuel = Fuel { left: burst.fuel, set_aside: 0 };
        self.work = 0;
        while fuel.left > 0 && self.step(burst, &mut fuel).is_some() {
            fuel.left -= 1;
            burst.sizes.weigh();
        }
        burst.fuel = fuel.left + fuel.set_aside;
    }

    /// Leaves a head variable for the argument on top of the stack. An argument that is a probe has no code
    /// to enter: it stays in `probe` until the next turn.
    pub fn turn<S: Sizes<Size = Z>>(&mut self, probe: &mut Option<Id<'b>>, burst: &mut Burst<'_, S>) {
        let head = match burst.code.instructions[self.at] {
            _ if probe.is_some() => probe.take(),
            Instruction::Sub(level) => Some(*self.binding(level)),
            _ => None,
        };
        if let Some(head) = head {
            self.erase(head, burst.sizes);
        }
        let argument = self.stack.pop();
        self.floor = self.stack.len();
        if self.closures[argument].code.is_probe() {
            *probe = Some(argument);
        } else {
            self.open(argument, burst, &mut Fuel { left: 1, set_aside: 0 });
        }
    }

    pub fn halt(&self, code: &Compiled) -> Option<Halt> {
        let args = (self.stack.len() - self.floor) as u64;
        match code.instructions[self.at] {
            Instruction::BetaW | Instruction::BetaNw(_) if args == 0 => Some(Halt::Abstraction),
            Instruction::Free(name) => Some(Halt::Free { name, args }),
            Instruction::Sub(level) => {
                let probe = self.closures[self.env[level.0 as usize]].code.as_probe()?;
                Some(Halt::Bound { index: probe.into(), args })
            }
            _ => None,
        }
    }
}

/// A burst ends early by setting its fuel aside, so that the loop has only one thing to test.
struct Fuel {
    left: u32,
    set_aside: u32,
}

impl Fuel {
    #[inline(always)]
    fn end_after_this(&mut self) {
        self.set_aside += std::mem::replace(&mut self.left, 1) - 1;
    }

    #[inline(always)]
    fn note_peak(&mut self, sizes: &mut impl Sizes) {
        if !sizes.note_peak() {
            cold_path();
            self.end_after_this();
        }
    }
}
