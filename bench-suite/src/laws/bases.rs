//! The forms that an exact law may have. Each is a basis: a list of terms, whose multiples are to be found.

use std::sync::LazyLock;

use super::monomial::{Monomial, stair};
use super::sample::Sample;

/// The values of c in `⌊log₂(n + c)⌋`, the likeliest first.
pub const SHIFTS: [i64; 6] = [0, 1, 2, -1, 3, 4];
/// The most terms of a basis with logarithms. Sizes have 32 bits, so more could not be borne out.
const MOST_TERMS: u32 = 29;

#[derive(Clone, Copy, Debug)]
pub enum Term {
    Monomial(Monomial),
    /// A power of n at one place in each period, and 0 at the others.
    Periodic {
        power: u32,
        period: u64,
        place: u64,
    },
    /// A power of n times the count `lag` sizes earlier.
    Earlier {
        power: u32,
        lag: usize,
    },
}

impl Term {
    pub fn monomial(&self) -> Option<Monomial> {
        if let Self::Monomial(monomial) = self { Some(*monomial) } else { None }
    }

    pub fn power(&self) -> u32 {
        match *self {
            Self::Monomial(Monomial { power, .. })
            | Self::Periodic { power, .. }
            | Self::Earlier { power, .. } => power,
        }
    }

    pub fn period(&self) -> u64 {
        if let Self::Periodic { period, .. } = self { *period } else { 1 }
    }

    pub fn lag(&self) -> usize {
        if let Self::Earlier { lag, .. } = self { *lag } else { 0 }
    }
}

/// The sizes that together bear on a law only once: one stair shows one value of a logarithm, however
/// many sizes it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch {
    Size,
    /// Of `⌊log₂(n + shift)⌋`.
    Stair(i64),
    /// Of a period.
    Repeat(u64),
}

