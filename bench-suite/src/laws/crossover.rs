//! The size from which one cost stays below another.

use std::cmp::Ordering;

use serde::Serialize;

use super::formula::Formula;
use super::growth::{Growth, Scale};
use super::law::Law;
use super::sample::{Certainty, Sample};
use super::spacing::common_step;

/// The size from which two costs keep a new order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crossover {
    pub n: u64,
    /// Of the first cost to the second, from `n` on.
    pub order: Ordering,
    /// Whether `n` is larger than every size that both finished.
    pub beyond: bool,
    pub basis: Basis,
    /// Whether `n` is unlike the sizes that the laws rest on.
    pub off_grid: bool,
    /// Whether the laws speak of the powers of two alone.
    pub on_powers: bool,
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

impl Law {
    /// The last change of order. Ties belong to neither order.
    pub fn crossover(&self, other: &Self) -> Option<Crossover> {
        let common = self.beside(other);
        let largest = common.last()?.0.n;
        let mut orders: Vec<(u64, Ordering)> = common.iter().map(|(a, b)| (a.n, order(a, b))).collect();
        let crossover = |(n, order): (u64, Ordering), basis| {
            let off_grid = basis == Basis::Laws && (self.is_off_grid(n) || other.is_off_grid(n));
            let on_powers = basis == Basis::Laws && (self.is_on_powers() || other.is_on_powers());
            Crossover { n, order, beyond: n > largest, basis, off_grid, on_powers }
        };
        let end = self.order_in_the_end(other);
        if let Some(race) = Race::between(self, other, &common) {
            // The counts stand where the laws say nothing.
            orders.retain(|(n, _)| !race.speaks_of(*n));
            orders.extend(race.orders());
            orders.sort_unstable();
            let at = last_change(&orders)
                .filter(|at| at + 8 <= orders.len() && orders[*at].0 <= race.horizon / 2)?;
            // The laws may cross once more, too far out to be computed.
            (end != orders[at].1.reverse()).then_some(())?;
            return Some(
                if race.step.is_none() && !race.speaks_of(orders[at - 1].0) && orders[at].0 <= largest {
                    crossover(orders[at], Basis::Counts)
                } else {
                    crossover((race.narrow(orders[at - 1].0, orders[at]), orders[at].1), Basis::Laws)
                },
            );
        }
        if end.is_ne() && orders.last()?.1 == end.reverse() {
            let is_bare = |law: &Law| law.is_settled && !law.is_firm();
            (!is_bare(self) && !is_bare(other) && self.parting(other).is_some()).then_some(())?;
            return fitted_crossing(self, other, largest, end).map(|n| crossover((n, end), Basis::Fit));
        }
        // Costs that keep trading places have no crossover.
        let at = last_change(&orders)?;
        let flips = orders.windows(2).filter(|pair| pair[0].1.is_ne() && pair[0].1 != pair[1].1).count();
        (flips <= 2 || 3 * (orders.len() - at) >= orders.len()).then(|| crossover(orders[at], Basis::Counts))
    }

    /// By their growth, or else their leading terms.
    fn order_in_the_end(&self, other: &Self) -> Ordering {
        let Some((ours, theirs)) = self.growth.zip(other.growth) else { return Ordering::Equal };
        let by_leads = ours.lead_ratio(&theirs).and_then(|ratio| ratio.partial_cmp(&0.0));
        ours.order(&theirs).then(by_leads.unwrap_or(Ordering::Equal))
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

/// Two firm laws, on the sizes of which both speak.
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
        (a.is_firm() && b.is_firm()).then_some(())?;
        let formulas = [a.exact_formula()?, b.exact_formula()?];
        let defined = |n: u64| formulas.iter().all(|formula| formula.is_defined_at(n));
        let sizes = || common.iter().map(|(sample, _)| sample.n);
        let first = sizes().find(|&n| n >= a.sizes[0].max(b.sizes[0]) && defined(n))?;
        let step = [1, common_step(sizes())]
            .into_iter()
            .find(|step| (1..=4).all(|times| defined(first + times * step)));
        let rate = |growth: Growth| if growth.scale == Scale::Cost { growth.rate.value } else { 10.0 };
        let rate = rate(a.growth?).max(rate(b.growth?));
        let horizon = ((3000.0 / rate).min(1e15) as u64).max(2 * sizes().next_back()?);
        Some(Self { formulas, first, step, horizon })
    }

    fn speaks_of(&self, n: u64) -> bool {
        n >= self.first && self.step.map_or(n.is_power_of_two(), |step| (n - self.first).is_multiple_of(step))
    }

    fn order(&self, n: u64) -> Option<Ordering> {
        // Between the sizes measured, a polynomial need not be whole.
        let fraction = |formula: &Formula| match formula {
            Formula::Closed(form) => Some((form.numerator_at(n)?, form.denominator.clone())),
            _ => Some((formula.at(n)?, 1.into())),
        };
        let ((a, over_a), (b, over_b)) = (fraction(self.formulas[0])?, fraction(self.formulas[1])?);
        Some((a * over_b).cmp(&(b * over_a)))
    }

    /// At every size at first, then at pairs of neighbours ever further apart, and on both sides of each stair's foot.
    fn orders(&self) -> Vec<(u64, Ordering)> {
        let sizes: Box<dyn Iterator<Item = u64>> = match self.step {
            None => Box::new((0..).map(|doublings| self.first.max(1) << doublings)),
            Some(step) => {
                let far = std::iter::successors(Some(128), |index: &u64| Some(index + index / 4));
                let indices = (0..128).chain(far.flat_map(|index| [index, index + 1]));
                Box::new(indices.map(move |index| self.first + index * step))
            }
        };
        let mut sizes: Vec<u64> = sizes.take_while(|n| *n <= self.horizon).collect();
        let step = self.step.unwrap_or(0) as i64;
        for shift in self.formulas.iter().filter_map(|formula| formula.closed()?.shifts().next()) {
            let around = |stair: u32| {
                (-step..step).filter_map(move |by| (1u64 << stair).checked_add_signed(by - shift))
            };
            sizes.extend((0..=self.horizon.ilog2()).flat_map(around).filter(|n| self.speaks_of(*n)));
        }
        sizes.sort_unstable();
        sizes.dedup();
        sizes.into_iter().filter_map(|n| Some((n, self.order(n)?))).collect()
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
