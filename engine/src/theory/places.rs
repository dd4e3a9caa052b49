//! The entries of a token as places in the term, for drawing it.

use super::iam::{Direction, State};
use super::token::{Entry, Logged};

/// An entry of a log or a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// `•`.
    Bullet,
    /// The `?` that asks about an argument of a normal form.
    Question,
    /// A logged position, by the [`Node::id`](crate::Node::id) of its variable.
    Occurrence(usize),
}

impl State {
    /// The entries of the log from the top, each followed by those of its own log, and each with how
    /// deeply it is nested.
    ///
    /// ```
    /// use liam_engine::theory::{Place, State};
    ///
    /// let start = State::initial(&r"(\x. x x) (\y. y)".parse()?, 0);
    /// let state = (0..5).fold(start, |state, _| state.step().unwrap().1);
    /// assert_eq!(state.log_places().collect::<Vec<_>>(), [(0, Place::Occurrence(3))]);
    /// assert_eq!(state.tape_places().collect::<Vec<_>>(), [(0, Place::Bullet)]);
    /// # Ok::<(), liam_engine::syntax::Diagnostic>(())
    /// ```
    pub fn log_places(&self) -> impl Iterator<Item = (usize, Place)> {
        places(self.log.iter().map(Some))
    }

    /// The same for the tape.
    pub fn tape_places(&self) -> impl Iterator<Item = (usize, Place)> {
        places(self.tape.iter().map(Entry::logged))
    }

    /// How many backtrackings have begun and not ended: each keeps two logged positions on the tape.
    pub fn backtrackings(&self) -> usize {
        // Going down towards a logged position is backtracking even if it is alone, as in a reversed run.
        (self.tape.iter().filter_map(Entry::logged).count() + usize::from(self.direction == Direction::Down))
            / 2
    }
}

/// `None` is a bullet.
fn places<'a>(mut entries: impl Iterator<Item = Option<&'a Logged>>) -> impl Iterator<Item = (usize, Place)> {
    let mut logs = Vec::new();
    std::iter::from_fn(move || {
        let entry = loop {
            match logs.last_mut().map(Iterator::next) {
                None => break entries.next()?,
                Some(None) => drop(logs.pop()),
                Some(nested) => break nested,
            }
        };
        let nesting = logs.len();
        logs.extend(entry.map(|l| l.log.iter()));
        let place = match entry {
            None => Place::Bullet,
            Some(l) if l.binders().is_some() => Place::Question,
            Some(l) => Place::Occurrence(l.occurrence()),
        };
        Some((nesting, place))
    })
}
