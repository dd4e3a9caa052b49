//! Readers and printers: named terms, de Bruijn text, binary λ-calculus and Graphviz.
//!
//! `text.parse::<Term>()` and `term.to_string()` cover the usual case. Text with definitions, imports
//! or braces is a [`program`](crate::program).

mod alphabet;
mod binary;
pub(crate) mod code;
mod comment;
mod de_bruijn;
pub(crate) mod diagnostic;
mod directive;
mod divider;
mod dot;
pub(crate) mod emit;
mod encodings;
mod layout;
mod lexer;
mod notation;
pub(crate) mod parser;
pub(crate) mod plain;
mod print;
pub(crate) mod resolve;
pub(crate) mod slips;
mod splitter;
mod statement;
pub(crate) mod tree;
mod unexpected;
pub(crate) mod words;

use std::str::FromStr;

pub(crate) use alphabet::is_operator;
pub use binary::{bits_length, packed_length, read_packed, to_bits, to_packed};
pub use diagnostic::{Diagnostic, Parsed};
pub use dot::to_dot;
use emit::{Emitter, Meaning};
pub use encodings::{Fix, Numerals};
pub use layout::Layout;
pub(crate) use lexer::Letters;
pub use notation::{LetMode, Notation};
use parser::Dialect;
pub use print::{Unprintable, to_de_bruijn};
pub use splitter::Splitter;
pub use statement::Statement;
pub(crate) use statement::{Follows, Role};

use crate::Term;

/// Reads `text` as one term. [`Splitter`] finds the terms of a longer text.
pub fn parse(text: &str, notation: Notation, lets: LetMode) -> Result<Parsed, Diagnostic> {
    parser::check_length(text)?;
    match notation {
        Notation::Bits => binary::read_bits(text),
        Notation::Named => named(text, lets),
        Notation::DeBruijn => de_bruijn::read(text, 1),
        Notation::DeBruijnFromZero => de_bruijn::read(text, 0),
    }
}

fn named(text: &str, lets: LetMode) -> Result<Parsed, Diagnostic> {
    let mut code = resolve::resolve(parser::parse(text, 0, Dialect::NAMED)?, lets, |_| false)?;
    if let Some(brace) = code.braces.first() {
        return Err(Diagnostic::new(brace.at..brace.at + 1, "braces are computed only in a program"));
    }
    code.check_operators(|_| false)?;
    let size = code.top.size(Fix::default());
    diagnostic::check_size(size)?;
    let mut warnings = std::mem::take(&mut code.warnings);
    warnings.extend(slips::find(&code, text, code.top.outers.iter()));
    let mut emitter = Emitter::new(size, Fix::default(), ());
    emitter.unit(&code, None, &vec![Meaning::Free; code.top.outers.len()], &[]);
    Ok(Parsed { term: emitter.finish().0, warnings })
}

impl FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse(text, Notation::Named, LetMode::Auto).map(|parsed| parsed.term)
    }
}
