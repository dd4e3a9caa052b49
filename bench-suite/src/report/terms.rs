//! Gathers the records of each term from streams in which they stand near each other.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::results::{Digest, Header, Reader, Record};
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
}

/// What is known of the files before their records are read.
pub struct Sources {
    pub headers: Vec<Header>,
    paths: Vec<PathBuf>,
    /// What a reader must know to trust the figures.
    pub cautions: Vec<String>,
    /// Whether names need their file, to keep runs of the same terms apart.
    overlapping: bool,
}

/// So many terms may wait for their other records before the complete ones are let go.
const WAITING: usize = 20_000;

fn machines(header: &Header) -> Vec<String> {
    let listed = header.settings.0.get("machines").and_then(|machines| machines.as_array());
    listed.into_iter().flatten().filter_map(|name| Some(name.as_str()?.to_owned())).collect()
}

/// Whether two files hold the same terms in runs that cannot be joined: twice on the same machines, or
/// towards different goals.
fn overlap(a: &Header, b: &Header) -> bool {
    let other_shards = a.shard.zip(b.shard).is_some_and(|(a, b)| a.count == b.count && a.index != b.index);
    let other_goal = ["depth", "nf"].iter().any(|name| a.settings.get(name) != b.settings.get(name));
    !other_shards && (other_goal || machines(a) == machines(b)) && {
        let names: HashSet<&String> = a.inputs.iter().map(|input| &input.name).collect();
        b.inputs.iter().any(|input| names.contains(&input.name))
    }
}

impl Sources {
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let mut paths = paths.to_vec();
        paths.dedup();
        if let Some(pipe) = paths.iter().find(|path| path.exists() && !path.is_file()) {
            bail!("{} is not a file; a report reads results files", pipe.display());
        }
        let headers: Vec<Header> =
            paths.iter().map(|path| Ok(Reader::open(path)?.header)).collect::<Result<_>>()?;
        let mut cautions = Vec::new();
        for (path, header) in paths.iter().zip(&headers) {
            let differences = headers[0].settings.differences(&header.settings).into_iter();
            let name = path.file_name().unwrap_or_default().display();
            cautions.extend(
                differences
                    .filter(|text| !text.starts_with("--machines"))
                    .map(|text| format!("The settings differ: from the first file to {name}, {text}.")),
            );
            if let Some(shard) = header.shard.filter(|shard| (paths.len() as u32) < shard.count) {
                cautions.push(format!("{name} is only shard {shard} of its batch."));
            }
        }
        if headers
            .iter()
            .any(|header| header.computer != headers[0].computer || !header.other_computers.is_empty())
        {
            cautions.push("The records come from several computers, so their times do not compare.".into());
        }
        let overlapping =
            headers.iter().enumerate().any(|(at, a)| headers[..at].iter().any(|b| overlap(a, b)));
        if overlapping {
            cautions.push("The files repeat terms on the same machines or towards other goals, so their runs are not joined, and each name starts with its file's number.".into());
        }
        cautions.iter().for_each(show::warning);
        Ok(Self { headers, paths, cautions, overlapping })
    }

    /// The machines that the files were run with.
    pub fn machines(&self) -> Vec<String> {
        let mut all: Vec<String> = self.headers.iter().flat_map(machines).collect();
        all.sort_by_key(|machine| (show::machine_rank(machine), machine.clone()));
        all.dedup();
        all
    }

    pub fn for_each_record(&mut self, mut each: impl FnMut(Record) -> Result<()>) -> Result<()> {
        for (path, number) in self.paths.iter().zip(1..) {
            let mut reader = Reader::open(path)?;
            reader.for_each(|mut record| {
                if self.overlapping {
                    record.name = format!("{number}/{}", record.name);
                    record.family = record.family.map(|family| format!("{number}/{family}"));
                }
                each(record)
            })?;
            if reader.is_unfinished() {
                self.cautions
                    .push(format!("{} is unfinished.", path.file_name().unwrap_or_default().display()));
            }
        }
        Ok(())
    }

    /// Shows `each` every term; those let go together come in the order of their batch.
    pub fn for_each_term(&mut self, mut each: impl FnMut(TermRuns)) -> Result<()> {
        let expected = self.machines().len().max(1);
        let mut waiting: HashMap<(String, Option<Digest>), (u64, Vec<Record>)> = HashMap::new();
        let mut release = |mut terms: Vec<(u64, Vec<Record>)>| {
            terms.sort_by_key(|(arrival, records)| (records[0].index, *arrival));
            for (_, mut records) in terms {
                records.sort_by_key(|record| show::machine_rank(&record.machine));
                // Machines that ran in different batches have not been checked against each other.
                let mut answers = records.iter_mut().filter(|record| record.result.is_answer());
                if let Some(first) = answers.next() {
                    answers
                        .filter(|record| record.result != first.result)
                        .for_each(|record| record.disagrees_with = Some(first.machine.to_string()));
                }
                each(TermRuns(records));
            }
        };
        let (mut arrivals, mut sweep_at) = (0, WAITING);
        self.for_each_record(|record| {
            if waiting.len() >= sweep_at {
                let settled = |(arrival, records): &mut (u64, Vec<Record>)| {
                    records.len() >= expected && *arrival + 1000 < arrivals
                };
                release(waiting.extract_if(|_, term| settled(term)).map(|(_, term)| term).collect());
                sweep_at = 2 * waiting.len() + WAITING;
            }
            arrivals += 1;
            let (arrival, records) = waiting
                .entry((record.name.clone(), record.digest))
                .or_insert_with(|| (0, Vec::with_capacity(expected)));
            records.retain(|earlier| earlier.machine != record.machine);
            records.push(record);
            *arrival = arrivals;
            Ok(())
        })?;
        release(waiting.into_values().collect());
        Ok(())
    }
}
