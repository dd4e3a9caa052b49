//! The terms of a command. `opening` turns its arguments into entries: files, generators and single terms, each
//! with its settings. `terms` lists an entry's terms and loads them. All that they read comes through `files`.

mod collection;
mod digest;
mod entry;
mod entry_digest;
mod expected;
mod files;
mod format;
mod generators;
mod libraries;
mod opening;
mod problem;
mod terms;
mod text;

pub use collection::Corpus;
pub use digest::digest;
pub use files::{Archive, built_in_digest, without_home};
pub use format::Format;
pub use generators::{RandomKind, family};
pub use opening::{Input, Reading, Request};
pub use problem::Problem;
pub use terms::{Encoded, LoadedTerm, Parameter, PendingTerm};
