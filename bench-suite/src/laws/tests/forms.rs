//! Logarithms, powers of two, factorials and mixed sizes; and sequences made with a law, or with none.

use super::*;

type Cost<'a> = &'a dyn Fn(i128) -> i128;

fn log(n: i128) -> i128 {
    n.ilog2().into()
}

fn mixed() -> impl Iterator<Item = u64> + Clone {
    (1..=32).chain((6..=12).map(|k| 1 << k))
}

#[test]
fn logarithms_and_factorials_are_written_out() {
    let product = |n: i128| (1..=n).product::<i128>();
    let cases = [
        (
            whole(1..=40, |n| 8 * n + log(n + 1) + 11),
            "8n + ⌊log₂(n+1)⌋ + 11",
            r"8n + \lfloor \log_2(n+1)\rfloor  + 11",
        ),
        (
            whole(1..=130, |n| (log(n).pow(2) + 11 * log(n) + 22) / 2),
            "(L² + 11L + 22)/2, L = ⌊log₂ n⌋",
            r"(L^{2} + 11L + 22)/2,\  L = \lfloor \log_2 n\rfloor ",
        ),
        (
            whole(1..=130, |n| (1..=n).map(log).sum()),
            "nL − 2·2^L + L + 2, L = ⌊log₂ n⌋",
            r"nL - 2\cdot 2^{L} + L + 2,\  L = \lfloor \log_2 n\rfloor ",
        ),
        (
            whole(doubling(11), |n| n * log(n) + log(n).pow(2)),
            "n log₂ n + log₂² n",
            r"n \log_2 n + \log_2^{2} n",
        ),
        (whole(1..=14, |n| 2 * product(n) + 3), "2·n! + 3", r"2\cdot n! + 3"),
        (
            whole(1..=14, |n| (1..=n).fold(1, |a, k| k * a + 3)),
            "a(n) = n·a(n−1) + 3",
            r"a(n) = n\cdot a(n-1) + 3",
        ),
        (
            whole(1..=16, |n| (1..=n).map(product).sum()),
            "a(n) = (n + 1)·a(n−1) − n·a(n−2)",
            r"a(n) = (n + 1)\cdot a(n-1) - n\cdot a(n-2)",
        ),
    ];
    for (law, text, tex) in cases {
        assert_eq!((law.formula().as_deref(), &*latex(text)), (Some(text), tex));
    }
    assert_eq!(whole(doubling(9), |n| log(n) * (log(n) + 1) / 2).leading().unwrap(), "(log₂² n)/2");
    let law = whole(1..=14, |n| (1..=n).fold(1, |a, k| (2 * k + 1) * a + k));
    assert_eq!(law.value(22), Some((1..=22).fold(1i128, |a, k| (2 * k + 1) * a + k).into()));
    assert_eq!((law.log_leading().unwrap(), law.log_degree()), ("2^Θ(n log n)".into(), Some(1.0)));
    assert_eq!((latex("2^Θ(n^2.0)"), law.value(u64::MAX)), (r"2^{\Theta(n^{2.0})}".into(), None));
}

#[test]
fn a_few_stairs_are_no_period() {
    assert!(whole(11..=20, |n| n * n).is_exact() && !whole(16..=31, |n| n * n).is_exact());
    for (sizes, step) in (6..=40).flat_map(|top| [(1..=top, 1), (2..=top, 2), (top..=2 * top - 1, 1)]) {
        for shift in 0..=2 {
            let law = whole(sizes.clone().step_by(step), |n| 14 + 4 * log(n + shift));
            assert!(law.value(1000).is_none_or(|at| at == 50.into()), "{law}, {}", law.evidence());
        }
    }
}

