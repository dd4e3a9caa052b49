//! All the inputs of one command.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use liam_engine::program::STD;

use super::entry::{Entry, TermSource};
use super::files::{BUILT_IN_FOLDER, ByteSource, FileSystem, names_home};
use super::problem::Problem;
use super::terms::{Grouping, PendingTerm};
use super::text::Text;
use crate::plan::{AnyMachine, Plan, Shaping};
use crate::results::{Digest, InputDigest, StoredSource};
use crate::show;

#[derive(Debug)]
pub struct Corpus {
    pub entries: Vec<Entry>,
    /// The flags over the first suite's own settings; an entry may have others.
    pub plan: Plan,
    pub shaping: Shaping,
    /// A term is taken if its name contains one of these, or there is none.
    pub(super) filters: Vec<String>,
    pub(super) grouping: Option<Grouping>,
    pub files: Arc<FileSystem>,
    pub(super) uses_std: OnceLock<bool>,
}

impl Corpus {
    /// Every term in input order, numbered, and not yet parsed or generated.
    pub fn items(&self) -> impl Iterator<Item = PendingTerm<'_>> + Send {
        let wanted = |pending: &PendingTerm<'_>| {
            self.filters.is_empty() || pending.is_broken() || {
                let name = pending.name();
                self.filters.iter().any(|filter| name.contains(filter))
            }
        };
        let all = self.entries.iter().flat_map(Entry::items).zip(1..);
        let items = all.map(|(pending, rank)| PendingTerm {
            group: self.grouping.as_ref().map(|group| (group, rank)),
            ..pending
        });
        items.filter(wanted).zip(0..).map(|(pending, index)| PendingTerm { index, ..pending })
    }

    /// Each machine that some entry runs.
    pub fn machines(&self) -> Vec<AnyMachine> {
        let mut machines = Vec::new();
        for machine in self.entries.iter().flat_map(|entry| &entry.plan.machines) {
            if !machines.contains(machine) {
                machines.push(*machine);
            }
        }
        machines
    }

    /// Fails if an external machine's command cannot be started.
    pub fn check_programs(&self) -> Result<()> {
        self.plan.machines.iter().try_for_each(|machine| match machine {
            AnyMachine::BuiltIn(_) => Ok(()),
            AnyMachine::External(external) => external.program.check(),
        })
    }

    /// The most memory that any one run may take.
    pub fn max_memory(&self) -> u64 {
        self.entries.iter().map(|entry| entry.plan.max_memory).max().unwrap_or(0)
    }

    /// Opens every import, so that all the sources are known; and says whether `std` is among them.
    fn read_imports(&self) -> bool {
        *self.uses_std.get_or_init(|| self.entries.iter().filter(|entry| entry.uses_std()).count() > 0)
    }

    /// Whether `path` is one of the files that the terms come from.
    pub fn reads(&self, path: &Path) -> bool {
        self.read_imports();
        self.files.has_opened(path)
    }

    /// What [`sources`](Self::sources) call the file or folder at `path`.
    pub fn stored_name(&self, path: &Path) -> PathBuf {
        self.read_imports();
        self.files.stored_name(path).to_string_lossy().into_owned().into()
    }

    /// The files that the terms come from, for a header.
    pub fn sources(&self) -> Vec<StoredSource> {
        // Other names would not match those of the files that exist, so this is only said.
        if let Some(entry) = self.entries.iter().find(|entry| entry.is_lengthened && names_home(&entry.name))
        {
            show::warning(format_args!(
                "records will name your home folder, in {}, as two files have one name; rename one to avoid that",
                show::plain(&entry.name)
            ));
        }
        let mut sources = self.files.sources(self.read_imports().then_some(STD));
        // The built-in suites are also opened to look for a name, which they may not have.
        if !self.entries.iter().any(|entry| entry.is_built_in) {
            sources.retain(|source| !source.name.starts_with(BUILT_IN_FOLDER));
        }
        sources
    }

    /// Why some input cannot be opened or has no term, if so.
    pub fn first_unreadable(&self) -> Option<Problem> {
        self.entries
            .iter()
            .filter(|entry| !entry.is_stream())
            .filter_map(|entry| entry.items().next())
            .find(PendingTerm::is_broken)?
            .load()
            .err()
    }

    pub fn has_streams(&self) -> bool {
        self.entries.iter().any(Entry::is_stream)
    }

    /// Copies each stream to a temporary file, so that it can be read twice.
    pub fn save_streams(&mut self) -> Result<()> {
        for entry in &mut self.entries {
            if let TermSource::Text(text) = &mut entry.source
                && let ByteSource::Stream(_) = text.origin
            {
                let save = || {
                    let mut file = tempfile::NamedTempFile::new()?;
                    io::copy(&mut text.origin.open()?, &mut file).map(|_| file)
                };
                text.origin = ByteSource::Saved(Arc::new(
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
                TermSource::Text(text) if text.origin.is_stream() => return None,
                TermSource::Text(Text { origin: ByteSource::File(path), .. }) => {
                    bytes += path.metadata().map_or(0, |file| file.len())
                }
                _ => generated += entry.generated().unwrap_or(0),
            }
        }
        let machines = |entry: &Entry| entry.plan.machines.len() as u64;
        if bytes > 32 << 20 {
            None
        } else if self.filters.is_empty() {
            let terms = |entry: &Entry| {
                entry
                    .generated()
                    .filter(|_| entry.only.is_empty())
                    .unwrap_or_else(|| entry.items().count() as u64)
            };
            Some(
                self.entries
                    .iter()
                    .map(|entry| terms(entry).saturating_mul(machines(entry)))
                    .fold(0, u64::saturating_add),
            )
        } else {
            (generated < 1 << 20).then(|| self.items().map(|pending| machines(pending.entry)).sum())
        }
    }

    /// By the names of the inputs that may hold families.
    pub fn programs(&self) -> BTreeMap<String, Digest> {
        self.entries.iter().filter_map(|entry| Some((entry.name.clone(), entry.program_digest()?))).collect()
    }

    pub fn digests(&self) -> Vec<InputDigest> {
        self.entries
            .iter()
            .map(|entry| InputDigest { name: entry.name.clone(), digest: entry.digest() })
            .collect()
    }
}
