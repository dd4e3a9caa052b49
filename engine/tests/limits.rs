//! Terms of unusual shapes, and limits on them.

mod common;

use std::time::Duration;

use common::shapes::{numeral, shaped};
use common::*;
use liam_engine::{Answer, Clock, Goal, Limit, Limits, Machine};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn all_machines_agree_on_long_narrow_and_wide_terms(text in shaped(200), goal in goals(), steps in 0..100_000u64) {
        cross_check(&term(&text), goal, steps);
    }
}

/// `bt2` puts the segments of a long log back, and `var` ties them up anew.
#[test]
fn a_log_tied_again_and_again_stays_in_its_store() {
    for layers in 30..130 {
        let text = format!(r"let f = \y. y in {}{} {} f z", r"f \a. ".repeat(layers), numeral(6), numeral(2));
        let [consed, unshared] = [Machine::IAM, Machine::IAM_INPLACE]
            .map(|machine| run(machine, &term(&text), Goal::Auto, 60_000));
        assert_eq!(
            (consed.answer, consed.steps, consed.peak_cells),
            (unshared.answer, unshared.steps, unshared.peak_cells)
        );
    }
}

/// No argument costs the KAMs a transition here, and each ends a burst before the limits are due.
#[test]
fn the_clock_is_read_between_arguments() {
    let wide = term(&format!(r"\x. x{}", " x".repeat(10_000)));
    for machine in [Machine::KAM, Machine::LAZY_KAM] {
        let stop =
            |term| machine.run(term, Goal::NormalForm, Limits::default().time(Duration::ZERO)).unwrap();
        assert_eq!(stop(&wide).answer, Answer::Limit(Limit::Time));
    }
}

#[test]
fn a_clock_leaves_out_a_long_wait() {
    let clock = Clock::start();
    std::thread::sleep(Duration::from_millis(600));
    assert!(clock.elapsed() < Duration::from_millis(600));
}

#[test]
fn long_names_in_a_normal_form_are_charged() {
    let with = |name: &str| {
        let term = term(&format!("{} {} {name} z", numeral(10), numeral(2)));
        Machine::KAM.run(&term, Goal::NormalForm, Limits::default().bytes(1 << 20)).unwrap()
    };
    assert!(finished(&with("short")));
    assert_eq!(with(&"n".repeat(2000)).answer, Answer::Limit(Limit::Memory));
}

#[test]
fn the_compiled_form_is_reported_apart() {
    let power = member("powers", 10);
    let bytes = |machine| run(machine, &power, Goal::Auto, u64::MAX).code_bytes;
    assert_eq!(bytes(Machine::KAM), 8 * (power.size() as u64 + 6));
    assert!(bytes(Machine::IAM) > bytes(Machine::KAM));
}

#[test]
fn a_prefix_and_a_stopped_run_have_holes() {
    let ones = term(r"let ones = \z. z (one (a b)) ones in ones");
    for &machine in Machine::ALL.iter().filter(|machine| machine.normalises()) {
        let take = |source, n| {
            let outcome = run(machine, source, Goal::Take(n), 100_000);
            let Answer::Normal(found) = outcome.answer else { panic!("{machine} gave no prefix") };
            (*found, outcome.hole)
        };
        assert_eq!(take(&ones, 0), (term("_"), Some("_".into())));
        assert_eq!(take(&ones, 2).0, term(r"\z. z (one (a b)) (\z. z (one (a b)) _)"));
        let short = term("f _ (g x)");
        assert_eq!(take(&short, 2), (term("f _ (g _')"), Some("_'".into())));
        assert_eq!(take(&short, 3), (short.clone(), None));
        let stopped = run(machine, &term(&format!(r"\x. x x ({OMEGA}) y")), Goal::NormalForm, 1000);
        assert_eq!(stopped.partial(), Some(term(r"\x. x x _ _")));
    }
}