impl Stretch {
    /// The number of the stretch that has n, for sizes `step` apart.
    pub fn of(self, n: u64, step: u64) -> u64 {
        match self {
            Self::Size => n,
            Self::Stair(shift) => stair(n, shift).map_or(0, |stair| u64::from(stair) + 1),
            Self::Repeat(period) => n / step / period,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Basis {
    pub terms: Vec<Term>,
    pub stretch: Stretch,
    /// The furthest that it looks back.
    pub lags: usize,
    /// Its multiples, the starting values of a recurrence, and a base, shift or period that was chosen.
    pub unknowns: usize,
}

impl Basis {
    fn new(terms: impl Iterator<Item = Term>, stretch: Stretch) -> Self {
        let terms: Vec<Term> = terms.collect();
        let lags = terms.iter().map(Term::lag).max().unwrap_or(0);
        let is_steep = |monomial: Monomial| monomial.base > 1 || monomial.factorial;
        let chosen = stretch != Stretch::Size || terms.iter().filter_map(Term::monomial).any(is_steep);
        Self { unknowns: terms.len() + lags + usize::from(chosen), terms, stretch, lags }
    }

    pub fn is_polynomial(&self) -> bool {
        self.terms.iter().all(|term| term.monomial() == Some(Monomial::power(term.power())))
    }
}

/// For sizes of any spacing.
pub static FOR_ALL_SIZES: LazyLock<Vec<Basis>> =
    LazyLock::new(|| polynomials().chain(with_stairs()).chain(recurrences()).chain(factorials()).collect());

/// For the powers of two, on which a logarithm has no stairs.
pub static FOR_POWERS: LazyLock<Vec<Basis>> = LazyLock::new(|| {
    let is_likely = |shape: &Vec<u32>| shape.iter().sum::<u32>() <= 14 || shape[0] <= 3 || shape.len() <= 2;
    let logged = shapes(13, 13).into_iter().filter(is_likely);
    polynomials()
        .chain(
            logged.filter(|shape| shape[0] > 1).map(|shape| Basis::new(in_logs(&shape, 0, 0), Stretch::Size)),
        )
        .collect()
});

/// A polynomial, and another times `bⁿ`, with `b` guessed from the last two counts; or times `n!`.
pub fn with_a_base(samples: &[&Sample]) -> Vec<Basis> {
    let [.., before, last] = samples else { return Vec::new() };
    let guess = ((last.ln - before.ln) / (last.n - before.n) as f64).exp();
    let mut bases = vec![guess.round() as i64, guess.floor() as i64];
    bases.dedup();
    bases.retain(|base| (2..=1 << 16).contains(base));
    let factorial =
        (guess > last.n as f64 / 4.0).then_some(Monomial { factorial: true, ..Monomial::power(0) });
    let factors = bases.into_iter().map(|base| Monomial { base, ..Monomial::power(0) }).chain(factorial);
    let basis = |factor: Monomial, (plain, degree): (u32, u32)| {
        let raised = (0..=degree).map(|power| Term::Monomial(Monomial { power, ..factor }));
        Basis::new(powers(plain).chain(raised), Stretch::Size)
    };
    factors.flat_map(|factor| pairs(7, 3).map(move |counts| basis(factor, counts))).collect()
}

fn powers(count: u32) -> impl Iterator<Item = Term> {
    (0..count).map(|power| Term::Monomial(Monomial::power(power)))
}

fn pairs(first: u32, second: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..=first).flat_map(move |a| (0..=second).map(move |b| (a, b)))
}

fn polynomials() -> impl Iterator<Item = Basis> {
    (1..=13).map(|count| Basis::new(powers(count), Stretch::Size))
}

/// For each degree from 0 up, how many powers of L go with it: never more than with the degree below.
fn shapes(degrees: usize, logs: u32) -> Vec<Vec<u32>> {
    let mut all: Vec<Vec<u32>> = (1..=logs).map(|count| vec![count]).collect();
    let mut next = 0;
    while let Some(shape) = all.get(next).cloned() {
        let room = shape[shape.len() - 1].min(MOST_TERMS - shape.iter().sum::<u32>());
        all.extend((1..=room).filter(|_| shape.len() < degrees).map(|count| [&shape[..], &[count]].concat()));
        next += 1;
    }
    all
}

/// The terms of a shape. In those with fewer than `floored` factors L, `2ᴸ` may stand for any n.
fn in_logs(shape: &[u32], shift: i64, floored: u32) -> impl Iterator<Item = Term> {
    let places = (0..).zip(shape).flat_map(|(degree, &count)| (0..count).map(move |logs| (degree, logs)));
    places.flat_map(move |(degree, logs): (u32, u32)| {
        let term = move |floors| Monomial { logs, floors, shift, ..Monomial::power(degree - floors) };
        (0..=if logs < floored { degree } else { 0 }).map(term).map(Term::Monomial)
    })
}

fn with_stairs() -> impl Iterator<Item = Basis> {
    let mut bases = Vec::new();
    for shape in shapes(5, 3).into_iter().chain((4..=9).map(|count| vec![count])) {
        // Without n there is nothing for 2ᴸ to stand for, and without L nothing else has stairs.
        for floored in u32::from(shape[0] == 1)..=shape.get(1).copied().unwrap_or(0) {
            bases.extend(
                SHIFTS.map(|shift| Basis::new(in_logs(&shape, shift, floored), Stretch::Stair(shift))),
            );
        }
    }
    bases.into_iter().filter(|basis| basis.terms.len() <= MOST_TERMS as usize)
}

fn earlier(lags: u32, powers: u32) -> impl Iterator<Item = Term> {
    (1..=lags as usize).flat_map(move |lag| (0..powers).map(move |power| Term::Earlier { power, lag }))
}

/// With constant coefficients, beside polynomial and periodic parts.
fn recurrences() -> impl Iterator<Item = Basis> {
    let plain =
        pairs(6, 7).map(|(count, lags)| Basis::new(powers(count).chain(earlier(lags + 1, 1)), Stretch::Size));
    let periodic = |period: u64, (steady, degree): (u32, u32), lags: u32| {
        let places = move |power| (1..period).map(move |place| Term::Periodic { power, period, place });
        let terms = powers(steady + degree + 1).chain((0..=degree).flat_map(places)).chain(earlier(lags, 1));
        Basis::new(terms, Stretch::Repeat(period))
    };
    let kinds = (2..=8).map(|period| (period, 0)).chain((2..=4).map(|period| (period, 1)));
    plain.chain(kinds.flat_map(move |(period, lags)| {
        pairs(4, 3)
            .filter(|(steady, degree)| steady + degree <= 4)
            .map(move |counts| periodic(period, counts, lags))
    }))
}

/// Recurrences with polynomial coefficients.
fn factorials() -> impl Iterator<Item = Basis> {
    let basis =
        |count, (lags, degree)| Basis::new(powers(count).chain(earlier(lags + 1, degree + 2)), Stretch::Size);
    (0..=4).flat_map(move |count| pairs(2, 2).map(move |counts| basis(count, counts)))
}
