//! Two costs against each other: which is lower in the end, and from what size on.

use std::cmp::Ordering;
use std::f64::consts::LN_10;

use num_integer::Integer;
use serde::Serialize;

use super::exact::Formula;
use super::law::Law;
use super::sample::{Certainty, Sample};

/// The size from which two costs keep a new order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crossover {
    pub n: u64,
    /// Of the first cost to the second, from `n` on.
    pub order: Ordering,
    /// Whether `n` is larger than every size that both finished.
    pub beyond: bool,
    pub basis: Basis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    /// Two exact laws.
    Laws,
    /// The counts, at the sizes measured.
    Counts,
    /// A fit, extended; the size has one digit.
    Fit,
}

/// How one cost stands to another for large sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It grows more slowly, or faster.
    Growth(Ordering),
    /// It grows alike; the decimal logarithm of the ratio of the leading terms.
    Factor(f64),
    /// The laws do not tell; the same logarithm for the counts, at the largest size that both finished.
    Measured(f64, u64),
}

impl Standing {
    pub fn order(self) -> Ordering {
        match self {
            Self::Growth(order) => order,
            Self::Factor(ratio) | Self::Measured(ratio, _) => {
                ratio.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
            }
        }
    }
}

impl Law {
    /// The samples of the sizes that both finished.
    fn beside<'a>(&'a self, other: &'a Self) -> Vec<(&'a Sample, &'a Sample)> {
        let partner = |n: u64| other.samples.binary_search_by_key(&n, |sample| sample.n).ok();
        self.samples.iter().filter_map(|ours| Some((ours, &other.samples[partner(ours.n)?]))).collect()
    }

    pub fn against(&self, other: &Self) -> Option<Standing> {
        if let Some((ours, theirs)) = self.growth.zip(other.growth) {
            match (ours.order(&theirs), ours.lead_ratio(&theirs)) {
                (Ordering::Equal, Some(ratio)) => return Some(Standing::Factor(ratio / LN_10)),
                (Ordering::Equal, None) => {}
                (order, _) => return Some(Standing::Growth(order)),
            }
        }
        let (ours, theirs) = self.beside(other).pop()?;
        Some(Standing::Measured((ours.ln - theirs.ln) / LN_10, ours.n))
    }

    /// The last change of order. Ties belong to neither order.
    pub fn crossover(&self, other: &Self) -> Option<Crossover> {
        let common = self.beside(other);
        let largest = common.last()?.0.n;
        let mut orders: Vec<(u64, Ordering)> = common.iter().map(|(a, b)| (a.n, order(a, b))).collect();
        let crossover =
            |(n, order): (u64, Ordering), basis| Crossover { n, order, beyond: n > largest, basis };
        if let Some(race) = Race::between(self, other, &common) {
            let by_laws = race.orders();
            orders.retain(|(n, _)| *n < race.first);
            orders.extend(&by_laws);
            let at = last_change(&orders).filter(|at| at + 8 <= orders.len())?;
            // The laws may cross once more, too far out to be computed.
            let end = self.against(other)?.order();
            let found = (race.narrow(orders[at - 1].0, orders[at]), orders[at].1);
            return (end != found.1.reverse()).then(|| crossover(found, Basis::Laws));
        }
        if let Some(Standing::Growth(end)) = self.against(other)
            && orders.last()?.1 == end.reverse()
        {
            return fitted_crossing(self, other, largest, end).map(|n| crossover((n, end), Basis::Fit));
        }
        // Costs that keep trading places have no crossover.
        let at = last_change(&orders)?;
        let flips = orders.windows(2).filter(|pair| pair[0].1.is_ne() && pair[0].1 != pair[1].1).count();
        (flips <= 2 || 3 * (orders.len() - at) >= orders.len()).then(|| crossover(orders[at], Basis::Counts))
    }
}

fn order(a: &Sample, b: &Sample) -> Ordering {
    let rounded = a.certainty != Certainty::Exact || b.certainty != Certainty::Exact;
    if rounded && (a.ln - b.ln).abs() < 1e-6 { Ordering::Equal } else { a.count.cmp(&b.count) }
}

