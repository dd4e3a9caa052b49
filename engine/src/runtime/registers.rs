//! Lets the compiler keep a machine's state in registers during a burst.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// It is empty only during a burst, after one has panicked, or once it is taken.
pub(crate) struct Registers<T>(Option<T>);

const BETWEEN: &str = "the state is there between bursts";

impl<T> Registers<T> {
    pub fn new(state: T) -> Self {
        Self(Some(state))
    }

    /// Gives up the state, at the end of a run.
    pub fn take(&mut self) -> T {
        self.0.take().expect(BETWEEN)
    }

    /// Moves the state into a local with no destructor, so that no field must be in memory for a panic's
    /// sake. All that `work` does with it should be inlined.
    #[inline(always)]
    pub fn burst<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> R {
        let mut state = ManuallyDrop::new(self.0.take().expect(BETWEEN));
        let result = work(&mut state);
        // Nothing was there, so nothing need be dropped.
        std::mem::forget(self.0.replace(ManuallyDrop::into_inner(state)));
        result
    }
}

impl<T> Deref for Registers<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect(BETWEEN)
    }
}

impl<T> DerefMut for Registers<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(BETWEEN)
    }
}
