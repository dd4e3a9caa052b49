//! What a node knows about its position.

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

/// A spine, by its rank in pre-order.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct SpineId(pub u32);

impl SpineId {
    pub const ROOT: Self = Self(0);

    /// Its place in a table of spines.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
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
    /// The node's spine, its leftmost branch. A spine ends in exactly one variable.
    pub spine: SpineId,
    /// On a variable or binder: its entry in the term's names.
    pub name: u32,
    /// On a bound variable: its de Bruijn index, from 0.
    pub index: u32,
    /// On a bound variable: how many log segments lie between it and its binder.
    pub segments: u32,
}
