//! A shared pointer whose drop does not recurse deeply, however long the chain behind it.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

pub(super) struct Shared<T: 'static>(Option<Rc<T>>);

thread_local! {
    static NESTING: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Some(Rc::new(value)))
    }

    /// The same for two pointers only if they share one value.
    pub fn address(&self) -> *const T {
        &**self
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("the value is taken only by `drop`")
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        let Some(last) = self.0.take().filter(|pointer| Rc::strong_count(pointer) == 1) else { return };
        let nesting = NESTING.get();
        if nesting == 64 {
            return POSTPONED.with_borrow_mut(|postponed| postponed.push(last));
        }
        NESTING.set(nesting + 1);
        drop(last);
        while nesting == 0
            && let Some(next) = POSTPONED.with_borrow_mut(Vec::pop)
        {
            drop(next);
        }
        NESTING.set(nesting);
    }
}
