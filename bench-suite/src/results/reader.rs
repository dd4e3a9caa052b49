//! Reads a results file as a stream.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use serde_json::{Map, Value};

use super::{Footer, Header, Record};
use crate::lines::Lines;
use crate::show;

#[expect(clippy::large_enum_variant, reason = "nearly every line is a record")]
pub enum Line {
    Record(Record),
    Footer(Footer),
}

/// A line that is no record, with its place. The lines after it can still be read.
#[derive(Debug)]
pub struct Damage(pub String);

impl std::fmt::Display for Damage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}; `liam repair` sets damaged lines aside", self.0)
    }
}

impl std::error::Error for Damage {}

pub struct Reader {
    pub path: PathBuf,
    pub header: Header,
    /// Whether the last line read closes the batch.
    pub finished: bool,
    /// Whether the file ends in the middle of a line, as after a crash.
    pub torn: bool,
    lines: Lines,
    /// A file of `run --json` starts with a record.
    first: Option<Record>,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display();
        let unreadable = || format!("cannot read {name}");
        let mut lines =
            Lines::new(File::open(path).with_context(unreadable)?, usize::MAX).with_context(unreadable)?;
        while lines.advance().with_context(unreadable)? && lines.text().trim().is_empty() {}
        let not_results = || {
            format!(
                "{name}:{}: expected the header of a results file, as `liam bench -o` writes",
                lines.number().max(1)
            )
        };
        let object: Map<String, Value> =
            serde_json::from_str(lines.text()).map_err(|_| anyhow!(not_results()))?;
        if object.contains_key("search") {
            bail!("{name} is a search's summary, and has no records; `liam search --show` prints it");
        }
        let (header, first) = match object.get("format") {
            Some(format) if *format == Header::FORMAT => {
                (serde_json::from_value(object.into()).with_context(not_results)?, None)
            }
            Some(format) if !format.is_u64() => {
                bail!("{}: its `format` is {format}, not a whole number", not_results())
            }
            Some(format) => {
                bail!(
                    "{name} has format {format}, and this liam reads format {}; install a later liam",
                    Header::FORMAT
                )
            }
            None => (
                Header::default(),
                Some(serde_json::from_value(object.into()).map_err(|_| anyhow!(not_results()))?),
            ),
        };
        Ok(Self { path: path.to_owned(), header, finished: false, torn: false, lines, first })
    }

    pub fn line_number(&self) -> u64 {
        self.lines.number()
    }

    /// The text of the line last read.
    pub fn text(&self) -> &str {
        self.lines.text().trim()
    }

    pub fn next_line(&mut self) -> Result<Option<Line>> {
        if let Some(record) = self.first.take() {
            return Ok(Some(Line::Record(record)));
        }
        while self.lines.advance().with_context(|| format!("cannot read {}", self.path.display()))? {
            let text = self.lines.text().trim();
            let error = match serde_json::from_str(text) {
                Ok(_) if self.lines.is_mended() => {
                    let place = format!("{}:{}", self.path.display(), self.lines.number());
                    bail!(Damage(format!("{place}: these bytes are not UTF-8; save the file as UTF-8")))
                }
                Ok(record) => {
                    self.finished = false;
                    return Ok(Some(Line::Record(record)));
                }
                Err(_) if text.is_empty() => continue,
                Err(error) => error,
            };
            let place = format!("{}:{}", self.path.display(), self.lines.number());
            match serde_json::from_str::<Map<String, Value>>(text) {
                Ok(object) if object.contains_key("format") => {
                    bail!(
                        "{place}: a second header; join results files with `liam merge`, or name them one by one"
                    )
                }
                Ok(object) if !object.contains_key("result") => {
                    if let Ok(footer) = serde_json::from_value::<Footer>(object.into()) {
                        self.finished = footer.finished;
                        return Ok(Some(Line::Footer(footer)));
                    }
                }
                Err(_) if !self.lines.has_end() => self.torn = true,
                _ => {
                    let cause = error.to_string();
                    let cause = cause.split(" at line ").next().unwrap_or_default();
                    bail!(Damage(format!("{place}:{}: not a record: {cause}", error.column())))
                }
            }
        }
        Ok(None)
    }

    pub fn next_record(&mut self) -> Result<Option<Record>> {
        while let Some(line) = self.next_line()? {
            if let Line::Record(record) = line {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    /// Shows `each` every record, then warns if the batch did not finish.
    pub fn for_each(&mut self, mut each: impl FnMut(Record) -> Result<()>) -> Result<()> {
        while let Some(record) = self.next_record()? {
            each(record)?;
        }
        self.unfinished(&self.path.display().to_string()).into_iter().for_each(show::warning);
        Ok(())
    }

    /// What to say of the file with this name, if it is unfinished.
    pub fn unfinished(&self, name: &str) -> Option<String> {
        let torn = if self.torn { ", and its torn last line is left out" } else { "" };
        self.is_unfinished()
            .then(|| format!("{name} is unfinished{torn}; `liam bench --resume` completes it"))
    }

    /// Only liam's own files, which have a version, need a closing line.
    pub fn is_unfinished(&self) -> bool {
        self.torn || (!self.finished && !self.header.version.is_empty())
    }
}
