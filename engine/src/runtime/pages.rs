//! An allocator whose large blocks grow without being copied, so that a store is never resident twice.
//!
//! Invariant: a block is a mapping of its own exactly if [`mapped`] says so of its layout. Blocks are
//! handed out at exactly the size asked for, so a caller can only come back with that same layout.
#![allow(unsafe_code)]

#[cfg(not(target_os = "linux"))]
pub(crate) use allocator_api2::alloc::Global as Pages;
#[cfg(target_os = "linux")]
pub(crate) use linux::Pages;

/// Adds `more` items to a store that has room for them, making each from its place. Unlike the store's own
/// ways to grow, it checks the room once, so the loop can use vector instructions.
#[inline]
pub(crate) fn fill<T>(
    store: &mut allocator_api2::vec::Vec<T, Pages>,
    more: usize,
    mut item: impl FnMut(usize) -> T,
) {
    let made = store.len();
    for (place, slot) in store.spare_capacity_mut()[..more].iter_mut().enumerate() {
        slot.write(item(made + place));
    }
    // SAFETY: the `more` slots after the first `made` exist, and have just been written.
    unsafe { store.set_len(made + more) }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::alloc::Layout;
    use std::ffi::c_void;
    use std::ptr::{NonNull, null_mut};

    use allocator_api2::alloc::{AllocError, Allocator, Global};
    use rustix::mm::{self, Advice, MapFlags, MremapFlags, ProtFlags};

    /// Smaller blocks are cheaper from the global allocator, which keeps their pages between runs.
    const SMALLEST: usize = 1 << 20;
    const HUGE_PAGE: usize = 2 << 20;

    #[derive(Clone, Copy, Default)]
    pub(crate) struct Pages;

    /// The length of the mapping that holds a block, if one does.
    fn mapped(layout: Layout) -> Option<usize> {
        (layout.size() >= SMALLEST && layout.align() <= 4096)
            .then(|| layout.size().next_multiple_of(HUGE_PAGE))
    }

    fn block(start: rustix::io::Result<*mut c_void>, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let start = start.ok().and_then(NonNull::new).ok_or(AllocError)?;
        Ok(NonNull::slice_from_raw_parts(start.cast(), layout.size()))
    }

    // SAFETY: a mapping is page-aligned, at least as long as its block, and stays until it is given back.
    // All other blocks are the global allocator's.
    unsafe impl Allocator for Pages {
        #[inline]
        fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
            let Some(len) = mapped(layout) else { return Global.allocate(layout) };
            let access = ProtFlags::READ | ProtFlags::WRITE;
            // SAFETY: the kernel chooses the address, so nothing is overwritten.
            let start = unsafe { mm::mmap_anonymous(null_mut(), len, access, MapFlags::PRIVATE) };
            if let Ok(start) = start {
                // SAFETY: this advice changes no content. Refused, it only costs page faults.
                let _ = unsafe { mm::madvise(start, len, Advice::LinuxHugepage) };
            }
            block(start, layout)
        }

        #[inline]
        unsafe fn deallocate(&self, start: NonNull<u8>, layout: Layout) {
            // SAFETY: by the invariant, the block goes back to where it came from.
            unsafe {
                match mapped(layout) {
                    Some(len) => drop(mm::munmap(start.as_ptr().cast(), len)),
                    None => Global.deallocate(start, layout),
                }
            }
        }

        unsafe fn grow(
            &self,
            start: NonNull<u8>,
            old: Layout,
            new: Layout,
        ) -> Result<NonNull<[u8]>, AllocError> {
            // SAFETY: the caller owns `start`, which has the layout `old`, and `new` is no smaller. On
            // failure the old block is untouched.
            unsafe {
                if let Some((from, to)) = mapped(old).zip(mapped(new)) {
                    return block(mm::mremap(start.as_ptr().cast(), from, to, MremapFlags::MAYMOVE), new);
                }
                let moved = self.allocate(new)?;
                start.copy_to_nonoverlapping(moved.cast(), old.size());
                self.deallocate(start, old);
                Ok(moved)
            }
        }
    }
}
