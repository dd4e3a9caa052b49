//! Storage that is made ready before a burst, so that the hot loops neither allocate nor measure.

use super::unchecked;

/// What a stack or heap holds. The default value is a slot that has never been written.
pub(crate) trait Slot: Default {
    fn is_used(&self) -> bool;
}

/// Slots are first used in order, so the high-water mark is where the used ones end.
#[derive(Default)]
pub(crate) struct Slots<T> {
    slots: Vec<T>,
    used: usize,
}

impl<T: Slot> Slots<T> {
    /// Makes sure of `len` slots, making new ones with `blank` from their number.
    #[inline]
    pub fn reserve(&mut self, len: usize, blank: impl FnMut(usize) -> T) {
        if self.slots.capacity() < len && len > 1 << 16 {
            // Room that is never touched costs nothing, while every move copies and faults in pages.
            let _ = self.slots.try_reserve((7 * len).max(1 << 24));
        }
        if self.slots.len() < len {
            self.slots.extend((self.slots.len()..len).map(blank));
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &T {
        unchecked::get(&self.slots, index)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        unchecked::get_mut(&mut self.slots, index)
    }

    /// The most slots ever in use.
    #[inline]
    pub fn used(&mut self) -> usize {
        self.used += self.slots[self.used..].iter().take_while(|slot| slot.is_used()).count();
        self.used
    }

    pub fn bytes(&mut self) -> u64 {
        (self.used() * size_of::<T>()) as u64
    }
}

#[derive(Default)]
pub(crate) struct Stack<T> {
    slots: Slots<T>,
    len: usize,
}

impl<T: Slot> Stack<T> {
    /// Makes room for this many pushes.
    #[inline]
    pub fn reserve(&mut self, pushes: usize) {
        self.slots.reserve(self.len + pushes, |_| T::default());
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        *self.slots.get_mut(self.len) = item;
        self.len += 1;
    }

    /// Pops from a stack that is known not to be empty.
    #[inline(always)]
    pub fn pop_slot(&mut self) -> &mut T {
        self.len -= 1;
        self.slots.get_mut(self.len)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T
    where
        T: Copy,
    {
        *self.pop_slot()
    }

    /// The item under `above` others, which is known to be there.
    #[inline(always)]
    pub fn peek(&self, above: usize) -> &T {
        self.slots.get(self.len - 1 - above)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The items, bottom first.
    #[inline(always)]
    pub fn items(&self) -> &[T] {
        &self.slots.slots[..self.len]
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.slots.slots[..self.len]
    }

    pub fn bytes(&mut self) -> u64 {
        self.slots.bytes()
    }
}
