//! `liam laws`: how each family's steps, cells and bits grow with its size.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::{files, programs};
use crate::analysis::{Program, Study};
use crate::documents::{self, law_lines};
use crate::figures::tables;
use crate::laws;
use crate::plan::units;
use crate::show::{self, number::counted, plain};
use crate::status::Status;

/// Find how each family's costs grow: exact laws, fits, crossovers and verdicts
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam laws r.jsonl
  liam laws r.jsonl --at 1000 --json
  liam laws curry.jsonl inlining.jsonl --verdicts")]
pub struct Laws {
    /// Results files; those that differ in a setting such as --fix are variants of one program
    #[arg(value_name = "FILE.jsonl", required = true)]
    files: Vec<PathBuf>,
    /// Also give each law's value at this size
    #[arg(long, value_name = "N", value_parser = units::count)]
    at: Option<u64>,
    /// Only the families whose name contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Take the families whose name contains TEXT as variants of one program; may be repeated
    #[arg(long, value_name = "TEXT")]
    overlay: Vec<String>,
    /// In place of the laws, say what they support about each pair of machines
    #[arg(long, conflicts_with = "at")]
    verdicts: bool,
    /// Print each law, crossover or verdict as a line of JSON
    #[arg(long)]
    json: bool,
}

impl Laws {
    pub fn execute(self) -> Result<Status> {
        let (mut wrong, mut singles) = (0, 0);
        let programs =
            programs::read(&mut files::results(&self.files)?, &self.filter, &self.overlay, |terms| {
                singles += terms.iter().filter(|term| term.member().is_none()).count() as u64;
            })?;
        if programs.is_empty() && !self.filter.is_empty() {
            bail!("no family's name contains {}", self.filter.join(" or "));
        } else if programs.is_empty() {
            bail!(
                "no record belongs to a family, and a law needs one term at several sizes; \
                 make one with `liam bench --param n=1..20`, or with a suite's [[family]]"
            );
        } else if singles > 0 && self.filter.is_empty() {
            show::note(format_args!("Left out, as of no family: {}.", counted(singles, "term")));
        }
        for family in programs.iter().flat_map(|program| &program.variants) {
            wrong += family.records().filter(|record| record.is_wrong()).count() as u64;
        }
        if wrong > 0 {
            show::warning(format_args!(
                "these laws rest on {}; see `liam report`",
                counted(wrong, "wrong answer")
            ));
        }
        let (machines, mut out) = (Study::new(&programs, "iam").machines, Vec::new());
        if self.verdicts && machines.len() < 2 {
            bail!("a verdict needs two machines; run another with `liam bench -m`");
        }
        match (self.json, self.verdicts) {
            (true, true) => {
                programs.iter().for_each(|program| law_lines::verdicts(program, &machines, &mut out))
            }
            (true, false) => programs.iter().for_each(|program| law_lines::laws(program, self.at, &mut out)),
            (false, true) => print_verdicts(&programs, &machines, &mut out)?,
            (false, false) => print_laws(&programs, self.at, &mut out)?,
        }
        io::stdout().write_all(&out)?;
        Ok(Status::Done)
    }
}

pub fn print_verdicts(programs: &[Program], machines: &[&str], out: &mut impl Write) -> io::Result<()> {
    let table = |program| tables::verdicts(program, machines).plain();
    programs.iter().try_for_each(|program| writeln!(out, "{}\n{}", plain(&program.name), table(program)))
}

pub fn print_laws(programs: &[Program], at: Option<u64>, out: &mut impl Write) -> io::Result<()> {
    for alone in programs.chunks(1) {
        write!(out, "{}\n{}", plain(&alone[0].name), tables::laws(alone, at).plain())?;
        documents::remarks(&alone[0]).iter().try_for_each(|remark| writeln!(out, "{}", plain(remark)))?;
        writeln!(out)?;
    }
    writeln!(out, "{}", laws::NOTE.replace(". ", ".\n"))?;
    let curves = || programs.iter().flat_map(Program::curves).map(|(_, curve)| curve);
    if curves().any(|curve| curve.predicted) {
        writeln!(out, "* from counts that were predicted, not run.")?;
    }
    if at.is_some_and(|n| curves().any(|curve| curve.law.value_text(n).ends_with('†'))) {
        writeln!(out, "{}", laws::OFF_GRID_NOTE)?;
    }
    Ok(())
}
