//! Scores by what a run can tell of a term, for machines that the small KAM cannot stand for.
//!
//! On its way to a head variable a machine visits the nodes that the KAM does. Of a subterm that is
//! never visited it knows at most the top constructor and the free variables. So terms that agree in
//! all that have the same counts, and one real run serves for them all.

use hashbrown::HashMap;

use super::score::Score;
use super::small_kam::SmallKam;
use crate::generate::compact::{Compact, Piece};
use crate::{Goal, Machine};

/// Terms that agree are mostly near each other in rank, so forgetting all now and then costs little.
const MOST: usize = 1 << 12;

pub(super) struct Memo {
    scout: SmallKam<(), false>,
    /// Of the term looked up last: a word for each visited node, with what is known of its last child.
    outline: Vec<u64>,
    scores: HashMap<Box<[u64]>, Score>,
}

/// The KAM did not soon finish, so nothing is known of what a run visits.
pub(super) struct Long;

fn constructor(piece: Piece) -> u64 {
    match piece {
        Piece::Variable(_) => 0,
        Piece::Abstraction => 1,
        Piece::Application(_) => 2,
    }
}

impl Memo {
    /// `net-iam` is not served: its moves depend on how often a variable occurs.
    pub fn serves(machine: Machine) -> bool {
        [Machine::IAM, Machine::JAM, Machine::KAM, Machine::SPACE_KAM, Machine::LAZY_KAM]
            .contains(&machine.costs_of())
    }

    pub fn new() -> Self {
        Self { scout: SmallKam::new(), outline: Vec::new(), scores: HashMap::new() }
    }

    /// Takes a term of at most 32 nodes.
    pub fn look_up(&mut self, code: &Compact, goal: Goal) -> Result<Option<Score>, Long> {
        let visited = self.scout.run(code, goal, u8::MAX).ok_or(Long)?.visited;
        // By node, a bit for each de Bruijn index that is free there.
        let mut free = [0u32; 33];
        self.outline.clear();
        for (at, &piece) in code.pieces[..code.len].iter().enumerate().rev() {
            // A function is visited with its application, so only a last child can be left out.
            let last = match piece {
                Piece::Variable(index) => {
                    free[at] = 1 << index;
                    at
                }
                Piece::Abstraction => {
                    free[at] = free[at + 1] >> 1;
                    at + 1
                }
                Piece::Application(argument) => {
                    free[at] = free[at + 1] | free[usize::from(argument)];
                    argument.into()
                }
            };
            if visited >> at & 1 == 1 {
                let child =
                    u64::from(free[last]) << 3 | constructor(code.pieces[last]) << 1 | visited >> last & 1;
                self.outline.push(child << 2 | constructor(piece));
            }
        }
        Ok(self.scores.get(&self.outline[..]).cloned())
    }

    /// Keeps the score of the term looked up last.
    pub fn keep(&mut self, score: Score) {
        if self.scores.len() == MOST {
            self.scores.clear();
        }
        self.scores.insert(self.outline[..].into(), score);
    }
}
