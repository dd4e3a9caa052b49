//! The IAM's run to a whole normal form: it is asked about each argument of each head variable in turn.

use super::context::Context;
use super::expr::{Form, Name};
use super::iam::{Direction, State, Transition};
use super::list::List;
use super::token::{Entry, Position, QUESTION, Tape};
use crate::Term;

/// A head variable on the path from the root of the normal form.
struct Head {
    args: usize,
    entered: usize,
}

struct Inquiry {
    state: State,
    path: Vec<Head>,
    unvisited: usize,
    /// Whether the token is on its way back from an argument.
    leaving: bool,
}

impl State {
    /// The transitions that [`Goal::NormalForm`](crate::Goal::NormalForm) counts, each with the state
    /// after it. Between them a bullet is added at `⇓`, and a final state is flipped to ask about an
    /// argument, with the question `?` under its tape, or to come back from one.
    pub fn normalising(term: &Term) -> impl Iterator<Item = (Transition, Self)> + use<> {
        Inquiry { state: Self::initial(term, 0), path: Vec::new(), unvisited: 0, leaving: false }
    }
}

impl Iterator for Inquiry {
    type Item = (Transition, State);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((transition, next)) = self.state.step() {
                self.state = next.clone();
                return Some((transition, next));
            }
            let State { term, direction, tape, .. } = &self.state;
            let mut entries: Vec<Entry> = tape.iter().cloned().collect();
            let bullets = entries.iter().rev().take_while(|entry| entry.logged().is_none()).count();
            entries.truncate(entries.len() - bullets);
            if self.leaving {
                entries.pop();
                while entries.pop_if(|entry| entry.logged().is_none()).is_some() {}
            } else if matches!((direction, term.form()), (Direction::Down, Form::Lam(..))) {
                self.state.tape = List::EMPTY.push(Entry::Bullet);
                continue;
            } else {
                self.unvisited += bullets;
                self.path.push(Head { args: bullets, entered: 0 });
            }
            self.turn(entries)?;
        }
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
            let question = Name { id: usize::MAX, text: QUESTION.into() };
            entries.push(Entry::Logged(Position::logged(question, Context::EMPTY, List::EMPTY)));
            (head.entered, self.unvisited) = (head.entered + 1, self.unvisited - 1);
        }
        let tape: Tape = entries.into_iter().rev().fold(List::EMPTY, |tape, entry| tape.push(entry));
        self.state = State { tape, ..self.state.flipped() };
        Some(())
    }
}
