use super::*;

fn both_ways(a: &Law, b: &Law) -> Verdict {
    let (verdict, back) = (a.verdict(b), b.verdict(a));
    assert_eq!(
        (verdict.name(), verdict.lower().map(|side| side.pick([0, 1]))),
        (back.name(), back.lower().map(|side| side.pick([1, 0])))
    );
    verdict
}

const FIRST_IS_SLOWER: Verdict = Verdict::Separated { lower: Side::First };

#[test]
fn exact_laws_are_separated_whatever_was_measured() {
    let product = |n: i128| (1..=n).product::<i128>();
    let rising = [
        whole(1..=12, |_| 9000),
        whole(1..=70, |n| 800 * i128::from(n.ilog2())),
        whole(1..=12, |n| 300 * n),
        whole(doubling(11), |n| 2 * n * i128::from(n.ilog2()) + n),
        whole(1..=12, |n| n * n),
        whole(1..=20, fibonacci),
        whole(1..=12, |n| 1 << n),
        whole(1..=12, |n| n << n),
        whole(1..=12, product),
        whole(1..=12, |n| n * product(n)),
    ];
    for (at, low) in rising.iter().enumerate() {
        assert_eq!(both_ways(low, low), Verdict::Alike, "{low}");
        for high in &rising[at + 1..] {
            assert_eq!(both_ways(low, high), FIRST_IS_SLOWER, "{low} against {high}");
        }
    }
}

#[test]
fn a_factor_needs_two_exact_and_steady_leading_terms() {
    let (four, five) = (whole(1..=12, |n| 4 * n * n + 90), whole(1..=12, |n| 5 * n * n));
    assert_eq!(both_ways(&four, &five), Verdict::Factor { lower: Side::First, ratio: 0.8 });
    assert_eq!(both_ways(&four, &whole(1..=12, |n| 4 * n * n + n)), Verdict::Alike);
    assert_eq!(both_ways(&whole(1..=9, |_| 0), &whole(1..=9, |_| 0)), Verdict::Alike);
    let thrice = whole(1..=20, |n| 3 * fibonacci(n));
    assert_eq!(
        both_ways(&whole(1..=20, fibonacci), &thrice),
        Verdict::Factor { lower: Side::First, ratio: 0.3333 }
    );
    let (swinging, line) = (whole(1..=70, |n| 3 << n.ilog2()), whole(1..=70, |n| 2 * n));
    assert_eq!(
        both_ways(&swinging, &line),
        Verdict::Undecided { last: Some((70, [192.into(), 140.into()])) }
    );
    assert_eq!(both_ways(&four, &Law::of(&[])), Verdict::Undecided { last: None });
    assert_eq!(both_ways(&whole(1..=3, |n| n), &whole(1..=3, |n| 10i128.pow(n as u32))).name(), "undecided");
}

#[test]
fn fits_are_separated_when_they_are_far_apart() {
    let line = whole(1..=200, |n| 5000 * n);
    assert_eq!(both_ways(&line, &real(1..=200, |n| 10.0 * n.powf(1.6))), FIRST_IS_SLOWER);
    assert_eq!(both_ways(&line, &real(1..=200, |n| 70.0 * n * n.ln())), FIRST_IS_SLOWER);
    assert_eq!(both_ways(&real(1..=200, |n| 50.0 * n.ln() + 9.0), &line), FIRST_IS_SLOWER);
    assert_eq!(both_ways(&line, &real(1..=30, |n| 100.0 * 1.7f64.powf(n))), FIRST_IS_SLOWER);
}

/// Each pair has one order of growth, under lower terms that mislead a fit.
#[test]
fn costs_that_grow_alike_are_never_separated() {
    let orders: [fn(f64) -> f64; 7] = [
        |n| n.log2(),
        |n| n.log2().powi(2),
        |n| n,
        |n| n * n.log2(),
        |n| n * n,
        |n| n * n * n.log2(),
        |n| n * 1.5f64.powf(n),
    ];
    for (at, order) in orders.into_iter().enumerate() {
        for top in [12, 20, 40] {
            let law = |seed: u64| {
                let (scale, shift, added) =
                    (20.0 + 50.0 * noise(seed, 1.0), 4.0 * noise(seed, 2.0), noise(seed, 3.0));
                real(1..=top, |n| scale * (order(n + shift) + added * (order(n) / n.log2().max(1.0) + 3.0)))
            };
            let exact = real(doubling(9), |n| 9.0 * order(n));
            let laws: Vec<Law> = (0..6).map(law).chain([exact]).collect();
            for (a, b) in laws.iter().flat_map(|a| laws.iter().map(move |b| (a, b))) {
                assert_ne!(a.verdict(b).name(), "separated", "case {at} to {top}: {a} against {b}");
            }
        }
    }
}
