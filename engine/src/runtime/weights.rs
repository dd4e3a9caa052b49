//! The pointers that a state holds, added up as they come and go.

use super::bits::Gauge;
use super::code::Code;
use super::pointers::Pointers;
use crate::Term;

/// A code of the machine's own, such as an update mark: the root's address, which no closure has, and two bits.
const OWN_CODE: u64 = 3;

pub(crate) struct Weights {
    pub pointers: Pointers,
    /// The bits of the current node, and of every pointer in the state.
    pub sum: u64,
    pub gauge: Gauge,
}

impl Weights {
    pub fn new(term: &Term) -> Self {
        let pointers = Pointers::new(term);
        Self { sum: pointers.width(), pointers, gauge: Gauge::default() }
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
        self.gauge.note(self.sum + others);
    }
}
