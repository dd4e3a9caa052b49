//! Look-ups in logarithmic time, for terms whose variables lie under very many binders.

use crate::runtime::arena::Id;
use crate::runtime::lists::{Extra, Heap};

/// Terms with a de Bruijn index of this or more get shortcuts. No other term pays for them.
pub(super) const WIDE: u32 = 1024;

/// What a binding knows of the list under it.
pub(super) trait Link<'b>: Extra<'b> + Copy {
    fn onto(heap: &Heap<'b, Self>, rest: Id<'b>) -> Self;
}

impl<'b> Link<'b> for () {
    #[inline(always)]
    fn onto(_: &Heap<'b>, _: Id<'b>) {}
}

/// The lengths are the digits of a skew-binary number, as in Myers's applicative random-access stack.
/// A shortcut owns no reference, since the list keeps its end alive.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortcut<'b> {
    end: Id<'b>,
    length: u32,
}

impl<'b> Extra<'b> for Shortcut<'b> {
    #[inline(always)]
    fn shortcut(&self) -> Option<(Id<'b>, u32)> {
        Some((self.end, self.length))
    }
}

impl<'b> Link<'b> for Shortcut<'b> {
    #[inline(always)]
    fn onto(heap: &Heap<'b, Self>, rest: Id<'b>) -> Self {
        let first = heap[rest].extra;
        let second = heap[first.end].extra;
        if first.length == second.length {
            Self { end: second.end, length: 1 + first.length + second.length }
        } else {
            Self { end: rest, length: 1 }
        }
    }
}
