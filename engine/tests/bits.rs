//! A state's bits are the length of a string from which it can be read back.

mod common;

use std::time::Duration;

use common::bits::{check_strings, machines_with_states, run_with_bits};
use common::*;
use liam_engine::{Answer, Count, Goal, Limit, Limits, Machine, Outcome, Snapshot, Term, theory};
use proptest::prelude::*;

fn observed(machine: Machine, term: &Term, goal: Goal, steps: u64) -> (Outcome, Vec<Snapshot>) {
    let (limits, mut seen) = (Limits::default().steps(steps).counting_bits(true), Vec::new());
    (
        machine.observe(term, goal, limits, &mut |snapshot: &Snapshot| seen.push(snapshot.clone())).unwrap(),
        seen,
    )
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn states_come_back_whole_from_as_many_bits_as_are_counted(term in terms(), goal in goals(), steps in 0..400u64) {
        for machine in machines_with_states() {
            check_strings(machine, &term, goal, steps, 30_000);
        }
    }

    /// A stride of one leaves the IAM no room for a table's move.
    #[test]
    fn counting_changes_nothing_and_nor_does_the_stride(term in terms(), goal in goals(), steps in 0..6000u64) {
        for machine in machines_with_states() {
            let (plain, counted) = (run(machine, &term, goal, steps), run_with_bits(machine, &term, goal, steps));
            let (stepped, seen) = observed(machine, &term, goal, steps);
            let costs = |run: &Outcome| (run.answer.clone(), run.steps.clone(), run.transitions.clone(), run.peak_cells.clone());
            prop_assert_eq!((costs(&plain), plain.peak_bytes, &plain.peak_bits), (costs(&counted), counted.peak_bytes, &None));
            prop_assert_eq!(costs(&plain), costs(&stepped), "{}", machine);
            prop_assert_eq!((&counted.peak_bits, &counted.total_bits), (&stepped.peak_bits, &stepped.total_bits), "{}", machine);
            if let Goal::Depth(_) = goal {
                prop_assert_eq!(seen.into_iter().map(|snapshot| snapshot.bits).max().flatten(), counted.peak_bits);
            }
        }
    }
}

#[test]
fn long_narrow_and_wide_terms_come_back() {
    let names = |width: usize| (0..width).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" ");
    let long = format!(r"{} (\i. i) z", shapes::numeral(150));
    let narrow = format!("{}x0", r"\x0. ".repeat(300));
    let wide = format!(r"(\{0}. k {0}) {1}", names(40), r"((\i. i) z) ".repeat(40));
    // An index past 1,024 gives the KAMs their shortcuts.
    let far = format!(r"\{}. x0 x1", names(1030));
    for text in [long, narrow, wide, far] {
        for machine in machines_with_states() {
            check_strings(machine, &term(&text), Goal::NormalForm, 1100, 60_000);
        }
    }
}

#[test]
fn one_state_of_each_machine() {
    let term = term(r"(\x. x x) (\y. y)");
    let state =
        |machine, step| theory::write_states(machine, &term, Some(0)).unwrap().nth(step).unwrap().bits;
    let spaced = |text: &str| text.replace(' ', "");
    assert_eq!(state(Machine::IAM, 5), spaced("011 1  1 00110  0"));
    assert_eq!(state(Machine::JAM, 5), spaced("011 1 010  0 00110  0"));
    assert_eq!(state(Machine::KAM, 3), spaced("110 010  0 011  00111 1"));
    assert_eq!(state(Machine::SPACE_KAM, 3), spaced("110  011  011"));
    assert_eq!(state(Machine::LAZY_KAM, 3), spaced("110 010  1 0 011 0 0  011 0"));
}

/// Each bullet counts in every state, whether or not the run comes to need it.
#[test]
fn the_deepest_tape_is_counted_without_being_made() {
    let (free, depth) = (term("x"), u64::from(u32::MAX));
    let bits = |machine| run_with_bits(machine, &free, Goal::Depth(u32::MAX), 0).total_bits.unwrap();
    assert_eq!(bits(Machine::IAM), 2 + depth);
    // The addresses 2 to 2³²: all those of 2 to 32 digits, and one of 33.
    assert_eq!(bits(Machine::SPACE_KAM), 1 + (1..32).map(|k| (2 * k + 1) << k).sum::<u64>() + 65);
}

#[test]
fn a_limit_leaves_the_bits_of_the_steps_that_were_made() {
    let growing = term(r"(\x. x x x) (\x. x x x)");
    let limits = Limits::default().steps(u64::MAX).counting_bits(true);
    for machine in machines_with_states() {
        let by_time = (Limit::Time, limits.time(Duration::from_millis(5)));
        for (limit, limits) in [by_time, (Limit::Memory, limits.bytes(100))] {
            let cut = machine.run(&growing, Goal::Auto, limits).unwrap();
            let again = run_with_bits(machine, &growing, Goal::Auto, cut.steps.to_u64().unwrap());
            assert_eq!(cut.answer, Answer::Limit(limit), "{machine}");
            assert!(cut.total_bits > Some(Count::default()), "{machine}");
            assert_eq!(
                (cut.peak_cells, cut.peak_bits, cut.total_bits),
                (again.peak_cells, again.peak_bits, again.total_bits)
            );
        }
    }
}

/// The predictor comes by the same figures in quite another way.
#[test]
fn bits_that_outgrow_a_word_are_exact() {
    let twice = term(&format!(r"(\e. e (\u. e)) ({})", member("env-explosion", 140)));
    let outcome = run_with_bits(Machine::SPACE_KAM, &twice, Goal::Depth(2), 10_000);
    assert!(finished(&outcome) && outcome.peak_bits.unwrap().log10() > 40.0);
    bits::cross_check(&twice, Goal::Depth(2), 10_000);
}

/// The IAM's steps have thousands of digits here, and its bits only a few.
#[test]
fn a_limit_holds_where_the_bits_are_the_cheaper_part() {
    let chain = member("identities", 4000);
    let run = |limits: Limits| Machine::IAM_PREDICT.run(&chain, Goal::Depth(0), limits).unwrap();
    let whole = run(Limits::default().counting_bits(true));
    let cut = run(Limits::default().bytes(whole.peak_bytes - 1).counting_bits(true));
    assert_eq!(cut.answer, Answer::Limit(Limit::Memory));
    let again = run(Limits::default().steps(cut.own_steps.unwrap()).counting_bits(true));
    assert!(finished(&whole) && cut.peak_bits.is_some() && cut.peak_bits == again.peak_bits);
}

#[test]
fn the_machine_on_nets_has_none() {
    assert_eq!(run_with_bits(Machine::NET_IAM, &term("x"), Goal::Auto, 9).peak_bits, None);
    assert!(theory::write_states(Machine::NET_IAM, &term("x"), None).is_none());
}
