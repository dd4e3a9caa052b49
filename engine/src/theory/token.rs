//! Logged positions, logs and tapes.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::context::Context;
use super::expr::Name;
use super::list::List;
use super::shared::Shared;

/// `l ::= (x, Dₙ, Lₙ)`, where `Dₙ` starts at the binder of `x`.
pub(super) struct Position {
    pub variable: Name,
    pub context: Context,
    pub log: Log,
    /// This position and those nested in it.
    pub cells: u64,
    /// Equal for equal positions in one code, and all but surely different otherwise.
    pub fingerprint: u64,
}

/// The variable of the position that asks about an argument. No name is written so.
const QUESTION: &str = "?";

pub(super) type Logged = Shared<Position>;
pub(super) type Log = List<Logged>;
pub(super) type Tape = List<Entry>;

#[derive(Clone)]
pub(super) enum Entry {
    Bullet,
    Logged(Logged),
}

impl Entry {
    pub fn logged(&self) -> Option<&Logged> {
        if let Self::Logged(l) = self { Some(l) } else { None }
    }
}

impl Position {
    pub fn logged(variable: Name, context: Context, log: Log) -> Logged {
        let mut hasher = DefaultHasher::new();
        (variable.id, context.rank()).hash(&mut hasher);
        log.iter().for_each(|l| l.fingerprint.hash(&mut hasher));
        let cells = 1 + log.iter().map(|l| l.cells).sum::<u64>();
        Shared::new(Self { variable, context, log, cells, fingerprint: hasher.finish() })
    }

    /// Asks about an argument under so many binders of the normal form.
    pub fn question(binders: u32) -> Logged {
        let question = Name { id: usize::MAX - binders as usize, text: QUESTION.into() };
        Self::logged(question, Context::EMPTY, List::EMPTY)
    }

    /// Of a question.
    pub fn binders(&self) -> Option<u32> {
        (&*self.variable.text == QUESTION).then(|| (usize::MAX - self.variable.id) as u32)
    }

    /// The node of any other. The context starts at the binder, whose node gave the variable its `id`.
    pub fn occurrence(&self) -> usize {
        self.variable.id + self.context.rank()
    }
}

impl PartialEq for Logged {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((l, m)) = pending.pop() {
            if l.address() != m.address() {
                if l.variable != m.variable || l.context != m.context || l.log.len() != m.log.len() {
                    return false;
                }
                pending.extend(l.log.iter().zip(m.log.iter()));
            }
        }
        true
    }
}

/// A log or tape in the paper's notation. `None` is a bullet.
pub(super) fn show<'a>(
    entries: impl Iterator<Item = Option<&'a Logged>>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    enum Piece<'a> {
        Text(&'static str),
        Logged(&'a Logged),
    }
    fn list<'a>(entries: impl Iterator<Item = Option<&'a Logged>>, pending: &mut Vec<Piece<'a>>) {
        let end = pending.len();
        pending.extend(
            entries
                .flat_map(|entry| [Piece::Text("·"), entry.map_or(Piece::Text("•"), Piece::Logged)])
                .skip(1),
        );
        if pending.len() == end {
            pending.push(Piece::Text("ε"));
        }
        pending[end..].reverse();
    }
    let mut pending = Vec::new();
    list(entries, &mut pending);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(text) => f.write_str(text)?,
            Piece::Logged(l) if l.binders().is_some() => f.write_str(QUESTION)?,
            Piece::Logged(l) => {
                write!(f, "({}, {}, ", l.variable.text, l.context)?;
                pending.push(Piece::Text(")"));
                list(l.log.iter().map(Some), &mut pending);
            }
        }
    }
    Ok(())
}
