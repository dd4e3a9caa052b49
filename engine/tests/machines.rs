//! The tuned machines against the literal ones, and against each other.

mod common;

use std::collections::BTreeMap;

use common::*;
use liam_engine::theory::{KamState, State};
use liam_engine::{Answer, Count, Goal, Limit, Limits, Machine, Outcome, Snapshot, Term};
use proptest::prelude::*;

fn counts(outcome: &Outcome) -> BTreeMap<String, u64> {
    outcome.transitions.iter().map(|(name, count)| (name.to_string(), *count)).collect()
}

fn costs(outcome: &Outcome) -> (Answer, u64, Count, BTreeMap<String, u64>, Count) {
    (
        outcome.answer.clone(),
        outcome.depth,
        outcome.steps.clone(),
        counts(outcome),
        outcome.peak_cells.clone(),
    )
}

fn literal(term: &Term, depth: u32, limit: u64) -> (Answer, u64, Count, BTreeMap<String, u64>, Count) {
    let (mut state, mut counts, mut steps) = (State::initial(term, depth), BTreeMap::new(), 0);
    let mut peak = state.cells();
    let answer = loop {
        let Some((transition, next)) = state.step() else { break state.answer().unwrap() };
        if steps == limit {
            break Answer::Limit(Limit::Steps);
        }
        *counts.entry(transition.to_string()).or_default() += 1;
        (peak, steps, state) = (peak.max(next.cells()), steps + 1, next);
    };
    (answer, depth.into(), steps.into(), counts, peak.into())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn both_iams_equal_the_literal_one_count_for_count(term in terms(), depth in 0..5u32, limit in 0..4000u64) {
        let expected = literal(&term, depth, limit);
        for machine in [Machine::IAM, Machine::IAM_INPLACE] {
            prop_assert_eq!(&costs(&run(machine, &term, Goal::Depth(depth), limit)), &expected);
        }
    }

    #[test]
    fn the_kam_equals_the_literal_one(term in terms(), depth in 0..5u32, limit in 0..2000u64) {
        let mut expected = BTreeMap::new();
        let states = std::iter::successors(KamState::initial(&term, depth).step(), |(_, state)| state.step());
        states.take(limit as usize).for_each(|(name, _)| *expected.entry(name.to_owned()).or_default() += 1);
        prop_assert_eq!(counts(&run(Machine::KAM, &term, Goal::Depth(depth), limit)), expected);
    }

    #[test]
    fn all_machines_agree_and_jumping_saves_steps(term in terms(), depth in 0..5u32) {
        let iam = run(Machine::IAM, &term, Goal::Depth(depth), 50_000);
        prop_assume!(finished(&iam));
        let on = |machine| run(machine, &term, Goal::Depth(depth), 10_000_000);
        for &machine in Machine::ALL {
            prop_assert_eq!(&on(machine).answer, &iam.answer, "{}", machine);
        }
        prop_assert!(on(Machine::KAM).steps <= on(Machine::JAM).steps && on(Machine::JAM).steps <= iam.steps);
        prop_assert!(count(&on(Machine::LAZY_KAM), "beta") <= count(&on(Machine::KAM), "beta"));
    }

    #[test]
    fn the_prediction_is_exact_and_a_limit_gives_lower_bounds(term in terms(), depth in prop::option::of(0..5u32), own in 0..60u64) {
        let goal = depth.map_or(Goal::Auto, Goal::Depth);
        let iam = run(Machine::IAM, &term, goal, 200_000);
        prop_assume!(finished(&iam));
        let predicted = run(Machine::IAM_PREDICT, &term, goal, 1_000_000);
        prop_assert_eq!((&predicted.answer, predicted.depth), (&iam.answer, iam.depth));
        prop_assert_eq!((&predicted.steps, &predicted.peak_cells), (&iam.steps, &iam.peak_cells));
        let stopped = run(Machine::IAM_PREDICT, &term, goal, own);
        prop_assert!(stopped.own_steps.unwrap() <= own && stopped.steps <= iam.steps && stopped.peak_cells <= iam.peak_cells);
    }

    #[test]
    fn depth_auto_is_the_least_depth_that_succeeds(term in terms()) {
        for &machine in Machine::ALL {
            let auto = run(machine, &term, Goal::Auto, 5000);
            if finished(&auto) {
                let at = |depth: u64| run(machine, &term, Goal::Depth(depth as u32), 5000);
                prop_assert_eq!(costs(&auto), costs(&at(auto.depth)), "{}", machine);
                prop_assert!(auto.depth == 0 || at(auto.depth - 1).answer == Answer::Abstraction);
            }
        }
    }

    /// Watching every step turns the tables and superinstructions off.
    #[test]
    fn single_steps_cost_what_bursts_do(term in terms(), nf: bool, limit in 0..3000u64) {
        for &machine in Machine::ALL.iter().filter(|machine| !machine.predicts()) {
            let goal = if nf && machine.normalises() { Goal::NormalForm } else { Goal::Depth(3) };
            let (mut seen, mut peak) = (BTreeMap::new(), Count::default());
            let mut observer = |snapshot: &Snapshot| {
                peak = peak.clone().max(snapshot.cells.clone());
                snapshot.transition.inspect(|name| *seen.entry(name.to_string()).or_default() += 1);
            };
            let watched = machine.observe(&term, goal, Limits::default().steps(limit), &mut observer).unwrap();
            let outcome = run(machine, &term, goal, limit);
            prop_assert_eq!(costs(&watched), costs(&outcome), "{}", machine);
            prop_assert_eq!((seen, peak), (counts(&outcome), outcome.peak_cells), "{}", machine);
        }
    }

    #[test]
    fn a_run_that_ends_at_the_limit_has_its_answer(term in terms()) {
        for &machine in Machine::ALL {
            let whole = run(machine, &term, Goal::Auto, 5000);
            let steps = whole.own_steps.or(whole.steps.to_u64()).unwrap();
            if finished(&whole) && steps > 0 {
                prop_assert_eq!(run(machine, &term, Goal::Auto, steps).answer, whole.answer);
                prop_assert_eq!(run(machine, &term, Goal::Auto, steps - 1).answer, Answer::Limit(Limit::Steps));
            }
        }
    }
}

