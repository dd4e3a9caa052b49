//! Pieces of a machine's text that know their place.

use std::ops::Range;

use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::quote;
use crate::turing::machine::{Description, Move, State, Symbol};

/// A piece with no white space at its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'t> {
    pub text: &'t str,
    start: usize,
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Word<'_>> {
    Word { text, start: 0 }.split(|c| c == '\n' || c == '\r').filter(|line| !line.text.is_empty())
}

/// The number of the line that has this byte.
pub(super) fn line_of(text: &str, at: usize) -> usize {
    text[..at].matches('\n').count() + 1
}

impl<'t> Word<'t> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span(), message)
    }

    pub fn unexpected(self, expected: &str) -> Diagnostic {
        let found = if self.text.is_empty() { "nothing".into() } else { quote(self.text) };
        self.error(format!("expected {expected}, found {found}"))
    }

    pub fn part(self, bytes: Range<usize>) -> Self {
        let text = self.text[bytes.clone()].trim_start();
        Self { text: text.trim_end(), start: self.start + bytes.end - text.len() }
    }

    pub fn split(self, is_separator: fn(char) -> bool) -> impl Iterator<Item = Self> {
        let ends = self.text.match_indices(is_separator).chain([(self.text.len(), "")]);
        ends.scan(0, move |start, (end, separator)| {
            Some(self.part(std::mem::replace(start, end + separator.len())..end))
        })
    }

    /// What stands before the first `mark`, and after it.
    pub fn cut(self, mark: &str) -> (Self, Option<Self>) {
        match self.text.find(mark) {
            Some(at) => (self.part(0..at), Some(self.part(at + mark.len()..self.text.len()))),
            None => (self, None),
        }
    }

    /// Whether it is a comment in any of the formats.
    pub fn is_comment(self) -> bool {
        self.text.starts_with(';') || self.text.starts_with("//")
    }

    pub fn state(self, machine: &mut Description) -> Result<State, Diagnostic> {
        if self.text.is_empty() {
            return Err(self.unexpected("a state"));
        }
        machine.state(self.text).map_err(|why| self.error(why))
    }

    pub fn symbol(self, machine: &mut Description) -> Result<Symbol, Diagnostic> {
        match self.text.parse() {
            Ok(char::REPLACEMENT_CHARACTER) => Err(self.error("this is not UTF-8; save the file as UTF-8")),
            Ok(sign) => machine.alphabet.rank(sign).map_err(|why| self.error(why)),
            Err(_) => Err(self.unexpected("a symbol of one character, or `_` for a blank")),
        }
    }

    /// `spellings` has the signs of each move, in either case: left, stay and right.
    pub fn direction(self, spellings: [&str; 3], expected: &str) -> Result<Move, Diagnostic> {
        let sign = self.text.parse().ok().map(|sign: char| sign.to_ascii_lowercase());
        let found = sign.and_then(|sign| spellings.iter().position(|signs| signs.contains(sign)));
        found.map(|rank| [Move::Left, Move::Stay, Move::Right][rank]).ok_or_else(|| self.unexpected(expected))
    }
}
