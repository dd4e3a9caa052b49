//! The predictors: another machine's costs, from a call-by-need run that keeps a summary of each stretch.
//!
//! The run is made with the cheapest numbers. If they overflow, it is made again with the next.

pub(crate) mod by_name;
mod iam;
mod kam;
mod overflow;
mod space_kam;

use std::time::Duration;

use overflow::Overflow;

use super::entry::{Entry, Method};
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::outcome::Outcome;
use crate::runtime::rise_fall::{Narrow, Wide};
use crate::runtime::shortcut::is_wide;
use crate::runtime::steps::{Float, Natural};
use crate::runtime::unit::{Bits, Cells};

pub(super) const EXACT: Entry = Entry {
    summary: "the IAM's exact steps and cells, computed at call-by-need speed",
    space: "the IAM's; its bytes and seconds are the predictor's own",
    method: Method::Predicts,
    costs_of: Some(&super::iam::CONSED),
    ..Entry::new("iam-predict", |job| IAM.run(&job))
};

pub(super) const ESTIMATE: Entry = Entry {
    summary: "the IAM's exact cells, and its steps to one part in a million however many digits they have",
    space: "the IAM's; its bytes and seconds are the predictor's own",
    method: Method::Estimates,
    costs_of: Some(&super::iam::CONSED),
    ..Entry::new("iam-estimate", |job| IAM_ROUNDED.run(&job))
};

pub(super) const BY_NAME: Entry = Entry {
    summary: "the KAM's exact steps, computed at call-by-need speed",
    space: "none: the KAM's cells are shared, so their peak cannot be predicted",
    has_peak: false,
    has_bits: false,
    method: Method::Predicts,
    costs_of: Some(&super::kam::ENTRY),
    has_environments: true,
    ..Entry::new("kam-predict", |job| KAM.run(&job))
};

pub(super) const IN_SPACE: Entry = Entry {
    summary: "the Space KAM's exact steps and cells, computed at call-by-need speed",
    space: "the Space KAM's; its bytes and seconds are the predictor's own",
    method: Method::Predicts,
    costs_of: Some(&super::space_kam::ENTRY),
    has_environments: true,
    ..Entry::new("space-kam-predict", |job| SPACE_KAM.run(&job))
};

type Attempt = fn(Job<'_>) -> (Outcome, Overflow);

/// A predictor's kinds of numbers, in the order that they are tried. The last of each list cannot overflow.
struct Tiers {
    /// The quickest in cells. They take no shortcuts, so a wide term skips them.
    narrow_terms: &'static [Attempt],
    cells: &'static [Attempt],
    bits: &'static [Attempt],
}

const IAM: Tiers = Tiers {
    narrow_terms: &[iam::attempt::<u64, Narrow, Cells>, iam::attempt::<Natural, Narrow, Cells>],
    cells: &[iam::attempt::<Natural, Wide, Cells>],
    bits: &[iam::attempt::<(), Narrow, Bits>, iam::attempt::<(), Wide, Bits>],
};

const IAM_ROUNDED: Tiers = Tiers {
    narrow_terms: &[iam::attempt::<Float, Narrow, Cells>],
    cells: &[iam::attempt::<Float, Wide, Cells>],
    ..IAM
};

const KAM: Tiers =
    Tiers { narrow_terms: &[kam::attempt::<u64>], cells: &[kam::attempt::<Natural>], bits: &[] };

const SPACE_KAM: Tiers = Tiers {
    narrow_terms: &[],
    cells: &[
        space_kam::attempt::<u64, Narrow, (), Cells>,
        space_kam::attempt::<Natural, Narrow, (), Cells>,
        space_kam::attempt::<Natural, Wide, (), Cells>,
    ],
    bits: &[space_kam::attempt::<u64, Narrow, Int, Bits>, space_kam::attempt::<Natural, Wide, Int, Bits>],
};

impl Tiers {
    /// All the attempts share the time.
    fn run(&self, job: &Job<'_>) -> Outcome {
        let attempts = if job.limits.counts_bits && !self.bits.is_empty() {
            [&[], self.bits]
        } else {
            [if is_wide(job.term) { &[] } else { self.narrow_terms }, self.cells]
        };
        let (mut elapsed, mut peak_bytes) = (Duration::ZERO, 0);
        for attempt in attempts.into_iter().flatten() {
            let limits = job.limits.time(job.limits.time.saturating_sub(elapsed));
            let (mut outcome, overflow) =
                attempt(Job { term: job.term, goal: job.goal, limits, observer: None, listener: None });
            (elapsed, peak_bytes) = (elapsed + outcome.elapsed, outcome.peak_bytes.max(peak_bytes));
            if overflow.is_avoided() {
                (outcome.elapsed, outcome.peak_bytes) = (elapsed, peak_bytes);
                return outcome;
            }
        }
        unreachable!("numbers of any size do not overflow")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RandomTerms;
    use crate::runtime::limit::Limits;
    use crate::runtime::outcome::Goal;

    /// Few terms outgrow a word in a run that can be made, so the tiers are asked directly.
    #[test]
    fn every_kind_of_number_gives_the_same_costs() {
        let terms = RandomTerms::redex_rich(40, 2).unwrap();
        for term in (0..300).map(|number| terms.get(number)) {
            let costs = |attempt: &Attempt| {
                let limits = Limits::default().steps(80);
                let (outcome, overflow) = attempt(Job {
                    term: &term,
                    goal: Goal::NormalForm,
                    limits,
                    observer: None,
                    listener: None,
                });
                (
                    outcome.steps,
                    outcome.peak_cells,
                    outcome.peak_bits,
                    outcome.total_bits,
                    overflow.is_avoided(),
                )
            };
            for Tiers { narrow_terms, cells, bits } in [IAM, IAM_ROUNDED, KAM, SPACE_KAM] {
                for tiers in [&[narrow_terms, cells].concat()[..], bits] {
                    assert!(tiers.windows(2).all(|pair| costs(&pair[0]) == costs(&pair[1])), "{term}");
                }
            }
        }
    }
}
