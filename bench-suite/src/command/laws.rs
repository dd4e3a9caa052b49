//! `liam laws`: how each family's steps and cells grow with its size.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use crate::plan::units;
use crate::report::{self, LAWS_NOTE, Study};
use crate::show::{self, plain};
use crate::status::Status;

/// Find how each family's steps and cells grow: exact laws, fits and crossovers
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam laws r.jsonl
  liam laws r.jsonl --at 1000 --json
  liam laws curry.jsonl inlining.jsonl")]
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
    /// Print each law and each crossover as a line of JSON
    #[arg(long)]
    json: bool,
}

impl Laws {
    pub fn execute(self) -> Result<Status> {
        let families = report::read_families(super::files::results(&self.files)?, &self.filter)?;
        if families.all.is_empty() && !self.filter.is_empty() {
            bail!("no family's name contains {}", self.filter.join(" or "));
        } else if families.all.is_empty() {
            bail!(
                "no record belongs to a family, and a law needs one term at several sizes; \
                 make one with `liam bench --param n=1..20`, or with a suite's [[family]]"
            );
        }
        let studies = families.studies(&self.overlay)?;
        let mut out = show::stdout();
        if self.json {
            studies.iter().try_for_each(|study| out.write_all(&study.json_lines(self.at)))?;
        } else {
            self.print(&studies, &mut out)?;
        }
        out.flush()?;
        Ok(Status::Done)
    }

    fn print(&self, studies: &[Study<'_>], out: &mut impl Write) -> io::Result<()> {
        for study in studies {
            write!(out, "{}\n{}", plain(&study.program.name), study.table(self.at))?;
            for crossing in study.crossings() {
                writeln!(out, "{}", plain(&crossing.sentence()))?;
            }
            writeln!(out)?;
        }
        writeln!(out, "{}", LAWS_NOTE.replace(". ", ".\n"))?;
        if studies.iter().flat_map(|study| &study.curves).any(|curve| curve.is_predicted()) {
            writeln!(out, "* from counts that were predicted, not run.")?;
        }
        Ok(())
    }
}
