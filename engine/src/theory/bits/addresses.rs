//! What every state is written in: numbers, and pointers into the term.

use crate::theory::closure::Code;
use crate::{Node, Shape, Term};

/// A state that can be written down.
pub(super) trait Codec: Sized {
    fn write(&self, term: &Addresses<'_>, out: &mut String);

    /// `self` lends only what the normal form so far would tell: how many arguments wait their turn.
    fn read(&self, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Self>;

    fn is(&self, other: &Self) -> bool;
}

/// Appends a number in so many bits.
pub(super) fn fixed(number: usize, width: usize, out: &mut String) {
    out.extend((0..width).rev().map(|digit| if number >> digit & 1 == 1 { '1' } else { '0' }));
}

pub(super) fn flag(is_set: bool, out: &mut String) {
    fixed(is_set.into(), 1, out);
}

/// Elias's γ code: a zero for each binary digit after the first, and then the digits.
pub(super) fn gamma(number: usize, out: &mut String) {
    fixed(0, digits(number) - 1, out);
    fixed(number, digits(number), out);
}

pub(super) fn digits(number: usize) -> usize {
    (usize::BITS - number.leading_zeros()) as usize
}

/// The bits that are still to be read.
pub(super) struct Reader<'a>(pub &'a str);

impl Reader<'_> {
    pub fn has_more(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn fixed(&mut self, width: usize) -> Option<usize> {
        let taken;
        (taken, self.0) = self.0.split_at_checked(width)?;
        Some(taken.bytes().fold(0, |number, digit| number << 1 | usize::from(digit == b'1')))
    }

    pub fn flag(&mut self) -> Option<bool> {
        Some(self.fixed(1)? == 1)
    }

    pub fn gamma(&mut self) -> Option<usize> {
        self.fixed(2 * self.0.find('1')? + 1)
    }
}

/// Nodes count from 1, breadth first and left before right. The probes follow them.
pub(super) struct Addresses<'t> {
    pub term: &'t Term,
    in_order: Vec<&'t Node>,
    /// By rank in pre-order: the address, the binders above, and the arguments and values around.
    facts: Vec<[usize; 3]>,
}

impl<'t> Addresses<'t> {
    pub fn new(term: &'t Term) -> Self {
        let (mut in_order, mut facts) = (vec![term.root()], vec![[1, 0, 0]; term.size()]);
        for next in 0..term.size() {
            let [_, binders, level] = facts[in_order[next].id()];
            let children = match in_order[next].shape() {
                Shape::Lam(t) => vec![(t, binders + 1, level)],
                Shape::App(t, u) => vec![(t, binders, level), (u, binders, level + 1)],
                Shape::Es(t, u) => vec![(t, binders + 1, level), (u, binders, level + 1)],
                Shape::Bound(_) | Shape::Free => vec![],
            };
            for (child, binders, level) in children {
                in_order.push(child);
                facts[child.id()] = [in_order.len(), binders, level];
            }
        }
        Self { term, in_order, facts }
    }

    pub fn of(&self, code: Code) -> usize {
        match code {
            Code::Node(node) => self.facts[node][0],
            Code::Probe(number) => self.term.size() + 1 + number as usize,
        }
    }

    /// There is nothing at 0.
    pub fn at(&self, address: usize) -> Option<Code> {
        let node = self.in_order.get(address.checked_sub(1)?);
        Some(node.map_or_else(
            || Code::Probe((address - self.term.size() - 1) as u32),
            |node| Code::Node(node.id()),
        ))
    }

    /// The bits of the current node.
    pub fn width(&self) -> usize {
        digits(self.term.size())
    }

    pub fn binders(&self, node: usize) -> usize {
        self.facts[node][1]
    }

    pub fn level(&self, node: usize) -> usize {
        self.facts[node][2]
    }
}
