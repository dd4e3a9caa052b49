//! Picks up a batch from its results file.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use anyhow::{Context, Result, bail};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::measure::{FirstAnswer, KeptAnswer};
use super::{Output, Summary};
use crate::corpus::{self, Corpus, PendingTerm};
use crate::lines;
use crate::plan::AnyMachine;
use crate::results::{Damage, Digest, Header, Line, Reader, RunSet};

/// What a results file already holds.
#[derive(Default)]
pub struct Progress {
    done: RunSet,
    /// For the terms that some machine has yet to run: how many have, and the first answer.
    open: HashMap<u64, (usize, FirstAnswer)>,
    pub summary: Summary,
    pub finished: bool,
    /// A sum over the records that does not depend on their order.
    checksum: u64,
}

fn share(index: u64, name: &str, digest: Option<Digest>) -> u64 {
    xxh3_64_with_seed(name.as_bytes(), index ^ digest.unwrap_or_default().0)
}

impl Progress {
    pub fn missing<'a>(&'a self, pending: &'a PendingTerm<'_>) -> impl Iterator<Item = AnyMachine> + 'a {
        pending
            .entry
            .plan
            .machines
            .iter()
            .copied()
            .filter(|machine| !self.done.contains(machine.name(), pending.index))
    }

    /// Leaves a run out, as if it had a record.
    pub fn skip(&mut self, machine: &str, index: u64) {
        self.done.insert(machine, index);
    }

    pub fn first_answer(&self, pending: &PendingTerm<'_>) -> FirstAnswer {
        self.open.get(&pending.index).and_then(|(_, first)| first.clone())
    }

    /// Reads the file, and readies it for more records. A file that is refused is left untouched.
    pub fn resume(output: &Output, header: &Header, corpus: &mut Corpus) -> Result<Self> {
        let name = output.path.display();
        if !output.path.is_file()
            || has_no_header(&mut output.lock()).with_context(|| format!("cannot read {name}"))?
        {
            output.start(header)?;
            return Ok(Self::default());
        }
        let mut reader = Reader::open(&output.path)?;
        let mut differences = reader.header.differences(header);
        differences.extend(reader.header.shard_difference(header));
        if reader.header.format == 0 {
            bail!("cannot resume {name}: `liam bench` did not write it");
        } else if !differences.is_empty() {
            bail!("cannot resume {name}: {}", differences.join("; "));
        } else if !reader.header.computer.is_like(&header.computer) {
            crate::show::warning(format_args!(
                "{name} was begun on another computer, so its times will be mixed: {}",
                reader.header.computer
            ));
        }
        let progress = Self::read(&mut reader, corpus.machines().len())?;
        if corpus.has_streams() {
            corpus.save_streams()?;
            if progress.checksum_of(corpus) != progress.checksum {
                bail!("cannot resume {name}: the input from standard input or a pipe has changed");
            }
        }
        mend_end(&mut output.lock(), reader.torn).with_context(|| output.failure())?;
        Ok(progress)
    }

    fn read(reader: &mut Reader, machines: usize) -> Result<Self> {
        let mut progress = Self::default();
        while let Some(line) = reader.next_line()? {
            let Line::Record(mut record) = line else { continue };
            let place = || format!("{}:{}", reader.path.display(), reader.line_number());
            let index =
                record.index.ok_or_else(|| Damage(format!("{}: this record has no `index`", place())))?;
            if !progress.done.insert(&record.machine, index) {
                bail!(Damage(format!(
                    "{}: a second record of {} on {}",
                    place(),
                    record.name,
                    record.machine
                )));
            }
            let (ran, first) = progress.open.entry(index).or_default();
            *ran += 1;
            if *ran == machines {
                progress.open.remove(&index);
            } else if first.is_none() && record.result.is_answer() {
                *first = Some(KeptAnswer::by(&record));
            }
            progress.checksum = progress.checksum.wrapping_add(share(index, &record.name, record.digest));
            progress.summary.add(&mut record);
        }
        Ok(Self { finished: reader.finished, ..progress })
    }

    /// What `checksum` would be if the records had come from this corpus.
    fn checksum_of(&self, corpus: &Corpus) -> u64 {
        let shares = corpus.items().map(|pending| {
            let ran = (pending.entry.plan.machines.len() - self.missing(&pending).count()) as u64;
            let digest = || pending.load().ok().map(|loaded| corpus::digest(&loaded.term));
            if ran == 0 { 0 } else { share(pending.index, &pending.name(), digest()).wrapping_mul(ran) }
        });
        shares.fold(0, u64::wrapping_add)
    }
}

/// Whether the batch was stopped before its header was whole.
fn has_no_header(file: &mut File) -> io::Result<bool> {
    const START: &[u8] = br#"{"format":1,"#;
    let mut line = Vec::new();
    file.rewind()?;
    io::BufRead::read_until(&mut io::BufReader::new(&*file), b'\n', &mut line)?;
    let whole =
        line.contains(&b'\n') || line.contains(&b'\r') || serde_json::from_slice::<Header>(&line).is_ok();
    Ok(!whole && line.iter().zip(START).all(|(found, wanted)| found == wanted))
}

/// Leaves the file in UTF-8 and ending with a whole line.
fn mend_end(file: &mut File, torn: bool) -> io::Result<()> {
    let mut start = [0; 2];
    file.rewind()?;
    file.read_exact(&mut start)?;
    if lines::utf16(&start).is_some() {
        let mut text = tempfile::tempfile()?;
        file.rewind()?;
        io::copy(&mut lines::decoded(file.try_clone()?)?, &mut text)?;
        text.rewind()?;
        file.set_len(0)?;
        io::copy(&mut text, file)?;
    }
    let len = file.metadata()?.len();
    let (mut end, mut block) = (len, Vec::new());
    while end > 0 {
        end = file.seek(SeekFrom::Start(end.saturating_sub(1 << 16)))?;
        block.clear();
        Read::take(&*file, 1 << 16).read_to_end(&mut block)?;
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', &block) {
            end += at as u64 + 1;
            break;
        }
    }
    match torn {
        true => file.set_len(end),
        false if end < len => file.write_all(b"\n"),
        false => Ok(()),
    }
}
