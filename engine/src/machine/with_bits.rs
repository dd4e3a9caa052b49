//! A run is made twice for its bits: once to count them, and once for all else, so that counting shows in
//! neither its time nor its bytes.

use std::time::Duration;

use crate::runtime::driver::Job;
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::{Answer, Outcome};

/// The run that counts takes longer and no less memory, so it meets the limits, and the other follows it.
pub(super) fn run_twice(run: fn(Job<'_>) -> Outcome, job: Job<'_>) -> Outcome {
    let Job { term, goal, limits, .. } = job;
    let (cut, bytes, bits) = {
        let counted = run(job);
        let cut = match counted.answer {
            Answer::Limit(limit) => counted.own_steps.or(counted.steps.to_u64()).map(|steps| (limit, steps)),
            _ => None,
        };
        (
            cut.filter(|&(limit, _)| limit != Limit::Steps),
            counted.peak_bytes,
            (counted.peak_bits, counted.total_bits),
        )
    };
    let steps = cut.map_or(limits.steps, |(_, steps)| steps);
    let limits = Limits::default().steps(steps).bytes(Limits::MAX_BYTES).time(Duration::MAX);
    let mut outcome = run(Job { term, goal, limits, observer: None, listener: None });
    if outcome.answer == Answer::Limit(Limit::Memory) && !matches!(cut, Some((Limit::Memory, _))) {
        // The system refused memory that it gave before, so the bits are those of a longer run.
        return outcome;
    }
    (outcome.peak_bits, outcome.total_bits) = bits;
    if let Some((limit, _)) = cut {
        outcome.answer = Answer::Limit(limit);
        outcome.peak_bytes = if limit == Limit::Memory { bytes } else { outcome.peak_bytes };
    }
    outcome
}
