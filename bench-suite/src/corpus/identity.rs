//! Identifies the programs of families, so that files with other sizes of one program can be joined.

use std::collections::BTreeMap;

use xxhash_rust::xxh3::Xxh3Default;

use super::entry::Entry;
use super::set::Corpus;
use super::source::Source;
use crate::plan::Shaping;
use crate::results::Digest;

impl Entry {
    /// Of all that decides its terms but their size. Machines, goals and limits are no part of it.
    fn program_digest(&self) -> Option<Digest> {
        let mut digest = Xxh3Default::new();
        match &self.source {
            Source::Family(family, _) => digest.update(family.name().as_bytes()),
            Source::Text(text) if !self.shaping.param.is_empty() && !text.origin.is_stream() => {
                text.origin.feed(&mut digest);
                self.scanned(text).program.imported_texts().for_each(|text| digest.update(text.as_bytes()));
            }
            _ => return None,
        }
        let mut fixed = Shaping { max_brace_steps: None, ..self.shaping.clone() };
        fixed.param.retain(|param| Some(param) != self.shaping.varying());
        fixed.param.sort_by(|a, b| a.name.cmp(&b.name));
        fixed
            .settings()
            .iter()
            .for_each(|(name, value)| digest.update(format!(" {name}={value}").as_bytes()));
        digest.update(&self.input);
        Some(Digest(digest.digest()))
    }
}

impl Corpus {
    /// By the names of the inputs that may hold families.
    pub fn programs(&self) -> BTreeMap<String, Digest> {
        self.entries.iter().filter_map(|entry| Some((entry.name.clone(), entry.program_digest()?))).collect()
    }
}
