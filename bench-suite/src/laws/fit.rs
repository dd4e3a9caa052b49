//! The growth of counts that have no exact law.
//!
//! Each class has a rate, measured between two sizes, that stays level if the class is right: the
//! degree, for a polynomial. A class is named only if its rate holds when the range of sizes is shifted.

use std::f64::consts::LN_10;

use super::growth::{Class, Growth, Roughly, Scale};
use super::sample::Sample;

/// Fewer rates show no trend.
const FEWEST: usize = 4;

/// A rate between two sizes.
#[derive(Clone, Copy)]
struct Rate {
    value: f64,
    /// The logarithm of the size at which it is taken.
    place: f64,
    /// About 1/n: in proportion to this, terms of lower order bend the rate.
    bend: f64,
}

/// `samples` are finished runs, by rising size. `None` means unclear.
pub fn fit(samples: &[Sample]) -> Option<Growth> {
    let samples: Vec<&Sample> = samples.iter().filter(|sample| sample.n > 0).collect();
    if is_bounded(&samples) {
        return Some(Growth::default());
    }
    let (powers, samples) = (telling_powers(&samples), thinned(samples));
    let growth = by_rates(&samples)
        .or_else(|| by_last_doublings(&samples))
        .or_else(|| by_last_doublings(&powers).filter(|growth| growth.class() <= Class::Polynomial))?;
    Some(if growth.scale == Scale::Unknown { by_logarithms(&samples).unwrap_or(growth) } else { growth })
}

/// Over many doublings, the last few may be rid of lower terms that bend the others.
fn by_last_doublings(samples: &[&Sample]) -> Option<Growth> {
    let last = &samples[samples.len().saturating_sub(FEWEST + 2)..];
    by_rates(last).filter(|_| last[last.len() - 1].n >= 16 * last[0].n)
}

/// The powers of two, which are rid of a cost's stairs. They speak for the other sizes if the cost never falls.
fn telling_powers<'s>(samples: &[&'s Sample]) -> Vec<&'s Sample> {
    let ends_on_one = samples.last().is_some_and(|last| last.n.is_power_of_two());
    let tell = ends_on_one && samples.is_sorted_by_key(|sample| &sample.count);
    samples.iter().copied().filter(|sample| tell && sample.n.is_power_of_two()).collect()
}

/// Where the sizes end by doubling, the crowd of small ones would outvote them, so it is made as sparse.
fn thinned(mut samples: Vec<&Sample>) -> Vec<&Sample> {
    let is_far = |low: &Sample, high: &Sample| 3 * low.n <= 2 * high.n;
    if samples.last().is_some_and(|last| last.n >= 8 * samples[samples.len() / 2].n) {
        samples.reverse();
        samples.dedup_by(|low, high| !is_far(low, high));
        samples.reverse();
    }
    samples
}

/// The growth of a superexponential cost's logarithm.
fn by_logarithms(samples: &[&Sample]) -> Option<Growth> {
    let logarithm = |sample: &&Sample| Sample { ln: sample.ln.max(1.0).ln(), count: 0.into(), ..**sample };
    let logarithms: Vec<Sample> = samples.iter().map(logarithm).collect();
    let logarithms: Vec<&Sample> = logarithms.iter().collect();
    // A low power is not to be told from the n log n of a factorial.
    let is_sure = |log: &Growth| match log.class() {
        Class::Polynomial => log.logs > 0 || log.degree.value - log.degree.doubt > 1.6,
        class => class == Class::Exponential,
    };
    let like_a_factorial = || Some(logarithm_times_power(&pairs(&logarithms, 2.0)?, 1)?.1);
    let log =
        by_rates(&logarithms).filter(is_sure).or_else(like_a_factorial).or_else(|| by_ratios(samples))?;
    Some(Growth { scale: Scale::Logarithm, ..log })
}

/// n log n, if the ratio of successive counts is a steady power of n. That shows at fewer sizes.
fn by_ratios(samples: &[&Sample]) -> Option<Growth> {
    let neighbours: Vec<Pair<'_>> = samples.windows(2).map(|two| (two[0], two[1])).collect();
    let rates = rates_by_size(neighbours.get(neighbours.len() / 2..).filter(|upper| upper.len() > FEWEST)?);
    let (lower, upper) = shifted(&rates);
    let [before, after] = [lower, upper].map(|rates| line(rates, |rate| rate.place).1);
    let shift = mean(upper, |rate| rate.place) - mean(lower, |rate| rate.place);
    let drift = (after.value - before.value).abs() / shift + after.doubt;
    (drift < 0.15 * after.value).then(|| Growth {
        degree: Roughly::exactly(1.0),
        logs: 1,
        ..Growth::default()
    })
}

