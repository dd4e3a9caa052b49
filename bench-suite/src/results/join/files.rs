//! Several results files as one stream of records.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::survey::{LIMITS, Survey};
use super::variants;
use crate::results::{Computer, Header, Reader, Record};
use crate::show;

pub struct Files {
    pub headers: Vec<Header>,
    paths: Vec<PathBuf>,
    open: fn(&Path) -> Result<Reader>,
    /// What a reader must know to trust the figures.
    pub cautions: Vec<String>,
    /// For each file, if names need one to keep runs of the same terms apart.
    labels: Option<Vec<String>>,
    /// Whether the labels stand for different programs, and not only for different runs.
    pub has_program_variants: bool,
}

/// So many files are read side by side.
const MOST_OPEN: usize = 64;

impl Files {
    /// Each file is opened more than once.
    pub fn new(paths: Vec<PathBuf>, open: fn(&Path) -> Result<Reader>) -> Result<Self> {
        let surveys = paths.iter().map(|path| Survey::of(open(path)?, paths.len()));
        let surveys: Vec<Survey> = surveys.collect::<Result<_>>()?;
        let all: Vec<&Survey> = surveys.iter().collect();
        let (labels, headers) = (variants::labels(&all), all.iter().map(|at| at.header.clone()).collect());
        let has_program_variants = labels.is_some() && variants::differ_in_programs(&all);
        let mut files = Self { headers, paths, open, cautions: Vec::new(), labels, has_program_variants };
        files.cautions = [files.differences(&all), files.doubts(&all)].concat();
        Ok(files)
    }

    pub fn name(&self, file: usize) -> String {
        self.paths[file].file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// How the files differ, beyond what their labels say.
    fn differences(&self, all: &[&Survey]) -> Vec<String> {
        let labelling = variants::defining(if self.labels.is_some() { all } else { &[] });
        let is_idle = |name: &str| LIMITS.contains(&name) && all.iter().all(|at| !at.reached.contains(name));
        let is_choice = |it: &str| ["machines", "param", "pure"].contains(&it) || it.starts_with("external");
        // Of a family, a timeout decides only how far the sizes go, which every law states.
        let has_sizes = self.headers.iter().all(|header| header.settings.0.contains_key("param"));
        let is_meant = |name: &str| {
            labelling.contains(name) || is_idle(name) || is_choice(name) || (has_sizes && name == "timeout")
        };
        let mut stated = self.headers.iter().enumerate().filter(|(_, header)| !header.settings.0.is_empty());
        let Some((first, Header { settings: ours, .. })) = stated.next() else { return Vec::new() };
        let mut cautions = Vec::new();
        for (file, Header { settings: theirs, .. }) in stated {
            let differences = ours.changed(theirs).zip(ours.differences(theirs));
            cautions.extend(differences.filter(|(name, _)| !is_meant(name)).map(|(_, text)| {
                format!("The settings differ: from {} to {}, {text}.", self.name(first), self.name(file))
            }));
        }
        cautions
    }

    fn doubts(&self, all: &[&Survey]) -> Vec<String> {
        let mut cautions = Vec::new();
        for (file, header) in self.headers.iter().enumerate() {
            if let Some(shard) = header.shard.filter(|shard| (all.len() as u32) < shard.count) {
                cautions.push(format!("{} is only shard {shard} of its batch.", self.name(file)));
            }
        }
        let computers = self.headers.iter().flat_map(|at| at.other_computers.iter().chain([&at.computer]));
        let computers: Vec<&Computer> = computers.filter(|at| **at != Computer::default()).collect();
        if computers.iter().any(|other| !other.is_like(computers[0])) {
            cautions.push("The records come from several computers, so their times do not compare.".into());
        }
        if let Some(labels) = self.labels.as_ref().filter(|_| !self.has_program_variants) {
            let labels = show::distinct(labels.iter().map(String::as_str)).join("; ");
            cautions.push(format!(
                "The files repeat terms on the same machines or towards other goals, so their runs are not \
                 joined, but told apart as {labels}."
            ));
        }
        let mut joined = variants::pairs(all.len()).filter(|&(a, b)| self.label(a) == self.label(b));
        cautions.extend(joined.find_map(|(a, b)| {
            let (family, a, b) = (all[a].unconfirmed_family(all[b])?, self.name(a), self.name(b));
            Some(format!("{a} and {b} are joined on {family}, but do not say whether its text was the same."))
        }));
        cautions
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

    /// Shows `each` every record with its file's number, and gives a caution for each unfinished file. If the
    /// files are read `side_by_side`, a term's records come close together even if its machines were run apart.
    pub fn for_each_record(
        &self,
        side_by_side: bool,
        mut each: impl FnMut(usize, Record) -> Result<()>,
    ) -> Result<Vec<String>> {
        let (at_once, mut cautions) = (if side_by_side { MOST_OPEN } else { 1 }, Vec::new());
        for (paths, first) in self.paths.chunks(at_once).zip((0..).step_by(at_once)) {
            let mut readers = paths.iter().map(|path| (self.open)(path)).collect::<Result<Vec<Reader>>>()?;
            // The reader that is furthest behind goes next; without indices, by its count of lines.
            let mut turns: BinaryHeap<_> = (0..readers.len()).map(|at| Reverse((0, at))).collect();
            while let Some(Reverse((_, at))) = turns.pop() {
                if let Some(record) = readers[at].next_record()? {
                    turns.push(Reverse((record.index.unwrap_or(readers[at].line_number()), at)));
                    each(first + at, record)?;
                }
            }
            let unfinished = |(reader, file): (&Reader, usize)| reader.unfinished(&self.name(file));
            cautions.extend(readers.iter().zip(first..).filter_map(unfinished).map(|text| text + "."));
        }
        Ok(cautions)
    }
}
