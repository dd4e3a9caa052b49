//! Look-ups in logarithmic time, for terms whose variables lie under very many binders.

use super::arena::Id;
use crate::term::Term;

/// Whether a term's de Bruijn indices are so large that it gets shortcuts. No other term pays for them.
pub(crate) fn is_wide(term: &Term) -> bool {
    term.widest() >= 1024
}

/// What a cell knows of the list under it.
pub(crate) trait Link<'b>: Copy + Default {
    /// For a new cell on `rest`. `link_of` gives any older cell's.
    fn onto(rest: Id<'b>, link_of: impl Fn(Id<'b>) -> Self) -> Self;

    /// A cell down the list, and how far.
    fn end(self) -> Option<(Id<'b>, u32)>;
}

impl<'b> Link<'b> for () {
    #[inline(always)]
    fn onto(_: Id<'b>, _: impl Fn(Id<'b>)) {}

    #[inline(always)]
    fn end(self) -> Option<(Id<'b>, u32)> {
        None
    }
}

/// The lengths are the digits of a skew-binary number, as in Myers's applicative random-access stack.
/// A shortcut owns no reference, since the list keeps its end alive.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shortcut<'b> {
    end: Id<'b>,
    length: u32,
}

impl<'b> Link<'b> for Shortcut<'b> {
    #[inline(always)]
    fn onto(rest: Id<'b>, link_of: impl Fn(Id<'b>) -> Self) -> Self {
        let first = link_of(rest);
        let second = link_of(first.end);
        if first.length == second.length {
            Self { end: second.end, length: 1 + first.length + second.length }
        } else {
            Self { end: rest, length: 1 }
        }
    }

    #[inline(always)]
    fn end(self) -> Option<(Id<'b>, u32)> {
        Some((self.end, self.length))
    }
}
