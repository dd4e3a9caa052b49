//! Predictions and explanations against the real machines, node by node.

mod common;

use std::collections::BTreeMap;

use common::*;
use liam_engine::explain::{Explanation, Spacing, explain, explains, profile, profile_of};
use liam_engine::theory::{KamState, SpaceKamState, State, Transition};
use liam_engine::{Answer, Count, Goal, Limit, Limits, Machine, Outcome, Shape, Snapshot, Term};
use proptest::prelude::*;

fn explained(machine: Machine, term: &Term, goal: Goal, steps: u64) -> Explanation {
    explain(machine, term, goal, Limits::default().steps(steps)).unwrap()
}

fn by_node(term: &Term, of: impl Fn([usize; 1]) -> Count) -> Vec<u64> {
    (0..term.size()).map(|node| of([node]).to_u64().unwrap()).collect()
}

/// The literal IAM's steps by node, its sizes, and the positions by node at its first peak.
fn literal(term: &Term, depth: u32) -> (Vec<u64>, Vec<u64>, Vec<u64>) {
    use Transition::*;
    let (mut state, mut steps, mut held) =
        (State::initial(term, depth), vec![0; term.size()], vec![0; term.size()]);
    let (mut sizes, mut peak, mut at_peak) = (vec![state.cells()], state.cells(), held.clone());
    while let Some((transition, next)) = state.step() {
        let node = match transition {
            Dot1 | Dot2 | Es | Var | Var2 => state.position(),
            Arg | Bt1 => term.nodes()[state.position()].parent().unwrap().id(),
            _ => next.position(),
        };
        steps[node] += 1;
        held[node] = held[node] + u64::from(matches!(transition, Var | Var2))
            - u64::from(matches!(transition, Bt2 | Var3));
        if next.cells() > peak {
            (peak, at_peak) = (next.cells(), held.clone());
        }
        sizes.push(next.cells());
        state = next;
    }
    (steps, sizes, at_peak)
}

/// The run, and the first step after which a state has its peak.
fn watched(machine: Machine, term: &Term, goal: Goal, steps: u64) -> (Outcome, Vec<Count>) {
    let mut sizes = Vec::new();
    let mut observer = |seen: &Snapshot| sizes.push(seen.cells.clone());
    (machine.observe(term, goal, Limits::default().steps(steps), &mut observer).unwrap(), sizes)
}

