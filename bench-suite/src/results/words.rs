//! A record in plain words.

use std::fmt;

use liam_engine::{Machine, data};

use super::record::{Exact, LimitName, Record, Verdict};
use crate::show::{machine_rank, number, quoted, shorten};

/// What marks a predicted figure in every table, and the line that says so.
pub const PREDICTED: &str = "*";
pub const PREDICTED_NOTE: &str = "* predicted: the machine's exact figure, computed without running it. What is in brackets is the predictor's own cost.";

/// In place of the cells of a predictor that has none.
const NO_PEAK: &str = "-";

/// A record's result: with its output or what it had computed, or the proof that took its place.
pub fn outcome(record: &Record) -> String {
    let result = || describe(&record.result);
    match (&record.output, &record.partial) {
        _ if record.diverges => "diverges".into(),
        (tape, _) if let Some(state) = &record.halt => {
            let verb =
                record.accepted.map_or("halts", |accepted| if accepted { "accepts" } else { "rejects" });
            let tape = tape.as_ref().map_or(String::new(), |tape| format!(": {}", quoted(tape)));
            format!("{verb} in {}{tape}", shorten(state, 24))
        }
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
pub(super) const LONGEST_DECODED: usize = 1 << 20;

/// A normal form, with the data that it encodes.
fn normal(text: &str) -> String {
    let term = (text.starts_with('\\') && text.len() <= LONGEST_DECODED).then(|| text.parse().ok()).flatten();
    match term.as_ref().and_then(data::describe) {
        Some(meaning) => format!("{} ({})", shorten(text, 24), shorten(&meaning, 60)),
        None => shorten(text, 44).into(),
    }
}

/// What stands before a run's steps, and before its cells. Only steps are ever estimated.
pub fn signs(stopped: bool, estimated: bool) -> [&'static str; 2] {
    match (stopped, estimated) {
        (true, _) => ["≥ ", "≥ "],
        (false, true) => ["≈ ", ""],
        (false, false) => ["", ""],
    }
}

/// Steps, cells, bytes and time. A limit makes lower bounds of the first two.
pub fn costs(record: &Record) -> [String; 4] {
    if record.diverges {
        return ["∞", "", "", ""].map(String::from);
    }
    let [about, at_least] = signs(record.result.is_limit(), record.estimated);
    let mark = if record.predicted { PREDICTED } else { "" };
    let count =
        |sign: &str, n: &Option<Exact>| n.as_ref().map(|n| format!("{sign}{}{mark}", number::count(&n.0)));
    let own = |text: String| if record.predicted { format!("({text})") } else { text };
    let (bytes, time) = (record.peak_bytes.map(number::bytes), record.seconds.map(number::seconds));
    let time = time.map(|time| {
        if record.exchange_timed && !record.result.is_limit() { format!("≤ {time}") } else { time }
    });
    let cells = count(at_least, &record.peak_cells).or_else(|| record.predicted.then(|| NO_PEAK.into()));
    [count(about, &record.steps), cells, bytes.map(own), time.map(own)].map(Option::unwrap_or_default)
}

/// The peak and the total, marked as the cells are. Each is empty if the record has none.
pub fn bits(record: &Record) -> [String; 2] {
    let [_, at_least] = signs(record.result.is_limit(), false);
    let mark = if record.predicted { PREDICTED } else { "" };
    [&record.peak_bits, &record.total_bits].map(|bits| {
        let bits = bits.as_ref().filter(|_| !record.diverges);
        bits.map(|bits| format!("{at_least}{}{mark}", number::count(&bits.0))).unwrap_or_default()
    })
}

/// What to try when `machine` has reached a limit, if another can give its costs.
pub fn way_on(machine: Machine) -> Option<&'static str> {
    if machine == Machine::KAM {
        Some("`-m kam-predict` gives the KAM's exact steps without running it.")
    } else if machine == Machine::SPACE_KAM {
        Some("`-m space-kam-predict` gives the Space KAM's exact steps and cells without running it.")
    } else if machine.costs_of() != Machine::IAM || machine.estimates() {
        None
    } else if machine.predicts() {
        Some(
            "`-m iam-estimate` gives the IAM's exact cells, and its steps to a millionth, wherever lazy-kam finishes.",
        )
    } else {
        Some("`-m iam-predict` gives the IAM's exact steps and cells without running it.")
    }
}

/// The lines that a table of these records needs under it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footnotes {
    predicted: bool,
    limit: bool,
    estimated: bool,
    /// By the machine's rank: the hint for a stopped run of it, and whether one that it hints at was used.
    ways_on: [(Option<&'static str>, bool); Machine::ALL.len()],
    diverges: bool,
    exchange_timed: bool,
}

impl Footnotes {
    pub fn add(&mut self, record: &Record) {
        let diverges = record.diverges;
        let limit = record.result.is_limit() && !diverges;
        (self.limit, self.diverges) = (self.limit | limit, self.diverges | diverges);
        self.predicted |= record.predicted;
        self.estimated |= record.estimated;
        self.exchange_timed |= record.exchange_timed;
        if let Some(machine) =
            (limit || record.predicted).then(|| record.machine.parse::<Machine>().ok()).flatten()
        {
            let mut ways_on = Self::default().ways_on;
            let rank = |machine: Machine| machine_rank(machine.name());
            // The estimator makes as many steps as the predictor.
            if limit && !(record.predicted && record.result == (Verdict::Limit { limit: LimitName::Steps })) {
                ways_on[rank(if record.predicted { machine } else { machine.costs_of() })].0 =
                    way_on(machine);
            }
            ways_on[rank(machine.costs_of())].1 = record.predicted;
            ways_on[rank(Machine::IAM_PREDICT)].1 = record.estimated;
            self.merge(Self { ways_on, ..Self::default() });
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.predicted |= other.predicted;
        self.limit |= other.limit;
        self.estimated |= other.estimated;
        for (ours, (hint, is_taken)) in self.ways_on.iter_mut().zip(other.ways_on) {
            *ours = (ours.0.or(hint), ours.1 || is_taken);
        }
        self.diverges |= other.diverges;
        self.exchange_timed |= other.exchange_timed;
    }
}

impl fmt::Display for Footnotes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = "≥ stopped at a limit, which says nothing of divergence: see --max-steps, --max-memory, --timeout, --prove.";
        let mut notes = vec![(self.limit, limit)];
        notes.extend(self.ways_on.iter().filter_map(|&(hint, is_taken)| Some((!is_taken, hint?))));
        notes.extend([
            (self.predicted, PREDICTED_NOTE),
            (self.estimated, "≈ estimated: at most one part in a million below the IAM's steps."),
            (self.diverges, "∞ proved to diverge, and so not run; it counts among the limits."),
            (
                self.exchange_timed,
                "≤ an external machine gave no `seconds`, so this is the time of the whole exchange with it.",
            ),
        ]);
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
