//! Errors and warnings about a text.

use std::ops::Range;

use crate::Term;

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

/// A term, and the likely slips seen in its text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The term as written.
    pub term: Term,
    /// What was probably meant otherwise.
    pub warnings: Vec<Diagnostic>,
}

/// A generated term can repeat one slip a million times.
pub(crate) const MAX_WARNINGS: usize = 8;

impl Diagnostic {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

pub(crate) fn check_size(nodes: u64) -> Result<(), Diagnostic> {
    if nodes > Term::MAX_SIZE as u64 {
        return Err(Diagnostic::new(0..0, format!("a term may have at most {} nodes", Term::MAX_SIZE)));
    }
    Ok(())
}

/// A name as a message quotes it.
pub(crate) fn quote(name: &str) -> String {
    match name.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", &name[..cut]),
        None => format!("`{name}`"),
    }
}
