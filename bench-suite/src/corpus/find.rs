//! From what was typed to a corpus: folders are searched, suites opened, and names made unique.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};
use liam_engine::Goal;
use liam_engine::syntax::LetMode;

use super::source::{Format, Origin, Source, Text};
use super::{Corpus, Entry, suite};
use crate::plan::Choices;
use crate::show;

#[derive(Clone, Debug)]
pub enum Input {
    /// A file, a folder, a suite, or `-`.
    Path(PathBuf),
    Term(String),
    Standard,
}

/// How to read term files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub from: Option<Format>,
    pub whole: bool,
    pub lets: LetMode,
}

pub(super) struct Finder<'a> {
    pub reading: Reading,
    pub flags: &'a Choices,
    /// The settings of the first suite.
    pub suite_choices: Option<Choices>,
    /// Each with the folders above its name, outermost first, for telling clashing names apart.
    entries: Vec<(Entry, Vec<String>)>,
    /// Each file with its settings, so that one named twice is run once.
    seen: HashSet<(Vec<String>, String)>,
    suites: Vec<PathBuf>,
    terms: usize,
}

impl Corpus {
    pub fn find(inputs: &[Input], reading: Reading, flags: &Choices, filters: Vec<String>) -> Result<Self> {
        flags.check()?;
        let mut finder = Finder {
            reading,
            flags,
            suite_choices: None,
            entries: Vec::new(),
            seen: HashSet::new(),
            suites: Vec::new(),
            terms: 0,
        };
        for input in inputs {
            finder.add(input)?;
        }
        tell_apart(&mut finder.entries);
        let entries: Vec<Entry> = finder.entries.into_iter().map(|(entry, _)| entry).collect();
        check_names(&entries)?;
        let skipped: Vec<&str> =
            entries.iter().filter(|entry| entry.plan.machines.is_empty()).map(|entry| &*entry.name).collect();
        let why = "normal forms, which none of the chosen machines computes";
        if skipped.len() == entries.len() {
            bail!("nothing to run: these terms ask for {why}");
        } else if !skipped.is_empty() {
            show::warning(format_args!(
                "left out, as they ask for {why}: {}",
                show::plain(&show::shorten(&skipped.join(", "), 200))
            ));
        }
        let plan = flags.over(&finder.suite_choices.unwrap_or_default()).plan();
        Ok(Self { entries, plan, filters, suites: finder.suites })
    }
}

/// A single term's name must not be one that a file or generator gives to its own.
fn check_names(entries: &[Entry]) -> Result<()> {
    let single = |entry: &&Entry| matches!(entry.source, Source::Text(Text { named: true, .. }));
    let stems: HashSet<&str> =
        entries.iter().filter(|entry| !single(entry)).map(|entry| &*entry.name).collect();
    for Entry { name, .. } in entries.iter().filter(single) {
        if let Some((stem, _)) = name
            .rsplit_once([':', '/'])
            .filter(|(stem, number)| stems.contains(stem) && number.parse::<u64>().is_ok())
        {
            bail!(
                "the name `{}` clashes with the names of the terms of {}; choose another",
                show::plain(name),
                show::plain(stem)
            );
        }
    }
    Ok(())
}

pub(super) fn has_ending(path: &Path, ending: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().ends_with(ending))
}

/// The names in a path, once it is made absolute.
pub(super) fn parts(path: &Path) -> Vec<String> {
    let mut parts = Vec::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match part {
            Component::Normal(name) => parts.push(name.to_string_lossy().into_owned()),
            Component::ParentDir => drop(parts.pop()),
            _ => {}
        }
    }
    parts
}