/// Where the final order begins, if the opposite one came before it.
fn last_change(orders: &[(u64, Ordering)]) -> Option<usize> {
    let end = orders.last()?.1;
    orders.iter().find(|(_, order)| end.is_ne() && *order == end.reverse())?;
    orders.iter().rposition(|(_, order)| *order != end).map(|at| at + 1)
}

/// Within a hundred times the largest size, since a fit says little of what lies further.
fn fitted_crossing(a: &Law, b: &Law, largest: u64, end: Ordering) -> Option<u64> {
    let log = |law: &Law, n: u64| {
        law.value(n).map(|value| super::sample::ln(&value)).or(law.extended(n).map(|at| at.0))
    };
    let digits = (0..19).flat_map(|power| (1..10).map(move |digit| digit * 10u64.pow(power)));
    let mut sizes = digits.skip_while(|n| *n <= largest).take_while(|n| *n <= 100 * largest);
    sizes.find(|&n| log(a, n).zip(log(b, n)).is_some_and(|(a, b)| a.total_cmp(&b) == end))
}

/// Two exact laws, on the sizes of which both speak.
struct Race<'a> {
    formulas: [&'a Formula; 2],
    first: u64,
    /// `None` for sizes that double.
    step: Option<u64>,
    /// The sizes up to which they are compared.
    horizon: u64,
}

impl<'a> Race<'a> {
    fn between(a: &'a Law, b: &'a Law, common: &[(&Sample, &Sample)]) -> Option<Self> {
        let formulas = [a.formula.as_ref()?, b.formula.as_ref()?];
        let defined = |n: u64| formulas.iter().all(|formula| formula.is_defined_at(n));
        let sizes = || common.iter().map(|(sample, _)| sample.n);
        let first = sizes().find(|&n| n >= a.sizes[0].max(b.sizes[0]) && defined(n))?;
        let spacing = sizes().fold(0, |gcd, n| gcd.gcd(&n.abs_diff(first))).max(1);
        let step = [1, spacing].into_iter().find(|step| (1..=4).all(|times| defined(first + times * step)));
        let rate = a.growth?.rate.value.max(b.growth?.rate.value);
        let horizon = ((3000.0 / rate).min(1e15) as u64).max(2 * sizes().next_back()?);
        Some(Self { formulas, first, step, horizon })
    }

    fn order(&self, n: u64) -> Option<Ordering> {
        // Between the sizes measured, a polynomial need not be whole.
        let fraction = |formula: &Formula| match formula {
            Formula::Closed(form) => Some((form.numerator_at(n)?, form.denominator.clone())),
            Formula::Recurrence(recurrence) => Some((recurrence.at(n)?, 1.into())),
        };
        let ((a, over_a), (b, over_b)) = (fraction(self.formulas[0])?, fraction(self.formulas[1])?);
        Some((a * over_b).cmp(&(b * over_a)))
    }

    /// At every size at first, then at pairs of neighbours ever further apart.
    fn orders(&self) -> Vec<(u64, Ordering)> {
        let sizes: Box<dyn Iterator<Item = u64>> = match self.step {
            None => Box::new((0..).map(|doublings| self.first.max(1) << doublings)),
            Some(step) => {
                let far = std::iter::successors(Some(128), |index: &u64| Some(index + index / 4));
                let indices = (0..128).chain(far.flat_map(|index| [index, index + 1]));
                Box::new(indices.map(move |index| self.first + index * step))
            }
        };
        sizes.take_while(|n| *n <= self.horizon).filter_map(|n| Some((n, self.order(n)?))).collect()
    }

    /// The first size after `low` from which the order is that at `high`.
    fn narrow(&self, mut low: u64, (mut high, order): (u64, Ordering)) -> u64 {
        let Some(step) = self.step.filter(|_| low >= self.first) else { return high };
        while high - low > step {
            let middle = low + (high - low) / step / 2 * step;
            *if self.order(middle) == Some(order) { &mut high } else { &mut low } = middle;
        }
        high
    }
}
