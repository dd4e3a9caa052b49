//! `liam run`: each term once on each machine, in input order.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::Machine;

use super::inputs::Inputs;
use crate::batch::measure::{self, Measuring, Repeat, Sink};
use crate::corpus::Corpus;
use crate::plan::{Choices, Externals, Machines};
use crate::results::words::{self, Footnotes};
use crate::results::{Record, Verdict};
use crate::show::table::Table;
use crate::show::{self, number};
use crate::status::Status;

/// Run terms on machines, and show their answers and costs
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  liam run -e '(\x. x x) (\y. y)'
  liam run program.lam -m all --depth 0
  liam run terms.lam --nf -m kam --json
  liam run --with std -e 'mul {6} {7}' --nf
  liam run sort.blc8 --io bytes --input words.txt --print
  liam run terms.lam -m kam,mine --external 'mine=python3 mine.py'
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
    /// Print only the result, whole: the normal form, or the output of --io [default machine: lazy-kam]
    #[arg(long, conflicts_with_all = ["json", "prove"])]
    print: bool,
    #[command(flatten)]
    externals: Externals,
}

/// Long inputs are printed as several tables, so that memory stays bounded.
const PAGE: usize = 2000;

/// Keeps rows and not records, since a normal form can fill the memory.
struct Printer<W> {
    out: W,
    json: bool,
    written: io::Result<()>,
    table: Table,
    /// Of the table's rows that have them.
    bits: Vec<(usize, [String; 2])>,
    last_name: String,
    last_error: String,
    status: Status,
    footnotes: Footnotes,
    cut: bool,
    /// Whether no goal was chosen, and then whether a result has arguments that were not computed.
    left_arguments: Option<bool>,
}

impl<W: Write> Sink for Printer<W> {
    fn record(&mut self, record: &mut Record) {
        self.status.raise(match record.result {
            _ if record.is_wrong() => Status::Wrong,
            Verdict::Error { .. } => Status::BadInput,
            Verdict::Limit { .. } => Status::Limit,
            _ => Status::Done,
        });
        if self.json && self.written.is_ok() {
            let mut line = Vec::new();
            record.push_line(&mut line);
            self.written = self.out.write_all(&line);
        } else if !matches!(record.result, Verdict::Error { .. }) {
            // Errors have been shown in full.
            self.add_row(record);
        }
    }

    fn warning(&mut self, message: &dyn Display) {
        show::warning(message);
    }

    /// The members of a family fail alike.
    fn error(&mut self, message: &dyn Display) {
        let message = message.to_string();
        if message != self.last_error {
            show::error(&message);
            self.last_error = message;
        }
    }
}

fn empty_table() -> Table {
    Table::new(["term", "machine", "result", ">depth", ">steps", ">peak cells", ">peak bytes", ">time"])
}

impl<W: Write> Printer<W> {
    fn add_row(&mut self, record: &Record) {
        let repeats = std::mem::replace(&mut self.last_name, record.name.clone()) == record.name;
        let mut name = if repeats { String::new() } else { record.name.clone() };
        let (result, depth) = (words::outcome(record), record.depth.map(number::grouped).unwrap_or_default());
        self.cut |= result.contains('…');
        if let (Some(left), Verdict::Bound { args: 1.., .. } | Verdict::Free { args: 1.., .. }) =
            (&mut self.left_arguments, &record.result)
        {
            *left = true;
        }
        self.footnotes.add(record);
        if let (false, Some(steps), Some(cells)) = (repeats, record.turing_steps, record.turing_cells) {
            let [machine, result, depth, bytes, time] =
                ["turing", "run directly", "", "", ""].map(String::from);
            let name = std::mem::take(&mut name);
            self.table.push([
                name,
                machine,
                result,
                depth,
                number::grouped(steps),
                number::grouped(cells),
                bytes,
                time,
            ]);
        }
        self.table
            .push([name, record.machine.to_string(), result, depth].into_iter().chain(words::costs(record)));
        self.bits
            .extend(record.peak_bits.is_some().then(|| (self.table.rows.len() - 1, words::bits(record))));
    }

    fn flush(&mut self) -> io::Result<()> {
        std::mem::replace(&mut self.written, Ok(()))?;
        for (figure, after, title) in [(0, "peak cells", "peak bits"), (1, "peak bits", "total bits")] {
            self.table.insert_column(
                after,
                title,
                self.bits.iter().map(|(row, bits)| (*row, bits[figure].clone())),
            );
        }
        self.bits.clear();
        if !self.table.rows.is_empty() {
            write!(self.out, "{}", std::mem::replace(&mut self.table, empty_table()))?;
        }
        self.out.flush()
    }

    fn run(&mut self, corpus: &Corpus, measuring: Measuring) -> Result<()> {
        for item in corpus.items() {
            measure::measure(&item, item.entry.plan.machines.iter().copied(), measuring, None, self);
            if self.json || self.table.rows.len() >= PAGE {
                self.flush()?;
            }
        }
        self.flush()?;
        let mut notes = self.footnotes.to_string();
        for (needed, note) in [
            (self.cut, "… is a cut: --print gives the result alone and whole, --json the record."),
            (
                self.left_arguments == Some(true),
                "This is the cost of the head variable alone; --nf asks for the whole result.",
            ),
        ] {
            if needed {
                notes += &format!("{}{note}\n", if notes.is_empty() { "\n" } else { "" });
            }
        }
        write!(self.out, "{notes}")?;
        Ok(self.out.flush()?)
    }
}

impl Run {
    pub fn execute(mut self) -> Result<Status> {
        if self.print {
            let lazy = self.externals.names().next().is_none().then_some(Machine::LAZY_KAM);
            let externals = self.externals.names().map(str::to_owned).collect();
            let machines = self
                .choices
                .machines
                .get_or_insert(Machines::WithOthers(lazy.into_iter().collect(), externals));
            if machines.built_in().len() + machines.others().len() != 1 {
                bail!("--print takes one machine, as all give the same result");
            }
            // A result is a normal form, unless a head variable is asked for.
            self.choices.nf |= self.choices.depth.is_none();
        }
        let corpus = self.inputs.corpus(&self.choices.with(&self.externals)?)?;
        corpus.check_programs()?;
        if self.print {
            return super::print::results(&corpus);
        }
        let mut printer = Printer {
            out: show::stdout(),
            json: self.json,
            written: Ok(()),
            table: empty_table(),
            bits: Vec::new(),
            last_name: String::new(),
            last_error: String::new(),
            status: Status::Done,
            footnotes: Footnotes::default(),
            cut: false,
            left_arguments: self.choices.goal().is_none().then_some(false),
        };
        let printed = printer.run(&corpus, Measuring { repeat: Repeat::Times(1), prove: self.prove });
        printer.status.despite(printed)
    }
}
