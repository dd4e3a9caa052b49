//! Runs a machine itself, with no λ-term.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::computation::Computation;
use super::machine::{Action, BLANK, Description, Move, State, Symbol};
use crate::{Clock, Limit, Limits};

/// How a direct run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Halt {
    /// The last state.
    pub state: String,
    /// Whether that state accepts, if the machine lists those that do.
    pub accepted: Option<bool>,
    /// The first tape, without the blanks at its ends.
    pub tape: String,
    /// The steps, as the machine's format counts them.
    pub steps: u64,
    /// The cells that a head has been on. The first of several tapes is left out if no rule changes it.
    pub cells: u64,
}

struct Tape {
    cells: VecDeque<Symbol>,
    head: usize,
    /// How many visited cells lie left of the head, and right of it.
    visited: [u64; 2],
}

impl Tape {
    fn new(input: &[Symbol], head: usize) -> Self {
        Self { cells: input.iter().copied().chain([BLANK]).collect(), head, visited: [0; 2] }
    }

    fn shift(&mut self, direction: Move) {
        let [left, right] = self.visited;
        match direction {
            Move::Stay => {}
            Move::Left => {
                if self.head == 0 {
                    self.cells.push_front(BLANK)
                } else {
                    self.head -= 1
                }
                self.visited = [left.saturating_sub(1), right + 1];
            }
            Move::Right => {
                self.head += 1;
                if self.head == self.cells.len() {
                    self.cells.push_back(BLANK);
                }
                self.visited = [left + 1, right.saturating_sub(1)];
            }
        }
    }
}

/// The rules of one state, or those for any state.
#[derive(Clone, Default)]
struct Row<'m> {
    by_symbols: HashMap<&'m [Symbol], &'m Action>,
    otherwise: Option<&'m Action>,
}

impl<'m> Row<'m> {
    /// The states' rows, and last that for any state.
    fn all(machine: &'m Description) -> Vec<Self> {
        let mut rows = vec![Self::default(); machine.states.len() + 1];
        for rule in &machine.rules {
            let row = &mut rows[rule.condition.state.map_or(machine.states.len(), |state| state as usize)];
            match &rule.condition.read {
                Some(read) => _ = row.by_symbols.insert(read, &rule.action),
                None => row.otherwise = Some(&rule.action),
            }
        }
        rows
    }

    fn action(&self, read: &[Symbol]) -> Option<&'m Action> {
        self.by_symbols.get(read).copied().or(self.otherwise)
    }
}

/// The steps between two looks at the memory and the clock.
const BURST: u64 = 1 << 12;

impl Computation {
    /// Runs the machine until it halts or reaches a limit. A step is one of its own, and a cell takes a byte.
    pub fn run(&self, limits: Limits) -> Result<Halt, Limit> {
        let (machine, clock) = (&*self.machine.0, Clock::start());
        let rows = Row::all(machine);
        let mut tapes = vec![Tape::new(&self.input, self.head)];
        tapes.resize_with(machine.tapes, || Tape::new(&[], 0));
        let (mut state, mut steps, mut read) = (machine.start, 0, Vec::new());
        while !machine.halting[state as usize] {
            read.clear();
            read.extend(tapes.iter().map(|tape| tape.cells[tape.head]));
            let action =
                rows[state as usize].action(&read).or_else(|| rows[machine.states.len()].action(&read));
            if action.is_some() || machine.counts_failure {
                if steps == limits.steps {
                    return Err(Limit::Steps);
                }
                steps += 1;
            }
            let Some(action) = action else { break };
            state = action.next.unwrap_or(state);
            for (tape, &(write, direction)) in tapes.iter_mut().zip(&action.tapes) {
                tape.cells[tape.head] = write.unwrap_or(tape.cells[tape.head]);
                tape.shift(direction);
            }
            if steps % BURST == 0 {
                make_room(&mut tapes, limits.bytes)?;
                if clock.elapsed() > limits.time {
                    return Err(Limit::Time);
                }
            }
        }
        Ok(self.halt(state, &tapes, steps))
    }

    fn halt(&self, state: State, tapes: &[Tape], steps: u64) -> Halt {
        let machine = &self.machine.0;
        let work = &tapes[usize::from(machine.has_input_tape())..];
        Halt {
            state: machine.states[state as usize].clone(),
            accepted: machine.accepting.as_ref().map(|accepting| accepting[state as usize]),
            tape: self.alphabet.spell(tapes[0].cells.iter().copied()),
            steps,
            cells: work.iter().map(|tape| tape.visited[0] + 1 + tape.visited[1]).sum(),
        }
    }
}

/// Reserves what the next burst can take, so that a want of memory is a limit and no abort.
fn make_room(tapes: &mut [Tape], most: u64) -> Result<(), Limit> {
    if tapes.iter().map(|tape| tape.cells.len() as u64).sum::<u64>() > most {
        return Err(Limit::Memory);
    }
    tapes.iter_mut().try_for_each(|tape| tape.cells.try_reserve(BURST as usize)).map_err(|_| Limit::Memory)
}
