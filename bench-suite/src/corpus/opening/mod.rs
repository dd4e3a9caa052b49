//! From what was typed to the entries of a corpus.

mod builder;
mod by_name;
mod entry_names;
mod family_flag;
mod idle_flags;
mod paths;
mod request;
mod suite;
mod term_files;

pub use builder::Reading;
pub use request::{Input, Request};
