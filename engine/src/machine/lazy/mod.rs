//! Call by need: the KAM with shared arguments, evaluated once. The IAM's predictor is the same
//! machine, carrying a [`Path`] where `lazy-kam` carries nothing.

mod path;
mod predict;
mod state;

use path::Path;
pub(super) use predict::predict;
use state::{ALIAS, Frame, State, UPDATE};

use std::mem::ManuallyDrop;

use crate::runtime::code::{self, Instruction, PROBE, THUNK, VALUE, VARIABLE};
use crate::runtime::driver::{FIRST_BURST, Halt, Stepper};
use crate::runtime::heap::{Heap, NIL};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::{Normaliser, Under};
use crate::term::{Kind, Term};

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
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = state.stack.reserve(FIRST_BURST + 1);
        Self { code, state, steps: 0, under: Under::default(), normalising }
    }
}

impl<P: Path> State<P> {
    /// At a head variable, updates each waiting binding with the stuck application that it came to.
    fn update_stuck(&mut self, head: u32, apply: u32) -> Result<(), Limit> {
        self.note_peak();
        let frames = self.floor..self.stack.len();
        let Some(last) = frames.clone().find(|&i| self.stack.items()[i].code == UPDATE) else {
            return Ok(());
        };
        self.heap.reserve(2 * (frames.end - last))?;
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
        Ok(())
    }
}

impl<P: Path> Stepper for Lazy<P> {
    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.state.stack.reserve(*fuel as usize + 1)?;
        self.state.heap.reserve(*fuel as usize)?;
        // The state moves into a local with no destructor, whose fields can live in registers.
        let mut state = ManuallyDrop::new(State { fuel: *fuel, ..std::mem::take(&mut self.state) });
        let Err(mut halt) = state.run(&self.code);
        self.state = ManuallyDrop::into_inner(state);
        self.steps += u64::from(std::mem::replace(fuel, self.state.fuel) - self.state.fuel);
        let (head, args) = match &mut halt {
            Some(Halt::Bound { index, args }) => (PROBE | *index as u32, args),
            Some(Halt::Free { args, .. }) => (VALUE | self.state.at, args),
            _ => return Ok(halt),
        };
        if self.normalising {
            self.state.update_stuck(head, self.code.len() as u32 - 3)?;
        }
        let frames = &self.state.stack.items()[self.state.floor..];
        *args = frames.iter().filter(|frame| frame.code != UPDATE).count() as u64;
        Ok(halt)
    }

    fn deepen(&mut self, index: u32) {
        let env = self.state.heap.keep(NIL);
        self.state.stack.push(Frame { code: PROBE | index, env, ..Frame::default() });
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

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let state = &mut self.state;
        let Frame { code, mut env, .. } = *state.stack.pop_slot();
        if code >= VARIABLE {
            // An alias or a probe is no node, so it is entered as the variable of a binding.
            state.heap.reserve(1)?;
            let nil = state.heap.keep(NIL);
            env = state.heap.cons(code, env, nil, ());
        }
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.at = if code >= VARIABLE { self.code.len() as u32 - 1 } else { code };
        state.floor = state.stack.len();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_live_cells_are_the_reachable_ones() {
        crate::runtime::heap::audit(
            |term| <Lazy>::new(term, false),
            |Lazy { state, .. }| {
                let roots = state.stack.items().iter().map(|frame| frame.env).chain([state.env]).collect();
                assert_eq!(state.heap.reachable(roots), state.heap.live);
            },
        );
    }
}
