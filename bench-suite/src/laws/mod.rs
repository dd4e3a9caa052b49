//! Growth laws of sequences of counts: exact where there is one, fitted otherwise, and how two compare.
//!
//! `notation`, `latex`, `words` and `fields` write what the other files decide.

mod advice;
mod bases;
mod between;
mod closed;
mod crossover;
mod equations;
mod evidence;
mod exact;
mod factorial;
mod fields;
mod fit;
mod formula;
mod growth;
mod latex;
mod law;
mod linear;
mod monomial;
mod notation;
mod recurrence;
mod sample;
mod spacing;
#[cfg(test)]
mod tests;
mod verdict;
mod words;

pub use crossover::Crossover;
pub use evidence::FAR_PEAK;
pub use growth::Class;
pub use latex::{latex, split_exponent};
pub use law::Law;
pub use sample::{Certainty, Sample};
pub use verdict::{Side, Verdict};
pub use words::{NOTE, OFF_GRID_NOTE};
