//! `liam repair`: sets aside the damaged lines of a results file.

use std::fs::OpenOptions;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::files;
use crate::batch::Output;
use crate::results::{self, Line, Reader, RunSet};
use crate::show::{self, number::counted};
use crate::status::Status;

/// Move the damaged lines of a results file aside, so that the rest can be used
#[derive(Args, Debug)]
#[command(after_help = "Example:
  liam repair r.jsonl
  liam bench terms/ -o r.jsonl --resume    runs again what those lines held")]
pub struct Repair {
    #[arg(value_name = "FILE.jsonl")]
    file: PathBuf,
}

impl Repair {
    pub fn execute(self) -> Result<Status> {
        let name = self.file.display();
        if sift(&mut Reader::open(&self.file)?, &mut std::io::sink(), &mut std::io::sink())? == 0 {
            show::note(format_args!("{name} has no damaged line"));
            return Ok(Status::Done);
        }
        let _no_other_writer = Output::open(&self.file, true)?;
        let aside = self.file.with_added_extension("damaged");
        let failure = || format!("cannot write {}", aside.display());
        let mut damaged = OpenOptions::new().append(true).create(true).open(&aside).with_context(failure)?;
        let (mut reader, mut moved) = (Reader::open(&self.file)?, 0);
        files::write_file(&self.file, |file| {
            let mut sound = BufWriter::new(file);
            moved = sift(&mut reader, &mut sound, &mut damaged)?;
            damaged.sync_all().with_context(failure)?;
            Ok(sound.flush()?)
        })?;
        show::note(format_args!(
            "{} moved to {}. {name} can be reported on, and `liam bench --resume` completes it.",
            counted(moved, "damaged line"),
            aside.display()
        ));
        Ok(Status::Done)
    }
}

/// Counts the damaged lines. Closing lines are left out, since the batch is no longer whole.
fn sift(reader: &mut Reader, sound: &mut impl Write, damaged: &mut impl Write) -> Result<u64> {
    let (mut seen, mut count) = (RunSet::default(), 0);
    if reader.header.format > 0 {
        writeln!(sound, "{}", reader.text())?;
    }
    loop {
        let is_sound = match reader.next_line() {
            Ok(Some(Line::Record(record))) => {
                reader.header.format == 0
                    || record.index.is_some_and(|index| seen.insert(&record.machine, index))
            }
            Ok(Some(Line::Footer(_))) => continue,
            Ok(None) => return Ok(count),
            Err(error) if error.is::<results::Damage>() => false,
            Err(error) => return Err(error),
        };
        if is_sound {
            writeln!(sound, "{}", reader.text())?;
        } else {
            count += 1;
            writeln!(damaged, "{}", reader.text()).context("cannot set the damaged lines aside")?;
        }
    }
}
