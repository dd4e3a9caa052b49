//! The linked graph.
//!
//! Invariant: a [`Node`] exists only inside an [`Arena`]; each of its links leads to a node of the same
//! arena; the last node is a variable; and no node is written after [`Builder::freeze`]. So a `&Node`
//! proves that the arena is alive, and any thread may follow links.
#![allow(unsafe_code)]

use super::label::{Kind, Label, Side};

/// One position of a [`Term`](super::Term).
pub struct Node {
    /// How many nodes away the argument or value lies; on a variable, its binder. 0 if there is none.
    link: i32,
    parent: i32,
    pub(crate) label: Label,
}

const _: () = assert!(size_of::<Node>() == 32);

impl Node {
    #[inline(always)]
    fn is_variable(&self) -> bool {
        matches!(self.label.kind, Kind::Bound | Kind::Free)
    }

    /// # Safety
    /// The arena that holds `self` must have a node at this distance.
    #[inline(always)]
    unsafe fn follow(&self, distance: i32) -> &Node {
        let address = std::ptr::from_ref(self).wrapping_offset(distance as isize).addr();
        // SAFETY: the node exists and is frozen. `self` covers one node only, so the pointer takes the
        // provenance of the whole arena, which `freeze` has exposed.
        unsafe { &*std::ptr::with_exposed_provenance(address) }
    }

    /// The body or function; on a variable, its binder, or itself if it is free.
    #[inline(always)]
    pub(crate) fn left(&self) -> &Node {
        // SAFETY: links stay in the arena, and a node that is no variable is not the last.
        unsafe { self.follow(if self.is_variable() { self.link } else { 1 }) }
    }

    /// The argument or value, on a node that has one.
    #[inline(always)]
    pub(crate) fn right(&self) -> &Node {
        // SAFETY: links stay in the arena.
        unsafe { self.follow(self.link) }
    }

    /// The parent, or the root itself.
    #[inline(always)]
    pub(crate) fn up(&self) -> &Node {
        // SAFETY: links stay in the arena.
        unsafe { self.follow(self.parent) }
    }
}

/// Nodes in pre-order.
pub(super) struct Arena(Vec<Node>);

impl Arena {
    #[inline]
    pub(super) fn nodes(&self) -> &[Node] {
        &self.0
    }
}

/// An arena being filled. It lends no `&Node`, so it may still write links.
pub(super) struct Builder(Vec<Node>);

impl Builder {
    pub(super) fn new(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    pub(super) fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// Adds the next node. `parent` and `binder` number earlier nodes, or this one if there is none.
    #[inline(always)]
    pub(super) fn push(&mut self, label: Label, parent: u32, binder: u32) {
        let id = self.len();
        assert!(id < i32::MAX as u32 && parent <= id && binder <= id);
        let [up, link] = [parent, binder].map(|other| other as i32 - id as i32);
        self.0.push(Node { link, parent: up, label });
        if matches!(label.side, Side::Argument | Side::EsValue) {
            self.0[parent as usize].link = -up;
        }
    }

    pub(super) fn freeze(self) -> Arena {
        assert!(self.0.last().is_some_and(Node::is_variable));
        self.0.as_ptr().expose_provenance();
        Arena(self.0)
    }
}
