//! The defined names that an undefined one may stand for.

use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;

use crate::syntax::diagnostic::quote;

/// The other ways to write `name`, and those that are one slip away.
pub(super) fn variants(name: &str) -> impl Iterator<Item = String> {
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    let spellings =
        [name.to_lowercase(), first.to_uppercase() + rest, name.to_uppercase(), name.replace('-', "_")];
    spellings.into_iter().chain(misspellings(name))
}

/// Among shorter names, nearly any two are one slip apart.
const SHORTEST_MISSPELT: usize = 4;

/// The names that are one slip of a finger away: a letter more, less, changed, or swapped with the next.
fn misspellings(name: &str) -> impl Iterator<Item = String> {
    let places =
        if name.is_ascii() && (SHORTEST_MISSPELT..=32).contains(&name.len()) { name.len() + 1 } else { 0 };
    let slips_at = move |at: usize| {
        let (before, rest) = name.split_at(at);
        let after = rest.get(1..).unwrap_or_default();
        let swapped = rest.get(2..).map(|end| [before, &rest[1..2], &rest[..1], end].concat());
        let typed = move |letter: char| [rest, after].map(|end| format!("{before}{letter}{end}"));
        [[before, after].concat()].into_iter().chain(swapped).chain(('a'..='z').chain(['_']).flat_map(typed))
    };
    (0..places).flat_map(slips_at).filter(|other| other.len() >= SHORTEST_MISSPELT)
}

/// What libraries call the same function.
const SYNONYMS: &[&[&str]] = &[
    &["add", "plus"],
    &["sub", "minus", "subtract", "monus"],
    &["mul", "mult", "times", "multiply"],
    &["pow", "exp", "power"],
    &["succ", "inc"],
    &["pred", "dec"],
    &["first", "fst"],
    &["second", "snd"],
    &["head", "car", "hd"],
    &["tail", "cdr", "tl"],
    &["equal", "eq"],
    &["at_most", "leq", "le"],
    &["less", "lt"],
    &["is_nil", "null"],
    &["is_even", "even"],
    &["length", "len"],
    &["fix_curry", "fix", "Y"],
];

/// Longer names are told apart by their start.
const LONGEST_COMPARED: usize = 32;

/// The edits that turn one name into the other, whatever their case.
fn distance(one: &str, other: &str) -> usize {
    let letters = |name: &str| -> Vec<char> {
        name.chars().flat_map(char::to_lowercase).take(LONGEST_COMPARED).collect()
    };
    let (one, other) = (letters(one), letters(other));
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (done, ours) in one.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (at, theirs) in other.iter().enumerate() {
            let best = (diagonal + usize::from(ours != theirs)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[other.len()]
}

/// The nearest names found so far. Each search goes through all the definitions.
#[derive(Default)]
pub(super) struct Nearest(Mutex<HashMap<String, String>>);

impl Nearest {
    /// Those of the `defined` names that are nearest to `name`, at most three, in words.
    pub fn to<'d>(&self, name: &str, defined: impl Iterator<Item = &'d str>) -> String {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry_ref(name).or_insert_with(|| nearest(name, defined)).clone()
    }
}

fn nearest<'d>(name: &str, defined: impl Iterator<Item = &'d str>) -> String {
    let synonyms = SYNONYMS.iter().copied().find(|names| names.contains(&name)).unwrap_or_default();
    // A name with no letter in its place is near to nothing.
    let score = |other: &'d str| match distance(name, other) {
        _ if synonyms.contains(&other) => Some((0, other)),
        edits => (edits < name.chars().count().max(other.chars().count())).then_some((1 + edits, other)),
    };
    let mut scored: Vec<(usize, &str)> = defined.filter(|&other| other != name).filter_map(score).collect();
    scored.sort_unstable();
    scored.dedup();
    let best = scored.iter().take_while(|(score, _)| *score == scored[0].0).take(3);
    best.map(|(_, other)| quote(other)).collect::<Vec<String>>().join(", ")
}
