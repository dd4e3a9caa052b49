//! What a report keeps of all one machine's runs.

use std::collections::BTreeMap;

use super::measure::{self, Measure};
use super::plot::cloud::Cloud;
use crate::results::words::PREDICTED;
use crate::results::{Record, Verdict};
use crate::show::number::{counted, grouped};

#[derive(Default)]
pub struct MachineFacts {
    pub name: String,
    pub predicted: bool,
    pub answers: u64,
    /// By steps, memory and time.
    pub limits: [u64; 3],
    pub errors: u64,
    /// The runs not made, since their term is proved to have no answer.
    pub diverging: u64,
    /// Steps against cells.
    pub cloud: Cloud,
    /// Finished runs by their time, in fiftieths of a decade.
    pub times: BTreeMap<i32, u64>,
    /// Each transition's share, summed over the runs that made any.
    pub shares: Vec<(String, f64)>,
}

impl MachineFacts {
    pub fn unfinished(&self) -> u64 {
        self.limits.iter().sum::<u64>() + self.errors + self.diverging
    }

    pub fn label(&self) -> String {
        format!("{}{}", self.name, if self.predicted { PREDICTED } else { "" })
    }

    /// Why its runs did not finish.
    pub fn reasons(&self) -> String {
        let counts = self.limits.into_iter().chain([self.errors]);
        let reasons = counts.zip(["step limit", "memory limit", "time limit", "error"]);
        let words = reasons.filter(|(count, _)| *count > 0).map(|(count, why)| counted(count, why));
        let proved = (self.diverging > 0).then(|| format!("{} proved to diverge", grouped(self.diverging)));
        words.chain(proved).collect::<Vec<String>>().join(", ")
    }

    pub fn add(&mut self, record: &Record) {
        self.predicted |= record.predicted;
        match record.result {
            _ if record.diverges => self.diverging += 1,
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
            let point = || measure::point(&cells, &steps, record);
            self.cloud.add(measure::mark(record), [cells.log10(), steps.log10()], point);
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
