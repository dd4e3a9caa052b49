//! Slots whose numbers need no bounds check, because no other number can be written down.
//!
//! Invariant: an [`Id<'b>`] is the offset of an initialised slot of the arena with the brand `'b`. There is
//! at most one such arena, since making it uses up the [`Brand`] and the lifetime is like no other. It starts
//! with one slot, for [`Id::FIRST`], it never shrinks, and every other id is made here, of a slot that exists.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::limit::Limit;
use super::pages::{Pages, fill};
use super::storage::{Store, make_room};

/// Neither longer nor shorter lifetimes can stand for `'b`.
type Exactly<'b> = PhantomData<fn(&'b ()) -> &'b ()>;

/// The right to make one arena.
pub(crate) struct Brand<'b>(Exactly<'b>);

/// Gives `work` a brand of its own.
pub(crate) fn branded<T>(work: impl for<'b> FnOnce(Brand<'b>) -> T) -> T {
    work(Brand(PhantomData))
}

/// A slot. The default is [`Id::FIRST`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Id<'b>(u32, Exactly<'b>);

impl Id<'_> {
    pub const FIRST: Self = Self(0, PhantomData);
}

pub(crate) struct Arena<'b, T> {
    slots: Store<T>,
    _brand: Brand<'b>,
}

impl<'b, T> Arena<'b, T> {
    /// Offsets are in bytes over this, which processors scale by at no cost.
    const UNIT: usize = if size_of::<T>().is_multiple_of(8) { 8 } else { 4 };
    const STRIDE: usize = {
        assert!(size_of::<T>() > 0 && size_of::<T>().is_multiple_of(Self::UNIT));
        size_of::<T>() / Self::UNIT
    };
    /// The most slots that offsets reach.
    const MOST: usize = u32::MAX as usize / Self::STRIDE;

    /// With room for a few `more` slots after the first.
    pub fn new(brand: Brand<'b>, first: T, more: usize) -> Self {
        let mut slots = Store::with_capacity_in(1 + more, Pages);
        slots.push(first);
        Self { slots, _brand: brand }
    }

    #[inline]
    pub fn make_room(&mut self, more: usize) -> Result<(), Limit> {
        if self.slots.len() + more > Self::MOST {
            Err(Limit::Memory)
        } else {
            make_room(&mut self.slots, more)
        }
    }

    /// Adds blank slots, and lets `link` tell each, from the last one so far on, the id of the next.
    pub fn extend(&mut self, more: usize, link: impl Fn(&mut T, Id<'b>)) -> Result<(), Limit>
    where
        T: Default,
    {
        let made = self.slots.len();
        self.make_room(more)?;
        fill(&mut self.slots, more, |_| T::default());
        for (slot, next) in self.slots[made - 1..].iter_mut().zip(made..made + more) {
            link(slot, Id((next * Self::STRIDE) as u32, PhantomData));
        }
        Ok(())
    }

    /// Adds a slot, for which there is room.
    #[inline(always)]
    pub fn push(&mut self, slot: T) -> Id<'b> {
        assert!(self.slots.len() < self.slots.capacity(), "room was made");
        self.slots.push(slot);
        self.id(self.slots.len() - 1)
    }

    /// The slot with this number, which must exist.
    #[inline(always)]
    pub fn id(&self, number: usize) -> Id<'b> {
        assert!(number < self.slots.len() && number < Self::MOST, "no such slot");
        Id((number * Self::STRIDE) as u32, PhantomData)
    }

    #[inline(always)]
    pub fn number(&self, id: Id<'b>) -> u32 {
        id.0 / Self::STRIDE as u32
    }

    #[inline(always)]
    pub fn slots(&self) -> &[T] {
        &self.slots
    }
}

impl<'b, T> Index<Id<'b>> for Arena<'b, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<'b>) -> &T {
        debug_assert!((self.number(id) as usize) < self.slots.len());
        // SAFETY: by the module's invariant, a slot of this arena starts at that offset.
        unsafe { &*self.slots.as_ptr().byte_add(id.0 as usize * Self::UNIT) }
    }
}

impl<'b, T> IndexMut<Id<'b>> for Arena<'b, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<'b>) -> &mut T {
        debug_assert!((self.number(id) as usize) < self.slots.len());
        // SAFETY: as for `index`.
        unsafe { &mut *self.slots.as_mut_ptr().byte_add(id.0 as usize * Self::UNIT) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_keep_their_slots_as_the_arena_grows() {
        branded(|brand| {
            let mut arena = Arena::new(brand, [7u32; 5], 0);
            let mut ids = Vec::new();
            for n in 1..200_000 {
                arena.make_room(1).unwrap();
                ids.push(arena.push([n; 5]));
            }
            assert!(ids.iter().zip(1..).all(|(&id, n)| arena[id] == [n; 5] && arena.number(id) == n));
            assert_eq!(arena[Id::FIRST], [7; 5]);
            assert_eq!(arena.make_room(1 << 30), Err(Limit::Memory));
        });
    }

    #[test]
    #[should_panic = "no such slot"]
    fn there_is_no_id_past_the_end() {
        branded(|brand| _ = Arena::new(brand, 0u64, 8).id(1));
    }
}
