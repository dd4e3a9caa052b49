//! `lazy-kam` itself, a transition at a time, with each cell and frame marked as it is made.

use super::notes::{Notes, Owner, link_bits};
use crate::machine::lazy::Lazy;
use crate::machine::lazy::bits::WithBits;
use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::lazy::state::State;
use crate::runtime::arena::branded;
use crate::runtime::bits::{Bits, Bullet};
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::normalise::Normaliser;
use crate::runtime::shortcut::Shortcut;
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::weights::Weights;
use crate::{Limit, Outcome};

/// Keeps an owner where a predictor keeps a stretch. Once given, it stays.
struct Owners;

impl Ledger for Owners {
    type Run = Owner;

    const MEASURES: bool = true;
    const IS_LIGHT: bool = false;

    fn and(&mut self, _: Owner, _: Move, at: u32) -> Owner {
        Owner::node(at)
    }

    fn then(&mut self, owner: Owner, _: &Owner) -> Owner {
        owner
    }

    fn reversed(owner: Owner) -> Owner {
        owner
    }
}

struct Watched<'a, 'b> {
    lazy: WithBits<'b, Owners, Shortcut<'b>>,
    /// The last node of the term that the machine was at. Work on a stuck application is put down to it.
    at: u32,
    notes: &'a mut Notes,
}

pub(super) fn run(job: Job<'_>, notes: &mut Notes) -> Outcome {
    branded(|brand| {
        let lazy = Lazy::weighed(job.term, job.goal.normalises(), Owners, brand, Weights::new(job.term));
        job.run_or_normalise(|_| Watched { lazy: WithBits(lazy), at: 0, notes })
    })
}

fn look<'b>(state: &State<'b, Owners, Shortcut<'b>, Weights>, notes: &mut Notes) {
    notes.cells.look(notes.steps, state.cells(), || {
        let frames = state.stack.items().iter().map(|frame| frame.before);
        frames.chain(state.heap.slots().iter().map(|cell| cell.extra)).map(|owner| (owner, 1))
    });
}

impl<'b> Watched<'_, 'b> {
    fn bits(&self) -> u64 {
        self.lazy.0.state.heap.weigher.sum + self.lazy.other_bits()
    }

    /// One transition, if there is `fuel` and the state is not final.
    fn step(&mut self, fuel: &mut u32) -> Option<Halt> {
        let state = &mut *self.lazy.0.state;
        self.at = Some(state.at.node()).filter(|&at| at < state.nodes).unwrap_or(self.at);
        (state.path, state.fuel) = (Owner::node(self.at), *fuel);
        let (bindings, arguments) = (state.beta + state.es, state.sea);
        let halt = self.lazy.change(|Lazy { state, code, .. }| state.single(code));
        let state = &mut *self.lazy.0.state;
        if std::mem::replace(fuel, state.fuel) > state.fuel {
            if state.beta + state.es > bindings {
                state.heap[state.env].extra = Owner::node(self.at);
            } else if let (true, Some(frame)) = (state.sea > arguments, state.stack.items_mut().last_mut()) {
                frame.via = frame.before;
            }
            self.notes.step(self.at);
            look(state, self.notes);
            self.lazy.0.steps += 1;
            self.weigh();
        }
        halt
    }
}

impl<'b> Stepper for Watched<'_, 'b> {
    const COUNTS_BITS: bool = true;
    const BULLET: Bullet = WithBits::<'b, Owners, Shortcut<'b>>::BULLET;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.lazy.0.reserve(*fuel as usize)?;
        loop {
            let is_last = *fuel == 0;
            if let Some(halt) = self.step(fuel) {
                return self.lazy.conclude(halt, |state| look(state, self.notes)).map(Some);
            } else if is_last {
                return Ok(None);
            }
        }
    }

    fn deepen(&mut self, index: u32) {
        let before = self.bits();
        self.lazy.deepen(index);
        let probe = self.bits() - before;
        self.notes.cells.lifted += 1;
        self.notes.bits.iter_mut().for_each(|bits| bits.lifted += probe);
    }

    fn take_peak(&mut self) -> Int {
        self.lazy.take_peak()
    }

    fn weigh(&mut self) {
        let Some(peak) = &mut self.notes.bits else { return };
        self.lazy.weigh();
        let State { stack, heap, .. } = &*self.lazy.0.state;
        // Each list that a frame or a cell holds has a bit to say if it is empty.
        peak.look(self.notes.steps, heap.weigher.running.last, || {
            let frames = stack.items().iter().map(|frame| (frame.before, heap.weigher.of(frame.code) + 1));
            let cells = heap.slots().iter();
            frames.chain(
                cells.map(|cell| (cell.extra, heap.weigher.of(cell.code) + 2 + link_bits(cell, heap.live))),
            )
        });
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.lazy.take_bits()
    }

    fn bytes(&mut self) -> u64 {
        self.lazy.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.lazy.code_bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.lazy.transitions()
    }
}

impl<'b> Normaliser for Watched<'_, 'b> {
    fn go_under(&mut self, level: u32) {
        self.lazy.go_under(level);
        look(&self.lazy.0.state, self.notes);
    }

    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.lazy.enter_argument(index, binders)
    }
}
