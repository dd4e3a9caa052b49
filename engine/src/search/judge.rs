//! Deciding one term, cheapest means first.

use std::ops::Range;

use super::memo::{Long, Memo};
use super::proof::Prover;
use super::score::{self, Measure, Score};
use super::short_runs::{Finish, ShortRuns};
use crate::generate::ClosedTerms;
use crate::generate::compact::Compact;
use crate::{Answer, Count, Goal, Limit, Limits, Machine, MachineError, Outcome, Term};

/// What a [`Judge`] finds of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ruling {
    /// Every machine measured has answered within the limits.
    Finished(Score),
    /// Proved: see [`diverges`](super::diverges).
    Diverges,
    /// A machine reached this limit, and no proof was found.
    Undecided(Limit),
}

/// Scores terms, keeping its memory from one to the next. The IAM's figures are predicted, so the
/// limits apply to the predictor's own work.
pub struct Judge {
    measure: Measure,
    divisor: Option<Measure>,
    goal: Goal,
    limits: Limits,
    short_runs: Option<ShortRuns>,
    memo: Option<Box<Memo>>,
    prover: Prover,
}

/// The steps of the runs that are tried before any look for a proof.
const SHORT_RUN: u64 = 500;

/// The machine that gives this one's counts soonest.
fn stand_in(machine: Machine) -> Machine {
    if machine.costs_of() == Machine::IAM { Machine::IAM_PREDICT } else { machine }
}

impl Judge {
    /// Scores by `measure`, over `divisor` if there is one. Fails if a machine cannot reach the goal.
    /// [`Measure::NormalBits`] makes the goal [`Goal::NormalForm`].
    pub fn new(
        measure: Measure,
        divisor: Option<Measure>,
        goal: Goal,
        limits: Limits,
    ) -> Result<Self, MachineError> {
        let measures = [measure, divisor.unwrap_or(measure)];
        let goal = if measures.contains(&Measure::NormalBits) { Goal::NormalForm } else { goal };
        let mut machines = measures.into_iter().filter_map(Measure::machine);
        if goal.normalises()
            && let Some(machine) = machines.find(|machine| !machine.normalises())
        {
            return Err(MachineError::NoNormalForms(machine));
        }
        for measure in measures {
            match measure {
                Measure::Cells(machine) if !machine.has_peak() => return Err(MachineError::NoPeak(machine)),
                Measure::Bits(machine) if !machine.has_bits() => return Err(MachineError::NoBits(machine)),
                _ => {}
            }
        }
        let short_runs = ShortRuns::new(measure, divisor, goal, limits);
        // A normal form visits nearly every node, so few terms would share a score. And an address
        // depends on nodes that are never visited.
        let has_memo = short_runs.is_none()
            && !goal.normalises()
            && !measures.into_iter().any(Measure::counts_bits)
            && measures.into_iter().filter_map(Measure::machine).all(Memo::serves);
        let memo = has_memo.then(|| Memo::new().into());
        Ok(Self { measure, divisor, goal, limits, short_runs, memo, prover: Prover::default() })
    }

    /// Rules on any term.
    pub fn rule(&mut self, term: &Term) -> Ruling {
        let short_runs =
            self.short_runs.as_mut().and_then(|short_runs| short_runs.run(&Compact::of(term)?, self.goal));
        short_runs.map(Finish::score).map_or_else(|| self.try_short_run(term), Ruling::Finished)
    }

    /// Shows `each` the ruling on every term of these ranks. Most terms are never built.
    pub fn sweep(&mut self, terms: &ClosedTerms, ranks: Range<u64>, mut each: impl FnMut(u64, Ruling)) {
        let Some(mut walk) = terms.walk_from(ranks.start) else { return };
        let mut finish: Option<Finish> = None;
        for rank in ranks.start..ranks.end.min(terms.count()) {
            finish = finish.or_else(|| self.short_runs.as_mut()?.run(&walk.code, self.goal));
            let ruling = match finish {
                Some(finish) => Ruling::Finished(finish.score()),
                None if self.short_runs.is_some() => self.try_proof(&walk.code.term()),
                None => self.try_memo(&walk.code),
            };
            each(rank, ruling);
            let first_change = walk.advance();
            finish = finish.filter(|finish| finish.reach < first_change);
        }
    }

    fn try_memo(&mut self, code: &Compact) -> Ruling {
        match self.memo.as_mut().map(|memo| memo.look_up(code, self.goal)) {
            None => self.try_short_run(&code.term()),
            Some(Err(Long)) => self.try_proof(&code.term()),
            Some(Ok(Some(score))) => Ruling::Finished(score),
            Some(Ok(None)) => {
                let score = self.score(&code.term(), u64::MAX);
                if let (Some(memo), Ok(score)) = (&mut self.memo, &score) {
                    memo.keep(score.clone());
                }
                score.map_or_else(Ruling::Undecided, Ruling::Finished)
            }
        }
    }

    fn try_short_run(&mut self, term: &Term) -> Ruling {
        self.score(term, SHORT_RUN).map_or_else(|_| self.try_proof(term), Ruling::Finished)
    }

    fn try_proof(&mut self, term: &Term) -> Ruling {
        if self.prover.diverges(term, self.goal) {
            return Ruling::Diverges;
        }
        self.score(term, u64::MAX).map_or_else(Ruling::Undecided, Ruling::Finished)
    }

    /// Runs the real machines, each once, for at most `steps`.
    fn score(&self, term: &Term, steps: u64) -> Result<Score, Limit> {
        let limits = self.limits.steps(steps.min(self.limits.steps));
        let machine = |measure: Measure| measure.machine().map(stand_in);
        let in_bits = [Some(self.measure), self.divisor].map(|it| machine(it.filter(|it| it.counts_bits())?));
        let run = |machine: Machine| {
            let limits = limits.counting_bits(in_bits.contains(&Some(machine)));
            let outcome = machine.run(term, self.goal, limits).expect("`new` has checked the goal");
            if let Answer::Limit(limit) = outcome.answer { Err(limit) } else { Ok(outcome) }
        };
        let (ours, theirs) = (machine(self.measure), self.divisor.and_then(machine));
        let first = ours.or(theirs).unwrap_or(Machine::LAZY_KAM);
        let outcome = run(first)?;
        let (count, divisor) = match (read(self.measure, &outcome), self.divisor, theirs) {
            (count, Some(divisor), Some(second)) if second != first => {
                // A normal form can be as large as the memory limit, so two are not held at once.
                drop(outcome);
                (count, Some(read(divisor, &run(second)?)))
            }
            (count, divisor, _) => (count, divisor.map(|divisor| read(divisor, &outcome))),
        };
        Ok(Score::new(count, divisor))
    }
}

fn read(measure: Measure, outcome: &Outcome) -> Count {
    match (measure, &outcome.answer) {
        (Measure::Steps(_), _) => outcome.steps.clone(),
        (Measure::Cells(_), _) => outcome.peak_cells.clone(),
        (Measure::Bits(_), _) => outcome.peak_bits.clone().expect("`new` has checked that there are bits"),
        (Measure::NormalBits, Answer::Normal(term)) => score::bits(term).into(),
        (Measure::NormalBits, _) => unreachable!("the goal is the normal form"),
    }
}
