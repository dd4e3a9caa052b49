//! One family of terms that were made elsewhere.

use clap::ValueEnum;

use crate::corpus::entry::{Entry, TermSource};

/// What the size of a member is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Parameter {
    /// The last number in the name of its file
    Name,
    /// Its place among the terms, from 1
    Rank,
    /// Its nodes
    Size,
}

#[derive(Debug)]
pub struct Grouping {
    pub family: String,
    pub parameter: Parameter,
}

impl Entry {
    /// The last number in the name of its file, without the ending.
    pub(in crate::corpus) fn number_in_name(&self) -> Option<u32> {
        let TermSource::Text(text) = &self.source else { return None };
        let stem = text.path.as_ref()?.file_stem()?.to_string_lossy();
        stem.rsplit(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())?.parse().ok()
    }
}
