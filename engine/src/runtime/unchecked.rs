//! Indexing without the bounds check, for the machines' hot loops.
//!
//! Invariant: the index is in range. It is a stack's height, a cell's handle or a place in the compiled
//! term. Storage never shrinks, room for a whole burst is reserved before it starts, and a machine pops
//! only what it has pushed; no input reaches an index in any other way. Debug builds, and so all tests,
//! check every access.
#![allow(unsafe_code)]

#[inline(always)]
pub(crate) fn get<T>(slots: &[T], index: usize) -> &T {
    debug_assert!(index < slots.len());
    // SAFETY: the module's invariant.
    unsafe { slots.get_unchecked(index) }
}

#[inline(always)]
pub(crate) fn get_mut<T>(slots: &mut [T], index: usize) -> &mut T {
    debug_assert!(index < slots.len());
    // SAFETY: the module's invariant.
    unsafe { slots.get_unchecked_mut(index) }
}
