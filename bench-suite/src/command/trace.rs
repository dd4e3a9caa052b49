//! `liam trace`: every state of a run.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::{Answer, Machine};
use serde::Serializer;
use serde_json::{Value, json};

use super::files;
use super::inputs::{Inputs, Single};
use crate::batch::memory_cap;
use crate::host::Watchdog;
use crate::plan::{Choices, Machines, units};
use crate::results::words;
use crate::show::table::Table;
use crate::show::{self, escape, markup, number};
use crate::status::Status;
use crate::trace::{self, Row, page};

/// Show every state of a run: subterm, context, log, tape and direction
#[derive(Args, Debug)]
#[command(
    mut_arg("machines", |arg| arg.value_name("MACHINE").help("The machine; iam, kam and space-kam show whole states [default: iam]")),
    mut_arg("space", |arg| arg.help("With `bits`, also write each state as its string of bits [default: cells]")),
    after_help = r"Examples:
  liam trace -e '(\x. x x) (\y. y)' --depth 0
  liam trace -e '(\x. x x) (\y. y)' -o run.html
  liam trace --with std -e 'succ {1}' --nf
  liam trace -e '(\x y. x (x y)) f z' -m space-kam --space bits
  liam trace program.lam --skip 5000 --states 20"
)]
pub struct Trace {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    /// Flip the direction of the last state and run on, back to the first
    #[arg(long)]
    reverse: bool,
    /// Leave out the first N states
    #[arg(long, value_name = "N", default_value = "0", value_parser = units::count)]
    skip: u64,
    /// Show at most N states [default: 1000, or all with --json]
    #[arg(long, value_name = "N", value_parser = units::count)]
    states: Option<u64>,
    /// Cut each column at N characters [default: 72 as text, 1000 in a file, whole with --json]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    /// Print a line of JSON for each state
    #[arg(long, conflicts_with = "output")]
    json: bool,
    /// Write a page that steps the token over the term, with the KAM beside it (.html), or a LaTeX table (.tex)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Trace {
    pub fn execute(self) -> Result<Status> {
        self.choices.check_names()?;
        let machine = match &self.choices.machines {
            None => Machine::IAM,
            Some(Machines::These(one)) if one.len() == 1 && !one[0].predicts() => one[0],
            Some(_) => bail!("a trace is of one machine that makes its run, such as -m iam or -m kam"),
        };
        let ending = self.output.as_deref().map(|path| files::ending(path, &["html", "tex"])).transpose()?;
        let Single { name, term, plan, .. } = self.inputs.single(&self.choices)?;
        let outcome = machine.run(&term, plan.goal, memory_cap::limits(&plan, machine, &term))?;
        let states = self.states.unwrap_or(if self.json { u64::MAX } else { 1000 });
        if states == 0 {
            bail!("--states must be at least 1");
        }
        let width = self.width.unwrap_or(if self.json {
            usize::MAX
        } else if ending.is_some() {
            1000
        } else {
            72
        });
        let window = self.skip..self.skip.saturating_add(states);
        crate::host::Watchdog::warn_if_blind(self.choices.max_memory);
        // Rows that are kept are copied as they are laid out.
        let memory = if self.json { plan.max_memory } else { plan.max_memory / 4 };
        let mut trace = trace::Trace {
            term: &term,
            machine,
            plan: &plan,
            outcome,
            reverse: self.reverse,
            for_page: ending == Some("html"),
            window,
            width,
            memory,
        };
        if self.skip > trace.steps() {
            bail!(
                "--skip {} leaves nothing: the run has {}",
                self.skip,
                number::counted(trace.steps(), "step")
            );
        }
        let (mut out, mut rows) = (show::stdout(), Vec::new());
        let stopped = trace.rows(|row| {
            if self.json {
                out.write_all(&json_line(&trace, row)?)?;
            } else {
                rows.push(row);
            }
            Ok(())
        })?;
        if let Some(limit) = stopped {
            show::note(format_args!("not all states are shown: {}", Watchdog::explain(limit)));
            let Some(last) = rows.last() else {
                return Status::Limit.despite(out.flush().map_err(Into::into));
            };
            trace.window.end = last.step + 1;
        }
        let summary = summary(&trace);
        match (&self.output, ending) {
            (Some(path), Some("html")) => {
                files::write_text(path, &page::render(&trace, &name, &rows, &summary)?)?
            }
            (Some(path), _) => {
                let widths =
                    [&[0.0, 0.0][..], &vec![0.72 / trace.columns().len() as f64; trace.columns().len()]]
                        .concat();
                let body = format!(
                    "{}\n\n{}",
                    escape::latex(&format!("{name}: {summary}")),
                    table(&trace, rows).latex(&widths)
                );
                files::write_text(path, &markup::latex_document(&body))?;
            }
            _ if self.json => {}
            _ => write!(out, "{}\n{summary}\n", table(&trace, rows))?,
        }
        out.flush()?;
        Ok(if stopped.is_some() || matches!(trace.outcome.answer, Answer::Limit(_)) {
            Status::Limit
        } else {
            Status::Done
        })
    }
}

fn summary(trace: &trace::Trace<'_>) -> String {
    let (outcome, steps) = (&trace.outcome, trace.steps());
    let result = words::describe(&(&outcome.answer).into());
    let depth =
        if trace.plan.goal.normalises() { String::new() } else { format!(" at depth {}", outcome.depth) };
    let mut text = format!("Result: {result}; {}{depth}.", number::counted(steps, "step"));
    if trace.window.start > 0 || trace.window.end <= steps {
        let (first, last) = (trace.window.start, trace.window.end.saturating_sub(1).min(steps));
        text += &format!(" Shown: states {first} to {last}; see --skip and --states.");
    }
    text
}

fn table(trace: &trace::Trace<'_>, rows: Vec<Row>) -> Table {
    let directed = trace.is_directed();
    let mut table =
        Table::new([">step", "by"].into_iter().chain(trace.columns()).chain(directed.then_some("dir")));
    for Row { step, transition, cells, down, .. } in rows {
        let arrow = down.filter(|_| directed).map(|down| if down { "↓" } else { "↑" }.to_owned());
        table.push([step.to_string(), transition.unwrap_or_default()].into_iter().chain(cells).chain(arrow));
    }
    table
}

fn json_line(trace: &trace::Trace<'_>, row: Row) -> Result<Vec<u8>> {
    let direction = row.down.map(|down| if down { "down" } else { "up" });
    let start = [
        ("step", json!(row.step)),
        ("transition", json!(row.transition)),
        ("direction", json!(direction)),
        ("position", json!(row.position)),
    ];
    let fields =
        start.into_iter().chain(trace.columns().into_iter().zip(row.cells.into_iter().map(Value::String)));
    let mut line = Vec::new();
    serde_json::Serializer::new(&mut line).collect_map(fields.filter(|(_, value)| !value.is_null()))?;
    line.push(b'\n');
    Ok(line)
}
