//! Each machine's one colour and shape, and the legend.

use super::{Chart, Line};
use crate::show::escape::markup;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    Measured,
    Predicted,
    /// A lower bound.
    Limit,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["measured", "predicted", "limit"][self as usize]
    }
}

const CIRCLE: &str = "M-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0";
const CROSS: &str = "M-4-4L4 4M-4 4L4-4";
pub(super) const FRONT: &str = r#"stroke-opacity=".3" stroke-width="2.5""#;

/// Colours from Okabe and Ito's palette and Tol's; shapes say the same for those who see no colour.
fn look(machine: &str) -> (&'static str, &'static str) {
    match machine {
        "iam" => ("#d55e00", CIRCLE),
        "iam-inplace" => ("#e69f00", "M-4.5 0L-2.2-3.9H2.2L4.5 0L2.2 3.9H-2.2Z"),
        "iam-predict" => ("#cc79a7", CIRCLE),
        "jam" => ("#009e73", "M0-4.6L4.4 3.4H-4.4Z"),
        "kam" => ("#0072b2", "M-3.3-3.3H3.3V3.3H-3.3Z"),
        "space-kam" => ("#56b4e9", "M0-4.6L4.6 0L0 4.6L-4.6 0Z"),
        "lazy-kam" => ("#999933", "M0 4.6L4.4-3.4H-4.4Z"),
        "net-iam" => ("#888888", "M4.6 0L-3.4 4.4V-4.4Z"),
        _ => ("currentColor", CIRCLE),
    }
}

pub(super) fn colour(machine: &str) -> &'static str {
    look(machine).0
}

pub(super) fn marker(machine: &str, mark: Mark, (x, y): (f64, f64), scale: f64, tip: &str) -> String {
    let (colour, shape) = look(machine);
    let (shape, paint) = match mark {
        Mark::Measured => (shape, format!(r#"fill="{colour}""#)),
        Mark::Predicted => (shape, format!(r#"fill-opacity="0" stroke="{colour}" stroke-width="1.6""#)),
        Mark::Limit => (CROSS, format!(r#"stroke="{colour}" stroke-width="1.8""#)),
    };
    format!(
        r#"<path transform="translate({x:.1} {y:.1}) scale({scale:.1})" d="{shape}" {paint}><title>{}</title></path>"#,
        markup(tip)
    )
}

pub(super) fn polyline(pixels: impl Iterator<Item = (f64, f64)>, colour: &str, attributes: &str) -> String {
    let points: String = pixels.map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
    format!("<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" {attributes}/>\n", points.trim_end())
}

/// An entry of a legend: a drawing around the origin, and its meaning.
#[derive(Clone, PartialEq, Eq)]
pub struct Key {
    rank: usize,
    drawing: String,
    label: String,
}

pub(super) fn keys(chart: &Chart) -> Vec<Key> {
    let stroke =
        |colour: &str, attributes: &str| polyline([(-8.0, 0.0), (8.0, 0.0)].into_iter(), colour, attributes);
    let has =
        |mark: Mark| chart.series.iter().flat_map(|series| &series.points).any(|point| point.mark == mark);
    let mut keys = Vec::new();
    for series in chart.series.iter().filter(|series| !series.points.is_empty()) {
        let mark = if series.machine == "iam-predict" { Mark::Predicted } else { Mark::Measured };
        let drawing = match (series.line, mark) {
            (Line::Front, _) => stroke("currentColor", FRONT),
            (Line::Bare, Mark::Predicted) => {
                stroke(colour(&series.machine), r#"stroke-width="2.5" stroke-dasharray="5 3""#)
            }
            (Line::Bare, _) => stroke(colour(&series.machine), r#"stroke-width="2.5""#),
            _ => marker(&series.machine, mark, (0.0, 0.0), 1.0, &series.label),
        };
        keys.push(Key {
            rank: crate::show::machine_rank(&series.machine),
            drawing,
            label: series.label.clone(),
        });
    }
    let mut note =
        |drawing: String, label: &str| keys.push(Key { rank: usize::MAX, drawing, label: label.into() });
    if has(Mark::Limit) {
        note(marker("", Mark::Limit, (0.0, 0.0), 1.0, "limit"), "stopped at a limit: a lower bound");
    }
    if chart.diagonal {
        note(stroke("currentColor", r#"stroke-dasharray="2 3""#), "equal cost");
    }
    keys.sort_by_key(|key| key.rank);
    keys
}

/// The legend under a plot, and the height that it takes.
pub(super) fn legend_rows(keys: &[Key], width: f64, top: f64) -> (String, f64) {
    let (mut svg, mut x, mut y) = (String::new(), 18.0, top + 10.0);
    for Key { drawing, label, .. } in keys {
        let length = 30.0 + 6.4 * label.chars().count() as f64;
        if x > 18.0 && x + length > width + 18.0 {
            (x, y) = (18.0, y + 17.0);
        }
        svg += &format!(
            "<g transform=\"translate({x:.0} {y})\">{drawing}<text x=\"12\" y=\"4\">{}</text></g>\n",
            markup(label)
        );
        x += length;
    }
    (svg, if keys.is_empty() { 0.0 } else { y + 12.0 - top })
}

/// One legend for several plots on a page, as HTML that wraps.
pub fn legend<'a>(keys: impl Iterator<Item = &'a Key>) -> String {
    let mut distinct: Vec<&Key> = Vec::new();
    for key in keys {
        if !distinct.contains(&key) {
            distinct.push(key);
        }
    }
    distinct.sort_by_key(|key| key.rank);
    let entry = |key: &&Key| {
        format!(
            r#"<span><svg viewBox="-9 -7 18 14" width="20" height="15" fill="currentColor">{}</svg> {}</span>"#,
            key.drawing,
            markup(&key.label)
        )
    };
    distinct.iter().map(entry).collect()
}
