//! Axes and their ticks. Values are placed by their logarithms.

use crate::results::Measure;
use crate::show::{number, when};

/// The scales of a report's plots, where the user chooses them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Axes {
    /// To suit each plot's data
    #[default]
    Auto,
    /// Both linear
    Linear,
    /// Costs logarithmic, sizes linear
    Semilog,
    /// Both logarithmic
    #[value(alias = "loglog", alias = "log-log")]
    Log,
}

impl Axes {
    pub fn sizes(self) -> Scale {
        if self == Self::Log { Scale::Sizes } else { Scale::Linear }
    }

    pub fn counts(self) -> Scale {
        if self == Self::Linear { Scale::Linear } else { Scale::Counts }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// Logarithmic, with 0 drawn as 1.
    Counts,
    /// Logarithmic, and no wider than the sizes; 0 is not drawn.
    Sizes,
    /// Logarithmic, from a nanosecond.
    Seconds,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    /// The logarithm at which the axis ends, lest a few giants flatten all else.
    pub ceiling: Option<f64>,
}

pub enum Label {
    Plain(String),
    /// A factor, and a power of ten.
    Power(f64, i64),
}

/// An axis with its range and ticks. A *place* on it is a logarithm, or on a linear axis a number of units.
pub struct Fitted<'a> {
    pub axis: &'a Axis,
    pub low: f64,
    pub high: f64,
    /// The unit of a linear axis, as a power of ten.
    pub unit: i64,
    pub ticks: Vec<(f64, Label)>,
}

const FEWEST_TICKS: usize = 4;
const SLACK: f64 = 1e-9;

impl Axis {
    pub fn new(title: impl Into<String>, scale: Scale) -> Self {
        Self { title: title.into(), scale, ceiling: None }
    }

    pub fn of(measure: Measure, machine: &str, scale: Scale) -> Self {
        let (peak, code) =
            (when(measure != Measure::Steps, "peak "), when(measure == Measure::Bytes, ", without code"));
        Self::new(format!("{machine} {peak}{measure}{code}").trim(), scale)
    }

    /// For values whose logarithms lie between `least` and `most`, with room for labels of so many `digits`.
    pub(super) fn fit(&self, (least, most): (f64, f64), digits: f64) -> Fitted<'_> {
        let unit = if self.scale == Scale::Linear && most >= digits { (most / 3.0) as i64 * 3 } else { 0 };
        let mut fitted = Fitted { axis: self, low: 0.0, high: 0.0, unit, ticks: Vec::new() };
        let (least, most) = (fitted.place_of(least), fitted.place_of(self.ceiling.unwrap_or(most)));
        (fitted.low, fitted.high) = match self.scale {
            Scale::Linear => (0.0, most.max(3.0)),
            Scale::Sizes => (least, most.max(least + 0.1)),
            _ => {
                let round = |from: f64| in_each_decade(&[1.0, 2.0, 5.0], from, from + 1.0);
                let low = round(least - 1.0).pop().unwrap_or(least);
                (low, round(most.max(low + 1.0))[0])
            }
        };
        fitted.ticks = fitted.places().into_iter().map(|at| (at, fitted.label(at, digits))).collect();
        fitted
    }
}

/// The multiples in a range of the largest of …, 10, 5, 2, 1 that has enough of them.
fn round_numbers(low: f64, high: f64) -> Vec<f64> {
    let multiples = |step: f64| -> Vec<f64> {
        let times = (low / step - SLACK).ceil() as i64..=(high / step + SLACK).floor() as i64;
        times.map(|times| times as f64 * step).collect()
    };
    let powers = (0..=(high - low).log10() as i32).rev().map(|power| 10f64.powi(power));
    let mut choices = powers.flat_map(|power| [5.0 * power, 2.0 * power, power]).map(multiples);
    choices.find(|ticks| ticks.len() >= FEWEST_TICKS).unwrap_or_else(|| multiples(1.0))
}

/// The logarithms in a range of these multiples of the powers of ten.
fn in_each_decade(factors: &[f64], low: f64, high: f64) -> Vec<f64> {
    let decade = |power: i64| factors.iter().map(move |factor| power as f64 + factor.log10());
    let all = (low.floor() as i64..=high.ceil() as i64).flat_map(decade);
    all.filter(|log| (low - SLACK..=high + SLACK).contains(log)).collect()
}

impl Fitted<'_> {
    pub fn is_logarithmic(&self) -> bool {
        self.axis.scale != Scale::Linear
    }

    pub fn place_of(&self, log10: f64) -> f64 {
        match self.axis.scale {
            Scale::Linear => 10f64.powf(log10 - self.unit as f64),
            Scale::Counts | Scale::Sizes => log10.max(0.0),
            Scale::Seconds => log10.max(-9.0),
        }
    }

    /// From 0 to 1 along the axis.
    pub fn share(&self, place: f64) -> f64 {
        (place - self.low) / (self.high - self.low)
    }

    fn places(&self) -> Vec<f64> {
        let (low, high) = (self.low, self.high);
        let whole = round_numbers(low, high);
        if !self.is_logarithmic() || whole.len() >= FEWEST_TICKS {
            return whole;
        }
        let mut choices =
            [&[1.0, 2.0, 5.0][..], &[1.0, 3.0]].into_iter().map(|at| in_each_decade(at, low, high));
        let even = || round_numbers(10f64.powf(low), 10f64.powf(high)).into_iter().map(f64::log10).collect();
        choices.find(|ticks| (FEWEST_TICKS..=7).contains(&ticks.len())).unwrap_or_else(even)
    }

    /// All the labels of an axis are written alike.
    fn label(&self, place: f64, digits: f64) -> Label {
        let (value, power) = (10f64.powf(place), (place + SLACK).floor());
        match self.axis.scale {
            Scale::Linear => Label::Plain(number::grouped(place.round() as u64)),
            Scale::Seconds => Label::Plain(number::seconds(value).replace(".00 ", " ").replace(".0 ", " ")),
            _ if self.high < digits => Label::Plain(number::grouped(value.round() as u64)),
            _ => Label::Power((10f64.powf(place - power) * 1e3).round() / 1e3, power as i64),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_axis_has_enough_ticks() {
        for scale in [Scale::Linear, Scale::Counts, Scale::Sizes, Scale::Seconds] {
            for (least, span) in
                (0..40).flat_map(|a| (6..90).map(move |b| (a as f64 / 7.0, (b * b) as f64 / 70.0)))
            {
                let ticks = Axis::new("", scale).fit((least, least + span), 4.0).ticks.len();
                let fewest = if least + span < 1.0 { 3 } else { FEWEST_TICKS };
                assert!((fewest..=10).contains(&ticks), "{scale:?} {least} {span}");
            }
        }
    }
}
