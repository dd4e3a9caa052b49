//! `liam profile`: space over time for one term, machines side by side.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use liam_engine::MachineError;
use liam_engine::explain::Spacing;
use serde_json::json;

use super::files;
use super::inputs::{Inputs, Single};
use crate::batch::memory_cap;
use crate::documents::write::svg;
use crate::plan::{Choices, Machines};
use crate::profile::{Curve, Request, plot};
use crate::results::{Exact, words};
use crate::show::table::Table;
use crate::show::{self, number};
use crate::status::Status;

/// Show how one term's space changes over its run, machines side by side
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam gen family parity 10 | liam profile - -m iam,jam,kam
  liam profile program.lam -m iam,kam,space-kam --space bits
  liam profile program.lam -m all -o space.svg
  liam profile program.lam --nf -m iam-predict -o space.svg    a run too long to make")]
pub struct Profile {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    /// Cut each run into at most N stretches, keeping the peak of each
    #[arg(long, value_name = "N", default_value = "512", value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    points: u32,
    /// How to cut a predicted run [default: log beyond 1e12 steps]
    #[arg(long)]
    scale: Option<Scale>,
    /// Print each stretch as a line of JSON
    #[arg(long)]
    json: bool,
    /// Also write a plot (.svg) or its data (.csv)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Scale {
    /// Into stretches of equal length
    Linear,
    /// At steps that grow by a constant factor
    Log,
}

impl Profile {
    pub fn execute(self) -> Result<Status> {
        let ending = self.output.as_deref().map(|path| files::ending(path, &["svg", "csv"])).transpose()?;
        let Single { name, term, plan, .. } = self.inputs.single(&self.choices)?;
        let is_named = matches!(self.choices.machines, Some(Machines::These(_)));
        let mut machines = plan.built_in_machines();
        if !is_named && machines.iter().any(|machine| !machine.predicts()) {
            machines.retain(|machine| !machine.predicts());
        }
        if let Some(&machine) = machines.iter().find(|machine| plan.counts_bits() && !machine.has_bits()) {
            if is_named {
                bail!("{}; drop it, or --space bits", MachineError::NoBits(machine));
            }
            show::note(format_args!("{}, and is left out", MachineError::NoBits(machine)));
            machines.retain(|machine| machine.has_bits());
        }
        let spacing = match self.scale {
            None => Spacing::Suited,
            Some(Scale::Linear) => Spacing::Even,
            Some(Scale::Log) => Spacing::Geometric,
        };
        let mut curves = Vec::new();
        for machine in machines {
            let limits = memory_cap::limits(&plan, machine, &term);
            curves.push(
                Request {
                    term: &term,
                    goal: plan.goal,
                    limits,
                    timeout: plan.timeout,
                    points: self.points as usize,
                    spacing,
                }
                .on(machine)?,
            );
        }
        if let Some(path) = &self.output {
            files::write_text(path, &if ending == Some("svg") { svg(&name, &curves) } else { csv(&curves) })?;
        }
        let status = if curves.iter().any(Curve::is_stopped) { Status::Limit } else { Status::Done };
        status.despite(self.print(&curves))
    }

    fn print(&self, curves: &[Curve]) -> Result<()> {
        let mut out = show::stdout();
        if !self.json {
            write!(out, "{}{}", table(curves), hint(curves))?;
        }
        for curve in curves.iter().filter(|_| self.json) {
            for stretch in &curve.stretches {
                let [step, cells] = [&stretch.step, &stretch.cells].map(|count| Exact(count.clone()));
                let mut line = json!({ "machine": curve.machine.name(), "step": step, "cells": cells });
                if let Some(bits) = &stretch.bits {
                    line["bits"] = json!(Exact(bits.clone()));
                }
                match stretch.bytes {
                    Some(bytes) => line["bytes"] = bytes.into(),
                    None => line["predicted"] = true.into(),
                }
                if curve.outcome.estimated {
                    line["estimated"] = true.into();
                }
                writeln!(out, "{line}")?;
            }
        }
        Ok(out.flush()?)
    }
}

fn table(curves: &[Curve]) -> Table {
    let unit = curves.first().map_or("cells", Curve::unit);
    let mut table = Table::new([
        "machine",
        "result",
        ">steps",
        ">peak cells",
        &format!("{unit} over the run, scaled to its own peak"),
    ]);
    for curve @ Curve { machine, outcome, .. } in curves {
        let [about, at_least] = words::signs(curve.is_stopped(), outcome.estimated);
        table.push([
            machine.to_string(),
            words::describe(&(&outcome.answer).into()),
            format!("{about}{}", number::count(&outcome.steps)),
            format!("{at_least}{}", number::count(&outcome.peak_cells)),
            curve.sparkline(48) + if curve.is_geometric { " (steps on a log scale)" } else { "" },
        ]);
    }
    let bits = curves.iter().enumerate().filter(|(_, curve)| curve.is_in_bits()).map(|(row, curve)| {
        let [_, at_least] = words::signs(curve.is_stopped(), false);
        (row, format!("{at_least}{}", number::count(curve.peak())))
    });
    table.insert_column("peak cells", "peak bits", bits);
    table
}

fn hint(curves: &[Curve]) -> String {
    let is_predicted = curves.iter().any(|curve| curve.machine.predicts());
    let mut stopped = curves.iter().filter(|curve| curve.is_stopped() && !is_predicted);
    stopped
        .find_map(|curve| words::way_on(curve.machine))
        .map(|hint| format!("\n{hint}\n"))
        .unwrap_or_default()
}

fn csv(curves: &[Curve]) -> String {
    let in_bits = curves.iter().any(Curve::is_in_bits);
    let mut text = format!("machine,step,cells,bytes{}\n", if in_bits { ",bits" } else { "" });
    for curve in curves {
        for stretch in &curve.stretches {
            let bytes = stretch.bytes.map(|bytes| bytes.to_string()).unwrap_or_default();
            let bits = stretch.bits.as_ref().map(|bits| format!(",{bits}")).unwrap_or_default();
            text += &format!("{},{},{},{bytes}{bits}\n", curve.machine, stretch.step, stretch.cells);
        }
    }
    text
}

fn svg(name: &str, curves: &[Curve]) -> String {
    let mut distinct: Vec<&Curve> = Vec::new();
    for curve in curves {
        let is_same = |other: &&Curve| {
            other.machine.costs_of() == curve.machine.costs_of() && other.outcome.steps == curve.outcome.steps
        };
        if !distinct.iter().any(is_same) {
            distinct.push(curve);
        }
    }
    let chart = plot::chart(format!("{name}: space over time"), &distinct, (640.0, 340.0));
    svg::standalone(&svg::chart(&chart, true))
}
