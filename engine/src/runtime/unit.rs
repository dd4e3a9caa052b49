//! What the parts of an unshared state weigh, for those who predict a run: a cell each, or their bits.

use super::pointers::Pointers;
use crate::term::Term;

/// Every weight follows from those of the pointers. A bullet weighs 1 in either unit.
pub(crate) trait Unit {
    const IS_BITS: bool;

    fn of(term: &Term) -> Self;

    /// The Space KAM's closure of this node, without its environment.
    fn closure(&self, node: u32) -> i64;

    fn probe(&self, number: u32) -> i64;

    /// The Space KAM's first state, with so many probes.
    fn initial_stack(&self, probes: u64) -> u64;

    /// The IAM's logged position of this variable, without its log. One bit tells it from a bullet.
    #[inline(always)]
    fn position(&self, variable: u32) -> i64 {
        i64::from(Self::IS_BITS) + self.closure(variable)
    }

    /// The IAM's question about an argument under so many binders.
    fn question(&self, binders: u32) -> i64 {
        i64::from(Self::IS_BITS) + self.probe(binders)
    }

    /// The IAM's first state, with so many bullets. One bit is its direction.
    fn initial_token(&self, bullets: u64) -> u64 {
        self.initial_stack(0) + u64::from(Self::IS_BITS) + bullets
    }
}

pub(crate) struct Cells;

impl Unit for Cells {
    const IS_BITS: bool = false;

    fn of(_: &Term) -> Self {
        Self
    }

    #[inline(always)]
    fn closure(&self, _: u32) -> i64 {
        1
    }

    fn probe(&self, _: u32) -> i64 {
        1
    }

    fn initial_stack(&self, probes: u64) -> u64 {
        probes
    }
}

pub(crate) struct Bits(Pointers);

impl Unit for Bits {
    const IS_BITS: bool = true;

    fn of(term: &Term) -> Self {
        Self(Pointers::new(term))
    }

    #[inline(always)]
    fn closure(&self, node: u32) -> i64 {
        self.0.node(node) as i64
    }

    fn probe(&self, number: u32) -> i64 {
        self.0.probe(number) as i64
    }

    fn initial_stack(&self, probes: u64) -> u64 {
        self.0.width() + self.0.probes(probes)
    }
}
