//! An IAM run as a grammar about as large as the call-by-need run: each stretch remembers its two parts.

use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::lazy::replay::replay;
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::{Limit, Limits};
use crate::runtime::outcome::{Goal, Outcome};
use crate::runtime::pages::Pages;
use crate::runtime::steps::{Steps, WORD};
use crate::runtime::storage::{Store, make_room};
use crate::runtime::swing::{Narrow, Swing, Wide};
use crate::term::Term;

/// A stretch: nothing, a move, or a rule, read forwards or backwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Symbol(u32);

const BACKWARDS: u32 = 1 << 31;
const RULE: u32 = 1 << 30;
/// In a rule's first place: the second is a number of cells, put under the tape or taken from there.
const EDIT: Symbol = Symbol(BACKWARDS);

/// Which of a node's moves a symbol is. The node's kind says the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Own = 1,
    Arg = 2,
    VarOnRight = 3,
}

pub(super) enum Meaning {
    Nothing,
    Move { node: usize, place: Place },
    Rule(usize),
}

pub(super) enum Rule {
    Edit(i64),
    Parts(Symbol, Symbol),
}

impl Symbol {
    pub fn is_backwards(self) -> bool {
        self.0 & BACKWARDS != 0
    }

    fn reversed(self) -> Self {
        if self == Self::default() { self } else { Self(self.0 ^ BACKWARDS) }
    }

    #[inline]
    pub fn meaning(self) -> Meaning {
        let number = (self.0 & (RULE - 1)) as usize;
        let place = match number & 3 {
            _ if self.0 & RULE != 0 => return Meaning::Rule(number),
            0 => return Meaning::Nothing,
            1 => Place::Own,
            2 => Place::Arg,
            _ => Place::VarOnRight,
        };
        Meaning::Move { node: number >> 2, place }
    }
}

/// A rule's parts are older than it.
pub(super) struct Grammar {
    rules: Store<[Symbol; 2]>,
}

impl Default for Grammar {
    fn default() -> Self {
        Self { rules: Store::new_in(Pages) }
    }
}

/// What a rule takes, with the largest of the tables that questioning it needs.
const RULE_BYTES: u64 = 40;
/// No transition makes more rules.
const RULES_A_STEP: usize = 5;

impl Grammar {
    fn add(&mut self, rule: [Symbol; 2]) -> Symbol {
        self.rules.push(rule);
        Symbol(RULE | (self.rules.len() as u32 - 1))
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub fn rule(&self, number: usize) -> Rule {
        match self.rules[number] {
            [EDIT, cells] => Rule::Edit((cells.0 as i32).into()),
            [first, second] => Rule::Parts(first, second),
        }
    }

    /// The two stretches that make up this one, in their order in it.
    pub fn halves(&self, symbol: Symbol) -> Option<[Symbol; 2]> {
        let Meaning::Rule(number) = symbol.meaning() else { return None };
        let Rule::Parts(first, second) = self.rule(number) else { return None };
        Some(if symbol.is_backwards() { [second.reversed(), first.reversed()] } else { [first, second] })
    }
}

impl Ledger for Grammar {
    type Run = Symbol;

    const IS_LIGHT: bool = false;

    fn and(&mut self, run: Symbol, step: Move, at: u32) -> Symbol {
        let place = match step {
            Move::Dot1 | Move::Dot2 | Move::Es | Move::Var => Place::Own,
            Move::Arg => Place::Arg,
            Move::VarOnRight => Place::VarOnRight,
        };
        self.then(run, &Symbol(at << 2 | place as u32))
    }

    fn then(&mut self, run: Symbol, next: &Symbol) -> Symbol {
        match (run, *next) {
            (Symbol(0), only) | (only, Symbol(0)) => only,
            (first, second) => self.add([first, second]),
        }
    }

    fn edit(&mut self, run: Symbol, cells: i64) -> Symbol {
        if cells == 0 {
            return run;
        }
        let edit = self.add([EDIT, Symbol(cells as u32)]);
        self.then(run, &edit)
    }

    fn question(&mut self, _: u32) -> Symbol {
        self.edit(Symbol::default(), 1)
    }

    fn reversed(run: Symbol) -> Symbol {
        run.reversed()
    }

