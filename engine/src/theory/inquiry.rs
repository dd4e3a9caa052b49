//! The IAM's run to a whole normal form: it is asked about each argument of each head variable in turn.

use super::expr::Form;
use super::iam::{Direction, State, Transition};
use super::list::List;
use super::token::{Entry, Position, Tape};
use crate::Term;

/// A head variable on the path from the root of the normal form.
struct Head {
    args: usize,
    entered: usize,
    binders: u32,
}

struct Inquiry {
    state: State,
    path: Vec<Head>,
    /// Those of the normal form above the token.
    binders: u32,
    unvisited: usize,
    /// Whether the token is on its way back from an argument.
    leaving: bool,
}

impl State {
    /// The transitions that [`Goal::NormalForm`](crate::Goal::NormalForm) counts, each with the state
    /// after it. Between them a bullet is added at `⇓`, and a final state is flipped to ask about an
    /// argument, with the question `?` under its tape, or to come back from one.
    pub fn normalising(term: &Term) -> impl Iterator<Item = (Transition, Self)> + use<> {
        states(term).filter_map(|(transition, state)| Some((transition?, state)))
    }
}

/// The same, with the first state of each run too.
pub(super) fn states(term: &Term) -> impl Iterator<Item = (Option<Transition>, State)> + use<> {
    let state = State::initial(term, 0);
    std::iter::once((None, state.clone())).chain(Inquiry {
        state,
        path: Vec::new(),
        binders: 0,
        unvisited: 0,
        leaving: false,
    })
}

impl Iterator for Inquiry {
    type Item = (Option<Transition>, State);

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((transition, next)) = self.state.step() {
            self.state = next.clone();
            return Some((Some(transition), next));
        }
        let State { term, direction, tape, .. } = &self.state;
        let mut entries: Vec<Entry> = tape.iter().cloned().collect();
        let bullets = entries.iter().rev().take_while(|entry| entry.logged().is_none()).count();
        entries.truncate(entries.len() - bullets);
        if self.leaving {
            entries.pop();
            while entries.pop_if(|entry| entry.logged().is_none()).is_some() {}
        } else if matches!((direction, term.form()), (Direction::Down, Form::Lam(..))) {
            (self.state.tape, self.binders) = (List::EMPTY.push(Entry::Bullet), self.binders + 1);
            return Some((None, self.state.clone()));
        } else {
            self.unvisited += bullets;
            self.path.push(Head { args: bullets, entered: 0, binders: self.binders });
        }
        self.turn(entries)?;
        Some((None, self.state.clone()))
    }
}

impl Inquiry {
    /// Turns from the last head variable, whose tape without its arguments is `entries`, to its next
    /// argument or else back to the head variable before it.
    fn turn(&mut self, mut entries: Vec<Entry>) -> Option<()> {
        let head = self.path.last_mut().filter(|_| self.unvisited > 0)?;
        entries.extend(std::iter::repeat_n(Entry::Bullet, head.entered));
        self.leaving = head.entered == head.args;
        if self.leaving {
            self.path.pop();
        } else {
            self.binders = head.binders;
            entries.push(Entry::Logged(Position::question(head.binders)));
            (head.entered, self.unvisited) = (head.entered + 1, self.unvisited - 1);
        }
        let tape: Tape = entries.into_iter().rev().fold(List::EMPTY, |tape, entry| tape.push(entry));
        self.state = State { tape, ..self.state.flipped() };
        Some(())
    }
}
