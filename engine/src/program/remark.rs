//! Errors and warnings that know their file.

use std::ops::Range;

use crate::syntax::{Diagnostic, Statement};

/// What is wrong or doubtful, and where.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{file}:{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Remark {
    /// The file's label.
    pub file: String,
    /// From 1.
    pub line: u64,
    /// In characters, from 1.
    pub column: usize,
    /// The cause, and the remedy where there is one.
    pub message: String,
    /// The line, or of a long one the part around the place.
    pub excerpt: String,
    /// The bytes of the excerpt that are meant.
    pub marked: Range<usize>,
}

/// A line can be megabytes long, so only this many characters are kept on each side.
const AROUND: usize = 48;

impl Remark {
    /// About the bytes `span` of `text`, which is all of `file`.
    pub fn new(file: &str, text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(span.start));
        let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count() as u64;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let mut excerpt = match before.char_indices().nth_back(AROUND) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let cut = after.char_indices().nth(AROUND).map_or(after.len(), |(cut, _)| cut);
        let marked = excerpt.len()..excerpt.len() + after.floor_char_boundary(span.len().min(cut));
        excerpt.extend([&after[..cut], if cut < after.len() { "…" } else { "" }]);
        let column = before.chars().count() + 1;
        Self { file: file.to_owned(), line, column, message: message.into(), excerpt, marked }
    }

    /// `found`, which is about the text of a `statement` of `file`.
    pub fn about(file: &str, statement: &Statement, found: Diagnostic) -> Self {
        let mut remark = Self::new(file, &statement.text, found.span, found.message);
        if remark.line == 1 {
            remark.column += statement.column;
        }
        remark.line += statement.line - 1;
        remark
    }
}
