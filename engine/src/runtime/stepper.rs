//! What the driver asks of a machine.

use super::bits::{Bits, Bullet};
use super::int::Int;
use super::limit::Limit;
use super::outcome::Outcome;

/// A final state.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    Abstraction,
    Bound { index: u64, args: u64 },
    Free { name: u32, args: u64 },
}

/// The most transitions between two checks of the limits.
pub(crate) const MAX_BURST: u32 = 4096;

/// The fewest, which machines make room for before the clock starts.
pub(crate) const FIRST_BURST: usize = 32;

/// A machine in the middle of a run.
pub(crate) trait Stepper {
    /// The bytes of a state outside its stacks and heaps: by default, a place in the term and an environment.
    const REGISTERS: u64 = 8;
    const COUNTS_BITS: bool = false;
    const BULLET: Bullet = Bullet::Pointer;

    /// Makes transitions while there is `fuel`, at most [`MAX_BURST`]. Says if the state reached is
    /// final, even when no fuel is left. May pause early after costly work, and fails if it cannot
    /// have the memory. It leaves room for one [`deepen`](Self::deepen).
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit>;

    /// At `⇓`, puts bullet number `index` under the tape.
    fn deepen(&mut self, index: u32);

    /// The most cells in any state since the last call, the state at that call included.
    fn take_peak(&mut self) -> Int;

    /// Counts the bits of the present state. [`advance`](Self::advance) counts those after each transition.
    fn weigh(&mut self) {}

    /// What has been counted since the last call.
    fn take_bits(&mut self) -> Option<Bits> {
        None
    }

    /// The high-water mark of memory.
    fn bytes(&mut self) -> u64;

    /// The size of the term's compiled form.
    fn code_bytes(&self) -> u64;

    /// Each transition with its count.
    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)>;

    /// Whether there is work to do off the clock, after this many steps.
    fn wants_pause(&self, _steps: u64) -> bool {
        false
    }

    /// Compiles or takes measurements, off the clock.
    fn pause(&mut self, _steps: u64) {}

    /// Adds what only this machine knows.
    fn complete(&mut self, _outcome: &mut Outcome) {}
}