impl Finder<'_> {
    fn add(&mut self, input: &Input) -> Result<()> {
        let plain = Choices::default();
        match input {
            Input::Standard => suite::add_standard(self)?,
            Input::Term(term) => {
                self.terms += 1;
                let name = format!("expr:{}", self.terms);
                let text =
                    Text { whole: true, named: true, ..self.text(Origin::text(term), "-e".into(), None) };
                self.push(self.entry(name, Source::Text(text), &plain), Vec::new());
            }
            Input::Path(path) if path.as_os_str() == "-" => {
                if self.seen.insert((Vec::new(), "-".into())) {
                    let text = self.text(Origin::Stream(None), "stdin".into(), None);
                    self.push(self.entry("stdin".into(), Source::Text(text), &plain), Vec::new());
                }
            }
            Input::Path(path) if has_ending(path, ".toml") && !path.is_dir() => {
                if self.is_new(path, &plain) {
                    self.suites.push(path.clone());
                    suite::add_file(self, path)?;
                }
            }
            Input::Path(path) => self.add_path(path, &plain, ""),
        }
        Ok(())
    }

    fn is_new(&mut self, path: &Path, choices: &Choices) -> bool {
        self.seen.insert((parts(path), format!("{:?}", self.flags.over(choices).plan())))
    }

    pub fn text(&self, origin: Origin, label: String, format: Option<Format>) -> Text {
        let format = self.reading.from.or(format).unwrap_or(Format::Named);
        Text { origin, label, format, whole: self.reading.whole, named: false, answers: None }
    }

    pub fn entry(&self, name: String, source: Source, choices: &Choices) -> Entry {
        let plan = self.flags.over(choices).plan();
        Entry {
            name,
            about: String::new(),
            plan,
            source,
            expected: None,
            lets: self.reading.lets,
            definition: String::new(),
        }
    }

    pub fn push(&mut self, entry: Entry, above: Vec<String>) {
        self.entries.push((entry, above));
    }

    /// Adds a term file, or those under a folder.
    pub fn add_path(&mut self, path: &Path, choices: &Choices, about: &str) {
        if !path.is_dir() {
            return self.add_file(path, 1, choices, about, None);
        }
        let hidden = |found: &walkdir::DirEntry| {
            found.depth() > 0 && found.file_name().as_encoded_bytes().starts_with(b".")
        };
        let walk = walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        let mut any = false;
        for found in walk.filter_entry(|found| !hidden(found)) {
            let (file, depth, trouble) = match found {
                Ok(found) if found.file_type().is_dir() => continue,
                Ok(found) => (found.path().to_owned(), found.depth(), None),
                Err(error) if error.loop_ancestor().is_some() => continue,
                Err(error) => {
                    (error.path().unwrap_or(path).to_owned(), error.depth().max(1), error.into_io_error())
                }
            };
            let is_term = Format::of(&file).is_some()
                && !has_ending(&file, ".nf.lam")
                && !has_ending(&file, ".eval.lam");
            if is_term || (trouble.is_some() && file.is_dir()) {
                any = true;
                self.add_file(&file, depth, choices, about, trouble.map(|error| error.to_string()));
            }
        }
        if !any {
            self.add_file(path, 1, choices, about, Some("it has no .lam, .db, .blc or .blc8 file".into()));
        }
    }

    /// The file's name is the last `depth` parts of its path.
    fn add_file(
        &mut self,
        path: &Path,
        depth: usize,
        choices: &Choices,
        about: &str,
        trouble: Option<String>,
    ) {
        if !self.is_new(path, choices) {
            return;
        }
        let mut above = parts(path);
        let name = above.split_off(above.len().saturating_sub(depth)).join("/");
        let label = path.display().to_string();
        let source = match trouble {
            Some(trouble) => Source::Broken(format!("cannot read {label}: {trouble}")),
            None if path.exists() && !path.is_file() => {
                Source::Text(self.text(Origin::Stream(Some(path.to_owned())), label, Format::of(path)))
            }
            None => {
                let mut text = self.text(Origin::File(path.to_owned()), label, Format::of(path));
                let sibling = path.with_extension("nf.lam");
                if self.flags.over(choices).goal() == Some(Goal::NormalForm) && sibling.is_file() {
                    let label = sibling.display().to_string();
                    text.answers = Some(Box::new(Text {
                        format: Format::Named,
                        ..self.text(Origin::File(sibling), label, None)
                    }));
                }
                Source::Text(text)
            }
        };
        self.push(Entry { about: about.to_owned(), ..self.entry(name, source, choices) }, above);
    }
}

/// Lengthens clashing names by the folders above them, and numbers those that still clash.
fn tell_apart(entries: &mut [(Entry, Vec<String>)]) {
    loop {
        let mut holders: HashMap<String, Vec<usize>> = HashMap::new();
        for (at, (entry, _)) in entries.iter().enumerate() {
            holders.entry(entry.name.clone()).or_default().push(at);
        }
        holders.retain(|_, holders| holders.len() > 1);
        if holders.is_empty() {
            return;
        }
        for holders in holders.values() {
            let one_place = holders.iter().all(|&at| entries[at].1 == entries[holders[0]].1);
            for (rank, &at) in holders.iter().enumerate() {
                let (entry, above) = &mut entries[at];
                match above.pop_if(|_| !one_place) {
                    Some(folder) => entry.name = format!("{folder}/{}", entry.name),
                    None if rank > 0 => entry.name = format!("{}#{}", entry.name, rank + 1),
                    None => {}
                }
            }
        }
    }
}
