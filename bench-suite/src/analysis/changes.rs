//! What changed between two records of one run: counts exactly, and time beyond its noise.

use serde::Serialize;

use crate::results::{Exact, Record, words};
use crate::show::number;

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Change {
    pub measure: &'static str,
    pub old: String,
    pub new: String,
    pub regression: bool,
}

/// The scheduler alone moves a time by this much.
const NOISE_FLOOR: f64 = 1e-3;

/// Times count only if there is a `threshold`: the share by which they may grow.
pub fn changes(old: &Record, new: &Record, threshold: Option<f64>) -> Vec<Change> {
    let mut found = Vec::new();
    if old.result != new.result {
        // A lost answer is as bad as a changed one, but limits may trade places.
        let regression = old.result.is_answer() || (old.result.is_limit() && new.steps.is_none());
        let [old, new] = [old, new].map(|record| words::describe(&record.result));
        if old != new || regression {
            found.push(Change { measure: "result", old, new, regression });
        }
    }
    // At a limit, counts compare only if both runs stopped at the same step.
    let finished = old.result.is_answer() && new.result.is_answer();
    if !finished && (old.result != new.result || old.steps != new.steps) {
        return found;
    }
    let exact = |count: &Exact| count.0.to_u64().map_or_else(|| count.0.to_string(), number::grouped);
    for (measure, old, new) in [
        ("steps", &old.steps, &new.steps),
        ("cells", &old.peak_cells, &new.peak_cells),
        ("bits", &old.peak_bits, &new.peak_bits),
        ("total bits", &old.total_bits, &new.total_bits),
    ] {
        if let Some((old, new)) = old.as_ref().zip(new.as_ref()).filter(|(old, new)| old != new) {
            found.push(Change { measure, old: exact(old), new: exact(new), regression: new > old });
        }
    }
    if let (Some(threshold), Some(before), Some(after)) = (threshold, old.seconds, new.seconds) {
        // A single sample shows no spread, so the threshold stands in for it.
        let spread = |record: &Record| record.spread.unwrap_or(threshold * before.min(after) / 2.0);
        let noise = (spread(old) + spread(new)).max(NOISE_FLOOR);
        if (after - before).abs() > threshold * before.min(after) + noise {
            let [old, new] = [before, after].map(number::seconds);
            found.push(Change { measure: "time", old, new, regression: after > before });
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::{LimitName, Verdict};

    fn run(result: Verdict, steps: u64, seconds: f64, spread: f64) -> Record {
        let (steps, seconds, spread) = (Some(Exact(steps.into())), Some(seconds), Some(spread));
        Record { steps, seconds, spread, ..Record::bare("t".into(), "kam", result) }
    }

    fn found(old: &Record, new: &Record) -> Vec<(&'static str, bool)> {
        changes(old, new, Some(0.25)).iter().map(|change| (change.measure, change.regression)).collect()
    }

    #[test]
    fn counts_are_exact_and_times_allow_for_noise() {
        let done = |steps, seconds, spread| run(Verdict::Abstraction, steps, seconds, spread);
        let old = done(1 << 60, 1.0, 0.05);
        assert_eq!(found(&old, &done((1 << 60) + 1, 1.0, 0.0)), [("steps", true)]);
        assert_eq!(found(&old, &done(7, 0.1, 0.0)), [("steps", false), ("time", false)]);
        assert_eq!(found(&old, &done(1 << 60, 1.5, 0.05)), [("time", true)]);
        assert_eq!(found(&old, &done(1 << 60, 1.5, 0.4)), []);
        assert_eq!(found(&done(1, 1e-6, 0.0), &done(1, 9e-6, 0.0)), []);
    }

    #[test]
    fn a_lost_answer_is_a_regression_and_a_won_one_is_not() {
        let done = run(Verdict::Abstraction, 9, 0.0, 0.0);
        let stopped = run(Verdict::Limit { limit: LimitName::Time }, 5, 0.0, 0.0);
        assert_eq!(found(&done, &stopped), [("result", true)]);
        assert_eq!(found(&stopped, &done), [("result", false)]);
        assert_eq!(found(&stopped, &run(stopped.result.clone(), 6, 0.0, 0.0)), []);
    }
}
