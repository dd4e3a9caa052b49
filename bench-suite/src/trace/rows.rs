//! The states of one run, as rows.

use std::fmt::Display;
use std::ops::Range;

use anyhow::{Result, bail};
use liam_engine::theory::{KamState, SpaceKamState, State};
use liam_engine::{Answer, Goal, Limit, Machine, Outcome, Snapshot, Term};

use super::beside::{Companion, iam_run, kam_run, space_kam_run};
use super::scene::{Drawing, IAM_COLUMNS, KAM_COLUMNS, Scene};
use super::written::{self, Strings};
use crate::host::{Watchdog, memory};
use crate::plan::Plan;

#[derive(Default)]
pub struct Row {
    pub step: u64,
    /// The transition that led here.
    pub transition: Option<String>,
    /// One for each of [`Trace::columns`].
    pub cells: Vec<String>,
    pub down: Option<bool>,
    /// The node that the machine is at.
    pub position: Option<usize>,
    /// Only for a page.
    pub drawing: Drawing,
    /// On a page of the IAM: the KAM's state, in the first row and whenever it has changed.
    pub beside: Option<Box<Row>>,
}

pub struct Trace<'a> {
    pub term: &'a Term,
    pub machine: Machine,
    pub plan: &'a Plan,
    /// From the tuned machine, which says how long and how deep the run is.
    pub outcome: Outcome,
    pub reverse: bool,
    pub for_page: bool,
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