fn same_run(explanation: &Explanation, real: &Outcome, term: &Term) {
    let Explanation { outcome, transitions, .. } = explanation;
    assert_eq!((&outcome.answer, outcome.depth), (&real.answer, real.depth));
    assert_eq!((&outcome.steps, &outcome.peak_cells), (&real.steps, &real.peak_cells));
    let counts: BTreeMap<_, _> =
        transitions.iter().map(|(name, count)| (*name, count.to_u64().unwrap())).collect();
    assert_eq!(counts, real.transitions.iter().copied().collect());
    assert_eq!(explanation.steps_of(0..term.size()), real.steps);
    let held = explanation.cells_of(0..term.size()).to_u64().unwrap();
    assert_eq!(real.peak_cells, held + explanation.bullets().to_u64().unwrap());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_iam_is_explained_node_by_node(term in terms(), depth in 0..4u32, points in 1..12usize, geometric: bool) {
        prop_assume!(finished(&run(Machine::IAM, &term, Goal::Depth(depth), 3000)));
        let (steps, sizes, held) = literal(&term, depth);
        let explanation = explained(Machine::IAM, &term, Goal::Depth(depth), 100_000);
        prop_assert_eq!(by_node(&term, |node| explanation.steps_of(node)), steps);
        prop_assert_eq!(by_node(&term, |node| explanation.cells_of(node)), held);
        let peak_step = sizes.iter().position(|size| Some(size) == sizes.iter().max()).unwrap();
        prop_assert_eq!(explanation.peak_step, peak_step as u64);
        let spacing = if geometric { Spacing::Geometric } else { Spacing::Even };
        let (stretches, mut from) = (profile(&term, Goal::Depth(depth), Limits::default(), points, spacing).stretches, 0);
        prop_assert!(stretches.len() <= points);
        for stretch in stretches {
            let to = stretch.steps.to_u64().unwrap() as usize;
            prop_assert_eq!(stretch.cells, *sizes[from..=to].iter().max().unwrap());
            from = to;
        }
        prop_assert_eq!(from + 1, sizes.len());
    }

    #[test]
    fn predictions_and_explanations_equal_the_iam_under_every_goal(term in terms(), goal in goals(), own in 0..80u64) {
        let (real, sizes) = watched(Machine::IAM, &term, goal, 20_000);
        prop_assume!(finished(&real));
        cross_check(&term, goal, 20_000);
        let explanation = explained(Machine::IAM, &term, goal, 100_000);
        same_run(&explanation, &real, &term);
        if goal.normalises() && real.steps != 0 {
            // A stretch holds both its ends, and a question may come between two transitions.
            let first = sizes.iter().position(|size| *size == real.peak_cells).unwrap_or(sizes.len()) as u64;
            prop_assert!(explanation.peak_step == first || explanation.peak_step == first + 1);
        }
        prop_assert_eq!(&profile(&term, goal, Limits::default(), 7, Spacing::Suited).outcome.peak_cells, &real.peak_cells);
        let (stopped, predicted) = (explained(Machine::IAM, &term, goal, own).outcome, run(Machine::IAM_PREDICT, &term, goal, own));
        prop_assert!(predicted.steps <= real.steps && predicted.peak_cells <= real.peak_cells);
        prop_assert_eq!((stopped.steps, stopped.peak_cells), (predicted.steps, predicted.peak_cells));
    }

    #[test]
    fn the_kams_are_explained_as_they_run(term in terms(), goal in goals(), steps in 0..3000u64) {
        for machine in [Machine::KAM, Machine::LAZY_KAM] {
            let (real, explanation) = (run(machine, &term, goal, steps), explained(machine, &term, goal, steps));
            same_run(&explanation, &real, &term);
            // Only a probe that is not yet bound is nobody's.
            let probes = if goal.normalises() { 1 } else { real.depth };
            prop_assert!(explanation.bullets() <= probes.into(), "{}: {} bullets", machine, explanation.bullets());
        }
    }

    #[test]
    fn bits_are_shared_out_under_every_goal(term in terms(), goal in goals()) {
        let limits = |steps| Limits::default().steps(steps).counting_bits(true);
        for machine in Machine::ALL.iter().copied().filter(|&one| explains(one) && one.costs_of() == one) {
            let real = machine.run(&term, goal, limits(2000)).unwrap();
            if !finished(&real) {
                continue;
            }
            let explanation = explain(machine, &term, goal, limits(20_000)).unwrap();
            same_run(&explanation, &real, &term);
            prop_assert_eq!(&explanation.outcome.peak_bits, &real.peak_bits, "{}", machine);
            let [held, others] = [explanation.bits_of(0..term.size()), explanation.other_bits()]
                .map(|bits| bits.unwrap().to_u64().unwrap());
            prop_assert_eq!(real.peak_bits.unwrap(), held + others, "{}", machine);
            // In a closed state there is only the node, with a direction or the number of cells.
            let start = 2 * (held + others).ilog2() + term.size().ilog2() + 5;
            let is_closed = goal == Goal::Depth(0);
            prop_assert!(!is_closed || machine == Machine::IAM || others <= start.into(), "{}", machine);
        }
    }

    #[test]
    fn a_predicted_profile_is_the_watched_one(term in terms(), depth in 0..4u32, points in 1..12usize) {
        let (goal, limits) = (Goal::Depth(depth), |steps| Limits::default().steps(steps).counting_bits(true));
        for machine in [Machine::IAM, Machine::SPACE_KAM] {
            let mut sizes = Vec::new();
            let mut observer = |seen: &Snapshot| sizes.push([Some(seen.cells.clone()), seen.bits.clone()]);
            let real = machine.observe(&term, goal, limits(1000), &mut observer).unwrap();
            if !finished(&real) || real.steps == 0 {
                continue;
            }
            let mut from = 0;
            for stretch in profile_of(machine, &term, goal, limits(10_000), points, Spacing::Even).unwrap().stretches {
                let to = stretch.steps.to_u64().unwrap() as usize;
                let most = [0, 1].map(|unit| sizes[from..to].iter().filter_map(|size| size[unit].clone()).max());
                prop_assert_eq!([Some(stretch.cells), stretch.bits], most, "{}", machine);
                from = to;
            }
            prop_assert_eq!(from, sizes.len());
        }
    }

    #[test]
    fn the_space_kam_is_explained_node_by_node(term in terms(), depth in 0..4u32) {
        let (real, sizes) = watched(Machine::SPACE_KAM, &term, Goal::Depth(depth), 500);
        prop_assume!(finished(&real));
        let (mut state, mut steps) = (SpaceKamState::initial(&term, depth), vec![0; term.size()]);
        while let Some((_, next)) = state.step() {
            steps[std::mem::replace(&mut state, next).position()] += 1;
        }
        let explanation = explained(Machine::SPACE_KAM, &term, Goal::Depth(depth), 100_000);
        prop_assert_eq!(by_node(&term, |node| explanation.steps_of(node)), steps);
        let first = sizes.iter().position(|size| *size == real.peak_cells).unwrap() as u64 + 1;
        prop_assert_eq!(explanation.peak_step, if real.peak_cells == u64::from(depth) { 0 } else { first });
    }

    #[test]
    fn the_kam_s_steps_are_where_the_literal_one_makes_them(term in terms(), depth in 0..4u32) {
        let (mut state, mut steps) = (KamState::initial(&term, depth), vec![0; term.size()]);
        for _ in 0..500 {
            let Some((_, next)) = state.step() else { break };
            steps[std::mem::replace(&mut state, next).position()] += 1;
        }
        let explanation = explained(Machine::KAM, &term, Goal::Depth(depth), 500);
        prop_assert_eq!(by_node(&term, |node| explanation.steps_of(node)), steps);
        let mut variables = term.nodes().iter().filter(|node| matches!(node.shape(), Shape::Bound(_) | Shape::Free));
        prop_assert!(variables.all(|node| explanation.cells_of([node.id()]) == 0));
    }
}

