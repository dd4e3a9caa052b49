//! `iam-predict` and `iam-estimate`: the IAM's steps and peak cells, from a call-by-need run.
//!
//! The run is made with the cheapest numbers. If they overflow, it is made again with the next.

use std::marker::PhantomData;
use std::time::Duration;

use super::entry::{Entry, Method};
use super::iam;
use super::lazy::ledger::{Ledger, Move};
use super::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::Outcome;
use crate::runtime::steps::{Float, Natural, Steps, WORD};
use crate::runtime::swing::{Narrow, Swing, Wide};

pub(super) const EXACT: Entry = Entry {
    summary: "the IAM's exact steps and cells, computed at call-by-need speed",
    space: "the IAM's; its bytes and seconds are the predictor's own",
    method: Method::Predicts,
    costs_of: Some(&iam::CONSED),
    ..Entry::new("iam-predict", predict)
};

pub(super) const ESTIMATE: Entry = Entry {
    summary: "the IAM's exact cells, and its steps to one part in a million however many digits they have",
    space: "the IAM's; its bytes and seconds are the predictor's own",
    method: Method::Estimates,
    costs_of: Some(&iam::CONSED),
    ..Entry::new("iam-estimate", estimate)
};

/// Keeps of a stretch only its steps and its swing.
#[derive(Default)]
struct Summaries<S, W> {
    /// The bits of every word made so far. A sum at most doubles, so none passes [`WORD`] unseen.
    height: u64,
    numbers: PhantomData<(S, W)>,
}

impl<S: Steps, W: Swing> Ledger for Summaries<S, W> {
    type Run = (S, W);

    const IS_LIGHT: bool = !S::IS_LONG && !W::IS_LONG;
    const BURST: u32 = if Self::IS_LIGHT { u32::MAX } else { 256 };

    #[inline(always)]
    fn and(&mut self, (steps, swing): (S, W), step: Move, _at: u32) -> (S, W) {
        (steps.next(), if step.growth() == 0 { swing } else { swing.then(&W::by(step.growth())) })
    }

    #[inline(always)]
    fn then(&mut self, run: (S, W), next: &(S, W)) -> (S, W) {
        let (steps, swing) = (run.0.plus(&next.0), run.1.then(&next.1));
        self.height |= steps.height() | swing.height();
        (steps, swing)
    }

    fn edit(&mut self, run: (S, W), cells: i64) -> (S, W) {
        self.then(run, &(S::default(), W::by(cells)))
    }

    #[inline(always)]
    fn reversed((steps, swing): (S, W)) -> (S, W) {
        (steps, swing.reversed())
    }

    /// After an overflow the run is void, and any limit will do to end it.
    fn reserve(&mut self, _steps: usize) -> Result<(), Limit> {
        if self.height < WORD { Ok(()) } else { Err(Limit::Memory) }
    }
}

/// The outcome, and whether its numbers held.
fn attempt<S: Steps, W: Swing>(job: Job<'_>) -> (Outcome, bool) {
    let goal = job.goal;
    let (mut outcome, ledger, (steps, swing)) = replay::<Summaries<S, W>>(job);
    let bullets = if goal.normalises() { Int::ZERO } else { outcome.depth.into() };
    (outcome.steps, outcome.estimated) = (steps.count(), steps.is_rounded());
    outcome.peak_cells = (&swing.up() + &bullets).magnitude();
    (outcome, ledger.height < WORD)
}

type Attempt = fn(Job<'_>) -> (Outcome, bool);

/// All the attempts share the time. The last cannot overflow.
fn first_that_holds(job: &Job<'_>, attempts: &[Attempt]) -> Outcome {
    let (mut elapsed, mut peak_bytes) = (Duration::ZERO, 0);
    for attempt in attempts {
        let limits = job.limits.time(job.limits.time.saturating_sub(elapsed));
        let (mut outcome, held) = attempt(Job { term: job.term, goal: job.goal, limits, observer: None });
        (elapsed, peak_bytes) = (elapsed + outcome.elapsed, outcome.peak_bytes.max(peak_bytes));
        if held {
            (outcome.elapsed, outcome.peak_bytes) = (elapsed, peak_bytes);
            return outcome;
        }
    }
    unreachable!("numbers of any size do not overflow")
}

fn predict(job: Job<'_>) -> Outcome {
    first_that_holds(&job, &[attempt::<u64, Narrow>, attempt::<Natural, Narrow>, attempt::<Natural, Wide>])
}

fn estimate(job: Job<'_>) -> Outcome {
    first_that_holds(&job, &[attempt::<Float, Narrow>, attempt::<Float, Wide>])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RandomTerms;
    use crate::runtime::limit::Limits;
    use crate::runtime::outcome::Goal;

    /// No term is known whose cells outgrow a word in a run that can be made, so the tiers are asked directly.
    #[test]
    fn every_kind_of_number_gives_the_same_costs() {
        let terms = RandomTerms::redex_rich(40, 2).unwrap();
        for term in (0..300).map(|number| terms.get(number)) {
            let costs = |attempt: Attempt| {
                let limits = Limits::default().steps(80);
                let (outcome, held) =
                    attempt(Job { term: &term, goal: Goal::NormalForm, limits, observer: None });
                (outcome.steps, outcome.peak_cells, held)
            };
            let others: [Attempt; 3] =
                [attempt::<Natural, Narrow>, attempt::<Natural, Wide>, attempt::<Float, Wide>];
            assert!(others.into_iter().all(|other| costs(other) == costs(attempt::<u64, Narrow>)), "{term}");
        }
    }
}
