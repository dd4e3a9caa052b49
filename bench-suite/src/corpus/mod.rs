//! Inputs: finding them, decoding them, and streaming their terms.

mod contents;
mod digest;
mod entry;
mod expect;
mod find;
mod finder;
mod identity;
mod item;
mod library;
mod load;
mod names;
mod place;
mod recall;
mod set;
mod source;
mod statements;
mod suite;
mod turing;

pub use digest::digest;
pub use find::{Input, Request};
pub use finder::Reading;
pub use item::Item;
pub use library::built_in_digest;
pub use load::Case;
pub use place::Problem;
pub use set::Corpus;
pub use source::{Format, RandomKind, family};
pub use turing::Encoded;
