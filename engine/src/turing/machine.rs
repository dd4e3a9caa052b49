//! A Turing machine, whatever format it was written in.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::{MAX_WARNINGS, quote};

/// A state's rank in its machine. The start is not always first.
pub(super) type State = u32;
/// A symbol's rank in its alphabet.
pub(super) type Symbol = u8;
pub(super) const BLANK: Symbol = 0;

/// A deterministic Turing machine, whose tapes run both ways.
#[derive(Clone, Debug)]
pub struct TuringMachine(pub(super) Arc<Description>);

/// How a machine's tapes are kept in its term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Each tape is two lists, and the symbol between them.
    Plain,
    /// The first tape, which no rule may change, is one closed list. Its head is a binary counter.
    Log,
}

impl Encoding {
    /// Every encoding.
    pub const ALL: &[Self] = &[Self::Plain, Self::Log];

    /// The name on the command line and in records.
    pub fn name(self) -> &'static str {
        ["plain", "log"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Left,
    Stay,
    Right,
}

/// When a rule applies. `None` is any state, or any symbol of a machine with one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub state: Option<State>,
    pub read: Option<Vec<Symbol>>,
}

/// What a rule does. `None` leaves the state or a symbol as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Action {
    pub next: Option<State>,
    pub tapes: Vec<(Option<Symbol>, Move)>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub condition: Condition,
    pub action: Action,
    pub span: Range<usize>,
}

/// The symbols, the blank first.
#[derive(Clone, Debug)]
pub(super) struct Alphabet(pub Vec<char>);

#[derive(Debug)]
pub(super) struct Description {
    pub states: Vec<String>,
    /// The states in which no rule is looked for.
    pub halting: Vec<bool>,
    /// Where the format has accepting states, whether each is one.
    pub accepting: Option<Vec<bool>>,
    pub start: State,
    pub alphabet: Alphabet,
    pub tapes: usize,
    pub rules: Vec<Rule>,
    /// Whether finding that no rule applies counts as a step.
    pub counts_failure: bool,
    /// Whether `*` in an input stands before the head.
    pub marks_head: bool,
    pub default_input: String,
    pub warnings: Vec<Diagnostic>,
    ranks: HashMap<String, State>,
    by_condition: HashMap<Condition, usize>,
}

impl TuringMachine {
    /// The most states that a machine may have.
    pub const MAX_STATES: usize = 20_000;
    /// The most symbols, with the blank and those of the input.
    pub const MAX_SYMBOLS: usize = 256;
    /// The most tapes.
    pub const MAX_TAPES: usize = 64;
    /// The most rules.
    pub const MAX_RULES: usize = 100_000;
    /// The most symbols in an input.
    pub const MAX_INPUT: usize = 1_000_000;

    /// What was probably meant otherwise in its text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// [`Encoding::Log`] where there are several tapes and the first is never changed.
    pub fn default_encoding(&self) -> Encoding {
        if self.0.has_input_tape() { Encoding::Log } else { Encoding::Plain }
    }
}

impl Alphabet {
    pub fn rank(&mut self, sign: char) -> Result<Symbol, String> {
        let rank = self.0.iter().position(|&known| known == sign).unwrap_or(self.0.len());
        let most = TuringMachine::MAX_SYMBOLS;
        let symbol = rank.try_into().map_err(|_| format!("a machine may have at most {most} symbols"))?;
        if rank == self.0.len() {
            self.0.push(sign);
        }
        Ok(symbol)
    }

    /// A tape as text, without the blanks at its ends.
    pub fn spell(&self, tape: impl IntoIterator<Item = Symbol>) -> String {
        let text: String = tape.into_iter().map(|symbol| self.0[usize::from(symbol)]).collect();
        text.trim_matches(self.0[usize::from(BLANK)]).to_owned()
    }
}

impl Rule {
    fn changes_first_tape(&self) -> bool {
        let read = self.condition.read.as_ref().map(|read| read[0]);
        self.action.tapes[0].0.is_some_and(|written| Some(written) != read)
    }
}

impl Description {
    pub fn new(blank: char) -> Self {
        Self {
            states: Vec::new(),
            halting: Vec::new(),
            accepting: None,
            start: 0,
            alphabet: Alphabet(vec![blank]),
            tapes: 1,
            rules: Vec::new(),
            counts_failure: true,
            marks_head: false,
            default_input: String::new(),
            warnings: Vec::new(),
            ranks: HashMap::new(),
            by_condition: HashMap::new(),
        }
    }

    pub fn state(&mut self, name: &str) -> Result<State, String> {
        if let Some(state) = self.known_state(name) {
            return Ok(state);
        } else if self.states.len() == TuringMachine::MAX_STATES {
            return Err(format!("a machine may have at most {} states", TuringMachine::MAX_STATES));
        } else if name.contains(char::REPLACEMENT_CHARACTER) {
            return Err(format!("the state {} has bytes that are not UTF-8", quote(name)));
        }
        let state = self.states.len() as State;
        self.ranks.insert(name.to_owned(), state);
        self.states.push(name.to_owned());
        self.halting.push(false);
        Ok(state)
    }

    pub fn known_state(&self, name: &str) -> Option<State> {
        self.ranks.get(name).copied()
    }

    /// Adds a rule, and gives the one with the same condition that it replaces.
    pub fn add(&mut self, rule: Rule) -> Result<Option<Rule>, Diagnostic> {
        if let Some(&rank) = self.by_condition.get(&rule.condition) {
            return Ok(Some(std::mem::replace(&mut self.rules[rank], rule)));
        } else if self.rules.len() == TuringMachine::MAX_RULES {
            let message = format!("a machine may have at most {} rules", TuringMachine::MAX_RULES);
            return Err(Diagnostic::new(rule.span, message));
        }
        self.by_condition.insert(rule.condition.clone(), self.rules.len());
        self.rules.push(rule);
        Ok(None)
    }

    pub fn warn(&mut self, span: Range<usize>, message: impl FnOnce() -> String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Diagnostic::new(span, message()));
        }
    }

    /// The first rule that can change the first tape.
    pub fn first_writer(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.changes_first_tape())
    }

    /// Whether the first tape is only input, and so no work space.
    pub fn has_input_tape(&self) -> bool {
        self.tapes > 1 && self.first_writer().is_none()
    }
}