    fn reserve(&mut self, steps: usize) -> Result<(), Limit> {
        make_room(&mut self.rules, RULES_A_STEP * (steps + 2))
    }

    /// At [`Limits::MAX_BYTES`] this stops the run before the rules' numbers run out.
    fn bytes(&self) -> u64 {
        self.rules.len() as u64 * RULE_BYTES
    }
}

/// A run, ready to be questioned.
pub(super) struct Recording<'t> {
    pub term: &'t Term,
    pub grammar: Grammar,
    /// From an empty token.
    pub run: Symbol,
    /// The bullets that lie under the tape throughout.
    pub bullets: Int,
}

/// A rule's swing, by its number.
pub(super) enum Swings {
    Narrow(Store<Narrow>),
    Wide(Store<Wide>),
}

pub(super) fn table<T>(len: usize) -> Result<Store<T>, Limit> {
    let mut table = Store::new_in(Pages);
    make_room(&mut table, len).map(|()| table)
}

impl<'t> Recording<'t> {
    /// The outcome's `steps` and `peak_cells` are still to be filled in.
    pub fn make(term: &'t Term, goal: Goal, limits: Limits) -> (Outcome, Self) {
        let (outcome, grammar, run) = replay(Job { term, goal, limits, observer: None }, Grammar::default());
        let bullets = if goal.normalises() { Int::ZERO } else { outcome.depth.into() };
        (outcome, Self { term, grammar, run, bullets })
    }

    #[inline]
    pub fn swing<W: Swing>(&self, symbol: Symbol, swings: &[W]) -> W {
        use crate::term::Kind::*;
        let forwards = match symbol.meaning() {
            Meaning::Rule(number) => swings[number].clone(),
            Meaning::Nothing | Meaning::Move { place: Place::Arg, .. } => W::default(),
            Meaning::Move { place: Place::VarOnRight, .. } => W::by(1),
            Meaning::Move { node, .. } => W::by(match self.term.nodes()[node].label.kind {
                App | Bound | Free => 1,
                Es => 0,
                Lam => -1,
            }),
        };
        if symbol.is_backwards() { forwards.reversed() } else { forwards }
    }

    /// `None` if they overflow.
    pub fn swings_as<W: Swing>(
        &self,
        go_on: &dyn Fn() -> Result<(), Limit>,
    ) -> Result<Option<Store<W>>, Limit> {
        let mut swings: Store<W> = table(self.grammar.len())?;
        for number in 0..self.grammar.len() {
            let swing = match self.grammar.rule(number) {
                Rule::Edit(cells) => W::by(cells),
                Rule::Parts(first, second) => self.swing(first, &swings).then(&self.swing(second, &swings)),
            };
            if swing.height() >= WORD {
                return Ok(None);
            } else if W::IS_LONG && number % 1024 == 0 {
                go_on()?;
            }
            swings.push(swing);
        }
        Ok(Some(swings))
    }

    /// `go_on` is asked now and then, if the numbers are long.
    pub fn swings(&self, go_on: &dyn Fn() -> Result<(), Limit>) -> Result<Swings, Limit> {
        match self.swings_as(go_on)? {
            Some(narrow) => Ok(Swings::Narrow(narrow)),
            None => self.swings_as(go_on)?.map(Swings::Wide).ok_or(Limit::Memory),
        }
    }

    /// Each rule's steps.
    pub fn lengths<S: Steps>(&self, go_on: &dyn Fn() -> Result<(), Limit>) -> Result<Store<S>, Limit> {
        let mut lengths: Store<S> = table(self.grammar.len())?;
        for number in 0..self.grammar.len() {
            lengths.push(match self.grammar.rule(number) {
                Rule::Edit(_) => S::default(),
                Rule::Parts(first, second) => length(first, &lengths).plus(&length(second, &lengths)),
            });
            if S::IS_LONG && number % 1024 == 0 {
                go_on()?;
            }
        }
        Ok(lengths)
    }
}

#[inline]
pub(super) fn length<S: Steps>(symbol: Symbol, lengths: &[S]) -> S {
    match symbol.meaning() {
        Meaning::Nothing => S::default(),
        Meaning::Move { .. } => S::default().next(),
        Meaning::Rule(number) => lengths[number].clone(),
    }
}
