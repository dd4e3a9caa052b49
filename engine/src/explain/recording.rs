//! A predicted run, ready to be questioned: the steps, the rise and the fall of each of its stretches.

use super::budget::Budget;
use super::grammar::{Closures, Grammar, Meaning, Place, Rule, Symbol};
use super::subject::Subject;
use super::table::{Packed, Table};
use crate::machine::lazy::replay::replay;
use crate::machine::predict::by_name::ByName;
use crate::runtime::clock::Clock;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::{Answer, Goal, Outcome};
use crate::runtime::rise_fall::{Narrow, RiseFall, Wide};
use crate::runtime::steps::{Steps, WORD};
use crate::runtime::unit::{Bits, Cells, Unit};
use crate::term::Term;

pub(super) struct Recording<'t> {
    pub subject: Subject,
    pub term: &'t Term,
    pub grammar: Grammar,
    /// From an empty state.
    pub run: Symbol,
    pub cells: Sizes,
    /// If they are asked for.
    pub bits: Option<Sizes>,
}

/// What the grammar's symbols weigh, in one unit.
pub(super) struct Sizes {
    /// The first state, whose bullets or probes are there throughout.
    pub initial: Int,
    moves: Vec<[i8; 3]>,
    probe: Box<dyn Fn(u32) -> i64>,
}

impl Sizes {
    fn new<U: Unit + 'static>(subject: Subject, term: &Term, bullets: u64) -> Self {
        let (unit, places) = (U::of(term), [Place::Own, Place::Arg, Place::VarOnRight]);
        let growths = |node| places.map(|place| subject.growth(&unit, node, place) as i8);
        let moves = term.nodes().iter().map(growths).collect();
        let (initial, probe): (u64, fn(&U, u32) -> i64) = match subject {
            Subject::Iam => (unit.initial_token(bullets), U::question),
            Subject::SpaceKam => (unit.initial_stack(bullets), U::probe),
        };
        Self { initial: initial.into(), moves, probe: Box::new(move |number| probe(&unit, number)) }
    }

    #[inline]
    pub fn growth(&self, node: usize, place: Place) -> i64 {
        self.moves[node][place as usize - 1].into()
    }
}

/// Every symbol's rise and fall.
pub(super) struct RiseFalls<'a, W> {
    pub sizes: &'a Sizes,
    rules: Table<W>,
}

impl<W: RiseFall + Packed> RiseFalls<'_, W> {
    #[inline]
    pub fn of(&self, symbol: Symbol) -> W {
        let forwards = match symbol.meaning() {
            Meaning::Nothing => W::default(),
            Meaning::Move { node, place } => W::by(self.sizes.growth(node, place)),
            Meaning::Rule(number) => self.rules.get(number),
        };
        if symbol.is_backwards() { forwards.reversed() } else { forwards }
    }
}

pub(super) enum AnyRiseFalls<'a> {
    Narrow(RiseFalls<'a, Narrow>),
    Wide(RiseFalls<'a, Wide>),
}

/// Records the run in a quarter of the time, and puts the `question` in the rest. If even that meets a
/// limit, it is put to ever shorter beginnings of the run.
pub(super) fn question<T>(
    subject: Subject,
    (term, goal, mut limits): (&Term, Goal, Limits),
    question: impl Fn(&Recording<'_>, &Budget) -> Result<T, Limit>,
) -> (Outcome, T) {
    let (clock, mut reached) = (Clock::start(), None);
    loop {
        let (mut outcome, recording) = Recording::make(subject, term, goal, limits.time(limits.time / 4));
        // A run that is stopped by memory leaves the last quarter to the numbers.
        let left = limits.bytes(limits.bytes.saturating_sub(outcome.peak_bytes).max(limits.bytes / 4));
        let own_steps = outcome.own_steps.unwrap_or(0);
        let left = if own_steps == 0 { Limits::default() } else { left.time(limits.time / 2) };
        match question(&recording, &Budget::start(left)) {
            Ok(answer) => {
                outcome.answer = reached.map_or(outcome.answer, Answer::Limit);
                outcome.elapsed = clock.elapsed();
                return (outcome, answer);
            }
            Err(limit) => {
                assert!(own_steps > 0, "a run of no steps can be questioned");
                reached.get_or_insert(limit);
                limits = limits.steps(own_steps / 8).time(limits.time / 4);
            }
        }
    }
}

impl<'t> Recording<'t> {
    /// The outcome's steps and peaks are still to be filled in.
    fn make(subject: Subject, term: &'t Term, goal: Goal, limits: Limits) -> (Outcome, Self) {
        let job = Job { term, goal, limits, observer: None, listener: None };
        let (outcome, grammar, run) = match subject {
            Subject::Iam => replay(job, Grammar::default()),
            Subject::SpaceKam => {
                let (outcome, ledger, way) = replay(job, ByName::new(term, Closures::new(term)));
                (outcome, ledger.tally.grammar, way.run)
            }
        };
        let bullets = if goal.normalises() { 0 } else { outcome.depth };
        let cells = Sizes::new::<Cells>(subject, term, bullets);
        let bits = limits.counts_bits.then(|| Sizes::new::<Bits>(subject, term, bullets));
        (outcome, Self { subject, term, grammar, run, cells, bits })
    }

    /// `None` if they overflow.
    pub fn rise_falls_as<'a, W: RiseFall + Packed>(
        &self,
        sizes: &'a Sizes,
        budget: &Budget,
    ) -> Result<Option<RiseFalls<'a, W>>, Limit> {
        let mut rise_falls = RiseFalls { sizes, rules: Table::with_room(self.grammar.len())? };
        for number in 0..self.grammar.len() {
            let rise_fall = match self.grammar.rule(number) {
                Rule::Edit(bullets) => W::by(bullets),
                Rule::Probe(number) => W::by((sizes.probe)(number)),
                Rule::Parts(first, second) => W::then(rise_falls.of(first), &rise_falls.of(second)),
            };
            if rise_fall.high_bits() >= WORD {
                return Ok(None);
            }
            rise_falls.rules.push(rise_fall)?;
            budget.check_at(number)?;
        }
        Ok(Some(rise_falls))
    }

    pub fn rise_falls<'a>(&self, sizes: &'a Sizes, budget: &Budget) -> Result<AnyRiseFalls<'a>, Limit> {
        match self.rise_falls_as(sizes, budget)? {
            Some(narrow) => Ok(AnyRiseFalls::Narrow(narrow)),
            None => self.rise_falls_as(sizes, budget)?.map(AnyRiseFalls::Wide).ok_or(Limit::Memory),
        }
    }

    /// Each rule's steps.
    pub fn lengths<S: Steps + Packed>(&self, budget: &Budget) -> Result<Table<S>, Limit> {
        let mut lengths = Table::<S>::with_room(self.grammar.len())?;
        for number in 0..self.grammar.len() {
            lengths.push(match self.grammar.rule(number) {
                Rule::Edit(_) | Rule::Probe(_) => S::default(),
                Rule::Parts(first, second) => {
                    self.length(first, &lengths).plus(&self.length(second, &lengths))
                }
            })?;
            budget.check_at(number)?;
        }
        Ok(lengths)
    }

    #[inline]
    pub fn length<S: Steps + Packed>(&self, symbol: Symbol, lengths: &Table<S>) -> S {
        match symbol.meaning() {
            Meaning::Move { node, place } if self.subject.is_transition(&self.term.nodes()[node], place) => {
                S::default().next()
            }
            Meaning::Rule(number) => lengths.get(number),
            _ => S::default(),
        }
    }
}
