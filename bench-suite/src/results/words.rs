//! A record in plain words.

use std::fmt;

use liam_engine::data;

use super::record::{Exact, Record, Verdict};
use crate::show::{number, quoted, shorten};

/// What marks a predicted figure in every table, and the line that says so.
pub const PREDICTED: &str = "*";
pub const PREDICTED_NOTE: &str = "* predicted: the IAM's exact figure, computed without running it. What is in brackets is the predictor's own cost.";

/// A record's result: with its output or what it had computed, or the proof that took its place.
pub fn outcome(record: &Record) -> String {
    let result = || describe(&record.result);
    match (&record.output, &record.partial) {
        _ if record.diverges => "diverges".into(),
        (Some(output), _) if record.result.is_limit() => format!("{}, so far {}", result(), quoted(output)),
        (Some(output), _) if record.as_expected != Some(false) => quoted(output),
        (_, Some(partial)) => format!("{}, so far {}", result(), normal(partial)),
        _ => result(),
    }
}

pub fn describe(result: &Verdict) -> String {
    let applied =
        |args: u64| if args == 0 { String::new() } else { format!(", {}", number::counted(args, "arg")) };
    match result {
        Verdict::Bound { index, args } => format!("bound by λ {index}{}", applied(*args)),
        Verdict::Free { name, args } => format!("free {}{}", shorten(name, 24), applied(*args)),
        Verdict::Abstraction => "abstraction".into(),
        Verdict::Normal { term } => normal(term),
        Verdict::Limit { limit } => format!("limit: {}", limit.name()),
        Verdict::Error { .. } => "error".into(),
    }
}

/// Reading a text back takes many times its size, and a normal form can fill the memory.
const LONGEST_DECODED: usize = 1 << 20;

/// A normal form, with the data that it encodes.
fn normal(text: &str) -> String {
    let term = (text.starts_with('\\') && text.len() <= LONGEST_DECODED).then(|| text.parse().ok()).flatten();
    match term.as_ref().and_then(data::describe) {
        Some(meaning) => format!("{} ({})", shorten(text, 24), shorten(&meaning, 60)),
        None => shorten(text, 44).into(),
    }
}

/// Steps, cells, bytes and time. A limit makes lower bounds of the first two.
pub fn costs(record: &Record) -> [String; 4] {
    if record.diverges {
        return ["∞", "", "", ""].map(String::from);
    }
    let at_least = if record.result.is_limit() { "≥ " } else { "" };
    let mark = if record.predicted { PREDICTED } else { "" };
    let count = |n: &Option<Exact>| n.as_ref().map(|n| format!("{at_least}{}{mark}", number::count(&n.0)));
    let own = |text: String| if record.predicted { format!("({text})") } else { text };
    let (bytes, time) = (record.peak_bytes.map(number::bytes), record.seconds.map(number::seconds));
    [count(&record.steps), count(&record.peak_cells), bytes.map(own), time.map(own)]
        .map(Option::unwrap_or_default)
}

/// The lines that a table of these records needs under it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footnotes {
    predicted: bool,
    limit: bool,
    iam_limit: bool,
    diverges: bool,
}

impl Footnotes {
    pub fn add(&mut self, record: &Record) {
        let diverges = record.diverges;
        let limit = record.result.is_limit() && !diverges;
        let iam_limit = limit && ["iam", "iam-inplace"].contains(&&*record.machine);
        self.merge(Self { predicted: record.predicted, limit, iam_limit, diverges });
    }

    pub fn merge(&mut self, other: Self) {
        self.predicted |= other.predicted;
        self.limit |= other.limit;
        self.iam_limit |= other.iam_limit;
        self.diverges |= other.diverges;
    }
}

impl fmt::Display for Footnotes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = [
            (
                self.limit,
                "≥ stopped at a limit, which says nothing of divergence: see --max-steps, --max-memory, --timeout, --prove.",
            ),
            (
                self.iam_limit && !self.predicted,
                "For a head variable, `-m iam-predict` gives the IAM's exact steps and cells without running it.",
            ),
            (self.predicted, PREDICTED_NOTE),
            (self.diverges, "∞ proved to diverge, and so not run; it counts among the limits."),
        ];
        if notes.iter().any(|(needed, _)| *needed) {
            writeln!(f)?;
        }
        notes.iter().filter(|(needed, _)| *needed).try_for_each(|(_, note)| writeln!(f, "{note}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_and_booleans_are_named() {
        let words = |term: &str| describe(&Verdict::Normal { term: term.into() });
        assert_eq!(words(r"\a. \b. a (a b)"), r"\a. \b. a (a b) (Church 2)");
        assert_eq!(words(r"\a. \b. a"), r"\a. \b. a (true, Scott 0 or [])");
        assert_eq!(words(r"\a. \b. b"), r"\a. \b. b (false, or Church 0)");
        assert_eq!(words(r"\a. \b. b (a b)"), r"\a. \b. b (a b)");
        assert_eq!(words(&"x ".repeat(99)).chars().count(), 44);
    }
}
