//! Axes. Values are placed by their logarithms, so a count beyond 10³⁰⁸ is no special case.

use liam_engine::Count;

use crate::show::number;

#[derive(Clone, Debug)]
pub struct Value {
    /// −∞ for zero.
    pub log10: f64,
    pub exact: String,
}

impl Value {
    pub fn count(count: &Count) -> Self {
        Self { log10: count.log10(), exact: count.to_string() }
    }

    pub fn real(value: f64) -> Self {
        Self { log10: value.max(0.0).log10(), exact: value.to_string() }
    }

    pub fn short(&self) -> String {
        if self.exact.len() > 12 { number::from_log(self.log10) } else { self.exact.clone() }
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

pub(super) enum Label {
    Plain(String),
    /// Of ten.
    Power(i64),
}

/// An axis with its range and ticks. A *place* on it is a logarithm, or on a linear axis a number of units.
pub(super) struct Fitted<'a> {
    pub axis: &'a Axis,
    pub low: f64,
    pub high: f64,
    /// The unit of a linear axis, as a power of ten.
    pub unit: i64,
    pub ticks: Vec<(f64, Label)>,
}

impl Axis {
    pub fn new(title: impl Into<String>, scale: Scale) -> Self {
        Self { title: title.into(), scale, ceiling: None }
    }

    pub(super) fn shows(&self, value: &Value) -> bool {
        self.scale != Scale::Sizes || value.log10.is_finite()
    }

    /// For values whose logarithms lie between `least` and `most`, with about `parts` ticks.
    pub(super) fn fit(&self, least: f64, most: f64, parts: f64) -> Fitted<'_> {
        let unit = if self.scale == Scale::Linear && most >= 5.0 { (most / 3.0) as i64 * 3 } else { 0 };
        let mut fitted = Fitted { axis: self, low: 0.0, high: 0.0, unit, ticks: Vec::new() };
        let (least, most) = (fitted.place_of(least), fitted.place_of(most));
        (fitted.low, fitted.high) = match self.scale {
            Scale::Linear => (0.0, most.max(1.0)),
            Scale::Sizes => (least, most.max(least + 0.1)),
            _ => (least.floor(), self.ceiling.unwrap_or(most).ceil().max(least.floor() + 1.0)),
        };
        fitted.ticks = fitted.find_ticks(parts);
        fitted
    }
}

/// The multiples between `low` and `high` of the least of 1, 2, 5, 10, … that leaves at most `parts` gaps.
fn round_numbers(low: f64, high: f64, parts: f64, least_step: f64) -> (Vec<f64>, f64) {
    let power = 10f64.powf(((high - low) / parts).max(least_step).log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    let step = steps.find(|step| (high - low) / step <= parts + 1e-9).unwrap_or(10.0 * power);
    let multiples = ((low / step - 1e-9).ceil() as i64..).map(|times| times as f64 * step);
    (multiples.take_while(|tick| *tick <= high * (1.0 + 1e-12) + 1e-9).collect(), step)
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

    /// All the labels of an axis are written alike.
    fn find_ticks(&self, parts: f64) -> Vec<(f64, Label)> {
        let (ticks, step) = round_numbers(self.low, self.high, parts, if self.unit > 0 { 0.1 } else { 1.0 });
        let label = |tick: f64| match self.axis.scale {
            Scale::Linear if step < 1.0 => Label::Plain(format!("{tick:.1}")),
            Scale::Linear => Label::Plain(number::grouped(tick.round() as u64)),
            Scale::Seconds => {
                Label::Plain(number::seconds(10f64.powf(tick)).replace(".00 ", " ").replace(".0 ", " "))
            }
            Scale::Counts | Scale::Sizes => Label::Power(tick.round() as i64),
        };
        if self.axis.scale == Scale::Sizes && (self.high < 5.0 || ticks.len() < 2) {
            let plain = |size: f64| (size.log10(), Label::Plain(number::grouped(size.round() as u64)));
            return self.round_sizes(parts).into_iter().map(plain).collect();
        }
        ticks.into_iter().map(|tick| (tick, label(tick))).collect()
    }

    fn round_sizes(&self, parts: f64) -> Vec<f64> {
        let factors: &[f64] = if self.high - self.low > 2.4 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let sizes = (0..10).flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        let inside = |size: &f64| (self.low - 1e-9..=self.high + 1e-9).contains(&size.log10());
        let sizes: Vec<f64> = sizes.filter(inside).collect();
        let (low, high) = (10f64.powf(self.low), 10f64.powf(self.high));
        if sizes.len() >= 2 { sizes } else { round_numbers(low, high, parts.min(4.0), 1.0).0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, least: f64, most: f64) -> String {
        let axis = Axis::new("", scale);
        let word = |(_, label): &(f64, Label)| match label {
            Label::Plain(text) => text.clone(),
            Label::Power(power) => format!("^{power}"),
        };
        axis.fit(least, most, 6.0).ticks.iter().map(word).collect::<Vec<String>>().join(" ")
    }

    #[test]
    fn the_ticks_of_an_axis_have_one_style() {
        assert_eq!(labels(Scale::Counts, 0.3, 4.2), "^0 ^1 ^2 ^3 ^4 ^5");
        assert_eq!(labels(Scale::Counts, 3.0, 506.5), "^100 ^200 ^300 ^400 ^500");
        assert_eq!(labels(Scale::Sizes, 0.0, 40f64.log10()), "1 2 5 10 20");
        assert_eq!(labels(Scale::Sizes, 2.0, 130f64.log10()), "100 110 120 130");
        assert_eq!(labels(Scale::Linear, 0.0, 3.0), "0 200 400 600 800 1,000");
        assert_eq!(labels(Scale::Linear, 0.0, 600.4), "0.0 0.5 1.0 1.5 2.0 2.5");
    }
}
