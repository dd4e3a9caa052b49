//! Axes. Values are placed by their logarithms, so a count beyond 10³⁰⁸ is no special case.

use std::fmt::Write;

use liam_engine::Count;

use crate::show::escape::markup;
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
    /// Logarithmic, from a nanosecond.
    Seconds,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
}

/// An axis on the page.
pub(super) struct Fitted<'a> {
    axis: &'a Axis,
    pub low: f64,
    pub high: f64,
    pixels: (f64, f64),
    /// Above this the axis is logarithmic in the exponent, lest a few giants flatten all else.
    knee: Option<f64>,
}

const KNEE: f64 = 12.0;
const BELOW_KNEE: f64 = 0.62;

impl Axis {
    pub fn new(title: impl Into<String>, scale: Scale) -> Self {
        Self { title: title.into(), scale }
    }

    pub(super) fn place(&self, value: &Value) -> f64 {
        match self.scale {
            Scale::Linear => 10f64.powf(value.log10),
            Scale::Counts => value.log10.max(0.0),
            Scale::Seconds => value.log10.max(-9.0),
        }
    }

    pub(super) fn fit(&self, places: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Fitted<'_> {
        let (least, most) =
            places.fold((f64::MAX, f64::MIN), |(least, most), place| (least.min(place), most.max(place)));
        let (low, high) = match self.scale {
            Scale::Linear => (0.0, most.max(1.0)),
            _ => (least.floor(), most.ceil().max(least.floor() + 1.0)),
        };
        let knee = (self.scale == Scale::Counts && high > 1.5 * KNEE && low < KNEE - 2.0).then_some(KNEE);
        Fitted { axis: self, low, high, pixels, knee }
    }
}

/// The least of 1, 2, 5, 10, … that cuts `span` into at most `parts`.
fn round_step(span: f64, parts: f64) -> f64 {
    let power = 10f64.powf((span / parts).max(1.0).log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|step| span / step <= parts + 1e-9)
        .unwrap_or(power * 10.0)
}

impl Fitted<'_> {
    pub fn pixel(&self, place: f64) -> f64 {
        let share = match self.knee {
            None => (place - self.low) / (self.high - self.low),
            Some(knee) if place <= knee => BELOW_KNEE * (place - self.low) / (knee - self.low),
            Some(knee) => BELOW_KNEE + (1.0 - BELOW_KNEE) * (place / knee).ln() / (self.high / knee).ln(),
        };
        // A margin keeps the markers clear of the frame.
        let (from, to) = self.pixels;
        let margin = 7f64.copysign(to - from);
        from + margin + share * (to - from - 2.0 * margin)
    }

    /// Round values, at least `gap` pixels apart.
    fn ticks(&self, gap: f64) -> Vec<f64> {
        let top = self.knee.unwrap_or(self.high);
        let step = round_step(
            top - self.low,
            ((self.pixel(top) - self.pixel(self.low)).abs() / gap).floor().max(1.0),
        );
        let first = (self.low / step).ceil() as i64;
        let mut ticks: Vec<f64> =
            (first..).map(|i| i as f64 * step).take_while(|&tick| tick <= top + 1e-9).collect();
        let giants = (1..12).flat_map(|power| [2.0, 5.0, 10.0].map(|factor| factor * 10f64.powi(power)));
        for giant in giants.filter(|&giant| giant > top && giant <= self.high) {
            if ticks.last().is_none_or(|&last| (self.pixel(giant) - self.pixel(last)).abs() >= gap) {
                ticks.push(giant);
            }
        }
        ticks
    }

    fn label(&self, tick: f64) -> String {
        match self.axis.scale {
            Scale::Linear => number::grouped(tick.round() as u64),
            Scale::Seconds => number::seconds(10f64.powf(tick)).replace(".00 ", " ").replace(".0 ", " "),
            Scale::Counts if tick < 3.0 => format!("{}", 10f64.powf(tick).round()),
            Scale::Counts => format!(r#"10<tspan dy="-4" font-size="9">{tick}</tspan>"#),
        }
    }

    fn title(&self) -> String {
        markup(&self.axis.title) + if self.knee.is_some() { " (compressed past 10¹²)" } else { "" }
    }
}

/// The frame, grid, ticks and titles.
pub(super) fn frame(x: &Fitted<'_>, y: &Fitted<'_>) -> String {
    let ((left, right), (bottom, top)) = (x.pixels, y.pixels);
    let (mut grid, mut text) = (String::new(), String::new());
    for tick in x.ticks(46.0) {
        let _ = write!(grid, "M{:.1} {top}V{bottom}", x.pixel(tick));
        let _ = write!(
            text,
            r#"<text x="{:.1}" y="{}" text-anchor="middle">{}</text>"#,
            x.pixel(tick),
            bottom + 16.0,
            x.label(tick)
        );
    }
    for tick in y.ticks(24.0) {
        let _ = write!(grid, "M{left} {:.1}H{right}", y.pixel(tick));
        let _ = write!(
            text,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
            left - 4.0,
            y.pixel(tick) + 4.0,
            y.label(tick)
        );
    }
    let x_knee = x.knee.map(|knee| format!("M{:.1} {top}V{bottom}", x.pixel(knee)));
    let knees: String = x_knee
        .into_iter()
        .chain(y.knee.map(|knee| format!("M{left} {:.1}H{right}", y.pixel(knee))))
        .collect();
    let (middle, halfway) = ((left + right) / 2.0, (top + bottom) / 2.0);
    format!(
        "<g fill=\"none\" stroke=\"currentColor\"><path d=\"{grid}\" stroke-opacity=\".1\"/>\
         <path d=\"M{left} {top}V{bottom}H{right}\" stroke-opacity=\".6\"/>\
         <path d=\"{knees}\" stroke-opacity=\".45\" stroke-dasharray=\"8 3 1 3\"/></g>\n{text}\n\
         <text x=\"{middle}\" y=\"{}\" text-anchor=\"middle\">{}</text>\
         <text transform=\"translate(12 {halfway}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n",
        bottom + 33.0,
        x.title(),
        y.title()
    )
}
