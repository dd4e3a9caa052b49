//! Families that are variants of one program, and where their costs cross.

use super::comparison::{Comparison, Price, pairs};
use super::family::{Curve, Family, TURING};
use crate::laws::Crossover;
use crate::results::Measure;
use crate::show::machine_rank;

/// More families under one stem are a folder of programs, not variants of one.
const MOST_VARIANTS: usize = 4;

/// A family alone, or the variants of one.
pub struct Program {
    pub name: String,
    pub variants: Vec<Family>,
}

/// A curve, after its variant.
type Placed<'a> = (&'a Family, &'a Curve);

impl Program {
    pub fn has_variants(&self) -> bool {
        self.variants.len() > 1
    }

    /// By measure, machine and variant.
    pub fn curves<'a>(&'a self) -> Vec<Placed<'a>> {
        let placed = |family: &'a Family| family.curves.iter().map(move |curve| (family, curve));
        let mut all: Vec<Placed<'_>> = self.variants.iter().flat_map(placed).collect();
        all.sort_by_key(|(_, at)| {
            (at.measure != Measure::Steps, at.measure, machine_rank(&at.machine), &at.machine)
        });
        all
    }

    /// For each variant, measure and pair of `machines`.
    pub fn comparisons(&self, machines: &[&str]) -> Vec<(&Family, Comparison<'_>)> {
        let mut all = Vec::new();
        for (family, measure) in self.variants.iter().flat_map(|at| Measure::ALL.map(|it| (at, it))) {
            all.extend(pairs(machines).iter().filter_map(|at| Some((family, family.compare(*at, measure)?))));
        }
        all
    }

    /// The highest among its variants.
    pub fn price(&self, pair: [&str; 2]) -> Price {
        let prices = self.variants.iter().filter_map(|family| family.compare(pair, Measure::Steps));
        prices.map(|steps| steps.price()).max().unwrap_or(Price::Undecided)
    }

    /// Between two machines on one variant, and between two variants on one machine.
    pub fn crossings(&self) -> Vec<([Placed<'_>; 2], Crossover)> {
        let mut all = self.curves();
        all.retain(|(_, curve)| curve.machine != TURING);
        let meet = |[(ours, a), (theirs, b)]: &[Placed<'_>; 2]| {
            a.measure == b.measure && (ours.name == theirs.name || a.machine == b.machine)
        };
        let all = pairs(&all).into_iter().filter(meet);
        all.filter_map(|both @ [(_, a), (_, b)]| Some((both, a.law.crossover(&b.law)?))).collect()
    }
}

/// Finds the laws. Families go together if their names contain one of `overlays`, or differ only after the last `/`.
pub fn programs(mut rest: Vec<Family>, overlays: &[String]) -> Vec<Program> {
    rest.iter_mut().for_each(Family::find_laws);
    let mut programs = Vec::new();
    while let Some(first) = rest.first().map(|family| family.name.clone()) {
        let count = |belongs: &dyn Fn(&str) -> bool| rest.iter().filter(|at| belongs(&at.name)).count();
        let overlay = overlays.iter().find(|it| first.contains(*it) && count(&|at| at.contains(*it)) > 1);
        let shared = stem(&first).filter(|it| matches!(count(&|at| stem(at) == Some(it)), 2..=MOST_VARIANTS));
        let belongs = |family: &mut Family| match (overlay, shared) {
            (Some(text), _) => family.name.contains(text),
            (_, Some(_)) => stem(&family.name) == shared,
            _ => family.name == first,
        };
        let mut variants: Vec<Family> = rest.extract_if(.., belongs).collect();
        let names: Vec<&str> = variants.iter().map(|family| &*family.name).collect();
        let (name, labels) = match (overlay, shared) {
            (Some(text), _) => (if text.is_empty() { "all" } else { text }, what_differs(&names)),
            (_, Some(stem)) => (stem, names.iter().map(|name| &name[stem.len() + 1..]).collect()),
            _ => (&*first, vec![""]),
        };
        let labels: Vec<String> = labels.into_iter().map(str::to_owned).collect();
        variants.iter_mut().zip(labels).for_each(|(family, label)| family.label = label);
        programs.push(Program { name: name.to_owned(), variants });
    }
    programs
}

/// The program of a family named like `sort/curry`.
fn stem(family: &str) -> Option<&str> {
    let (stem, variant) = family.rsplit_once('/')?;
    (!variant.is_empty() && !variant.contains([':', '{', '}'])).then_some(stem)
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
