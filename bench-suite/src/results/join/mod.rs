//! Several results files as one stream of terms, each with all its records.

mod files;
mod gather;
mod omissions;
mod survey;
mod term;
mod variants;

pub use files::Files;
pub use omissions::Omissions;
pub use term::TermRuns;
