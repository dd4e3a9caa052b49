//! A small closed term of the pure calculus in two bytes a node, which can be rewritten in place.

use crate::term::{Kind, Names, Op, Term};

#[derive(Clone, Copy)]
pub(crate) enum Piece {
    /// A de Bruijn index, from 0.
    Variable(u8),
    Abstraction,
    /// With the place of its argument.
    Application(u8),
}

/// Nodes in pre-order. Any byte is a place in the array, so reading one needs no check.
#[derive(Clone)]
pub(crate) struct Compact {
    pub pieces: [Piece; 256],
    pub len: usize,
}

impl Compact {
    pub const EMPTY: Self = Self { pieces: [Piece::Abstraction; 256], len: 0 };

    /// Nothing, if the term is large or open, or has an ES.
    pub fn of(term: &Term) -> Option<Self> {
        let mut compact = Self { len: u8::try_from(term.size()).ok()?.into(), ..Self::EMPTY };
        for (piece, node) in compact.pieces.iter_mut().zip(term.nodes()) {
            *piece = match node.label.kind {
                Kind::Bound => Piece::Variable(node.label.index as u8),
                Kind::Lam => Piece::Abstraction,
                Kind::App => Piece::Application(node.right().id() as u8),
                Kind::Free | Kind::Es => return None,
            };
        }
        Some(compact)
    }

    pub fn term(&self) -> Term {
        let op = |piece: &Piece| match *piece {
            Piece::Variable(index) => Op::Bound(index.into()),
            Piece::Abstraction => Op::Lam(0),
            Piece::Application(_) => Op::App,
        };
        Term::link_nameless(self.pieces[..self.len].iter().map(op).collect(), &Names::default())
    }
}
