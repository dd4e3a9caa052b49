//! Figures as SVG, written directly: they must follow the page's light or dark ink and name each point in a
//! tooltip, and plotting crates do neither.

use crate::figures::chart::{Chart, Colour, Fitted, Key, Label, Layout, Pen, Place, Shape, Symbol};
use crate::figures::tiles::{Tile, Tiles};
use crate::figures::{Drawing, Figure};
use crate::show::escape::markup;
use crate::show::{shorten, when};

/// Keeps the markers clear of the frame.
const MARGIN: f64 = 7.0;

fn paint(colour: Colour) -> String {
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
    let hollow = format!(r#"fill-opacity="0" stroke="{colour}" stroke-width="1.5""#);
    let style = if filled && !shape.is_stroked() { format!(r#"fill="{colour}""#) } else { hollow };
    let place = format!("translate({x:.1} {y:.1}) scale({scale:.1})");
    format!("<path transform=\"{place}\" d=\"{path}\" {style}><title>{}</title></path>\n", markup(tip))
}

fn polyline(Pen { colour, width, opacity, dashes }: Pen, pixels: impl Iterator<Item = Place>) -> String {
    let points: Vec<String> = pixels.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let dashes: Vec<String> = dashes.iter().map(|length| format!("{:.1}", length * width)).collect();
    let stroke = format!(r#"stroke="{}" stroke-width="{width}" stroke-opacity="{opacity}""#, paint(colour));
    let style =
        format!(r#"fill="none" {stroke} stroke-dasharray="{}" stroke-linejoin="round""#, dashes.join(" "));
    format!("<polyline points=\"{}\" {style}/>\n", points.join(" "))
}

fn power(exponent: i64) -> String {
    format!(r#"10<tspan dy="-4" font-size="9">{exponent}</tspan>"#)
}

fn label(label: &Label) -> String {
    match label {
        Label::Plain(text) => text.clone(),
        Label::Power(1.0, exponent) => power(*exponent),
        Label::Power(factor, exponent) => format!("{factor}·{}", power(*exponent)),
    }
}

fn title(axis: &Fitted<'_>) -> String {
    let unit = if axis.unit > 0 { format!(", in units of {}", power(axis.unit)) } else { String::new() };
    markup(&shorten(&axis.axis.title, 48)) + &unit
}

/// The frame, grid, ticks, titles and data.
fn draw(layout: &Layout<'_>, (width, height): (f64, f64)) -> String {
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
    let (middle, below, centre) = ((left + right) / 2.0, bottom + 33.0, (top + bottom) / 2.0);
    let [x, y] = [&layout.x, &layout.y].map(title);
    let mut svg = format!(
        "<g fill=\"none\" stroke=\"currentColor\"><path d=\"{grid}\" stroke-opacity=\".1\"/>\
         <path d=\"M{left} {top}V{bottom}H{right}\" stroke-opacity=\".6\"/></g>\n{text}\n\
         <text x=\"{middle}\" y=\"{below}\" text-anchor=\"middle\">{x}</text>\
         <text transform=\"translate(11 {centre}) rotate(-90)\" text-anchor=\"middle\">{y}</text>\n"
    );
    let pixel = |&(x, y): &Place| (across(x), up(y));
    svg.extend(layout.strokes.iter().map(|(pen, places)| polyline(*pen, places.iter().map(pixel))));
    svg.extend(layout.markers.iter().map(|at| marker(at.symbol, pixel(&at.at), at.scale, &at.tip)));
    svg
}

/// The legend under a plot, in columns, and the height that it takes.
fn legend_rows(keys: &[Key], width: f64, top: f64) -> (String, f64) {
    let room = ((width - 50.0) / 6.2) as usize;
    let labels: Vec<_> = keys.iter().map(|key| shorten(&key.label, room)).collect();
    let column = 46.0 + 6.0 * labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) as f64;
    let rows = keys.len().div_ceil(((width / column) as usize).max(1));
    let mut svg = String::new();
    for (at, (key, label)) in keys.iter().zip(&labels).enumerate() {
        let (x, y) = (24.0 + column * (at / rows) as f64, top + 10.0 + 17.0 * (at % rows) as f64);
        let text = format!(r#"<text x="20" y="4">{}</text>"#, markup(label));
        let line =
            key.pen.map(|pen| polyline(pen, [(-16.0, 0.0), (16.0, 0.0)].into_iter())).unwrap_or_default();
        let symbol = key.symbol.map(|symbol| marker(symbol, (0.0, 0.0), 1.0, "")).unwrap_or_default();
        svg += &format!("<g transform=\"translate({x:.0} {y})\">{line}{symbol}{text}</g>\n");
    }
    (svg, if keys.is_empty() { 0.0 } else { 17.0 * rows as f64 + 5.0 })
}

fn tile(Tile { x, y, width, fill: (colour, opacity), text, tip, link }: &Tile, linked: bool) -> String {
    let style = [when(*width > 0.0, r#" text-anchor="middle""#), when(*opacity == 1.0, r#" fill="white""#)];
    let (middle, base, height) = (x + width / 2.0, y + 12.0, Tile::HEIGHT);
    let mut svg = format!(r#"<text x="{middle:.1}" y="{base}"{}>{}</text>"#, style.concat(), markup(text));
    if *opacity > 0.0 {
        let fill = format!(r#"fill="{}" fill-opacity="{opacity}""#, paint(*colour));
        let shape = format!(r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{height}" {fill}/>"#);
        svg = format!("<g><title>{}</title>{shape}{svg}</g>", markup(tip));
    }
    link.filter(|_| linked).map_or(format!("{svg}\n"), |to| format!("<a href=\"#program-{to}\">{svg}</a>\n"))
}

fn framed(title: &str, (width, height): (f64, f64), body: &str) -> String {
    let (label, shown) = (markup(title), markup(&shorten(title, ((width - 16.0) / 7.2) as usize)));
    format!(
        "<svg viewBox=\"0 0 {width:.0} {height}\" width=\"{width:.0}\" height=\"{height}\" aria-label=\"{label}\" \
         font-family=\"sans-serif\" font-size=\"11\" fill=\"currentColor\">\n\
         <text x=\"8\" y=\"16\" font-size=\"12\" font-weight=\"bold\">{shown}</text>\n{body}</svg>\n"
    )
}

/// For a page, which supplies the ink.
pub fn chart(chart: &Chart, with_legend: bool) -> String {
    let (layout, (width, height)) = (Layout::of(chart), chart.size);
    let (legend, extra) = legend_rows(if with_legend { &layout.keys } else { &[] }, width, height);
    framed(&chart.title, (width, height + extra), &(draw(&layout, chart.size) + &legend))
}

/// In a report's page, its cells are `linked` to their programs.
pub fn figure(figure: &Figure, linked: bool) -> String {
    match &figure.drawing {
        Drawing::Chart(drawn) => chart(drawn, true),
        Drawing::Tiles(Tiles { size, tiles, data }) => {
            framed(&data.title, *size, &tiles.iter().map(|one| tile(one, linked)).collect::<String>())
        }
    }
}

/// For a file, with its own ink and ground.
pub fn standalone(svg: &str) -> String {
    let svg = svg.replacen("<svg ", r##"<svg xmlns="http://www.w3.org/2000/svg" color="#1b1e23" "##, 1);
    svg.replacen('\n', "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", 1)
}
