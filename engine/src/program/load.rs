//! From a statement to the term that is measured.

use super::assemble::Assembler;
use super::definition::Key;
use super::map::{SourceFile, SourceMap};
use super::needs::Request;
use super::recorder::Recorder;
use super::remark::Remark;
use super::scope::Program;
use crate::syntax::diagnostic::check_size;
use crate::syntax::{self, Diagnostic, Follows, LetMode, Notation, Statement};
use crate::{Shape, Term};

/// A term, ready to run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// `let d1; …; dn in t`, with the definitions that `t` needs.
    pub term: Term,
    /// What was probably meant otherwise, in the term or in what it needs.
    pub warnings: Vec<Remark>,
    /// Where each node comes from, if that was asked for.
    pub map: Option<SourceMap>,
}

impl Program {
    /// The term that a statement of this program stands for. The `parameters` are seen in braces.
    pub fn load(&self, term: &Statement, parameters: &[(&str, u32)]) -> Result<Loaded, Remark> {
        if self.failure.is_none()
            && self.notes.is_empty()
            && let Some(plain) = syntax::plain::read(&term.text)
        {
            return Ok(Loaded::new(plain, false, Vec::new(), &self.file.label, term));
        }
        let request = Request::new(self, term, parameters)?;
        let mut assembler = Assembler::new(&request);
        let (joined, may_capture, ()) = assembler.term(())?;
        Ok(Loaded::new(joined, may_capture, assembler.warnings, &self.file.label, term))
    }

    /// Like [`load`](Self::load), with [`Loaded::map`]. A program begun as a stream does not keep its
    /// own text, so the map's first file then has none.
    pub fn load_mapped(&self, term: &Statement, parameters: &[(&str, u32)]) -> Result<Loaded, Remark> {
        let request = Request::new(self, term, parameters)?;
        let mut assembler = Assembler::new(&request);
        let (joined, may_capture, recorder) = assembler.term(Recorder::new(&self.file, term.line))?;
        let map = Some(recorder.finish(&joined));
        Ok(Loaded { map, ..Loaded::new(joined, may_capture, assembler.warnings, &self.file.label, term) })
    }

    /// Whether `term` has or needs a recursive definition outside braces, so that the fixed point matters.
    pub fn is_recursive(&self, term: &Statement) -> Result<bool, Remark> {
        Ok(Request::new(self, term, &[])?.lets(Key::TERM)?.is_recursive())
    }

    /// Whether `term` uses `parameter` in braces, its own or those of a definition that it needs.
    pub fn uses(&self, term: &Statement, parameter: &str) -> bool {
        (!self.is_empty() || term.text.contains('{'))
            && Request::new(self, term, &[(parameter, 0)]).is_ok_and(|request| request.varies())
    }
}

impl Loaded {
    /// Reads a statement of `file` on its own, as a notation without names must be.
    pub fn alone(file: &str, term: &Statement, notation: Notation, lets: LetMode) -> Result<Self, Remark> {
        let place = |found: Diagnostic| Remark::about(file, term, found);
        let parsed = syntax::parse(&term.text, notation, lets).map_err(place)?;
        Ok(Self::new(parsed.term, false, parsed.warnings.into_iter().map(place).collect(), file, term))
    }

    /// Adds the doubts about where the statement begins and ends.
    fn new(
        term: Term,
        may_capture: bool,
        mut warnings: Vec<Remark>,
        file: &str,
        statement: &Statement,
    ) -> Self {
        let term = may_capture.then(|| term.without_capture()).flatten().unwrap_or(term);
        let mut warn = |at: usize, message: &str| {
            warnings.push(Remark::about(file, statement, Diagnostic::new(at..at, message)));
        };
        if let Some(at) = statement.doubt {
            warn(
                at,
                "this indented line continues the term above; start it in the first column to make it a new term",
            );
        }
        if statement.follows == Follows::FlushLines
            && term.nodes().iter().any(|node| matches!(node.shape(), Shape::Free))
        {
            warn(
                0,
                "this line begins a new term; indent it, or pass `--layout file`, if it continues the one above",
            );
        }
        Self { term, warnings, map: None }
    }

    /// Applies the term to `input`, whose nodes the map traces to all of `source`.
    pub fn apply(&mut self, input: &Term, source: impl FnOnce() -> SourceFile) -> Result<(), Diagnostic> {
        check_size(1 + self.term.size() as u64 + input.size() as u64)?;
        self.term = self.term.applied_to(input);
        if let Some(map) = &mut self.map {
            map.apply(input.size(), source());
        }
        Ok(())
    }
}

impl From<Term> for Loaded {
    fn from(term: Term) -> Self {
        Self { term, warnings: Vec::new(), map: None }
    }
}
