//! The growth class that fits a family's costs. It is a fit to the sizes measured, never a proof.

use std::fmt;

use liam_engine::Count;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Growth {
    Constant,
    Logarithmic,
    /// With its degree.
    Polynomial(f64),
    /// With its base.
    Exponential(f64),
}

/// Fewer sizes fit anything.
const FEWEST: usize = 4;

/// `points` are sizes, rising, with their costs. `None` means unclear.
pub fn fit(points: &[(u32, Count)]) -> Option<Growth> {
    let points = &points[points.iter().take_while(|(n, _)| *n == 0).count()..];
    // Small sizes show lower-order terms, so the larger half decides.
    let tail = &points[points.len().checked_sub(FEWEST)?.min(points.len() / 2)..];
    if tail.iter().all(|(_, cost)| *cost == tail[0].1) {
        return Some(Growth::Constant);
    }
    if let Some(degree) = exact_degree(&points[points.len().saturating_sub(8)..]) {
        return Some(Growth::Polynomial(degree));
    }
    let sizes: Vec<f64> = tail.iter().map(|(n, _)| f64::from(*n)).collect();
    let log_sizes: Vec<f64> = sizes.iter().map(|n| n.log10()).collect();
    let log_costs: Vec<f64> = tail.iter().map(|(_, cost)| cost.log10()).collect();
    let costs: Vec<f64> = log_costs.iter().map(|log| 10f64.powf(*log)).collect();
    let tidy = |x: f64, places: f64| {
        if (x - x.round()).abs() < 1.5 / places { x.round() } else { (x * places).round() / places }
    };
    // Each class is a straight line in its own coordinates.
    let mut candidates: Vec<(f64, Growth)> = [
        straight(&log_sizes, &costs).map(|(bend, _)| (bend, Growth::Logarithmic)),
        straight(&log_sizes, &log_costs).map(|(bend, slope)| (bend, Growth::Polynomial(tidy(slope, 10.0)))),
        straight(&sizes, &log_costs)
            .map(|(bend, slope)| (bend, Growth::Exponential(tidy(10f64.powf(slope), 100.0)))),
    ]
    .into_iter()
    .flatten()
    .collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (bend, best) = *candidates.first()?;
    let clear = bend < 0.03 && candidates.get(1).is_none_or(|second| second.0 > 2.0 * bend);
    let grows = !matches!(best, Growth::Polynomial(..0.2) | Growth::Exponential(..1.02));
    (clear && grows).then_some(best)
}

/// The degree of a polynomial that passes through every point, with at least one point to spare.
fn exact_degree(points: &[(u32, Count)]) -> Option<f64> {
    let exact =
        |(_, cost): &(u32, Count)| cost.to_u64().filter(|&cost| cost < 1 << 53).map(|cost| cost as f64);
    let mut differences: Vec<f64> = points.iter().map(exact).collect::<Option<_>>()?;
    for degree in 1..=(points.len() - 2).min(5) {
        let spans = points.iter().zip(&points[degree..]).map(|(low, high)| f64::from(high.0 - low.0));
        differences =
            differences.windows(2).zip(spans).map(|(pair, span)| (pair[1] - pair[0]) / span).collect();
        if differences[0] > 0.0 && differences.iter().all(|lead| (lead / differences[0] - 1.0).abs() < 1e-9) {
            return Some(degree as f64);
        }
    }
    None
}

/// The least-squares line's worst miss as a share of the rise, and its slope, if it rises.
fn straight(xs: &[f64], ys: &[f64]) -> Option<(f64, f64)> {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let (mean_x, mean_y) = (mean(xs), mean(ys));
    let centred: Vec<(f64, f64)> = xs.iter().zip(ys).map(|(x, y)| (x - mean_x, y - mean_y)).collect();
    let slope =
        centred.iter().map(|(x, y)| x * y).sum::<f64>() / centred.iter().map(|(x, _)| x * x).sum::<f64>();
    let miss = centred.iter().map(|(x, y)| (y - slope * x).abs()).fold(0.0, f64::max);
    (slope.is_finite() && slope > 0.0).then(|| (miss / (slope * (xs[xs.len() - 1] - xs[0])), slope))
}