#[test]
fn a_law_of_the_powers_of_two_speaks_of_those_alone() {
    let ones = |n: i128| i128::from(n.count_ones());
    let law = whole(1..=256, |n| 5 * n * log(n) + 16 * n + ones(n));
    assert_eq!(law.to_string(), "5n log₂ n + 16n + 1");
    assert_eq!(law.evidence(), "exact on powers of two, n = 1, 2, 4, …, 256");
    assert_eq!((law.value(4096), law.value_text(4097)), (Some(311_297.into()), "-".into()));
    // Constant on the powers, but not between them.
    let law = whole(1..=256, |n| 100 + 9 * ones(n));
    assert!(law.is_on_powers() && law.class() != Class::Constant, "{law}");
    assert_eq!(whole(1..=256, |n| 100 + log(n) + 9 * ones(n)).class(), Class::Logarithmic);
    assert!(!whole(1..=256, |n| n * (10 + ones(n))).is_settled());
    assert!(whole(mixed(), |n| 100 * n + ones(n)).is_on_powers());
}

#[test]
fn sizes_of_mixed_spacing_confirm_or_refute() {
    let sizes = || (1..=20).chain([32, 64]);
    let law = whole(sizes(), |n| fibonacci(n) + n);
    assert_eq!(law.evidence(), "exact on n = 1..20, 32, 64");
    assert!(!whole(sizes(), |n| fibonacci(n) + n + n / 64).is_exact());
    assert_eq!(
        whole(mixed(), |n| 8 * n + log(n + 1)).evidence(),
        "exact on n = 1..32, 64, 128, 256, …, 4096"
    );
    assert_eq!(real(mixed(), |n| 70.0 * n.powf(1.5) + 90.0 * n).degree(), Some(1.5));
}

#[test]
fn a_size_unlike_those_measured_is_marked() {
    let marks = |law: Law| [32, 33, 48, 64].map(|n| law.is_off_grid(n));
    assert_eq!(marks(whole(1..=9, |n| n)), [false; 4]);
    assert_eq!(marks(whole((2..=20).step_by(2), |n| n)), [false, true, false, false]);
    assert_eq!(marks(whole(doubling(4), |n| n)), [false, true, true, false]);
    assert_eq!(marks(whole([1, 4, 16], |n| n)), [true, true, true, false]);
    assert_eq!(whole((2..=20).step_by(2), |n| n).value_text(33), "33 †");
}

#[test]
fn bits_have_no_law_until_the_term_has_grown() {
    let nodes = |n: u64| 70 + 4 * n;
    let law = |sizes: Vec<u64>| {
        let bits = samples(sizes, |n| (9 * n + u64::from(nodes(n).ilog2())).into());
        Law::of(
            &bits
                .into_iter()
                .map(|sample| {
                    let n = sample.n;
                    sample.of_bits(nodes(n))
                })
                .collect::<Vec<_>>(),
        )
    };
    assert!(!law((1..=14).collect()).is_exact());
    assert_eq!(law(doubling(14).collect()).to_string(), "9n + log₂ n + 2");
}

#[test]
fn a_slow_peak_must_hold_far() {
    let peak = |top: u64, cost: fn(u64) -> u64| {
        Law::of(&(1..=top).map(|n| Sample::new(n, &cost(n).into(), Certainty::Exact)).collect::<Vec<_>>())
    };
    assert!(!peak(63, |n| if n < 4 { 31 } else { 46 }).is_exact());
    assert!(!peak(62, |n| (4 * n.ilog2() + 19).into()).is_exact());
    assert!(peak(128, |n| (4 * n.ilog2() + 19).into()).is_exact());
    let sparse: Vec<Sample> = (1..=8).map(|n| Sample::new(10 * n, &2.into(), Certainty::Exact)).collect();
    assert_eq!((Law::of(&sparse).is_exact(), Law::of(&sparse).class()), (false, Class::Constant));
    assert!(peak(8, |_| 5).is_exact() && peak(8, |n| 5 * n).is_exact());
}

