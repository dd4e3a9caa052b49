//! From the tables of a suite to entries.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use liam_engine::syntax::Numerals;
use liam_engine::{Goal, Term};

use super::schema::{ClosedTable, FamilyTable, FilesTable, RandomTable, TermTable};
use crate::corpus::digest::digest;
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::expected::{Expected, SuiteAnswer, read_head};
use crate::corpus::files::{BUILT_IN_FOLDER, ByteSource};
use crate::corpus::format::Format;
use crate::corpus::generators;
use crate::corpus::opening::builder::Builder;
use crate::corpus::opening::paths::has_ending;
use crate::corpus::text::Text;
use crate::plan::{Layer, Param, Stride};
use crate::sizes::{List, Sizes};

/// Any table of entries, so that they can be taken in the file's order.
pub enum Table {
    Term(TermTable),
    Files(FilesTable),
    Family(FamilyTable),
    Random(RandomTable),
    Closed(ClosedTable),
}

pub struct EntryMaker<'a> {
    pub builder: &'a mut Builder,
    pub label: &'a str,
    /// Where paths start.
    pub folder: &'a Path,
    pub defaults: &'a Layer,
    pub above: Vec<String>,
    pub names: HashSet<String>,
}

impl EntryMaker<'_> {
    pub fn add(&mut self, table: Table) -> Result<()> {
        let entry = match table {
            Table::Files(table) => return self.files(&table),
            Table::Term(table) => self.term(&table)?,
            Table::Family(table) if table.text.is_some() || table.file.is_some() => {
                self.own_family(&table)?
            }
            Table::Family(table) => self.family(&table)?,
            Table::Random(table) => self.random(&table)?,
            Table::Closed(table) => return self.closed(&table),
        };
        self.push(entry)
    }

    fn push(&mut self, entry: Entry) -> Result<()> {
        if entry.generated() == Some(0) {
            bail!("this generator makes no term");
        } else if entry.name.contains('\u{fffd}') {
            bail!("this name has bytes that are not UTF-8; save the file as UTF-8");
        } else if !self.names.insert(entry.name.clone()) {
            bail!(
                "an earlier entry is named `{}` too; give this one another `name` (a family: `as`)",
                entry.name
            );
        }
        self.builder.push(entry, self.above.clone());
        Ok(())
    }

    fn entry(
        &mut self,
        name: &str,
        source: TermSource,
        layer: Layer,
        about: &str,
        definition: String,
    ) -> Result<Entry> {
        let entry = self.builder.entry(name.to_owned(), source, &layer.over(self.defaults))?;
        let is_built_in = self.folder.starts_with(BUILT_IN_FOLDER);
        Ok(Entry { about: about.to_owned(), is_built_in, definition, ..entry })
    }

    fn files(&mut self, table: &FilesTable) -> Result<()> {
        if has_ending(Path::new(&table.path), ".toml") {
            bail!("a suite cannot include a suite; name both on the command line");
        } else if self.folder.starts_with(BUILT_IN_FOLDER) {
            bail!("a built-in suite has no folder");
        }
        let (path, first) = (self.folder.join(&table.path), self.builder.entries.len());
        self.builder.add_path(&path, &table.layer(self.folder)?.over(self.defaults))?;
        let is_folder = self.builder.files.is_folder(&path);
        for (entry, _) in &mut self.builder.entries[first..] {
            entry.about.clone_from(&table.about);
            if let Some(alias) = &table.alias {
                entry.name = if is_folder { format!("{alias}/{}", entry.name) } else { alias.clone() };
            }
        }
        Ok(())
    }

    fn random(&mut self, table: &RandomTable) -> Result<Entry> {
        let RandomTable { kind, size, count, seed, .. } = *table;
        let name = table.name.clone().unwrap_or(format!("random-{size}"));
        let (source, definition) = (
            TermSource::Random(kind.terms(size, seed)?, count),
            format!("{} {size} {count} {seed}", kind as u8),
        );
        self.entry(&name, source, table.layer(self.folder)?, &table.about, definition)
    }

    /// An entry for each size. In a range, a size may have no terms.
    fn closed(&mut self, table: &ClosedTable) -> Result<()> {
        if table.bits.is_some() == table.nodes.is_some() {
            bail!("closed terms need either `bits` or `nodes`, such as 24 or \"4..24\"");
        }
        let mut lists =
            Sizes { bits: table.bits, nodes: table.nodes }.lists().map_err(|error| anyhow!(error))?;
        let is_range = lists.len() > 1;
        if lists.iter().any(|list| list.terms.count() > 0) {
            lists.retain(|list| list.terms.count() > 0);
        }
        for List { label, terms, .. } in lists {
            let name = match &table.name {
                Some(name) if !is_range => name.clone(),
                name => format!("{}-{label}", name.as_deref().unwrap_or("closed")),
            };
            let entry =
                self.entry(&name, TermSource::Closed(terms), table.layer(self.folder)?, &table.about, label)?;
            self.push(entry)?;
        }
        Ok(())
    }

    fn family(&mut self, table: &FamilyTable) -> Result<Entry> {
        let family = generators::family(&table.name)
            .map_err(|error| anyhow!("{error}, or give it a `text` or `file`"))?;
        if table.normal_form.is_some() {
            bail!("a built-in family knows its own normal forms");
        }
        table.to.map(|to| family.check(to)).transpose()?;
        let sizes = sizes(table)?.values;
        sizes.iter().try_for_each(|&n| family.check(n))?;
        let about = if table.about.is_empty() { family.summary() } else { &table.about };
        let (name, definition) =
            (table.alias.as_ref().unwrap_or(&table.name), format!("{} {sizes:?}", table.name));
        self.entry(name, TermSource::Family(family, sizes), table.layer(self.folder)?, about, definition)
    }

    fn own_family(&mut self, table: &FamilyTable) -> Result<Entry> {
        check_escapes([&table.text, &table.normal_form])?;
        if table.to.iter().chain(table.sizes.iter().flatten()).any(|&n| n > Numerals::LARGEST) {
            bail!("a size may be at most {}", Numerals::LARGEST);
        }
        let mut layer = table.layer(self.folder)?;
        layer.shaping.param.insert(0, sizes(table)?);
        let name = table.alias.as_ref().unwrap_or(&table.name);
        let text = Text { is_family: true, ..self.text(name, &table.text, &table.file)? };
        let definition = table.normal_form.clone().unwrap_or_default();
        let entry = self.entry(name, TermSource::Text(text), layer, &table.about, definition)?;
        Ok(Entry { promise: table.normal_form.clone().map(SuiteAnswer::Computed), ..entry })
    }

    fn term(&mut self, table: &TermTable) -> Result<Entry> {
        check_escapes([&table.text, &table.normal_form, &table.head_form])?;
        let name = table.alias.as_ref().unwrap_or(&table.name);
        let (text, promise) = (self.text(name, &table.text, &table.file)?, promise(table)?);
        let definition = match &promise {
            Some(SuiteAnswer::Known(Expected::Normal(term) | Expected::Head(term))) => {
                format!("{} {}", table.head_form.is_some(), digest(term).0)
            }
            Some(SuiteAnswer::Computed(text) | SuiteAnswer::Output(text)) => text.clone(),
            _ => table.unsolvable.to_string(),
        };
        let entry =
            self.entry(name, TermSource::Text(text), table.layer(self.folder)?, &table.about, definition)?;
        if table.output.is_some() && entry.shaping.io.is_none() {
            bail!("`output` goes with `io`");
        }
        Ok(Entry { promise, ..entry })
    }

    /// The one term of an entry, with the definitions above it.
    fn text(&self, name: &str, text: &Option<String>, file: &Option<String>) -> Result<Text> {
        let text = match (text, file) {
            (Some(text), None) => {
                let label = format!("{} ({name})", self.label);
                self.builder.text(ByteSource::text(text), label, self.folder, Some(Format::Named))
            }
            (None, Some(file)) => {
                let path = self.folder.join(file);
                let text = self.builder.file(
                    self.builder.files.open(&path).with_context(|| format!("cannot read {file}"))?,
                    &path,
                );
                if self.folder.starts_with(BUILT_IN_FOLDER) {
                    Text { label: file.clone(), ..text }
                } else {
                    text
                }
            }
            _ => bail!("a term needs either `text` or `file`"),
        };
        Ok(Text { whole: true, named: true, ..text })
    }
}

