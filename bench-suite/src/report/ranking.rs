//! Every machine against the baseline, by geometric means.

use super::facts::MachineFacts;
use super::grid::{Cell, Grid};
use super::measure::Measure;
use crate::results::Record;
use crate::results::TermRuns;
use crate::results::machines;
use crate::show::number::{counted, from_log, grouped};

/// The sums over the terms that one set of machines finished. Which set matters is known only at the end.
struct Tally {
    machines: Vec<String>,
    terms: u64,
    /// By machine and measure: the sum of logarithms, and how often no machine cost less.
    log_sums: Vec<[Option<f64>; 4]>,
    wins: Vec<[u64; 4]>,
}

#[derive(Default)]
pub struct Ranking {
    /// Predictors beside the machine that they predict.
    left_out: Vec<String>,
    tallies: Vec<Tally>,
}

impl Ranking {
    pub fn among(names: &[String]) -> Self {
        let is_run =
            |owner: &str| names.iter().any(|at| machines::owner(at) == owner && !machines::predicts(at));
        let left_out = names.iter().filter(|name| machines::predicts(name) && is_run(machines::owner(name)));
        Self { left_out: left_out.cloned().collect(), tallies: Vec::new() }
    }

    fn compares(&self, machine: &str) -> bool {
        self.left_out.iter().all(|name| name != machine)
    }

    pub fn add(&mut self, term: &TermRuns) {
        let records: Vec<&Record> = term
            .0
            .iter()
            .filter(|record| record.result.is_answer() && self.compares(&record.machine))
            .collect();
        let names = || records.iter().map(|record| &*record.machine);
        let at =
            self.tallies.iter().position(|tally| tally.machines.iter().eq(names())).unwrap_or_else(|| {
                let (log_sums, wins) = (vec![[None; 4]; records.len()], vec![[0; 4]; records.len()]);
                self.tallies.push(Tally {
                    machines: names().map(str::to_owned).collect(),
                    terms: 0,
                    log_sums,
                    wins,
                });
                self.tallies.len() - 1
            });
        let tally = &mut self.tallies[at];
        tally.terms += 1;
        for measure in Measure::ALL {
            let least = records.iter().filter_map(|record| measure.count(record)).min();
            for (at, record) in records.iter().enumerate() {
                let Some(log) = measure.log10(record) else { continue };
                *tally.log_sums[at][measure as usize].get_or_insert(0.0) += log;
                tally.wins[at][measure as usize] += u64::from(measure.count(record) == least);
            }
        }
    }

    /// The table, and the sentences that explain it.
    pub fn grid(&self, all: &[MachineFacts], baseline: Option<&str>) -> (Grid, String) {
        let compared: Vec<&str> =
            all.iter().map(|facts| &*facts.name).filter(|at| self.compares(at)).collect();
        let common = self.tallies.iter().find(|tally| tally.machines.len() == compared.len());
        let baseline =
            baseline.filter(|name| compared.contains(name)).or(compared.first().copied()).unwrap_or("");
        let ratios = Measure::ALL.map(|measure| format!(">{}", measure.name()));
        let others = [">fewest steps", ">fewest cells", ">finished", "unfinished"];
        let mut grid =
            Grid::new(["machine"].into_iter().chain(ratios.iter().map(String::as_str)).chain(others));
        for facts in all {
            let figures = common.map_or(Default::default(), |tally| tally.figures(&facts.name, baseline));
            let figures = figures.map(|figure| figure.map_or(Cell::text("-"), Cell::math));
            let counts = [Cell::math(grouped(facts.answers)), Cell::text(&facts.reasons())];
            grid.rows.push([Cell::text(&facts.label())].into_iter().chain(figures).chain(counts).collect());
        }
        let mut caption = match common {
            None => "No term was finished by every compared machine, so there are no ratios.".into(),
            Some(tally) => format!(
                "Geometric means of the ratio to {baseline}, over the {} that every compared machine finished; \
                 below 1× is better. \"Fewest\" counts those terms on which no machine costs less. Bytes leave out \
                 each machine's compiled form of the term.",
                counted(tally.terms, "term")
            ),
        };
        if all.iter().any(|facts| facts.predicted) {
            caption += " * marks the IAM's costs as predicted, not run.";
        }
        (grid, caption)
    }
}

impl Tally {
    /// The four ratios, and the wins by steps and by cells.
    fn figures(&self, machine: &str, baseline: &str) -> [Option<String>; 6] {
        let place = |name: &str| self.machines.iter().position(|known| known == name);
        let Some((ours, theirs)) = place(machine).zip(place(baseline)) else { return Default::default() };
        let ratio = |at: usize| {
            let mean = (self.log_sums[ours][at]? - self.log_sums[theirs][at]?) / self.terms as f64;
            Some(format!("{}×", from_log(mean)))
        };
        let wins = |at: usize| self.log_sums[ours][at].map(|_| grouped(self.wins[ours][at]));
        [ratio(0), ratio(1), ratio(2), ratio(3), wins(0), wins(1)]
    }
}
