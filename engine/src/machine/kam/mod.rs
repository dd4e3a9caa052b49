//! The Krivine machine: call by name, with linked environments, freeing what is unreachable.

mod state;

use state::{Closure, State};

use super::entry::Entry;
use crate::runtime::arena::{Brand, branded};
use crate::runtime::bits::Bits;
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
    summary: "the Krivine machine: call by name, freeing what is unreachable",
    space: "stack entries + distinct reachable bindings",
    has_environments: true,
    keeps_bindings: true,
    ..Entry::new("kam", run)
};

fn run(job: Job<'_>) -> Outcome {
    if job.limits.counts_bits { run_on(Weights::new(job.term), job) } else { run_on((), job) }
}

fn run_on<W: Weigher>(weigher: W, job: Job<'_>) -> Outcome {
    branded(|brand| {
        if !is_wide(job.term) {
            job.run_or_normalise(|term| Kam::<(), W>::new(term, brand, weigher))
        } else {
            job.run_or_normalise(|term| Kam::<Shortcut<'_>, W>::new(term, brand, weigher))
        }
    })
}

struct Kam<'b, K, W> {
    code: Vec<Instruction>,
    state: Registers<State<'b, K, W>>,
    steps: u64,
    /// The closures pushed and popped other than by a transition.
    probes: u64,
    restarts: u64,
    under: Under,
}

impl<'b, K: Link<'b>, W: Weigher> Kam<'b, K, W> {
    fn new(term: &Term, brand: Brand<'b>, weigher: W) -> Self {
        let (mut heap, mut stack) = (Heap::weighed(brand, weigher), Stack::default());
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = stack.reserve(FIRST_BURST + 1);
        let env = heap.keep(nil());
        let state = Registers::new(State {
            at: Code::ROOT,
            env,
            stack,
            floor: 0,
            heap,
            fuel: 0,
            peak: 0,
            beta: 0,
            es: 0,
        });
        // A variable's index spares a look at its node, but its pointer is then not known.
        let mut code = code::compile_with(term, |node| match node.label.kind {
            Kind::Bound if !W::WEIGHS => Code::variable(node.label.index),
            _ => Code::thunk(node.label.id),
        });
        code::pad(&mut code);
        Self { code, state, steps: 0, probes: 0, restarts: 0, under: Under::default() }
    }
}

impl<'b, K: Link<'b>, W: Weigher> Stepper for Kam<'b, K, W> {
    const COUNTS_BITS: bool = W::WEIGHS;

    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.state.stack.reserve(*fuel as usize + 1)?;
        self.state.heap.reserve(*fuel as usize)?;
        self.state.fuel = *fuel;
        let Err(halt) = self.state.burst(
            #[inline(always)]
            |state| if W::WEIGHS { state.run_weighing(&self.code) } else { state.run(&self.code) },
        );
        self.steps += u64::from(std::mem::replace(fuel, self.state.fuel) - self.state.fuel);
        Ok(halt)
    }

    fn deepen(&mut self, index: u32) {
        let env = self.state.heap.keep(nil());
        self.state.stack.push(Closure { code: Code::probe(index), env });
        self.state.heap.weigher.add(Code::probe(index));
        self.state.note_peak();
        self.probes += 1;
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells();
        (std::mem::replace(&mut self.state.peak, cells) as u64).into()
    }

    fn weigh(&mut self) {
        self.state.weigh();
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.state.heap.weigher.take_bits()
    }

    fn bytes(&mut self) -> u64 {
        self.state.stack.bytes() + self.state.heap.bytes()
    }

    fn code_bytes(&self) -> u64 {
        size_of_val(&self.code[..]) as u64
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let State { beta, es, ref stack, .. } = *self.state;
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

impl<'b, K: Link<'b>, W: Weigher> Normaliser for Kam<'b, K, W> {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.steps);
        self.deepen(level);
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let state = &mut *self.state;
        let Closure { code, env } = state.stack.pop();
        state.heap.release(std::mem::replace(&mut state.env, env));
        state.heap.weigher.remove(code);
        state.at = code;
        state.floor = state.stack.len();
        self.restarts += 1;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::heap::{audit, audited_terms};

    #[test]
    fn the_live_bindings_are_the_reachable_ones() {
        for term in audited_terms() {
            branded(|brand| {
                audit(Kam::<(), ()>::new(&term, brand, ()), |Kam { state, .. }| {
                    let roots = state.stack.items().iter().map(|closure| closure.env).chain([state.env]);
                    assert_eq!(state.heap.reachable(roots.collect()), state.heap.live);
                });
            });
        }
    }
}
