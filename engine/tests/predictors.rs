//! The predictors against the machines that they predict.

mod common;

use common::shapes::{numeral, shaped};
use common::*;
use liam_engine::{Answer, Count, Goal, Limit, Limits, Machine, Outcome, Term};
use num_bigint::BigUint;
use proptest::prelude::*;

fn predictors() -> impl Iterator<Item = Machine> {
    Machine::ALL.iter().copied().filter(|machine| machine.predicts())
}

fn with_bits(machine: Machine, term: &Term, goal: Goal, steps: u64) -> Outcome {
    machine.run(term, goal, Limits::default().steps(steps).counting_bits(true)).unwrap()
}

/// The figures of `outcome` that `predictor` gives.
fn figures(predictor: Machine, outcome: &Outcome) -> [Option<Count>; 4] {
    [
        Some(outcome.steps.clone()),
        predictor.has_peak().then(|| outcome.peak_cells.clone()),
        outcome.peak_bits.clone().filter(|_| predictor.has_bits()),
        outcome.total_bits.clone().filter(|_| predictor == Machine::SPACE_KAM_PREDICT),
    ]
}

fn holds_to_its_machine(term: &Term, goal: Goal, own: u64) {
    for predictor in predictors() {
        let real = with_bits(predictor.costs_of(), term, goal, 20_000);
        if !finished(&real) {
            continue;
        }
        let (whole, stopped) =
            (with_bits(predictor, term, goal, 200_000), with_bits(predictor, term, goal, own));
        let case = format_args!("{predictor}, {goal:?}, on {term}");
        assert_eq!((&whole.answer, whole.depth), (&real.answer, real.depth), "{case}");
        assert_eq!(figures(predictor, &whole), figures(predictor, &real), "{case}");
        let mut bounds = figures(predictor, &stopped).into_iter().zip(figures(predictor, &real));
        assert!(bounds.all(|(bound, figure)| bound <= figure), "after {own} steps of {case}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_equals_its_machine_and_a_limit_gives_lower_bounds(term in terms(), goal in goals(), own in 0..60u64) {
        holds_to_its_machine(&term, goal, own);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn also_on_long_narrow_and_wide_terms(text in shaped(400), goal in goals(), own in 0..2000u64) {
        holds_to_its_machine(&term(&text), goal, own);
    }
}

#[test]
fn each_makes_the_transitions_of_call_by_need() {
    let shared = term(&format!(
        r"let slow = {} {} a b in {} (\rest. c slow rest) z",
        numeral(5),
        numeral(2),
        numeral(9)
    ));
    let lazy = run(Machine::LAZY_KAM, &shared, Goal::NormalForm, u64::MAX).steps.to_u64();
    assert!(predictors().all(|machine| run(machine, &shared, Goal::NormalForm, u64::MAX).own_steps == lazy));
}

/// `b b b` asks for `b` twice, so each round doubles the steps, and adds what it added for small `n`.
#[test]
fn steps_by_name_outgrow_a_word() {
    let doubling = |n| term(&format!(r"{} (\b. b b b) (\t f. t) yes no", numeral(n)));
    for predictor in [Machine::KAM_PREDICT, Machine::SPACE_KAM_PREDICT] {
        let steps = |machine, n| run(machine, &doubling(n), Goal::Depth(0), u64::MAX).steps.to_string();
        let steps = |machine, n| steps(machine, n).parse::<BigUint>().unwrap();
        let added = steps(predictor.costs_of(), 6) - steps(predictor.costs_of(), 5);
        for n in [56, 57, 58, 59, 60, 61, 62, 300] {
            assert_eq!(steps(predictor, n + 1) - steps(predictor, n), &added << (n - 5), "{predictor}, {n}");
        }
    }
}

#[test]
fn sizes_outgrow_a_word() {
    for n in (52..66).chain([200]) {
        holds_to_its_machine(&member("env-explosion", n), Goal::Auto, 100);
    }
}

/// The run for the steps and the run for the bits each have numbers that the other lacks.
#[test]
fn both_runs_keep_to_the_memory_limit() {
    let limits = Limits::default().bytes(200_000).counting_bits(true);
    for text in [r"(\x. x x x) (\x. x x x)", r"(\x. x x) (\x a b. x x (\k. k a b) (\k. k b a)) p q"] {
        for predictor in predictors() {
            let outcome = predictor.run(&term(text), Goal::Auto, limits).unwrap();
            assert_eq!(outcome.answer, Answer::Limit(Limit::Memory), "{predictor} on {text}");
            assert!(outcome.peak_bytes < 300_000, "{predictor} on {text}: {}", outcome.peak_bytes);
        }
    }
}

/// Its look-ups take shortcuts, and its closures are too wide for their lists to be kept.
#[test]
fn far_variables_are_weighed() {
    let names: Vec<_> = (0..1500).map(|n| format!("x{n}")).collect();
    let scattered: Vec<_> = (0..1500).map(|n| format!("x{}", n * 7 % 1500)).collect();
    let wide = term(&format!(r"\{}. (\y. x3 y y) (x0 {})", names.join(" "), scattered.join(" ")));
    holds_to_its_machine(&wide, Goal::NormalForm, 2000);
    holds_to_its_machine(&wide, Goal::Auto, 1000);
}

/// A quadratic run would follow 20 billion links.
#[test]
fn a_very_wide_term_is_predicted() {
    let names = (0..200_000).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" ");
    let wide = term(&format!(r"\{names}. {names}"));
    for predictor in predictors() {
        assert!(matches!(run(predictor, &wide, Goal::NormalForm, u64::MAX).answer, Answer::Normal(_)));
    }
}
