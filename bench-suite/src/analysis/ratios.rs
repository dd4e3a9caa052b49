//! One machine's costs over each other's, as medians and ranges: no single term can turn those round.

use std::collections::BTreeMap;

use super::family::{Family, TURING};
use super::program::Program;
use crate::results::{Measure, TermRuns, machines};

/// Ratios, by their decimal logarithms.
#[derive(Default)]
pub struct Ratios {
    /// Rounded to a part in 40,000, so that memory is bounded.
    sorted: BTreeMap<i64, u64>,
    /// How many are below 1, at 1 and above.
    pub sides: [u64; 3],
    /// The least and the greatest, each with its name and its term.
    pub ends: [(f64, String, String); 2],
}

impl Ratios {
    const FINENESS: f64 = 1e5;

    fn add(&mut self, log: f64, name: &str, term: &str) {
        let is_first = self.sorted.is_empty();
        *self.sorted.entry((log * Self::FINENESS).round() as i64).or_default() += 1;
        self.sides[usize::from(log >= 0.0) + usize::from(log > 0.0)] += 1;
        for (end, sign) in self.ends.iter_mut().zip([-1.0, 1.0]) {
            if is_first || sign * log > sign * end.0 {
                *end = (log, name.to_owned(), term.to_owned());
            }
        }
    }

    pub fn count(&self) -> u64 {
        self.sides.iter().sum()
    }

    pub fn median(&self) -> f64 {
        let at = |mut rank: u64| {
            let has_rank =
                |(_, times): &(&i64, &u64)| rank.checked_sub(**times).map(|left| rank = left).is_none();
            self.sorted.iter().find(has_rank).map_or(0.0, |(log, _)| *log as f64 / Self::FINENESS)
        };
        (at(self.count().saturating_sub(1) / 2) + at(self.count() / 2)) / 2.0
    }
}

/// The logarithm of one cost over another, if both runs finished. A cost of 0 counts as 1.
pub fn ratio(term: &TermRuns, pair: [&str; 2], measure: Measure) -> Option<f64> {
    let log = |machine| {
        let record = term.cost(machine, measure).filter(|record| record.result.is_answer())?;
        Some(measure.count(record)?.log10().max(0.0))
    };
    Some(log(pair[0])? - log(pair[1])?)
}

/// By measure and rival.
#[derive(Default)]
pub struct RatioTable(pub Vec<(Measure, String, Ratios)>);

/// Counts are shared by a machine and its stand-ins; bytes and time are each one's own.
fn rivals<'a>(names: impl Iterator<Item = &'a str>, subject: &str, measure: Measure) -> Vec<&'a str> {
    let name = |name| if measure.is_counted() { machines::owner(name) } else { name };
    let subject = if measure.is_counted() { machines::owner(subject) } else { subject };
    crate::show::distinct(names.map(name).filter(|name| ![subject, TURING].contains(name)))
}

impl RatioTable {
    fn row(&mut self, measure: Measure, rival: &str) -> &mut Ratios {
        let at = self.0.iter().position(|row| row.0 == measure && row.1 == rival).unwrap_or_else(|| {
            let at = self.0.partition_point(|row| row.0 <= measure);
            self.0.insert(at, (measure, rival.to_owned(), Ratios::default()));
            at
        });
        &mut self.0[at].2
    }

    pub fn add_term(&mut self, term: &TermRuns, subject: &str) {
        for measure in Measure::ALL.into_iter().filter(|measure| term.cost(subject, *measure).is_some()) {
            for rival in rivals(term.0.iter().map(|record| &*record.machine), subject, measure) {
                if let Some(log) = ratio(term, [subject, rival], measure) {
                    self.row(measure, rival).add(log, term.name(), term.text().unwrap_or_default());
                }
            }
        }
    }

    /// A program counts once: by the median of its variants, each at the largest size that both finished.
    pub fn of_programs(programs: &[Program], subject: &str) -> Self {
        let mut table = Self::default();
        for (program, measure) in programs.iter().flat_map(|at| Measure::ALL.map(|measure| (at, measure))) {
            let names = program.variants.iter().flat_map(Family::records).map(|record| &*record.machine);
            for rival in rivals(names, subject, measure) {
                let (pair, mut variants) = ([subject, rival], Ratios::default());
                let last = |it: &Family| it.members.values().rev().find_map(|at| ratio(at, pair, measure));
                program.variants.iter().filter_map(last).for_each(|log| variants.add(log, "", ""));
                if variants.count() > 0 {
                    table.row(measure, rival).add(variants.median(), &program.name, "");
                }
            }
        }
        table
    }
}
