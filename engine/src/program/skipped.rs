//! What a library has besides its definitions and imports.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::definition::Place;
use super::remark::Remark;
use crate::syntax::words::{Word, Written};
use crate::syntax::{Diagnostic, Statement};

#[derive(Default)]
pub(super) struct Skipped {
    label: String,
    /// The statements that were not understood, each with the reason.
    lines: Vec<(Statement, String)>,
    /// Where a name stands earliest in a line, as it would if defined there: its rank, the line, its bytes.
    names: HashMap<String, (usize, usize, Range<usize>)>,
    /// For a definition, the warning about a line below it that seems to be its rest.
    pub cut_short: HashMap<Place, Remark>,
}

impl Skipped {
    pub fn new(label: &str) -> Self {
        Self { label: label.to_owned(), ..Self::default() }
    }

    pub fn add(&mut self, statement: &Statement, words: &[Word<'_>], reason: String) {
        let bound: HashSet<&str> =
            words.iter().filter(|word| word.written == Written::Bound).map(|word| word.name).collect();
        for (rank, word) in words.iter().enumerate().filter(|(_, word)| !bound.contains(word.name)) {
            let here = (rank, self.lines.len(), word.span.clone());
            let known = self.names.entry_ref(word.name).or_insert(here.clone());
            if rank < known.0 {
                *known = here;
            }
        }
        self.lines.push((statement.clone(), reason));
    }

    /// Where a line that was not understood has `name`, in words.
    pub fn line_with(&self, name: &str) -> Option<String> {
        let (_, line, span) = self.names.get(name)?;
        let (statement, reason) = &self.lines[*line];
        let Remark { file, line, column, .. } =
            Remark::about(&self.label, statement, Diagnostic::new(span.clone(), ""));
        Some(format!("it stands at {file}:{line}:{column}, in a line that was not understood ({reason})"))
    }
}