#[test]
fn an_unclear_cost_has_a_slope_and_a_way_on() {
    let law = whole(3..=6, |n| [41, 97, 160, 301][n as usize - 3]);
    assert_eq!(
        (law.to_string(), law.advice().unwrap()),
        ("unclear (slope 2.9)".into(), "measure n=1..12".into())
    );
    assert_eq!(real(1..=20, |n| 1e6 * noise(1, n)).advice().unwrap(), "measure n=1..32,64..4096:x2");
    assert_eq!((whole(1..=9, |n| n).slope(), whole(1..=9, |n| n).advice()), (None, None));
}

#[test]
fn laws_with_seeded_coefficients_are_found_and_foretell() {
    for seed in 0..12 {
        let [a, b, c, d] = [1.0, 2.0, 3.0, 4.0].map(|salt| 1 + (90.0 * noise(seed, salt)) as i128);
        let (shift, period) = (i128::from(seed % 3), i128::from(2 + seed % 4));
        let cases: [(Vec<u64>, Cost<'_>, u64); 6] = [
            ((1..=12).collect(), &|n| a * n * n * n + b * n + c, 1001),
            ((1..=70).collect(), &|n| a * n * log(n + shift) + b * n + c * log(n + shift) + d, 1001),
            ((1..=70).collect(), &|n| a * n + b * (1 << log(n + shift)) + c, 1001),
            (doubling(12).collect(), &|n| a * n * n + b * n * log(n) + c * log(n).pow(2) + d, 1 << 20),
            ((1..=40).collect(), &|n| a * n + 50 * b * (n % period) + c, 1001),
            ((1..=16).chain([32]).collect(), &|n| a * 3i128.pow(n as u32) + (b << n) + c, 61),
        ];
        for (at, (sizes, cost, far)) in cases.into_iter().enumerate() {
            let law = whole(sizes, cost);
            assert_eq!(law.value(far), Some(cost(far.into()).into()), "seed {seed}, case {at}: {law}");
        }
    }
}

#[test]
fn sequences_of_digits_and_noise_get_no_false_law() {
    let costs: [Cost<'_>; 7] = [
        &|n| n.count_ones().into(),
        &|n| n.trailing_zeros().into(),
        &|n| (n.count_ones() % 2).into(),
        &|n| n.isqrt(),
        &|n| (1..=n).filter(|d| n % d == 0).count() as i128,
        &|n| (1..=n).map(|k| i128::from(k.count_ones())).sum(),
        &|n| (3.0 * noise(7, n as f64)) as i128,
    ];
    for (at, cost) in costs.into_iter().enumerate() {
        for (top, slope) in (10..=46).step_by(3).flat_map(|top| [(top, 0), (top, 13)]) {
            let cost = |n| slope * n + 7 * cost(n) + 20;
            let law = whole(1..=top, cost);
            for far in [999, 1000, 1023] {
                assert!(
                    law.value(far).is_none_or(|at| at == cost(far.into()).into()),
                    "case {at}: {law}, {}",
                    law.evidence()
                );
            }
        }
    }
}

#[test]
fn crossovers_see_stairs_and_need_sizes_to_spare() {
    let found = |a: &Law, b: &Law| a.crossover(b).map(|at| (at.n, at.basis));
    let stairs = whole(1..=140, |n| 10 * log(n + 1));
    assert_eq!(found(&stairs, &whole(1..=140, |_| 205)), Some(((1 << 21) - 1, Basis::Laws)));
    // One overtakes the other on each stair, and falls back.
    assert_eq!(found(&whole(1..=140, |n| 3 << log(n)), &whole(1..=140, |n| 2 * n)), None);
    let (square, line) = (|n| n * n, |n| 100 * n);
    assert_eq!(found(&whole(1..=6, square), &whole(1..=6, line)), None);
    assert_eq!(found(&whole(1..=8, square), &whole(1..=8, line)), Some((101, Basis::Laws)));
    let at = whole(doubling(10), |n| n * log(n)).crossover(&whole(doubling(10), |n| 14 * n)).unwrap();
    assert_eq!((at.n, at.on_powers), (1 << 15, true));
}
