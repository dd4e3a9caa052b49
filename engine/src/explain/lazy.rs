//! `lazy-kam` itself, a transition at a time, with each cell and frame marked as it is made.

use super::explanation::Explanation;
use super::notes::{self, Notes, Owner};
use crate::machine::lazy::Lazy;
use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::lazy::state::State;
use crate::runtime::arena::branded;
use crate::runtime::driver::{Halt, Stepper};
use crate::runtime::int::Int;
use crate::runtime::normalise::Normaliser;
use crate::{Goal, Limit, Limits, Term};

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
    lazy: Lazy<'b, Owners>,
    /// The last node of the term that the machine was at. Work on a stuck application is put down to it.
    at: u32,
    notes: &'a mut Notes,
}

pub(super) fn explain(term: &Term, goal: Goal, limits: Limits) -> Explanation {
    notes::explain((term, goal, limits), |job, notes| {
        branded(|brand| {
            let lazy = Lazy::new(job.term, job.goal.normalises(), Owners, brand);
            job.run_or_normalise(|_| Watched { lazy, at: 0, notes })
        })
    })
}

fn look(state: &State<'_, Owners>, notes: &mut Notes) {
    let owners = || state.stack.items().iter().map(|frame| frame.before).chain(state.heap.extras());
    notes.state(state.cells(), owners);
}

impl Watched<'_, '_> {
    /// One transition, if there is `fuel` and the state is not final.
    fn step(&mut self, fuel: &mut u32) -> Option<Halt> {
        let Lazy { state, code, steps, .. } = &mut self.lazy;
        let state = &mut **state;
        self.at = Some(state.at.node()).filter(|&at| at < state.nodes).unwrap_or(self.at);
        (state.path, state.fuel) = (Owner::node(self.at), *fuel);
        let (bindings, arguments) = (state.beta + state.es, state.sea);
        let halt = state.single(code);
        if std::mem::replace(fuel, state.fuel) > state.fuel {
            if state.beta + state.es > bindings {
                state.heap[state.env].extra = Owner::node(self.at);
            } else if let (true, Some(frame)) = (state.sea > arguments, state.stack.items_mut().last_mut()) {
                frame.via = frame.before;
            }
            *steps += 1;
            self.notes.step(self.at);
            look(state, self.notes);
        }
        halt
    }
}

impl Stepper for Watched<'_, '_> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.lazy.reserve(*fuel as usize)?;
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
        self.lazy.deepen(index);
        self.notes.lifted += 1;
    }

    fn take_peak(&mut self) -> Int {
        self.lazy.take_peak()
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

impl Normaliser for Watched<'_, '_> {
    fn go_under(&mut self, level: u32) {
        self.lazy.go_under(level);
        look(&self.lazy.state, self.notes);
    }

    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.lazy.enter_argument(index, binders)
    }
}
