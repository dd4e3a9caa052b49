//! Inputs: finding them, decoding them, and streaming their terms.

mod expect;
mod find;
mod item;
pub mod lines;
mod place;
mod source;
mod split;
mod suite;

use std::hash::{Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
pub use find::{Input, Reading};
pub use item::{Case, Item};
use liam_engine::Machine;
use liam_engine::syntax::LetMode;
pub use place::Problem;
pub use source::{Format, RandomKind, family};
use source::{Origin, Source};
use xxhash_rust::xxh3::Xxh3Default;

use crate::plan::Plan;
use crate::results::{Digest, InputDigest};
use expect::Expected;

/// A file, a generator or a single term, with what to do with it.
#[derive(Debug)]
pub struct Entry {
    /// The stem of its terms' names.
    pub name: String,
    /// What it shows, as its suite says.
    pub about: String,
    pub plan: Plan,
    source: Source,
    expected: Option<Expected>,
    lets: LetMode,
    /// What its suite says of it, in a form that does not depend on layout or place.
    definition: String,
}

#[derive(Debug)]
pub struct Corpus {
    pub entries: Vec<Entry>,
    /// The flags over the first suite's own settings; an entry may have others.
    pub plan: Plan,
    /// A term is taken if its name contains one of these, or there is none.
    filters: Vec<String>,
    suites: Vec<PathBuf>,
}

impl Corpus {
    /// Every term in input order, numbered, and not yet parsed or generated.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> + Send {
        let wanted = |item: &Item<'_>| {
            self.filters.is_empty() || item.is_broken() || {
                let name = item.name();
                self.filters.iter().any(|filter| name.contains(filter))
            }
        };
        let items = self.entries.iter().flat_map(Entry::items).filter(wanted);
        items.zip(0..).map(|(item, index)| item.numbered(index))
    }

    /// Each machine that some entry runs.
    pub fn machines(&self) -> Vec<Machine> {
        let mut machines = Vec::new();
        for machine in self.entries.iter().flat_map(|entry| &entry.plan.machines) {
            if !machines.contains(machine) {
                machines.push(*machine);
            }
        }
        machines
    }

    /// The most memory that any one run may take.
    pub fn max_memory(&self) -> u64 {
        self.entries.iter().map(|entry| entry.plan.max_memory).max().unwrap_or(0)
    }

    /// Whether `path` is one of the suites, term files or answer files.
    pub fn reads(&self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return false };
        let texts = self
            .entries
            .iter()
            .filter_map(|entry| if let Source::Text(text) = &entry.source { Some(text) } else { None });
        let origins = texts
            .flat_map(|text| std::iter::once(text).chain(text.answers.as_deref()))
            .map(|text| &text.origin);
        let files =
            origins.filter_map(|origin| if let Origin::File(file) = origin { Some(file) } else { None });
        files.chain(&self.suites).any(|file| file.canonicalize().is_ok_and(|file| file == path))
    }

    /// Why some input cannot be opened or has no term, if so.
    pub fn first_unreadable(&self) -> Option<Problem> {
        self.entries
            .iter()
            .filter(|entry| !entry.is_stream())
            .filter_map(|entry| entry.items().next())
            .find(Item::is_broken)?
            .load()
            .err()
    }

    pub fn has_streams(&self) -> bool {
        self.entries.iter().any(Entry::is_stream)
    }

    /// Copies each stream to a temporary file, so that it can be read twice.
    pub fn save_streams(&mut self) -> Result<()> {
        for entry in &mut self.entries {
            if let Source::Text(text) = &mut entry.source
                && let Origin::Stream(_) = text.origin
            {
                let save = || {
                    let mut file = tempfile::NamedTempFile::new()?;
                    io::copy(&mut text.origin.open()?, &mut file).map(|_| file)
                };
                text.origin = Origin::Saved(Arc::new(
                    save().with_context(|| format!("cannot save {} to a temporary file", text.label))?,
                ));
            }
        }
        Ok(())
    }

    /// How many runs there are to make, if counting them is quick.
    pub fn runs(&self) -> Option<u64> {
        let (mut bytes, mut generated) = (0, 0);
        for entry in &self.entries {
            match &entry.source {
                Source::Text(text) if text.origin.is_stream() => return None,
                Source::Text(source::Text { origin: Origin::File(path), .. }) => {
                    bytes += path.metadata().map_or(0, |file| file.len())
                }
                _ => generated += entry.generated().unwrap_or(0),
            }
        }
        let machines = |entry: &Entry| entry.plan.machines.len() as u64;
        if bytes > 32 << 20 {
            None
        } else if self.filters.is_empty() {
            let terms = |entry: &Entry| entry.generated().unwrap_or_else(|| entry.items().count() as u64);
            Some(
                self.entries
                    .iter()
                    .map(|entry| terms(entry).saturating_mul(machines(entry)))
                    .fold(0, u64::saturating_add),
            )
        } else {
            (generated < 1 << 20).then(|| self.items().map(|item| machines(item.entry)).sum())
        }
    }

    pub fn digests(&self) -> Vec<InputDigest> {
        self.entries
            .iter()
            .map(|entry| InputDigest { name: entry.name.clone(), digest: entry.digest() })
            .collect()
    }
}

impl Entry {
    pub fn is_stream(&self) -> bool {
        matches!(&self.source, Source::Text(text) if text.origin.is_stream())
    }

    /// How many terms a generator makes.
    fn generated(&self) -> Option<u64> {
        match &self.source {
            Source::Family(_, sizes) => Some(sizes.len() as u64),
            Source::Random(_, count) => Some(*count),
            Source::Closed(terms) => Some(terms.count()),
            Source::Text(_) | Source::Broken(_) => None,
        }
    }

    fn digest(&self) -> Option<Digest> {
        let mut digest = Xxh3Default::new();
        let Plan { machines, goal, max_steps, max_memory, timeout } = &self.plan;
        let (machines, goal) = (crate::plan::names(machines.iter().copied()), crate::plan::goal_name(*goal));
        digest.write(
            format!("{machines} {goal} {max_steps} {max_memory} {} {}", timeout.as_nanos(), self.definition)
                .as_bytes(),
        );
        if let Source::Text(text) = &self.source {
            if text.origin.is_stream() {
                return None;
            }
            std::iter::once(text)
                .chain(text.answers.as_deref())
                .for_each(|text| text.origin.feed(&mut digest));
        }
        Some(Digest(digest.finish()))
    }
}

/// The digest of a term, which is the same for all its spellings.
pub fn digest(term: &liam_engine::Term) -> Digest {
    /// Hashing at once is much faster for small terms than streaming is.
    struct Bytes(Vec<u8>, u64);
    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
            if self.0.len() >= 1 << 16 {
                self.1 = self.finish();
                self.0.clear();
            }
        }

        fn finish(&self) -> u64 {
            xxhash_rust::xxh3::xxh3_64_with_seed(&self.0, self.1)
        }
    }
    let mut bytes = Bytes(Vec::with_capacity(256), 0);
    term.hash(&mut bytes);
    Digest(bytes.finish())
}
