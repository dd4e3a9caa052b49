//! Everything that a report says, gathered in one pass and in bounded memory.

use super::duel::Duel;
use super::extremes::Extremes;
use super::facts::MachineFacts;
use super::families::Families;
use super::grid::{Cell, Grid};
use super::measure::Measure;
use super::ranking::Ranking;
use crate::results::TermRuns;
use crate::results::machines;

#[derive(Default)]
pub struct Analysis {
    pub terms: u64,
    pub records: u64,
    /// Records with a wrong answer, and the first few in words.
    pub wrong: (u64, Vec<String>),
    pub machines: Vec<MachineFacts>,
    pub duel: Option<Duel>,
    ranking: Option<Ranking>,
    pub families: Families,
    /// Among the terms of no family, or those asked for.
    pub singles: Extremes,
    pub wanted: Vec<String>,
}

impl Analysis {
    /// `machines` may be empty, for files that do not list theirs; the first term then decides.
    pub fn new(machines: &[String], wanted: Vec<String>) -> Self {
        let mut analysis = Self { wanted, ..Self::default() };
        if !machines.is_empty() {
            analysis.compare(machines);
        }
        analysis
    }

    fn compare(&mut self, machines: &[String]) {
        (self.ranking, self.duel) = (Some(Ranking::among(machines)), Duel::among(machines));
    }

    pub fn machine(&self, name: &str) -> Option<&MachineFacts> {
        self.machines.iter().find(|facts| facts.name == name)
    }

    /// Without those that only repeat the runs of an earlier one.
    pub fn distinct_machines(&self) -> impl Iterator<Item = &MachineFacts> {
        let kind = |facts: &'_ MachineFacts| (machines::owner(&facts.name).to_owned(), facts.predicted);
        let is_first =
            move |at: usize| self.machines[..at].iter().all(|facts| kind(facts) != kind(&self.machines[at]));
        (0..self.machines.len()).filter(move |at| is_first(*at)).map(|at| &self.machines[at])
    }

    pub fn ranking(&self) -> (Grid, String) {
        let baseline = self.duel.as_ref().map(|duel| &*duel.baseline);
        self.ranking.as_ref().unwrap_or(&Ranking::default()).grid(&self.machines, baseline)
    }

    /// The duel's steps and cells on the terms that have a plot of their own.
    pub fn singles_grid(&self) -> Grid {
        let duel = self.duel.iter().flat_map(|duel| [&duel.subject, &duel.baseline]);
        let names = duel.chain(self.machines.first().map(|facts| &facts.name));
        let owners = machines::in_order(names.map(|name| machines::owner(name)));
        let columns =
            || Measure::COUNTED.into_iter().flat_map(|measure| owners.iter().map(move |at| (*at, measure)));
        let titles = columns().map(|(owner, measure)| format!(">{owner} {}", measure.name()));
        let mut grid = Grid::new(["term".to_owned()].into_iter().chain(titles));
        for term in self.singles.chosen() {
            let cells = columns().map(|(owner, measure)| Cell::cost(term.costs(owner)?, measure));
            let cells = cells.map(|cell| cell.unwrap_or(Cell::text("")));
            grid.rows.push([Cell::text(term.name())].into_iter().chain(cells).collect());
        }
        grid
    }

    fn facts(&mut self, name: &str) -> &mut MachineFacts {
        if self.machine(name).is_none() {
            self.machines.push(MachineFacts { name: name.to_owned(), ..MachineFacts::default() });
            self.machines.sort_by_key(|facts| crate::show::machine_rank(&facts.name));
        }
        self.machines.iter_mut().find(|facts| facts.name == name).expect("it has just been added")
    }

    pub fn add(&mut self, term: &TermRuns) {
        if self.ranking.is_none() {
            self.compare(&term.0.iter().map(|record| record.machine.to_string()).collect::<Vec<String>>());
        }
        self.terms += 1;
        for record in &term.0 {
            self.records += 1;
            self.facts(&record.machine).add(record);
            self.wrong.0 += u64::from(record.is_wrong());
            if record.is_wrong() && self.wrong.0 <= 3 {
                self.wrong.1.push(format!("{} on {}", record.machine, record.name));
            }
        }
        self.duel.iter_mut().for_each(|duel| duel.add(term));
        self.ranking.iter_mut().for_each(|ranking| ranking.add(term));
        self.families.add(term);
        let is_wanted = self.wanted.iter().any(|text| term.name().contains(text));
        if is_wanted || (self.wanted.is_empty() && term.member().is_none()) {
            self.singles.add(term, |measure| prominence(self.duel.as_ref(), term, measure));
        }
    }
}

/// The logarithm of the duel's ratio or, with one machine, of its count.
fn prominence(duel: Option<&Duel>, term: &TermRuns, measure: Measure) -> Option<f64> {
    match duel {
        Some(duel) => duel.finished(term).and_then(|[a, b]| Some(measure.log10(a)? - measure.log10(b)?)),
        None => measure.log10(term.0.iter().find(|record| record.result.is_answer())?),
    }
}
