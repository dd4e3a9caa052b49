//! The literal machines and rewriting reach normal forms as the tuned machines do.

mod common;

use std::collections::BTreeMap;

use common::*;
use liam_engine::theory::{KamState, Reduction, State, Strategy};
use liam_engine::{Answer, Goal, Limits, Machine};
use proptest::prelude::*;

fn tally(names: impl Iterator<Item = String>) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_same_transitions_lead_to_the_same_normal_form(term in terms()) {
        let run = |machine: Machine| machine.run(&term, Goal::NormalForm, Limits::default().steps(500)).unwrap();
        let (iam, kam) = (run(Machine::IAM), run(Machine::KAM));
        let literal = [
            tally(State::normalising(&term).take(500).map(|(transition, _)| transition.to_string())),
            tally(KamState::normalising(&term).take(500).map(|(transition, _)| transition.to_owned())),
        ];
        for (outcome, literal) in [&iam, &kam].into_iter().zip(literal) {
            let tuned = outcome.transitions.iter().map(|&(name, count)| (name.to_owned(), count));
            prop_assert_eq!(literal, tuned.collect::<BTreeMap<_, _>>());
        }
        let Answer::Normal(normal) = kam.answer else { return Ok(()) };
        for reduction in [
            Reduction::new(&term, Strategy::Normal, 500),
            Reduction::new(&term, Strategy::LinearHead, 500).to_normal_form(),
        ] {
            if let Ok(last) = reduction.take(10_000).last().transpose() {
                prop_assert_eq!(&last.map_or(term.clone(), |(_, last)| last), &*normal);
            }
        }
    }
}
