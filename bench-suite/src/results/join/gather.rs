//! Gathers the records of each term by its name, holding only the terms that still lack one.

use std::collections::HashMap;

use anyhow::Result;
use xxhash_rust::xxh3::xxh3_64;

use super::files::Files;
use super::omissions::Omissions;
use super::term::TermRuns;
use crate::results::Record;
use crate::show;

/// So many terms may wait for their other records before the complete ones are let go.
const WAITING: usize = if cfg!(test) { 500 } else { 10_000 };

/// The records of one name, each after its file's number, and when the last came.
#[derive(Default)]
struct Waiting {
    records: Vec<(usize, Record)>,
    arrival: u64,
}

impl Waiting {
    /// One term, unless digests show that the name stands for several. Of two runs on one machine, a
    /// finished one counts, and then the later.
    fn terms(mut self, omissions: &mut Omissions) -> impl Iterator<Item = TermRuns> + use<> {
        self.records.sort_by_key(|(file, record)| (record.result.is_answer(), *file));
        let digests = show::distinct(self.records.iter().filter_map(|(_, record)| record.digest));
        let mut terms: Vec<Vec<Record>> = vec![Vec::new(); digests.len().max(1)];
        for (_, record) in self.records {
            let place = digests.iter().position(|digest| Some(*digest) == record.digest);
            let Some(place) = place.or((digests.len() < 2).then_some(0)) else {
                omissions.add("are left out, with no digest and a name that several terms have", &record);
                continue;
            };
            if record.result.is_answer() && record.steps.is_none() {
                omissions.add("have an answer but no `steps` to count", &record);
            }
            for earlier in terms[place].extract_if(.., |earlier| earlier.machine == record.machine) {
                omissions.add("give way to a later or finished run of the same term and machine", &earlier);
            }
            terms[place].push(record);
        }
        terms.into_iter().map(TermRuns::new)
    }
}

/// How many records each term has, in eight bytes a term: its hash, with the count in the low bits.
/// Headers cannot tell, since an entry or a goal may have fewer machines than its batch.
struct Census(Vec<u64>);

impl Census {
    const COUNT: u64 = 0xfff;

    fn key(record: &Record) -> u64 {
        xxh3_64(record.name.as_bytes()) & !Self::COUNT
    }

    fn take(files: &Files) -> Result<Self> {
        let (mut census, mut tidy_at) = (Self(Vec::new()), WAITING);
        files.for_each_record(false, |file, mut record| {
            files.rename(file, &mut record);
            census.0.push(Self::key(&record) + 1);
            if census.0.len() >= tidy_at {
                census.tidy();
                tidy_at = 2 * census.0.len() + WAITING;
            }
            Ok(())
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
    files: &'a Files,
    each: F,
    waiting: HashMap<String, Waiting>,
    arrivals: u64,
    sweep_at: usize,
    /// Taken only if needed, since it reads everything a second time.
    census: Option<Census>,
    omissions: Omissions,
}

impl<F: FnMut(Vec<TermRuns>)> Gatherer<'_, F> {
    fn add(&mut self, file: usize, mut record: Record) -> Result<()> {
        if self.waiting.len() >= self.sweep_at {
            self.sweep()?;
        }
        self.files.rename(file, &mut record);
        self.arrivals += 1;
        let term = self.waiting.entry(record.name.clone()).or_default();
        term.records.reserve_exact(1);
        term.records.push((file, record));
        term.arrival = self.arrivals;
        Ok(())
    }

    fn sweep(&mut self) -> Result<()> {
        // Only a header alone can be trusted to say how many records a term has.
        let (headers, arrivals) = (&self.files.headers, self.arrivals);
        let machines = if let [only] = &headers[..] { only.settings.list("machines").len() } else { 0 };
        let is_full =
            |term: &Waiting| term.records.len() >= machines && term.arrival + WAITING as u64 / 10 < arrivals;
        let full = self.waiting.values().filter(|term| is_full(term)).count();
        if self.census.is_none() && (machines == 0 || 2 * full < self.waiting.len()) {
            self.census = Some(Census::take(self.files)?);
        }
        let complete = self.waiting.extract_if(|_, term| match &self.census {
            Some(census) => term.records.len() as u64 >= census.records(&term.records[0].1),
            None => is_full(term),
        });
        let complete = complete.map(|(_, term)| term).collect();
        self.release(complete);
        self.sweep_at = 2 * self.waiting.len() + WAITING;
        Ok(())
    }

    fn release(&mut self, mut names: Vec<Waiting>) {
        names.sort_by_cached_key(|name| {
            let index = name.records.iter().find_map(|(_, record)| record.index);
            (index, name.records[0].0, name.arrival)
        });
        (self.each)(names.into_iter().flat_map(|name| name.terms(&mut self.omissions)).collect());
    }
}

impl Files {
    /// Shows `each` every term, some thousands at a time and those in the order of their batch.
    pub fn for_each_term(&mut self, each: impl FnMut(Vec<TermRuns>)) -> Result<()> {
        let (waiting, omissions) = Default::default();
        let mut gatherer =
            Gatherer { files: self, each, waiting, arrivals: 0, sweep_at: WAITING, census: None, omissions };
        let mut cautions = self.for_each_record(true, |file, record| gatherer.add(file, record))?;
        let rest = gatherer.waiting.drain().map(|(_, term)| term).collect();
        gatherer.release(rest);
        cautions.extend(gatherer.omissions.cautions());
        self.cautions.extend(cautions);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::results::Reader;

    /// The most terms let go at once, and the number let go with each number of records.
    fn gather(files: &[(&str, &[&str])]) -> (usize, HashMap<usize, usize>) {
        let folder = tempfile::tempdir().unwrap();
        let mut paths = Vec::new();
        for (listed, run) in files {
            let mut text = format!("{{\"format\":1,\"settings\":{{\"machines\":[{listed}]}}}}\n");
            let record = |(index, machine): (usize, &str)| {
                let (name, result) = (format!("t{index}"), json!({ "kind": "abstraction" }));
                json!({ "name": name, "machine": machine, "index": index, "result": result }).to_string()
                    + "\n"
            };
            // The first term's first run is the last to end.
            let runs = (0..3 * WAITING).flat_map(|index| run.iter().map(move |machine| (index, *machine)));
            text.extend(runs.skip(1).chain([(0, run[0])]).map(record));
            paths.push(folder.path().join(paths.len().to_string()));
            std::fs::write(paths.last().unwrap(), text).unwrap();
        }
        let (mut files, mut sizes, mut most) = (Files::new(paths, Reader::open).unwrap(), HashMap::new(), 0);
        let each = |terms: Vec<TermRuns>| {
            most = most.max(terms.len());
            terms.iter().for_each(|term| *sizes.entry(term.0.len()).or_default() += 1);
        };
        files.for_each_term(each).unwrap();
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
