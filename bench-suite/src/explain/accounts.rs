//! Each machine's costs, by definition.

use liam_engine::data::Io;
use liam_engine::explain::Explanation;
use liam_engine::program::SourceMap;
use liam_engine::{Answer, Count, Machine, Term};

/// One machine's run, shared out.
pub struct Account {
    pub machine: Machine,
    pub explanation: Explanation,
    /// The steps and the cells at the peak, for each of the map's definitions.
    pub(super) costs: Vec<[Count; 2]>,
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

    pub(super) fn is_of_token(&self) -> bool {
        self.machine.costs_of() == Machine::IAM
    }

    /// The name of the row for the cells that belong to no node.
    pub(super) fn bullets_name(&self) -> &'static str {
        if self.is_of_token() { "(bullets)" } else { "(probes)" }
    }

    /// The steps and cells of these nodes.
    pub(super) fn costs_of(&self, nodes: &[usize]) -> [Count; 2] {
        let nodes = || nodes.iter().copied();
        [self.explanation.steps_of(nodes()), self.explanation.cells_of(nodes())]
    }

    /// Steps and cells as shares of the run's, from 0 to 1. Only nothing is 0, and only all is 1.
    pub(super) fn shares(&self, [steps, cells]: &[Count; 2]) -> [f64; 2] {
        let outcome = &self.explanation.outcome;
        let share = |part: &Count, whole: &Count| match part {
            _ if *part == 0 => 0.0,
            _ if part == whole => 1.0,
            _ => 10f64.powf(part.log10() - whole.log10()).clamp(1e-300, 1.0 - 1e-9),
        };
        [share(steps, &outcome.steps), share(cells, &outcome.peak_cells)]
    }
}

/// A line of the table.
pub struct Row {
    pub name: String,
    /// File and line.
    pub place: String,
    /// Each account's two shares, in turn.
    pub shares: Vec<f64>,
}

impl<'a> Accounts<'a> {
    pub fn new(name: &'a str, term: &'a Term, map: &'a SourceMap, runs: Vec<(Machine, Explanation)>) -> Self {
        let mut nodes = vec![Vec::new(); map.definitions.len()];
        map.nodes.iter().enumerate().for_each(|(node, origin)| nodes[origin.definition].push(node));
        let account = |(machine, explanation): (Machine, Explanation)| {
            let mut account = Account { machine, explanation, costs: Vec::new() };
            account.costs = nodes.iter().map(|nodes| account.costs_of(nodes)).collect();
            account
        };
        Self { name, term, map, io: None, all: runs.into_iter().map(account).collect() }
    }

    /// `iam steps`, `iam peak`, and so on.
    pub(super) fn columns(&self) -> Vec<String> {
        let titles =
            |account: &Account| ["steps", "peak"].map(|measure| format!("{} {measure}", account.machine));
        self.all.iter().flat_map(titles).collect()
    }

    pub(super) fn shares(&self, costs: impl Fn(&Account) -> [Count; 2]) -> Vec<f64> {
        self.all.iter().flat_map(|account| account.shares(&costs(account))).collect()
    }

    /// A row for each definition, the first machine's costliest first; then one for the bullets, if any.
    pub fn rows(&self) -> Vec<Row> {
        let files: Vec<&str> = (0..self.map.files.len()).map(|file| self.file_name(file)).collect();
        let mut rows = Vec::new();
        for (number, definition) in self.map.definitions.iter().enumerate() {
            rows.push(Row {
                name: definition.name.clone(),
                place: format!("{}:{}", files[definition.file], definition.line),
                shares: self.shares(|account| account.costs[number].clone()),
            });
        }
        let weight = |row: &Row| row.shares[0] + row.shares[1] + 1e-3 * row.shares.iter().sum::<f64>();
        rows.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let shares = self.shares(|account| [0.into(), account.explanation.bullets()]);
        let bullets = Row { name: self.all[0].bullets_name().into(), place: String::new(), shares };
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
