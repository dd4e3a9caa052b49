//! Expected answers.

use liam_engine::{Answer, Goal, Limits, Machine, Node, Shape, Term};

use crate::results::Verdict;

#[derive(Clone, Debug)]
pub enum Expected {
    /// The normal form, which also gives the answer at every depth.
    Normal(Term),
    /// The head normal form; only the number of its arguments counts.
    Head(Term),
    /// There is no head normal form, so a run can only reach a limit or run out of depth.
    Unsolvable,
}

/// What a suite says of an entry's answer.
#[derive(Clone, Debug)]
pub enum SuiteAnswer {
    Known(Expected),
    /// A term whose normal form is expected. It sees the entry's definitions and parameters.
    Computed(String),
    /// The decoded output.
    Output(String),
}

/// Whether `found` is `expected`, but for the parts that it has the variable `hole` for.
fn matches(expected: &Term, found: &Term, hole: Option<&str>) -> bool {
    let Some(hole) = hole else { return expected == found };
    let (mut pairs, mut partners) = (vec![(expected.root(), found.root())], vec![0; found.size()]);
    while let Some((ours, theirs)) = pairs.pop() {
        partners[theirs.id()] = ours.id();
        let is_partner = |ours: &Node, theirs: &Node| partners[theirs.id()] == ours.id();
        match (ours.shape(), theirs.shape()) {
            (_, Shape::Free) if found.name(theirs) == Some(hole) => {}
            (Shape::Free, Shape::Free) if expected.name(ours) == found.name(theirs) => {}
            (Shape::Bound(ours), Shape::Bound(theirs)) if is_partner(ours, theirs) => {}
            (Shape::Lam(ours), Shape::Lam(theirs)) => pairs.push((ours, theirs)),
            (Shape::App(t, u), Shape::App(v, w)) => pairs.extend([(u, w), (t, v)]),
            _ => return false,
        }
    }
    true
}

/// `⟦t⟧k`, read off a head normal form. `None` if the term is none.
pub fn read_head(term: &Term, goal: Goal) -> Option<Verdict> {
    let (mut node, mut abstractions, mut args) = (term.root(), 0, 0);
    while let Shape::Lam(body) = node.shape() {
        (node, abstractions) = (body, abstractions + 1);
    }
    while let Shape::App(function, _) = node.shape() {
        (node, args) = (function, args + 1);
    }
    let depth = if let Goal::Depth(depth) = goal { depth.into() } else { abstractions };
    let Some(unused) = u64::checked_sub(depth, abstractions) else { return Some(Verdict::Abstraction) };
    match node.shape() {
        Shape::Bound(binder) => Some(Verdict::Bound { index: binder.id() as u64, args: args + unused }),
        Shape::Free => Some(Verdict::Free { name: term.name(node)?.to_owned(), args: args + unused }),
        _ => None,
    }
}

impl Expected {
    /// Whether a run gave this answer. `None` if it gave none.
    pub fn judge(&self, answer: &Answer, hole: Option<&str>, goal: Goal) -> Option<bool> {
        Some(match (self, answer) {
            (_, Answer::Limit(_)) => return None,
            (Self::Unsolvable, answer) => *answer == Answer::Abstraction,
            (Self::Normal(expected), Answer::Normal(term)) => matches(expected, term, hole),
            (Self::Head(expected), Answer::Normal(term)) => {
                read_head(expected, goal) == read_head(term, goal)
            }
            (Self::Normal(expected) | Self::Head(expected), answer) => {
                read_head(expected, goal) == Some(answer.into())
            }
        })
    }

    /// Whether a proof that `goal` is never reached is as expected. `None` if it could be either.
    pub fn judge_divergence(&self, goal: Goal) -> Option<bool> {
        match self {
            Self::Normal(_) => Some(false),
            // A term without a normal form may still have a head normal form.
            _ if goal.normalises() => None,
            Self::Head(_) => Some(false),
            Self::Unsolvable => Some(true),
        }
    }

    /// The answer as a record would have it. `None` if there is no head normal form.
    pub fn verdict(&self, goal: Goal) -> Option<Verdict> {
        match self {
            Self::Unsolvable => None,
            // A run gives the binders the names that they have in records.
            Self::Normal(term) if goal.normalises() => {
                Some((&Machine::LAZY_KAM.run(term, goal, Limits::default()).ok()?.answer).into())
            }
            Self::Normal(term) | Self::Head(term) => read_head(term, goal),
        }
    }
}
