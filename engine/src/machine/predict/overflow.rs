//! Whether a run's numbers have held.

use crate::runtime::limit::Limit;
use crate::runtime::steps::WORD;

/// The bits of every word made so far. A sum at most doubles, so none passes [`WORD`] unseen.
#[derive(Clone, Copy, Default)]
pub(super) struct Overflow(u64);

impl Overflow {
    #[inline(always)]
    pub fn note(&mut self, word: u64) {
        self.0 |= word;
    }

    pub fn is_avoided(self) -> bool {
        self.0 < WORD
    }

    /// After an overflow the run is void, and any limit will do to end it.
    pub fn check(self) -> Result<(), Limit> {
        if self.is_avoided() { Ok(()) } else { Err(Limit::Memory) }
    }

    /// Long numbers make a transition costly, in time and in memory.
    pub fn burst(is_long: bool) -> u32 {
        if is_long { 256 } else { u32::MAX }
    }
}
