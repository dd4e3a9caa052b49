//! `liam compare`: what changed between two results files.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use serde_json::json;

use crate::analysis::changes::{Change, changes};
use crate::results::{Header, LimitName, Reader, Record, Verdict, contrast};
use crate::show::table::Table;
use crate::show::{self, number::counted, shorten, when};
use crate::status::{Status, ToTheEnd};

/// Show what changed between two results files, or two folders of them; exit 1 on a regression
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

/// What the pairs of files come to.
#[derive(Default)]
struct Tally {
    paired: u64,
    /// The runs whose counts say nothing, as a limit of time or memory stopped them.
    stopped: u64,
    /// The runs of a term that has changed.
    edited: u64,
    /// Of regressions and of improvements: how many, and the first as rows.
    changes: [(u64, Vec<Vec<String>>); 2],
}

fn is_out_of_time(record: &Record) -> bool {
    record.result == Verdict::Limit { limit: LimitName::Time }
}

impl Compare {
    pub fn execute(self) -> Result<Status> {
        let (mut out, mut tally) = (ToTheEnd(show::stdout()), Tally::default());
        match [&self.old, &self.new].map(|path| path.is_dir()) {
            [false, false] => self.files(None, &mut tally, &mut out)?,
            [true, true] => {
                for name in self.common_names()? {
                    self.files(Some(&name), &mut tally, &mut out)?;
                }
            }
            _ => bail!("compare two results files, or two folders of them"),
        }
        if tally.paired == 0 {
            bail!("{} and {} have no term and machine in common", self.old.display(), self.new.display());
        }
        let status = if tally.changes[0].0 > 0 { Status::Wrong } else { Status::Done };
        if !self.json {
            tally.print(&mut out)?;
        }
        out.flush()?;
        Ok(status)
    }

    /// The results files that both folders have.
    fn common_names(&self) -> Result<Vec<PathBuf>> {
        let (mut names, folders) = (Vec::new(), [&self.old, &self.new]);
        for (side, folder) in folders.into_iter().enumerate() {
            for file in super::files::results_in(folder)? {
                let name = PathBuf::from(file.file_name().unwrap_or_default());
                if !folders[1 - side].join(&name).is_file() {
                    show::warning(format_args!("{} is only in {}", name.display(), folder.display()));
                } else if side == 0 {
                    names.push(name);
                }
            }
        }
        Ok(names)
    }

    /// Compares the two files, or those of this name in the two folders.
    fn files(&self, name: Option<&Path>, tally: &mut Tally, out: &mut impl Write) -> Result<()> {
        let open = |path: &PathBuf| Reader::open(&name.map_or_else(|| path.clone(), |name| path.join(name)));
        let (mut old, mut new) = (open(&self.old)?, open(&self.new)?);
        let prefix = name.map(|name| format!("{}: ", name.display())).unwrap_or_default();
        let mut warnings = differences(&old.header, &new.header, self.counts_only);
        let key = |record: &Record| (record.name.clone(), record.machine.to_string());
        let (mut before, mut repeated) = (HashMap::new(), 0);
        old.for_each(|record| {
            let kept = Box::new(Record { transitions: None, samples: Vec::new(), ..record });
            repeated += u64::from(before.insert(key(&kept), kept).is_some());
            Ok(())
        })?;
        let (mut added, edited_before) = (0, tally.edited);
        new.for_each(|record| match before.remove(&key(&record)) {
            Some(earlier) => self.runs((name, &prefix), &earlier, &record, tally, out),
            None => {
                added += 1;
                Ok(())
            }
        })?;
        let left_out =
            before.values().filter(|record| self.counts_only && is_out_of_time(record)).count() as u64;
        tally.stopped += left_out;
        let counts = [
            (before.len() as u64 - left_out, "only in the old file"),
            (added, "only in the new file"),
            (repeated, "in the old file left out, for a later one of the same name and machine"),
            (tally.edited - edited_before, "of a term that has changed"),
        ];
        let counts = counts.into_iter().filter(|(count, _)| *count > 0);
        warnings.extend(counts.map(|(count, what)| format!("{} {what}", counted(count, "run"))));
        warnings.iter().for_each(|warning| show::warning(format_args!("{prefix}{warning}")));
        Ok(())
    }

