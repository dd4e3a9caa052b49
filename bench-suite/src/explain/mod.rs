//! Where a program's cost lies: a run's explanation, put in the terms of the user's source.

mod accounts;
mod json;
pub mod page;
mod source;
mod words;

pub use accounts::{Account, Accounts};
