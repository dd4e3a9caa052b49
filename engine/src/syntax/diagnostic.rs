//! Errors and warnings about a text.

use std::ops::Range;

/// What is wrong or doubtful, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} (at byte {})", span.start)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The bytes of the input that are meant.
    pub span: Range<usize>,
    /// The cause, and the remedy where there is one.
    pub message: String,
}

/// A generated term can repeat one slip a million times.
pub(super) const MAX_WARNINGS: usize = 8;

impl Diagnostic {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

/// A name as a message quotes it.
pub(super) fn quote(name: &str) -> String {
    match name.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", &name[..cut]),
        None => format!("`{name}`"),
    }
}
