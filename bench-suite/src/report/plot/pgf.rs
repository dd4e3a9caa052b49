//! A layout as a pgfplots picture, as wide as the line.

use super::axis::{Fitted, Label};
use super::layout::{Layout, Marker, Place};
use super::look::{Colour, Key, Pen, Shape, Symbol};
use crate::show::{escape, shorten};

/// Beyond this logarithm a count is given to TeX as its logarithm.
const LARGEST: f64 = 30.0;

/// TeX's memory holds some thousands of points.
const MOST_ON_A_LINE: usize = 400;

const STYLE: &str = r"scale only axis, width=\linewidth-5.6em, height=0.62\linewidth,
  axis lines*=left, grid=major, grid style={black!10}, tick align=outside, major tick length=2pt,
  minor tick length=0pt, scaled ticks=false, clip=false, enlargelimits=0.03,
  xlabel near ticks, ylabel near ticks, label style={inner sep=1pt},
  legend cell align=left, legend style={at={(0.44,0)}, anchor=north, yshift=-3em, draw=none, fill=none,
    inner sep=0pt, /tikz/every even column/.append style={column sep=0.6em}},";

/// pgfplots has no arrows among its marks.
const ARROWS: &str = r"\pgfdeclareplotmark{liam arrow}{\pgfpathmoveto{\pgfqpoint{-2.2pt}{0pt}}%
  \pgfpathlineto{\pgfqpoint{0pt}{2.8pt}}\pgfpathlineto{\pgfqpoint{2.2pt}{0pt}}%
  \pgfpathmoveto{\pgfqpoint{0pt}{2.8pt}}\pgfpathlineto{\pgfqpoint{0pt}{-2.2pt}}\pgfusepathqstroke}
";

pub(super) fn paint(colour: Colour) -> String {
    colour.map_or("black".into(), |colour| {
        let [_, red, green, blue] = colour.to_be_bytes();
        format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
    })
}

fn pen(Pen { colour, width, opacity, dashes }: Pen) -> String {
    let width = width / 2.0;
    let dash = |pair: &[f64]| format!("on {:.1}pt off {:.1}pt", pair[0] * width, pair[1] * width);
    let pattern: Vec<String> = dashes.chunks(2).map(dash).collect();
    let colour = if colour.is_some() { paint(colour) } else { format!("black!{:.0}", 100.0 * opacity) };
    let dashes =
        if pattern.is_empty() { String::new() } else { format!(", dash pattern={}", pattern.join(" ")) };
    format!("color={colour}, line width={width}pt{dashes}")
}

fn symbol(Symbol { colour, shape, filled }: Symbol, scale: f64) -> String {
    let (name, size, turn) = match shape {
        Shape::Circle => (if filled { "" } else { "o" }, 1.5, 0),
        Shape::Up => ("triangle", 2.0, 0),
        Shape::Down => ("triangle", 2.0, 180),
        Shape::Square => ("square", 1.35, 0),
        Shape::Diamond => ("diamond", 2.1, 0),
        Shape::Pentagon => ("pentagon", 1.8, 0),
        Shape::Cross => ("x", 2.4, 0),
        Shape::Above => ("liam arrow", 2.0, 0),
        Shape::Right => ("liam arrow", 2.0, -90),
    };
    let star = if filled && !matches!(shape, Shape::Cross | Shape::Above | Shape::Right) { "*" } else { "" };
    let options = format!("solid, line width=0.6pt, rotate={turn}");
    format!(
        "color={}, mark={name}{star}, mark size={:.1}pt, mark options={{{options}}}",
        paint(colour),
        size * scale
    )
}

