//! The Space KAM: the KAM with environments cut down to the variables in use, and no chains of
//! variables. Its measure counts closures as if unshared; they are shared here, each knowing its size.

mod bits;
mod closures;
pub(super) mod code;
mod sizes;
mod state;
pub(super) mod uses;

use bits::WithBits;
use closures::{Closures, WIDTH};
use code::{Compiled, Instruction};
use sizes::{Sizes, Small, Words};
use state::{Burst, NAMES, State, WORK};
use uses::{Numbering, Use};

use super::entry::Entry;
use crate::Term;
use crate::runtime::arena::{Brand, Id, branded};
use crate::runtime::bits::Bits;
use crate::runtime::code::Code;
use crate::runtime::driver::Job;
use crate::runtime::int::{Int, Meter};
use crate::runtime::limit::Limit;
use crate::runtime::normalise::{Normaliser, Under};
use crate::runtime::outcome::Outcome;
use crate::runtime::pointers::Pointers;
use crate::runtime::registers::Registers;
use crate::runtime::stepper::{FIRST_BURST, Halt, Stepper};
use crate::runtime::storage::{Slot, Stack, leading};

pub(super) const ENTRY: Entry = Entry {
    summary: "the KAM with environments cut to the variables in use, and no variable chains",
    space: "closures in environment and stack, unshared",
    has_environments: true,
    ..Entry::new("space-kam", run)
};

fn run(job: Job<'_>) -> Outcome {
    branded(|brand| {
        if job.limits.counts_bits {
            let pointers = Pointers::new(job.term);
            job.run_or_normalise(|term| SpaceKam::new(term, brand, WithBits::new(&pointers)))
        } else {
            job.run_or_normalise(|term| SpaceKam::new(term, brand, Small::default()))
        }
    })
}

struct SpaceKam<'t, 'b, M: Words> {
    term: &'t Term,
    code: Compiled,
    scratch: Vec<Use>,
    state: Registers<State<'b, M::Size>>,
    /// The measure, until there is a `large` one.
    small: M,
    large: Option<M::Large>,
    counts: [u64; 6],
    /// The probes taken by `beta_w`, and by `beta_nw`.
    under: [Under; 2],
    /// The argument of a normal form that has its turn, if it is a probe.
    probe: Option<Id<'b>>,
    numbers: Meter,
}

impl<'t, 'b, M: Words> SpaceKam<'t, 'b, M> {
    fn new(term: &'t Term, brand: Brand<'b>, small: M) -> Self {
        let (code, mut stack) = (Compiled::new(term, Numbering::Used), Stack::default());
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = stack.reserve(FIRST_BURST + 1);
        let env = vec![Id::FIRST; code.uses.height].into();
        Self {
            term,
            code,
            scratch: Vec::new(),
            state: Registers::new(State {
                at: 0,
                env,
                stack,
                floor: 0,
                closures: Closures::new(brand),
                work: 0,
            }),
            small,
            large: None,
            counts: [0; 6],
            under: Default::default(),
            probe: None,
            numbers: Meter::start(),
        }
    }

    fn reserve(&mut self, closures: usize) -> Result<(), Limit> {
        let widest = self.code.uses.height;
        let further = if widest > WIDTH { (WORK + widest).min(closures * widest) / (WIDTH - 1) } else { 0 };
        self.state.closures.reserve(closures + further)?;
        self.state.stack.reserve(closures)?;
        if !self.small.has_room() {
            self.large.get_or_insert_with(|| self.small.enlarged()).reserve(closures)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn burst<S: Sizes<Size = M::Size>>(&mut self, mut sizes: S, fuel: &mut u32) -> S {
        let Self { term, code, scratch, counts, .. } = self;
        let mut burst = Burst { term, code, scratch, counts, sizes: &mut sizes, fuel: *fuel };
        self.state.burst(
            #[inline(always)]
            |state| state.run(&mut burst),
        );
        *fuel = burst.fuel;
        sizes
    }
}

impl<M: Words> Stepper for SpaceKam<'_, '_, M> {
    const COUNTS_BITS: bool = M::COUNTS_BITS;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        if let Some(probe) = self.probe {
            return Ok(Some(Halt::Bound {
                index: self.state.closures[probe].code.probe_number().into(),
                args: 0,
            }));
        }
        self.reserve(*fuel as usize + 1)?;
        match self.large.take() {
            Some(large) => self.large = Some(self.burst(large, fuel)),
            None => self.small = self.burst(self.small, fuel),
        }
        Ok(self.state.halt(&self.code))
    }

    fn deepen(&mut self, index: u32) {
        fn add<S: Sizes>(sizes: &mut S, size: S::Size) {
            sizes.gain(size);
            sizes.note_peak();
        }
        let size = self.small.bare(|pointers| pointers.probe(index));
        let probe = self.state.closures.make(Code::probe(index), size);
        self.state.stack.push(probe);
        match &mut self.large {
            Some(large) => add(large, size),
            None => add(&mut self.small, size),
        }
    }

    fn take_peak(&mut self) -> Int {
        self.large.as_mut().map_or_else(|| self.small.take_peak(), Sizes::take_peak)
    }

    fn weigh(&mut self) {
        self.large.as_mut().map_or_else(|| self.small.weigh(), Sizes::weigh);
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.large.as_mut().map_or_else(|| self.small.take_bits(), Sizes::take_bits)
    }

    fn bytes(&mut self) -> u64 {
        let State { env, stack, closures, .. } = &mut *self.state;
        let env = (leading(env, Id::is_used) * size_of::<Id<'_>>()) as u64;
        let numbers = self.large.as_ref().map_or(0, Sizes::bytes) + self.numbers.bytes();
        env + stack.bytes() + closures.bytes() + numbers
    }

    fn code_bytes(&self) -> u64 {
        self.code.bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let [sea_v, sea_nv, beta_w, beta_nw, sub, es] = self.counts;
        let [unused, used] = self.under.each_ref().map(|under| under.count(self.counts.iter().sum()));
        let counts = [sea_v, sea_nv, beta_w - unused, beta_nw - used, sub, es];
        NAMES.into_iter().zip(counts).chain([("under", unused + used)])
    }
}

impl<M: Words> Normaliser for SpaceKam<'_, '_, M> {
    fn go_under(&mut self, level: u32) {
        let is_used = matches!(self.code.instructions[self.state.at], Instruction::BetaNw(_));
        self.under[usize::from(is_used)].note(self.counts.iter().sum());
        self.deepen(level);
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let Self { term, code, scratch, counts, state, probe, .. } = self;
        match &mut self.large {
            Some(sizes) => state.turn(probe, &mut Burst { term, code, scratch, counts, sizes, fuel: 0 }),
            None => {
                state.turn(probe, &mut Burst { term, code, scratch, counts, sizes: &mut self.small, fuel: 0 })
            }
        }
        Ok(())
    }
}
