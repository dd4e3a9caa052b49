//! Finds the terms of a text, and what each is called.

use std::collections::HashSet;
use std::io;
use std::iter::once;
use std::sync::{Arc, PoisonError};

use liam_engine::program::Program;
use liam_engine::syntax::Statement;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::recipe::{Recipe, Recipes, Scope, Suffix, Written};
use crate::corpus::entry::Entry;
use crate::corpus::format::Format;
use crate::corpus::problem::Problem;
use crate::corpus::text::{Statements, Text};

/// Goes through the terms of a text.
struct TextTerms<'c> {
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
    pub fn unreadable<'c>(&self, error: &io::Error) -> Recipe<'c> {
        Recipe::broken(format!("cannot read {}: {error}", self.label))
    }

    fn count_terms(&self) -> io::Result<usize> {
        Ok(self.statements()?.filter(|statement| statement.as_ref().is_ok_and(Statement::is_term)).count())
    }
}

impl Entry {
    pub(super) fn recipes<'c>(&'c self, text: &'c Text) -> io::Result<Recipes<'c>> {
        if text.format == Format::Blc8 || (text.format == Format::Blc && self.shaping.io.is_some()) {
            return Ok(Box::new(once(Recipe::Binary(text.origin.bytes()?))));
        } else if self.is_skipped() {
            return Ok(Box::new(std::iter::empty()));
        }
        let scope = if text.origin.is_stream() {
            Scope::Growing(Arc::new(self.libraries.reader().begin(&text.label, &text.folder).into()))
        } else {
            Scope::Read(&self.definitions(text).program)
        };
        let (statements, (answers, complaint)) = (text.statements()?, answers(text)?);
        let walk = TextTerms {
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
        Ok(Box::new(walk.flat_map(move |recipe| self.members(text, recipe)).chain(complaint)))
    }

    /// One recipe for each value of the parameter, if the term uses it.
    fn members<'c>(&'c self, text: &Text, recipe: Recipe<'c>) -> Recipes<'c> {
        let (Recipe::Written(written, _), Some(param)) = (&recipe, self.shaping.varying()) else {
            return Box::new(once(recipe));
        };
        let (statement, name) = (&written.statement, &param.name);
        if text.format == Format::Named && written.scope.with(|program| program.uses(statement, name)) {
            let written = written.clone();
            return Box::new(param.values.iter().map(move |&n| Recipe::Written(written.clone(), Some(n))));
        } else if text.is_family && written.scope.with(|program| program.load(statement, &[]).is_ok()) {
            let message =
                format!("{}: a family's term must use `{name}` in braces, as in `f {{{name}}}`", text.label);
            return Box::new(once(Recipe::broken(message)));
        }
        Box::new(once(recipe))
    }
}

/// Answers that are out of step would condemn right results, so they are counted first.
fn answers<'c>(text: &Text) -> io::Result<(Option<Statements>, Option<Recipe<'c>>)> {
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
            (None, Some(Recipe::broken(message)))
        }
        Err(error) => (None, Some(answers.unreadable(&error))),
    })
}

impl<'c> Iterator for TextTerms<'c> {
    type Item = Recipe<'c>;

    fn next(&mut self) -> Option<Recipe<'c>> {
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
            self.notes().into_iter().next().map(|problem| Recipe::Broken(Box::new(problem)))
        } else if let Some(main) = self.scope.with(Program::main) {
            Some(self.term(main))
        } else {
            Some(Recipe::Broken(Box::new(self.scope.with(|program| why_no_term(program, &self.text.label)))))
        }
    }
}

impl<'c> TextTerms<'c> {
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

    fn term(&mut self, statement: Statement) -> Recipe<'c> {
        let answer = self.answers.as_mut().and_then(|answers| answers.flatten().find(Statement::is_term));
        let (suffix, notes) = (self.suffix(&statement), self.notes());
        let (scope, context) = (self.scope.clone(), self.context);
        Recipe::Written(Arc::new(Written { statement, answer, scope, suffix, notes, context }), None)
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