impl Fitted<'_> {
    fn has_log_mode(&self) -> bool {
        self.is_logarithmic() && self.high <= LARGEST
    }

    fn coordinate(&self, place: f64) -> String {
        let value = if self.has_log_mode() { 10f64.powf(place) } else { place };
        match value {
            _ if (value - value.round()).abs() < 1e-6 * value && value < 1e9 => format!("{value:.0}"),
            0.0 => "0".into(),
            0.01..1e6 => format!("{value:.4}"),
            _ => format!("{:.5e}", value.max(1e-30)),
        }
    }

    fn options(&self, name: char) -> String {
        let label = |(_, label): &(f64, Label)| match label {
            Label::Plain(text) => format!("{{{}}}", escape::latex(text)),
            Label::Power(power) => format!("{{$10^{{{power}}}$}}"),
        };
        let ticks: Vec<String> = self.ticks.iter().map(|(place, _)| self.coordinate(*place)).collect();
        let labels: Vec<String> = self.ticks.iter().map(label).collect();
        let title = match &*self.axis.title {
            "n" => "$n$".into(),
            title => escape::latex(&shorten(title, 36)),
        };
        let unit = if self.unit > 0 { format!(" ($\\times 10^{{{}}}$)", self.unit) } else { String::new() };
        let mode = if self.has_log_mode() { format!("{name}mode=log, ") } else { String::new() };
        let (low, high) = (self.coordinate(self.low), self.coordinate(self.high));
        let note =
            if self.is_logarithmic() && !self.has_log_mode() { " % as decimal logarithms" } else { "" };
        format!(
            "  {mode}{name}min={low}, {name}max={high}, {name}label={{{title}{unit}}},{note}\n  \
             {name}tick={{{}}}, {name}ticklabels={{{}}},\n",
            ticks.join(","),
            labels.join(",")
        )
    }
}

fn plot(layout: &Layout<'_>, options: &str, places: &[Place]) -> String {
    let pair = |&(x, y): &Place| format!("({},{})", layout.x.coordinate(x), layout.y.coordinate(y));
    let line = |some: &[Place]| format!("  {}\n", some.iter().map(pair).collect::<Vec<String>>().join(" "));
    let lines: String = places.chunks(5).map(line).collect();
    format!("\\addplot[forget plot, {options}] coordinates {{\n{lines}}};\n")
}

fn legend_entry(key: &Key) -> String {
    let line = key.pen.map_or("only marks".into(), pen);
    let mark = key.symbol.map_or("no markers".into(), |shown| symbol(shown, 1.0));
    format!(
        "\\addlegendimage{{{line}, {mark}}}\\addlegendentry{{{}}}\n",
        escape::latex(&shorten(&key.label, 40))
    )
}

/// The most columns that fit the line, in which an entry's sample takes some eight letters' room.
fn legend_columns(keys: &[Key]) -> usize {
    let width = |columns: usize| -> usize {
        let widest = |first: usize| {
            keys.iter().skip(first).step_by(columns).map(|key| key.label.chars().count()).max()
        };
        (0..columns).filter_map(widest).map(|letters| letters + 8).sum()
    };
    (2..=3).rev().find(|columns| width(*columns) <= 52).unwrap_or(1)
}

pub(super) fn draw(layout: &Layout<'_>) -> String {
    let columns = legend_columns(&layout.keys);
    let is_arrow = |marker: &Marker| matches!(marker.symbol.shape, Shape::Above | Shape::Right);
    let arrows = if layout.markers.iter().any(is_arrow) { ARROWS } else { "" };
    let (x, y) = (layout.x.options('x'), layout.y.options('y'));
    let mut tex = format!(
        "\\begin{{tikzpicture}}\n{arrows}\\begin{{axis}}[\n  {STYLE}\n{x}{y}  legend columns={columns}]\n"
    );
    for (drawn, places) in layout.strokes.iter().filter(|(_, places)| places.len() > 1) {
        let every = places.len().div_ceil(MOST_ON_A_LINE);
        let kept = places[..places.len() - 1].iter().step_by(every).chain(places.last());
        tex += &plot(layout, &format!("no markers, {}", pen(*drawn)), &kept.copied().collect::<Vec<Place>>());
    }
    let mut groups: Vec<(String, Vec<Place>)> = Vec::new();
    for marker in &layout.markers {
        let options = format!("only marks, {}", symbol(marker.symbol, marker.scale));
        match groups.iter_mut().find(|(known, _)| *known == options) {
            Some((_, places)) => places.push(marker.at),
            None => groups.push((options, vec![marker.at])),
        }
    }
    tex.extend(groups.iter().map(|(options, places)| plot(layout, options, places)));
    tex.extend(layout.keys.iter().map(legend_entry));
    tex + "\\end{axis}\n\\end{tikzpicture}"
}
