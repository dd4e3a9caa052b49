//! What a pointer into the term costs in bits. docs/bits.md has the measure.

use crate::term::{Side, Term};

/// The length of a positive number in Elias's γ code.
#[inline(always)]
pub(crate) fn gamma(number: u64) -> u64 {
    2 * u64::from((number | 1).ilog2()) + 1
}

/// The binary digits of a number, of which 0 has none.
#[inline(always)]
pub(crate) fn digits(number: u64) -> u64 {
    (u64::BITS - number.leading_zeros()).into()
}

/// Each node's address, by its rank in pre-order: from 1, breadth first and left before right.
pub(crate) fn addresses(term: &Term) -> Vec<u32> {
    // The nodes of one depth are in pre-order already, so it is enough to count those above them.
    let (mut numbers, mut next) = (Vec::<u32>::with_capacity(term.size()), vec![1]);
    for node in term.nodes() {
        let depth = if node.label.side == Side::Root { 0 } else { numbers[node.up().id()] as usize + 1 };
        numbers.push(depth as u32);
        next.resize(next.len().max(depth + 2), 0);
        next[depth + 1] += 1;
    }
    (1..next.len()).for_each(|depth| next[depth] += next[depth - 1]);
    for number in &mut numbers {
        let address = &mut next[*number as usize];
        *number = std::mem::replace(address, *address + 1);
    }
    numbers
}

/// The bits of the pointers to the first `count` probes, in a term of this size.
pub(crate) fn probe_pointers(size: usize, count: u64) -> u64 {
    // Every address from 2^k on takes two bits more.
    let up_to = |last: u64| last + (1..digits(last)).map(|k| 2 * (last + 1 - (1 << k))).sum::<u64>();
    up_to(size as u64 + count) - up_to(size as u64)
}

/// The lengths of the pointers to a term's nodes and probes.
pub(crate) struct Pointers(Box<[u8]>);

impl Pointers {
    pub fn new(term: &Term) -> Self {
        Self(addresses(term).into_iter().map(|address| gamma(address.into()) as u8).collect())
    }

    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.0.len()
    }

    /// The bits of a state's current node, which are the same for every node.
    pub fn width(&self) -> u64 {
        digits(self.0.len() as u64)
    }

    /// To a node, by its rank in pre-order.
    #[inline(always)]
    pub fn node(&self, id: u32) -> u64 {
        self.0[id as usize].into()
    }

    /// To a probe, or to a question under so many binders. Their addresses follow the nodes'.
    #[inline(always)]
    pub fn probe(&self, number: u32) -> u64 {
        gamma(self.0.len() as u64 + 1 + u64::from(number))
    }

    /// To each of the first `count` probes, in all.
    pub fn probes(&self, count: u64) -> u64 {
        probe_pointers(self.0.len(), count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_go_breadth_first_and_probes_follow() {
        let term: Term = r"(\x. x x) (\y. y)".parse().unwrap();
        assert_eq!(addresses(&term), [1, 2, 4, 6, 7, 3, 5]);
        let pointers = Pointers::new(&term);
        assert_eq!((pointers.width(), [0, 1, 2].map(|id| pointers.node(id))), (3, [1, 3, 5]));
        for count in 0..100 {
            assert_eq!(pointers.probes(count.into()), (0..count).map(|number| pointers.probe(number)).sum());
        }
    }
}
