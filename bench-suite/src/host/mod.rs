//! The process among others: the memory that it may have, and the signals that end it.

pub mod memory;
pub mod signals;
mod watch;

pub use watch::Watch;
