//! Suites: TOML files that name terms, files and generators, with settings and expected answers.

mod schema;

use std::collections::HashSet;
use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use include_dir::{Dir, include_dir};
use liam_engine::{Goal, Term};
use schema::{ClosedTable, FamilyTable, RandomTable, Suite, TermTable};
use toml::Spanned;

use super::expect::{Expected, read_head};
use super::find::{Finder, has_ending, parts};
use super::source::{self, Format, MAX_BYTES, Origin, Source, Text};
use super::{Entry, Problem, lines};
use crate::plan::Choices;
use crate::sizes::{List, Sizes};

const FORMAT: i64 = 1;

static BUILT_IN: Dir<'_> = include_dir!("$LIAM_CORPORA");

pub(super) fn add_standard(finder: &mut Finder<'_>) -> Result<()> {
    let text = BUILT_IN
        .get_file("standard.toml")
        .and_then(|file| file.contents_utf8())
        .context("no suite is built in")?;
    Loader { finder, label: "standard.toml".into(), text, folder: None, above: vec!["standard".into()] }
        .load()
}

pub(super) fn add_file(finder: &mut Finder<'_>, path: &Path) -> Result<()> {
    let label = path.display().to_string();
    let text = File::open(path)
        .and_then(|file| lines::read_all(file, MAX_BYTES))
        .with_context(|| format!("cannot read {label}"))?;
    // TOML allows no-break spaces only in strings and comments, where they are left alone if possible.
    let text = if text.parse::<toml::Table>().is_err() { text.replace('\u{a0}', " ") } else { text };
    let folder = path.parent().map(Path::to_owned);
    Loader { finder, label, text: &text, folder, above: parts(&path.with_extension("")) }.load()
}

struct Loader<'a, 'f> {
    finder: &'a mut Finder<'f>,
    label: String,
    text: &'a str,
    /// Where paths start; none for the built-in suite.
    folder: Option<PathBuf>,
    above: Vec<String>,
}

/// Any table of entries, so that they can be taken in the file's order.
enum Table {
    Term(TermTable),
    Files(schema::FilesTable),
    Family(FamilyTable),
    Random(RandomTable),
    Closed(ClosedTable),
}

fn placed<T>(tables: Vec<Spanned<T>>, wrap: fn(T) -> Table) -> impl Iterator<Item = (Range<usize>, Table)> {
    tables.into_iter().map(move |table| (table.span(), wrap(table.into_inner())))
}

impl Loader<'_, '_> {
    fn problem(&self, span: Range<usize>, message: &str) -> Problem {
        Problem::at(&self.label, 1, self.text, span, message)
    }

    fn load(mut self) -> Result<()> {
        let misread =
            |error: toml::de::Error| self.problem(error.span().unwrap_or_default(), error.message());
        let keys: toml::Table = toml::from_str(self.text).map_err(misread)?;
        if let Some(format) = keys.get("format").filter(|format| format.as_integer() != Some(FORMAT)) {
            anyhow::bail!("{} has format {format}, and this liam reads format {FORMAT}", self.label);
        }
        let suite: Suite = toml::from_str(self.text).map_err(misread)?;
        let defaults = suite.choices().map_err(|message| self.problem(0..0, &message))?;
        let mut tables: Vec<(Range<usize>, Table)> = placed(suite.term, Table::Term)
            .chain(placed(suite.files, Table::Files))
            .chain(placed(suite.family, Table::Family))
            .chain(placed(suite.random, Table::Random))
            .chain(placed(suite.closed, Table::Closed))
            .collect();
        tables.sort_by_key(|(span, _)| span.start);
        if tables.is_empty() {
            return Err(self
                .problem(0..0, "expected a [[term]], [[files]], [[family]], [[random]] or [[closed]] table")
                .into());
        }
        let mut names = HashSet::new();
        for (span, table) in tables {
            self.add(table, &defaults, &mut names).map_err(|message| self.problem(span, &message))?;
        }
        self.finder.suite_choices.get_or_insert(defaults);
        Ok(())
    }

    fn add(&mut self, table: Table, defaults: &Choices, names: &mut HashSet<String>) -> Result<(), String> {
        let entry = match table {
            Table::Files(table) if has_ending(Path::new(&table.path), ".toml") => {
                return Err("a suite cannot include a suite; name both on the command line".into());
            }
            Table::Files(table) => {
                let path =
                    self.folder.as_deref().ok_or("the built-in suite has no folder")?.join(&table.path);
                self.finder.add_path(&path, &table.choices()?.over(defaults), &table.about);
                return Ok(());
            }
            Table::Term(table) => self.term(&table, &table.choices()?.over(defaults))?,
            Table::Family(table) => {
                let (family, sizes) = (source::family(&table.name)?, sizes(&table)?);
                sizes.iter().try_for_each(|&n| family.check(n)).map_err(|error| error.to_string())?;
                let about = if table.about.is_empty() { family.summary() } else { &table.about }.to_owned();
                let (name, definition) =
                    (table.alias.clone().unwrap_or(table.name.clone()), format!("{} {sizes:?}", table.name));
                Entry {
                    about,
                    definition,
                    ..self.finder.entry(name, Source::Family(family, sizes), &table.choices()?.over(defaults))
                }
            }
            Table::Random(table) => {
                let RandomTable { kind, size, count, seed, .. } = table;
                let source =
                    Source::Random(kind.terms(size, seed).map_err(|error| error.to_string())?, count);
                let entry = self.finder.entry(
                    table.name.clone().unwrap_or(format!("random-{size}")),
                    source,
                    &table.choices()?.over(defaults),
                );
                Entry {
                    about: table.about,
                    definition: format!("{} {size} {count} {seed}", kind as u8),
                    ..entry
                }
            }
            Table::Closed(table) => return self.closed(&table, &table.choices()?.over(defaults), names),
        };
        self.push(entry, names)
    }