    fn runs(
        &self,
        (file, prefix): (Option<&Path>, &str),
        earlier: &Record,
        record: &Record,
        tally: &mut Tally,
        out: &mut impl Write,
    ) -> Result<()> {
        let other_term = earlier.digest.zip(record.digest).is_some_and(|(old, new)| old != new);
        let mut found = changes(earlier, record, (!self.counts_only).then_some(self.threshold));
        // Whether an answer comes in time is a matter of times.
        found.retain(|change| change.regression || !(self.counts_only && is_out_of_time(earlier)));
        tally.paired += 1;
        tally.edited += u64::from(other_term);
        tally.stopped += u64::from(
            earlier.result.is_limit() && (earlier.result != record.result || earlier.steps != record.steps),
        );
        for Change { measure, old, new, regression } in found {
            if self.json {
                let mut line = json!({ "name": record.name, "machine": record.machine, "measure": measure, "old": old, "new": new, "regression": regression });
                file.inspect(|file| line["file"] = file.to_string_lossy().into());
                writeln!(out, "{line}")?;
            }
            let (count, rows) = &mut tally.changes[usize::from(!regression)];
            let [old, new] = [old, new].map(|text| shorten(&text, 44).into_owned());
            let judgement = if regression { "regression" } else { "better" };
            let place = contrast::answers(&earlier.result, &record.result);
            let remarks = [
                judgement,
                when(other_term, ", but the term has changed"),
                when(measure == "result", &place),
            ];
            let row = vec![
                format!("{prefix}{}", record.name),
                record.machine.to_string(),
                measure.into(),
                old,
                new,
                remarks.concat(),
            ];
            rows.extend((rows.len() < ROWS).then_some(row));
            *count += 1;
        }
        Ok(())
    }
}

impl Tally {
    fn print(self, out: &mut impl Write) -> Result<()> {
        let [(regressions, worse), (improvements, better)] = self.changes;
        let table = Table {
            rows: [worse, better].concat(),
            ..Table::new(["term", "machine", "what", ">old", ">new", ""])
        };
        if !table.rows.is_empty() {
            writeln!(out, "{table}")?;
        }
        let last = match regressions + improvements {
            0 if self.stopped > 0 => format!(
                " The counts are identical, apart from {} cut short by a limit.",
                counted(self.stopped, "run")
            ),
            0 => " The counts are identical.".into(),
            all => when((table.rows.len() as u64) < all, " --json lists them all.").to_owned(),
        };
        let [paired, regressions, improvements] =
            [(self.paired, "run"), (regressions, "regression"), (improvements, "improvement")]
                .map(|(count, what)| counted(count, what));
        Ok(writeln!(out, "{paired} compared: {regressions}, {improvements}.{last}")?)
    }
}

/// How the batches differ, in what bears on the comparison.
fn differences(old: &Header, new: &Header, counts_only: bool) -> Vec<String> {
    if old.format != new.format {
        return vec!["one file has no header, so settings and computers cannot be compared".into()];
    }
    let settings = old.settings.differences(&new.settings).into_iter();
    let settings = settings.filter(|difference| !(counts_only && difference.starts_with("--timeout ")));
    let mut found: Vec<String> =
        settings.map(|difference| format!("the settings differ: {difference}")).collect();
    if old.jobs != new.jobs && !counts_only {
        found.push(format!(
            "the settings differ: --jobs was {} and is {}, which affects times",
            old.jobs, new.jobs
        ));
    }
    if !old.computer.is_like(&new.computer) && !counts_only {
        found.push(format!(
            "the computers differ, so times do not compare; see --counts-only\n  old: {}\n  new: {}",
            old.computer, new.computer
        ));
    }
    found
}