fn by_rates(samples: &[&Sample]) -> Option<Growth> {
    // Within a narrow range every class looks like every other.
    if samples.last()?.n < 2 * samples[0].n {
        return None;
    }
    // Sizes a doubling apart are at the same point of a cost that jumps at each power of two.
    let (wide, near) = (pairs(samples, 2.0)?, pairs(samples, 1.3)?);
    // An exponential leaves polynomial terms behind so fast that the last few sizes may show it alone.
    let last = &samples[(samples.len() * 2 / 3).min(samples.len().saturating_sub(2 * FEWEST))..];
    let exponential = exponential(&near).or_else(|| exponential(&pairs(last, 1.1)?));
    let logarithms = (0..=3).filter_map(|degree| logarithm_times_power(&wide, degree));
    let mut held: Vec<(f64, Growth)> = logarithms.chain(polynomial(&wide)).chain(exponential).collect();
    held.sort_by(|a, b| a.0.total_cmp(&b.0));
    match held[..] {
        [] => superexponential(&near),
        [(best, growth), (second, other), ..] if growth.class() != other.class() && second < 2.0 * best => {
            None
        }
        [(_, growth), ..] => Some(growth),
    }
}

/// Whether the counts stay, over the last three quarters of the sizes, within the bounds of the first.
fn is_bounded(samples: &[&Sample]) -> bool {
    let Some(last) = samples.last() else { return false };
    let (early, late) = samples.split_at(samples.partition_point(|sample| 4 * sample.n <= last.n));
    let counts = || early[early.len() / 2..].iter().map(|sample| &sample.count);
    let Some((least, most)) = counts().min().zip(counts().max()) else { return false };
    // Fewer sizes will do if they have not moved at all.
    let is_flat = least == most && samples.len() > FEWEST && late.len() + early.len().div_ceil(2) > FEWEST;
    (late.len() >= 2 * FEWEST || is_flat) && late.iter().all(|sample| (least..=most).contains(&&sample.count))
}

type Pair<'a> = (&'a Sample, &'a Sample);

/// The larger half of the sizes, each after the nearest that is `ratio` times smaller.
fn pairs<'a>(samples: &[&'a Sample], ratio: f64) -> Option<Vec<Pair<'a>>> {
    let upper = &samples[samples.len().checked_sub(FEWEST + 1)?.min(samples.len() / 2 - 1) + 1..];
    let ratio = ratio.min(upper[0].n as f64 / samples[0].n as f64);
    let partner = |high: &Sample| {
        let below = samples.partition_point(|low| low.n as f64 * ratio <= high.n as f64 * (1.0 + 1e-12));
        samples[below.max(1) - 1]
    };
    Some(upper.iter().map(|&high| (partner(high), high)).collect())
}

/// The rise of `height` for each unit of log n.
fn rates_by_fold(pairs: &[Pair<'_>], height: impl Fn(&Sample) -> f64) -> Vec<Rate> {
    let rate = |&(low, high): &Pair<'_>| {
        let (from, to) = (low.n as f64, high.n as f64);
        let folds = (to / from).ln();
        let value = (height(high) - height(low)) / folds;
        Rate { value, place: (from * to).ln() / 2.0, bend: (1.0 / from - 1.0 / to) / folds }
    };
    pairs.iter().map(rate).collect()
}

/// The rise of the logarithm for each unit of n.
fn rates_by_size(pairs: &[Pair<'_>]) -> Vec<Rate> {
    let rate = |&(low, high): &Pair<'_>| {
        let (from, to) = (low.n as f64, high.n as f64);
        let value = (high.ln - low.ln) / (to - from);
        Rate { value, place: ((from + to) / 2.0).ln(), bend: (to / from).ln() / (to - from) }
    };
    pairs.iter().map(rate).collect()
}

// Each class comes with its rate's doubt, as a share of the rate.

