//! The results files of a report, as one stream of records.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::variants;
use crate::results::{Header, Line, Reader, Record};
use crate::show;

/// What is known of the files before their records are read.
pub struct Sources {
    pub headers: Vec<Header>,
    paths: Vec<PathBuf>,
    /// What a reader must know to trust the figures.
    pub cautions: Vec<String>,
    /// For each file, if names need one to keep runs of the same terms apart.
    labels: Option<Vec<String>>,
}

/// So many files are read side by side.
const MOST_OPEN: usize = 64;

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Sources {
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let mut paths = paths.to_vec();
        paths.dedup();
        if let Some(pipe) = paths.iter().find(|path| path.exists() && !path.is_file()) {
            bail!("{} is not a file; results files are read more than once", pipe.display());
        }
        let (mut headers, mut fixes) = (Vec::new(), Vec::new());
        for path in &paths {
            let mut reader = Reader::open(path)?;
            // A suite's entry may have a fixed point that the header does not name.
            let fix = next_record(&mut reader)?.and_then(|record| record.fix);
            fixes.push(fix.unwrap_or("default".into()).into_owned());
            headers.push(reader.header);
        }
        let labels = variants::labels(&headers, &paths, fixes);
        let mut sources = Self { headers, paths, cautions: Vec::new(), labels };
        sources.cautions = sources.find_cautions();
        sources.cautions.iter().for_each(show::warning);
        Ok(sources)
    }

    /// The settings whose values label the variants.
    fn labelling(&self) -> Vec<&str> {
        let headers: Vec<&Header> = self.headers.iter().filter(|_| self.labels.is_some()).collect();
        variants::defining(&headers)
    }

    /// Whether the files differ in their programs, as under two fixed points, and not only in their runs.
    pub fn has_program_variants(&self) -> bool {
        self.labelling().iter().any(|name| !variants::GOALS.contains(name))
    }

    fn find_cautions(&self) -> Vec<String> {
        let (first, mut cautions) = (&self.headers[0], Vec::new());
        let meant = self.labelling().into_iter().chain(["machines", "param"]);
        let meant: Vec<String> = meant.map(|name| format!("--{} ", name.replace('_', "-"))).collect();
        for (path, header) in self.paths.iter().zip(&self.headers) {
            let name = file_name(path);
            for text in first.settings.differences(&header.settings) {
                if !meant.iter().any(|flag| text.starts_with(flag)) {
                    cautions.push(format!("The settings differ: from the first file to {name}, {text}."));
                }
            }
            if let Some(shard) = header.shard.filter(|shard| (self.paths.len() as u32) < shard.count) {
                cautions.push(format!("{name} is only shard {shard} of its batch."));
            }
        }
        let is_elsewhere = |at: &Header| {
            at.other_computers.iter().chain([&at.computer]).any(|other| !other.is_like(&first.computer))
        };
        if self.headers.iter().any(is_elsewhere) {
            cautions.push("The records come from several computers, so their times do not compare.".into());
        }
        if self.labels.is_some() && !self.has_program_variants() {
            cautions.push(format!(
                "The files repeat terms on the same machines or towards other goals, so their runs are not \
                 joined, but told apart as {}.",
                self.variants().join("; ")
            ));
        }
        cautions
    }

    /// The distinct labels.
    pub fn variants(&self) -> Vec<&str> {
        let mut distinct = Vec::new();
        for label in self.labels.iter().flatten() {
            if !distinct.contains(&label.as_str()) {
                distinct.push(label.as_str());
            }
        }
        distinct
    }

    pub fn label(&self, file: usize) -> Option<&str> {
        self.labels.as_ref().map(|labels| &*labels[file])
    }

    /// Puts a file's label, if it has one, into a record's name and family.
    pub fn rename(&self, file: usize, record: &mut Record) {
        if let Some(label) = self.label(file) {
            record.name = format!("{} ({label})", record.name);
            record.family = record.family.take().map(|family| format!("{family}/{label}"));
        }
    }

    /// The machines that the files were run with.
    pub fn machines(&self) -> Vec<String> {
        let mut all: Vec<String> = self.headers.iter().flat_map(variants::machines).collect();
        all.sort_by_key(|machine| (show::machine_rank(machine), machine.clone()));
        all.dedup();
        all
    }

    /// Shows `each` every record with its file's number, file by file.
    pub fn for_each_record(&self, mut each: impl FnMut(usize, Record) -> Result<()>) -> Result<()> {
        let mut files = self.paths.iter().enumerate();
        files.try_for_each(|(file, path)| Reader::open(path)?.for_each(|record| each(file, record)))
    }

    /// The same without warnings, for a look ahead.
    pub fn survey(&self, mut each: impl FnMut(usize, Record)) -> Result<()> {
        for (file, path) in self.paths.iter().enumerate() {
            let mut reader = Reader::open(path)?;
            while let Some(record) = next_record(&mut reader)? {
                each(file, record);
            }
        }
        Ok(())
    }

    /// The same with the files side by side, so that a term's records come close together even if its
    /// machines were run apart. Gives a caution for each unfinished file.
    pub fn interleave(&self, mut each: impl FnMut(usize, Record) -> Result<()>) -> Result<Vec<String>> {
        let mut cautions = Vec::new();
        for first in (0..self.paths.len()).step_by(MOST_OPEN) {
            let files = first..self.paths.len().min(first + MOST_OPEN);
            for mut reader in self.interleave_some(files, &mut each)? {
                // Nothing is left, but the reader warns of a batch that did not finish.
                reader.for_each(|_| Ok(()))?;
                if reader.is_unfinished() {
                    cautions.push(format!("{} is unfinished.", file_name(&reader.path)));
                }
            }
        }
        Ok(cautions)
    }

    fn interleave_some(
        &self,
        files: Range<usize>,
        each: &mut impl FnMut(usize, Record) -> Result<()>,
    ) -> Result<Vec<Reader>> {
        let open = self.paths[files.clone()].iter().map(|path| Reader::open(path));
        let mut readers: Vec<Reader> = open.collect::<Result<_>>()?;
        // The reader that is furthest behind goes next; without indices, by its count of lines.
        let mut turns: BinaryHeap<Reverse<(u64, usize)>> =
            (0..readers.len()).map(|at| Reverse((0, at))).collect();
        while let Some(Reverse((_, at))) = turns.pop() {
            if let Some(record) = next_record(&mut readers[at])? {
                turns.push(Reverse((record.index.unwrap_or(readers[at].line_number()), at)));
                each(files.start + at, record)?;
            }
        }
        Ok(readers)
    }
}

fn next_record(reader: &mut Reader) -> Result<Option<Record>> {
    while let Some(line) = reader.next_line()? {
        if let Line::Record(record) = line {
            return Ok(Some(record));
        }
    }
    Ok(None)
}
