//! The runs of each family by size, and the families that are variants of one program.

use std::collections::BTreeMap;

use super::measure::Measure;
use crate::laws::{Certainty, Law, Sample};
use crate::results::TermRuns;
use crate::results::machines;
use crate::results::{Record, Verdict};

const MOST_FAMILIES: usize = 500;
/// Over all families.
const MOST_MEMBERS: usize = 50_000;
/// More families under one stem are a folder of programs, not variants of one.
const MOST_VARIANTS: usize = 4;

pub struct FamilyRuns {
    pub name: String,
    pub members: BTreeMap<u32, TermRuns>,
}

#[derive(Default)]
pub struct Families {
    pub all: Vec<FamilyRuns>,
    members: usize,
    pub omissions: crate::results::Omissions,
}

/// A family alone, or the variants of a program, each with its label.
pub struct Program<'a> {
    pub name: String,
    pub variants: Vec<(&'a str, &'a FamilyRuns)>,
}

impl FamilyRuns {
    fn records(&self) -> impl Iterator<Item = &Record> {
        self.members.values().flat_map(|term| &term.0)
    }

    pub fn machines(&self) -> Vec<&str> {
        machines::in_order(self.records().map(|record| &*record.machine))
    }

    /// The machines whose costs it has.
    pub fn owners(&self) -> Vec<&str> {
        machines::in_order(self.machines().into_iter().map(machines::owner))
    }

    /// At each size, the best record of a machine's costs.
    pub fn costs<'a>(&'a self, owner: &'a str) -> impl Iterator<Item = (u32, &'a Record)> {
        self.members.iter().filter_map(move |(&n, term)| Some((n, term.costs(owner)?)))
    }

    /// At each size, the machine's own record.
    pub fn runs<'a>(&'a self, machine: &'a str) -> impl Iterator<Item = (u32, &'a Record)> {
        self.members.iter().filter_map(move |(&n, term)| Some((n, term.on(machine)?)))
    }
}

pub fn law<'a>(records: impl Iterator<Item = (u32, &'a Record)>, measure: Measure) -> Law {
    let sample = |(n, record): (u32, &Record)| {
        let certainty = match record.result {
            Verdict::Error { .. } => return None,
            Verdict::Limit { .. } => Certainty::AtLeast,
            _ if measure.is_rounded(record) => Certainty::Rounded,
            _ => Certainty::Exact,
        };
        Some(Sample::new(n.into(), &measure.count(record)?, certainty))
    };
    Law::of(&records.filter_map(sample).collect::<Vec<Sample>>())
}

impl Families {
    pub fn add(&mut self, term: &TermRuns) {
        let mut omit = |why, records: &[Record]| records.iter().for_each(|at| self.omissions.add(why, at));
        let Some((name, n)) = term.member() else {
            if term.0.iter().any(|record| record.family.is_some() || record.parameter.is_some()) {
                omit("are in no law, since they have only one of `family` and `parameter`", &term.0);
            }
            return;
        };
        let known = self.all.iter().rposition(|family| family.name == name);
        if self.members == MOST_MEMBERS || (known.is_none() && self.all.len() == MOST_FAMILIES) {
            return omit("are in no law, since there are over 500 families or 50,000 members", &term.0);
        }
        let at = known.unwrap_or(self.all.len());
        self.all
            .extend(known.is_none().then(|| FamilyRuns { name: name.to_owned(), members: BTreeMap::new() }));
        self.members += 1;
        let mut records = term.without_normal_forms().0;
        // Two names may stand for one member. Their runs are kept together, unless the terms are known to differ.
        if let Some(earlier) = self.all[at].members.remove(&n) {
            let is_other = earlier.digest().zip(term.digest()).is_some_and(|(a, b)| a != b);
            let is_replaced = |record: &Record| is_other || term.on(&record.machine).is_some();
            let (replaced, kept): (Vec<Record>, _) = earlier.0.into_iter().partition(is_replaced);
            omit("are in no law, since a later term has their family and size", &replaced);
            records.extend(kept);
        }
        self.all[at].members.insert(n, TermRuns(records));
    }

    /// Families go together if their names contain one of `overlays`, or differ only after the last `/`.
    pub fn programs(&self, overlays: &[String]) -> Vec<Program<'_>> {
        let mut programs = Vec::new();
        let mut rest: Vec<&FamilyRuns> = self.all.iter().collect();
        while let Some(first) = rest.first().copied() {
            let program = overlay(&rest, overlays).or_else(|| variants_of(&rest));
            let program =
                program.unwrap_or(Program { name: first.name.clone(), variants: vec![("", first)] });
            rest.retain(|family| program.variants.iter().all(|(_, taken)| taken.name != family.name));
            programs.push(program);
        }
        programs
    }
}

/// The program and the variant of a family named like `sort/curry`.
fn split(family: &str) -> Option<(&str, &str)> {
    family.rsplit_once('/').filter(|(_, variant)| !variant.is_empty() && !variant.contains([':', '{', '}']))
}

/// The first family, with the others of its stem.
fn variants_of<'a>(families: &[&'a FamilyRuns]) -> Option<Program<'a>> {
    let (stem, _) = split(&families[0].name)?;
    let variant = |family: &&'a FamilyRuns| {
        split(&family.name).filter(|(other, _)| *other == stem).map(|(_, label)| (label, *family))
    };
    let variants: Vec<(&str, &FamilyRuns)> = families.iter().filter_map(variant).collect();
    (2..=MOST_VARIANTS).contains(&variants.len()).then(|| Program { name: stem.to_owned(), variants })
}

/// The first family, with the others that one of `texts` chooses.
fn overlay<'a>(families: &[&'a FamilyRuns], texts: &[String]) -> Option<Program<'a>> {
    let text = texts.iter().find(|text| families[0].name.contains(*text))?;
    let chosen: Vec<&FamilyRuns> = families.iter().copied().filter(|at| at.name.contains(text)).collect();
    chosen.get(1)?;
    let labels = what_differs(&chosen.iter().map(|family| &*family.name).collect::<Vec<&str>>());
    let name = if text.is_empty() { "all".into() } else { text.clone() };
    Some(Program { name, variants: labels.into_iter().zip(chosen).collect() })
}

/// Names without the words that all of them start or end with, unless that leaves one empty.
fn what_differs<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let first = names[0];
    let joints = || first.char_indices().filter(|(_, c)| !c.is_alphanumeric());
    let starts = joints().map(|(at, c)| &first[..at + c.len_utf8()]);
    let start = starts.rev().find(|start| names.iter().all(|name| name.starts_with(start))).unwrap_or("");
    let mut ends = joints().map(|(at, _)| &first[at..]);
    let end = ends.find(|end| names.iter().all(|name| name[start.len()..].ends_with(end))).unwrap_or("");
    let middles: Vec<&str> = names.iter().map(|name| &name[start.len()..name.len() - end.len()]).collect();
    if middles.contains(&"") { names.to_vec() } else { middles }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlaid_families_are_named_by_what_differs() {
        assert_eq!(what_differs(&["sort-church/curry", "sort-scott/curry"]), ["church", "scott"]);
        assert_eq!(what_differs(&["add {scott n}", "add {binary n}"]), ["scott", "binary"]);
        assert_eq!(what_differs(&["a-b", "a-b-b"]), ["b", "b-b"]);
        assert_eq!(what_differs(&["é-", "é-x"]), ["é-", "é-x"]);
    }
}
