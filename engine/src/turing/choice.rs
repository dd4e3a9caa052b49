//! One of many things, as a Scott datum: a state or a symbol.
//!
//! Up to 16 things are `\c0 … c15. ci`. More are a word of such digits, `\c0 … c15. ci rest`, so that
//! neither a constant nor a case over a few of them grows with their number.

use std::fmt::Write;

use crate::{Node, Shape};

const LARGEST_RADIX: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    count: usize,
    radix: usize,
    digits: u32,
}

/// A piece of a case over a choice, in the order of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branch {
    /// The branch for one thing, by its rank among those listed.
    Listed(usize),
    /// A branch for things that are not listed. With `rest` it is handed the digits not yet read.
    Other {
        rest: bool,
    },
    /// Starts the case over the next digit.
    Open,
    Close,
}

impl Choice {
    pub fn among(count: usize) -> Self {
        let digits = (count.max(2) - 1).ilog(LARGEST_RADIX) + 1;
        let radix = (1..=LARGEST_RADIX).find(|radix| radix.pow(digits) >= count).unwrap_or(LARGEST_RADIX);
        Self { count, radix, digits }
    }

    /// The text of the thing of this rank.
    pub fn constant(self, rank: usize) -> String {
        let mut text = String::new();
        for place in (0..self.digits).rev() {
            text.push('\\');
            (0..self.radix).for_each(|digit| _ = write!(text, "c{digit} "));
            text.pop();
            let digit = rank / self.radix.pow(place) % self.radix;
            _ = write!(text, ". c{digit}{}", if place > 0 { " (" } else { "" });
        }
        text + &")".repeat(self.digits as usize - 1)
    }

    /// The rank of the thing that `node` is.
    pub fn rank(self, mut node: &Node) -> Option<usize> {
        let mut rank = 0;
        for place in (0..self.digits).rev() {
            let first = node.id();
            for _ in 0..self.radix {
                let Shape::Lam(body) = node.shape() else { return None };
                node = body;
            }
            let head;
            (head, node) = match node.shape() {
                Shape::App(head, rest) if place > 0 => (head, rest),
                _ if place == 0 => (node, node),
                _ => return None,
            };
            let Shape::Bound(binder) = head.shape() else { return None };
            rank = rank * self.radix + binder.id().checked_sub(first)?;
        }
        (rank < self.count).then_some(rank)
    }

    /// The branches of a case that tells apart the things `listed`, whose ranks go up.
    pub fn branches(self, listed: &[usize]) -> Vec<Branch> {
        let mut branches = Vec::new();
        self.add_branches(listed, 0, self.digits - 1, &mut branches);
        branches
    }

    /// `listed` starts at rank `first` of all those listed, and agrees in the digits above `place`.
    fn add_branches(self, mut listed: &[usize], mut first: usize, place: u32, branches: &mut Vec<Branch>) {
        for digit in 0..self.radix {
            let has_digit = |rank: &&usize| **rank / self.radix.pow(place) % self.radix == digit;
            let (these, later) = listed.split_at(listed.iter().take_while(has_digit).count());
            if these.is_empty() {
                branches.push(Branch::Other { rest: place > 0 });
            } else if place == 0 {
                branches.push(Branch::Listed(first));
            } else {
                branches.push(Branch::Open);
                self.add_branches(these, first, place - 1, branches);
                branches.push(Branch::Close);
            }
            (listed, first) = (later, first + these.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Term;

    #[test]
    fn every_constant_is_read_back() {
        for count in [1, 2, 16, 17, 256, 257, 300] {
            let choice = Choice::among(count);
            for rank in 0..count {
                let term: Term = choice.constant(rank).parse().unwrap();
                assert_eq!(choice.rank(term.root()), Some(rank));
                assert!(term.size() <= 2 * (LARGEST_RADIX + 2));
            }
        }
    }
}
