//! From what was typed to a corpus: folders are searched, suites opened, and names made unique.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use liam_engine::program::Program;
use liam_engine::syntax::Statement;

use super::contents::Content;
use super::entry::Entry;
use super::files::{Archive, FileSystem, Origin};
use super::finder::{Finder, Reading, has_ending};
use super::grouping::{Grouping, Parameter};
use super::item::Item;
use super::set::Corpus;
use super::source::{Source, Text};
use super::{names, suite};
use crate::plan::{Layer, Param, Shaping};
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
    pub fn find(request: Request<'_>) -> Result<Self> {
        let mut finder = Finder::new(request.reading, request.flags, FileSystem::new(request.archive));
        let (plain, mut terms) = (Layer::default(), 0);
        for input in request.inputs {
            match input {
                Input::Standard => suite::add_built_in(&mut finder, Path::new("standard.toml"))?,
                Input::Term(term) => {
                    terms += 1;
                    add_term(&mut finder, term, terms, request.aliases.get(terms - 1))?;
                }
                Input::Path(path) if has_ending(path, ".toml") && !finder.files.is_folder(path) => {
                    if finder.is_new(path, &plain) {
                        suite::add_file(&mut finder, path)?;
                    }
                }
                Input::Path(path) => add_path(&mut finder, path)?,
            }
        }
        if request.aliases.len() > terms {
            bail!("each --as names one -e term; in a suite, write `as`");
        }
        names::tell_apart(&mut finder.entries);
        let mut entries: Vec<Entry> = finder.entries.into_iter().map(|(entry, _)| entry).collect();
        names::check_names(&entries)?;
        let group = |(family, chosen)| Grouping::new(family, chosen, &entries, !request.names.is_empty());
        let grouping = request.family.map(group).transpose()?;
        if !request.names.is_empty() {
            entries = names::select(entries, request.names)?;
        }
        check_work(&entries)?;
        warn_of_idle_flags(&entries, &finder.flags.shaping);
        let Layer { choices, shaping } = finder.flags.over(&finder.suite_layer.unwrap_or_default());
        Ok(Self {
            entries,
            plan: choices.plan(),
            shaping,
            filters: request.filters.to_vec(),
            grouping,
            files: finder.files,
            uses_std: Default::default(),
        })
    }
}

fn add_term(finder: &mut Finder, term: &str, number: usize, alias: Option<&String>) -> Result<()> {
    let text = Text {
        whole: true,
        named: true,
        ..finder.text(Origin::text(term), "-e".into(), Path::new(""), None)
    };
    let mut entry = finder.entry(format!("expr:{number}"), Source::Text(text), &Layer::default())?;
    if let Some(name) = alias.cloned().or_else(|| defined_name(&entry)) {
        entry.name = name;
    }
    finder.push(entry, Vec::new());
    Ok(())
}

/// The defined name that is all of an entry's first term.
fn defined_name(entry: &Entry) -> Option<String> {
    let Content::Written(written, _) = entry.items().next()?.content else { return None };
    written.scope.with(|program| program.name_of(&written.statement)).map(str::to_owned)
}

fn add_path(finder: &mut Finder, path: &Path) -> Result<()> {
    let plain = Layer::default();
    if path.as_os_str() == "-" {
        if finder.flags.shaping.input.as_deref() == Some(path) {
            bail!("standard input cannot hold both the terms and their --input");
        } else if finder.is_new(path, &plain) {
            let text = finder.open(path, &plain).context("cannot read standard input")?;
            let text = Text { label: "stdin".into(), ..text };
            let entry = finder.entry("stdin".into(), Source::Text(text), &plain)?;
            finder.push(entry, Vec::new());
        }
        return Ok(());
    }
    match path.to_str().filter(|_| !finder.files.has(path)) {
        Some(name) if finder.recall(name)? => Ok(()),
        _ => finder.add_path(path, &plain),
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

/// Whether no term is one that an option affects, as far as the first thousand show.
fn affects_none(entries: &[Entry], affects: impl Fn(&Program, &Statement) -> bool) -> bool {
    // A term that cannot be read draws an error of its own.
    let may_be = |(rank, item): (usize, Item<'_>)| match item.content {
        Content::Written(written, _) => {
            rank == 1000 || written.scope.with(|program| affects(program, &written.statement))
        }
        Content::Broken(_) => true,
        _ => false,
    };
    let texts = entries.iter().filter(|entry| matches!(entry.source, Source::Text(_)));
    !entries.iter().any(Entry::is_stream) && !texts.flat_map(Entry::items).enumerate().any(may_be)
}

fn warn_of_idle_flags(entries: &[Entry], flags: &Shaping) {
    let machines = || entries.iter().filter(|entry| entry.source.is_turing());
    let has_machine = machines().next().is_some();
    for Param { name, .. } in &flags.param {
        if !machines().any(|entry| entry.shaping.tape_uses(name))
            && affects_none(entries, |program, term| program.uses(term, name))
        {
            let example = if has_machine { format!("--tape '1{{{name}}}'") } else { format!("f {{{name}}}") };
            show::warning(format_args!("no term uses the parameter in braces, as `{example}` would"));
        }
    }
    if !has_machine && (flags.tape.is_some() || flags.encoding.is_some()) {
        show::warning(
            "--tape and --encoding change nothing here, as no input is a Turing machine: see --from",
        );
    }
    let has_fixed_point =
        |entry: &Entry| matches!(entry.source, Source::Family(family, _) if family.is_recursive());
    if flags.fix.is_some()
        && !has_machine
        && !entries.iter().any(has_fixed_point)
        && affects_none(entries, |program, term| program.is_recursive(term) != Ok(false))
    {
        show::warning("--fix changes nothing here, as no definition that a term needs uses its own name");
    }
}
