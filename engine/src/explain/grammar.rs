//! A predicted run as a grammar about as large as the call-by-need run: each stretch remembers its two parts.

use crate::machine::lazy::ledger::{Ledger, Move};
use crate::machine::predict::by_name::Tally;
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::storage::{Store, make_room};
use crate::term::Term;

/// A stretch: nothing, a move, or a rule, read forwards or backwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Symbol(u32);

const BACKWARDS: u32 = 1 << 31;
const RULE: u32 = 1 << 30;
/// In a rule's first place: the second is a number of bullets, put under the tape or taken from there.
const EDIT: Symbol = Symbol(BACKWARDS);
/// Likewise: the second is the number of a probe or a question that is added.
const PROBE: Symbol = Symbol(4);

/// Which of a node's moves a symbol is. The machine and the node's kind say the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// The transition that leaves the node downwards.
    Own = 1,
    /// The IAM's `arg`. For the Space KAM, `under` at an abstraction, and else no transition but a closure of
    /// the argument or value, added to the state.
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
    Probe(u32),
    Parts(Symbol, Symbol),
}

impl Symbol {
    fn at(node: u32, place: Place) -> Self {
        Self(node << 2 | place as u32)
    }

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
    /// Recent rules, by a hash of their parts. A program passes the same short stretches again and again.
    recent: Box<[u32]>,
}

const RECENT_BITS: u32 = 13;

impl Default for Grammar {
    fn default() -> Self {
        Self { rules: Store::new_in(Pages), recent: vec![0; 1 << RECENT_BITS].into() }
    }
}

/// What a rule takes, with its entries in the two tables that a question needs, and a share of the large ones.
const RULE_BYTES: u64 = 20;
/// No transition of the IAM's ledger makes more rules.
const RULES_A_STEP: usize = 5;

impl Grammar {
    fn add(&mut self, rule: [Symbol; 2]) -> Symbol {
        let hash = (u64::from(rule[0].0) << 32 | u64::from(rule[1].0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let number = &mut self.recent[(hash >> (u64::BITS - RECENT_BITS)) as usize];
        if self.rules.get(*number as usize) != Some(&rule) {
            *number = self.rules.len() as u32;
            self.rules.push(rule);
        }
        Symbol(RULE | *number)
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub fn rule(&self, number: usize) -> Rule {
        match self.rules[number] {
            [EDIT, bullets] => Rule::Edit((bullets.0 as i32).into()),
            [PROBE, number] => Rule::Probe(number.0),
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

/// The IAM's run.
impl Ledger for Grammar {
    type Run = Symbol;

    const IS_LIGHT: bool = false;

    fn and(&mut self, run: Symbol, step: Move, at: u32) -> Symbol {
        let place = match step {
            Move::Dot1 | Move::Dot2 | Move::Es | Move::Var => Place::Own,
            Move::Arg => Place::Arg,
            Move::VarOnRight => Place::VarOnRight,
        };
        self.then(run, &Symbol::at(at, place))
    }

    fn then(&mut self, run: Symbol, next: &Symbol) -> Symbol {
        match (run, *next) {
            (Symbol(0), only) | (only, Symbol(0)) => only,
            (first, second) => self.add([first, second]),
        }
    }

    fn edit(&mut self, run: Symbol, bullets: i64) -> Symbol {
        if bullets == 0 {
            return run;
        }
        let edit = self.add([EDIT, Symbol(bullets as u32)]);
        self.then(run, &edit)
    }

    fn question(&mut self, binders: u32) -> Symbol {
        self.add([PROBE, Symbol(binders)])
    }

    fn reversed(run: Symbol) -> Symbol {
        run.reversed()
    }

    fn reserve(&mut self, steps: usize) -> Result<(), Limit> {
        make_room(&mut self.rules, RULES_A_STEP * (steps + 2))
    }

    /// At [`Limits::MAX_BYTES`](crate::Limits::MAX_BYTES) this stops the run before the rules' numbers run out.
    fn bytes(&self) -> u64 {
        self.rules.len() as u64 * RULE_BYTES
    }
}

/// The Space KAM's run. A closure is the stretch of no steps that adds it to the state, with all that is in
/// it, and the same backwards takes it away.
pub(super) struct Closures<'t> {
    pub grammar: Grammar,
    term: &'t Term,
    next_step: Place,
}

impl<'t> Closures<'t> {
    pub fn new(term: &'t Term) -> Self {
        Self { grammar: Grammar::default(), term, next_step: Place::Own }
    }
}

impl Tally for Closures<'_> {
    type Run = Symbol;
    type Size = Symbol;

    fn closure(&mut self, node: u32) -> Symbol {
        Symbol::at(self.term.nodes()[node as usize].up().label.id, Place::Arg)
    }

    fn probe(&mut self, index: u32) -> Symbol {
        self.grammar.question(index)
    }

    fn sum(&mut self, size: Symbol, other: &Symbol) -> Symbol {
        self.then(size, other)
    }

    fn step(&mut self, run: Symbol, at: u32) -> Symbol {
        let place = std::mem::replace(&mut self.next_step, Place::Own);
        self.then(run, &Symbol::at(at, place))
    }

    fn stop(&mut self, run: Symbol) -> Symbol {
        run
    }

    fn under(&mut self, run: Symbol) -> Symbol {
        self.next_step = Place::Arg;
        run
    }

    fn gain(&mut self, run: Symbol, size: &Symbol) -> Symbol {
        self.then(run, size)
    }

    fn lose(&mut self, run: Symbol, size: &Symbol) -> Symbol {
        self.then(run, &size.reversed())
    }

    fn then(&mut self, run: Symbol, next: &Symbol) -> Symbol {
        self.grammar.then(run, next)
    }

    fn burst(&self) -> usize {
        1 << 15
    }

    fn reserve(&mut self, operations: usize) -> Result<(), Limit> {
        make_room(&mut self.grammar.rules, operations + 8)
    }

    fn bytes(&self) -> u64 {
        self.grammar.bytes()
    }
}
