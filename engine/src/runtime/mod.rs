//! What the machines run on: compiled terms, storage, numbers, and the driver that keeps the limits.

pub(crate) mod arena;
pub(crate) mod bits;
pub(crate) mod clock;
pub(crate) mod code;
pub(crate) mod driver;
pub(crate) mod heap;
pub(crate) mod int;
pub(crate) mod limit;
pub(crate) mod normalise;
pub(crate) mod outcome;
pub(crate) mod pages;
pub(crate) mod partial_term;
pub(crate) mod pointers;
pub(crate) mod registers;
pub(crate) mod rise_fall;
pub(crate) mod shortcut;
pub(crate) mod stepper;
pub(crate) mod steps;
pub(crate) mod storage;
pub(crate) mod unit;
pub(crate) mod weights;