impl Trace<'_> {
    fn is_iam(&self) -> bool {
        self.machine.costs_of() == Machine::IAM
    }

    fn is_kam(&self) -> bool {
        self.machine.costs_of() == Machine::KAM
    }

    fn is_space_kam(&self) -> bool {
        self.machine.costs_of() == Machine::SPACE_KAM
    }

    /// Whether it moves both down and up over the term.
    pub fn is_directed(&self) -> bool {
        !self.machine.has_environments() && !self.machine.runs_on_nets()
    }

    pub fn columns(&self) -> Vec<&'static str> {
        [self.state_columns(), if self.plan.counts_bits() { &written::COLUMNS } else { &[] }].concat()
    }

    /// Those three machines have a notation for their states.
    fn state_columns(&self) -> &'static [&'static str] {
        match (self.is_iam(), self.is_kam() || self.is_space_kam()) {
            (true, _) => &IAM_COLUMNS,
            (_, true) => &KAM_COLUMNS,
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
        } else if self.reverse && self.plan.counts_bits() {
            bail!("the bits are those of the run forwards; drop --reverse, or --space bits");
        } else if self.outcome.depth > MOST_BULLETS {
            bail!("a tape of {} bullets is too long to show; lower --depth", self.outcome.depth);
        }
        // The run may have used all the time, and its first states are still worth seeing.
        let time = self.plan.timeout.saturating_sub(self.outcome.elapsed).max(self.plan.timeout / 4);
        let watchdog = Watchdog::start(time, self.memory);
        let depth = (!self.plan.goal.normalises()).then_some(self.outcome.depth as u32);
        let peak = self.outcome.peak_bits.as_ref();
        let mut strings = self
            .plan
            .counts_bits()
            .then(|| Strings::new(self.machine, self.term, depth, peak))
            .transpose()?;
        if let Some(Err(limit)) =
            strings.as_mut().map(|strings| strings.skip_to(self.window.start, &watchdog))
        {
            return Ok(Some(limit));
        }
        let mut each = |mut row: Row| {
            row.cells.extend(strings.iter_mut().flat_map(|strings| strings.next(self.width)));
            each(row)
        };
        if self.is_iam() {
            self.walk_iam(depth, &watchdog, each)
        } else if self.is_kam() {
            let start = KamState::initial(self.term, depth.unwrap_or(0));
            let run = kam_run(self.term, depth.map(|_| &start));
            self.walk(start, run, &watchdog, |_, _, row| row.map_or(Ok(()), &mut each))
        } else if self.is_space_kam() {
            let start = SpaceKamState::initial(self.term, depth.unwrap_or(0));
            let run = space_kam_run(self.term, depth.map(|_| &start));
            self.walk(start, run, &watchdog, |_, _, row| row.map_or(Ok(()), &mut each))
        } else {
            self.observe(&watchdog, &mut each)
        }
    }

    /// With no `depth`, to the normal form.
    fn walk_iam(
        &self,
        depth: Option<u32>,
        watchdog: &Watchdog,
        mut each: impl FnMut(Row) -> Result<()>,
    ) -> Result<Option<Limit>> {
        let mut start = State::initial(self.term, depth.unwrap_or(0));
        if self.reverse {
            let run = std::iter::successors(Some(start.clone()), |state| state.step().map(|(_, next)| next));
            let Some(last) = run.take_while(|_| watchdog.check().is_ok()).nth(self.steps() as usize) else {
                return Ok(watchdog.check().err().or(Some(Limit::Memory)));
            };
            start = last.flipped();
        }
        let mut kam = (self.for_page && !self.reverse).then(|| Companion::new(self.term, depth));
        let (run, mut shown) = (iam_run(self.term, depth.map(|_| &start)), None);
        self.walk(start, run, watchdog, |transition, state, row| {
            if let Some((kam, transition)) = kam.as_mut().zip(transition) {
                kam.follow(*transition, state);
            }
            let Some(row) = row else { return Ok(()) };
            let moved = kam.as_ref().filter(|kam| shown.replace(kam.step) != Some(kam.step));
            let beside = moved.map(|kam| Box::new(self.row(kam.step, kam.transition, &kam.state)));
            each(Row { beside, ..row })
        })
    }

    fn row(&self, step: u64, transition: Option<impl Display>, state: &impl Scene) -> Row {
        Row {
            step,
            transition: transition.map(|name| name.to_string()),
            cells: state.cells(self.width.min(self.widest())),
            down: Some(state.is_down()),
            position: Some(state.node()),
            drawing: if self.for_page { state.drawing() } else { Drawing::default() },
            beside: None,
        }
    }

    /// Shows `each` every state up to the window's end, with its row if it is in the window.
    fn walk<S: Scene, T: Display>(
        &self,
        start: S,
        run: impl Iterator<Item = (T, S)>,
        watchdog: &Watchdog,
        mut each: impl FnMut(Option<&T>, &S, Option<Row>) -> Result<()>,
    ) -> Result<Option<Limit>> {
        let run =
            std::iter::once((None, start)).chain(run.map(|(transition, next)| (Some(transition), next)));
        for (step, (transition, state)) in (0..self.window.end.min(self.steps().saturating_add(1))).zip(run) {
            let row = self.window.contains(&step).then(|| self.row(step, transition.as_ref(), &state));
            if self.width > self.widest()
                && row.iter().flat_map(|row| &row.cells).any(|cell| cell.ends_with('…'))
            {
                return Ok(Some(Limit::Memory));
            }
            each(transition.as_ref(), &state, row)?;
            if let Err(limit) = watchdog.check() {
                return Ok(Some(limit));
            }
        }
        Ok(None)
    }

    /// The other machines have no literal form, so they show each transition with the larger of the sizes
    /// before and after it.
    fn observe(
        &self,
        watchdog: &Watchdog,
        each: &mut impl FnMut(Row) -> Result<()>,
    ) -> Result<Option<Limit>> {
        let (goal, depth) = match self.plan.goal {
            goal if goal.normalises() => (goal, 0),
            _ => (Goal::Depth(self.outcome.depth as u32), self.outcome.depth),
        };
        let (mut written, mut stopped) = (Ok(()), None);
        let row = |step: u64, transition: Option<&str>, cells: String| {
            let up = transition.is_some_and(|name| ["var", "dot3", "dot4", "es2", "jmp"].contains(&name));
            let down = (!self.machine.runs_on_nets()).then_some(!up);
            Row {
                step,
                transition: transition.map(str::to_owned),
                cells: vec![cells],
                down,
                ..Row::default()
            }
        };
        if self.window.contains(&0) {
            each(row(0, None, depth.to_string()))?;
        }
        let mut observer = |seen: &Snapshot| {
            if written.is_ok() && stopped.is_none() && seen.steps > 0 && self.window.contains(&seen.steps) {
                stopped = watchdog.check().err();
                written = each(row(seen.steps, seen.transition, seen.cells.to_string()));
            }
        };
        let limits = self
            .plan
            .limits()
            .counting_bits(false)
            .steps(self.steps().min(self.window.end))
            .time(watchdog.time);
        let seen = self.machine.observe(self.term, goal, limits, &mut observer)?;
        let late = (seen.answer == Answer::Limit(Limit::Time)).then_some(Limit::Time);
        written.map(|()| stopped.or(late))
    }
}
