//! Finds the term that a record names, where an INPUT is no file.

use std::path::Path;

use anyhow::Result;
use liam_engine::generate::{ClosedTerms, Family};

use super::builder::Builder;
use super::paths::{has_ending, parts};
use super::{entry_names, suite};
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::format::Format;
use crate::corpus::generators::RandomKind;
use crate::plan::{Layer, Param};
use crate::show;

impl Builder {
    /// Adds the term or family called `name`, and says if there is one.
    pub fn add_by_name(&mut self, name: &str) -> Result<bool> {
        let found = match self.in_file(name)? {
            None => self.built_in(name)?,
            found => found,
        };
        let Some((entry, above, suffix)) = found else { return Ok(false) };
        let only: Vec<String> = Some(suffix).filter(|suffix| !suffix.is_empty()).into_iter().collect();
        let is_same = |(known, known_above): &&mut (Entry, Vec<String>)| {
            known.name == entry.name && *known_above == above
        };
        let Some((known, _)) = self.entries.iter_mut().find(is_same) else {
            self.push(Entry { only, ..entry }, above);
            return Ok(true);
        };
        if let Some(Param { name, values }) =
            entry.shaping.param.first().filter(|_| known.shaping.param.len() <= 1)
        {
            let earlier = known.shaping.param.pop().map_or(Vec::new(), |param| param.values);
            known.shaping.param.push(Param::new(name, [&earlier[..], values].concat()));
        }
        if known.only.is_empty() || only.is_empty() {
            known.only.clear();
        } else if !known.only.contains(&only[0]) {
            known.only.extend(only);
        }
        Ok(true)
    }

    /// `FILE:LINE` or `FILE:NAME`, perhaps with `/N`; or a Turing machine's `FILE/N`.
    fn in_file(&mut self, name: &str) -> Result<Option<Found>> {
        let is_machine = |at: &usize| Format::of(Path::new(&name[..*at])) == Some(Format::Turing);
        let cuts = name.rmatch_indices(':').map(|(at, _)| at).chain(name.rfind('/').filter(is_machine));
        let mut places = cuts.map(|at| name.split_at(at));
        let Some((path, suffix)) = places.find(|(path, _)| self.files.is_file(Path::new(path))) else {
            return Ok(None);
        };
        let (path, mut layer) = (Path::new(path), Layer::default());
        if let Some(size) = self.size_in(suffix) {
            layer.shaping.param.push(Param::new("n", vec![size]));
        }
        let (mut above, text) = (parts(path), self.open(path, &layer)?);
        let entry = self.entry(above.pop().unwrap_or_default(), TermSource::Text(text), &layer)?;
        Ok(Some((entry, above, suffix.to_owned())))
    }

    /// The size that a name ends in, unless `--param` gives the sizes.
    fn size_in(&self, suffix: &str) -> Option<u32> {
        suffix.rsplit_once('/')?.1.parse().ok().filter(|_| self.flags.shaping.param.is_empty())
    }

    /// A term of a built-in suite, under that suite's settings; or else of a generator.
    fn built_in(&mut self, name: &str) -> Result<Option<Found>> {
        let built_in = self.files.built_in();
        let names = built_in.iter().filter_map(|path| path.file_name()).map(Path::new);
        let mut suites: Vec<&Path> = names.filter(|name| has_ending(name, ".toml")).collect();
        suites.sort_by_key(|path| (*path != Path::new("standard.toml"), *path));
        // A generator's name is that of its terms in any suite, so no one suite's settings go with it.
        let generated = self.generated(name)?;
        for path in suites.into_iter().take(if generated.is_some() { 1 } else { usize::MAX }) {
            let (first, layer) = (self.entries.len(), self.suite_layer.take());
            let loaded = suite::add_built_in(self, path);
            let (mut entries, mut suite_layer) =
                (self.entries.split_off(first), std::mem::replace(&mut self.suite_layer, layer));
            loaded?;
            if let Some((at, suffix)) = entry_names::owner(entries.iter().map(|(entry, _)| entry), name) {
                let (mut entry, above) = entries.swap_remove(at);
                // A name outlives the sizes that one release's suite happens to list.
                if let (Some(size), Some(sizes)) = (self.size_in(suffix), entry.shaping.param.first_mut()) {
                    *sizes = Param::new(&sizes.name, [&sizes.values[..], &[size]].concat());
                }
                // A name alone is no request for bits, which change what `profile` and `explain` show.
                entry.plan.space = self.flags.choices.plan().space;
                suite_layer.iter_mut().for_each(|layer| layer.choices.space = None);
                self.suite_layer = self.suite_layer.take().or(suite_layer);
                return Ok(Some((entry, above, suffix.to_owned())));
            }
        }
        if name.starts_with("random-") && generated.is_some() {
            let advice = "for another kind or seed, name its suite and pass --name";
            show::warning(format_args!(
                "{} is taken to be uniform, with seed 0; {advice}",
                show::plain(name)
            ));
        }
        Ok(generated)
    }

    fn generated(&mut self, name: &str) -> Result<Option<Found>> {
        let Some((stem, number)) = name.split_once('/').filter(|(_, number)| number.parse::<u64>().is_ok())
        else {
            return Ok(None);
        };
        let size = |prefix: &str| stem.strip_prefix(prefix)?.parse::<u32>().ok();
        let source = if let Some(bits) = size("closed-") {
            TermSource::Closed(ClosedTerms::new(bits)?)
        } else if let Some(nodes) =
            stem.strip_prefix("closed-").and_then(|label| label.strip_suffix("-nodes")?.parse().ok())
        {
            TermSource::Closed(ClosedTerms::with_nodes(nodes)?)
        } else if let Some(size) = size("random-") {
            TermSource::Random(RandomKind::Uniform.terms(size, 0)?, u64::MAX)
        } else if let Some(family) = Family::named(stem) {
            TermSource::Family(family, Vec::new())
        } else {
            return Ok(None);
        };
        Ok(Some((self.entry(stem.to_owned(), source, &Layer::default())?, Vec::new(), format!("/{number}"))))
    }
}

/// An entry, the folders above its name, and what the term's name has after the entry's.
type Found = (Entry, Vec<String>, String);
