//! Where two answers differ, for messages that show only the start of each.

use liam_engine::data;

use super::Verdict;
use super::words::LONGEST_DECODED;
use crate::show::{number, plain};

/// A difference within so many characters of the start is in the message already.
const SHOWN: usize = 20;
/// The characters shown on each side of a difference.
const AROUND: usize = 24;

/// Words to end a message on two answers with, or none if their starts tell them apart.
pub fn answers(ours: &Verdict, theirs: &Verdict) -> String {
    match (ours, theirs) {
        (Verdict::Free { name: ours, .. }, Verdict::Free { name: theirs, .. }) => texts(ours, theirs),
        (Verdict::Normal { term: ours }, Verdict::Normal { term: theirs }) => {
            match [ours, theirs].map(|term| meaning(term)) {
                [Some(ours), Some(theirs)] if ours != theirs => meanings(&ours, &theirs),
                _ => texts(ours, theirs),
            }
        }
        _ => String::new(),
    }
}

/// The same for any two texts.
pub fn texts(ours: &str, theirs: &str) -> String {
    let place = |start: &str| format!("character {}", number::grouped(start.chars().count() as u64 + 1));
    at_difference(ours, theirs, place)
}

fn meaning(term: &str) -> Option<String> {
    data::describe(&Some(term).filter(|term| term.len() <= LONGEST_DECODED)?.parse().ok()?)
}

/// In a list, the place is an item of the outermost one.
fn meanings(ours: &str, theirs: &str) -> String {
    if !ours.contains('[') {
        return texts(ours, theirs);
    }
    let item = |start: &str| {
        let (mut depth, mut item) = (0, 1);
        for c in start.chars() {
            depth += i32::from(c == '[') - i32::from(c == ']');
            item += u64::from(c == ',' && depth == 1);
        }
        format!("item {}", number::grouped(item))
    };
    at_difference(ours, theirs, item)
}

/// `place` names the point that follows what the two have in common.
fn at_difference(ours: &str, theirs: &str, place: impl Fn(&str) -> String) -> String {
    let common = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    if common < SHOWN || ours == theirs {
        return String::new();
    }
    let at = ours.floor_char_boundary(common);
    let around = |text: &str| {
        let (from, to) =
            (text.floor_char_boundary(at.saturating_sub(AROUND)), text.ceil_char_boundary(at + AROUND));
        let [before, after] = [from > 0, to < text.len()].map(|cut| if cut { "…" } else { "" });
        format!("`{before}{}{after}`", plain(&text[from..to].replace('\n', r"\n")))
    };
    format!("; they first differ at {}: {} against {}", place(&ours[..at]), around(ours), around(theirs))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_difference_is_shown_with_its_place() {
        let start = "é".repeat(40);
        assert_eq!(
            texts(&format!("{start}è"), &format!("{start}é\n")),
            format!("; they first differ at character 41: `…{0}è` against `…{0}é\\n`", "é".repeat(12))
        );
        assert_eq!([texts("ab", "ac"), texts(&start, &start)], ["", ""]);
        let lists = meanings("Church [[1, 2], [3, 4], [5, 6]]", "Church [[1, 2], [3, 4], [5, 7]]");
        assert!(lists.contains("at item 3: ") && lists.ends_with("[5, 7]]`"), "{lists}");
    }
}
