//! Readers and printers: named terms, de Bruijn text, binary λ-calculus and Graphviz.
//!
//! `text.parse::<Term>()` and `term.to_string()` cover the usual case.

mod binary;
mod diagnostic;
mod dot;
mod layout;
mod lexer;
mod parser;
mod print;
mod resolve;
mod slips;

use std::str::FromStr;

pub use binary::{read_packed, to_bits, to_packed};
pub use diagnostic::Diagnostic;
pub use dot::to_dot;
pub use layout::Layout;
pub use print::{Unprintable, to_de_bruijn};

use crate::Term;

/// A way to write terms as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `\x. x x`, `t[x <- u]`, `let`.
    #[default]
    Named,
    /// `\\2 (1 2)`, with indices from 1, and `t[u]` for an explicit substitution.
    DeBruijn,
    /// Binary λ-calculus, written with the characters `0` and `1`.
    Bits,
}

/// What a `let` means when its definition uses the name being defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LetMode {
    /// Recursion, unless an outer binder has that name: then the outer one, with a warning.
    #[default]
    Auto,
    /// Always recursion, through a fixed-point combinator.
    Recursive,
    /// Never recursion.
    Plain,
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

/// Reads `text` as one term. [`Layout`] finds where the terms of a longer text begin.
pub fn parse(text: &str, notation: Notation, lets: LetMode) -> Result<Parsed, Diagnostic> {
    if text.len() > Term::MAX_SIZE {
        return Err(Diagnostic::new(0..0, "a term's text may have at most 256 MiB"));
    }
    match notation {
        Notation::Bits => binary::read_bits(text),
        Notation::Named => resolve::named(parser::parse(text, notation)?, lets),
        Notation::DeBruijn => resolve::de_bruijn(parser::parse(text, notation)?),
    }
}

impl FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse(text, Notation::Named, LetMode::Auto).map(|parsed| parsed.term)
    }
}
