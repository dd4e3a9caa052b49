//! Gathers entries, each under its layers of settings.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use liam_engine::data::Io;
use liam_engine::syntax::{Fix, LetMode};

use super::paths::parts;
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::files::{ByteSource, FileSystem, MAX_BYTES};
use crate::corpus::format::Format;
use crate::corpus::libraries::Libraries;
use crate::corpus::text::Text;
use crate::lines;
use crate::plan::{Layer, Shaping};

/// How to read term files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub from: Option<Format>,
    pub whole: bool,
    pub lets: LetMode,
}

pub struct Builder {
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

impl Builder {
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
    pub fn text(&self, origin: ByteSource, label: String, folder: &Path, format: Option<Format>) -> Text {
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
    pub fn file(&self, origin: ByteSource, path: &Path) -> Text {
        let (label, folder) = (path.display().to_string(), path.parent().unwrap_or(Path::new("")));
        Text { path: Some(path.to_owned()), ..self.text(origin, label, folder, Format::of(path)) }
    }

    pub fn entry(&mut self, name: String, source: TermSource, layer: &Layer) -> Result<Entry> {
        let Layer { mut choices, mut shaping } = self.flags.over(layer);
        choices.check_names()?;
        shaping.check()?;
        if source.is_turing() {
            choices.nf |= choices.goal().is_none();
            shaping.fix.get_or_insert(Fix::Value);
        }
        Ok(Entry {
            name,
            is_lengthened: false,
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
            definitions: Default::default(),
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
            let read = |origin: ByteSource| match key.1 {
                true => lines::read_all(origin.open()?, MAX_BYTES).map(String::into_bytes),
                false => origin.bytes(),
            };
            let bytes = self.files.open(path).and_then(read);
            let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
            self.inputs.insert(key.clone(), bytes.into());
        }
        Ok(self.inputs[&key].clone())
    }

    pub fn push(&mut self, entry: Entry, above: Vec<String>) {
        self.entries.push((entry, above));
    }
}
