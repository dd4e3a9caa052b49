//! `make soak`: all machines against each other, for so many minutes, from a seed or from the time.

mod common;

use std::time::{Duration, Instant, SystemTime};

use common::*;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

fn main() {
    let mut arguments = std::env::args().skip(1);
    let minutes: f64 = arguments.next().map_or(1.0, |text| text.parse().expect("MINUTES is a number"));
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let seed: u64 = arguments.next().map_or(now, |text| text.parse().expect("SEED is a whole number"));
    println!("soak: SEED={seed}");
    let mut runner = TestRunner::new(ProptestConfig { rng_seed: RngSeed::Fixed(seed), ..seeded(1) });
    let any_term = prop_oneof![terms(), shapes::shaped(400).prop_map(|text| term(&text))];
    let cases = (any_term, goals(), prop_oneof![0..100u64, 0..10_000u64, 0..1_000_000u64]);
    let (started, mut checked) = (Instant::now(), 0u64);
    while started.elapsed() < Duration::from_secs_f64(60.0 * minutes) {
        let (term, goal, steps) = cases.new_tree(&mut runner).unwrap().current();
        cross_check(&term, goal, steps);
        // A long run sets each machine's bits against the others' of the same costs, and its start against the strings.
        bits::cross_check(&term, goal, steps);
        bits::machines_with_states()
            .for_each(|machine| bits::check_strings(machine, &term, goal, steps.min(2000), 100_000));
        checked += 1;
    }
    println!("soak: all machines agree on {checked} terms");
}