fn check_escapes<const N: usize>(texts: [&Option<String>; N]) -> Result<()> {
    if texts.into_iter().flatten().any(|text| text.contains(['\u{8}', '\u{c}', '\u{1b}'])) {
        bail!(r"between double quotes, TOML reads `\b`, `\e` and `\f` as escapes; use single quotes");
    }
    Ok(())
}

fn promise(table: &TermTable) -> Result<Option<SuiteAnswer>> {
    Ok(Some(match (&table.normal_form, &table.head_form, table.unsolvable, &table.output) {
        (_, None, ..) if table.args.is_some() => bail!("`args` goes with `head-form`"),
        (None, None, false, None) => return Ok(None),
        (Some(text), None, false, None) if text.contains('{') && text.parse::<Term>().is_err() => {
            SuiteAnswer::Computed(text.clone())
        }
        (Some(text), None, false, None) => SuiteAnswer::Known(Expected::Normal(answer("normal-form", text)?)),
        (None, Some(text), false, None) => {
            let text = format!("{text}\n{}", " _".repeat(table.args.unwrap_or(0).into()));
            SuiteAnswer::Known(Expected::Head(answer("head-form", &text)?))
        }
        (None, None, true, None) => SuiteAnswer::Known(Expected::Unsolvable),
        (None, None, false, Some(text)) => SuiteAnswer::Output(text.clone()),
        _ => bail!("`normal-form`, `head-form`, `unsolvable` and `output` exclude each other"),
    }))
}

fn answer(key: &str, text: &str) -> Result<Term> {
    let term: Term = text.parse().with_context(|| format!("in `{key}`"))?;
    read_head(&term, Goal::Auto)
        .map(|_| term)
        .with_context(|| format!("`{key}` has a redex or a `let` at its head"))
}

fn sizes(table: &FamilyTable) -> Result<Param> {
    let sizes = match (&table.sizes, table.from, table.to, table.step, table.factor) {
        (Some(sizes), None, None, None, None) => Some(sizes.clone()),
        (None, from, Some(to), step, None) => Stride::Step(step.unwrap_or(1)).sizes(from.unwrap_or(1), to),
        (None, from, Some(to), None, Some(factor)) => Stride::Factor(factor).sizes(from.unwrap_or(1), to),
        _ => None,
    };
    let rule = "a family needs `sizes`, or else `to`, with `from` and either `step` (1 or more) or `factor` (2 or more)";
    let sizes = Param::new("n", sizes.context(rule)?);
    if sizes.values.is_empty() {
        bail!("this family has no sizes");
    }
    Ok(sizes)
}
