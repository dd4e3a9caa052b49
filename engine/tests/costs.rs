//! Costs with known closed forms, and the limits.

mod common;

use std::time::Duration;

use common::*;
use liam_engine::{Answer, Goal, Limit, Limits, Machine, MachineError, Snapshot};
use num_bigint::BigUint;

fn costs(machine: Machine, family: &str, n: u32) -> (u64, u64) {
    let outcome = run(machine, &member(family, n), Goal::Depth(0), u64::MAX);
    (outcome.steps.to_u64().unwrap(), outcome.peak_cells.to_u64().unwrap())
}

#[test]
fn identity_chains() {
    for n in 2..16u64 {
        assert_eq!(costs(Machine::IAM, "identities", n as u32), ((2 << n) - 4, n - 1));
        assert_eq!(costs(Machine::KAM, "identities", n as u32), (3 * (n - 1), n - 1));
        assert_eq!(costs(Machine::SPACE_KAM, "identities", n as u32), (3 * (n - 1), n - 1));
        assert_eq!(costs(Machine::JAM, "identities", n as u32), ((3 * n + 2) * (n - 1) / 2, 2 * n - 3));
    }
}

#[test]
fn powers_and_numerals() {
    for n in 1..12u64 {
        assert_eq!(costs(Machine::IAM, "powers", n as u32), ((40 << n) - 20, (2 << n) + 1));
        assert_eq!(costs(Machine::KAM, "powers", n as u32), ((12 << n) - 4, 2 * n + 3));
        assert_eq!(costs(Machine::IAM, "numerals", n as u32).0, 8 * n + 8);
    }
    assert_eq!(costs(Machine::KAM, "towers", 4), (1_356_471, 77));
    assert_eq!(costs(Machine::IAM_PREDICT, "towers", 4), (31_252_360, 131_092));
}

#[test]
fn predictions_outgrow_a_word() {
    for n in [61, 62, 63, 64, 500] {
        let outcome = run(Machine::IAM_PREDICT, &member("identities", n), Goal::Depth(0), u64::MAX);
        assert_eq!(outcome.steps.to_string(), ((BigUint::from(2u8) << n) - 4u8).to_string());
        assert_eq!(outcome.peak_cells, u64::from(n) - 1);
    }
}

/// Each round makes two closures of 2^(k+1) − 1 cells from the two before, and then drops those.
#[test]
fn the_space_kam_counts_what_it_does_not_store() {
    let outcome = run(Machine::SPACE_KAM, &member("env-explosion", 200), Goal::Auto, u64::MAX);
    assert_eq!(outcome.peak_cells.to_string(), ((BigUint::from(2u8) << 201u8) - 2u8).to_string());
    assert!(outcome.peak_bytes < 64 << 10, "{}", outcome.peak_bytes);
}

#[test]
fn hash_consing_holds_only_distinct_live_positions() {
    let [consed, unshared] = [Machine::IAM, Machine::IAM_INPLACE]
        .map(|machine| run(machine, &member("powers", 16), Goal::Depth(0), u64::MAX));
    assert_eq!(consed.peak_cells, (2 << 16) + 1);
    assert!(consed.peak_bytes < 16 << 10 && unshared.peak_bytes > 512 << 10);
    assert!((17..=33).contains(&consed.sampled_positions.unwrap()), "{:?}", consed.sampled_positions);
    assert_eq!(unshared.sampled_positions, None);
}

#[test]
fn call_by_need_evaluates_a_shared_argument_once() {
    let twice = term(r"(\x. x (x done)) ((\i. i) (\j. j))");
    let betas = |machine| count(&run(machine, &twice, Goal::Auto, 100), "beta");
    assert_eq!((betas(Machine::KAM), betas(Machine::LAZY_KAM)), (5, 4));
}

#[test]
fn every_machine_stops_at_a_memory_limit() {
    let growing =
        term(r"(\f x. f (f (f (f (f x))))) (\f x. f (f (f (f (f (f x)))))) (\f x. f (f x)) (\r. r a) b");
    for &machine in Machine::ALL {
        let outcome =
            machine.run(&growing, Goal::Auto, Limits::default().bytes(64 << 10).steps(3_000_000)).unwrap();
        assert!(outcome.peak_bytes < 80 << 10, "{machine}: {}", outcome.peak_bytes);
        assert!(!finished(&outcome));
        assert_eq!(
            outcome.answer == Answer::Limit(Limit::Memory),
            outcome.peak_bytes > 64 << 10,
            "{machine}"
        );
    }
    for machine in [Machine::IAM, Machine::JAM, Machine::KAM] {
        let outcome =
            machine.run(&member("parity", 20), Goal::Auto, Limits::default().bytes(64 << 10)).unwrap();
        assert_eq!(outcome.answer, Answer::Limit(Limit::Memory), "{machine}");
    }
}

#[test]
fn the_predictor_pays_for_its_numbers() {
    let limits = Limits::default().bytes(100_000);
    assert!(finished(&Machine::LAZY_KAM.run(&member("identities", 1500), Goal::Auto, limits).unwrap()));
    let outcome = Machine::IAM_PREDICT.run(&term(OMEGA), Goal::Auto, Limits::default().bytes(4000)).unwrap();
    assert_eq!(outcome.answer, Answer::Limit(Limit::Memory));
    assert!(outcome.steps.log10() > 100.0);
}

#[test]
fn every_machine_stops_at_a_time_limit() {
    for &machine in Machine::ALL {
        for text in [OMEGA, LAMBDA] {
            let outcome = machine
                .run(
                    &term(text),
                    Goal::Auto,
                    Limits::default().steps(u64::MAX).time(Duration::from_millis(2)),
                )
                .unwrap();
            assert_eq!(outcome.answer, Answer::Limit(Limit::Time), "{machine}");
        }
    }
}

#[test]
fn unused_bullets_are_arguments_and_cost_no_memory() {
    for &machine in Machine::ALL {
        let outcome = run(machine, &term(r"\x. x"), Goal::Depth(u32::MAX), 10);
        assert_eq!(outcome.answer, Answer::Bound { index: 0, args: u64::from(u32::MAX) - 1 });
        assert_eq!(outcome.peak_cells, if machine.has_peak() { u32::MAX.into() } else { 0 }, "{machine}");
        assert!(outcome.peak_bytes < 200, "{machine}");
    }
}

#[test]
fn a_machine_says_what_it_cannot_do() {
    let identity = term(r"\x. x");
    let refused = Machine::NET_IAM.run(&identity, Goal::NormalForm, Limits::default());
    assert_eq!(refused.unwrap_err(), MachineError::NoNormalForms(Machine::NET_IAM));
    let refused =
        Machine::IAM_PREDICT.observe(&identity, Goal::Auto, Limits::default(), &mut |_: &Snapshot| {});
    assert_eq!(refused.unwrap_err(), MachineError::NotObservable(Machine::IAM_PREDICT));
}
