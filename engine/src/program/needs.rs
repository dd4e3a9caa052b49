//! What a term needs: its definitions, and the braces in it and in them.

use std::sync::Arc;

use hashbrown::HashSet;

use super::definition::{Body, File, Key, Place};
use super::remark::Remark;
use super::scope::Program;
use crate::syntax::code::{Outer, Unit};
use crate::syntax::diagnostic::quote;
use crate::syntax::emit::Meaning;
use crate::syntax::{Diagnostic, Numerals, Statement};

/// One term of a program, with the values of its parameters.
pub(super) struct Request<'a> {
    pub program: &'a Program,
    pub statement: &'a Statement,
    pub body: Body,
    pub parameters: &'a [(&'a str, u32)],
}

/// A unit, with its text.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub key: Key,
    pub file: &'a Arc<File>,
    pub statement: &'a Statement,
    pub body: &'a Body,
}

/// What an open name stands for.
#[derive(Clone, Copy)]
pub(super) enum Sense {
    Defined(Place),
    /// By its rank among the parameters.
    Parameter(usize),
    /// A number, unless it is too large.
    Number(Option<u32>),
    Free,
}

impl<'a> Piece<'a> {
    pub fn unit(&self) -> &'a Unit {
        self.body.code.unit(self.key.brace)
    }

    pub fn name(&self, outer: &Outer) -> &'a str {
        self.body.code.tree.names.get(outer.name)
    }

    pub fn defined_name(&self) -> &'a str {
        let tree = &self.body.code.tree;
        tree.defines.map_or("_", |name| tree.names.get(name))
    }

    pub fn braces(&self) -> impl Iterator<Item = Key> + use<'a> {
        let definition = self.key.definition;
        self.unit().braces.iter().map(move |&brace| Key { definition, brace: Some(brace) })
    }

    pub fn remark(&self, found: Diagnostic) -> Remark {
        self.file.remark(self.statement, found)
    }

    pub fn remark_on(&self, outer: &Outer, message: String) -> Remark {
        self.remark(Diagnostic::new(self.body.code.tree.span(outer.name, outer.at), message))
    }

    /// About the unit as a whole.
    pub fn refusal(&self, message: String) -> Remark {
        let at = self.unit().at;
        self.remark(Diagnostic::new(at..at + usize::from(self.key.brace.is_some()), message))
    }
}

impl<'a> Request<'a> {
    pub fn new(
        program: &'a Program,
        statement: &'a Statement,
        parameters: &'a [(&str, u32)],
    ) -> Result<Self, Remark> {
        let is_seen = |(at, _): &&(usize, Remark)| program.options.any_order || *at < statement.viewpoint();
        if let Some((_, remark)) = program.failure.as_ref().filter(is_seen) {
            return Err(remark.clone());
        }
        let body = program.body(statement, "");
        let body =
            body.map_err(|error| program.file.remark(statement, program.explained(statement, error)))?;
        Ok(Self { program, statement, body, parameters })
    }

    pub fn piece(&self, key: Key) -> Result<Piece<'_>, Remark> {
        let Some(place) = key.definition else {
            return Ok(Piece { key, file: &self.program.file, statement: self.statement, body: &self.body });
        };
        let (file, defined) = self.program.get(place);
        let broken = |error: &Diagnostic| {
            let mut error = self.program.explained(&defined.statement, error.clone());
            error.message += &format!(" (in the definition of {})", quote(&defined.name));
            file.remark(&defined.statement, error)
        };
        Ok(Piece { key, file, statement: &defined.statement, body: defined.body.as_ref().map_err(broken)? })
    }

    /// Each open name of a piece, with its sense. In braces, a parameter hides a definition.
    pub fn senses<'p>(&'p self, piece: Piece<'p>) -> impl Iterator<Item = (&'p Outer, Sense)> {
        let (links, in_braces) = (piece.body.links(piece.key.brace), piece.key.brace.is_some());
        let numerals = in_braces || self.program.options.numerals.is_some();
        piece.unit().outers.iter().enumerate().map(move |(rank, outer)| {
            let name = piece.name(outer);
            let parameter = self.parameters.iter().position(|(parameter, _)| in_braces && *parameter == name);
            let sense = match (parameter, links.get(rank).copied().flatten()) {
                (Some(parameter), _) => Sense::Parameter(parameter),
                (_, Some(place)) => Sense::Defined(place),
                _ if numerals && is_number(name) => Sense::Number(name.parse().ok()),
                _ => Sense::Free,
            };
            (outer, sense)
        })
    }

    /// The definitions that a piece names outside braces.
    pub fn named_by<'p>(&'p self, piece: Piece<'p>) -> impl Iterator<Item = Place> {
        self.senses(piece)
            .filter_map(|(_, sense)| if let Sense::Defined(place) = sense { Some(place) } else { None })
    }

    /// Whether the term uses a parameter, in any braces that it needs.
    pub fn varies(&self) -> bool {
        let (mut pending, mut seen) = (vec![Key::TERM], HashSet::new());
        while let Some(key) = pending.pop() {
            let Ok(piece) = self.piece(key) else { continue };
            pending.extend(piece.braces());
            for (_, sense) in self.senses(piece) {
                match sense {
                    Sense::Parameter(_) => return true,
                    Sense::Defined(place) if seen.insert(place) => pending.push(Key::top(place)),
                    _ => {}
                }
            }
        }
        false
    }

    /// A number or a parameter, as the emitter takes it.
    pub fn numeral(&self, piece: Piece<'_>, outer: &Outer, value: Option<u32>) -> Result<Meaning, Remark> {
        let too_large = || piece.remark_on(outer, format!("a numeral may be at most {}", Numerals::LARGEST));
        let value = value.filter(|&value| value <= Numerals::LARGEST).ok_or_else(too_large)?;
        Ok(Meaning::Number(self.program.options.numerals.unwrap_or_default(), value))
    }
}

/// A leading zero marks bits, not a number.
fn is_number(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit()) && (name == "0" || !name.starts_with('0'))
}
