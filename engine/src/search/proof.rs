//! Proofs of divergence: which attempts are made, and in what order.

use super::derive::{Deriver, Finding};
use crate::{Answer, Goal, Limits, Machine, Term};

/// How deep closures must look alike to be merged, and the work allowed. Work is counted and not
/// timed, so the same terms are proved on every computer.
type Attempt = (Option<usize>, usize);

/// The work of each quick attempt. Those find all but a few small loops.
const GLANCE: usize = 1_000;
const QUICK: [Attempt; 2] = [(Some(0), GLANCE), (Some(1), GLANCE)];

/// A term that ends within so many steps by need is spared the long attempts.
const TRIAL_STEPS: u64 = 50_000;

const LONG: [Attempt; 7] = [
    (Some(0), 10_000),
    (Some(1), 10_000),
    (Some(2), 20_000),
    (Some(3), 40_000),
    (Some(4), 40_000),
    (Some(6), 40_000),
    (None, 100_000),
];

#[derive(Default)]
pub(super) struct Prover {
    deriver: Deriver,
}

impl Prover {
    pub fn diverges(&mut self, term: &Term, goal: Goal) -> bool {
        if goal == Goal::Take(0) || self.deriver.read(term).is_none() {
            return false;
        }
        match self.deriver.attempt(term, goal, None, GLANCE) {
            Finding::Diverges => true,
            // Nothing was merged, so the term does end.
            Finding::MayEnd => false,
            Finding::OutOfWork => {
                self.any(term, goal, &QUICK) || (!ends_soon(term, goal) && self.any(term, goal, &LONG))
            }
        }
    }

    fn any(&mut self, term: &Term, goal: Goal, attempts: &[Attempt]) -> bool {
        attempts
            .iter()
            .any(|&(sight, work)| self.deriver.attempt(term, goal, sight, work) == Finding::Diverges)
    }
}

fn ends_soon(term: &Term, goal: Goal) -> bool {
    let outcome = Machine::LAZY_KAM.run(term, goal, Limits::default().steps(TRIAL_STEPS).bytes(8 << 20));
    outcome.is_ok_and(|outcome| !matches!(outcome.answer, Answer::Limit(_)))
}

/// Whether `term` is proved never to reach `goal`, on any machine and within any limits.
///
/// | goal | what is proved |
/// |---|---|
/// | [`Goal::Depth`]`(k)` | head reduction gives neither a head variable nor `k + 1` abstractions |
/// | [`Goal::Auto`], or [`Goal::Take`] of 1 or more | the term has no head normal form |
/// | [`Goal::NormalForm`] | the term has no normal form |
///
/// `false` says nothing. The work is bounded: microseconds for a simple loop, and some tens of milliseconds
/// at most, beside a pass over the term.
///
/// ```
/// use liam_engine::{Goal, search::diverges};
///
/// let term = r"\y. (\x. x x) (\x. x x)".parse()?;
/// assert!(diverges(&term, Goal::Auto));
/// assert!(!diverges(&term, Goal::Depth(0)));
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
pub fn diverges(term: &Term, goal: Goal) -> bool {
    Prover::default().diverges(term, goal)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{ClosedTerms, RandomTerms};

    /// A small term that ends is settled at a glance, so only here do the other attempts meet one.
    #[test]
    fn no_merging_proves_a_term_that_ends_to_diverge() {
        let (closed, random) = (ClosedTerms::new(26).unwrap(), RandomTerms::redex_rich(30, 1).unwrap());
        let terms =
            (0..).map_while(|rank| closed.get(rank)).chain((0..3000).map(|number| random.get(number)));
        let mut prover = Prover::default();
        for term in terms {
            prover.deriver.read(&term).unwrap();
            for goal in [Goal::Depth(0), Goal::Depth(2), Goal::Auto, Goal::NormalForm] {
                let outcome = Machine::KAM.run(&term, goal, Limits::default().steps(2000)).unwrap();
                let ends = !matches!(outcome.answer, Answer::Limit(_));
                assert!(!(ends && prover.any(&term, goal, &LONG)), "{goal:?} {term}");
            }
        }
    }
}
