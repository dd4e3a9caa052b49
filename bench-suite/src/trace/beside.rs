//! The KAM, kept in step with the IAM.
//!
//! Outside its backtrackings, the IAM goes down through exactly the KAM's states. Where the KAM looks a
//! variable up in one step, the IAM searches for the same argument, and the KAM waits for it.

use liam_engine::Term;
use liam_engine::theory::{Direction, KamState, Place, SpaceKamState, State, Transition};

type Run<'a, T, S> = Box<dyn Iterator<Item = (T, S)> + 'a>;

/// The IAM's transitions from `start`, or with `None` those to the normal form of `term`.
pub fn iam_run<'a>(term: &Term, start: Option<&State>) -> Run<'a, Transition, State> {
    match start {
        Some(start) => Box::new(std::iter::successors(start.step(), |(_, state)| state.step())),
        None => Box::new(State::normalising(term)),
    }
}

/// The same for the KAM.
pub fn kam_run<'a>(term: &Term, start: Option<&KamState>) -> Run<'a, &'static str, KamState> {
    match start {
        Some(start) => Box::new(std::iter::successors(start.step(), |(_, state)| state.step())),
        None => Box::new(KamState::normalising(term)),
    }
}

/// The same for the Space KAM.
pub fn space_kam_run<'a>(term: &Term, start: Option<&SpaceKamState>) -> Run<'a, &'static str, SpaceKamState> {
    match start {
        Some(start) => Box::new(std::iter::successors(start.step(), |(_, state)| state.step())),
        None => Box::new(SpaceKamState::normalising(term)),
    }
}

pub struct Companion {
    pub step: u64,
    /// The transition that led to `state`.
    pub transition: Option<&'static str>,
    pub state: KamState,
    rest: Run<'static, &'static str, KamState>,
}

impl Companion {
    /// At `depth`, or with `None` towards the normal form.
    pub fn new(term: &Term, depth: Option<u32>) -> Self {
        let state = KamState::initial(term, depth.unwrap_or(0));
        let rest = kam_run(term, depth.map(|_| &state));
        Self { step: 0, transition: None, state, rest }
    }

    /// Makes the KAM's next transition if the IAM has just made the last of those that stand for it.
    pub fn follow(&mut self, transition: Transition, iam: &State) {
        // The KAM turns to an argument of the normal form without a transition.
        let is_asked =
            || transition == Transition::Arg && iam.log_places().next() == Some((0, Place::Question));
        if iam.direction() == Direction::Down
            && iam.backtrackings() == 0
            && !is_asked()
            && let Some((name, state)) = self.rest.next()
        {
            (self.step, self.transition, self.state) = (self.step + 1, Some(name), state);
        }
    }
}

#[cfg(test)]
mod tests {
    use liam_engine::generate::RandomTerms;
    use liam_engine::{Goal, Limits, Machine, Shape};

    use super::*;

    #[test]
    fn the_kam_makes_each_of_its_steps_where_the_iam_is() {
        let (terms, mut backtracked) = (RandomTerms::redex_rich(30, 7).unwrap(), 0);
        for (term, depth) in
            (0..300).map(|rank| (terms.get(rank), [Some(0), Some(3), None][rank as usize % 3]))
        {
            let goal = depth.map_or(Goal::NormalForm, Goal::Depth);
            let steps =
                |machine: Machine| machine.run(&term, goal, Limits::default().steps(2000)).unwrap().steps;
            if steps(Machine::IAM) == 2000 {
                continue;
            }
            let mut kam = Companion::new(&term, depth);
            for (transition, iam) in iam_run(&term, depth.map(|depth| State::initial(&term, depth)).as_ref())
            {
                let before = kam.step;
                kam.follow(transition, &iam);
                assert!(kam.step == before || kam.state.position() == iam.position(), "{term}");
                backtracked += usize::from(transition == Transition::Bt1);
                for (_, place) in iam.log_places().chain(iam.tape_places()) {
                    let Place::Occurrence(node) = place else { continue };
                    assert!(matches!(term.nodes()[node].shape(), Shape::Bound(_)), "{term}");
                }
            }
            assert_eq!(steps(Machine::KAM), kam.step, "{term} at {depth:?}");
        }
        assert!(backtracked > 200, "{backtracked}");
    }
}
