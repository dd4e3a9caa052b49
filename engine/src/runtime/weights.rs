//! The pointers that a state holds, added up as they come and go.

use super::bits::{Bits, RunningBits};
use super::code::Code;
use super::pointers::Pointers;
use crate::Term;

/// A code of the machine's own, such as an update mark: the root's address, which no closure has, and two bits.
const OWN_CODE: u64 = 3;

pub(crate) struct Weights {
    pub pointers: Pointers,
    /// The bits of the current node, and of every pointer in the state.
    pub sum: u64,
    pub running: RunningBits,
}

impl Weights {
    pub fn new(term: &Term) -> Self {
        let pointers = Pointers::new(term);
        Self { sum: pointers.width(), pointers, running: RunningBits::default() }
    }

    #[inline(always)]
    pub fn of(&self, code: Code) -> u64 {
        if code.is_node() && (code.node() as usize) < self.pointers.nodes() {
            return self.pointers.node(code.node());
        }
        code.as_probe().map_or(OWN_CODE, |number| self.pointers.probe(number))
    }

    /// Counts a state that has `others` bits beside those of `sum`.
    #[inline(always)]
    pub fn note(&mut self, others: u64) {
        self.running.note(self.sum + others);
    }
}

/// Is told the code of each cell that comes or goes. Only a run that counts bits has any use for it.
pub(crate) trait Weigher {
    const WEIGHS: bool;

    fn weights(&mut self) -> Option<&mut Weights>;

    fn as_weights(&self) -> Option<&Weights> {
        None
    }

    #[inline(always)]
    fn add(&mut self, code: Code) {
        if let Some(weights) = self.weights() {
            weights.sum += weights.of(code);
        }
    }

    #[inline(always)]
    fn remove(&mut self, code: Code) {
        if let Some(weights) = self.weights() {
            weights.sum -= weights.of(code);
        }
    }

    fn take_bits(&mut self) -> Option<Bits> {
        Some(self.weights()?.running.take())
    }
}

impl Weigher for () {
    const WEIGHS: bool = false;

    #[inline(always)]
    fn weights(&mut self) -> Option<&mut Weights> {
        None
    }
}

impl Weigher for Weights {
    const WEIGHS: bool = true;

    #[inline(always)]
    fn weights(&mut self) -> Option<&mut Weights> {
        Some(self)
    }

    fn as_weights(&self) -> Option<&Weights> {
        Some(self)
    }
}
