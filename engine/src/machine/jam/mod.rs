//! The Jumping Abstract Machine: the IAM with whole logs in its positions, shared by pointer, so that
//! one `jmp` stands for a whole backtracking.

mod state;

use state::{Counters, NAMES, Position, State, Transition};

use super::entry::Entry;
use crate::runtime::arena::{Brand, branded};
use crate::runtime::bits::{Bits, Bullet};
use crate::runtime::code::Code;
use crate::runtime::driver::Job;
use crate::runtime::heap::{Heap, nil};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::Normaliser;
use crate::runtime::outcome::Outcome;
use crate::runtime::registers::Registers;
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::storage::Stack;
use crate::runtime::weights::{Weigher, Weights};
use crate::term::Term;

pub(super) const ENTRY: Entry = Entry {
    summary: "the Jumping Abstract Machine: the IAM, jumping where it would backtrack",
    space: "tape entries + distinct reachable log cells",
    ..Entry::new("jam", run)
};

fn run(job: Job<'_>) -> Outcome {
    branded(|brand| {
        if job.limits.counts_bits {
            job.run_or_normalise(|term| Jam::new(term, brand, Weights::new(term)))
        } else {
            job.run_or_normalise(|term| Jam::new(term, brand, ()))
        }
    })
}

struct Jam<'t, 'b, W> {
    state: Registers<State<'t, 'b, W>>,
    counters: Counters,
    /// The head variables with arguments still to be asked for. `bullets` is how many each has in all.
    heads: Stack<Position<'b>>,
    /// The peak before their number last changed.
    earlier_peak: u64,
}

impl<'t, 'b, W: Weigher> Jam<'t, 'b, W> {
    fn new(term: &'t Term, brand: Brand<'b>, weigher: W) -> Self {
        let (nodes, node, mut logs) = (term.nodes(), term.root(), Heap::weighed(brand, weigher));
        let (log, sought) = (logs.keep(nil()), Position::default());
        let state = State { nodes, node, down: true, logs, log, bullets: 0, sought, peak: 0, fuel: 0 };
        let counters = Counters { counts: [0; 10], waiting: 0 };
        Self { state: Registers::new(state), counters, heads: Stack::default(), earlier_peak: 0 }
    }

    /// Gives the head variable of a final state, and drops the rest of the token.
    fn take_head(&mut self) -> Position<'b> {
        let state = &mut *self.state;
        if state.down {
            let variable = Code::thunk(state.node.label.id);
            return Position { variable, log: state.log, bullets: state.bullets };
        }
        state.logs.release(state.log);
        state.sought
    }
}

impl<W: Weigher> Stepper for Jam<'_, '_, W> {
    /// The position, the log, and the count of the bullets on top.
    const REGISTERS: u64 = 16;
    const COUNTS_BITS: bool = W::WEIGHS;
    const BULLET: Bullet = Bullet::Bit;

    #[inline(never)]
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.state.logs.reserve(*fuel as usize)?;
        self.state.fuel = *fuel;
        self.state.burst(
            #[inline(always)]
            |state| state.run(&mut self.counters),
        );
        *fuel = self.state.fuel;
        Ok(self.state.halt())
    }

    fn deepen(&mut self, _index: u32) {
        self.state.bullets += 1;
        self.state.note_peak(true);
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.state.cells(self.state.down);
        let peak = std::mem::replace(&mut self.state.peak, cells) + self.counters.waiting;
        peak.max(std::mem::take(&mut self.earlier_peak)).into()
    }

    fn weigh(&mut self) {
        let down = self.state.down;
        self.state.weigh(down, self.counters.waiting);
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.state.logs.weigher.take_bits()
    }

    fn bytes(&mut self) -> u64 {
        let has_gone_up = [Transition::Var, Transition::Arg].map(|made| self.counters.counts[made as usize]);
        let tape = if has_gone_up == [0; 2] { 0 } else { size_of::<Position<'_>>() };
        tape as u64 + self.heads.bytes() + self.state.logs.bytes()
    }

    fn code_bytes(&self) -> u64 {
        0
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.counters.counts)
    }
}

/// Where the IAM runs in reverse to a head variable, the JAM keeps its position and jumps there.
impl<W: Weigher> Normaliser for Jam<'_, '_, W> {
    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.heads.reserve(1)?;
        self.earlier_peak = self.earlier_peak.max(self.state.peak + self.counters.waiting);
        let (found, state) = (self.take_head(), &mut *self.state);
        let mut head = found;
        if index > 0 {
            head = self.heads.pop();
            state.logs.release(found.log);
            state.logs.weigher.remove(head.variable);
        }
        if index + 1 < head.bullets {
            state.logs.keep(head.log);
            state.logs.weigher.add(head.variable);
            self.heads.push(head);
        }
        state.sought = Position { variable: Code::probe(binders), log: state.logs.keep(nil()), bullets: 0 };
        state.node = &state.nodes[head.variable.thunk_number() as usize];
        (state.log, state.bullets, state.down) = (head.log, index, false);
        (state.peak, self.counters.waiting) = (state.cells(false), self.heads.len() as u64);
        Ok(())
    }
}
