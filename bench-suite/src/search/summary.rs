//! All that a search keeps, and its file: a header, a line a size, and a line that says how far it got.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::coverage::Coverage;
use super::row::Row;
use super::tally::{Quota, Tally};
use crate::lines::Lines;
use crate::results::{self, Header};

#[derive(Clone)]
pub struct Summary {
    pub header: Header,
    pub(super) quota: Quota,
    /// By size, or one for all.
    pub(super) tallies: BTreeMap<Option<u64>, Tally>,
    pub(super) closing: Closing,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Closing {
    pub finished: bool,
    /// Terms of INPUTs that could not be read, and so are in no tally.
    pub unreadable: u64,
    /// Empty once the search has finished.
    pub covered: Coverage,
}

/// The key that tells a summary's header from that of a results file.
const MARK: &str = "search";

#[derive(Serialize)]
struct Marked<'h> {
    search: bool,
    #[serde(flatten)]
    header: &'h Header,
}

/// A file's lines that are not blank.
struct JsonLines<'p> {
    path: &'p Path,
    lines: Lines,
}

impl<'p> JsonLines<'p> {
    fn open(path: &'p Path) -> Result<Self> {
        let lines = File::open(path).and_then(|file| Lines::new(file, usize::MAX));
        Ok(Self { path, lines: lines.with_context(|| format!("cannot read {}", path.display()))? })
    }

    fn next(&mut self) -> Result<Option<Value>> {
        while self.lines.advance().with_context(|| format!("cannot read {}", self.path.display()))? {
            if self.lines.is_mended() {
                return Err(self.fault("these bytes are not UTF-8"));
            } else if !self.lines.text().trim().is_empty() {
                return serde_json::from_str(self.lines.text()).map_err(|_| self.fault("it is not JSON"));
            }
        }
        Ok(None)
    }

    fn typed<T: DeserializeOwned>(&self, line: Value) -> Result<T> {
        serde_json::from_value(line).map_err(|error| self.fault(&error.to_string()))
    }

    fn fault(&self, cause: &str) -> anyhow::Error {
        anyhow!("{}:{}: not a line of a search's summary: {cause}", self.path.display(), self.lines.number())
    }
}

impl Summary {
    /// Adds `quota` to the header's settings.
    pub fn new(mut header: Header, quota: Quota) -> Self {
        header
            .settings
            .0
            .extend([("top".into(), quota.top.into()), ("undecided".into(), quota.undecided.into())]);
        Self { header, quota, tallies: BTreeMap::new(), closing: Closing::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.closing.finished
    }

    pub fn unreadable(&self) -> u64 {
        self.closing.unreadable
    }

    pub fn terms(&self) -> u64 {
        self.tallies.values().map(Tally::terms).fold(0, u64::saturating_add)
    }

    /// Adds another shard of the same search.
    pub fn join(&mut self, other: Self) {
        self.closing.unreadable = self.closing.unreadable.saturating_add(other.closing.unreadable);
        for (size, tally) in other.tallies {
            self.tallies.entry(size).or_default().join(self.quota, tally);
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        self.tallies.iter().map(|(&size, tally)| Row::new(size, tally))
    }

    pub fn to_file(&self) -> String {
        let mut text = Vec::new();
        results::push_line(&mut text, &Marked { search: true, header: &self.header });
        self.rows().for_each(|row| results::push_line(&mut text, &row));
        results::push_line(&mut text, &self.closing);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// Whether this is a file that starts as a summary does.
    pub fn is_in(path: &Path) -> bool {
        let first = || JsonLines::open(path).ok()?.next().ok()?;
        path.is_file() && first().is_some_and(|line| line.get(MARK).is_some())
    }

    pub fn read(path: &Path) -> Result<Self> {
        let (name, mut lines) = (path.display(), JsonLines::open(path)?);
        let Some(first) = lines.next()?.filter(|line| line.get(MARK).is_some()) else {
            bail!("{name}:1: expected the header of a search's summary, as `liam search -o` writes");
        };
        let header: Header = lines.typed(first)?;
        if header.format != Header::FORMAT {
            bail!("{name} has format {}, and this liam reads format {}", header.format, Header::FORMAT);
        }
        let setting = |key: &str| {
            header.settings.get(key).parse().map_err(|_| lines.fault(&format!("`{key}` is not a number")))
        };
        let quota = Quota { top: setting("top")?, undecided: setting("undecided")? };
        let mut summary = Self::new(header, quota);
        while let Some(line) = lines.next()? {
            if line.get("covered").is_some() {
                summary.closing = lines.typed(line)?;
                return if lines.next()?.is_none() {
                    Ok(summary)
                } else {
                    Err(lines.fault("it follows the last"))
                };
            }
            let row: Row = lines.typed(line)?;
            if summary.tallies.contains_key(&row.size) {
                return Err(lines.fault("its size is doubled"));
            }
            let tally = summary.tallies.entry(row.size).or_default();
            tally.join(quota, row.into_tally().map_err(|cause| lines.fault(cause))?);
        }
        bail!("{name} is cut short: its closing line is missing")
    }
}
