//! What people read. `report` says what a report has, as the blocks of `model`; `write` has a writer a format.

pub mod law_lines;
mod model;
mod report;
pub mod write;

pub use report::{Report, remarks};
