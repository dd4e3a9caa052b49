//! Inputs: finding them, decoding them, and streaming their terms.

mod contents;
mod digest;
mod entry;
mod expect;
mod files;
mod find;
mod finder;
mod grouping;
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
pub use files::{Archive, built_in_digest, without_home};
pub use find::{Input, Request};
pub use finder::Reading;
pub use grouping::Parameter;
pub use item::Item;
pub use load::Case;
pub use place::Problem;
pub use set::Corpus;
pub use source::{Format, RandomKind, family};
pub use turing::Encoded;
