//! Takes up a batch that an earlier liam began. Since then there may be more machines, a longer `std` and
//! another standard suite, none of which is the user's change.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;
use liam_engine::Machine;
use rayon::prelude::*;

use super::jobs;
use super::measure::{self, Measuring, Repeat, Sink};
use crate::corpus::{self, Corpus, PendingTerm};
use crate::plan::{AnyMachine, Plan};
use crate::results::{Digest, Header, LimitName, Line, Reader, Record, Verdict};

/// The machines of a release, which decided what `all` and a suite's list stood for.
pub struct Release {
    normalising: &'static [&'static str],
    others: &'static [&'static str],
}

/// The latest first.
pub const RELEASES: [Release; 3] = [
    Release {
        normalising: &[
            "iam",
            "iam-inplace",
            "iam-predict",
            "iam-estimate",
            "jam",
            "kam",
            "kam-predict",
            "space-kam",
            "space-kam-predict",
            "lazy-kam",
        ],
        others: &["net-iam"],
    },
    Release {
        normalising: &["iam", "iam-inplace", "iam-predict", "iam-estimate", "kam", "space-kam", "lazy-kam"],
        others: &["jam", "net-iam"],
    },
    Release {
        normalising: &["iam", "iam-inplace", "kam", "lazy-kam"],
        others: &["iam-predict", "jam", "space-kam", "net-iam"],
    },
];

impl Release {
    /// Leaves each plan the machines that this release made of the same words.
    pub fn narrow(&self, corpus: &mut Corpus) {
        for plan in corpus.entries.iter_mut().map(|entry| &mut entry.plan).chain([&mut corpus.plan]) {
            let others = if plan.goal.normalises() { &[] } else { self.others };
            let had = |machine: Machine| [self.normalising, others].concat().contains(&machine.name());
            plan.machines.retain(|machine| machine.built_in().is_none_or(had));
        }
    }
}

/// How a batch stands to the one in a file.
#[derive(PartialEq, Eq)]
pub enum Fit {
    Same,
    /// They differ only where liam's own files come in, so each record must be checked: see [`Unchanged`].
    Grown,
    Other,
}

/// Compares the batches. `unstated` are the settings that no flag gives.
pub fn fit(earlier: &Header, header: &Header, corpus: &Corpus, unstated: &[&str]) -> Fit {
    if earlier.differences(header).is_empty() {
        return Fit::Same;
    } else if earlier.built_in == header.built_in {
        return Fit::Other;
    }
    let built_in: Vec<&str> =
        corpus.entries.iter().filter(|entry| entry.is_built_in).map(|entry| &*entry.name).collect();
    let from_the_suite = |name: &str| !built_in.is_empty() && unstated.contains(&name);
    let known = earlier.inputs.iter().filter(|input| built_in.contains(&&*input.name)).count();
    let inputs_fit = if built_in.len() == corpus.entries.len() {
        // A suite may gain and lose entries, but a batch of other inputs is not the suite's.
        2 * known > earlier.inputs.len()
    } else {
        let mut inputs = earlier.inputs.iter().zip(&header.inputs).zip(&corpus.entries);
        earlier.inputs.len() == header.inputs.len()
            && inputs.all(|((old, new), entry)| old == new || (old.name == new.name && entry.uses_built_in()))
    };
    if inputs_fit && earlier.settings.changed(&header.settings).all(from_the_suite) {
        Fit::Grown
    } else {
        Fit::Other
    }
}

/// Like [`fit`], leaving out the machines that are new since the file was begun if that is all that differs.
pub fn fit_by_release(earlier: &Header, header: &mut Header, corpus: &mut Corpus, unstated: &[&str]) -> Fit {
    let (mut tried, mut releases) = (header.clone(), RELEASES.iter());
    loop {
        match (fit(earlier, &tried, corpus, unstated), releases.next()) {
            (Fit::Other, Some(release)) => release.narrow(corpus),
            (Fit::Other, None) => return Fit::Other,
            (fit, _) => {
                *header = tried;
                return fit;
            }
        }
        tried.inputs = corpus.digests();
        tried.settings.0.insert("machines".into(), corpus.plan.machine_names().into());
    }
}

/// What a file says of a term.
#[derive(Default)]
struct Recorded {
    digest: Option<Digest>,
    answer: Option<u64>,
}

/// Stands for an answer and the goal that it meets.
fn answer_hash(record: &Record) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    (&record.result, record.depth, &record.output).hash(&mut hasher);
    (record.result.is_answer() && !record.is_wrong()).then(|| hasher.finish())
}

impl Sink for Option<Record> {
    fn record(&mut self, record: &mut Record) {
        *self = Some(record.clone());
    }

    fn warning(&mut self, _: &dyn Display) {}

    fn error(&mut self, _: &dyn Display) {}
}

impl Recorded {
    /// No record names its goal, so the quickest machine shows whether today's has the same answer.
    fn holds_of(&self, pending: &PendingTerm<'_>) -> bool {
        if self.answer.is_none() {
            return pending.load().is_ok_and(|loaded| Some(corpus::digest(&loaded.term)) == self.digest);
        }
        let (measuring, mut today) = (Measuring { repeat: Repeat::Times(1), prove: false }, None);
        measure::measure(
            pending,
            [AnyMachine::BuiltIn(Machine::LAZY_KAM)].into_iter(),
            measuring,
            None,
            &mut today,
        );
        today.is_some_and(|today| (today.digest, answer_hash(&today)) == (self.digest, self.answer))
    }
}

/// The terms of a file that this batch has too, by name, each with its index and plan of today.
pub struct Unchanged<'c>(HashMap<String, (u64, &'c Plan)>);

impl<'c> Unchanged<'c> {
    pub fn find(file: &Path, header: &Header, corpus: &'c Corpus) -> Result<Self> {
        let (mut reader, mut terms) = (Reader::open(file)?, HashMap::<String, Recorded>::new());
        while let Some(line) = reader.next_line()? {
            let Line::Record(record) = line else { continue };
            let answer = answer_hash(&record);
            let term = terms.entry(record.name).or_default();
            (term.digest, term.answer) = (term.digest.or(record.digest), term.answer.or(answer));
        }
        let unchanged = |pending: PendingTerm<'c>| {
            let name = pending.name();
            terms.get(&name)?.holds_of(&pending).then_some((name, (pending.index, &pending.entry.plan)))
        };
        let items =
            corpus.items().filter(|pending| header.shard.is_none_or(|shard| shard.holds(pending.index)));
        Ok(Self(jobs::pool(header.jobs)?.install(|| items.par_bridge().filter_map(unchanged).collect())))
    }

    /// The record's index in this batch, if this batch would make the same record.
    pub fn index_of(&self, record: &Record) -> Option<u64> {
        let &(index, plan) = self.0.get(&record.name)?;
        let steps = record.own_steps.or(record.steps.as_ref()?.0.to_u64())?;
        let same_end = match record.result {
            _ if record.diverges => true,
            Verdict::Limit { limit } => limit == LimitName::Steps && steps == plan.max_steps,
            _ => steps <= plan.max_steps,
        };
        let is_planned = plan.machines.iter().any(|machine| machine.name() == record.machine);
        (same_end && is_planned && !record.is_wrong()).then_some(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_machine_begins_a_new_release() {
        for machine in Machine::ALL {
            let listed = if machine.normalises() { RELEASES[0].normalising } else { RELEASES[0].others };
            assert!(listed.contains(&machine.name()), "add a release with {machine}, and keep the others");
        }
    }
}
