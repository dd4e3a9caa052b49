//! Counted closures, in slots of one size.

use std::ops::{Index, IndexMut};

use super::sizes::Sizes;
use crate::runtime::arena::{Arena, Brand, Id};
use crate::runtime::code::Code;
use crate::runtime::limit::Limit;
use crate::runtime::stepper::FIRST_BURST;

/// The bindings that one slot holds.
pub(super) const WIDTH: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Closure<'b, Z> {
    /// A thunk, by the number of its layout, or a probe.
    pub code: Code,
    pub count: u32,
    /// Itself and every closure in it, unshared.
    pub size: Z,
    /// In the order of the thunk's needs, then [`Id::FIRST`]. If there are too many, the last is a further
    /// slot that holds the others in the same way.
    pub env: [Id<'b>; WIDTH],
}

pub(super) struct Closures<'b, Z> {
    /// The first stands for none.
    slots: Arena<'b, Closure<'b, Z>>,
    /// The free list, linked through the first bindings.
    spare: Id<'b>,
}

impl<'b, Z> Index<Id<'b>> for Closures<'b, Z> {
    type Output = Closure<'b, Z>;

    #[inline(always)]
    fn index(&self, id: Id<'b>) -> &Closure<'b, Z> {
        &self.slots[id]
    }
}

impl<'b, Z> IndexMut<Id<'b>> for Closures<'b, Z> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<'b>) -> &mut Closure<'b, Z> {
        &mut self.slots[id]
    }
}

impl<'b, Z: Copy + Default> Closures<'b, Z> {
    pub fn new(brand: Brand<'b>) -> Self {
        Self { slots: Arena::new(brand, Closure::default(), FIRST_BURST + 1), spare: Id::FIRST }
    }

    pub fn reserve(&mut self, slots: usize) -> Result<(), Limit> {
        self.slots.make_room(slots)
    }

    /// A slot with one reference to it, and no bindings yet.
    #[inline(always)]
    pub fn make(&mut self, code: Code, size: Z) -> Id<'b> {
        let (closure, id) = (Closure { code, count: 1, size, env: [Id::FIRST; WIDTH] }, self.spare);
        if id == Id::FIRST {
            std::hint::cold_path();
            return self.slots.push(closure);
        }
        self.spare = std::mem::replace(&mut self[id], closure).env[0];
        id
    }

    /// Frees a slot whose bindings have been taken over.
    #[inline(always)]
    pub fn free(&mut self, id: Id<'b>) {
        self[id].env[0] = std::mem::replace(&mut self.spare, id);
    }

    /// Drops a reference, and says if it was the last.
    #[inline(always)]
    pub fn dies(&mut self, id: Id<'b>) -> bool {
        self[id].count -= 1;
        self[id].count == 0
    }

    /// Drops a reference, and frees all that becomes unreachable.
    #[inline(always)]
    pub fn release(&mut self, mut id: Id<'b>, sizes: &mut impl Sizes<Size = Z>) {
        if !self.dies(id) {
            return;
        }
        // Dead closures that wait their turn, linked through their counts.
        let mut waiting = 0;
        loop {
            for place in 0..WIDTH {
                let binding = self[id].env[place];
                if binding == Id::FIRST {
                    break;
                } else if self.dies(binding) {
                    self[binding].count = std::mem::replace(&mut waiting, self.slots.number(binding));
                }
            }
            sizes.forget(self[id].size);
            self.free(id);
            if waiting == 0 {
                return;
            }
            id = self.slots.id(waiting as usize);
            waiting = self[id].count;
        }
    }

    pub fn bytes(&self) -> u64 {
        size_of_val(&self.slots.slots()[1..]) as u64
    }
}
