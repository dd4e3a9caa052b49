//! One input, with what to do with it.

use std::io;
use std::sync::{Arc, OnceLock};

use liam_engine::generate::{ClosedTerms, Family, RandomTerms};
use liam_engine::program::{Program, STD};
use liam_engine::syntax::LetMode;

use super::expected::SuiteAnswer;
use super::files::FileSystem;
use super::format::Format;
use super::libraries::Libraries;
use super::text::Text;
use crate::plan::{Plan, Shaping};

/// A file, a generator or a single term.
#[derive(Debug)]
pub struct Entry {
    /// The stem of its terms' names.
    pub name: String,
    /// Whether folders were added to that, to tell it from another.
    pub(super) is_lengthened: bool,
    /// What it shows, as its suite says.
    pub about: String,
    pub plan: Plan,
    pub shaping: Shaping,
    /// Whether it is from a suite in the binary.
    pub is_built_in: bool,
    pub(super) source: TermSource,
    pub(super) promise: Option<SuiteAnswer>,
    pub(super) lets: LetMode,
    /// What its suite says of it, in a form that does not depend on layout or place.
    pub(super) definition: String,
    /// If there are any, only the terms whose names go on so after the stem are taken.
    pub(super) only: Vec<String>,
    pub files: Arc<FileSystem>,
    pub(super) libraries: Arc<Libraries>,
    /// What `--input` or `--input-text` holds.
    pub(super) input: Arc<[u8]>,
    pub(super) definitions: OnceLock<Definitions>,
}

/// What makes the terms of an entry.
#[derive(Clone, Debug)]
pub enum TermSource {
    Text(Text),
    Family(&'static Family, Vec<u32>),
    Random(RandomTerms, u64),
    Closed(ClosedTerms),
    /// An input that cannot be read, with the reason.
    Broken(String),
}

impl TermSource {
    pub fn is_turing(&self) -> bool {
        matches!(self, Self::Text(Text { format: Format::Turing, .. }))
    }
}

/// The definitions of a text. They are read ahead, so that its terms can be loaded in any order.
#[derive(Debug)]
pub struct Definitions {
    pub program: Program,
    /// Whether it has definitions or imports, and no term.
    pub termless: bool,
}

impl Entry {
    pub fn is_stream(&self) -> bool {
        matches!(&self.source, TermSource::Text(text) if text.origin.is_stream())
    }

    /// How many terms a generator makes.
    pub(super) fn generated(&self) -> Option<u64> {
        match &self.source {
            TermSource::Family(_, sizes) => Some(sizes.len() as u64),
            TermSource::Random(_, count) => Some(*count),
            TermSource::Closed(terms) => Some(terms.count()),
            TermSource::Text(_) | TermSource::Broken(_) => None,
        }
    }

    /// Of a stream, only what `--with` gives.
    pub(super) fn definitions(&self, text: &Text) -> &Definitions {
        self.definitions.get_or_init(|| {
            let mut program = self.libraries.reader().begin(&text.label, &text.folder);
            // A text that cannot be read says so when its terms are.
            let termless = self.scan(text, &mut program).unwrap_or(false);
            Definitions { program, termless }
        })
    }

    fn scan(&self, text: &Text, program: &mut Program) -> io::Result<bool> {
        if text.format != Format::Named || text.origin.is_stream() || !text.may_define()? {
            return Ok(false);
        }
        let (mut has_term, mut others) = (false, Vec::new());
        let whole = text.statements()?.try_for_each(|statement| {
            statement
                .map(|statement| if statement.is_term() { has_term = true } else { others.push(statement) })
        });
        let termless = !has_term && !others.is_empty();
        self.libraries.reader().add_all(program, others);
        whole.map(|()| termless)
    }

    pub(super) fn program(&self) -> Option<&Program> {
        let TermSource::Text(text) = &self.source else { return None };
        Some(&self.definitions(text).program)
    }

    /// Whether it is a library that a folder holds beside its programs.
    pub(super) fn is_skipped(&self) -> bool {
        let TermSource::Text(text @ Text { found: true, .. }) = &self.source else { return false };
        let Definitions { program, termless } = self.definitions(text);
        let is_sound = program.broken_definitions().next().is_none() && program.failed_import().is_none();
        *termless && program.main().is_none() && is_sound
    }

    /// Whether it has definitions of `std`. To tell, all that it imports is read.
    pub(super) fn uses_std(&self) -> bool {
        self.program().into_iter().flat_map(Program::imported_texts).any(|text| text == STD)
    }

    /// Whether another release of liam may make other terms of it.
    pub fn uses_built_in(&self) -> bool {
        self.is_built_in || self.uses_std()
    }
}
