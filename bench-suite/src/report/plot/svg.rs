//! A layout as SVG, written directly: it must follow the page's light or dark ink and name each point in a
//! tooltip, and plotting crates do neither.

use super::axis::{Fitted, Label};
use super::layout::{Layout, Place};
use super::look::{Colour, Key, Pen, Shape, Symbol};
use crate::show::escape::markup;
use crate::show::shorten;

/// Keeps the markers clear of the frame.
const MARGIN: f64 = 7.0;

pub(super) fn paint(colour: Colour) -> String {
    colour.map_or("currentColor".into(), |colour| format!("#{colour:06x}"))
}

fn marker(Symbol { colour, shape, filled }: Symbol, (x, y): Place, scale: f64, tip: &str) -> String {
    let path = match shape {
        Shape::Circle => "M-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
        Shape::Up => "M0-4.4L4.1 3.1H-4.1Z",
        Shape::Square => "M-3-3H3V3H-3Z",
        Shape::Diamond => "M0-4.3L4.3 0L0 4.3L-4.3 0Z",
        Shape::Down => "M0 4.4L4.1-3.1H-4.1Z",
        Shape::Pentagon => "M0-4L3.8-1.2L2.4 3.2H-2.4L-3.8-1.2Z",
        Shape::Cross => "M-3.6-3.6L3.6 3.6M-3.6 3.6L3.6-3.6",
        Shape::Above => "M-4 0L0-5L4 0M0-5V4",
        Shape::Right => "M0-4L5 0L0 4M5 0H-4",
    };
    let colour = paint(colour);
    let style = match shape {
        Shape::Cross | Shape::Above | Shape::Right => {
            format!(r#"fill="none" stroke="{colour}" stroke-width="1.7""#)
        }
        _ if filled => format!(r#"fill="{colour}""#),
        _ => format!(r#"fill-opacity="0" stroke="{colour}" stroke-width="1.4""#),
    };
    let tip = if tip.is_empty() { String::new() } else { format!("<title>{}</title>", markup(tip)) };
    format!(
        "<path transform=\"translate({x:.1} {y:.1}) scale({scale:.1})\" d=\"{path}\" {style}>{tip}</path>\n"
    )
}

fn polyline(Pen { colour, width, opacity, dashes }: Pen, pixels: impl Iterator<Item = Place>) -> String {
    let points: Vec<String> = pixels.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let dashes: Vec<String> = dashes.iter().map(|length| format!("{:.1}", length * width)).collect();
    format!(
        "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" stroke-opacity=\"{opacity}\" \
         stroke-dasharray=\"{}\" stroke-linejoin=\"round\"/>\n",
        points.join(" "),
        paint(colour),
        if dashes.is_empty() { "none".into() } else { dashes.join(" ") }
    )
}

fn power(exponent: i64) -> String {
    format!(r#"10<tspan dy="-4" font-size="9">{exponent}</tspan>"#)
}

fn label(label: &Label) -> String {
    match label {
        Label::Plain(text) => text.clone(),
        Label::Power(exponent) => power(*exponent),
    }
}

fn title(axis: &Fitted<'_>) -> String {
    let unit = if axis.unit > 0 { format!(", in units of {}", power(axis.unit)) } else { String::new() };
    markup(&shorten(&axis.axis.title, 48)) + &unit
}

/// The frame, grid, ticks, titles and data.
pub(super) fn draw(layout: &Layout<'_>, (width, height): (f64, f64)) -> String {
    let (left, right, top, bottom) = (62.0, width - 18.0, 30.0, height - 40.0);
    let across = |x: f64| left + MARGIN + layout.x.share(x) * (right - left - 2.0 * MARGIN);
    let up = |y: f64| bottom - MARGIN - layout.y.share(y) * (bottom - top - 2.0 * MARGIN);
    let (mut grid, mut text) = (String::new(), String::new());
    for (x, words) in layout.x.ticks.iter().map(|(tick, words)| (across(*tick), label(words))) {
        grid += &format!("M{x:.1} {top}V{bottom}");
        text += &format!(r#"<text x="{x:.1}" y="{}" text-anchor="middle">{words}</text>"#, bottom + 16.0);
    }
    for (y, words) in layout.y.ticks.iter().map(|(tick, words)| (up(*tick), label(words))) {
        grid += &format!("M{left} {y:.1}H{right}");
        text += &format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{words}</text>"#, left - 4.0, y + 4.0);
    }
    let mut svg = format!(
        "<g fill=\"none\" stroke=\"currentColor\"><path d=\"{grid}\" stroke-opacity=\".1\"/>\
         <path d=\"M{left} {top}V{bottom}H{right}\" stroke-opacity=\".6\"/></g>\n{text}\n\
         <text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>\
         <text transform=\"translate(14 {}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n",
        (left + right) / 2.0,
        bottom + 33.0,
        title(&layout.x),
        (top + bottom) / 2.0,
        title(&layout.y)
    );
    let pixel = |&(x, y): &Place| (across(x), up(y));
    svg.extend(layout.strokes.iter().map(|(pen, places)| polyline(*pen, places.iter().map(pixel))));
    svg.extend(layout.markers.iter().map(|at| marker(at.symbol, pixel(&at.at), at.scale, &at.tip)));
    svg
}

/// Around the origin, 32 pixels wide.
fn sample(key: &Key) -> String {
    let line = key.pen.map(|pen| polyline(pen, [(-16.0, 0.0), (16.0, 0.0)].into_iter()));
    line.into_iter().chain(key.symbol.map(|symbol| marker(symbol, (0.0, 0.0), 1.0, ""))).collect()
}

/// The legend under a plot, in columns, and the height that it takes.
pub(super) fn legend_rows(keys: &[Key], width: f64, top: f64) -> (String, f64) {
    let labels: Vec<_> =
        keys.iter().map(|key| shorten(&key.label, ((width - 50.0) / 6.2) as usize)).collect();
    let column = 46.0 + 6.0 * labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) as f64;
    let rows = keys.len().div_ceil(((width / column) as usize).max(1));
    let mut svg = String::new();
    for (at, (key, label)) in keys.iter().zip(&labels).enumerate() {
        let (x, y) = (24.0 + column * (at / rows) as f64, top + 10.0 + 17.0 * (at % rows) as f64);
        let text = format!(r#"<text x="20" y="4">{}</text>"#, markup(label));
        svg += &format!("<g transform=\"translate({x:.0} {y})\">{}{text}</g>\n", sample(key));
    }
    (svg, if keys.is_empty() { 0.0 } else { 17.0 * rows as f64 + 5.0 })
}

/// One legend for several plots on a page, as HTML that wraps.
pub fn legend<'a>(keys: impl Iterator<Item = &'a Key>) -> String {
    let mut distinct: Vec<&Key> = Vec::new();
    for key in keys {
        // A machine that is predicted in one plot and run in another has one key, the filled one.
        match distinct.iter_mut().find(|known| known.label == key.label) {
            Some(known) if key.symbol.is_some_and(|symbol| symbol.filled) => *known = key,
            Some(_) => {}
            None => distinct.push(key),
        }
    }
    distinct.sort_by_key(|key| key.rank);
    let entry = |key: &&Key| {
        let (sample, label) = (sample(key), markup(&key.label));
        format!(r#"<span><svg viewBox="-17 -7 34 14" width="34" height="14">{sample}</svg> {label}</span>"#)
    };
    distinct.iter().map(entry).collect()
}
