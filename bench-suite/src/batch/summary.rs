//! The tables that end a batch, gathered in memory that does not grow with it.

use std::fmt;

use crate::plan::Choices;
use crate::results::words::{self, Footnotes};
use crate::results::{Exact, Record, Verdict};
use crate::show::table::Table;
use crate::show::{number, shorten};
use crate::status::Status;

/// Beyond this many records, or this many rows, only the totals are shown.
const KEPT: usize = 4000;
const ROWS: usize = 48;

#[derive(Default)]
pub struct Summary {
    pub records: u64,
    pub status: Status,
    totals: Vec<Totals>,
    kept: Vec<Record>,
    footnotes: Footnotes,
    /// The wrong answers and the errors, each with one of them in words.
    troubles: [(u64, String); 2],
}

#[derive(Default)]
struct Totals {
    machine: String,
    predicted: bool,
    /// Answers, limits and errors.
    outcomes: [u64; 3],
    steps: u128,
    most_cells: Option<Exact>,
    most_bits: Option<Exact>,
    most_bytes: Option<u64>,
    seconds: f64,
}

impl Totals {
    fn marked(&self, peak: Option<&Exact>) -> String {
        let mark = if self.predicted { words::PREDICTED } else { "" };
        peak.map(|peak| number::count(&peak.0) + mark).unwrap_or_default()
    }
}

impl Summary {
    fn totals(&mut self, machine: &str) -> &mut Totals {
        let at = self.totals.iter().position(|totals| totals.machine == machine).unwrap_or_else(|| {
            self.totals.push(Totals { machine: machine.to_owned(), ..Totals::default() });
            self.totals.len() - 1
        });
        &mut self.totals[at]
    }

    fn note(&mut self, kind: usize, (count, example): (u64, String)) {
        let known = &mut self.troubles[kind];
        if known.0 == 0 {
            known.1 = example;
        }
        known.0 += count;
    }

