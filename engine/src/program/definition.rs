//! A definition, its file, and the ways to refer to it.

use std::path::PathBuf;

use super::remark::Remark;
use crate::syntax::code::Code;
use crate::syntax::parser::{self, Dialect};
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Letters, Role, Statement};

pub(super) struct File {
    pub label: String,
    /// Where its imports start.
    pub folder: PathBuf,
    /// Empty if it is read as a stream.
    pub text: String,
    pub letters: bool,
}

/// A definition's part, and its rank there. Links are numbers, so that dropping them does not recurse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place(pub u64, pub u32);

pub(super) struct Defined {
    pub name: String,
    pub statement: Statement,
    pub body: Result<Body, Diagnostic>,
}

/// A term or a definition's value.
pub(super) struct Body {
    pub code: Code,
    /// The definition of each open name: of the top, then of each pair of braces.
    pub links: Links,
}

pub(super) type Links = Vec<Vec<Option<Place>>>;

impl Body {
    pub fn links(&self, brace: Option<u32>) -> &[Option<Place>] {
        self.links.get(brace.map_or(0, |brace| brace as usize + 1)).map_or(&[], Vec::as_slice)
    }
}

/// A unit of the term being loaded, or of a definition: its top, or the inside of a pair of braces.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub definition: Option<Place>,
    pub brace: Option<u32>,
}

impl Key {
    pub const TERM: Self = Self { definition: None, brace: None };

    pub fn top(definition: Place) -> Self {
        Self { definition: Some(definition), brace: None }
    }
}

impl File {
    /// Reads one of its statements. If names are letters, the words that `is_whole` are names too.
    pub fn parse(
        &self,
        statement: &Statement,
        is_whole: &dyn Fn(&str) -> bool,
        spans: bool,
    ) -> Result<Tree, Diagnostic> {
        let letters: Letters<'_> = self.letters.then_some(is_whole);
        let start = if let Role::Definition(start) = statement.role { Some(start) } else { None };
        let dialect = Dialect { letters, definition: start.is_some(), spans, ..Dialect::NAMED };
        parser::parse(&statement.text, start.unwrap_or(0), dialect)
    }

    pub fn remark(&self, statement: &Statement, found: Diagnostic) -> Remark {
        Remark::about(&self.label, statement, found)
    }
}

impl Statement {
    /// The place in its file from which it looks for definitions.
    pub(super) fn viewpoint(&self) -> usize {
        if self.role == Role::Main { usize::MAX } else { self.offset }
    }
}