/// The literal machine is too slow to reach many collections, so the unshared store stands in.
#[test]
fn collecting_changes_no_count() {
    for (family, n) in
        [("parity", 12), ("powers", 13), ("products", 90), ("turing", 5), ("towers", 4), ("numerals", 9000)]
    {
        let [consed, unshared] = [Machine::IAM, Machine::IAM_INPLACE]
            .map(|machine| run(machine, &member(family, n), Goal::Auto, 2_000_003));
        assert_eq!(costs(&consed), costs(&unshared), "{family}");
    }
}

#[test]
fn a_spine_too_long_for_the_table_is_walked() {
    let long = term(&format!(
        r"(\f x. f (f x)) (\f x. f (f (f (f x)))) (\y. {}y{}) end",
        r"(\u. ".repeat(2500),
        ") k".repeat(2500)
    ));
    let (iam, predicted) = (
        run(Machine::IAM, &long, Goal::Auto, u64::MAX),
        run(Machine::IAM_PREDICT, &long, Goal::Auto, u64::MAX),
    );
    assert_eq!(
        (iam.answer, iam.steps, iam.peak_cells),
        (predicted.answer, predicted.steps, predicted.peak_cells)
    );
}

/// Opening a hash-consed position frees nothing, and each of these is tied up anew from 400 segments.
#[test]
fn many_long_logs_are_hash_consed_and_tied_again() {
    let core = format!("{} {} f z", shapes::numeral(8), shapes::numeral(2));
    let text = format!(r"let f = \y. y in {}{core} {}", r"f \a. ".repeat(400), "a ".repeat(3));
    let [consed, unshared] = [Machine::IAM, Machine::IAM_INPLACE]
        .map(|machine| run(machine, &term(&text), Goal::NormalForm, 400_000));
    assert_eq!(costs(&consed), costs(&unshared));
}

/// Under so many binders the KAM's look-ups take shortcuts.
#[test]
fn far_variables_are_found() {
    let names: Vec<_> = (0..3000).map(|n| format!("x{n}")).collect();
    let scattered: Vec<_> = (0..3000).map(|n| format!(r"((\i. i) x{} x{n})", n * 7 % 3000)).collect();
    let wide = term(&format!(r"\{}. x0 {}", names.join(" "), scattered.join(" ")));
    let normal = term(&format!(r"\{}. x0 {}", names.join(" "), scattered.join(" ").replace(r"(\i. i)", "")));
    let outcome = run(Machine::KAM, &wide, Goal::NormalForm, u64::MAX);
    assert!(outcome.answer == Answer::Normal(normal.into()));
    assert_eq!(count(&outcome, "beta"), 3000);
}

/// A quadratic run would follow 45 billion links.
#[test]
fn the_kam_normalises_a_very_wide_term() {
    let names = (0..300_000).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" ");
    let wide = term(&format!(r"\{names}. {names}"));
    assert!(run(Machine::KAM, &wide, Goal::NormalForm, u64::MAX).answer == Answer::Normal(wide.into()));
}