    /// Takes the record's normal form away, if the record is kept.
    pub fn add(&mut self, record: &mut Record) {
        self.records += 1;
        let outcome = match record.result {
            Verdict::Error { .. } => 2,
            Verdict::Limit { .. } => 1,
            _ => 0,
        };
        self.status.raise(if record.is_wrong() {
            Status::Wrong
        } else {
            [Status::Done, Status::Done, Status::BadInput][outcome]
        });
        self.footnotes.add(record);
        if let Verdict::Error { message } = &record.result {
            self.note(1, (1, message.clone()));
        } else if record.is_wrong() {
            self.note(0, (1, format!("{} on {}", record.machine, record.name)));
        }
        let totals = self.totals(&record.machine);
        totals.predicted |= record.predicted;
        totals.outcomes[outcome] += 1;
        totals.steps += u128::from(
            record.own_steps.or(record.steps.as_ref().and_then(|steps| steps.0.to_u64())).unwrap_or(0),
        );
        if record.peak_cells > totals.most_cells {
            totals.most_cells.clone_from(&record.peak_cells);
        }
        if record.peak_bits > totals.most_bits {
            totals.most_bits.clone_from(&record.peak_bits);
        }
        totals.most_bytes = totals.most_bytes.max(record.peak_bytes);
        totals.seconds += record.seconds.unwrap_or(0.0);
        if self.kept.len() <= KEPT {
            if let Verdict::Normal { term } = &mut record.result {
                *term = String::new();
            }
            self.kept.push(record.clone());
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.records += other.records;
        self.status.raise(other.status);
        self.footnotes.merge(other.footnotes);
        self.kept.extend(other.kept);
        other.troubles.into_iter().enumerate().for_each(|(kind, trouble)| self.note(kind, trouble));
        for theirs in other.totals {
            let ours = self.totals(&theirs.machine);
            ours.predicted |= theirs.predicted;
            ours.outcomes = std::array::from_fn(|outcome| ours.outcomes[outcome] + theirs.outcomes[outcome]);
            ours.steps += theirs.steps;
            ours.most_cells = ours.most_cells.take().max(theirs.most_cells);
            ours.most_bits = ours.most_bits.take().max(theirs.most_bits);
            ours.most_bytes = ours.most_bytes.max(theirs.most_bytes);
            ours.seconds += theirs.seconds;
        }
    }

    /// The IAM beside the KAM, or else the first two machines; of a family, the largest member that
    /// both finished.
    fn by_term(&self) -> Option<Table> {
        let mut machines: Vec<&str> = self.totals.iter().map(|totals| &*totals.machine).collect();
        let defaults = Choices::default().plan().built_in_machines();
        let is_default = |name: &str| name.parse().is_ok_and(|machine| defaults.contains(&machine));
        machines.sort_by_key(|machine| (!is_default(machine), crate::show::machine_rank(machine)));
        machines.truncate(2);
        let mut records: Vec<&Record> =
            self.kept.iter().filter(|record| machines.contains(&&*record.machine)).collect();
        records.sort_by_key(|record| record.index);
        let terms: Vec<&[&Record]> = records.chunk_by(|a, b| a.index == b.index).collect();
        let groups = terms.chunk_by(|a, b| a[0].family.is_some() && a[0].family == b[0].family);
        let best =
            |term: &&&[&Record]| (term.iter().all(|record| record.result.is_answer()), term[0].parameter);
        let rows: Vec<&[&Record]> =
            groups.filter_map(|group| group.iter().max_by_key(best).copied()).collect();
        if self.records > KEPT as u64 || rows.len() > ROWS {
            return None;
        }
        let measures = ["steps", "cells", "bytes", "time"].into_iter();
        let titles =
            measures.flat_map(|measure| machines.iter().map(move |machine| format!(">{machine} {measure}")));
        let mut table = Table::new(std::iter::once("term".to_owned()).chain(titles));
        for row in &rows {
            let costs = |machine: &&str| {
                row.iter().find(|record| record.machine == *machine).map(|record| words::costs(record))
            };
            let costs: Vec<[String; 4]> =
                machines.iter().map(|machine| costs(machine).unwrap_or_default()).collect();
            let cells = (0..4).flat_map(|measure| costs.iter().map(move |costs| costs[measure].clone()));
            table.push(std::iter::once(shorten(&row[0].name, 32).into_owned()).chain(cells));
        }
        let last_cells = format!("{} cells", machines.last().unwrap_or(&""));
        for machine in machines.iter().rev() {
            let bits = rows.iter().enumerate().filter_map(|(at, row)| {
                let [peak, _] = words::bits(row.iter().find(|record| record.machine == *machine)?);
                Some((at, peak))
            });
            table.insert_column(&last_cells, &format!("{machine} bits"), bits);
        }
        Some(table)
    }

    fn by_machine(&self) -> Table {
        let mut table = Table::new([
            "machine",
            ">answers",
            ">limits",
            ">errors",
            ">steps made",
            ">most cells",
            ">most bytes",
            ">time",
        ]);
        let mut all: Vec<&Totals> = self.totals.iter().collect();
        all.sort_by_key(|totals| crate::show::machine_rank(&totals.machine));
        for totals in &all {
            let own = |text: String| if totals.predicted { format!("({text})") } else { text };
            let costs = [
                own(number::grouped(totals.steps.try_into().unwrap_or(u64::MAX))),
                totals.marked(totals.most_cells.as_ref()),
                totals.most_bytes.map(number::bytes).map(own).unwrap_or_default(),
                own(number::seconds(totals.seconds)),
            ];
            table.push(
                [totals.machine.to_string()]
                    .into_iter()
                    .chain(totals.outcomes.map(number::grouped))
                    .chain(costs),
            );
        }
        let bits = all.iter().map(|totals| totals.marked(totals.most_bits.as_ref()));
        table.insert_column("most cells", "most bits", bits.enumerate());
        table
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(table) = self.by_term() {
            writeln!(f, "{table}")?;
        }
        write!(f, "{}{}", self.by_machine(), self.footnotes)?;
        let mut troubles =
            self.troubles.iter().zip(["wrong answer", "error record"]).filter(|((count, _), _)| *count > 0);
        troubles.try_for_each(|((count, example), noun)| {
            writeln!(f, "\n{}, such as: {}", number::counted(*count, noun), crate::show::plain(example))
        })
    }
}
