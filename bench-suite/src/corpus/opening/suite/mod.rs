//! Suites: TOML files that name terms, files and generators, with settings and expected answers.

mod entries;
mod schema;

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail};
use entries::{EntryMaker, Table};
use schema::Suite;
use toml::Spanned;

use super::builder::Builder;
use super::paths::parts;
use crate::corpus::files::{BUILT_IN_FOLDER, MAX_BYTES};
use crate::corpus::problem::Problem;
use crate::lines;

const FORMAT: i64 = 1;

/// Adds the suite that `corpora/` has under this file name.
pub fn add_built_in(builder: &mut Builder, name: &Path) -> Result<()> {
    let above = vec![name.with_extension("").display().to_string()];
    load(builder, &Path::new(BUILT_IN_FOLDER).join(name), &name.display().to_string(), above)
}

pub fn add_file(builder: &mut Builder, path: &Path) -> Result<()> {
    load(builder, path, &path.display().to_string(), parts(&path.with_extension("")))
}

fn placed<T>(tables: Vec<Spanned<T>>, wrap: fn(T) -> Table) -> impl Iterator<Item = (Range<usize>, Table)> {
    tables.into_iter().map(move |table| (table.span(), wrap(table.into_inner())))
}

fn load(builder: &mut Builder, path: &Path, label: &str, above: Vec<String>) -> Result<()> {
    let text = builder
        .files
        .open(path)
        .and_then(|origin| lines::read_all(origin.open()?, MAX_BYTES))
        .with_context(|| format!("cannot read {label}"))?;
    // TOML allows no-break spaces only in strings and comments, where they are left alone if possible.
    let text = if text.parse::<toml::Table>().is_err() { text.replace('\u{a0}', " ") } else { text };
    // A fault in a library has a place of its own.
    let place = |span: Range<usize>, error: anyhow::Error| {
        error.downcast().unwrap_or_else(|error| Problem::at(label, &text, span, &format!("{error:#}")))
    };
    let misread =
        |error: toml::de::Error| Problem::at(label, &text, error.span().unwrap_or_default(), error.message());
    let keys: toml::Table = toml::from_str(&text).map_err(misread)?;
    match keys.get("format").filter(|format| format.as_integer() != Some(FORMAT)) {
        Some(later @ toml::Value::Integer(_)) => {
            bail!("{label} has format {later}, and this liam reads format {FORMAT}")
        }
        Some(other) => bail!(
            "{label}: `format` is a whole number, without quotes: write `format = {FORMAT}`, not `format = {other}`"
        ),
        None => {}
    }
    let (suite, folder) =
        (toml::from_str::<Suite>(&text).map_err(misread)?, path.parent().unwrap_or(Path::new("")));
    let defaults = suite.layer(folder).map_err(|error| place(0..0, error))?;
    let mut tables: Vec<(Range<usize>, Table)> = placed(suite.term, Table::Term)
        .chain(placed(suite.files, Table::Files))
        .chain(placed(suite.family, Table::Family))
        .chain(placed(suite.random, Table::Random))
        .chain(placed(suite.closed, Table::Closed))
        .collect();
    tables.sort_by_key(|(span, _)| span.start);
    if tables.is_empty() {
        let message = "expected a [[term]], [[files]], [[family]], [[random]] or [[closed]] table";
        return Err(Problem::at(label, &text, 0..0, message).into());
    }
    let mut maker = EntryMaker { builder, label, folder, defaults: &defaults, above, names: HashSet::new() };
    for (span, table) in tables {
        maker.add(table).map_err(|error| place(span, error))?;
    }
    builder.suite_layer.get_or_insert(defaults);
    Ok(())
}
