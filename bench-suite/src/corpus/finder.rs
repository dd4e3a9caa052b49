//! Gathers entries, each under its layers of settings.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use liam_engine::Goal;
use liam_engine::data::Io;
use liam_engine::syntax::{Fix, LetMode};

use super::entry::Entry;
use super::files::{FileSystem, Found, MAX_BYTES, Origin};
use super::library::Libraries;
use super::source::{Format, Source, Text};
use crate::lines;
use crate::plan::{Layer, Shaping};

/// How to read term files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub from: Option<Format>,
    pub whole: bool,
    pub lets: LetMode,
}

pub struct Finder {
    reading: Reading,
    pub flags: Layer,
    pub files: Arc<FileSystem>,
    /// The settings of the first suite.
    pub suite_layer: Option<Layer>,
    /// Each with the folders above its name, outermost first, for telling clashing names apart.
    pub entries: Vec<(Entry, Vec<String>)>,
    /// Each file with its settings, so that one named twice is run once.
    seen: HashSet<(Vec<String>, String)>,
    libraries: HashMap<String, Arc<Libraries>>,
    inputs: HashMap<(PathBuf, bool), Arc<[u8]>>,
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().ends_with(ending))
}

/// The names in a path, once it is made absolute.
pub fn parts(path: &Path) -> Vec<String> {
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

impl Finder {
    pub fn new(reading: Reading, flags: Layer, files: FileSystem) -> Self {
        let (seen, libraries, inputs) = Default::default();
        Self {
            reading,
            flags,
            files: Arc::new(files),
            suite_layer: None,
            entries: Vec::new(),
            seen,
            libraries,
            inputs,
        }
    }

    pub fn is_new(&mut self, path: &Path, layer: &Layer) -> bool {
        let Layer { choices, shaping } = self.flags.over(layer);
        self.seen.insert((parts(path), format!("{:?} {shaping:?}", choices.plan())))
    }

    /// A text whose imports start at `folder`.
    pub fn text(&self, origin: Origin, label: String, folder: &Path, format: Option<Format>) -> Text {
        let (format, whole) = (self.reading.from.or(format).unwrap_or(Format::Named), self.reading.whole);
        let folder = folder.to_owned();
        Text {
            origin,
            label,
            path: None,
            folder,
            format,
            whole,
            named: false,
            found: false,
            is_family: false,
            answers: None,
        }
    }

    /// The text of the file at `path`.
    pub fn file(&self, origin: Origin, path: &Path) -> Text {
        let (label, folder) = (path.display().to_string(), path.parent().unwrap_or(Path::new("")));
        Text { path: Some(path.to_owned()), ..self.text(origin, label, folder, Format::of(path)) }
    }

    pub fn entry(&mut self, name: String, source: Source, layer: &Layer) -> Result<Entry> {
        let Layer { mut choices, mut shaping } = self.flags.over(layer);
        choices.check_names()?;
        shaping.check()?;
        if source.is_turing() {
            choices.nf |= choices.goal().is_none();
            shaping.fix.get_or_insert(Fix::Value);
        }
        Ok(Entry {
            name,
            about: String::new(),
            is_built_in: false,
            plan: choices.plan(),
            source,
            promise: None,
            lets: self.reading.lets,
            definition: String::new(),
            only: Vec::new(),
            libraries: self.libraries(&shaping)?,
            files: self.files.clone(),
            input: self.input(&shaping)?,
            scanned: Default::default(),
            shaping,
        })
    }

    fn libraries(&mut self, shaping: &Shaping) -> Result<Arc<Libraries>> {
        let options = Libraries::options(shaping, self.reading.lets);
        let key = format!("{options:?} {:?}", shaping.with);
        if !self.libraries.contains_key(&key) {
            self.libraries
                .insert(key.clone(), Arc::new(Libraries::new(options, &shaping.with, &self.files)?));
        }
        Ok(self.libraries[&key].clone())
    }

    fn input(&mut self, shaping: &Shaping) -> Result<Arc<[u8]>> {
        let Some(path) = &shaping.input else {
            return Ok(shaping.input_text.as_deref().unwrap_or_default().as_bytes().into());
        };
        // Bits are text, however it was saved. Bytes are taken as they are.
        let key = (path.clone(), shaping.io == Some(Io::Bits));
        if !self.inputs.contains_key(&key) {
            let read = |origin: Origin| match key.1 {
                true => lines::read_all(origin.open()?, MAX_BYTES).map(String::into_bytes),
                false => origin.bytes(),
            };
            let bytes = self.files.open(path).and_then(read);
            let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
            self.inputs.insert(key.clone(), bytes.into());
        }
        Ok(self.inputs[&key].clone())
    }

    /// The text of a term file, which may be a stream. In any order, a term needs all the lines after it.
    pub fn open(&self, path: &Path, layer: &Layer) -> io::Result<Text> {
        let is_stream = self.files.peek(path)?.is_stream();
        let any_order = self.flags.shaping.any_order || layer.shaping.any_order;
        let text = self.file(if any_order { self.files.open(path)? } else { self.files.stream(path)? }, path);
        Ok(if is_stream {
            Text { folder: PathBuf::new(), ..text }
        } else {
            Text { answers: self.answers(path, layer), ..text }
        })
    }

    pub fn push(&mut self, entry: Entry, above: Vec<String>) {
        self.entries.push((entry, above));
    }

    /// Adds a term file, or those under a folder.
    pub fn add_path(&mut self, path: &Path, layer: &Layer) -> Result<()> {
        if !self.files.is_folder(path) {
            return self.add_file(path, None, layer, None);
        }
        let mut any = false;
        for Found { path: file, depth, trouble } in self.files.search(path) {
            let is_term = Format::of(&file).is_some()
                && !has_ending(&file, ".nf.lam")
                && !has_ending(&file, ".eval.lam");
            if is_term || (trouble.is_some() && self.files.is_folder(&file)) {
                any = true;
                self.add_file(&file, Some(depth), layer, trouble.map(|error| error.to_string()))?;
            }
        }
        if !any {
            self.add_file(path, None, layer, Some("it has no .lam, .db, .blc, .blc8 or .tm file".into()))?;
        }
        Ok(())
    }

    /// A file found in a folder has the last `depth` parts of its path as its name.
    fn add_file(
        &mut self,
        path: &Path,
        depth: Option<usize>,
        layer: &Layer,
        trouble: Option<String>,
    ) -> Result<()> {
        if !self.is_new(path, layer) {
            return Ok(());
        }
        let mut above = parts(path);
        let name = above.split_off(above.len().saturating_sub(depth.unwrap_or(1))).join("/");
        let source =
            match trouble.map_or_else(|| self.open(path, layer).map_err(|error| error.to_string()), Err) {
                Ok(text) => Source::Text(Text { found: depth.is_some(), ..text }),
                Err(trouble) => Source::Broken(format!("cannot read {}: {trouble}", path.display())),
            };
        let entry = self.entry(name, source, layer)?;
        self.push(entry, above);
        Ok(())
    }

    /// The normal forms that lie beside a file, if they are asked for.
    fn answers(&self, path: &Path, layer: &Layer) -> Option<Box<Text>> {
        let (Layer { choices, shaping }, sibling) = (self.flags.over(layer), path.with_extension("nf.lam"));
        let wanted = choices.goal().is_some_and(Goal::normalises) && shaping.io.is_none();
        let origin = (wanted && self.files.is_file(&sibling)).then(|| self.files.open(&sibling))?.ok()?;
        Some(Box::new(Text { format: Format::Named, ..self.file(origin, &sibling) }))
    }
}
