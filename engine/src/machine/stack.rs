//! A stack that remembers how high it has been.

/// `slots` never shrinks, so its length is the high-water mark, at no cost beyond the bounds check.
pub(crate) struct Stack<T> {
    slots: Vec<T>,
    len: usize,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }
}

/// `Vec::push`, but the vector's address never escapes, so callers can keep its fields in registers.
#[inline(always)]
pub(crate) fn extend<T>(slots: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn with_room<T>(mut slots: Vec<T>) -> Vec<T> {
        slots.reserve(16);
        slots
    }
    std::hint::cold_path();
    while slots.len() == slots.capacity() {
        *slots = with_room(std::mem::take(slots));
    }
    slots.push(item);
}

impl<T> Stack<T> {
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        match self.slots.get_mut(self.len) {
            Some(slot) => *slot = item,
            None => extend(&mut self.slots, item),
        }
        self.len += 1;
    }

    /// Pops from a stack that is known not to be empty.
    #[inline(always)]
    pub fn pop_slot(&mut self) -> &mut T {
        self.len = self.len.wrapping_sub(1);
        &mut self.slots[self.len]
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T
    where
        T: Copy,
    {
        *self.pop_slot()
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
        &self.slots[..self.len]
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.slots[..self.len]
    }

    pub fn bytes(&self) -> u64 {
        size_of_val(self.slots.as_slice()) as u64
    }
}
