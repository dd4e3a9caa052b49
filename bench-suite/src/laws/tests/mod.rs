mod foretelling;
mod forms;
mod verdicts;

use std::cmp::Ordering;

use liam_engine::generate::Family;
use liam_engine::{Goal, Limits, Machine};
use num_bigint::BigInt;

use super::crossover::Basis;
use super::*;

fn samples(sizes: impl IntoIterator<Item = u64>, count: impl Fn(u64) -> BigInt) -> Vec<Sample> {
    let sample = |n| Sample::new(n, &count(n).to_string().parse().unwrap(), Certainty::Exact).of_steps();
    sizes.into_iter().map(sample).collect()
}

fn whole(sizes: impl IntoIterator<Item = u64>, count: impl Fn(i128) -> i128) -> Law {
    Law::of(&samples(sizes, |n| count(n.into()).into()))
}

fn real(sizes: impl IntoIterator<Item = u64>, cost: impl Fn(f64) -> f64) -> Law {
    Law::of(&samples(sizes, |n| format!("{:.0}", cost(n as f64).floor()).parse().unwrap()))
}

fn doubling(times: u32) -> impl Iterator<Item = u64> {
    (0..=times).map(|k| 1 << k)
}

fn fibonacci(n: i128) -> i128 {
    (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0
}

fn factorial(n: f64) -> f64 {
    (1..=n as u32).map(f64::from).product()
}

/// In [0, 1), and the same on every run.
fn noise(seed: u64, n: f64) -> f64 {
    (xxhash_rust::xxh3::xxh3_64_with_seed(&n.to_le_bytes(), seed) >> 11) as f64 / (1u64 << 53) as f64
}

#[test]
fn exact_laws_are_written_as_people_write_them() {
    let cases = [
        (whole(1..=8, |n| (2 << n) - 4), "2^(n+1) − 4", "2^{n+1} - 4"),
        (whole(1..=6, |n| (3 * n * n - n - 2) / 2), "(3n² − n − 2)/2", "(3n^{2} - n - 2)/2"),
        (whole(0..=4, |_| 7), "7", "7"),
        (whole(0..=4, |_| 0), "0", "0"),
        (whole([3, 4, 9, 20, 21, 50, 99], |n| n * n * n + 50 * n), "n³ + 50n", "n^{3} + 50n"),
        (whole(1..=9, |n| 3 << (n - 1)), "3·2^(n−1)", r"3\cdot 2^{n-1}"),
        (whole(1..=12, |n| n * 3i128.pow(n as u32) + (1 << n)), "n·3^n + 2^n", r"n\cdot 3^{n} + 2^{n}"),
        (whole((2..=20).step_by(2), |n| 5 << (n / 2)), "5·2^(n/2)", r"5\cdot 2^{n/2}"),
        (whole(1..=16, |n| 40 * n + 20 * (n % 2)), "40n + 10 − 10·(−1)^n", r"40n + 10 - 10\cdot (-1)^{n}"),
        (whole(doubling(6), |n| (11 << n) + 9), "11·2^n + 9", r"11\cdot 2^{n} + 9"),
        (whole(doubling(8), |n| 3 * n * i128::from(n.ilog2()) + 5), "3n log₂ n + 5", r"3n \log_2 n + 5"),
        (whole(1..=20, fibonacci), "a(n) = a(n−1) + a(n−2)", "a(n) = a(n-1) + a(n-2)"),
    ];
    for (law, text, tex) in cases {
        assert_eq!(law.formula().as_deref(), Some(text));
        assert_eq!(latex(text), tex);
    }
}

#[test]
fn a_law_needs_three_sizes_to_spare() {
    assert!(whole(1..=6, |n| n * n + 1).is_exact() && !whole(1..=5, |n| n * n + 1).is_exact());
    assert!(whole(1..=6, |n| (1 << n) + 9).is_exact() && !whole(1..=5, |n| (1 << n) + 9).is_exact());
    assert_eq!(whole(1..=3, |_| 1).class(), Class::Unclear);
    assert_eq!(Law::of(&[]).class(), Class::Unclear);
}

#[test]
fn early_sizes_off_the_law_change_nothing() {
    let cells = [21, 23, 29, 35, 41, 47, 53, 59];
    let law = whole(1..=8, |n| cells[n as usize - 1]);
    assert_eq!((law.to_string(), law.evidence()), ("6n + 11".into(), "exact on n = 2..8".into()));
    assert_eq!((law.value(1), law.value(9)), (None, Some(65.into())));
    assert_eq!(whole(1..=32, |n| (n * n).max(5 * n + 20)).range(), "n = 8..32");
    let rough = |first: f64| real(1..=40, |n| if n < 4.0 { first } else { 10.0 * n.powf(1.5) }).degree();
    assert_eq!([rough(1.0), rough(1e6)], [Some(1.5); 2]);
}

#[test]
fn recurrences_have_their_growth_and_far_values() {
    let law = whole(1..=20, |n| fibonacci(n) + n);
    assert_eq!((law.base(), law.value(150)), (Some(1.618), Some((fibonacci(150) + 150).into())));
    let law = whole(1..=30, |n| 100 * (n * n / 3));
    assert_eq!((law.degree(), law.leading()), (Some(2.0), Some("≈33.3n²".into())));
    assert_eq!(law.value(1_000_000_001), Some((100 * (1_000_000_001i128.pow(2) / 3)).into()));
    assert_eq!(whole(1..=40, |n| n * n * (n + 90_000) + 50 * (n % 3)).degree(), Some(3.0));
    assert_eq!(whole(1..=12, |n| if n % 2 == 0 { 5 } else { 900 }).class(), Class::Constant);
    assert_eq!(whole(1..=20, fibonacci).value(u64::MAX), None);
    let giant = Law::of(&samples((100..=1500).step_by(100), |n| {
        BigInt::from(3).pow(n as u32) + BigInt::from(2).pow(n as u32)
    }));
    assert_eq!(giant.to_string(), "3^n + 2^n");
}

#[test]
fn the_machines_laws_foretell_their_runs() {
    for name in ["identities", "predecessors", "env-explosion", "products"] {
        let family = Family::named(name).unwrap();
        for machine in [Machine::IAM_PREDICT, Machine::KAM, Machine::LAZY_KAM] {
            let steps = |n: u64| {
                let term = family.term(n as u32).unwrap();
                machine.run(&term, Goal::Auto, Limits::default()).unwrap().steps.to_string().parse().unwrap()
            };
            assert_eq!(Law::of(&samples(1..=16, steps)).value(45), Some(steps(45)), "{name} on {machine}");
        }
    }
}

#[test]
fn fits_keep_the_digits_that_hold() {
    let said = |law: Law| (law.is_exact(), law.to_string());
    let cases = [
        (real((10..=200).step_by(10), |n| 10.0 * n.powf(1.5)), "∼n^1.50"),
        (real(1..=40, |n| 100.0 * 1.7f64.powf(n) * n.sqrt()), "∼1.700^n"),
        (real(1..=100, |n| 50.0 * n.ln() + 9.0), "∼log n"),
        (real(1..=100, |n| (30.0 * n.ln()).floor() + 5.0), "∼log n"),
        (
            real((1..=32).chain([63, 64, 127, 128, 255, 256]), |n| {
                95.0 * n.log2().floor() + ((n + 1.0).sqrt() * 0.6).floor() + 890.0
            }),
            "∼log n",
        ),
        (real(1..=60, |n| 70.0 * n * n.ln() + 30.0 * n), "∼n log n"),
        (real(1..=20, |n| 22.0 * n.exp2() + 15.0 * n * n + 90.0 * n.sqrt()), "∼2.0^n"),
        (real(1..=30, |n| factorial(n) * n.sqrt()), "2^Θ(n log n)"),
        (real(1..=12, |n| factorial(n) * n.sqrt()), "2^Θ(n log n)"),
        (real(1..=30, |n| 2f64.powf((n * n / 4.0).floor()) + n), "2^Θ(n^2.0)"),
        (real(1..=9, |n| 2f64.powf(2f64.powf(n))), "2^Θ(2.000^n)"),
    ];
    for (law, text) in cases {
        assert_eq!(said(law), (false, text.into()));
    }
    let steeper = real(1..=40, |n| n.powf(1.4).exp2());
    assert!(!steeper.to_string().contains("log n"), "{steeper}");
    // The ratio of the Catalan numbers rises for ever, but towards 4.
    let catalan = real(1..=40, |n| factorial(2.0 * n) / factorial(n) / factorial(n + 1.0));
    assert!(catalan.base().is_some_and(|base| (base - 4.0).abs() < 0.05), "{catalan}");
}

#[test]
fn what_has_no_class_is_unclear() {
    let cases: [fn(f64) -> f64; 5] = [
        |n| 200.0 - n,
        |n| 100.0 * 2f64.powf(n.sqrt()),
        |n| 100.0 * n.powf(n.ln()),
        |n| 1e6 * noise(1, n),
        |n| 10f64.powf(9.0 * noise(2, n)),
    ];
    for (at, cost) in cases.into_iter().enumerate() {
        for top in [8, 12, 20, 40, 100] {
            let law = real(1..=top, cost);
            assert_eq!(law.class(), Class::Unclear, "case {at} to {top}: {law}");
        }
    }
}

/// Each may be unclear, but what is said of it must be true.
#[test]
fn sequences_without_an_exact_law_get_no_wrong_one() {
    let (mut named, mut wrong) = (0, Vec::new());
    for seed in 0..14 {
        let (scale, lower) = (3.0 + 40.0 * noise(seed, -1.0), 10.0 * noise(seed, -2.0));
        let jitter = |n: f64| 1.0 + 0.02 * (seed % 3) as f64 * noise(seed, n);
        let degree = 1.1 + 0.2 * (seed % 14) as f64;
        let base = 1.3 + noise(seed, -3.0);
        for top in [10, 16, 25, 40] {
            let power = real(1..=top, |n| scale * (n + lower / 5.0).powf(degree) * jitter(n) + lower);
            let raised = real(1..=top, |n| scale * (base.powf(n) + lower * n) * jitter(n));
            // No fit can see an exponential that is still below the other terms.
            let shows = base.powf(top as f64 / 2.0) > lower * top as f64;
            let stairs = real(1..=top + seed, |n| (scale * (n + n.sqrt())).floor() * n.log2().floor() + 9.0);
            let is_right = [
                has_degree(&power, degree),
                !shows || raised.base().is_some_and(|found| (found - base).abs() <= unit(&raised)),
                stairs.class() == Class::Polynomial && stairs.degree().is_none_or(|found| found < 1.6),
            ];
            for (law, is_right) in [power, raised, stairs].into_iter().zip(is_right) {
                named += usize::from(law.class() != Class::Unclear);
                if law.is_exact() || (law.class() != Class::Unclear && !is_right) {
                    wrong.push(format!(
                        "seed {seed} to {top} ({degree:.1}, {base:.3}): {law} {}",
                        law.range()
                    ));
                }
            }
        }
    }
    assert!(wrong.is_empty() && named > 100, "{named} named: {wrong:#?}");
}

fn has_degree(law: &Law, degree: f64) -> bool {
    match law.growth.and_then(|growth| growth.degree.between()) {
        Some((low, high)) => (low..=high).contains(&degree),
        None => law.degree().is_some_and(|found| (found - degree).abs() <= 1.01 * unit(law).min(0.5)),
    }
}

/// Of the last digit that a fit shows.
fn unit(law: &Law) -> f64 {
    let text = law.to_string();
    let decimals =
        text.split_once('.').map_or(0, |(_, rest)| rest.chars().take_while(char::is_ascii_digit).count());
    0.1f64.powi(decimals as i32)
}

#[test]
fn one_stair_of_a_staircase_is_no_law() {
    for top in [12, 14, 15, 20, 25, 30, 31, 38, 46, 62, 79] {
        for base in [2, 3] {
            let law = whole(1..=top, |n| 7 * n + 30 * i128::from((n + 1).ilog(base)));
            let is_right = |n: u64| {
                law.value(n).is_none_or(|at| at == (7 * n + 30 * u64::from((n + 1).ilog(base as u64))).into())
            };
            assert!(is_right(5000), "to {top}: {law} on {}", law.range());
        }
        let law = whole(1..=top, |n| 14 + 3 * i128::from(n.ilog2() + (n + 1).ilog2()));
        assert!(matches!(law.class(), Class::Logarithmic | Class::Unclear), "to {top}: {law}");
    }
}

#[test]
fn inexact_counts_refute_laws_and_never_support_them() {
    let with = |from: usize, certainty, count: fn(u64) -> u64| {
        let mut all = samples(1..=20, |n| count(n).into());
        all[from..].iter_mut().for_each(|sample| sample.certainty = certainty);
        Law::of(&all)
    };
    let law = with(0, Certainty::Rounded, |n| 1 << n);
    assert_eq!((law.is_exact(), law.base()), (false, Some(2.0)));
    assert_eq!(with(8, Certainty::Rounded, |n| 1 << n).evidence(), "exact on n = 1..8");
    let jump: fn(u64) -> u64 = |n| if n > 12 { 1 << 30 } else { n };
    assert!(!with(12, Certainty::Rounded, jump).is_exact());
    assert_eq!(with(12, Certainty::AtLeast, jump).class(), Class::Unclear);
    assert_eq!(with(12, Certainty::AtLeast, |n| n.min(12)).to_string(), "n");
}

#[test]
fn crossovers_are_the_first_size_of_the_last_order() {
    let found = |a: &Law, b: &Law| a.crossover(b).map(|at| (at.n, at.order, at.beyond, at.basis));
    let (steep, flat) = (whole(1..=12, |n| 6 * n * n + 10), whole(1..=12, |n| 5 * n * n + 40 * n + 100));
    assert_eq!(found(&steep, &flat), Some((43, Ordering::Greater, true, Basis::Laws)));
    assert_eq!(found(&flat, &steep), Some((43, Ordering::Less, true, Basis::Laws)));
    let (square, line) = (whole(doubling(8), |n| n * n), whole(doubling(8), |n| 100 * n));
    assert_eq!(found(&square, &line), Some((101, Ordering::Greater, false, Basis::Laws)));
    assert_eq!(found(&square, &whole(doubling(8), |n| 123_456_789 * n)).unwrap().0, 123_456_790);
    assert_eq!(found(&whole(1..=9, |n| 1 << n), &whole(1..=9, |n| 1000 * n * n)).unwrap().0, 19);
    assert_eq!(found(&square, &whole(doubling(8), |n| n)), None);
    assert_eq!(found(&square, &square), None);
    assert_eq!(found(&whole(1..=20, |n| 50 * n + 900 * (n % 2)), &whole(1..=20, |n| 50 * n + 400)), None);
    let rough = real(1..=80, |n| 100.0 * n.powf(1.5));
    assert_eq!(
        found(&rough, &whole(1..=80, |n| 450 * n)),
        Some((21, Ordering::Greater, false, Basis::Counts))
    );
    assert_eq!(found(&rough, &whole(1..=80, |n| 1650 * n)), Some((300, Ordering::Greater, true, Basis::Fit)));
}

/// The Space KAM's cells on the Turing machine, which holds its whole tape.
#[test]
fn a_large_constant_makes_no_root_of_a_linear_cost() {
    let cells = [(4, 584), (7, 756), (12, 1085), (17, 1284), (24, 1492), (33, 1702), (44, 1975), (57, 2243)];
    let law = whole(cells.map(|(n, _)| n as u64), |n| cells.iter().find(|cell| cell.0 == n).unwrap().1);
    assert_eq!(law.class(), Class::Unclear, "{law}");
    assert_eq!(real(doubling(14), |n| 50.0 * n.sqrt()).degree(), Some(0.5));
}
