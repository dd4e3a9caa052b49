//! A tally as a line of JSON, in `--json` and in a summary's file.

use liam_engine::Count;
use liam_engine::search::Score;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::tally::{Level, Tally, Written};
use crate::results::{Exact, LimitName};

#[derive(Serialize, Deserialize)]
pub(super) struct Row {
    /// None if all sizes are ranked together.
    pub size: Option<u64>,
    pub terms: u64,
    pub finished: u64,
    pub diverge: u64,
    pub undecided: u64,
    pub best: Vec<Champion>,
    pub undecided_terms: Vec<Undecided>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Champion {
    pub term: String,
    /// A count, or a ratio, rounded.
    value: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    numerator: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    divisor: Option<Exact>,
    /// The terms of exactly this value, this one included.
    pub ties: u64,
    pub name: String,
    index: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Undecided {
    pub term: String,
    pub limit: LimitName,
    pub name: String,
    index: u64,
}

/// The decimal logarithm of a score.
pub(super) fn log10(score: &Score) -> f64 {
    score.count.log10() - score.divisor.as_ref().map_or(0.0, |divisor| divisor.log10().max(0.0))
}

/// A number, or past what a double holds, a string such as `"1.986000e400"`.
fn ratio(score: &Score, divisor: &Count) -> Value {
    match (score.count.to_u64(), divisor.to_u64(), log10(score)) {
        (Some(count), Some(divisor), _) => json!(count as f64 / divisor.max(1) as f64),
        (.., log) if log.abs() < 300.0 || log.is_infinite() => json!(10f64.powf(log)),
        (.., log) => json!(format!("{:.6}e{}", 10f64.powf(log - log.floor()), log.floor())),
    }
}

impl Champion {
    fn new(index: u64, written: &Written, score: &Score, ties: u64) -> Self {
        let (count, Written { name, term }) = (Exact(score.count.clone()), written.clone());
        let (value, numerator) = match &score.divisor {
            None => (json!(count), None),
            Some(divisor) => (ratio(score, divisor), Some(count)),
        };
        Self { term, value, numerator, divisor: score.divisor.clone().map(Exact), ties, name, index }
    }

    pub fn score(&self) -> Option<Score> {
        let count = self.numerator.clone().or_else(|| Exact::deserialize(&self.value).ok())?;
        Some(Score::new(count.0, self.divisor.clone().map(|divisor| divisor.0)))
    }
}

impl Row {
    pub fn new(size: Option<u64>, tally: &Tally) -> Self {
        let mut best = Vec::new();
        for Level { count, terms } in tally.levels.values().rev() {
            best.extend(
                terms.iter().map(|(&index, (written, score))| Champion::new(index, written, score, *count)),
            );
        }
        let stopped = tally.stopped.clone().into_iter();
        Self {
            size,
            terms: tally.terms(),
            finished: tally.finished,
            diverge: tally.diverge,
            undecided: tally.undecided,
            best,
            undecided_terms: stopped
                .map(|(index, (Written { name, term }, limit))| Undecided { term, limit, name, index })
                .collect(),
        }
    }

    /// Fails with the reason if the row contradicts itself.
    pub fn into_tally(self) -> Result<Tally, &'static str> {
        let mut tally = Tally::default();
        (tally.finished, tally.diverge, tally.undecided) = (self.finished, self.diverge, self.undecided);
        if tally.terms() != self.terms {
            return Err("its terms do not add up");
        }
        for champion in self.best {
            let score = champion.score().ok_or("a `value` is no count")?;
            let count = if tally.levels.contains_key(&score) { 0 } else { champion.ties };
            let written = Written { name: champion.name, term: champion.term };
            tally.seat(Level { count, terms: [(champion.index, (written, score))].into() });
        }
        for Undecided { term, limit, name, index } in self.undecided_terms {
            tally.stopped.insert(index, (Written { name, term }, limit));
        }
        Ok(tally)
    }
}
