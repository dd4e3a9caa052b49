//! The search for a law that gives the counts exactly, and the evidence that it must have.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::closed::{ClosedForm, Monomial};
use super::growth::Growth;
use super::linear;
use super::recurrence::Recurrence;
use super::sample::Sample;

/// The sizes that a law must foretell, beyond those that fix it.
const SPARE: usize = 3;

#[derive(Clone, Debug)]
pub enum Formula {
    Closed(ClosedForm),
    Recurrence(Recurrence),
}

impl Formula {
    pub fn at(&self, n: u64) -> Option<BigInt> {
        match self {
            Self::Closed(form) => form.at(n),
            Self::Recurrence(recurrence) => recurrence.at(n),
        }
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        match self {
            Self::Closed(form) => form.is_defined_at(n),
            Self::Recurrence(recurrence) => recurrence.is_defined_at(n),
        }
    }
}

pub struct Found {
    pub formula: Formula,
    pub growth: Growth,
    /// The sizes on which it holds.
    pub sizes: Vec<u64>,
}

/// A kind of law, with numbers still to be found.
enum Shape {
    Sum(Vec<Monomial>),
    /// The known factor of the characteristic polynomial, and the degree of the other.
    Recurrence(Vec<BigInt>, usize),
}

/// The law with the fewest unknowns that the samples bear out. They are exact, and by rising size.
pub fn find(samples: &[&Sample]) -> Option<Found> {
    let run = longest_even_run(samples);
    let mut shapes: Vec<(usize, Shape)> = polynomials().collect();
    shapes.extend(with_logarithms(samples).chain(with_a_base(samples)).chain(recurrences()));
    shapes.retain(|(unknowns, _)| unknowns + SPARE <= samples.len());
    shapes.sort_by_key(|(unknowns, _)| *unknowns);
    shapes.into_iter().find_map(|(unknowns, shape)| {
        let formula = match shape {
            Shape::Sum(monomials) => Formula::Closed(ClosedForm::through(monomials, samples)?),
            Shape::Recurrence(..) if unknowns + SPARE > run.len() => return None,
            Shape::Recurrence(known, free) => Formula::Recurrence(Recurrence::ending(run, &known, free)?),
        };
        let held = held_on(&formula, samples);
        is_borne_out(&formula, unknowns, &held, samples).then(|| finish(formula, run, samples))?
    })
}

fn finish(formula: Formula, run: &[&Sample], samples: &[&Sample]) -> Option<Found> {
    let closed = match &formula {
        Formula::Closed(form) => Some(form.clone()),
        Formula::Recurrence(recurrence) => recurrence.closed_form(run),
    };
    let formula = closed.map_or(formula, |form| Formula::Closed(form.in_lowest_terms()));
    let growth = match &formula {
        Formula::Closed(form) => form.growth()?,
        Formula::Recurrence(recurrence) => recurrence.growth()?,
    };
    // A closed form also speaks of the sizes between those of its recurrence, and may be wrong there.
    let sizes: Vec<u64> = held_on(&formula, samples).iter().map(|sample| sample.n).collect();
    (sizes.len() > SPARE).then_some(Found { formula, growth, sizes })
}

/// The samples after the last one that the formula gets wrong, but for those of which it says nothing.
fn held_on<'a>(formula: &Formula, samples: &[&'a Sample]) -> Vec<&'a Sample> {
    let defined = samples.iter().rev().filter(|sample| formula.is_defined_at(sample.n));
    let right = defined.take_while(|sample| formula.at(sample.n).as_ref() == Some(&sample.count));
    let mut held: Vec<&Sample> = right.copied().collect();
    held.reverse();
    held
}

fn is_borne_out(formula: &Formula, unknowns: usize, held: &[&Sample], samples: &[&Sample]) -> bool {
    let (spare, missed) = (held.len().saturating_sub(unknowns), samples.len() - held.len());
    // A long recurrence can trace a few kinks, and then follow straight lines for some sizes.
    let for_length = if matches!(formula, Formula::Recurrence(_)) { unknowns.saturating_sub(5) } else { 0 };
    if spare < SPARE.max(missed).max(for_length) {
        return false;
    }
    // The rounding errors of a smooth curve are so small that they often fall into a pattern by chance.
    let is_polynomial = matches!(formula, Formula::Closed(form) if form.is_polynomial());
    if !is_polynomial && is_nearly_polynomial(held) && spare < 2 * unknowns + 3 * missed + SPARE {
        return false;
    }
    // A cost that changes its law at each power of two, as a logarithm does, keeps one for a while.
    let (from, to, early) = (held[0].n, held[held.len() - 1].n, &samples[..missed]);
    missed <= 2 || to >= 4 * from || (to >= 2 * from && !changes_law_again(early, unknowns))
}

