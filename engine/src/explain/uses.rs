//! How often each move occurs in some stretches: one pass over the grammar, from the youngest rule.

use super::budget::Budget;
use super::grammar::{Meaning, Place, Rule, Symbol};
use super::recording::Recording;
use super::table::store;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::steps::Steps;
use crate::runtime::storage::{Store, make_room};

/// How often a stretch is used.
pub(super) trait Uses: Clone + Default {
    /// Once, forwards.
    fn once() -> Self;

    fn plus(self, other: &Self) -> Self;

    fn backwards(self) -> Self;
}

/// Forwards, and backwards.
impl<S: Steps> Uses for [S; 2] {
    fn once() -> Self {
        [S::default().next(), S::default()]
    }

    fn plus(self, other: &Self) -> Self {
        let [forwards, backwards] = self;
        [forwards.plus(&other[0]), backwards.plus(&other[1])]
    }

    fn backwards(self) -> Self {
        let [forwards, backwards] = self;
        [backwards, forwards]
    }
}

/// In either direction.
#[derive(Clone, Default)]
pub(super) struct Either<S>(pub S);

impl<S: Steps> Uses for Either<S> {
    fn once() -> Self {
        Self(S::default().next())
    }

    fn plus(self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }

    fn backwards(self) -> Self {
        self
    }
}

/// Forwards less backwards. It wraps, which does no harm where the end result fits.
impl Uses for i64 {
    fn once() -> Self {
        1
    }

    fn plus(self, other: &Self) -> Self {
        self.wrapping_add(*other)
    }

    fn backwards(self) -> Self {
        self.wrapping_neg()
    }
}

impl Uses for Int {
    fn once() -> Self {
        Self::Small(1)
    }

    fn plus(self, other: &Self) -> Self {
        &self + other
    }

    fn backwards(self) -> Self {
        &Self::ZERO - &self
    }
}

/// A node's moves, by their [`Place`]. A variable's own include those made from the node above it.
#[derive(Clone, Default)]
pub(super) struct NodeUses<U> {
    pub own: U,
    pub arg: U,
}

/// Few rules wait at a time, so their numbers are kept in a pool.
struct Pass<'r, U> {
    recording: &'r Recording<'r>,
    /// For each rule that waits, its place in the pool, from 1.
    places: Store<u32>,
    pool: Store<U>,
    spare: Vec<u32>,
    nodes: Vec<NodeUses<U>>,
}

impl<U: Uses> Pass<'_, U> {
    #[inline]
    fn credit(&mut self, symbol: Symbol, uses: U) -> Result<(), Limit> {
        let uses = if symbol.is_backwards() { uses.backwards() } else { uses };
        let total = match symbol.meaning() {
            Meaning::Nothing => return Ok(()),
            Meaning::Move { node, place: Place::Own } => &mut self.nodes[node].own,
            Meaning::Move { node, place: Place::Arg } => &mut self.nodes[node].arg,
            Meaning::Move { node, place: Place::VarOnRight } => {
                &mut self.nodes[self.recording.term.nodes()[node].right().id()].own
            }
            Meaning::Rule(number) if self.places[number] == 0 => return self.admit(number, uses),
            Meaning::Rule(number) => &mut self.pool[self.places[number] as usize - 1],
        };
        *total = std::mem::take(total).plus(&uses);
        Ok(())
    }

    fn admit(&mut self, rule: usize, uses: U) -> Result<(), Limit> {
        if let Some(place) = self.spare.pop() {
            (self.places[rule], self.pool[place as usize - 1]) = (place, uses);
        } else {
            make_room(&mut self.pool, 1)?;
            self.pool.push(uses);
            self.places[rule] = self.pool.len() as u32;
        }
        Ok(())
    }
}

pub(super) fn count<U: Uses>(
    recording: &Recording<'_>,
    stretches: &[Symbol],
    budget: &Budget,
) -> Result<Vec<NodeUses<U>>, Limit> {
    let (grammar, nodes) = (&recording.grammar, vec![NodeUses::default(); recording.term.size()]);
    let mut pass =
        Pass { recording, places: store(grammar.len())?, pool: store(0)?, spare: Vec::new(), nodes };
    pass.places.resize(grammar.len(), 0);
    stretches.iter().try_for_each(|&stretch| pass.credit(stretch, U::once()))?;
    for number in (0..grammar.len()).rev() {
        budget.check_at(number)?;
        let Some(place) = pass.places[number].checked_sub(1) else { continue };
        let uses = std::mem::take(&mut pass.pool[place as usize]);
        pass.spare.push(place + 1);
        if let Rule::Parts(first, second) = grammar.rule(number) {
            pass.credit(first, uses.clone())?;
            pass.credit(second, uses)?;
        }
    }
    Ok(pass.nodes)
}
