//! The process among others: the memory that it may have, the signals that end it, and the programs that it starts.

#[cfg_attr(not(unix), path = "no_child.rs")]
mod child;
mod exchange;
#[cfg(unix)]
pub mod keeper;
pub mod memory;
pub mod signals;
mod watchdog;

pub use child::Child;
pub use exchange::{Bounds, Failure};
pub use watchdog::Watchdog;
