//! What a study measures next: which machines on which sizes, within a budget of time.

mod lane;
mod schedule;
#[cfg(test)]
mod tests;

pub use schedule::{Allowance, Round, Schedule};
