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

/// [`view`] or [`view_up_to_eta`].
pub(super) type Viewer = for<'t> fn(&Term, &'t Node, usize) -> View<'t>;

/// A run names its hole `_`, with primes if the term has that name itself.
pub(super) fn is_hole(term: &Term, node: &Node) -> bool {
    matches!(node.shape(), Shape::Free)
        && term.name(node).is_some_and(|name| name.trim_end_matches('\'') == "_")
}

/// Like [`view`], but `\z w. z a b w` is taken as `\z. z a b`, from which no program can tell it.
pub(super) fn view_up_to_eta<'t>(term: &Term, top: &'t Node, binders: usize) -> View<'t> {
    let (mut node, mut all) = (top, 0);
    while let Shape::Lam(body) = node.shape() {
        (node, all) = (body, all + 1);
    }
    if all <= binders {
        return view(term, top, binders);
    }
    for extra in (binders..all).rev() {
        let is_extra =
            |last: &Node| matches!(last.shape(), Shape::Bound(binder) if binder.id() == top.id() + extra);
        match node.shape() {
            Shape::App(function, last) if is_extra(last) || is_hole(term, last) => node = function,
            _ if is_hole(term, node) => return View::Hole,
            _ => return View::Other,
        }
    }
    case(term, top, binders, node)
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
    case(term, top, binders, node)
}

/// `node` is what stands under the `binders` that start at `top`.
fn case<'t>(term: &Term, top: &Node, binders: usize, mut node: &'t Node) -> View<'t> {
    let mut arguments = Vec::new();
    while let (Shape::App(function, argument), ..2) = (node.shape(), arguments.len()) {
        arguments.insert(0, argument);
        node = function;
    }
    match node.shape() {
        Shape::Bound(binder) if (top.id()..top.id() + binders).contains(&binder.id()) => {
            View::Case(binder.id() - top.id(), arguments)
        }
        _ if is_hole(term, node) && arguments.is_empty() => View::Hole,
        _ => View::Other,
    }
}
