//! Gathers the records of each term, holding only the terms that still lack one.

use std::collections::HashMap;

use anyhow::Result;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::machines;
use super::sources::Sources;
use crate::results::{Digest, Record, Verdict};
use crate::show;

/// One term's records, in the order of `liam machines`.
#[derive(Clone)]
pub struct TermRuns(pub Vec<Record>);

impl TermRuns {
    pub fn name(&self) -> &str {
        &self.0[0].name
    }

    pub fn on(&self, machine: &str) -> Option<&Record> {
        self.0.iter().find(|record| record.machine == machine)
    }

    /// The family and the size.
    pub fn member(&self) -> Option<(&str, u32)> {
        self.0[0].family.as_deref().zip(self.0[0].parameter)
    }

    /// The term itself, as far as a record has it.
    pub fn text(&self) -> Option<&str> {
        self.0.iter().find_map(|record| record.term.as_deref())
    }

    /// The best record of a machine's costs: a finished one, then an exact one, then a run.
    pub fn costs(&self, owner: &str) -> Option<&Record> {
        let faults = |record: &&Record| {
            (!record.result.is_answer(), record.steps.is_none(), record.estimated, record.predicted)
        };
        self.0.iter().filter(|record| machines::owner(&record.machine) == owner).min_by_key(faults)
    }

    /// A copy to keep, without what may be megabytes long.
    pub fn without_normal_forms(&self) -> Self {
        let mut copy = self.clone();
        for record in &mut copy.0 {
            (record.output, record.partial) = (None, None);
            if let Verdict::Normal { term } = &mut record.result {
                *term = String::new();
            }
        }
        copy
    }

    /// Machines that ran in different batches have not been checked against each other.
    fn checked(mut records: Vec<Record>) -> Self {
        records.sort_by_key(|record| show::machine_rank(&record.machine));
        let mut answers = records.iter_mut().filter(|record| record.result.is_answer());
        if let Some(first) = answers.next() {
            for record in answers.filter(|record| record.result != first.result) {
                record.disagrees_with = Some(first.machine.to_string());
            }
        }
        Self(records)
    }
}

/// So many terms may wait for their other records before the complete ones are let go.
const WAITING: usize = if cfg!(test) { 500 } else { 10_000 };

#[derive(Default)]
struct Waiting {
    records: Vec<Record>,
    /// The file of each record.
    files: Vec<usize>,
    /// How many came, with those since replaced, and when the last did.
    count: u64,
    arrival: u64,
}

impl Waiting {
    /// Of two runs on one machine, the later counts.
    fn add(&mut self, file: usize, record: Record, arrival: u64) {
        (self.count, self.arrival) = (self.count + 1, arrival);
        match self.records.iter().position(|earlier| earlier.machine == record.machine) {
            Some(at) if self.files[at] <= file => (self.records[at], self.files[at]) = (record, file),
            Some(_) => {}
            None => {
                self.records.reserve_exact(1);
                self.records.push(record);
                self.files.push(file);
            }
        }
    }
}

/// How many records each term has, in eight bytes a term: its hash, with the count in the low bits.
/// Headers cannot tell, since an entry or a goal may have fewer machines than its batch.
struct Census(Vec<u64>);

impl Census {
    const COUNT: u64 = 0xfff;

    fn key(record: &Record) -> u64 {
        xxh3_64_with_seed(record.name.as_bytes(), record.digest.unwrap_or_default().0) & !Self::COUNT
    }

    fn take(sources: &Sources) -> Result<Self> {
        let (mut census, mut tidy_at) = (Self(Vec::new()), WAITING);
        sources.survey(|file, mut record| {
            sources.rename(file, &mut record);
            census.0.push(Self::key(&record) + 1);
            if census.0.len() >= tidy_at {
                census.tidy();
                tidy_at = 2 * census.0.len() + WAITING;
            }
        })?;
        census.tidy();
        Ok(census)
    }

    fn tidy(&mut self) {
        self.0.sort_unstable();
        self.0.dedup_by(|later, kept| {
            let same = (*later ^ *kept) <= Self::COUNT;
            *kept += if same { (*later & Self::COUNT).min(!*kept & Self::COUNT) } else { 0 };
            same
        });
    }

    fn records(&self, record: &Record) -> u64 {
        let key = Self::key(record);
        self.0.get(self.0.partition_point(|entry| *entry < key)).map_or(0, |entry| entry & Self::COUNT)
    }
}

struct Gatherer<'a, F> {
    sources: &'a Sources,
    each: F,
    waiting: HashMap<(String, Option<Digest>), Waiting>,
    arrivals: u64,
    sweep_at: usize,
    /// Taken only if needed, since it reads everything a second time.
    census: Option<Census>,
}

