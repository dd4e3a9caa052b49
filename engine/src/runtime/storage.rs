//! Storage that is made ready before a burst, so that the hot loops neither allocate nor measure.
//! Every index is checked: a slip in a reservation is a panic.

use super::limit::Limit;
use super::pages::{Pages, fill};

/// A vector that is not copied as it grows, once it is large. [`make_room`] grows it.
pub(crate) type Store<T> = allocator_api2::vec::Vec<T, Pages>;

/// Makes sure that `more` items can be pushed. Memory that cannot be had is a limit like any other.
#[inline]
pub(crate) fn make_room<T>(store: &mut Store<T>, more: usize) -> Result<(), Limit> {
    if store.capacity() - store.len() >= more { Ok(()) } else { grow(store, more) }
}

#[cold]
fn grow<T>(store: &mut Store<T>, more: usize) -> Result<(), Limit> {
    if store.capacity() == 0 && more <= 128 {
        // Every run starts here, and the general way is slow beside a short one.
        *store = Store::with_capacity_in(more, Pages);
        return Ok(());
    }
    // Room never touched is not resident, but it does count against a cap on the address space.
    let spare = store.len().min((8 << 20) / size_of::<T>().max(1)).max(store.len() / 8);
    store.try_reserve_exact(more.max(spare)).map_err(|_| Limit::Memory)
}

/// `&slots[index]`, for a hot loop. The usual panic shows both numbers, and keeping them for it costs registers.
#[inline(always)]
pub(crate) fn slot<T>(slots: &[T], index: usize) -> &T {
    slots.get(index).unwrap_or_else(|| overrun())
}

#[inline(always)]
pub(crate) fn slot_mut<T>(slots: &mut [T], index: usize) -> &mut T {
    slots.get_mut(index).unwrap_or_else(|| overrun())
}

#[cold]
#[inline(never)]
fn overrun() -> ! {
    panic!("an index is out of bounds")
}

/// What a stack or heap holds. The default value is a slot that has never been written.
pub(crate) trait Slot: Default {
    fn is_used(&self) -> bool;
}

/// How many slots are used, if those come first. It costs the logarithm of the answer.
#[inline]
pub(crate) fn leading<T>(slots: &[T], is_used: impl Fn(&T) -> bool) -> usize {
    // Between two looks, a mark seldom moves far.
    match slots {
        [first, ..] if !is_used(first) => 0,
        [_, second, ..] if !is_used(second) => 1,
        _ => leading_by_halves(slots, is_used),
    }
}

#[inline(never)]
fn leading_by_halves<T>(slots: &[T], is_used: impl Fn(&T) -> bool) -> usize {
    let mut bound = 0;
    while slots.get(bound).is_some_and(&is_used) {
        bound = 2 * bound + 1;
    }
    slots[..bound.min(slots.len())].partition_point(is_used)
}

/// Slots are first used in order, so the high-water mark is where the used ones end.
pub(crate) struct Slots<T> {
    slots: Store<T>,
    used: usize,
}

impl<T> Default for Slots<T> {
    #[inline]
    fn default() -> Self {
        Self { slots: Store::new_in(Pages), used: 0 }
    }
}

impl<T: Slot> Slots<T> {
    /// Makes sure of `len` slots, making new ones with `blank` from their number.
    #[inline]
    pub fn reserve(&mut self, len: usize, blank: impl FnMut(usize) -> T) -> Result<(), Limit> {
        if self.slots.len() < len { self.add(len - self.slots.len(), blank) } else { Ok(()) }
    }

    #[inline(never)]
    fn add(&mut self, more: usize, blank: impl FnMut(usize) -> T) -> Result<(), Limit> {
        make_room(&mut self.slots, more)?;
        fill(&mut self.slots, more, blank);
        Ok(())
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &T {
        slot(&self.slots, index)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        slot_mut(&mut self.slots, index)
    }

    pub fn all(&self) -> &[T] {
        &self.slots
    }

    #[inline(always)]
    pub fn all_mut(&mut self) -> &mut [T] {
        &mut self.slots
    }

    /// Makes every slot as new, and forgets that it was used.
    pub fn clear(&mut self, mut blank: impl FnMut(usize) -> T) {
        let used = self.used();
        self.slots[..used].iter_mut().enumerate().for_each(|(index, slot)| *slot = blank(index));
        self.used = 0;
    }

    /// The most slots ever in use.
    #[inline]
    pub fn used(&mut self) -> usize {
        self.used += leading(&self.slots[self.used..], T::is_used);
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
    pub fn reserve(&mut self, pushes: usize) -> Result<(), Limit> {
        self.slots.reserve(self.len + pushes, |_| T::default())
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        // An item that a panic would have to drop is built in memory, and then copied.
        let item = std::mem::ManuallyDrop::new(item);
        let slot = self.slots.get_mut(self.len);
        drop(std::mem::take(slot));
        *slot = std::mem::ManuallyDrop::into_inner(item);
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

    #[inline(always)]
    pub fn try_pop(&mut self) -> Option<T>
    where
        T: Copy,
    {
        let item = *self.slots.all().get(self.len.wrapping_sub(1))?;
        self.len -= 1;
        Some(item)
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

    /// Empties the stack, and forgets that it was used.
    pub fn clear(&mut self) {
        self.slots.slots.fill_with(T::default);
        (self.slots.used, self.len) = (0, 0);
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The items, bottom first.
    #[inline(always)]
    pub fn items(&self) -> &[T] {
        &self.slots.all()[..self.len]
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.slots.slots[..self.len]
    }

    /// The items and the room above them, for a loop that keeps the length itself.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [T] {
        self.slots.all_mut()
    }

    /// Takes the length back from such a loop.
    #[inline(always)]
    pub fn resume_at(&mut self, len: usize) {
        self.len = len;
    }

    pub fn bytes(&mut self) -> u64 {
        self.slots.bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Slot for u8 {
        fn is_used(&self) -> bool {
            *self != 0
        }
    }

    #[test]
    fn a_store_keeps_its_items_as_it_moves_to_its_own_pages() {
        let mut store = Store::new_in(Pages);
        for n in 0..3_000_000u64 {
            make_room(&mut store, 1).unwrap();
            store.push(n);
        }
        assert!(store.iter().copied().eq(0..3_000_000));
        assert_eq!(make_room(&mut store, 1 << 57), Err(Limit::Memory));
        assert_eq!(store.last(), Some(&2_999_999));
    }

    #[test]
    #[should_panic = "out of bounds"]
    fn a_push_without_room_is_caught() {
        let mut stack = Stack::<u8>::default();
        stack.reserve(1).unwrap();
        (0..2).for_each(|_| stack.push(1));
    }
}
