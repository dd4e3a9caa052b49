//! Sums over all terms, gathered in one pass and in bounded memory.

use std::collections::BTreeMap;

use super::extremes::Extremes;
use super::points::{Cloud, Mark};
use super::ratios::{RatioTable, ratio};
use crate::results::{Measure, Record, TermRuns, Verdict, machines};

#[derive(Default)]
pub struct Summary {
    pub terms: u64,
    pub records: u64,
    pub has_bits: bool,
    /// How many records have a wrong answer, and the machine and the term of the first few.
    pub wrong: (u64, Vec<[String; 2]>),
    pub machines: Vec<Totals>,
    /// The machine that is set against the others, by default the first; and its chief rival.
    pub subject: String,
    pub rival: Option<String>,
    /// By measure: the rival across, the subject up.
    pub head_to_head: BTreeMap<Measure, Cloud>,
    /// Over the terms of no family.
    pub ratios: RatioTable,
    /// Among the terms of no family, or those whose name contains one of `wanted`.
    pub singles: Extremes,
    pub wanted: Vec<String>,
}

/// What is kept of all one machine's runs.
#[derive(Default)]
pub struct Totals {
    pub name: String,
    pub predicted: bool,
    pub estimated: bool,
    pub answers: u64,
    /// By a limit of steps, memory or time; by an error; and by a proof that there is no answer.
    pub unfinished: [u64; 5],
    /// Steps against cells.
    pub cloud: Cloud,
    /// Finished runs by their time, in fiftieths of a decade.
    pub times: BTreeMap<i32, u64>,
    /// Each transition's share, summed over the runs that made any.
    pub shares: Vec<(String, f64)>,
}

impl Summary {
    /// The machines, a predictor under the name of what it predicts.
    pub fn owners(&self) -> Vec<&str> {
        machines::in_order(self.machines.iter().map(|totals| machines::owner(&totals.name)))
    }

    /// The first terms decide which machines are set against each other.
    pub fn add(&mut self, terms: &[TermRuns]) {
        if self.terms == 0 {
            self.choose(&machines::in_order(terms.iter().flat_map(|term| &term.0).map(|at| &*at.machine)));
        }
        terms.iter().for_each(|term| self.add_term(term));
    }

    fn choose(&mut self, names: &[&str]) {
        let is_meant = |name: &&&str| ["", name, machines::owner(name)].contains(&&*self.subject);
        let Some(subject) = names.iter().find(is_meant) else { return };
        let is_twin = |name: &str| machines::owner(name) == machines::owner(subject);
        // A machine against its own prediction is no contest.
        let is_futile = |name: &str| is_twin(name) && [name, subject].into_iter().any(machines::predicts);
        let others = names.iter().copied().filter(|name| name != subject && !is_futile(name));
        self.rival = others.min_by_key(|name| (is_twin(name), !machines::is_rival(name))).map(Into::into);
        self.subject = subject.to_string();
    }

    fn add_term(&mut self, term: &TermRuns) {
        self.terms += 1;
        for record in &term.0 {
            self.records += 1;
            self.has_bits |= record.peak_bits.is_some();
            self.totals(&record.machine).add(record);
            self.wrong.0 += u64::from(record.is_wrong());
            if record.is_wrong() && self.wrong.0 <= 3 {
                self.wrong.1.push([record.machine.to_string(), record.name.clone()]);
            }
        }
        for measure in [Measure::Cells, Measure::Bits, Measure::Steps, Measure::Bytes] {
            self.add_pair(term, measure);
        }
        if term.member().is_none() {
            self.ratios.add_term(term, &self.subject);
        }
        let is_wanted = self.wanted.iter().any(|text| term.name().contains(text));
        if is_wanted || (self.wanted.is_empty() && term.member().is_none()) {
            self.singles.add(term, |measure| match &self.rival {
                Some(rival) => ratio(term, [&self.subject, rival], measure),
                None => Some(measure.count(term.cost(&self.subject, measure)?)?.log10()),
            });
        }
    }

    fn add_pair(&mut self, term: &TermRuns, measure: Measure) -> Option<()> {
        let (ours, theirs) = (term.cost(&self.subject, measure)?, term.cost(self.rival.as_ref()?, measure)?);
        let (x, y) = (measure.count(theirs)?, measure.count(ours)?);
        self.head_to_head.entry(measure).or_default().add(&x, &y, Mark::of(ours).max(Mark::of(theirs)), ours);
        Some(())
    }

    fn totals(&mut self, name: &str) -> &mut Totals {
        let at = self.machines.iter().position(|totals| totals.name == name).unwrap_or_else(|| {
            let rank = crate::show::machine_rank;
            let at = self.machines.partition_point(|totals| rank(&totals.name) <= rank(name));
            self.machines.insert(at, Totals { name: name.to_owned(), ..Totals::default() });
            at
        });
        &mut self.machines[at]
    }
}

impl Totals {
    fn add(&mut self, record: &Record) {
        self.predicted |= record.predicted;
        self.estimated |= record.estimated;
        *match record.result {
            _ if record.diverges => &mut self.unfinished[4],
            Verdict::Limit { limit } => &mut self.unfinished[limit as usize],
            Verdict::Error { .. } => &mut self.unfinished[3],
            _ => &mut self.answers,
        } += 1;
        if let Some(seconds) = record.seconds.filter(|_| record.result.is_answer()) {
            *self.times.entry((seconds.max(1e-9).log10() * 50.0).ceil() as i32).or_default() += 1;
        }
        if let (Some(cells), Some(steps)) = (Measure::Cells.count(record), Measure::Steps.count(record)) {
            self.cloud.add(&cells, &steps, Mark::of(record), record);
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
