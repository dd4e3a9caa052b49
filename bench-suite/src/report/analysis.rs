//! Everything that a report says, gathered in one pass and in bounded memory.

use std::collections::BTreeMap;

use super::duel::Duel;
use super::growth::{self, Growth};
use super::measure::{Measure, mark};
use super::plot::Point;
use super::plot::cloud::Cloud;
use super::terms::TermRuns;
use crate::results::{Record, Verdict};

const MOST_FAMILIES: usize = 100;
const MOST_MEMBERS: usize = 500;
/// Terms with a plot of their own.
const MOST_PANELS: usize = 36;

pub struct Analysis {
    pub terms: u64,
    pub records: u64,
    /// Records with a wrong answer, and the first few in words.
    pub wrong: (u64, Vec<String>),
    pub machines: Vec<MachineFacts>,
    /// The machines that ratios are taken among: all that ran, but for a predictor beside the IAM.
    pub compared: Vec<String>,
    /// The terms that all of them finished.
    pub common: u64,
    pub duel: Option<Duel>,
    pub families: Vec<FamilyRuns>,
    /// Terms of no family, or those asked for, with how many there were in all.
    pub singles: (Vec<TermRuns>, u64),
    pub wanted: Vec<String>,
    /// Whether some family or member had no room.
    pub families_cut: bool,
}

#[derive(Default)]
pub struct MachineFacts {
    pub name: String,
    pub predicted: bool,
    pub answers: u64,
    /// By steps, memory and time.
    pub limits: [u64; 3],
    pub errors: u64,
    /// By measure, over the common terms: the sum of logarithms, and how often no machine cost less.
    pub log_sums: [Option<f64>; 4],
    pub wins: [u64; 4],
    /// Steps against cells.
    pub cloud: Cloud,
    /// Finished runs by their time, in fiftieths of a decade.
    pub times: BTreeMap<i32, u64>,
    /// Each transition's share, summed over the runs that made any.
    pub shares: Vec<(String, f64)>,
}

pub struct FamilyRuns {
    pub name: String,
    pub members: BTreeMap<u32, TermRuns>,
}

impl FamilyRuns {
    pub fn runs<'a>(&'a self, machine: &'a str) -> impl Iterator<Item = (u32, &'a Record)> {
        self.members.iter().filter_map(move |(&n, term)| Some((n, term.on(machine)?)))
    }

    pub fn growth(&self, machine: &str, measure: Measure) -> Option<Growth> {
        let finished = self.runs(machine).filter(|(_, record)| record.result.is_answer());
        growth::fit(&finished.filter_map(|(n, record)| Some((n, measure.count(record)?))).collect::<Vec<_>>())
    }
}

impl MachineFacts {
    pub fn unfinished(&self) -> u64 {
        self.limits.iter().sum::<u64>() + self.errors
    }

    fn add(&mut self, record: &Record) {
        self.predicted |= record.predicted;
        match record.result {
            Verdict::Limit { limit } => self.limits[limit as usize] += 1,
            Verdict::Error { .. } => self.errors += 1,
            _ => {
                self.answers += 1;
                if let Some(seconds) = record.seconds {
                    *self.times.entry((seconds.max(1e-9).log10() * 50.0).ceil() as i32).or_default() += 1;
                }
            }
        }
        if let (Some(cells), Some(steps)) = (Measure::Cells.count(record), Measure::Steps.count(record)) {
            self.cloud.add(mark(record), [cells.log10(), steps.log10()], || {
                Point::new(&cells, &steps, mark(record), &record.name)
            });
        }
        let transitions = record.transitions.as_ref().map_or(&[][..], |transitions| &transitions.0);
        let total: f64 = transitions.iter().map(|(_, count)| *count as f64).sum();
        for (name, count) in transitions.iter().filter(|(_, count)| *count > 0) {
            let share = *count as f64 / total;
            match self.shares.iter_mut().find(|(known, _)| known == name) {
                Some((_, sum)) => *sum += share,
                None => self.shares.push((name.to_string(), share)),
            }
        }
    }
}

impl Analysis {
    /// `machines` may be empty, for files that do not list theirs; the first term then decides.
    pub fn new(machines: &[String], wanted: Vec<String>) -> Self {
        let (wrong, singles) = Default::default();
        let mut analysis = Self {
            terms: 0,
            records: 0,
            wrong,
            machines: Vec::new(),
            compared: Vec::new(),
            common: 0,
            duel: None,
            families: Vec::new(),
            singles,
            wanted,
            families_cut: false,
        };
        analysis.compare(machines);
        analysis
    }

    fn compare(&mut self, machines: &[String]) {
        let has_iam = machines.iter().any(|machine| machine == "iam" || machine == "iam-inplace");
        self.compared =
            machines.iter().filter(|machine| !has_iam || *machine != "iam-predict").cloned().collect();
        self.duel = Duel::among(machines);
    }

    pub fn machine(&self, name: &str) -> Option<&MachineFacts> {
        self.machines.iter().find(|facts| facts.name == name)
    }

    fn facts(&mut self, name: &str) -> &mut MachineFacts {
        if self.machine(name).is_none() {
            self.machines.push(MachineFacts { name: name.to_owned(), ..MachineFacts::default() });
            self.machines.sort_by_key(|facts| crate::show::machine_rank(&facts.name));
        }
        self.machines.iter_mut().find(|facts| facts.name == name).expect("it has just been added")
    }

    pub fn add(&mut self, term: &TermRuns) {
        if self.compared.is_empty() {
            self.compare(&term.0.iter().map(|record| record.machine.to_string()).collect::<Vec<String>>());
        }
        self.terms += 1;
        for record in &term.0 {
            self.records += 1;
            self.facts(&record.machine).add(record);
            if record.is_wrong() {
                self.wrong.0 += 1;
                self.wrong
                    .1
                    .extend((self.wrong.0 <= 3).then(|| format!("{} on {}", record.machine, record.name)));
            }
        }
        self.duel.as_mut().and_then(|duel| duel.add(term));
        self.rank(term);
        self.keep(term);
    }

    fn rank(&mut self, term: &TermRuns) {
        let finished = |machine: &String| term.on(machine).filter(|record| record.result.is_answer());
        let Some(records) = self.compared.iter().map(finished).collect::<Option<Vec<&Record>>>() else {
            return;
        };
        self.common += 1;
        for measure in Measure::ALL {
            let least = records.iter().filter_map(|record| measure.count(record)).min();
            for record in &records {
                let Some(log) = measure.log10(record) else { continue };
                let facts = self.facts(&record.machine);
                *facts.log_sums[measure as usize].get_or_insert(0.0) += log;
                facts.wins[measure as usize] += u64::from(measure.count(record) == least);
            }
        }
    }

    fn keep(&mut self, term: &TermRuns) {
        let member = term.0[0].family.as_ref().zip(term.0[0].parameter);
        let single = if self.wanted.is_empty() {
            member.is_none()
        } else {
            self.wanted.iter().any(|text| term.name().contains(text))
        };
        if single {
            self.singles.1 += 1;
            self.singles.0.extend((self.singles.0.len() < MOST_PANELS).then(|| term.clone()));
        }
        let Some((name, n)) = member else { return };
        if self.families.len() < MOST_FAMILIES && self.families.iter().all(|family| family.name != *name) {
            self.families.push(FamilyRuns { name: name.clone(), members: BTreeMap::new() });
        }
        match self
            .families
            .iter_mut()
            .find(|family| family.name == *name && family.members.len() < MOST_MEMBERS)
        {
            Some(family) => drop(family.members.insert(n, term.clone())),
            None => self.families_cut = true,
        }
    }
}
