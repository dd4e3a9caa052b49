//! One term of a corpus, with its name. It is cheap, as only the job that takes it will load it.

use std::hash::Hasher;

use liam_engine::Term;

use super::grouping::{Grouping, Parameter};
use super::recipe::{Recipe, Suffix};
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::problem::Problem;
use crate::corpus::text::Text;

pub struct PendingTerm<'c> {
    pub entry: &'c Entry,
    /// The rank in the corpus.
    pub index: u64,
    pub(in crate::corpus) recipe: Recipe<'c>,
    /// Under `--family`, with its rank from 1 among all the terms, those filtered out too.
    pub(in crate::corpus) group: Option<(&'c Grouping, u64)>,
}

impl Entry {
    /// What a name has after the stem: that of the term's family, or with `member` of the term.
    pub(super) fn suffix(&self, recipe: &Recipe<'_>, member: bool) -> String {
        let mut suffix = String::new();
        self.write_suffix(recipe, member, &mut suffix);
        suffix
    }

    fn write_suffix(&self, recipe: &Recipe<'_>, member: bool, out: &mut String) {
        let mut digits = itoa::Buffer::new();
        let number = match recipe {
            Recipe::Written(written, parameter) => {
                match &written.suffix {
                    Suffix::Line(line) => out.extend([":", digits.format(*line)]),
                    Suffix::Other(suffix) => out.push_str(suffix),
                }
                parameter.map(u64::from)
            }
            Recipe::Binary(_) if matches!(self.source, TermSource::Text(Text { named: false, .. })) => {
                return out.push_str(":1");
            }
            Recipe::Binary(_) | Recipe::Broken(_) => None,
            Recipe::Turing(_, parameter) => parameter.map(u64::from),
            Recipe::Number(n) => Some(*n),
        };
        if let Some(number) = number.filter(|_| member) {
            out.extend(["/", digits.format(number)]);
        }
    }
}

impl PendingTerm<'_> {
    pub(in crate::corpus) fn is_broken(&self) -> bool {
        matches!(self.recipe, Recipe::Broken(_))
    }

    /// Fails if this stands for an input that cannot be read.
    pub fn fault(&self) -> Result<(), Problem> {
        if let Recipe::Broken(problem) = &self.recipe { Err(Problem::clone(problem)) } else { Ok(()) }
    }

    fn named(&self, member: bool) -> String {
        let mut name = String::with_capacity(self.entry.name.len() + 16);
        name.push_str(&self.entry.name);
        self.entry.write_suffix(&self.recipe, member, &mut name);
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
        match (&self.entry.source, &self.recipe) {
            (TermSource::Family(..), &Recipe::Number(n)) => Some((self.named(false), n as u32)),
            (_, &(Recipe::Written(_, Some(n)) | Recipe::Turing(_, Some(n)))) => Some((self.named(false), n)),
            _ => None,
        }
    }

    /// The bytes that the term was read from.
    pub fn bytes(&self) -> &[u8] {
        match &self.recipe {
            Recipe::Written(written, _) => written.statement.text().as_bytes(),
            Recipe::Turing(file, _) => file.bytes(),
            Recipe::Binary(bytes) => bytes,
            Recipe::Number(_) | Recipe::Broken(_) => &[],
        }
    }

    /// Adds to a digest all that a term of a stream depends on.
    pub fn feed(&self, digest: &mut impl Hasher) {
        digest.write(self.bytes());
        if let Recipe::Written(written, _) = &self.recipe
            && written.context != 0
        {
            digest.write(&written.context.to_le_bytes());
        }
    }
}
