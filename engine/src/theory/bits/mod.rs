//! States written as strings of bits, and read back from them. This is the definition of a state's bits.

mod addresses;
mod closures;
mod linked;
mod linked_rules;
mod lists;
mod tokens;

use addresses::{Addresses, Codec, Reader};
use linked::{Kind, Linked};

use super::runs::states;
use super::space_kam::SpaceKamState;
use super::{State, inquiry};
use crate::{Machine, Term};

/// A state, written down.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// Whether a transition led to it. If not, it starts a run, of which a normal form takes many.
    pub follows_transition: bool,
    /// In `0` and `1`.
    pub bits: String,
    /// Whether reading them gave the same state, down to which cells are shared.
    pub reads_back: bool,
}

/// Writes every state of a run at `depth`, or with `None` towards the normal form. The lengths are what
/// [`Outcome::peak_bits`](crate::Outcome::peak_bits) and `total_bits` count. `None` if the machine has no bits.
///
/// ```
/// use liam_engine::{Machine, theory};
///
/// let term = r"(\x. x x) (\y. y)".parse()?;
/// let state = theory::write_states(Machine::IAM, &term, Some(0)).unwrap().nth(5).unwrap();
/// assert_eq!((&*state.bits, state.reads_back), ("01111001100", true));
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
pub fn write_states<'t>(
    machine: Machine,
    term: &'t Term,
    depth: Option<u32>,
) -> Option<Box<dyn Iterator<Item = Written> + 't>> {
    let (runs, bullets, normalises) = (machine.costs_of(), depth.unwrap_or(0), depth.is_none());
    if !machine.has_bits() {
        None
    } else if runs == Machine::IAM && normalises {
        Some(written(term, inquiry::states(term)))
    } else if runs == Machine::IAM {
        let next = |(_, state): &(_, State)| state.step().map(|(transition, next)| (Some(transition), next));
        Some(written(term, std::iter::successors(Some((None, State::initial(term, bullets))), next)))
    } else if runs == Machine::SPACE_KAM {
        Some(written(term, states(SpaceKamState::initial(term, bullets), normalises)))
    } else {
        let kinds = [(Machine::KAM, Kind::Kam), (Machine::JAM, Kind::Jam), (Machine::LAZY_KAM, Kind::Lazy)];
        let (_, kind) = kinds.into_iter().find(|&(machine, _)| machine == runs)?;
        Some(written(term, states(Linked::initial(kind, term, bullets), normalises)))
    }
}

fn written<'t, T, S: Codec>(
    term: &'t Term,
    states: impl Iterator<Item = (Option<T>, S)> + 't,
) -> Box<dyn Iterator<Item = Written> + 't> {
    let term = Addresses::new(term);
    Box::new(states.map(move |(transition, state)| {
        let mut bits = String::new();
        state.write(&term, &mut bits);
        let mut reader = Reader(&bits);
        let reads_back =
            state.read(&term, &mut reader).is_some_and(|read| read.is(&state)) && !reader.has_more();
        Written { follows_transition: transition.is_some(), bits, reads_back }
    }))
}
