//! Term files, and the folders that hold them.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use liam_engine::Goal;

use super::builder::Builder;
use super::paths::{has_ending, parts};
use crate::corpus::entry::TermSource;
use crate::corpus::files::Found;
use crate::corpus::format::Format;
use crate::corpus::text::Text;
use crate::plan::Layer;

impl Builder {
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
                Ok(text) => TermSource::Text(Text { found: depth.is_some(), ..text }),
                Err(trouble) => TermSource::Broken(format!("cannot read {}: {trouble}", path.display())),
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