#[test]
fn a_binding_belongs_to_its_binder_and_an_entry_to_its_application() {
    let term = term(r"(\x. f x a) b");
    for machine in [Machine::KAM, Machine::LAZY_KAM] {
        let explanation = explained(machine, &term, Goal::Auto, 100);
        assert_eq!(by_node(&term, |node| explanation.cells_of(node)), [0, 1, 1, 1, 0, 0, 0, 0]);
        assert_eq!(explanation.peak_step, 4);
    }
}

/// The peak has `a x` and `x x`, each with its own copy of `b`, and one more `b`.
#[test]
fn a_closure_belongs_to_its_code() {
    let term = term(r"(\x. f x (a x) (x x)) b");
    let explanation =
        explain(Machine::SPACE_KAM, &term, Goal::Auto, Limits::default().counting_bits(true)).unwrap();
    assert_eq!(by_node(&term, |node| explanation.cells_of(node)), [0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 3]);
    // Their addresses are 8, 6 and 3.
    assert_eq!([7, 10, 13].map(|node| explanation.bits_of([node]).unwrap()), [7, 5, 9]);
}

/// A quadratic run would follow five billion links.
#[test]
fn a_very_wide_term_is_explained() {
    let names = (0..100_000).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" ");
    let wide = term(&format!(r"\{names}. {names}"));
    for machine in [Machine::IAM, Machine::KAM, Machine::SPACE_KAM, Machine::LAZY_KAM] {
        assert!(finished(&explained(machine, &wide, Goal::NormalForm, u64::MAX).outcome), "{machine}");
    }
}

#[test]
fn counts_beyond_a_word_are_explained_exactly() {
    let list = term(&format!(
        r"{} (\rest c. c (\i. i) (({}) rest)) end",
        shapes::numeral(9),
        member("identities", 90)
    ));
    for (term, goal) in
        [(&member("identities", 300), Goal::Auto), (&list, Goal::NormalForm), (&list, Goal::Take(4))]
    {
        let exact = run(Machine::IAM_PREDICT, term, goal, 100_000);
        assert!(finished(&exact) && exact.steps.to_u64().is_none());
        assert!(run(Machine::IAM_ESTIMATE, term, goal, 100_000).steps < exact.steps);
        cross_check(term, goal, 100_000);
        let explanation = explained(Machine::IAM, term, goal, 100_000);
        assert_eq!(explanation.steps_of(0..term.size()), exact.steps);
        let profile = profile(term, goal, Limits::default(), 20, Spacing::Suited).outcome;
        assert_eq!((profile.steps, profile.peak_cells), (exact.steps, exact.peak_cells));
    }
}

#[test]
fn past_exact_numbers_the_shares_are_estimates() {
    let chain = member("identities", 120_000);
    let explanation = explained(Machine::IAM, &chain, Goal::Depth(0), u64::MAX);
    let whole = 120_001.0 * 2f64.log10();
    assert!(explanation.outcome.estimated && (explanation.outcome.steps.log10() - whole).abs() < 1e-6);
    assert!((explanation.steps_of(0..chain.size()).log10() - whole).abs() < 1e-6);
    assert_eq!(explanation.outcome.peak_cells, 119_999);
}

#[test]
fn a_limit_explains_the_run_so_far() {
    for machine in [Machine::IAM, Machine::KAM, Machine::SPACE_KAM, Machine::LAZY_KAM] {
        let growing = term(r"(\x. x x x) (\x. x x x)");
        let explanation = explain(machine, &growing, Goal::Auto, Limits::default().bytes(50_000)).unwrap();
        assert_eq!(explanation.outcome.answer, Answer::Limit(Limit::Memory));
        assert_eq!(explanation.steps_of(0..growing.size()), explanation.outcome.steps);
    }
    assert!(explain(Machine::JAM, &term("x"), Goal::Auto, Limits::default()).is_none());
}

#[test]
fn an_argument_that_ends_in_a_variable_is_predicted_once() {
    let slow = format!("({}) a b", member("powers", 8));
    let shared = term(&format!(r"let slow = {slow} in {} (\rest. c slow rest) z", shapes::numeral(30)));
    let on = |machine| run(machine, &shared, Goal::NormalForm, u64::MAX);
    assert_eq!(on(Machine::IAM_PREDICT).own_steps, on(Machine::LAZY_KAM).steps.to_u64());
    assert_eq!(on(Machine::IAM_PREDICT).steps, on(Machine::IAM).steps);
}
