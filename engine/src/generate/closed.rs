//! Every closed term of a given size, in bits of binary λ-calculus or in nodes.

use super::compact::{Compact, Piece};
use super::{SizeError, check};
use crate::term::{Linker, Names, Op, Term};

/// The closed terms of exactly one size. Each is made from its rank, so a part of the list costs no
/// more than its length.
///
/// ```
/// use liam_engine::generate::ClosedTerms;
///
/// let terms = ClosedTerms::new(4)?;
/// assert_eq!(terms.count(), 1);
/// assert_eq!(terms.get(0), Some(r"\x. x".parse()?));
/// assert_eq!(ClosedTerms::with_nodes(5)?.count(), 13);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ClosedTerms {
    /// Those of one hole are adjacent, in the order of their ranks.
    choices: Vec<Choice>,
    root: Hole,
    most_nodes: usize,
}

/// The terms of some size under some number of binders.
#[derive(Clone, Copy, Debug, Default)]
struct Hole {
    first_choice: u32,
    terms: u64,
}

/// A constructor that can fill a hole, with the holes that it leaves.
#[derive(Clone, Copy, Debug)]
struct Choice {
    top: Top,
    terms: u64,
    is_last: bool,
}

#[derive(Clone, Copy, Debug)]
enum Top {
    Variable(u8),
    Abstraction(Hole),
    Application(Hole, Hole),
}

impl Top {
    fn terms(self) -> u64 {
        match self {
            Self::Variable(_) => 1,
            Self::Abstraction(body) => body.terms,
            Self::Application(function, argument) => function.terms * argument.terms,
        }
    }
}

impl ClosedTerms {
    /// The terms of `bits` bits, at most 64 (OEIS A114852).
    pub fn new(bits: u32) -> Result<Self, SizeError> {
        check("the list of closed terms", bits, 0..=64)?;
        Ok(Self::tabulate(bits as usize, 2, |index| index + 2))
    }

    /// The terms of `nodes` variables, abstractions and applications, at most 28.
    pub fn with_nodes(nodes: u32) -> Result<Self, SizeError> {
        check("the list of closed terms by nodes", nodes, 0..=28)?;
        Ok(Self::tabulate(nodes as usize, 1, |_| 1))
    }

    /// An abstraction or application adds `cost` to the size, and a variable what its index decides.
    fn tabulate(whole: usize, cost: usize, variable_cost: fn(usize) -> usize) -> Self {
        let (mut choices, mut holes) = (Vec::<Choice>::new(), Vec::<Vec<Hole>>::new());
        for size in 0..=whole {
            let mut by_scope = Vec::new();
            for scope in 0..=(whole - size) / cost {
                let mut tops = Vec::new();
                if let Some(inner) = size.checked_sub(cost) {
                    tops.push(Top::Abstraction(holes[inner][scope + 1]));
                    let split =
                        |left: usize| Top::Application(holes[left][scope], holes[inner - left][scope]);
                    tops.extend((0..=inner).map(split));
                }
                let indices = (0..scope).filter(|&index| variable_cost(index) == size);
                tops.extend(indices.map(|index| Top::Variable(index as u8)));
                tops.retain(|top| top.terms() > 0);
                let terms = tops.iter().map(|top| top.terms()).sum();
                by_scope.push(Hole { first_choice: choices.len() as u32, terms });
                let choice =
                    |(rank, &top)| Choice { top, terms: Top::terms(top), is_last: rank == tops.len() };
                choices.extend((1..).zip(&tops).map(choice));
            }
            holes.push(by_scope);
        }
        Self { choices, root: holes[whole][0], most_nodes: whole / cost }
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.root.terms
    }

    /// The term of this rank, from 0: abstractions first, then applications by their function's size,
    /// then variables by their index.
    pub fn get(&self, rank: u64) -> Option<Term> {
        if rank >= self.count() {
            return None;
        }
        // The arguments still to come, each with its rank. No term here has more than 15 applications.
        let (mut waiting, mut waits) = ([(Hole::default(), 0); 16], 0);
        let (mut linker, mut next, mut deepest) = (Linker::new(self.most_nodes), (self.root, rank), 0);
        loop {
            let (choice, rank) = self.choose(next.0, next.1);
            next = match self.choices[choice].top {
                Top::Abstraction(body) => {
                    linker.push(Op::Lam(linker.binders()));
                    deepest = deepest.max(linker.binders());
                    (body, rank)
                }
                Top::Application(function, argument) => {
                    linker.push(Op::App);
                    (waiting[waits], waits) = ((argument, rank % argument.terms), waits + 1);
                    (function, rank / argument.terms)
                }
                Top::Variable(index) => {
                    linker.push(Op::Bound(index.into()));
                    let Some(last) = usize::checked_sub(waits, 1) else { break };
                    waits = last;
                    waiting[last]
                }
            };
        }
        Some(linker.finish(Names::first_fresh(deepest as usize)))
    }

