//! From what was typed to a corpus: folders are searched, suites opened, and names made unique.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::builder::{Builder, Reading};
use super::idle_flags::warn_of_idle_flags;
use super::paths::has_ending;
use super::{entry_names, suite};
use crate::corpus::collection::Corpus;
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::files::{Archive, ByteSource, FileSystem};
use crate::corpus::terms::{Grouping, Parameter, Recipe};
use crate::corpus::text::Text;
use crate::plan::Layer;
use crate::show;

#[derive(Clone, Debug)]
pub enum Input {
    /// A file, a folder, a suite, `-`, or the name of a term.
    Path(PathBuf),
    Term(String),
    Standard,
}

/// What a command asks for.
pub struct Request<'a> {
    pub inputs: &'a [Input],
    pub reading: Reading,
    pub flags: Layer,
    /// If there are any, only the terms and families of these names.
    pub names: &'a [String],
    /// If there are any, only the terms whose name contains one of these.
    pub filters: &'a [String],
    /// What to call the `-e` terms, in order.
    pub aliases: &'a [String],
    /// The family that all the terms are to form, and what their sizes are.
    pub family: Option<(&'a str, Option<Parameter>)>,
    /// The files to read, in place of those on the disk.
    pub archive: Option<Arc<Archive>>,
}

impl Corpus {
    pub fn open(request: Request<'_>) -> Result<Self> {
        let mut builder = Builder::new(request.reading, request.flags, FileSystem::new(request.archive));
        let (plain, mut terms) = (Layer::default(), 0);
        for input in request.inputs {
            match input {
                Input::Standard => suite::add_built_in(&mut builder, Path::new("standard.toml"))?,
                Input::Term(term) => {
                    terms += 1;
                    add_term(&mut builder, term, terms, request.aliases.get(terms - 1))?;
                }
                Input::Path(path) if has_ending(path, ".toml") && !builder.files.is_folder(path) => {
                    if builder.is_new(path, &plain) {
                        suite::add_file(&mut builder, path)?;
                    }
                }
                Input::Path(path) => add_path(&mut builder, path)?,
            }
        }
        if request.aliases.len() > terms {
            bail!("each --as names one -e term; in a suite, write `as`");
        }
        entry_names::tell_apart(&mut builder.entries);
        let mut entries: Vec<Entry> = builder.entries.into_iter().map(|(entry, _)| entry).collect();
        entry_names::check_names(&entries)?;
        let group = |(family, chosen)| Grouping::new(family, chosen, &entries, !request.names.is_empty());
        let grouping = request.family.map(group).transpose()?;
        if !request.names.is_empty() {
            entries = entry_names::select(entries, request.names)?;
        }
        check_work(&entries)?;
        warn_of_idle_flags(&entries, &builder.flags.shaping);
        let Layer { choices, shaping } = builder.flags.over(&builder.suite_layer.unwrap_or_default());
        Ok(Self {
            entries,
            plan: choices.plan(),
            shaping,
            filters: request.filters.to_vec(),
            grouping,
            files: builder.files,
            uses_std: Default::default(),
        })
    }
}

fn add_term(builder: &mut Builder, term: &str, number: usize, alias: Option<&String>) -> Result<()> {
    let text = Text {
        whole: true,
        named: true,
        ..builder.text(ByteSource::text(term), "-e".into(), Path::new(""), None)
    };
    let mut entry = builder.entry(format!("expr:{number}"), TermSource::Text(text), &Layer::default())?;
    if let Some(name) = alias.cloned().or_else(|| defined_name(&entry)) {
        entry.name = name;
    }
    builder.push(entry, Vec::new());
    Ok(())
}

/// The defined name that is all of an entry's first term.
fn defined_name(entry: &Entry) -> Option<String> {
    let Recipe::Written(written, _) = entry.items().next()?.recipe else { return None };
    written.scope.with(|program| program.name_of(&written.statement)).map(str::to_owned)
}

fn add_path(builder: &mut Builder, path: &Path) -> Result<()> {
    let plain = Layer::default();
    if path.as_os_str() == "-" {
        if builder.flags.shaping.input.as_deref() == Some(path) {
            bail!("standard input cannot hold both the terms and their --input");
        } else if builder.is_new(path, &plain) {
            let text = builder.open(path, &plain).context("cannot read standard input")?;
            let text = Text { label: "stdin".into(), ..text };
            let entry = builder.entry("stdin".into(), TermSource::Text(text), &plain)?;
            builder.push(entry, Vec::new());
        }
        return Ok(());
    }
    match path.to_str().filter(|_| !builder.files.has(path)) {
        Some(name) if builder.add_by_name(name)? => Ok(()),
        _ => builder.add_path(path, &plain),
    }
}

fn check_work(entries: &[Entry]) -> Result<()> {
    let skipped: Vec<&str> =
        entries.iter().filter(|entry| entry.plan.machines.is_empty()).map(|entry| &*entry.name).collect();
    let why = "normal forms, which none of the chosen machines computes";
    if skipped.len() == entries.len() {
        bail!("nothing to run: these terms ask for {why}");
    } else if entries.iter().all(Entry::is_skipped) {
        bail!(
            "nothing to run: these files have only definitions, and no `main`; use one with --with FILE -e TERM"
        );
    } else if !skipped.is_empty() {
        let skipped = skipped.join(", ");
        show::warning(format_args!(
            "left out, as they ask for {why}: {}",
            show::plain(&show::shorten(&skipped, 200))
        ));
    }
    Ok(())
}
