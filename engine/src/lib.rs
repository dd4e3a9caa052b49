//! The λ-calculus Interaction Abstract Machine and its rivals, with exact counts of time and space.
#![warn(missing_docs)]

mod count;
pub mod generate;
mod machine;
pub mod syntax;
mod term;
pub mod theory;

pub use count::{Count, NotACount};
pub use machine::{Answer, Goal, Limit, Limits, Machine, MachineError, Observer, Outcome, Snapshot};
pub use term::{Node, Shape, Term};
