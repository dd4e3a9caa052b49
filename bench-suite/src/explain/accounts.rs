//! Each machine's costs, by definition.

use liam_engine::data::Io;
use liam_engine::explain::{Explanation, explain};
use liam_engine::program::SourceMap;
use liam_engine::{Answer, Count, Goal, Limits, Machine, Term};

/// Steps, cells at their peak and, if they are counted, bits at theirs.
pub(super) type Costs = Vec<Count>;

/// One machine's run, shared out.
pub struct Account {
    pub machine: Machine,
    pub explanation: Explanation,
    /// For each of the map's definitions, those of its own nodes.
    pub(super) own: Vec<Costs>,
    /// The same, but with each inserted fixed point's moved to the definition that it ties.
    pub(super) charged: Vec<Costs>,
}

/// A program's accounts.
pub struct Accounts<'a> {
    pub name: &'a str,
    pub term: &'a Term,
    pub map: &'a SourceMap,
    pub all: Vec<Account>,
    /// How the result is decoded.
    pub io: Option<Io>,
}

impl Account {
    pub fn is_stopped(&self) -> bool {
        matches!(self.explanation.outcome.answer, Answer::Limit(_))
    }

    /// Whether the run was not made, and the limits applied to call by need's.
    pub fn is_predicted(&self) -> bool {
        self.explanation.outcome.own_steps.is_some()
    }

    pub(super) fn is_of_token(&self) -> bool {
        self.machine.costs_of() == Machine::IAM
    }

    /// The name of the row for the space that belongs to no node.
    pub(super) fn bullets_name(&self) -> &'static str {
        if self.is_of_token() { "(bullets)" } else { "(probes)" }
    }

    pub(super) fn whole(&self) -> impl Iterator<Item = &Count> {
        let outcome = &self.explanation.outcome;
        [&outcome.steps, &outcome.peak_cells].into_iter().chain(&outcome.peak_bits)
    }

    pub(super) fn costs_of(&self, nodes: &[usize]) -> Costs {
        let (explanation, nodes) = (&self.explanation, || nodes.iter().copied());
        let costs = [explanation.steps_of(nodes()), explanation.cells_of(nodes())];
        costs.into_iter().chain(explanation.bits_of(nodes())).collect()
    }

    /// What belongs to no node.
    pub(super) fn bullets(&self) -> Costs {
        [0.into(), self.explanation.bullets()].into_iter().chain(self.explanation.other_bits()).collect()
    }

    /// Costs as shares of the run's, from 0 to 1. Only nothing is 0, and only all is 1.
    pub(super) fn shares(&self, costs: &[Count]) -> Vec<f64> {
        // Rounded steps can be equal where the exact ones are not.
        let is_exact = |measure: usize| measure > 0 || !self.explanation.outcome.estimated;
        let share = |(measure, (part, whole)): (usize, (&Count, &Count))| match part {
            _ if *part == 0 => 0.0,
            _ if part == whole && is_exact(measure) => 1.0,
            _ => 10f64.powf(part.log10() - whole.log10()).clamp(1e-300, 1.0 - 1e-9),
        };
        costs.iter().zip(self.whole()).enumerate().map(share).collect()
    }
}

/// A line of the table.
pub struct Row {
    pub name: String,
    /// File and line.
    pub place: String,
    /// One for each column.
    pub shares: Vec<f64>,
    /// The part of it that is its fixed point's.
    pub fix: Option<Box<Row>>,
}

impl<'a> Accounts<'a> {
    /// Explains the term's run on each of the `machines` that can be explained, of which there is at least one.
    pub fn explain(
        (name, term, map): (&'a str, &'a Term, &'a SourceMap),
        machines: &[Machine],
        goal: Goal,
        limits: impl Fn(Machine) -> Limits,
    ) -> Self {
        let (mut own, mut charged) =
            (vec![Vec::new(); map.definitions.len()], vec![Vec::new(); map.definitions.len()]);
        for (node, origin) in map.nodes.iter().enumerate() {
            own[origin.definition].push(node);
            charged[map.definitions[origin.definition].ties.unwrap_or(origin.definition)].push(node);
        }
        let account = |&machine: &Machine| {
            let explanation = explain(machine, term, goal, limits(machine))?;
            let account = Account { machine, explanation, own: Vec::new(), charged: Vec::new() };
            let costs = |rows: &[Vec<usize>]| rows.iter().map(|nodes| account.costs_of(nodes)).collect();
            Some(Account { own: costs(&own), charged: costs(&charged), ..account })
        };
        Self { name, term, map, io: None, all: machines.iter().filter_map(account).collect() }
    }

    /// The columns that each machine has.
    pub(super) fn measures(&self) -> &'static [&'static str] {
        let has_bits = self.all.iter().any(|account| account.explanation.outcome.peak_bits.is_some());
        if has_bits { &["steps", "cells", "bits"] } else { &["steps", "peak"] }
    }

    /// `iam steps`, `iam peak`, and so on.
    pub(super) fn columns(&self) -> Vec<String> {
        let titles =
            |machine: Machine| self.measures().iter().map(move |measure| format!("{machine} {measure}"));
        self.all.iter().flat_map(|account| titles(account.machine)).collect()
    }

    pub(super) fn shares(&self, costs: impl Fn(&Account) -> Costs) -> Vec<f64> {
        self.all.iter().flat_map(|account| account.shares(&costs(account))).collect()
    }

    /// A row for each definition with its fixed point, the first machine's costliest first; then one for the
    /// bullets, if any.
    pub fn rows(&self) -> Vec<Row> {
        let files: Vec<&str> = (0..self.map.files.len()).map(|file| self.file_name(file)).collect();
        let mut rows = Vec::<Row>::new();
        for (number, definition) in self.map.definitions.iter().enumerate() {
            let (name, place) =
                (definition.name.clone(), format!("{}:{}", files[definition.file], definition.line));
            let row = |shares: Vec<f64>| Row { name, place, shares, fix: None };
            // A fixed point comes just after the definition that it ties.
            match rows.last_mut().filter(|_| definition.ties.is_some()) {
                Some(tied) => tied.fix = Some(row(self.shares(|account| account.own[number].clone())).into()),
                None => rows.push(row(self.shares(|account| account.charged[number].clone()))),
            }
        }
        let weight = |row: &Row| row.shares[0] + row.shares[1] + 1e-3 * row.shares.iter().sum::<f64>();
        rows.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let (name, shares) = (self.all[0].bullets_name().into(), self.shares(Account::bullets));
        let bullets = Row { name, place: String::new(), shares, fix: None };
        rows.extend(Some(bullets).filter(|row| row.shares.iter().any(|&share| share > 0.0)));
        rows
    }

    /// A file without its folders, unless another has that name too.
    fn file_name(&self, file: usize) -> &'a str {
        let short = |label: &'a str| label.rsplit(['/', '\\']).next().unwrap_or(label);
        let label = &self.map.files[file].label;
        let namesakes = self.map.files.iter().filter(|other| short(&other.label) == short(label));
        if namesakes.count() == 1 { short(label) } else { label }
    }
}
