#![allow(dead_code, reason = "each test file uses a part")]

pub mod bits;
pub mod shapes;

use liam_engine::generate::{Family, RandomTerms};
use liam_engine::{Answer, Goal, Limits, Machine, Outcome, Term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const OMEGA: &str = r"(\x. x x) (\x. x x)";
pub const LAMBDA: &str = r"(\x. \y. x x) (\x. \y. x x)";

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn term(text: &str) -> Term {
    text.parse().unwrap()
}

pub fn member(family: &str, n: u32) -> Term {
    Family::named(family).unwrap().term(n).unwrap()
}

pub fn run(machine: Machine, term: &Term, goal: Goal, steps: u64) -> Outcome {
    machine.run(term, goal, Limits::default().steps(steps)).unwrap()
}

pub fn finished(outcome: &Outcome) -> bool {
    !matches!(outcome.answer, Answer::Limit(_))
}

pub fn count(outcome: &Outcome, transition: &str) -> u64 {
    outcome.transitions.iter().find(|(name, _)| *name == transition).map_or(0, |(_, count)| *count)
}

/// Open terms with ES and shadowing.
pub fn written() -> impl Strategy<Value = String> {
    let name = || prop::sample::select(vec!["a", "b", "c", "d"]);
    name().prop_map(String::from).prop_recursive(7, 40, 2, move |inner| {
        prop_oneof![
            3 => (name(), inner.clone()).prop_map(|(x, t)| format!(r"(\{x}. {t})")),
            3 => (inner.clone(), inner.clone()).prop_map(|(t, u)| format!("({t} {u})")),
            3 => (name(), inner.clone(), inner.clone()).prop_map(|(x, t, u)| format!(r"((\{x}. {t}) {u})")),
            1 => (name(), inner.clone(), inner).prop_map(|(x, t, u)| format!("{t}[{x} <- {u}]")),
        ]
    })
}

/// Those, closed redex-rich ones, iterations of them, which run long enough to be compiled, and long,
/// narrow and wide ones.
pub fn terms() -> impl Strategy<Value = Term> {
    let rich = || {
        (2..40u32, any::<u64>()).prop_map(|(size, seed)| RandomTerms::redex_rich(size, seed).unwrap().get(0))
    };
    let iterated = |t: String| {
        term(&format!(r"let two = \f x. f (f x) in (\f x. f (f (f (f x)))) two (\a. {t} a) (\i. i)"))
    };
    prop_oneof![
        written().prop_map(|text| term(&text)),
        rich(),
        written().prop_map(iterated),
        rich().prop_map(move |t| iterated(format!("({t})"))),
        (prop::sample::select(Family::ALL.iter().collect::<Vec<_>>()), 1..6u32)
            .prop_map(|(family, n)| family.term(n).unwrap()),
        shapes::shaped(60).prop_map(|text| term(&text)),
    ]
}

/// Runs every machine that takes `goal`, and holds each to the others.
pub fn cross_check(term: &Term, goal: Goal, steps: u64) {
    let able = Machine::ALL.iter().filter(|machine| machine.normalises() || !goal.normalises());
    let runs: Vec<_> = able.map(|&machine| (machine, run(machine, term, goal, steps))).collect();
    for (at, (one, ours)) in runs.iter().enumerate() {
        for (other, theirs) in &runs[..at] {
            let both = finished(ours) && finished(theirs);
            let case = format_args!("{one} and {other}, {goal:?}, {steps} steps, on {term}");
            assert!(!both || ours.answer == theirs.answer, "{case}");
            if one.costs_of() != other.costs_of() {
                continue;
            }
            if both || !(one.predicts() || other.predicts()) {
                assert!((&ours.answer, ours.depth) == (&theirs.answer, theirs.depth), "{case}");
                assert!(
                    ours.peak_cells == theirs.peak_cells || !(one.has_peak() && other.has_peak()),
                    "{case}"
                );
                let close = (ours.steps.log10() - theirs.steps.log10()).abs() < 4e-7;
                assert!(
                    if ours.estimated || theirs.estimated { close } else { ours.steps == theirs.steps },
                    "{case}"
                );
            }
            assert!(one.predicts() || other.predicts() || ours.transitions == theirs.transitions, "{case}");
        }
    }
}

pub fn goals() -> impl Strategy<Value = Goal> {
    prop_oneof![
        (0..5u32).prop_map(Goal::Depth),
        Just(Goal::Auto),
        Just(Goal::NormalForm),
        (0..6u64).prop_map(Goal::Take),
    ]
}
