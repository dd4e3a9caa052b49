//! Deciding one term, cheapest means first.

use std::ops::Range;

use super::proof::{Finding, Prover};
use super::score::{self, Measure, Score};
use super::sprint::{Costs, Sprinter};
use super::stretch::Counted;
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
    sprint: Option<Sprint>,
    prover: Prover,
}

/// The steps of the runs that are tried before the first look for a proof, and before the others.
const SHORT_RUN: u64 = 500;
const MIDDLING_RUN: u64 = 50_000;

/// A machine that shares work makes at most this many steps for each of the KAM's.
const SHARING_OVERHEAD: u64 = 3;

/// More than any real machine needs for a run that a [`Sprinter`] can finish.
const SPRINT_BYTES: u64 = 1 << 20;

type Reading = fn(&Costs) -> u64;

struct Sprint {
    sprinter: AnySprinter,
    fuel: u8,
    count: Reading,
    divisor: Option<Reading>,
}

/// Each counts only what is asked for.
enum AnySprinter {
    Steps(Box<Sprinter<(), false>>),
    Cells(Box<Sprinter<(), true>>),
    Iam(Box<Sprinter<Counted, false>>),
    IamAndCells(Box<Sprinter<Counted, true>>),
}

/// The machine that gives this one's counts soonest.
fn stand_in(machine: Machine, goal: Goal) -> Machine {
    let can_predict = !goal.normalises() || Machine::IAM_PREDICT.normalises();
    if is_iam(machine) && can_predict { Machine::IAM_PREDICT } else { machine }
}

fn is_iam(machine: Machine) -> bool {
    machine.costs_of() == Machine::IAM
}

fn reading(measure: Measure) -> Option<Reading> {
    Some(match measure {
        Measure::NormalBits => |costs| costs.normal_bits,
        Measure::Steps(machine) if machine == Machine::KAM => |costs| costs.kam_steps,
        Measure::Cells(machine) if machine == Machine::KAM => |costs| costs.kam_cells,
        Measure::Steps(machine) if is_iam(machine) => |costs| costs.iam_steps,
        Measure::Cells(machine) if is_iam(machine) => |costs| costs.iam_cells,
        _ => return None,
    })
}

impl Sprint {
    /// Nothing, unless a run that it finishes is sure to be within the limits on the real machines.
    fn new(measure: Measure, divisor: Option<Measure>, goal: Goal, limits: Limits) -> Option<Self> {
        if limits.bytes < SPRINT_BYTES || !matches!(goal, Goal::Depth(_) | Goal::Auto | Goal::NormalForm) {
            return None;
        }
        let measures = [measure, divisor.unwrap_or(measure)];
        let iam = measures.iter().any(|measure| measure.machine().is_some_and(is_iam));
        let sprinter = match (iam, measures.contains(&Measure::Cells(Machine::KAM))) {
            (false, false) => AnySprinter::Steps(Sprinter::new().into()),
            (false, true) => AnySprinter::Cells(Sprinter::new().into()),
            (true, false) => AnySprinter::Iam(Sprinter::new().into()),
            (true, true) => AnySprinter::IamAndCells(Sprinter::new().into()),
        };
        let fuel = u8::try_from(limits.steps / SHARING_OVERHEAD).unwrap_or(u8::MAX);
        let divisor = if let Some(divisor) = divisor { Some(reading(divisor)?) } else { None };
        Some(Self { sprinter, fuel, count: reading(measure)?, divisor })
    }

    #[inline]
    fn run(&mut self, code: &Compact, goal: Goal) -> Option<Finish> {
        let costs = match &mut self.sprinter {
            AnySprinter::Steps(sprinter) => sprinter.run(code, goal, self.fuel),
            AnySprinter::Cells(sprinter) => sprinter.run(code, goal, self.fuel),
            AnySprinter::Iam(sprinter) => sprinter.run(code, goal, self.fuel),
            AnySprinter::IamAndCells(sprinter) => sprinter.run(code, goal, self.fuel),
        }?;
        let divisor = self.divisor.map(|divisor| divisor(&costs));
        Some(Finish { count: (self.count)(&costs), divisor, reach: costs.reach.into() })
    }
}

