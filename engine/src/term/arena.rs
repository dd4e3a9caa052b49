//! The pointer-linked graph.
//!
//! Invariant: a [`Node`] exists only inside an [`Arena`]; each of its links points to a node of the
//! same arena; and no node is written after [`Builder::freeze`]. So a `&Node` proves that the arena
//! is alive, and any thread may follow links.
#![allow(unsafe_code)]

use std::alloc::Layout;
use std::ptr::NonNull;

use bumpalo::Bump;

use super::node::{Label, Side};

/// One position of a [`Term`](super::Term).
pub struct Node {
    /// The body or function; on a variable, its binder. Like every absent link, a self-loop if none.
    left: NonNull<Node>,
    right: NonNull<Node>,
    parent: NonNull<Node>,
    pub(crate) label: Label,
}

impl Node {
    #[inline(always)]
    fn follow(&self, link: NonNull<Node>) -> &Node {
        // SAFETY: by the module's invariant the link points into the frozen arena that holds `self`.
        unsafe { link.as_ref() }
    }

    #[inline(always)]
    pub(crate) fn left(&self) -> &Node {
        self.follow(self.left)
    }

    #[inline(always)]
    pub(crate) fn right(&self) -> &Node {
        self.follow(self.right)
    }

    #[inline(always)]
    pub(crate) fn up(&self) -> &Node {
        self.follow(self.parent)
    }
}

/// Nodes in pre-order. `_bump` owns their memory, which does not move with it.
pub(super) struct Arena {
    _bump: Bump,
    first: NonNull<Node>,
    len: usize,
}

// SAFETY: nodes are never written once frozen, and hold only links and plain numbers.
unsafe impl Sync for Node {}
// SAFETY: as for `Node`; the `Bump` is never used through a shared reference.
unsafe impl Sync for Arena {}
// SAFETY: the arena owns all that its links reach.
unsafe impl Send for Arena {}

impl Arena {
    #[inline]
    pub(super) fn nodes(&self) -> &[Node] {
        // SAFETY: `Builder::push` has initialised the first `len` nodes.
        unsafe { std::slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }
}

/// An arena being filled. It lends no `&Node`, so it may still write links.
pub(super) struct Builder {
    arena: Arena,
    capacity: usize,
}

impl Builder {
    pub(super) fn new(capacity: usize) -> Self {
        let layout = Layout::array::<Node>(capacity).expect("a term's size is bounded");
        let bump = Bump::with_capacity(layout.size());
        let first = bump.alloc_layout(layout).cast();
        let arena = Arena { _bump: bump, first, len: 0 };
        Self { arena, capacity }
    }

    /// Adds the next node. `parent` and `binder` number earlier nodes, or this one if there is none.
    pub(super) fn push(&mut self, label: Label, parent: u32, binder: u32) {
        let (first, id) = (self.arena.first, self.arena.len);
        assert!(id < self.capacity && parent as usize <= id && binder as usize <= id);
        // SAFETY: the three offsets are in the allocation, and `parent` is initialised when linked.
        unsafe {
            let [node, parent, left] = [id, parent as usize, binder as usize].map(|i| first.add(i));
            let side = label.side;
            node.write(Node { left, right: node, parent, label });
            match side {
                Side::Root => {}
                Side::Body | Side::Function | Side::EsBody => (*parent.as_ptr()).left = node,
                Side::Argument | Side::EsValue => (*parent.as_ptr()).right = node,
            }
        }
        self.arena.len += 1;
    }

    pub(super) fn freeze(self) -> Arena {
        self.arena
    }
}
