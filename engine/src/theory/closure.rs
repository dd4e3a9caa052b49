//! The Space KAM's closures, each with just the bindings that its code uses.

use std::fmt;

use super::expr::{Expr, Form, Name};
use super::shared::Shared;
use crate::{Shape, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Code {
    /// By its rank in pre-order.
    Node(usize),
    /// A bullet of the initial tape.
    Probe(u32),
}

/// Each closure after its binder, the outermost first.
pub(super) type Environment = Vec<(usize, Shared<Closure>)>;

#[derive(Clone)]
pub(super) struct Closure {
    pub code: Code,
    pub environment: Environment,
}

/// A closure within a Space KAM's environment or stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Nested {
    /// How many closures it is inside.
    pub nesting: usize,
    /// The [`Node::id`](crate::Node::id) of the binder that it is bound to, unless it is on the stack itself.
    pub binder: Option<usize>,
    /// That of its code, unless it is a probe.
    pub code: Option<usize>,
}

/// Some closures with their binders, each followed by those within it, and each after its nesting.
pub(super) fn unshared<'a>(
    mut outermost: impl Iterator<Item = (Option<usize>, &'a Closure)>,
) -> impl Iterator<Item = (usize, Option<usize>, &'a Closure)> {
    let mut pending = Vec::new();
    std::iter::from_fn(move || {
        let (nesting, binder, closure): (usize, _, &Closure) =
            pending.pop().or_else(|| outermost.next().map(|(binder, closure)| (0, binder, closure)))?;
        pending.extend(closure.bindings().map(|(binder, inner)| (nesting + 1, binder, inner)).rev());
        Some((nesting, binder, closure))
    })
}

impl Closure {
    /// The newest first.
    pub fn bindings(&self) -> impl DoubleEndedIterator<Item = (Option<usize>, &Self)> {
        self.environment.iter().rev().map(|(binder, closure)| (Some(*binder), &**closure))
    }
}

/// The term that closures point into.
pub(super) struct Program {
    /// In pre-order.
    pub subterms: Vec<Expr>,
    /// For each binder, its occurrences in pre-order.
    occurrences: Vec<Vec<usize>>,
}

impl Program {
    pub fn new(term: &Term) -> Self {
        let mut occurrences = vec![Vec::new(); term.size()];
        for node in term.nodes() {
            if let Shape::Bound(binder) = node.shape() {
                occurrences[binder.id()].push(node.id());
            }
        }
        Self { subterms: Expr::from(term).subterms().cloned().collect(), occurrences }
    }

    /// Whether the subterm at `node` has the variable of `binder`.
    pub fn uses(&self, node: usize, binder: usize) -> bool {
        let occurrences = &self.occurrences[binder];
        let next = occurrences.get(occurrences.partition_point(|&at| at < node));
        next.is_some_and(|&at| at < node + self.subterms[node].size())
    }

    /// `(t, E|t)`, for the subterm `t` at `node`.
    pub fn close(&self, node: usize, environment: &Environment) -> Closure {
        let environment =
            environment.iter().filter(|(binder, _)| self.uses(node, *binder)).cloned().collect();
        Closure { code: Code::Node(node), environment }
    }

    fn bound_by(&self, binder: usize) -> Option<&Name> {
        if let Form::Lam(x, _) | Form::Es(_, x, _) = self.subterms[binder].form() { Some(x) } else { None }
    }

    /// An environment or a stack, as in `[x←(f y, [f←•0]·[y←(z, ε)])]`.
    pub fn show<'a>(
        &self,
        outermost: impl Iterator<Item = (Option<usize>, &'a Closure)>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        // What ends each closure that has been begun.
        let mut endings: Vec<[&str; 2]> = Vec::new();
        for (nesting, binder, closure) in unshared(outermost) {
            let follows_another = endings.len() > nesting;
            endings.drain(nesting..).rev().flatten().try_for_each(|text| f.write_str(text))?;
            f.write_str(if follows_another { "·" } else { "" })?;
            if let Some(x) = binder.and_then(|binder| self.bound_by(binder)) {
                write!(f, "[{}←", x.text)?;
            }
            let ending = match closure.code {
                Code::Probe(number) => write!(f, "•{number}").map(|()| "")?,
                Code::Node(node) => {
                    write!(f, "({}, ", self.subterms[node])?;
                    if closure.environment.is_empty() { "ε)" } else { ")" }
                }
            };
            endings.push([ending, if binder.is_some() { "]" } else { "" }]);
        }
        f.write_str(if endings.is_empty() { "ε" } else { "" })?;
        endings.into_iter().rev().flatten().try_for_each(|text| f.write_str(text))
    }
}