impl<F: FnMut(TermRuns)> Gatherer<'_, F> {
    fn add(&mut self, file: usize, mut record: Record) -> Result<()> {
        if self.waiting.len() >= self.sweep_at {
            self.sweep()?;
        }
        self.sources.rename(file, &mut record);
        self.arrivals += 1;
        self.waiting.entry((record.name.clone(), record.digest)).or_default().add(
            file,
            record,
            self.arrivals,
        );
        Ok(())
    }

    fn sweep(&mut self) -> Result<()> {
        let (machines, arrivals) = (self.sources.machines().len().max(1), self.arrivals);
        let is_full =
            |term: &Waiting| term.records.len() >= machines && term.arrival + WAITING as u64 / 10 < arrivals;
        let full = self.waiting.values().filter(|term| is_full(term)).count();
        let is_unlisted = self.sources.machines().is_empty();
        if self.census.is_none() && (is_unlisted || 2 * full < self.waiting.len()) {
            self.census = Some(Census::take(self.sources)?);
        }
        let complete = self.waiting.extract_if(|_, term| match &self.census {
            Some(census) => term.count >= census.records(&term.records[0]),
            None => is_full(term),
        });
        let complete = complete.map(|(_, term)| term).collect();
        self.release(complete);
        self.sweep_at = 2 * self.waiting.len() + WAITING;
        Ok(())
    }

    fn release(&mut self, mut terms: Vec<Waiting>) {
        terms.sort_by_key(|term| (term.records[0].index, term.files[0], term.arrival));
        terms.into_iter().for_each(|term| (self.each)(TermRuns::checked(term.records)));
    }
}

/// Shows `each` every term; those let go together come in the order of their batch.
pub fn for_each_term(sources: &mut Sources, each: impl FnMut(TermRuns)) -> Result<()> {
    let mut gatherer =
        Gatherer { sources, each, waiting: HashMap::new(), arrivals: 0, sweep_at: WAITING, census: None };
    let cautions = sources.interleave(|file, record| gatherer.add(file, record))?;
    let rest = gatherer.waiting.drain().map(|(_, term)| term).collect();
    gatherer.release(rest);
    sources.cautions.extend(cautions);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The most terms that ever waited, and the number let go with each number of records.
    fn gather(files: &[(&str, &[&str])]) -> (usize, HashMap<usize, usize>) {
        let folder = tempfile::tempdir().unwrap();
        let mut paths = Vec::new();
        for (listed, run) in files {
            let mut text = format!("{{\"format\":1,\"settings\":{{\"machines\":[{listed}]}}}}\n");
            let record = |(index, machine): (usize, &str)| {
                format!(
                    r#"{{"name":"t{index}","machine":"{machine}","index":{index},"result":{{"kind":"abstraction"}}}}"#
                ) + "\n"
            };
            // The first term's first run is the last to end.
            let runs = (0..3 * WAITING).flat_map(|index| run.iter().map(move |machine| (index, *machine)));
            text.extend(runs.skip(1).chain([(0, run[0])]).map(record));
            paths.push(folder.path().join(paths.len().to_string()));
            std::fs::write(paths.last().unwrap(), text).unwrap();
        }
        let (sources, mut sizes, mut most) = (Sources::open(&paths).unwrap(), HashMap::new(), 0);
        let each = |term: TermRuns| *sizes.entry(term.0.len()).or_default() += 1;
        let waiting = HashMap::new();
        let mut gatherer =
            Gatherer { sources: &sources, each, waiting, arrivals: 0, sweep_at: WAITING, census: None };
        let watched = |file, record| {
            most = most.max(gatherer.waiting.len());
            gatherer.add(file, record)
        };
        sources.interleave(watched).unwrap();
        gatherer.sweep().unwrap();
        let rest = gatherer.waiting.drain().map(|(_, term)| term).collect();
        gatherer.release(rest);
        (most, sizes)
    }

    #[test]
    fn few_terms_wait_whatever_the_headers_list() {
        let fewer: &[(&str, &[&str])] = &[(r#""iam","jam","kam""#, &["iam", "kam"])];
        let apart: &[(&str, &[&str])] = &[(r#""iam""#, &["iam"]), (r#""kam""#, &["kam"])];
        for files in [fewer, apart, &[("", &["iam", "kam"])]] {
            let (most, sizes) = gather(files);
            assert!(most < WAITING * 5 / 4, "{most} waited in {files:?}");
            assert_eq!(sizes, HashMap::from([(2, 3 * WAITING)]));
        }
    }
}
