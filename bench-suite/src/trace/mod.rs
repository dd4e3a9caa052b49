//! The states of one run, as rows.

pub mod page;

use std::fmt::Display;
use std::ops::Range;

use anyhow::{Result, bail};
use liam_engine::theory::{Direction, KamState, State};
use liam_engine::{Answer, Goal, Limit, Machine, Outcome, Snapshot, Term};

use crate::host::{Watch, memory};
use crate::plan::Plan;
use crate::show::clipped;

pub struct Row {
    pub step: u64,
    /// The transition that led here.
    pub transition: Option<String>,
    /// One for each of [`Trace::columns`].
    pub cells: Vec<String>,
    pub down: Option<bool>,
    /// The node that the machine is at.
    pub position: Option<usize>,
}

pub struct Trace<'a> {
    pub term: &'a Term,
    pub machine: Machine,
    pub plan: &'a Plan,
    /// From the tuned machine, which says how long and how deep the run is.
    pub outcome: Outcome,
    pub reverse: bool,
    pub window: Range<u64>,
    /// The most characters in a cell.
    pub width: usize,
    /// What the states and the rows kept of them may take.
    pub memory: u64,
}

/// A literal state has a cell for every bullet.
const MOST_BULLETS: u64 = 10_000_000;

/// Four cells of up to three bytes a character, each with its copies on the way out.
const ROW_BYTES_A_CHARACTER: u64 = 48;

/// The transitions of a literal machine: those that are `normalising`, or else those from `start`.
fn transitions<S, T, N: Iterator<Item = (T, S)>>(
    start: &S,
    step: fn(&S) -> Option<(T, S)>,
    normalising: Option<N>,
) -> impl Iterator<Item = (T, S)> + use<S, T, N> {
    let first = step(start).filter(|_| normalising.is_none());
    std::iter::successors(first, move |(_, state)| step(state)).chain(normalising.into_iter().flatten())
}

impl Trace<'_> {
    fn is_iam(&self) -> bool {
        [Machine::IAM, Machine::IAM_INPLACE].contains(&self.machine)
    }

    pub fn columns(&self) -> &'static [&'static str] {
        match self.machine {
            _ if self.is_iam() => &["subterm", "context", "log", "tape"],
            machine if machine == Machine::KAM => &["code", "environment", "stack"],
            _ => &["most_cells"],
        }
    }

    pub fn steps(&self) -> u64 {
        self.outcome.steps.to_u64().unwrap_or(u64::MAX)
    }

    /// One state can print far larger than it is.
    fn widest(&self) -> usize {
        ((memory::allowance(self.memory, 0) / ROW_BYTES_A_CHARACTER) as usize).max(1000)
    }

    /// Shows `each` the rows of the window. Gives the limit that cut it short, if one did.
    pub fn rows(&self, mut each: impl FnMut(Row) -> Result<()>) -> Result<Option<Limit>> {
        if self.reverse && !self.is_iam() {
            bail!("only the IAM is reversible; drop --reverse, or -m");
        } else if self.reverse && self.plan.goal.normalises() {
            bail!("a normal form takes many runs, and --reverse undoes one; drop it, or --nf");
        } else if self.outcome.depth > MOST_BULLETS {
            bail!("a tape of {} bullets is too long to show; lower --depth", self.outcome.depth);
        }
        // The run may have used all the time, and its first states are still worth seeing.
        let time = self.plan.timeout.saturating_sub(self.outcome.elapsed).max(self.plan.timeout / 4);
        let watch = Watch::start(time, self.memory);
        let normalises = self.plan.goal.normalises();
        let (depth, width) =
            (if normalises { 0 } else { self.outcome.depth as u32 }, self.width.min(self.widest()));
        if self.is_iam() {
            let mut start = State::initial(self.term, depth);
            if self.reverse {
                let run =
                    std::iter::successors(Some(start.clone()), |state| state.step().map(|(_, next)| next));
                let Some(last) = run.take_while(|_| watch.check().is_ok()).nth(self.steps() as usize) else {
                    return Ok(watch.check().err().or(Some(Limit::Memory)));
                };
                start = last.flipped();
            }
            let show = |s: &State| {
                let cells = vec![
                    clipped(s.subterm(), width),
                    clipped(s.context(), width),
                    clipped(s.log(), width),
                    clipped(s.tape(), width),
                ];
                (cells, s.direction() == Direction::Down, s.position())
            };
            let run = transitions(&start, State::step, normalises.then(|| State::normalising(self.term)));
            self.walk(start, run, show, &watch, each)
        } else if self.machine == Machine::KAM {
            let show = |s: &KamState| {
                (
                    vec![
                        clipped(s.code(), width),
                        clipped(s.environment(), width),
                        clipped(s.stack(), width),
                    ],
                    true,
                    s.position(),
                )
            };
            let start = KamState::initial(self.term, depth);
            let run =
                transitions(&start, KamState::step, normalises.then(|| KamState::normalising(self.term)));
            self.walk(start, run, show, &watch, each)
        } else {
            self.observe(&watch, &mut each)
        }
    }

    fn walk<S, T: Display>(
        &self,
        start: S,
        run: impl Iterator<Item = (T, S)>,
        show: impl Fn(&S) -> (Vec<String>, bool, usize),
        watch: &Watch,
        mut each: impl FnMut(Row) -> Result<()>,
    ) -> Result<Option<Limit>> {
        let run =
            std::iter::once((None, start)).chain(run.map(|(transition, next)| (Some(transition), next)));
        for (step, (transition, state)) in (0..self.window.end.min(self.steps().saturating_add(1))).zip(run) {
            if self.window.contains(&step) {
                let (cells, down, position) = show(&state);
                if self.width > self.widest() && cells.iter().any(|cell| cell.ends_with('…')) {
                    return Ok(Some(Limit::Memory));
                }
                each(Row {
                    step,
                    transition: transition.map(|name| name.to_string()),
                    cells,
                    down: Some(down),
                    position: Some(position),
                })?;
            }
            if let Err(limit) = watch.check() {
                return Ok(Some(limit));
            }
        }
        Ok(None)
    }

    /// The other machines have no literal form, so they show each transition with the larger of the sizes
    /// before and after it.
    fn observe(&self, watch: &Watch, each: &mut impl FnMut(Row) -> Result<()>) -> Result<Option<Limit>> {
        let (goal, depth) = match self.plan.goal {
            goal if goal.normalises() => (goal, 0),
            _ => (Goal::Depth(self.outcome.depth as u32), self.outcome.depth),
        };
        let (mut written, mut stopped) = (Ok(()), None);
        let row = |step: u64, transition: Option<&str>, cells: String| {
            let up = transition.is_some_and(|name| ["var", "dot3", "dot4", "es2", "jmp"].contains(&name));
            let down = (self.machine != Machine::NET_IAM).then_some(!up);
            Row { step, transition: transition.map(str::to_owned), cells: vec![cells], down, position: None }
        };
        if self.window.contains(&0) {
            each(row(0, None, depth.to_string()))?;
        }
        let mut observer = |seen: &Snapshot| {
            if written.is_ok() && stopped.is_none() && seen.steps > 0 && self.window.contains(&seen.steps) {
                stopped = watch.check().err();
                written = each(row(seen.steps, seen.transition, seen.cells.to_string()));
            }
        };
        let limits = self.plan.limits().steps(self.steps().min(self.window.end)).time(watch.time);
        let seen = self.machine.observe(self.term, goal, limits, &mut observer)?;
        let late = (seen.answer == Answer::Limit(Limit::Time)).then_some(Limit::Time);
        written.map(|()| stopped.or(late))
    }
}
