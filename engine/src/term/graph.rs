//! A term, and what is known of it as a whole.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::arena::{Arena, Node};
use super::label::{Kind, SpineId};
use super::names::Names;

/// A term of the linear substitution calculus: `x`, `λx.t`, `t u` or `t[x←u]`.
///
/// Nodes link to their children and parent, and variables to their binder. The graph is immutable,
/// so threads can share it. Equality and hashing are up to the names of bound variables.
///
/// ```
/// use liam_engine::Term;
///
/// let term: Term = r"(\x. x x) (\y. y)".parse()?;
/// assert_eq!(term.size(), 7);
/// assert_eq!(term, r"(λa. a a) λb. b".parse()?);
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
pub struct Term {
    pub(super) arena: Arena,
    /// The node that ends each spine.
    pub(super) variables: Vec<u32>,
    /// Never capturing, so that printing needs no renaming.
    pub(super) names: Names,
    /// The largest de Bruijn index, which bounds the work of one transition.
    pub(super) widest: u32,
    /// The most segments that the IAM's log can have.
    pub(super) height: u32,
}

impl Term {
    /// The most nodes that a term may have.
    pub(crate) const MAX_SIZE: usize = 1 << 28;

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes().len()
    }

    /// The whole term's node.
    pub fn root(&self) -> &Node {
        &self.nodes()[0]
    }

    /// Every node, in pre-order: a node, its body or function, then its argument or value.
    pub fn nodes(&self) -> &[Node] {
        self.arena.nodes()
    }

    /// The variable that a node of this term is or binds; `None` on an application.
    pub fn name(&self, node: &Node) -> Option<&str> {
        (node.label.kind != Kind::App).then(|| self.names.get(node.label.name))
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn spines(&self) -> usize {
        self.variables.len()
    }

    #[inline]
    pub(crate) fn variable(&self, spine: SpineId) -> &Node {
        &self.nodes()[self.variables[spine.index()] as usize]
    }

    pub(crate) fn widest(&self) -> u32 {
        self.widest
    }

    pub(crate) fn height(&self) -> usize {
        self.height as usize
    }

    /// What α-equivalence sees of each node.
    fn skeleton(&self) -> impl Iterator<Item = (Kind, u32, &str)> {
        self.nodes().iter().map(|Node { label, .. }| {
            let name = if label.kind == Kind::Free { self.names.get(label.name) } else { "" };
            (label.kind, label.index, name)
        })
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.skeleton().eq(other.skeleton())
    }
}

impl Eq for Term {}

impl Hash for Term {
    /// Feeds bytes that are the same on every computer, so that a digest of them can be stored.
    fn hash<H: Hasher>(&self, state: &mut H) {
        for Node { label, .. } in self.nodes() {
            let word = |number: u32| (u64::from(number) << 8 | label.kind as u64).to_le_bytes();
            if label.kind == Kind::Free {
                let name = self.names.bytes(label.name);
                state.write(&word(label.index + name.len() as u32));
                state.write(name);
            } else {
                state.write(&word(label.index));
            }
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
