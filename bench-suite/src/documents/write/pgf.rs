//! Figures as pgfplots and TikZ pictures, as wide as the line.

use crate::figures::chart::{Chart, Colour, Fitted, Key, Label, Layout, Pen, Place, Shape, Symbol};
use crate::figures::tiles::{Tile, Tiles};
use crate::show::{distinct, escape, shorten, when};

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

/// The title of an axis or a column.
pub fn title(words: &str) -> String {
    if words == "n" { "$n$".into() } else { escape::latex(&shorten(words, 36)) }
}

fn paint(colour: Colour) -> String {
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
    let (option, pattern) = (when(!dashes.is_empty(), ", dash pattern="), pattern.join(" "));
    format!("color={colour}, line width={width}pt{option}{pattern}")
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
    let (colour, star, size) = (paint(colour), when(filled && !shape.is_stroked(), "*"), size * scale);
    let options = format!("solid, line width=0.6pt, rotate={turn}");
    format!("color={colour}, mark={name}{star}, mark size={size:.1}pt, mark options={{{options}}}")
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
            Label::Power(1.0, power) => format!("{{$10^{{{power}}}$}}"),
            Label::Power(factor, power) => format!("{{${factor}{{\\cdot}}10^{{{power}}}$}}"),
        };
        let ticks = self.ticks.iter().map(|(place, _)| self.coordinate(*place)).collect::<Vec<_>>().join(",");
        let labels = self.ticks.iter().map(label).collect::<Vec<String>>().join(",");
        let title = title(&self.axis.title);
        let unit = if self.unit > 0 { format!(" ($\\times 10^{{{}}}$)", self.unit) } else { String::new() };
        let mode = if self.has_log_mode() { format!("{name}mode=log, ") } else { String::new() };
        let (low, high) = (self.coordinate(self.low), self.coordinate(self.high));
        let note = when(self.is_logarithmic() && !self.has_log_mode(), " % as decimal logarithms");
        let range = format!("{mode}{name}min={low}, {name}max={high}, {name}label={{{title}{unit}}},{note}");
        format!("  {range}\n  {name}tick={{{ticks}}}, {name}ticklabels={{{labels}}},\n")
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
    let label = escape::latex(&shorten(&key.label, 40));
    format!("\\addlegendimage{{{line}, {mark}}}\\addlegendentry{{{label}}}\n")
}

/// The most columns that fit the line, in which an entry's sample takes some eight letters' room.
fn legend_columns(keys: &[Key]) -> usize {
    let letters = |key: &Key| key.label.chars().count() + 8;
    let widest = |first: usize, columns| keys.iter().skip(first).step_by(columns).map(letters).max();
    (2..=3).rev().find(|&all| (0..all).filter_map(|at| widest(at, all)).sum::<usize>() <= 52).unwrap_or(1)
}

pub fn chart(chart: &Chart) -> String {
    let layout = &Layout::of(chart);
    let columns = legend_columns(&layout.keys);
    let arrows = when(chart.x.ceiling.or(chart.y.ceiling).is_some(), ARROWS);
    let options =
        format!("{STYLE}\n{}{}  legend columns={columns}", layout.x.options('x'), layout.y.options('y'));
    let mut tex = format!("\\begin{{tikzpicture}}\n{arrows}\\begin{{axis}}[\n  {options}]\n");
    for (drawn, places) in layout.strokes.iter().filter(|(_, places)| places.len() > 1) {
        let every = places.len().div_ceil(MOST_ON_A_LINE);
        let kept = places[..places.len() - 1].iter().step_by(every).chain(places.last());
        tex += &plot(layout, &format!("no markers, {}", pen(*drawn)), &kept.copied().collect::<Vec<Place>>());
    }
    // One plot for each look, in the order in which they come.
    for look in distinct(layout.markers.iter().map(|marker| (marker.symbol, marker.scale))) {
        let places = layout.markers.iter().filter(|it| (it.symbol, it.scale) == look).map(|it| it.at);
        tex += &plot(layout, &format!("only marks, {}", symbol(look.0, look.1)), &places.collect::<Vec<_>>());
    }
    tex.extend(layout.keys.iter().map(legend_entry));
    tex + "\\end{axis}\n\\end{tikzpicture}"
}

pub fn tiles(picture: &Tiles) -> String {
    let mut tex = "\\begin{tikzpicture}[x=0.078em, y=-0.078em, inner sep=0pt]\n".to_owned();
    for Tile { x, y, width, fill: (colour, opacity), text, .. } in &picture.tiles {
        let (fill, shape) =
            (paint(*colour), format!("({x:.1},{y}) rectangle +({width:.1},{})", Tile::HEIGHT));
        tex += when(*opacity > 0.0, &format!("\\fill[fill={fill}, opacity={opacity}] {shape};\n"));
        let style = [when(*width == 0.0, " west"), when(*opacity == 1.0, ", white")].concat();
        let (middle, base, text) = (x + width / 2.0, y + 12.0, escape::latex(text));
        tex += &format!("\\node[anchor=base{style}] at ({middle:.1},{base}) {{{text}}};\n");
    }
    tex + "\\end{tikzpicture}"
}
