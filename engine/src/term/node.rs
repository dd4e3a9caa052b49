//! A node, as the library's users see it.

use std::fmt;

use super::arena::Node;
use super::label::{Kind, Side};

/// A node's constructor, with the nodes that it links to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'t> {
    /// A bound variable, with its binder: an abstraction or an explicit substitution.
    Bound(&'t Node),
    /// A free variable.
    Free,
    /// `λx.t`, with `t`.
    Lam(&'t Node),
    /// `t u`, with `t` and `u`.
    App(&'t Node, &'t Node),
    /// The explicit substitution `t[x←u]`, with `t` and `u`.
    Es(&'t Node, &'t Node),
}

impl Node {
    /// The constructor at this position.
    pub fn shape(&self) -> Shape<'_> {
        match self.label.kind {
            Kind::Bound => Shape::Bound(self.left()),
            Kind::Free => Shape::Free,
            Kind::Lam => Shape::Lam(self.left()),
            Kind::App => Shape::App(self.left(), self.right()),
            Kind::Es => Shape::Es(self.left(), self.right()),
        }
    }

    /// The node above, unless this is the root.
    pub fn parent(&self) -> Option<&Node> {
        (self.label.side != Side::Root).then(|| self.up())
    }

    /// The node's rank in [`Term::nodes`](super::Term::nodes).
    pub fn id(&self) -> usize {
        self.label.id as usize
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}#{}", self.label.kind, self.label.id)
    }
}
