//! Readies a results file for a batch that goes on from earlier records.

use std::fs::OpenOptions;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::files;
use crate::batch::Output;
use crate::batch::upgrade::{self, Fit, Unchanged};
use crate::corpus::Corpus;
use crate::results::{self, Header, LimitName, Line, Reader, Verdict};
use crate::show::{self, number::counted};

/// Makes a file that an earlier liam began this batch's, if only liam's own files and machines have changed.
/// Any other file is left for `Progress::resume` to accept or refuse.
pub fn upgrade(path: &Path, header: &mut Header, corpus: &mut Corpus, unstated: &[&str]) -> Result<()> {
    let Ok(mut reader) = Reader::open(path) else { return Ok(()) };
    if reader.header.shard != header.shard
        || upgrade::fit_by_release(&reader.header, header, corpus, unstated) != Fit::Grown
    {
        return Ok(());
    }
    let _no_other_writer = Output::open(path, true)?;
    corpus.save_streams()?;
    let unchanged = Unchanged::find(path, header, corpus)?;
    header.note_computers_of(&reader.header);
    let (mut outdated, mut kept) = (Outdated::beside(path, reader.text()), 0);
    files::write_file(path, |file| {
        let (mut out, mut line) = (BufWriter::new(file), Vec::new());
        results::push_line(&mut line, header);
        out.write_all(&line)?;
        while let Some(read) = reader.next_line()? {
            let Line::Record(mut record) = read else { continue };
            record.index = unchanged.index_of(&record);
            if record.index.is_none() {
                outdated.add(reader.text())?;
                continue;
            }
            line.clear();
            record.push_line(&mut line);
            out.write_all(&line)?;
            kept += 1;
        }
        outdated.sync()?;
        Ok(out.flush()?)
    })?;
    show::note(format_args!(
        "{} was begun with another `std` or built-in suite. Kept: {} of terms that have not changed.",
        path.display(),
        counted(kept, "record")
    ));
    if kept > 0 && reader.header.settings.get("space") != header.settings.get("space") {
        show::warning(
            "the suite has counted bits only since then, so those records have none; --force measures all anew",
        );
    }
    outdated.warn();
    Ok(())
}

/// Gives a file the header of its batch with further sizes. Those come last, so each record keeps its index.
/// The runs that the old timeout stopped are to be made again.
pub fn extend(path: &Path, header: &Header) -> Result<()> {
    let (_no_other_writer, mut reader) = (Output::open(path, true)?, Reader::open(path)?);
    ensure!(
        reader.header.programs == header.programs,
        "the program has changed since {} was begun",
        path.display()
    );
    let mut header = header.clone();
    header.note_computers_of(&reader.header);
    files::write_file(path, |file| {
        let (mut out, mut line) = (BufWriter::with_capacity(1 << 18, file), Vec::new());
        results::push_line(&mut line, &header);
        out.write_all(&line)?;
        while let Some(record) = reader.next_record()? {
            if record.result != (Verdict::Limit { limit: LimitName::Time }) {
                writeln!(out, "{}", reader.text())?;
            }
        }
        Ok(out.flush()?)
    })
}

/// A results file for the records that the batch no longer stands by. It is made for the first of them.
struct Outdated {
    path: std::path::PathBuf,
    header: String,
    file: Option<BufWriter<std::fs::File>>,
    count: u64,
}

impl Outdated {
    fn beside(results: &Path, header: &str) -> Self {
        let named = |rank: u32| if rank == 1 { "outdated".into() } else { format!("outdated-{rank}") };
        let free = (1..).map(|rank| results.with_added_extension(named(rank))).find(|path| !path.exists());
        Self { path: free.unwrap_or_default(), header: header.to_owned(), file: None, count: 0 }
    }

    fn add(&mut self, line: &str) -> Result<()> {
        let mut write = || {
            let file = match &mut self.file {
                Some(file) => file,
                None => {
                    let file = OpenOptions::new().write(true).create_new(true).open(&self.path)?;
                    let file = self.file.insert(BufWriter::new(file));
                    writeln!(file, "{}", self.header)?;
                    file
                }
            };
            writeln!(file, "{line}")
        };
        self.count += 1;
        write().with_context(|| self.failure())
    }

    fn sync(&mut self) -> Result<()> {
        let sync =
            |file: &mut BufWriter<std::fs::File>| file.flush().and_then(|()| file.get_ref().sync_all());
        self.file.iter_mut().try_for_each(sync).with_context(|| self.failure())
    }

    fn failure(&self) -> String {
        format!("cannot write {}", self.path.display())
    }

    fn warn(&self) {
        if self.count > 0 {
            show::warning(format_args!(
                "moved to {}: {} that this batch would not make as they are; those runs that it has are made again",
                self.path.display(),
                counted(self.count, "record")
            ));
        }
    }
}
