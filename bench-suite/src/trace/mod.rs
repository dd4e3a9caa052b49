//! The states of one run: as rows, and as a page that steps through them.

mod beside;
pub mod page;
mod rows;
mod scene;
mod written;

pub use rows::{Row, Trace};
