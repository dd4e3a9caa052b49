//! What a text holds for each of its terms, and what each is called.

use std::collections::HashSet;
use std::io;
use std::iter::once;
use std::sync::{Arc, PoisonError, RwLock};

use liam_engine::program::Program;
use liam_engine::syntax::Statement;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::entry::Entry;
use super::place::Problem;
use super::source::{Format, Text};
use super::statements::Statements;
use super::turing::MachineFile;

pub enum Content<'c> {
    /// With the value of its parameter, if it is a member of a family.
    Written(Arc<Written<'c>>, Option<u32>),
    /// With the value of its parameter, if its tape has it.
    Turing(Arc<MachineFile>, Option<u32>),
    /// A binary term, and all that follows it.
    Binary(Vec<u8>),
    /// A family's parameter, or a generated term's number.
    Number(u64),
    Broken(Box<Problem>),
}

pub type Contents<'c> = Box<dyn Iterator<Item = Content<'c>> + Send + 'c>;

impl Content<'_> {
    pub fn broken(message: String) -> Self {
        Self::Broken(Box::new(Problem::new(message)))
    }
}

pub struct Written<'c> {
    pub statement: Statement,
    /// The text of its normal form.
    pub answer: Option<Statement>,
    pub scope: Scope<'c>,
    /// What its name has after the stem.
    pub suffix: Suffix,
    /// What is wrong with definitions that no term may turn out to need.
    pub notes: Vec<Problem>,
    /// In a stream: a digest of the definitions above it, or 0.
    pub context: u64,
}

pub enum Suffix {
    Line(u64),
    Other(String),
}

/// The definitions that a term may use.
#[derive(Clone)]
pub enum Scope<'c> {
    Read(&'c Program),
    /// Those of a stream, which still come while its terms run.
    Growing(Arc<RwLock<Program>>),
}

impl Scope<'_> {
    pub fn with<T>(&self, work: impl FnOnce(&Program) -> T) -> T {
        match self {
            Self::Read(program) => work(program),
            Self::Growing(program) => work(&program.read().unwrap_or_else(PoisonError::into_inner)),
        }
    }
}

/// Goes through the terms of a text.
struct Walk<'c> {
    entry: &'c Entry,
    text: &'c Text,
    statements: Statements,
    answers: Option<Statements>,
    scope: Scope<'c>,
    context: u64,
    terms: u64,
    last_line: u64,
    names: HashSet<String>,
    /// How many broken definitions have been noted, and whether there may be more.
    noted: usize,
    unchecked: bool,
    ended: bool,
}

/// A file can have thousands of definitions in another notation.
const MOST_NOTES: usize = 8;

impl Text {
    pub fn unreadable<'c>(&self, error: &io::Error) -> Content<'c> {
        Content::broken(format!("cannot read {}: {error}", self.label))
    }

    fn count_terms(&self) -> io::Result<usize> {
        Ok(self.statements()?.filter(|statement| statement.as_ref().is_ok_and(Statement::is_term)).count())
    }
}

impl Entry {
    pub(super) fn contents<'c>(&'c self, text: &'c Text) -> io::Result<Contents<'c>> {
        if text.format == Format::Blc8 || (text.format == Format::Blc && self.shaping.io.is_some()) {
            return Ok(Box::new(once(Content::Binary(text.origin.bytes()?))));
        } else if self.is_skipped() {
            return Ok(Box::new(std::iter::empty()));
        }
        let scope = if text.origin.is_stream() {
            Scope::Growing(Arc::new(self.libraries.reader().begin(&text.label, &text.folder).into()))
        } else {
            Scope::Read(&self.scanned(text).program)
        };
        let (statements, (answers, complaint)) = (text.statements()?, answers(text)?);
        let walk = Walk {
            entry: self,
            text,
            statements,
            answers,
            scope,
            context: 0,
            terms: 0,
            last_line: 0,
            names: HashSet::new(),
            noted: 0,
            unchecked: true,
            ended: false,
        };
        if self.shaping.param.is_empty() {
            return Ok(Box::new(walk.chain(complaint)));
        }
        Ok(Box::new(walk.flat_map(move |content| self.members(text, content)).chain(complaint)))
    }

    /// One content for each value of the parameter, if the term uses it.
    fn members<'c>(&'c self, text: &Text, content: Content<'c>) -> Contents<'c> {
        let (Content::Written(written, _), Some(param)) = (&content, self.shaping.varying()) else {
            return Box::new(once(content));
        };
        let (statement, name) = (&written.statement, &param.name);
        if text.format == Format::Named && written.scope.with(|program| program.uses(statement, name)) {
            let written = written.clone();
            return Box::new(param.values.iter().map(move |&n| Content::Written(written.clone(), Some(n))));
        } else if text.is_family && written.scope.with(|program| program.load(statement, &[]).is_ok()) {
            let message =
                format!("{}: a family's term must use `{name}` in braces, as in `f {{{name}}}`", text.label);
            return Box::new(once(Content::broken(message)));
        }
        Box::new(once(content))
    }
}

