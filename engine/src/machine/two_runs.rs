//! A run is made twice for its bits: once to count them, and once for all else, so that counting shows in
//! neither its time nor its bytes. Each keeps to the limits, and they end at the same step.

use std::time::Duration;

use crate::Count;
use crate::runtime::driver::Job;
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::{Answer, Outcome};

/// What is kept of the run that counts. A normal form can fill the memory, so it is not.
struct Counted {
    cut: Option<Cut>,
    bytes: u64,
    bits: (Option<Count>, Option<Count>),
}

/// The limit on time or memory that stopped a run, and after how many of its own steps.
type Cut = (Limit, u64);

fn cut(outcome: &Outcome) -> Option<Cut> {
    let Answer::Limit(limit @ (Limit::Time | Limit::Memory)) = outcome.answer else { return None };
    Some((limit, outcome.own_steps.or(outcome.steps.to_u64())?))
}

pub(super) fn run_twice(run: fn(Job<'_>) -> Outcome, Job { term, goal, limits, .. }: Job<'_>) -> Outcome {
    let run = |limits: Limits| run(Job { term, goal, limits, observer: None, listener: None });
    let count = |limits: Limits| {
        let outcome = run(limits);
        Counted {
            cut: cut(&outcome),
            bytes: outcome.peak_bytes,
            bits: (outcome.peak_bits, outcome.total_bits),
        }
    };
    let counted = count(limits);
    let steps = counted.cut.map_or(limits.steps, |(_, steps)| steps);
    let mut outcome = run(limits.steps(steps).counting_bits(false));
    (outcome.peak_bits, outcome.total_bits) = match (cut(&outcome), counted.cut) {
        // A predictor's steps can cost it far more than its bits.
        (Some((_, fewer)), first) if first.is_none_or(|(_, steps)| fewer < steps) => {
            // These steps were counted in time once, so a busy moment must not cost their bits.
            let again = count(limits.steps(fewer).time(Duration::MAX));
            if again.cut.is_none_or(|(_, steps)| steps == fewer) { again.bits } else { (None, None) }
        }
        (_, Some((limit, _))) => {
            outcome.answer = Answer::Limit(limit);
            outcome.peak_bytes = if limit == Limit::Memory { counted.bytes } else { outcome.peak_bytes };
            counted.bits
        }
        (_, None) => counted.bits,
    };
    outcome
}
