//! Call by need: the KAM with shared arguments, evaluated once. The predictors are the same
//! machine, keeping a [`Ledger`] where `lazy-kam` keeps nothing.

pub(crate) mod bits;
pub(crate) mod ledger;
pub(crate) mod replay;
mod spines;
pub(crate) mod state;
mod stuck;

use bits::WithBits;
use ledger::{Ledger, take};
use state::{Frame, State};

use super::entry::Entry;
use crate::runtime::arena::{Brand, branded};
use crate::runtime::code::{self, Code, Instruction};
use crate::runtime::driver::Job;
use crate::runtime::heap::{Heap, nil};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::{Normaliser, Under};
use crate::runtime::outcome::Outcome;
use crate::runtime::registers::Registers;
use crate::runtime::shortcut::{Link, Shortcut, is_wide};
use crate::runtime::stepper::{FIRST_BURST, Halt, Stepper};
use crate::runtime::storage::Stack;
use crate::runtime::weights::{Weigher, Weights};
use crate::term::{Kind, Term};

pub(super) const ENTRY: Entry = Entry {
    summary: "the KAM with call by need: an argument is evaluated at most once",
    space: "stack entries + reachable heap cells",
    has_environments: true,
    keeps_bindings: true,
    ..Entry::new("lazy-kam", run)
};

fn run(job: Job<'_>) -> Outcome {
    branded(
        |brand| {
            if !is_wide(job.term) { run_on::<()>(brand, job) } else { run_on::<Shortcut<'_>>(brand, job) }
        },
    )
}

fn run_on<'b, K: Link<'b>>(brand: Brand<'b>, job: Job<'_>) -> Outcome {
    let normalising = job.goal.normalises();
    if job.limits.counts_bits {
        job.run_or_normalise(|term| {
            WithBits::<(), K>(Lazy::weighed(term, normalising, (), brand, Weights::new(term)))
        })
    } else {
        job.run_or_normalise(|term| Lazy::<(), K>::new(term, normalising, (), brand))
    }
}

pub(crate) struct Lazy<'b, L: Ledger, K = (), W = ()> {
    pub code: Vec<Instruction>,
    pub state: Registers<State<'b, L, K, W>>,
    pub steps: u64,
    under: Under,
    normalising: bool,
}

impl<'b, L: Ledger, K: Link<'b>> Lazy<'b, L, K> {
    pub fn new(term: &Term, normalising: bool, ledger: L, brand: Brand<'b>) -> Self {
        Self::weighed(term, normalising, ledger, brand, ())
    }
}

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> Lazy<'b, L, K, W> {
    pub fn weighed(term: &Term, normalising: bool, ledger: L, brand: Brand<'b>, weigher: W) -> Self {
        let mut code = code::compile(term);
        code::mark_closed(term, &mut code);
        // `1 0`, from which stuck applications are built, and `0`.
        code.extend([
            Instruction::application(Code::variable(0)),
            Instruction::new(Kind::Bound, 1),
            Instruction::new(Kind::Bound, 0),
        ]);
        code::pad(&mut code);
        let mut heap = Heap::weighed(brand, weigher);
        let mut state = Registers::new(State {
            at: Code::ROOT,
            env: heap.keep(nil()),
            stack: Stack::default(),
            floor: 0,
            heap,
            path: L::Run::default(),
            ledger,
            nodes: term.size() as u32,
            fuel: 0,
            peak: 0,
            beta: 0,
            es: 0,
            sea: 0,
            update: 0,
        });
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = state.stack.reserve(FIRST_BURST + 1);
        Self { code, state, steps: 0, under: Under::default(), normalising }
    }

    pub fn reserve(&mut self, steps: usize) -> Result<(), Limit> {
        self.state.stack.reserve(steps + 1)?;
        self.state.heap.reserve(steps)?;
        self.state.ledger.reserve(steps + 1)
    }

    /// Makes transitions, in room that is reserved.
    #[inline(never)]
    pub fn burst(&mut self, fuel: &mut u32) -> Option<Halt> {
        self.state.fuel = *fuel;
        let Err(halt) = self.state.burst(
            #[inline(always)]
            |state| state.run(&self.code),
        );
        self.steps += u64::from(std::mem::replace(fuel, self.state.fuel) - self.state.fuel);
        halt
    }

    /// Counts a head variable's arguments, and readies them if they are to be asked for. `look` sees
    /// the state when that has made it largest.
    pub fn conclude(
        &mut self,
        mut halt: Halt,
        look: impl FnOnce(&State<'b, L, K, W>),
    ) -> Result<Halt, Limit> {
        let (head, args) = match &mut halt {
            Halt::Bound { index, args } => (Code::probe(*index as u32), args),
            Halt::Free { args, .. } => (self.state.at.evaluated(), args),
            Halt::Abstraction => return Ok(halt),
        };
        if self.normalising {
            self.state.settle(head, look)?;
        }
        let frames = &self.state.stack.items()[self.state.floor..];
        *args = frames.iter().filter(|frame| frame.code != Code::UPDATE).count() as u64;
        Ok(halt)
    }

    /// Puts bullet number `index` under the tape. `back` leads from its abstraction, going up, to the answer.
    pub fn push_probe(&mut self, index: u32, back: L::Run) {
        let (env, via) = (self.state.heap.keep(nil()), self.state.ledger.probe(index, back));
        self.state.stack.push(Frame { code: Code::probe(index), env, via, ..Frame::default() });
    }
}

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> Stepper for Lazy<'b, L, K, W> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.reserve(*fuel as usize)?;
        self.burst(fuel).map(|halt| self.conclude(halt, |_| {})).transpose()
    }

    fn deepen(&mut self, index: u32) {
        self.push_probe(index, L::Run::default());
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells();
        std::mem::replace(&mut self.state.peak, cells).max(cells).into()
    }

    fn bytes(&mut self) -> u64 {
        self.state.stack.bytes() + self.state.heap.bytes() + self.state.ledger.bytes()
    }

    fn code_bytes(&self) -> u64 {
        size_of_val(&self.code[..]) as u64 + self.state.ledger.code_bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let (State { beta, es, sea, update, .. }, under) = (&*self.state, self.under.count(self.steps));
        let (beta, es, sea, update) = (*beta, *es, *sea, *update);
        let sub = self.steps - sea - beta - es - update;
        [("sea", sea), ("beta", beta - under), ("sub", sub), ("update", update), ("es", es), ("under", under)]
            .into_iter()
    }
}

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> Normaliser for Lazy<'b, L, K, W> {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.steps);
        self.deepen(level);
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let state = &mut *self.state;
        state.heap.reserve(1)?;
        let frame = state.stack.pop_slot();
        let (code, mut env) = (frame.code, frame.env);
        state.path = take(&mut frame.via);
        if !code.is_node() {
            // An alias or a probe is no node, so it is entered as the variable of a binding.
            let empty = state.heap.keep(nil());
            env = state.heap.cons(code, env, empty, L::Run::default());
        }
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.at = if code.is_node() { code } else { Code::thunk(state.nodes + 2) };
        state.floor = state.stack.len();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::heap::{audit, audited_terms};

    #[test]
    fn the_live_cells_are_the_reachable_ones() {
        for term in audited_terms() {
            branded(|brand| {
                audit(Lazy::<()>::new(&term, false, (), brand), |Lazy { state, .. }| {
                    let roots = state.stack.items().iter().map(|frame| frame.env).chain([state.env]);
                    assert_eq!(state.heap.reachable(roots.collect()), state.heap.live);
                });
            });
        }
    }
}