    /// The choice that starts the term of this rank in `hole`, and the term's rank among that choice's.
    #[inline]
    fn choose(&self, hole: Hole, mut rank: u64) -> (usize, u64) {
        let mut choice = hole.first_choice as usize;
        while let Some(rest) = rank.checked_sub(self.choices[choice].terms) {
            (choice, rank) = (choice + 1, rest);
        }
        (choice, rank)
    }

    pub(crate) fn walk_from(&self, rank: u64) -> Option<Walk<'_>> {
        if rank >= self.count() {
            return None;
        }
        let mut ranks = Vec::with_capacity(16);
        ranks.push(rank);
        let mut choose = |hole: Hole| {
            let (choice, rank) = self.choose(hole, ranks.pop().unwrap_or(0));
            match self.choices[choice].top {
                Top::Variable(_) => {}
                Top::Abstraction(_) => ranks.push(rank),
                Top::Application(_, argument) => ranks.extend([rank % argument.terms, rank / argument.terms]),
            }
            choice as u32
        };
        let mut walk =
            Walk { choices: &self.choices, code: Compact::EMPTY, places: [Place::ROOT; 32], unexhausted: 0 };
        walk.fill(0, Place { choice: choose(self.root), ..Place::ROOT }, choose);
        Some(walk)
    }
}

/// One term after another, each written over the last from the first node at which they differ.
pub(crate) struct Walk<'t> {
    choices: &'t [Choice],
    pub code: Compact,
    places: [Place; 32],
    /// A bit for each node that has a further choice.
    unexhausted: u32,
}

#[derive(Clone, Copy)]
struct Place {
    choice: u32,
    /// The nearest application above whose argument comes after this node.
    waiting: Option<u8>,
}

impl Place {
    const ROOT: Self = Self { choice: 0, waiting: None };
}

impl Walk<'_> {
    /// Goes to the next rank, and gives the first node that changes. The last term stays as it is.
    #[inline]
    pub fn advance(&mut self) -> usize {
        let Some(at) = self.unexhausted.checked_ilog2() else { return 0 };
        let (at, place) = (at as usize, self.places[at as usize]);
        self.fill(at, Place { choice: place.choice + 1, ..place }, |hole| hole.first_choice);
        at
    }

    /// Writes `place` at `at`, and the rest of the term as `choose` says.
    #[inline]
    fn fill(&mut self, mut at: usize, mut place: Place, mut choose: impl FnMut(Hole) -> u32) {
        self.unexhausted &= (1 << at) - 1;
        loop {
            self.places[at] = place;
            let choice = &self.choices[place.choice as usize];
            self.unexhausted |= u32::from(!choice.is_last) << at;
            let (hole, waiting) = match choice.top {
                Top::Abstraction(body) => {
                    self.code.pieces[at] = Piece::Abstraction;
                    (body, place.waiting)
                }
                Top::Application(function, _) => (function, Some(at as u8)),
                Top::Variable(index) => {
                    self.code.pieces[at] = Piece::Variable(index);
                    let Some(application) = place.waiting.map(usize::from) else { break };
                    self.code.pieces[application] = Piece::Application(at as u8 + 1);
                    let Place { choice, waiting } = self.places[application];
                    let Top::Application(_, argument) = self.choices[choice as usize].top else {
                        unreachable!("only an application waits")
                    };
                    (argument, waiting)
                }
            };
            (at, place) = (at + 1, Place { choice: choose(hole), waiting });
        }
        self.code.len = at + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_meets_each_rank_in_turn() {
        for terms in [ClosedTerms::new(21), ClosedTerms::with_nodes(8)].map(Result::unwrap) {
            let mut walk = terms.walk_from(0).unwrap();
            for rank in 0..terms.count() {
                assert_eq!(Some(walk.code.term()), terms.get(rank));
                walk.advance();
            }
        }
        for terms in [ClosedTerms::new(64), ClosedTerms::with_nodes(28)].map(Result::unwrap) {
            for rank in [0, terms.count() / 3, terms.count() - 2] {
                let mut walk = terms.walk_from(rank).unwrap();
                walk.advance();
                assert_eq!(Some(walk.code.term()), terms.get(rank + 1));
            }
        }
    }
}
