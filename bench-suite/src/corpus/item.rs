//! One term of a corpus, as a cheap promise that whichever job takes it will load.

use std::hash::Hasher;
use std::io;
use std::iter::once;
use std::sync::Arc;

use liam_engine::Term;

use super::contents::{Content, Contents, Suffix};
use super::entry::Entry;
use super::grouping::{Grouping, Parameter};
use super::place::Problem;
use super::source::{Format, Source, Text};
use super::turing::MachineFile;

pub struct Item<'c> {
    pub entry: &'c Entry,
    /// The rank in the corpus.
    pub index: u64,
    pub(super) content: Content<'c>,
    /// Under `--family`, with its rank from 1 among all the terms, those filtered out too.
    pub(super) group: Option<(&'c Grouping, u64)>,
}

impl Entry {
    pub(super) fn items(&self) -> impl Iterator<Item = Item<'_>> + Send {
        let contents: Contents<'_> = match &self.source {
            _ if self.plan.machines.is_empty() => Box::new(std::iter::empty()),
            Source::Broken(reason) => Box::new(once(Content::broken(reason.clone()))),
            Source::Text(text) => match self.contents_in_format(text) {
                Ok(contents) if self.only.is_empty() => contents,
                Ok(contents) => self.chosen(contents),
                Err(error) => Box::new(once(text.unreadable(&error))),
            },
            _ if !self.only.is_empty() => Box::new(self.only.iter().map(|suffix| self.numbered(suffix))),
            Source::Family(_, sizes) => Box::new(sizes.iter().map(|&n| Content::Number(n.into()))),
            Source::Random(..) | Source::Closed(_) => {
                Box::new((0..self.generated().unwrap_or(0)).map(Content::Number))
            }
        };
        contents.map(|content| Item { entry: self, index: 0, content, group: None })
    }

    fn contents_in_format<'c>(&'c self, text: &'c Text) -> io::Result<Contents<'c>> {
        if text.format != Format::Turing {
            return self.contents(text);
        }
        let param = self.shaping.varying().filter(|param| self.shaping.tape_uses(&param.name));
        Ok(match (MachineFile::read(self, text).map(Arc::new), param) {
            (Err(problem), _) => Box::new(once(Content::Broken(Box::new(problem)))),
            (Ok(file), Some(param)) => {
                Box::new(param.values.iter().map(move |&n| Content::Turing(file.clone(), Some(n))))
            }
            (Ok(_), None) if text.is_family => {
                let advice = r#"a family's `tape` must use `n`, as in tape = "1{n}""#;
                Box::new(once(Content::broken(format!("{}: {advice}", text.label))))
            }
            (Ok(file), None) => Box::new(once(Content::Turing(file, None))),
        })
    }

    /// The generated term that `suffix` names, reached without passing the others.
    fn numbered<'c>(&self, suffix: &str) -> Content<'c> {
        let exists = |n: &u64| match &self.source {
            Source::Family(family, _) => u32::try_from(*n).is_ok_and(|n| family.check(n).is_ok()),
            _ => self.generated().is_some_and(|count| *n < count),
        };
        let number = suffix.strip_prefix('/').and_then(|digits| digits.parse().ok()).filter(exists);
        number.map_or_else(|| self.absent(suffix), Content::Number)
    }

    /// The contents that `only` names, each term or a whole family; then a complaint for each name left.
    fn chosen<'c>(&'c self, mut contents: Contents<'c>) -> Contents<'c> {
        let mut missing: Vec<&String> = self.only.iter().collect();
        Box::new(std::iter::from_fn(move || {
            for content in contents.by_ref() {
                let (term, whole) = (self.suffix(&content, false), self.suffix(&content, true));
                let names = |suffix: &String| *suffix == term || *suffix == whole;
                if matches!(content, Content::Broken(_)) || self.only.iter().any(names) {
                    missing.retain(|suffix| !names(suffix));
                    return Some(content);
                }
            }
            missing.pop().map(|suffix| self.absent(suffix))
        }))
    }

    fn absent<'c>(&self, suffix: &str) -> Content<'c> {
        Content::broken(format!(
            "{0} has no term named {0}{suffix}; `liam bench --list` shows the names",
            self.name
        ))
    }

    /// What a name has after the stem: that of the term's family, or with `member` of the term.
    fn suffix(&self, content: &Content<'_>, member: bool) -> String {
        let mut suffix = String::new();
        self.write_suffix(content, member, &mut suffix);
        suffix
    }

    fn write_suffix(&self, content: &Content<'_>, member: bool, out: &mut String) {
        let mut digits = itoa::Buffer::new();
        let number = match content {
            Content::Written(written, parameter) => {
                match &written.suffix {
                    Suffix::Line(line) => out.extend([":", digits.format(*line)]),
                    Suffix::Other(suffix) => out.push_str(suffix),
                }
                parameter.map(u64::from)
            }
            Content::Binary(_) if matches!(self.source, Source::Text(Text { named: false, .. })) => {
                return out.push_str(":1");
            }
            Content::Binary(_) | Content::Broken(_) => None,
            Content::Turing(_, parameter) => parameter.map(u64::from),
            Content::Number(n) => Some(*n),
        };
        if let Some(number) = number.filter(|_| member) {
            out.extend(["/", digits.format(number)]);
        }
    }
}

impl Item<'_> {
    pub(super) fn is_broken(&self) -> bool {
        matches!(self.content, Content::Broken(_))
    }

    /// Fails if this stands for an input that cannot be read.
    pub fn fault(&self) -> Result<(), Problem> {
        if let Content::Broken(problem) = &self.content { Err(Problem::clone(problem)) } else { Ok(()) }
    }

    fn named(&self, member: bool) -> String {
        let mut name = String::with_capacity(self.entry.name.len() + 16);
        name.push_str(&self.entry.name);
        self.entry.write_suffix(&self.content, member, &mut name);
        name
    }

    /// The same on every run, shard and computer.
    pub fn name(&self) -> String {
        self.named(true)
    }

    /// The family's name and the member's parameter. `term` is what it was loaded as, unless that failed.
    pub fn family(&self, term: Option<&Term>) -> Option<(String, u32)> {
        if let Some((Grouping { family, parameter }, rank)) = self.group {
            let n = match parameter {
                Parameter::Name => self.entry.number_in_name()?,
                Parameter::Rank => rank.try_into().ok()?,
                Parameter::Size => term?.size() as u32,
            };
            return Some((family.clone(), n));
        }
        match (&self.entry.source, &self.content) {
            (Source::Family(..), &Content::Number(n)) => Some((self.named(false), n as u32)),
            (_, &(Content::Written(_, Some(n)) | Content::Turing(_, Some(n)))) => {
                Some((self.named(false), n))
            }
            _ => None,
        }
    }

    /// The bytes that the term was read from.
    pub fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Written(written, _) => written.statement.text().as_bytes(),
            Content::Turing(file, _) => file.bytes(),
            Content::Binary(bytes) => bytes,
            Content::Number(_) | Content::Broken(_) => &[],
        }
    }

    /// Adds to a digest all that a term of a stream depends on.
    pub fn feed(&self, digest: &mut impl Hasher) {
        digest.write(self.bytes());
        if let Content::Written(written, _) = &self.content
            && written.context != 0
        {
            digest.write(&written.context.to_le_bytes());
        }
    }
}
