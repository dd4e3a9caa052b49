//! `liam profile`: space over time for one term, machines side by side.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::{Answer, Count, Goal, Machine, Observer, Outcome, Snapshot, Term};
use serde_json::json;

use super::files;
use super::inputs::{Inputs, Single};
use crate::plan::{Choices, Plan};
use crate::report::plot::{Axis, Chart, Line, Mark, Point, Scale, Series, Value};
use crate::results::{Exact, words};
use crate::show::table::Table;
use crate::show::{self, number};
use crate::status::Status;

/// Show how one term's space changes over its run, machines side by side
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam gen family parity 10 | liam profile - -m iam,jam,kam
  liam profile program.lam -m all -o space.svg")]
pub struct Profile {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    /// Cut each run into at most N stretches, keeping the peak of each
    #[arg(long, value_name = "N", default_value = "512", value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    points: u32,
    /// Print each stretch as a line of JSON
    #[arg(long)]
    json: bool,
    /// Also write a plot (.svg) or its data (.csv)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The stretches of a run. When they are too many, neighbours merge and later ones are twice as long.
struct Stretches {
    all: Vec<Snapshot>,
    stride: u64,
    most: usize,
}

impl Observer for Stretches {
    fn stride(&self) -> u64 {
        self.stride
    }

    fn observe(&mut self, snapshot: &Snapshot) {
        self.all.push(snapshot.clone());
        if self.all.len() == self.most {
            for pair in self.all.chunks_exact_mut(2) {
                pair[1].cells = pair[0].cells.clone().max(pair[1].cells.clone());
            }
            self.all = self.all.drain(..).skip(1).step_by(2).collect();
            self.stride *= 2;
        }
    }
}

type Run = (Machine, Outcome, Vec<Snapshot>);

impl Profile {
    pub fn execute(self) -> Result<Status> {
        let ending = self.output.as_deref().map(|path| files::ending(path, &["svg", "csv"])).transpose()?;
        let Single { name, term, mut plan, .. } = self.inputs.single(&self.choices)?;
        plan.machines.retain(|machine| !machine.predicts());
        if plan.machines.is_empty() {
            bail!("iam-predict makes no run to profile; use -m iam");
        }
        let runs: Vec<Run> =
            plan.machines.iter().map(|&machine| self.watch(machine, &term, &plan)).collect::<Result<_>>()?;
        if let Some(path) = &self.output {
            files::write_text(path, &if ending == Some("svg") { plot(&name, &runs) } else { csv(&runs) })?;
        }
        let mut out = show::stdout();
        if self.json {
            for (machine, seen) in
                runs.iter().flat_map(|(machine, _, all)| all.iter().map(move |seen| (machine, seen)))
            {
                let cells = Exact(seen.cells.clone());
                writeln!(
                    out,
                    "{}",
                    json!({ "machine": machine.name(), "step": seen.steps, "cells": cells, "bytes": seen.bytes })
                )?;
            }
        } else {
            write!(out, "{}", table(&runs))?;
        }
        out.flush()?;
        Ok(if runs.iter().any(|(_, outcome, _)| matches!(outcome.answer, Answer::Limit(_))) {
            Status::Limit
        } else {
            Status::Done
        })
    }

    fn watch(&self, machine: Machine, term: &Term, plan: &Plan) -> Result<Run> {
        // The early states count the bullets too, so the depth must be known first.
        let goal = match plan.goal {
            Goal::Auto => Goal::Depth(machine.run(term, Goal::Auto, plan.limits())?.depth.try_into()?),
            goal => goal,
        };
        let mut stretches = Stretches { all: Vec::new(), stride: 1, most: self.points as usize / 2 * 2 };
        let mut outcome = machine.observe(term, goal, plan.limits(), &mut stretches)?;
        if plan.goal == Goal::Auto && outcome.answer == Answer::Abstraction {
            outcome.answer = Answer::Limit(liam_engine::Limit::Steps);
        }
        Ok((machine, outcome, stretches.all))
    }
}

fn table(runs: &[Run]) -> Table {
    let mut table = Table::new([
        "machine",
        "result",
        ">steps",
        ">peak cells",
        "cells over the run, scaled to its own peak",
    ]);
    for (machine, outcome, stretches) in runs {
        let peak = outcome.peak_cells.log10().max(0.0);
        let bar = |column: usize| {
            let part =
                &stretches[column * stretches.len() / 48..((column + 1) * stretches.len()).div_ceil(48)];
            let share =
                10f64.powf(part.iter().map(|seen| &seen.cells).max().map_or(f64::MIN, Count::log10) - peak);
            ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][((share * 7.0).round() as usize).min(7)]
        };
        let result = words::describe(&(&outcome.answer).into());
        table.push([
            machine.to_string(),
            result,
            number::count(&outcome.steps),
            number::count(&outcome.peak_cells),
            (0..48).map(bar).collect(),
        ]);
    }
    table
}

fn csv(runs: &[Run]) -> String {
    let rows = runs.iter().flat_map(|(machine, _, all)| {
        all.iter().map(move |seen| format!("{machine},{},{},{}\n", seen.steps, seen.cells, seen.bytes))
    });
    std::iter::once("machine,step,cells,bytes\n".to_owned()).chain(rows).collect()
}

fn plot(name: &str, runs: &[Run]) -> String {
    // The two IAMs have one curve.
    let distinct = |run: &&Run| run.0 != Machine::IAM_INPLACE || runs.iter().all(|run| run.0 != Machine::IAM);
    let series = |(machine, outcome, stretches): &Run| {
        let (steps, mut from) = (outcome.steps.to_u64().unwrap_or(0).max(1), 0);
        let mut points = Vec::new();
        for seen in stretches {
            let at = |step: u64| Point {
                x: Value::real(100.0 * step as f64 / steps as f64),
                ..Point::new(&step.into(), &seen.cells, Mark::Measured, name)
            };
            points.extend([at(std::mem::replace(&mut from, seen.steps)), at(seen.steps.max(1))]);
        }
        if let (Answer::Limit(_), Some(last)) = (&outcome.answer, points.last_mut()) {
            last.mark = Mark::Limit;
        }
        let label = format!(
            "{machine}: {} steps, peak {}",
            number::count(&outcome.steps),
            number::count(&outcome.peak_cells)
        );
        Series { label, ..Series::new(machine.name(), Line::Bare, points) }
    };
    let (x, y) =
        (Axis::new("% of each machine's own steps", Scale::Linear), Axis::new("cells", Scale::Counts));
    let chart = Chart {
        title: format!("{name}: space over time"),
        x,
        y,
        series: runs.iter().filter(distinct).map(series).collect(),
        diagonal: false,
        size: (640.0, 340.0),
    };
    chart.draw().map(|figure| figure.standalone()).unwrap_or_default()
}
