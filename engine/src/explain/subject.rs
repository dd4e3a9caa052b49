//! What a grammar's moves are to the machine whose run it is.

use super::grammar::Place;
use crate::Machine;
use crate::runtime::unit::Unit;
use crate::term::{Kind, Node, Term};

/// A machine whose run can be recorded without being made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Iam,
    SpaceKam,
}

/// The transitions that a node's `Own` and `Arg` moves are, forwards and backwards.
pub(super) type Transitions = [[Option<&'static str>; 2]; 2];

impl Subject {
    pub fn of(machine: Machine) -> Option<Self> {
        let known = [(Machine::IAM, Self::Iam), (Machine::SPACE_KAM, Self::SpaceKam)];
        known.into_iter().find(|&(known, _)| known == machine.costs_of()).map(|(_, subject)| subject)
    }

    /// Its transitions, in the order of records.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Iam => {
                &["dot1", "dot2", "dot3", "dot4", "var", "arg", "bt1", "bt2", "es", "es2", "var2", "var3"]
            }
            Self::SpaceKam => &["sea_v", "sea_nv", "beta_w", "beta_nw", "sub", "es", "under"],
        }
    }

    #[inline]
    pub fn is_transition(self, node: &Node, place: Place) -> bool {
        self == Self::Iam || place == Place::Own || node.label.kind == Kind::Lam
    }

    /// For each node in turn.
    pub fn transitions(self, term: &Term) -> impl Iterator<Item = Transitions> {
        let mut is_used = vec![false; term.size()];
        for variable in term.nodes().iter().filter(|node| node.label.kind == Kind::Bound) {
            is_used[variable.left().id()] = true;
        }
        term.nodes().iter().zip(is_used).map(move |(node, is_used)| match self {
            Self::Iam => [token_transitions(node), ["arg", "bt1"]].map(|pair| pair.map(Some)),
            Self::SpaceKam => {
                let under = self.is_transition(node, Place::Arg).then_some("under");
                [[Some(closure_transition(node, is_used)), None], [under, None]]
            }
        })
    }

    /// What a move adds to the state.
    pub fn growth(self, unit: &impl Unit, node: &Node, place: Place) -> i64 {
        match (self, place, node.label.kind) {
            (Self::Iam, Place::Own, Kind::App) => 1,
            (Self::Iam, Place::Own, Kind::Lam) => -1,
            (Self::Iam, Place::Own, Kind::Bound) => unit.position(node.label.id),
            (Self::Iam, Place::VarOnRight, Kind::App | Kind::Es) => unit.position(node.right().label.id),
            (Self::SpaceKam, Place::Arg, Kind::App | Kind::Es) => unit.closure(node.right().label.id),
            _ => 0,
        }
    }

    /// The node that owns what a move at `node` adds, with that move; none for a bullet.
    pub fn owner(self, node: &Node) -> Option<(usize, Place)> {
        match (self, node.label.kind) {
            (Self::Iam, Kind::Bound) => Some((node.id(), Place::Own)),
            (Self::SpaceKam, Kind::App | Kind::Es) => Some((node.right().id(), Place::Arg)),
            _ => None,
        }
    }
}

/// A node's own transition, and its dual.
fn token_transitions(node: &Node) -> [&'static str; 2] {
    match node.label.kind {
        Kind::App => ["dot1", "dot3"],
        Kind::Lam => ["dot2", "dot4"],
        Kind::Es => ["es", "es2"],
        Kind::Bound if node.left().label.kind == Kind::Es => ["var2", "var3"],
        Kind::Bound | Kind::Free => ["var", "bt2"],
    }
}

fn closure_transition(node: &Node, is_used: bool) -> &'static str {
    match node.label.kind {
        Kind::App if node.right().label.kind == Kind::Bound => "sea_v",
        Kind::App => "sea_nv",
        Kind::Lam if is_used => "beta_nw",
        Kind::Lam => "beta_w",
        Kind::Es => "es",
        Kind::Bound | Kind::Free => "sub",
    }
}
