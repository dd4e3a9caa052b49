//! The binders that each subterm refers to, so that a closure can hold those and no others.

use std::ops::Range;

use crate::term::{Node, Shape, Term};

#[derive(Default)]
pub(super) struct Scopes {
    /// By node, a part of `binders`.
    spans: Vec<Range<u32>>,
    /// Binders by their rank in pre-order, each span from the outermost.
    binders: Vec<u32>,
}

impl Scopes {
    /// Fails if the lists would have more than `room` entries, as they can grow quadratically.
    pub fn read(&mut self, term: &Term, room: usize) -> Option<()> {
        self.binders.clear();
        self.spans.clear();
        self.spans.resize(term.size(), 0..0);
        for node in term.nodes().iter().rev() {
            let start = self.binders.len() as u32;
            self.spans[node.id()] = match node.shape() {
                Shape::Free => 0..0,
                Shape::Bound(binder) => {
                    self.binders.push(binder.id() as u32);
                    start..start + 1
                }
                Shape::Lam(body) => self.outside(body, node),
                Shape::App(function, argument) => self.union(self.span(function), self.span(argument)),
                Shape::Es(body, value) => self.union(self.outside(body, node), self.span(value)),
            };
            if self.binders.len() > room {
                return None;
            }
        }
        Some(())
    }

    pub fn of(&self, node: usize) -> &[u32] {
        let Range { start, end } = self.spans[node];
        &self.binders[start as usize..end as usize]
    }

    fn span(&self, node: &Node) -> Range<u32> {
        self.spans[node.id()].clone()
    }

    /// What `body` refers to, but for the binder just above it.
    fn outside(&self, body: &Node, binder: &Node) -> Range<u32> {
        let is_used = self.of(body.id()).last() == Some(&(binder.id() as u32));
        let span = self.span(body);
        span.start..span.end - u32::from(is_used)
    }

    fn union(&mut self, mut left: Range<u32>, mut right: Range<u32>) -> Range<u32> {
        if left.is_empty() || right.is_empty() {
            return if left.is_empty() { right } else { left };
        }
        let start = self.binders.len() as u32;
        while !(left.is_empty() && right.is_empty()) {
            let first =
                |span: &Range<u32>| span.clone().next().map_or(u32::MAX, |at| self.binders[at as usize]);
            let (ours, theirs) = (first(&left), first(&right));
            self.binders.push(ours.min(theirs));
            left.start += u32::from(ours <= theirs);
            right.start += u32::from(theirs <= ours);
        }
        start..self.binders.len() as u32
    }
}
