//! What a file says of the terms that it holds, as far as it takes to tell variants apart.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::Result;

use crate::results::{Digest, Header, Reader, Verdict};

/// Over all the files. A census has no families, and need not be read twice.
const MOST_RECORDS: usize = 400_000;

/// In the order of `LimitName`.
pub const LIMITS: [&str; 3] = ["max_steps", "max_memory", "timeout"];

#[derive(Default)]
pub struct Survey {
    pub header: Header,
    /// The file's path, without its ending.
    pub path: std::path::PathBuf,
    /// That of the first record, since a suite's entry may have one that the header does not name.
    pub fix: Option<String>,
    pub digests: HashMap<String, Digest>,
    pub has_answers: bool,
    /// The settings of the limits that some run reached.
    pub reached: BTreeSet<&'static str>,
    pub sizes: BTreeMap<String, BTreeSet<u32>>,
}

impl Survey {
    /// As one of so many `files`. A file alone has nothing to be told apart from.
    pub fn of(mut reader: Reader, files: usize) -> Result<Self> {
        let mut survey = Self { path: reader.path.with_extension(""), ..Self::default() };
        let most = if files > 1 { MOST_RECORDS / files } else { 0 };
        for at in 0..most {
            let Some(record) = reader.next_record()? else { break };
            survey.has_answers |= record.result.is_answer();
            if let Verdict::Limit { limit } = record.result {
                survey.reached.insert(LIMITS[limit as usize]);
            }
            // What lies beyond the survey may have reached any.
            survey.reached.extend(LIMITS.into_iter().filter(|_| at + 1 == most));
            survey.fix = survey.fix.or(record.fix.filter(|_| at == 0).map(String::from));
            survey.digests.extend(record.digest.map(|digest| (record.name, digest)));
            if let Some((family, n)) = record.family.zip(record.parameter) {
                survey.sizes.entry(family).or_default().insert(n);
            }
        }
        Ok(Self { header: reader.header, ..survey })
    }

    /// Whether the two have a term in common whose name starts so.
    fn meets(&self, other: &Self, start: &str) -> bool {
        self.digests.keys().any(|name| name.starts_with(start) && other.digests.contains_key(name))
    }

    /// Whether one name stands for different programs. Terms in common outweigh a difference of text.
    pub fn has_other_programs(&self, other: &Self) -> bool {
        if self.header.shard.is_some() && self.header.inputs == other.header.inputs {
            return false;
        }
        let is_edited = |(name, ours): (&String, &Digest)| {
            other.header.programs.get(name).is_some_and(|theirs| theirs != ours && !self.meets(other, name))
        };
        self.digests.iter().any(|(name, ours)| other.digests.get(name).is_some_and(|theirs| theirs != ours))
            || self.header.programs.iter().any(is_edited)
    }

    /// A family that both have, where nothing tells whether its text was the same.
    pub fn unconfirmed_family(&self, other: &Self) -> Option<&String> {
        let (both, is_one_batch) = ([self, other], self.header.inputs == other.header.inputs);
        let is_silent = both.iter().any(|at| at.header.programs.is_empty());
        let is_open = is_silent && !is_one_batch && both.iter().all(|at| !at.digests.is_empty());
        self.sizes.keys().find(|name| is_open && other.sizes.contains_key(*name) && !self.meets(other, name))
    }
}
