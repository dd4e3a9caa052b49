//! What a node says about its position.

use std::fmt;

use super::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Bound,
    Free,
    Lam,
    App,
    Es,
}

/// Which child of its parent a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Root,
    Body,
    Function,
    Argument,
    EsBody,
    EsValue,
}

/// The static facts that make every machine's moves cheap.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub kind: Kind,
    pub side: Side,
    /// On an argument or ES value: its log entry extends the top segment instead of starting one.
    pub joins: bool,
    /// The rank in pre-order.
    pub id: u32,
    /// The rank of the node's spine, its leftmost branch. A spine ends in exactly one variable.
    pub spine: u32,
    /// On a variable or binder: its entry in the term's names.
    pub name: u32,
    /// On a bound variable: its de Bruijn index, from 0.
    pub index: u32,
    /// On a bound variable: how many log segments lie between it and its binder.
    pub segments: u32,
}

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
