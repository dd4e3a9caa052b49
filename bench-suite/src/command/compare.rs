//! `liam compare`: what changed between two results files.

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use serde_json::json;

use crate::analysis::changes::{Change, changes};
use crate::results::{Header, Reader, Record, contrast};
use crate::show::table::Table;
use crate::show::{self, number::counted, shorten, when};
use crate::status::{Status, ToTheEnd};

/// Show what changed between two results files; exit 1 on a regression
#[derive(Args, Debug)]
#[command(
    after_help = "A regression is a changed or lost answer, more steps, cells or bits, or a slow-down of more than
the threshold plus both runs' spread, and at least a millisecond.

Example:
  liam compare before.jsonl after.jsonl --threshold 10%"
)]
pub struct Compare {
    #[arg(value_name = "OLD.jsonl")]
    old: PathBuf,
    #[arg(value_name = "NEW.jsonl")]
    new: PathBuf,
    /// The slow-down to allow, beyond noise
    #[arg(long, value_name = "PERCENT", default_value = "25%", value_parser = percent)]
    threshold: f64,
    /// Ignore times, as between two computers
    #[arg(long, conflicts_with = "threshold")]
    counts_only: bool,
    /// Print every change as a line of JSON
    #[arg(long)]
    json: bool,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse::<f64>().ok().filter(|number| (0.0..1e9).contains(number));
    number.map(|number| number / 100.0).ok_or("expected a percentage, such as 10%")
}

/// The most changes of each kind that the table lists.
const ROWS: usize = 40;

impl Compare {
    pub fn execute(self) -> Result<Status> {
        let (mut old, mut new) = (Reader::open(&self.old)?, Reader::open(&self.new)?);
        warn_of_differences(&old.header, &new.header);
        let key = |record: &Record| (record.name.clone(), record.machine.to_string());
        let (mut before, mut repeated) = (HashMap::new(), 0);
        old.for_each(|record| {
            let kept = Box::new(Record { transitions: None, samples: Vec::new(), ..record });
            repeated += u64::from(before.insert(key(&kept), kept).is_some());
            Ok(())
        })?;
        let (mut out, mut lists) = (ToTheEnd(show::stdout()), [(0, Vec::new()), (0, Vec::new())]);
        let (mut paired, mut added, mut edited) = (0, 0, 0);
        new.for_each(|record| {
            let Some(earlier) = before.remove(&key(&record)) else {
                added += 1;
                return Ok(());
            };
            paired += 1;
            let other_term = earlier.digest.zip(record.digest).is_some_and(|(old, new)| old != new);
            edited += u64::from(other_term);
            for Change { measure, old, new, regression } in changes(&earlier, &record, (!self.counts_only).then_some(self.threshold)) {
                if self.json {
                    let (name, machine) = key(&record);
                    writeln!(out, "{}", json!({ "name": name, "machine": machine, "measure": measure, "old": old, "new": new, "regression": regression }))?;
                }
                let (count, rows) = &mut lists[usize::from(!regression)];
                let [old, new] = [old, new].map(|text| shorten(&text, 44).into_owned());
                let judgement = if regression { "regression" } else { "better" };
                let place = contrast::answers(&earlier.result, &record.result);
                let remarks = [judgement, when(other_term, ", but the term has changed"), when(measure == "result", &place)];
                let row = vec![record.name.clone(), record.machine.to_string(), measure.into(), old, new, remarks.concat()];
                rows.extend((rows.len() < ROWS).then_some(row));
                *count += 1;
            }
            Ok(())
        })?;
        if paired == 0 {
            bail!("{} and {} have no term and machine in common", self.old.display(), self.new.display());
        }
        for (count, what) in [
            (before.len() as u64, "only in the old file"),
            (added, "only in the new file"),
            (repeated, "in the old file left out, for a later one of the same name and machine"),
            (edited, "of a term that has changed"),
        ] {
            if count > 0 {
                show::warning(format_args!("{} {what}", counted(count, "run")));
            }
        }
        let [(regressions, worse), (improvements, better)] = lists;
        if !self.json {
            let table = Table {
                rows: [worse, better].concat(),
                ..Table::new(["term", "machine", "what", ">old", ">new", ""])
            };
            let cut = if (table.rows.len() as u64) < regressions + improvements {
                " --json lists them all."
            } else {
                ""
            };
            if !table.rows.is_empty() {
                writeln!(out, "{table}")?;
            }
            writeln!(
                out,
                "{} compared: {}, {}.{cut}",
                counted(paired, "run"),
                counted(regressions, "regression"),
                counted(improvements, "improvement")
            )?;
        }
        out.flush()?;
        Ok(if regressions > 0 { Status::Wrong } else { Status::Done })
    }
}

fn warn_of_differences(old: &Header, new: &Header) {
    if old.format != new.format {
        return show::warning("one file has no header, so settings and computers cannot be compared");
    }
    for difference in old.settings.differences(&new.settings) {
        show::warning(format_args!("the settings differ: {difference}"));
    }
    if old.jobs != new.jobs {
        show::warning(format_args!(
            "the settings differ: --jobs was {} and is {}, which affects times",
            old.jobs, new.jobs
        ));
    }
    if !old.computer.is_like(&new.computer) {
        show::warning(format_args!(
            "the computers differ, so times do not compare; see --counts-only\n  old: {}\n  new: {}",
            old.computer, new.computer
        ));
    }
}
