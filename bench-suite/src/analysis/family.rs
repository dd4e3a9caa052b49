//! The runs of each family by size, and their laws.

use std::collections::BTreeMap;

use crate::laws::{Certainty, Law, Sample};
use crate::results::{Exact, Measure, Omissions, Record, TermRuns, Verdict, machines};
use crate::show::distinct;

/// The name under which a Turing machine's own steps and cells stand beside those of the machines.
pub const TURING: &str = "turing-machine";

const MOST_FAMILIES: usize = 500;
/// Over all families.
const MOST_MEMBERS: usize = 50_000;

#[derive(Default)]
pub struct Family {
    pub name: String,
    /// What tells it from the other variants of its program.
    pub label: String,
    pub members: BTreeMap<u32, TermRuns>,
    pub curves: Vec<Curve>,
}

/// One cost of one machine, from its runs and from predictions of them.
pub struct Curve {
    pub machine: String,
    pub measure: Measure,
    pub law: Law,
    pub predicted: bool,
    /// The machine whose record of the largest size is used.
    pub source: String,
}

pub fn law<'a>(records: impl IntoIterator<Item = (u32, &'a Record)>, measure: Measure) -> Law {
    let sample = |(n, record): (u32, &Record)| {
        let certainty = match record.result {
            Verdict::Error { .. } => return None,
            Verdict::Limit { .. } => Certainty::AtLeast,
            _ if measure.is_rounded(record) => Certainty::Rounded,
            _ => Certainty::Exact,
        };
        let sample = Sample::new(n.into(), &measure.count(record)?, certainty);
        Some(match measure {
            Measure::Steps => sample.of_steps(),
            Measure::Bits => sample.of_bits(record.size.unwrap_or(n.into())),
            _ => sample,
        })
    };
    Law::of(&records.into_iter().filter_map(sample).collect::<Vec<Sample>>())
}

impl Family {
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.members.values().flat_map(|term| &term.0)
    }

    /// The machines whose costs it has, a predictor under the name of what it predicts.
    pub fn machines(&self) -> Vec<&str> {
        machines::in_order(self.records().map(|record| machines::owner(&record.machine)))
    }

    /// At each size, the best record of a machine's cost.
    pub fn costs(&self, machine: &str, measure: Measure) -> Vec<(u32, &Record)> {
        self.members.iter().filter_map(|(&n, term)| Some((n, term.cost(machine, measure)?))).collect()
    }

    pub fn curve(&self, machine: &str, measure: Measure) -> Option<&Curve> {
        self.curves.iter().find(|curve| curve.machine == machine && curve.measure == measure)
    }

    pub fn free_names(&self) -> Vec<&str> {
        // Those of a Turing machine are only its states.
        let names =
            self.records().filter(|at| at.turing_steps.is_none()).flat_map(|at| at.free.iter().flatten());
        distinct(names.take(2000).map(String::as_str))
    }

    pub fn fixes(&self) -> Vec<&str> {
        distinct(self.records().filter_map(|record| record.fix.as_deref()))
    }

    /// The largest member that most machines finished.
    pub fn largest(&self) -> Option<&TermRuns> {
        self.members.values().max_by_key(|term| term.0.iter().filter(|at| at.result.is_answer()).count())
    }

    pub(super) fn find_laws(&mut self) {
        let curve = |name: &str, measure| {
            let (costs, machine) = (self.costs(name, measure), name.to_owned());
            let (predicted, last) = (costs.iter().any(|at| at.1.predicted), &costs.last()?.1.machine);
            Some(Curve { machine, measure, predicted, source: last.to_string(), law: law(costs, measure) })
        };
        let curves = |machine| Measure::COUNTED.map(|measure| curve(machine, measure));
        self.curves = self.machines().into_iter().flat_map(curves).flatten().collect();
    }
}

/// Gathers terms into families.
#[derive(Default)]
pub struct Families {
    pub all: Vec<Family>,
    members: usize,
    pub omissions: Omissions,
}

impl Families {
    pub fn add(&mut self, term: &TermRuns) {
        let mut omit = |why, records: &[Record]| records.iter().for_each(|at| self.omissions.add(why, at));
        let Some((name, n)) = term.member() else {
            if term.0.iter().any(|record| record.family.is_some() || record.parameter.is_some()) {
                omit("are in no law, since they have only one of `family` and `parameter`", &term.0);
            }
            return;
        };
        let known = self.all.iter().rposition(|family| family.name == name);
        if self.members == MOST_MEMBERS || (known.is_none() && self.all.len() == MOST_FAMILIES) {
            return omit("are in no law, since there are over 500 families or 50,000 members", &term.0);
        }
        let at = known.unwrap_or(self.all.len());
        self.all.extend(known.is_none().then(|| Family { name: name.to_owned(), ..Family::default() }));
        self.members += 1;
        let mut records = term.without_normal_forms().0;
        // Two names may stand for one member. Their runs are kept together, unless the terms are known to differ.
        if let Some(earlier) = self.all[at].members.remove(&n) {
            let is_other = earlier.digest().zip(term.digest()).is_some_and(|(a, b)| a != b);
            let is_replaced = |record: &Record| is_other || term.on(&record.machine).is_some();
            let (replaced, kept): (Vec<Record>, _) =
                earlier.0.into_iter().filter(|record| record.machine != TURING).partition(is_replaced);
            omit("are in no law, since a later term has their family and size", &replaced);
            records.extend(kept);
        }
        records.extend(records.iter().find_map(turing_run));
        self.all[at].members.insert(n, TermRuns(records));
    }
}

fn turing_run(record: &Record) -> Option<Record> {
    let [steps, peak_cells] = [record.turing_steps?, record.turing_cells?].map(|n| Some(Exact(n.into())));
    Some(Record { steps, peak_cells, ..Record::bare(record.name.clone(), TURING, Verdict::Abstraction) })
}
