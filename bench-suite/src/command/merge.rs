//! `liam merge`: joins the shards of one batch, as a stream, or of one search.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;

use super::files;
use crate::results::{self, Footer, Header, Line, Reader, RunSet, Shard};
use crate::search::{Form, Summary};
use crate::show::{self, number};
use crate::status::Status;

/// Join the shards of a batch or a search into one file
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  liam merge part-*.jsonl -o all.jsonl")]
pub struct Merge {
    /// Every shard, in any order
    #[arg(value_name = "FILE.jsonl", required = true)]
    files: Vec<PathBuf>,
    /// The results file or summary to write
    #[arg(short, long, value_name = "OUT.jsonl")]
    output: PathBuf,
    /// Replace the output if it exists
    #[arg(long)]
    force: bool,
}

const WHOLE: Shard = Shard { index: 1, count: 1 };

impl Merge {
    pub fn execute(self) -> Result<Status> {
        let name = self.output.display();
        if self.output.exists() && !self.force {
            bail!("{name} exists; pass --force to replace it");
        }
        if Summary::is_in(&self.files[0]) {
            return self.merge_search();
        }
        let (header, shards) = self.survey(|path| Ok(Reader::open(path)?.header))?;
        for computer in &header.other_computers {
            show::warning(format_args!(
                "some shard is from another computer, so times are mixed: {computer}"
            ));
        }
        let mut records = 0;
        files::write_file(&self.output, |file| {
            let (mut out, mut line) = (BufWriter::with_capacity(1 << 18, file), Vec::new());
            results::push_line(&mut line, &header);
            out.write_all(&line)?;
            let (mut seen, mut troubles, mut streams) = (RunSet::default(), Vec::new(), None);
            for path in shards {
                match copy(path, &mut out, &mut seen)? {
                    Err(trouble) => troubles.push(format!("{} {trouble}", path.display())),
                    Ok(footer) if *streams.get_or_insert(footer.streams) != footer.streams => {
                        troubles.push(format!("{} was given other terms on standard input", path.display()));
                    }
                    Ok(footer) => records += footer.records,
                }
            }
            refuse(&troubles)?;
            line.clear();
            results::push_line(&mut line, &Footer { finished: true, records, streams: streams.flatten() });
            out.write_all(&line)?;
            Ok(out.flush()?)
        })?;
        show::note(format_args!("{} in {name}", number::counted(records, "record")));
        Ok(Status::Done)
    }

    fn merge_search(&self) -> Result<Status> {
        let (header, shards) = self.survey(|path| Ok(Summary::read(path)?.header))?;
        let (mut whole, mut troubles) = (None::<Summary>, Vec::new());
        for path in shards {
            let shard = Summary::read(path)?;
            if !shard.is_finished() {
                troubles.push(format!(
                    "{} is unfinished; complete it with `liam search --resume`",
                    path.display()
                ));
            }
            match &mut whole {
                Some(whole) => whole.join(shard),
                None => whole = Some(shard),
            }
        }
        refuse(&troubles)?;
        let mut whole = whole.expect("a file is required");
        whole.header = header;
        files::write_text(&self.output, &whole.to_file())?;
        let mut out = show::stdout();
        whole.print(Form::Text, &mut out)?;
        out.flush()?;
        Ok(Status::Done)
    }

    /// Checks that the files are the shards of one batch, each once. Gives them in order, with the
    /// header of the whole.
    fn survey(&self, header_of: fn(&Path) -> Result<Header>) -> Result<(Header, Vec<&Path>)> {
        let (first, mut whole) = (self.files[0].display(), header_of(&self.files[0])?);
        let count = whole.shard.take().unwrap_or(WHOLE).count;
        let (mut shards, mut troubles) = (BTreeMap::<u32, &Path>::new(), Vec::new());
        for path in &self.files {
            let (name, header) = (path.display(), header_of(path)?);
            let shard = header.shard.unwrap_or(WHOLE);
            troubles.extend(
                whole
                    .differences(&header)
                    .iter()
                    .map(|difference| format!("from {first} to {name}, {difference}")),
            );
            if header.built_in != whole.built_in && header.inputs != whole.inputs {
                troubles.push(format!("{first} and {name} are from two releases; repeat each with --resume"));
            }
            if shard.count != count {
                troubles.push(format!("{name} is shard {shard}, but {first} is one of {count}"));
            } else if let Some(twin) = shards.insert(shard.index, path) {
                troubles.push(format!("shard {shard} is doubled: {} and {name}", twin.display()));
            }
            if header.version != whole.version {
                show::warning(format_args!(
                    "{name} is from liam {}, and {first} from {}",
                    header.version, whole.version
                ));
            }
            whole.note_computers_of(&header);
        }
        let missing = (1..=count).filter(|index| !shards.contains_key(index));
        troubles.extend(missing.take(100).map(|index| format!("shard {index}/{count} is missing")));
        refuse(&troubles).map(|()| (whole, shards.into_values().collect()))
    }
}

fn refuse(troubles: &[String]) -> Result<()> {
    if troubles.is_empty() { Ok(()) } else { bail!("nothing merged:\n  {}", troubles.join("\n  ")) }
}

/// Copies a shard's records as they are written. Gives its closing line, or what is wrong with it.
fn copy(path: &Path, out: &mut impl Write, seen: &mut RunSet) -> Result<Result<Footer, String>> {
    let (mut reader, mut records, mut footer) = (Reader::open(path)?, 0, None);
    while let Some(line) = reader.next_line()? {
        match line {
            Line::Footer(last) => footer = Some(last),
            Line::Record(record)
                if record.index.is_some_and(|index| !seen.insert(&record.machine, index)) =>
            {
                return Ok(Err(format!(
                    "doubles the record of {} on {}",
                    show::plain(&record.name),
                    record.machine
                )));
            }
            Line::Record(_) => {
                records += 1;
                writeln!(out, "{}", reader.text())?;
            }
        }
    }
    Ok(match footer.filter(|_| !reader.is_unfinished()) {
        None => Err("is unfinished; complete it with `liam bench --resume`".into()),
        Some(footer) if footer.records != records => Err(format!(
            "has {records} of its {} records; complete it with `liam bench --resume`",
            footer.records
        )),
        Some(footer) => Ok(footer),
    })
}