/// A sprint's result, which holds for every term with the same nodes up to `reach`.
#[derive(Clone, Copy)]
struct Finish {
    count: u64,
    divisor: Option<u64>,
    reach: usize,
}

impl Finish {
    #[inline]
    fn ruling(self) -> Ruling {
        Ruling::Finished(Score::new(self.count.into(), self.divisor.map(Count::from)))
    }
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
            && let Some(machine) = machines.find(|&machine| !stand_in(machine, goal).normalises())
        {
            return Err(MachineError::NoNormalForms(machine));
        }
        let sprint = Sprint::new(measure, divisor, goal, limits);
        Ok(Self { measure, divisor, goal, limits, sprint, prover: Prover::default() })
    }

    /// Rules on any term.
    pub fn rule(&mut self, term: &Term) -> Ruling {
        let sprint = self.sprint.as_mut().and_then(|sprint| sprint.run(&Compact::of(term)?, self.goal));
        sprint.map_or_else(|| self.try_short_run(term), Finish::ruling)
    }

    /// Shows `each` the ruling on every term of these ranks. Most terms are never built.
    pub fn sweep(&mut self, terms: &ClosedTerms, ranks: Range<u64>, mut each: impl FnMut(u64, Ruling)) {
        let Some(mut walk) = terms.walk_from(ranks.start) else { return };
        let mut finish: Option<Finish> = None;
        for rank in ranks.start..ranks.end.min(terms.count()) {
            finish = finish.or_else(|| self.sprint.as_mut()?.run(&walk.code, self.goal));
            let ruling = match finish {
                Some(finish) => finish.ruling(),
                None if self.sprint.is_some() => self.try_proof(&walk.code.term()),
                None => self.try_short_run(&walk.code.term()),
            };
            each(rank, ruling);
            let first_change = walk.advance();
            finish = finish.filter(|finish| finish.reach < first_change);
        }
    }

    fn try_short_run(&mut self, term: &Term) -> Ruling {
        self.score(term, SHORT_RUN).map_or_else(|_| self.try_proof(term), Ruling::Finished)
    }

    fn try_proof(&mut self, term: &Term) -> Ruling {
        let diverges = match self.prover.glance(term, self.goal) {
            Finding::Diverges => true,
            Finding::MayEnd => false,
            Finding::OutOfWork => !self.ends_soon(term) && self.prover.insist(term, self.goal),
        };
        if diverges {
            return Ruling::Diverges;
        }
        self.score(term, u64::MAX).map_or_else(Ruling::Undecided, Ruling::Finished)
    }

    /// Spares a term the longer attempts at a proof. Call by need is the quickest way to find out.
    fn ends_soon(&self, term: &Term) -> bool {
        let limits = self.limits.steps(MIDDLING_RUN.min(self.limits.steps));
        let outcome = Machine::LAZY_KAM.run(term, self.goal, limits);
        outcome.is_ok_and(|outcome| !matches!(outcome.answer, Answer::Limit(_)))
    }

    /// Runs the real machines, each once, for at most `steps`.
    fn score(&self, term: &Term, steps: u64) -> Result<Score, Limit> {
        let limits = self.limits.steps(steps.min(self.limits.steps));
        let run = |machine: Machine| {
            let outcome = machine.run(term, self.goal, limits).expect("`new` has checked the goal");
            if let Answer::Limit(limit) = outcome.answer { Err(limit) } else { Ok(outcome) }
        };
        let machine = |measure: Measure| Some(stand_in(measure.machine()?, self.goal));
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
        (Measure::NormalBits, Answer::Normal(term)) => score::bits(term).into(),
        (Measure::NormalBits, _) => unreachable!("the goal is the normal form"),
    }
}
