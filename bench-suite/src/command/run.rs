//! `liam run`: each term once on each machine, in input order.

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use clap::Args;

use super::inputs::Inputs;
use crate::batch::measure::{self, Manner, Repeat, Sink};
use crate::corpus::Corpus;
use crate::plan::Choices;
use crate::results::{Record, Verdict};
use crate::show::result::{self, Footnotes};
use crate::show::table::Table;
use crate::show::{self, number};
use crate::status::Status;

/// Run terms on machines, and show their answers and costs
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  liam run -e '(\x. x x) (\y. y)'
  liam run program.lam -m all --depth 0
  liam run terms.lam --nf -m kam --json
  liam gen family powers 16 | liam run -")]
pub struct Run {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    /// First look for a proof that a term diverges, and do not run one that has it
    #[arg(long)]
    prove: bool,
    /// Print records as JSON Lines, with every count and the whole normal form
    #[arg(long)]
    json: bool,
}

/// Long inputs are printed as several tables, so that memory stays bounded.
const PAGE: usize = 2000;

#[derive(Default)]
struct Collected {
    records: Vec<Record>,
    status: Status,
    footnotes: Footnotes,
}

impl Sink for Collected {
    fn record(&mut self, record: Record) {
        self.status.raise(match record.result {
            _ if record.is_wrong() => Status::Wrong,
            Verdict::Error { .. } => Status::BadInput,
            Verdict::Limit { .. } => Status::Limit,
            _ => Status::Done,
        });
        self.footnotes.add(&record);
        self.records.push(record);
    }

    fn warning(&mut self, message: &dyn Display) {
        show::warning(message);
    }

    fn error(&mut self, message: &dyn Display) {
        show::error(message);
    }
}

impl Run {
    pub fn execute(self) -> Result<Status> {
        let corpus = self.inputs.corpus(&self.choices)?;
        let mut collected = Collected::default();
        let printed = self.run_all(&corpus, &mut collected);
        collected.status.despite(printed)
    }

    fn run_all(&self, corpus: &Corpus, collected: &mut Collected) -> Result<()> {
        let mut out = show::stdout();
        for item in corpus.items() {
            measure::measure(
                &item,
                item.entry.plan.machines.iter().copied(),
                Manner { repeat: Repeat::Times(1), prove: self.prove },
                None,
                collected,
            );
            if self.json || collected.records.len() >= PAGE {
                self.print(std::mem::take(&mut collected.records), &mut out)?;
            }
        }
        self.print(std::mem::take(&mut collected.records), &mut out)?;
        if !self.json {
            write!(out, "{}", collected.footnotes)?;
        }
        Ok(out.flush()?)
    }

    fn print(&self, mut records: Vec<Record>, out: &mut impl Write) -> Result<()> {
        let mut text = Vec::new();
        if self.json {
            records.iter().for_each(|record| record.push_line(&mut text));
        } else {
            // Errors have been shown in full.
            records.retain(|record| record.steps.is_some());
            if !records.is_empty() {
                write!(text, "{}", table(&records))?;
            }
        }
        out.write_all(&text)?;
        Ok(out.flush()?)
    }
}

fn table(records: &[Record]) -> Table {
    let mut table =
        Table::new(["term", "machine", "result", ">depth", ">steps", ">peak cells", ">peak bytes", ">time"]);
    let mut last = "";
    for record in records {
        let name = if std::mem::replace(&mut last, &record.name) == record.name { "" } else { &record.name };
        let depth = record.depth.map(number::grouped).unwrap_or_default();
        let start = [name.to_owned(), record.machine.to_string(), result::outcome(record), depth];
        table.push(start.into_iter().chain(result::costs(record)));
    }
    table
}
