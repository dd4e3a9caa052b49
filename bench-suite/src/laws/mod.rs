//! Growth laws of sequences of counts: exact where there is one, fitted otherwise, and where two cross.

mod closed;
mod contest;
mod exact;
mod fit;
mod growth;
mod law;
mod linear;
mod notation;
mod recurrence;
mod sample;
#[cfg(test)]
mod tests;

pub use contest::{Basis, Crossover, Standing};
pub use growth::Class;
pub use law::Law;
pub use notation::latex;
pub use sample::{Certainty, Sample};