    /// An entry for each size. In a range, a size may have no terms.
    fn closed(
        &mut self,
        table: &ClosedTable,
        choices: &Choices,
        names: &mut HashSet<String>,
    ) -> Result<(), String> {
        if table.bits.is_some() == table.nodes.is_some() {
            return Err("closed terms need either `bits` or `nodes`, such as 24 or \"4..24\"".into());
        }
        let mut lists = Sizes { bits: table.bits, nodes: table.nodes }.lists()?;
        let is_range = lists.len() > 1;
        if lists.iter().any(|list| list.terms.count() > 0) {
            lists.retain(|list| list.terms.count() > 0);
        }
        lists.into_iter().try_for_each(|List { label, terms, .. }| {
            let name = match &table.name {
                Some(name) if !is_range => name.clone(),
                name => format!("{}-{label}", name.as_deref().unwrap_or("closed")),
            };
            let entry = self.finder.entry(name, Source::Closed(terms), choices);
            self.push(Entry { about: table.about.clone(), definition: label, ..entry }, names)
        })
    }

    fn push(&mut self, entry: Entry, names: &mut HashSet<String>) -> Result<(), String> {
        if entry.generated() == Some(0) {
            return Err("this generator makes no term".into());
        } else if entry.name.contains('\u{fffd}') {
            return Err("this name has bytes that are not UTF-8; save the file as UTF-8".into());
        } else if !names.insert(entry.name.clone()) {
            return Err(format!(
                "an earlier entry is named `{}` too; give this one another `name` (a family: `as`)",
                entry.name
            ));
        }
        self.finder.push(entry, self.above.clone());
        Ok(())
    }

    fn term(&self, table: &TermTable, choices: &Choices) -> Result<Entry, String> {
        let texts = [&table.text, &table.normal_form, &table.head_form];
        if texts.into_iter().flatten().any(|text| text.contains(['\u{8}', '\u{c}', '\u{1b}'])) {
            return Err(
                r"between double quotes, TOML reads `\b`, `\e` and `\f` as escapes; use single quotes".into(),
            );
        }
        let (origin, label, format) = match (&table.text, &table.file, &self.folder) {
            (Some(text), None, _) => {
                (Origin::text(text), format!("{} ({})", self.label, table.name), Some(Format::Named))
            }
            (None, Some(file), Some(folder)) => (
                Origin::File(folder.join(file)),
                folder.join(file).display().to_string(),
                Format::of(Path::new(file)),
            ),
            (None, Some(file), None) => {
                let bytes = BUILT_IN.get_file(file).ok_or("this file is not built in")?.contents();
                (Origin::Memory(bytes.into()), file.clone(), Format::of(Path::new(file)))
            }
            _ => return Err("a term needs either `text` or `file`".into()),
        };
        let expected = match (&table.normal_form, &table.head_form, table.unsolvable) {
            (_, None, _) if table.args.is_some() => return Err("`args` goes with `head-form`".into()),
            (None, None, false) => None,
            (Some(text), None, false) => Some(Expected::Normal(answer("normal-form", text)?)),
            (None, Some(text), false) => Some(Expected::Head(answer(
                "head-form",
                &format!("{text}\n{}", " _".repeat(table.args.unwrap_or(0).into())),
            )?)),
            (None, None, true) => Some(Expected::Unsolvable),
            _ => return Err("`normal-form`, `head-form` and `unsolvable` exclude each other".into()),
        };
        let definition = match &expected {
            Some(Expected::Normal(term) | Expected::Head(term)) => {
                format!("{} {}", table.head_form.is_some(), super::digest(term).0)
            }
            _ => table.unsolvable.to_string(),
        };
        let text = Text { whole: true, named: true, ..self.finder.text(origin, label, format) };
        let entry = self.finder.entry(table.name.clone(), Source::Text(text), choices);
        Ok(Entry { about: table.about.clone(), expected, definition, ..entry })
    }
}

fn answer(key: &str, text: &str) -> Result<Term, String> {
    let term: Term = text.parse().map_err(|error| format!("in `{key}`: {error}"))?;
    read_head(&term, Goal::Auto).map(|_| term).ok_or(format!("`{key}` has a redex or a `let` at its head"))
}

fn sizes(table: &FamilyTable) -> Result<Vec<u32>, String> {
    let mut sizes = match (&table.sizes, table.from, table.to, table.step, table.factor) {
        (Some(sizes), None, None, None, None) => sizes.clone(),
        (None, from, Some(to), step @ (None | Some(1..)), None) => {
            source::family(&table.name)?.check(to).map_err(|error| error.to_string())?;
            (from.unwrap_or(1)..=to).step_by(step.unwrap_or(1) as usize).collect()
        }
        (None, from @ (None | Some(1..)), Some(to), None, Some(factor @ 2..)) => {
            std::iter::successors(Some(from.unwrap_or(1)), |n| n.checked_mul(factor)).take_while(|&n| n <= to).collect()
        }
        _ => return Err("a family needs `sizes`, or else `to`, with `from` and either `step` (1 or more) or `factor` (2 or more)".into()),
    };
    let mut seen = HashSet::new();
    sizes.retain(|&n| seen.insert(n));
    if sizes.is_empty() { Err("this family has no sizes".into()) } else { Ok(sizes) }
}