/// Answers that are out of step would condemn right results, so they are counted first.
fn answers<'c>(text: &Text) -> io::Result<(Option<Statements>, Option<Content<'c>>)> {
    let Some(answers) = &text.answers else { return Ok((None, None)) };
    // A file with no term runs `main`.
    let terms = text.count_terms()?.max(1);
    Ok(match answers.count_terms() {
        Ok(found) if found == terms => (Some(answers.statements()?), None),
        Ok(found) => {
            let (theirs, ours) = (&answers.label, &text.label);
            let message = format!(
                "{theirs} has {found} normal forms for the {terms} terms of {ours}, so none is checked"
            );
            (None, Some(Content::broken(message)))
        }
        Err(error) => (None, Some(answers.unreadable(&error))),
    })
}

impl<'c> Iterator for Walk<'c> {
    type Item = Content<'c>;

    fn next(&mut self) -> Option<Content<'c>> {
        while let Some(statement) = self.statements.next() {
            match statement {
                Ok(statement) if statement.is_term() => return Some(self.term(statement)),
                Ok(statement) => self.define(statement),
                Err(error) => {
                    self.ended = true;
                    return Some(self.text.unreadable(&error));
                }
            }
        }
        if std::mem::replace(&mut self.ended, true) {
            None
        } else if self.terms > 0 {
            self.notes().into_iter().next().map(|problem| Content::Broken(Box::new(problem)))
        } else if let Some(main) = self.scope.with(Program::main) {
            Some(self.term(main))
        } else {
            Some(Content::Broken(Box::new(self.scope.with(|program| why_no_term(program, &self.text.label)))))
        }
    }
}

impl<'c> Walk<'c> {
    fn define(&mut self, statement: Statement) {
        let Scope::Growing(program) = &self.scope else { return };
        let mut program = program.write().unwrap_or_else(PoisonError::into_inner);
        let imports = statement.is_import();
        self.context = xxh3_64_with_seed(statement.text().as_bytes(), self.context);
        self.entry.libraries.reader().add(&mut program, statement);
        for text in program.imported_texts().take_while(|_| imports) {
            self.context = xxh3_64_with_seed(text.as_bytes(), self.context);
        }
        self.unchecked = true;
    }

    /// The faults in definitions and imports that have not been noted yet.
    fn notes(&mut self) -> Vec<Problem> {
        if !std::mem::take(&mut self.unchecked) {
            return Vec::new();
        }
        let faults = |program: &Program| {
            let faults = program.broken_definitions().chain(program.failed_import().cloned());
            faults.take(MOST_NOTES).skip(self.noted).map(Problem::from).collect()
        };
        let notes: Vec<Problem> = self.scope.with(faults);
        self.noted += notes.len();
        notes
    }

    fn term(&mut self, statement: Statement) -> Content<'c> {
        let answer = self.answers.as_mut().and_then(|answers| answers.flatten().find(Statement::is_term));
        let (suffix, notes) = (self.suffix(&statement), self.notes());
        let (scope, context) = (self.scope.clone(), self.context);
        Content::Written(Arc::new(Written { statement, answer, scope, suffix, notes, context }), None)
    }

    fn suffix(&mut self, statement: &Statement) -> Suffix {
        let line = statement.line();
        let shares_line = std::mem::replace(&mut self.last_line, line) == line;
        self.terms += 1;
        if self.text.named {
            return Suffix::Other(if self.terms == 1 { String::new() } else { format!(";{}", self.terms) });
        }
        // A number would pass for a line.
        let is_new = |name: &&str| name.parse::<u64>().is_err() && self.names.insert((*name).to_owned());
        match self.scope.with(|program| program.name_of(statement)).filter(is_new) {
            Some(name) => Suffix::Other(format!(":{name}")),
            None if shares_line => Suffix::Other(format!(":{line}:{}", statement.column())),
            None => Suffix::Line(line),
        }
    }
}

fn why_no_term(program: &Program, label: &str) -> Problem {
    if let Some(fault) = program.failed_import().cloned().or_else(|| program.broken_definitions().next()) {
        fault.into()
    } else if program.has_definitions() {
        Problem::new(format!(
            "{label} has definitions, but no term and no `main`; add one, or use it as a library: --with FILE -e TERM"
        ))
    } else {
        Problem::new(format!("{label}:1:1: expected a term, found only blanks, comments or imports"))
    }
}