fn logarithm_times_power(pairs: &[Pair<'_>], degree: u32) -> Option<(f64, Growth)> {
    let height = |sample: &Sample| (sample.ln - f64::from(degree) * (sample.n as f64).ln()).exp();
    let rates = rates_by_fold(pairs, height);
    let (rate, last) = (limit(&rates), pairs.last()?.1);
    (level(&rates).value > 0.0).then_some(())?;
    // Beside a power, a logarithm that makes up little of the count is a trace of the lower terms.
    let matters = degree == 0 || rate.value * (last.n as f64).ln() > 0.4 * height(last);
    let growth = Growth { degree: Roughly::exactly(degree.into()), logs: 1, ..Growth::default() };
    let share = rate.doubt / rate.value;
    (rate.value > 0.0 && matters && share < if degree == 0 { 0.15 } else { 0.05 }).then_some((share, growth))
}

fn polynomial(pairs: &[Pair<'_>]) -> Option<(f64, Growth)> {
    let degree = limit(&rates_by_fold(pairs, |sample| sample.ln));
    let share = degree.doubt / degree.value;
    let growth = Growth { degree: Roughly { doubt: degree.doubt.max(0.005), ..degree }, ..Growth::default() };
    let has_a_digit = degree.doubt <= if degree.value < 0.8 { 0.05 } else { 1.0 };
    // Over the sizes that can be run, a lower power is not to be told from a logarithm.
    // Nor is a root from a large constant plus a linear cost, until the cost has left that constant behind.
    let is_plain = degree.value > 0.8 || pairs.last()?.1.ln - pairs[0].0.ln > 6f64.ln();
    (degree.value > 0.4 && is_plain && has_a_digit && share < 0.15).then_some((share, growth))
}

fn exponential(pairs: &[Pair<'_>]) -> Option<(f64, Growth)> {
    let rate = limit(&rates_by_size(pairs));
    let share = rate.doubt / rate.value;
    let degree = Roughly { value: 0.0, doubt: f64::INFINITY };
    let rate = Roughly { doubt: rate.doubt.max(rate.value * 1e-4), ..rate };
    let rise = rate.value * (pairs.last()?.1.n - pairs[0].0.n) as f64;
    (rise > LN_10 && rate.value < 100.0 && rate.doubt < 0.15 && share < 0.08)
        .then_some((share, Growth { rate, degree, ..Growth::default() }))
}

/// The ratio of successive counts rises, and no more slowly as it goes: a factorial's rises with log n.
fn superexponential(pairs: &[Pair<'_>]) -> Option<Growth> {
    let rates = rates_by_size(pairs);
    let trend = |rates: &[Rate]| line(rates, |rate| rate.place).1;
    let (lower, upper) = shifted(&rates);
    let (whole, lower, upper) = (trend(&rates), trend(lower), trend(upper));
    let rises = whole.value - whole.doubt > 0.05 * rates.last()?.value && upper.value > 0.0;
    // For a while, the ratio also rises where an exponential overtakes a large term of lower order.
    let is_long = pairs.last()?.1.ln - pairs[0].0.ln > 5.0 * LN_10;
    let keeps_on =
        upper.value > 0.85 * lower.value || lower.value - upper.value < upper.doubt.min(lower.doubt);
    (rises && keeps_on && is_long).then_some(Growth { scale: Scale::Unknown, ..Growth::default() })
}

/// The first and the last two thirds.
fn shifted(rates: &[Rate]) -> (&[Rate], &[Rate]) {
    let shift = rates.len() / 3;
    (&rates[..rates.len() - shift], &rates[shift..])
}

/// What the rates tend to: their mean, or where they lead as 1/n vanishes, whichever is surer.
fn limit(rates: &[Rate]) -> Roughly {
    let (lower, upper) = shifted(rates);
    let shift = mean(upper, |rate| rate.place) - mean(lower, |rate| rate.place);
    // The drift is counted over a whole unit of log n, however little the range could be shifted.
    let settled = |of: fn(&[Rate]) -> Roughly| {
        let (before, after) = (of(lower), of(upper));
        Roughly { doubt: after.doubt + (after.value - before.value).abs() / shift.min(1.0), ..after }
    };
    let (level, extended) = (settled(level), settled(|rates| line(rates, |rate| rate.bend).0));
    if extended.doubt < level.doubt { extended } else { level }
}

fn mean(rates: &[Rate], of: impl Fn(&Rate) -> f64) -> f64 {
    rates.iter().map(of).sum::<f64>() / rates.len() as f64
}

/// The mean, doubted by two standard errors.
fn level(rates: &[Rate]) -> Roughly {
    let value = mean(rates, |rate| rate.value);
    let variance = mean(rates, |rate| (rate.value - value).powi(2));
    Roughly { value, doubt: 2.0 * (variance / (rates.len() - 1) as f64).sqrt() }
}

/// The intercept and slope of the least-squares line, each doubted by two standard errors.
fn line(rates: &[Rate], x: fn(&Rate) -> f64) -> (Roughly, Roughly) {
    let (centre, height) = (mean(rates, x), mean(rates, |rate| rate.value));
    let spread = mean(rates, |rate| (x(rate) - centre).powi(2));
    let slope = mean(rates, |rate| (x(rate) - centre) * (rate.value - height)) / spread;
    let misses = mean(rates, |rate| (rate.value - height - slope * (x(rate) - centre)).powi(2));
    let doubt = 2.0 * (misses / (rates.len() - 2) as f64 / spread).sqrt();
    let intercept =
        Roughly { value: height - slope * centre, doubt: doubt * (spread + centre * centre).sqrt() };
    (intercept, Roughly { value: slope, doubt })
}
