//! One input, with what to do with it.

use std::hash::Hasher;
use std::io;
use std::sync::{Arc, OnceLock};

use liam_engine::program::{Program, STD};
use liam_engine::syntax::LetMode;
use xxhash_rust::xxh3::Xxh3Default;

use super::expect::Promise;
use super::files::FileSystem;
use super::library::Libraries;
use super::source::{Format, Source, Text};
use crate::plan::{self, Plan, Shaping};
use crate::results::Digest;

/// A file, a generator or a single term.
#[derive(Debug)]
pub struct Entry {
    /// The stem of its terms' names.
    pub name: String,
    /// What it shows, as its suite says.
    pub about: String,
    pub plan: Plan,
    pub shaping: Shaping,
    /// Whether it is from a suite in the binary.
    pub is_built_in: bool,
    pub(super) source: Source,
    pub(super) promise: Option<Promise>,
    pub(super) lets: LetMode,
    /// What its suite says of it, in a form that does not depend on layout or place.
    pub(super) definition: String,
    /// If there are any, only the terms whose names go on so after the stem are taken.
    pub(super) only: Vec<String>,
    pub files: Arc<FileSystem>,
    pub(super) libraries: Arc<Libraries>,
    /// What `--input` or `--input-text` holds.
    pub(super) input: Arc<[u8]>,
    pub(super) scanned: OnceLock<Scanned>,
}

/// The definitions of a text. They are read ahead, so that its terms can be loaded in any order.
#[derive(Debug)]
pub struct Scanned {
    pub program: Program,
    /// Whether it has definitions or imports, and no term.
    pub termless: bool,
}

impl Entry {
    pub fn is_stream(&self) -> bool {
        matches!(&self.source, Source::Text(text) if text.origin.is_stream())
    }

    /// How many terms a generator makes.
    pub(super) fn generated(&self) -> Option<u64> {
        match &self.source {
            Source::Family(_, sizes) => Some(sizes.len() as u64),
            Source::Random(_, count) => Some(*count),
            Source::Closed(terms) => Some(terms.count()),
            Source::Text(_) | Source::Broken(_) => None,
        }
    }

    /// Of a stream, only what `--with` gives.
    pub(super) fn scanned(&self, text: &Text) -> &Scanned {
        self.scanned.get_or_init(|| {
            let mut program = self.libraries.reader().begin(&text.label, &text.folder);
            // A text that cannot be read says so when its terms are.
            let termless = self.scan(text, &mut program).unwrap_or(false);
            Scanned { program, termless }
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

    fn program(&self) -> Option<&Program> {
        let Source::Text(text) = &self.source else { return None };
        Some(&self.scanned(text).program)
    }

    /// Whether it is a library that a folder holds beside its programs.
    pub(super) fn is_skipped(&self) -> bool {
        let Source::Text(text @ Text { found: true, .. }) = &self.source else { return false };
        let Scanned { program, termless } = self.scanned(text);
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

    pub(super) fn digest(&self) -> Option<Digest> {
        let mut digest = Xxh3Default::new();
        let Plan { machines: _, goal, space, max_steps, max_memory, timeout } = &self.plan;
        let (machines, goal) = (self.plan.machine_names().join(", "), plan::goal_name(*goal));
        digest.write(
            format!("{machines} {goal} {max_steps} {max_memory} {} {}", timeout.as_nanos(), self.definition)
                .as_bytes(),
        );
        // All of this adds nothing where it is not used, so older results still resume.
        self.shaping
            .settings()
            .iter()
            .for_each(|(name, value)| digest.write(format!(" {name}={value}").as_bytes()));
        if self.plan.counts_bits() {
            digest.write(format!(" space={}", space.name()).as_bytes());
        }
        self.only.iter().for_each(|suffix| digest.write(suffix.as_bytes()));
        digest.write(&self.input);
        let mut imported = false;
        for text in self.program().into_iter().flat_map(Program::imported_texts) {
            digest.write(text.as_bytes());
            imported = true;
        }
        if let Source::Text(text) = &self.source {
            if text.origin.is_stream() {
                return (imported || !self.input.is_empty()).then(|| Digest(digest.finish()));
            }
            std::iter::once(text)
                .chain(text.answers.as_deref())
                .for_each(|text| text.origin.feed(&mut digest));
        }
        Some(Digest(digest.finish()))
    }
}