impl Growth {
    /// Whether this class is clearly above `other`; fitted degrees and bases are not exact.
    pub fn outgrows(self, other: Self) -> bool {
        match (self, other) {
            (Self::Polynomial(a), Self::Polynomial(b)) => a > b + 0.3,
            (Self::Exponential(a), Self::Exponential(b)) => a > b * 1.1,
            _ => self > other,
        }
    }
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Constant => f.write_str("constant"),
            Self::Logarithmic => f.write_str("logarithmic"),
            Self::Polynomial(1.0) => f.write_str("linear"),
            Self::Polynomial(2.0) => f.write_str("quadratic"),
            Self::Polynomial(degree) => write!(f, "polynomial, degree {degree}"),
            Self::Exponential(base) => write!(f, "exponential, base {base}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use liam_engine::generate::Family;
    use liam_engine::{Goal, Limits, Machine};

    use super::Growth::*;
    use super::*;

    fn of(sizes: impl IntoIterator<Item = u32>, cost: impl Fn(f64) -> f64) -> Option<Growth> {
        fit(&sizes
            .into_iter()
            .map(|n| (n, format!("{:.0}", cost(n.into())).parse().unwrap()))
            .collect::<Vec<_>>())
    }

    #[test]
    fn identity_chains_have_their_known_classes() {
        let family = Family::named("identities").unwrap();
        for sizes in [(1..=12).collect::<Vec<_>>(), vec![2, 4, 8, 16], (2..=20).step_by(3).collect()] {
            let steps = |machine: Machine| {
                let run = |n| {
                    machine.run(&family.term(n).unwrap(), Goal::Depth(0), Limits::default()).unwrap().steps
                };
                fit(&sizes.iter().map(|&n| (n, run(n))).collect::<Vec<_>>())
            };
            assert!(matches!(steps(Machine::IAM), Some(Exponential(1.98..=2.15))), "{sizes:?}");
            assert_eq!(steps(Machine::JAM), Some(Polynomial(2.0)));
            assert_eq!(steps(Machine::KAM), Some(Polynomial(1.0)));
        }
    }

    #[test]
    fn closed_forms_are_recognised() {
        let doubling = || (1..12).map(|k| 1 << k);
        assert_eq!(of(0..9, |_| 7.0), Some(Constant));
        assert_eq!(of(doubling(), |n| 3.0 * n.log2() + 5.0), Some(Logarithmic));
        assert_eq!(of(1..9, |n| n + 1000.0), Some(Polynomial(1.0)));
        assert_eq!(of(1..9, |n| n * n * n + 50.0 * n), Some(Polynomial(3.0)));
        assert_eq!(of(doubling(), |n| 10.0 * n.powf(1.5)), Some(Polynomial(1.5)));
        assert_eq!(of(1..20, |n| 2f64.powf(n + 1.0) - 4.0), Some(Exponential(2.0)));
        assert_eq!(of(1..30, |n| 1.618f64.powf(n)), Some(Exponential(1.62)));
    }

    #[test]
    fn counts_beyond_a_double_are_fitted() {
        let points: Vec<_> = (1..7)
            .map(|k| (200 * k, format!("1{}", "0".repeat(200 * k as usize)).parse().unwrap()))
            .collect();
        assert_eq!(fit(&points), Some(Exponential(10.0)));
    }

    #[test]
    fn the_rest_is_unclear() {
        assert_eq!(of(1..4, |n| n), None);
        assert_eq!(of(1..9, |n| 2f64.powf(2f64.powf(n))), None);
        assert_eq!(of(1..12, |n| if n % 2.0 == 0.0 { 5.0 } else { 900.0 }), None);
        assert_eq!(of(1..12, |n| 100.0 - n), None);
    }
}
