//! The states of a trace as strings of bits.

use anyhow::{Result, bail};
use liam_engine::theory::{self, Written};
use liam_engine::{Count, Limit, Machine, Term};

use crate::host::Watchdog;
use crate::show::{clipped, number};

pub const COLUMNS: [&str; 2] = ["bits", "written"];

/// A longer string takes seconds to write and read back.
const MOST_BITS: u64 = 1_000_000;

pub struct Strings<'a> {
    states: Box<dyn Iterator<Item = Written> + 'a>,
    /// The step of the next.
    step: u64,
}

impl<'a> Strings<'a> {
    /// Of a run whose longest state has `peak` bits, at `depth` or with `None` towards the normal form.
    pub fn new(machine: Machine, term: &'a Term, depth: Option<u32>, peak: Option<&Count>) -> Result<Self> {
        if let Some(peak) = peak.filter(|&peak| *peak > MOST_BITS.into()) {
            bail!(
                "a state of {} bits is too long to write; lower --max-steps, or drop --space bits",
                number::count(peak)
            );
        }
        let Some(states) = theory::write_states(machine, term, depth) else {
            bail!("{}; drop --space bits", liam_engine::MachineError::NoBits(machine));
        };
        let shown = states.enumerate().filter(|(rank, state)| *rank == 0 || state.follows_transition);
        Ok(Self { states: Box::new(shown.map(|(_, state)| state)), step: 0 })
    }

    /// Passes the states before `step`.
    pub fn skip_to(&mut self, step: u64, watchdog: &Watchdog) -> Result<(), Limit> {
        while self.step < step {
            self.next(1);
            watchdog.check()?;
        }
        Ok(())
    }

    /// The next state's [`COLUMNS`], of at most `width` characters.
    pub fn next(&mut self, width: usize) -> [String; 2] {
        self.step += 1;
        let bits = self.states.next().map(|state| state.bits).unwrap_or_default();
        [bits.len().to_string(), clipped(bits, width)]
    }
}
