//! Looks at a normal form one constructor at a time.

use crate::{Node, Shape, Term};

/// What `λx₀ … λxₖ₋₁. xᵢ a b` is, for a given k and at most two arguments.
pub(super) enum View<'t> {
    /// `i`, with the arguments.
    Case(usize, Vec<&'t Node>),
    /// The part of a normal form that was not computed.
    Hole,
    Other,
}

/// A run names its hole `_`, with primes if the term has that name itself.
pub(super) fn is_hole(term: &Term, node: &Node) -> bool {
    matches!(node.shape(), Shape::Free)
        && term.name(node).is_some_and(|name| name.trim_end_matches('\'') == "_")
}

pub(super) fn view<'t>(term: &Term, top: &'t Node, binders: usize) -> View<'t> {
    let mut node = top;
    for _ in 0..binders {
        match node.shape() {
            Shape::Lam(body) => node = body,
            _ if is_hole(term, node) => return View::Hole,
            _ => return View::Other,
        }
    }
    let mut arguments = Vec::new();
    while let (Shape::App(function, argument), ..2) = (node.shape(), arguments.len()) {
        arguments.insert(0, argument);
        node = function;
    }
    match node.shape() {
        Shape::Bound(binder) if binder.id() >= top.id() => View::Case(binder.id() - top.id(), arguments),
        _ if is_hole(term, node) && arguments.is_empty() => View::Hole,
        _ => View::Other,
    }
}