/// Whether evenly spaced counts wander about some polynomial by a few units only.
fn is_nearly_polynomial(held: &[&Sample]) -> bool {
    let mut differences: Vec<BigInt> = held.iter().map(|sample| sample.count.clone()).collect();
    longest_even_run(held).len() == held.len()
        && (1..=4.min(held.len() - 3)).any(|order| {
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
            let bounds = differences.iter().min().zip(differences.iter().max());
            let is_narrow = bounds.is_some_and(|(least, most)| most - least <= BigInt::from(1 << order));
            is_narrow && !differences.is_sorted_by(|a, b| a < b)
        })
}

/// Whether the sizes before a law end in a polynomial stretch that has a beginning of its own.
fn changes_law_again(early: &[&Sample], unknowns: usize) -> bool {
    (1..=unknowns).any(|count| {
        let stretch = ClosedForm::through(powers(count as u32).collect(), early);
        let length = stretch.map_or(0, |form| held_on(&Formula::Closed(form), early).len());
        length > count && length < early.len()
    })
}

/// The last of them, if several are as long.
fn longest_even_run<'a, 'b>(samples: &'a [&'b Sample]) -> &'a [&'b Sample] {
    let gap = |at: usize| samples[at].n - samples[at - 1].n;
    let (mut best, mut start) = (0..0, 0);
    for end in 1..samples.len() {
        if end > 1 && gap(end) != gap(end - 1) {
            start = end - 1;
        }
        if end + 1 - start >= best.len() {
            best = start..end + 1;
        }
    }
    &samples[best]
}

fn powers(count: u32) -> impl Iterator<Item = Monomial> {
    (0..count).map(Monomial::power)
}

fn pairs(first: u32, second: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..=first).flat_map(move |a| (0..=second).map(move |b| (a, b)))
}

fn polynomials() -> impl Iterator<Item = (usize, Shape)> {
    (1..=13).map(|count| (count as usize, Shape::Sum(powers(count).collect())))
}

/// Where every size is a power of two: a polynomial, and another times `log₂ n`.
fn with_logarithms(samples: &[&Sample]) -> impl Iterator<Item = (usize, Shape)> {
    let doubling = samples.iter().all(|sample| sample.n.is_power_of_two());
    pairs(3, 3).filter(move |(plain, logged)| doubling && logged <= plain).map(|(plain, logged)| {
        let logged = powers(logged + 1).map(|monomial| Monomial { logs: 1, ..monomial });
        let monomials: Vec<Monomial> = powers(plain + 1).chain(logged).collect();
        (monomials.len(), Shape::Sum(monomials))
    })
}

/// For any spacing: a polynomial, and another times `bⁿ`, with `b` guessed from the last two counts.
fn with_a_base(samples: &[&Sample]) -> impl Iterator<Item = (usize, Shape)> {
    let guess = match samples {
        [.., before, last] => ((last.ln - before.ln) / (last.n - before.n) as f64).exp(),
        _ => 0.0,
    };
    let mut bases = vec![guess.round() as u32, guess.floor() as u32];
    bases.dedup();
    bases.retain(|base| (2..=1 << 16).contains(base));
    bases.into_iter().flat_map(|base| pairs(4, 2).map(move |counts| (base, counts))).map(
        |(base, (plain, degree))| {
            let raised = powers(degree + 1).map(|monomial| Monomial { base: base.into(), ..monomial });
            let monomials: Vec<Monomial> = powers(plain).chain(raised).collect();
            (monomials.len() + 1, Shape::Sum(monomials))
        },
    )
}

/// Roots that are known cost one unknown each and not two, so polynomial and periodic parts are tried apart.
fn recurrences() -> impl Iterator<Item = (usize, Shape)> {
    let mut kinds: Vec<(usize, Shape)> = Vec::new();
    let mut add = |known: Vec<BigInt>, free: usize, periods: usize| {
        kinds.push((known.len() - 1 + 2 * free + periods, Shape::Recurrence(known, free)));
    };
    for (ones, free) in pairs(6, 7) {
        add(differences(&[(1, ones)]), free as usize + 1, 0);
    }
    for (period, (ones, turns)) in (2..=8).flat_map(|period| pairs(4, 4).map(move |pair| (period, pair))) {
        let known = differences(&[(1, ones), (period, turns + 1)]);
        (0..=usize::from(period <= 4)).for_each(|free| add(known.clone(), free, 1));
    }
    kinds.into_iter()
}

/// The product of `(xˡᵃᵍ − 1)ᵗⁱᵐᵉˢ`.
fn differences(factors: &[(usize, u32)]) -> Vec<BigInt> {
    let mut product = vec![BigInt::one()];
    for &(lag, times) in factors {
        let mut factor = vec![BigInt::zero(); lag + 1];
        (factor[0], factor[lag]) = (BigInt::one(), -BigInt::one());
        (0..times).for_each(|_| product = linear::multiply(&product, &factor));
    }
    product
}
