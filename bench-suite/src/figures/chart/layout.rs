//! A chart as lines, markers and a legend, placed on its axes: all that SVG and pgfplots have in common.

use std::collections::HashMap;

use super::axis::Fitted;
use super::look::{Key, Pen, Shape, Symbol};
use super::series::{Chart, Line, Series};
use crate::analysis::{Mark, Point, Value};
use crate::results::machines;
use crate::show::{machine_rank, number};

/// More markers on a curve would hide its dashes.
const MOST_ON_A_CURVE: f64 = 14.0;

pub type Place = (f64, f64);

pub struct Marker {
    pub at: Place,
    pub symbol: Symbol,
    pub scale: f64,
    pub tip: String,
}

pub struct Layout<'a> {
    pub x: Fitted<'a>,
    pub y: Fitted<'a>,
    pub strokes: Vec<(Pen, Vec<Place>)>,
    /// From the bottom up.
    pub markers: Vec<Marker>,
    pub keys: Vec<Key>,
}

impl<'a> Layout<'a> {
    pub fn of(chart: &'a Chart) -> Self {
        let bounds = |value: fn(&Point) -> &Value| {
            let logs = chart.points().map(|point| (value(point).log10, value(point).log10));
            logs.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
        };
        let (mut across, mut up) = (bounds(|point| &point.x), bounds(|point| &point.y));
        if chart.diagonal {
            // Both axes start at one value, so that the diagonal rises from the corner.
            across.0 = across.0.min(up.0);
            up = (across.0, up.1.max(across.1));
        }
        let (x, y) = (chart.x.fit(across, 4.0), chart.y.fit(up, 5.0));
        let mut layout = Self { x, y, strokes: Vec::new(), markers: Vec::new(), keys: Vec::new() };
        if chart.diagonal {
            layout.add_diagonal();
        }
        chart.drawn().for_each(|series| layout.add(chart, series));
        layout.nest_markers();
        layout.add_notes(chart);
        layout.keys.sort_by_key(|key| key.rank);
        layout
    }

    fn place(&self, point: &Point) -> Place {
        (self.x.place_of(point.x.log10), self.y.place_of(point.y.log10))
    }

    fn add_diagonal(&mut self) {
        let top =
            |it: &Fitted<'_>| if it.is_logarithmic() { it.high } else { it.high.log10() + it.unit as f64 };
        let end = top(&self.x).min(top(&self.y));
        let ends = vec![(self.x.low, self.y.low), (self.x.place_of(end), self.y.place_of(end))];
        self.strokes.push((Pen::DIAGONAL, ends));
    }

    fn add(&mut self, chart: &Chart, series: &Series) {
        let points: Vec<&Point> = series.points.iter().filter(|point| chart.shows(point)).collect();
        // A limit is only a lower bound, so no line leads to it unless the line is all there is.
        let joined = points.iter().filter(|point| point.mark != Mark::Limit || series.line == Line::Bare);
        let mut places: Vec<Place> = joined.map(|point| self.place(point)).collect();
        let all = machines::in_order(chart.drawn().map(|series| &*series.machine));
        let unknown = all.into_iter().filter(|name| machines::known(name).is_none() && !name.is_empty());
        let guest = unknown.take_while(|name| *name != series.machine).count();
        let symbol = Symbol::of(&series.machine, guest, series.variant);
        let pen = Pen::of(symbol.colour, series.variant);
        let key_symbol = Symbol { filled: points.iter().any(|at| at.mark != Mark::Predicted), ..symbol };
        let (pen, key_symbol) = match series.line {
            Line::None | Line::Hidden => (None, Some(key_symbol)),
            Line::Joined => (Some(pen), Some(key_symbol)),
            Line::Bare => (Some(pen), None),
            Line::Front => {
                places = self.staircase(&places);
                (Some(Pen::FRONT), None)
            }
        };
        if let Some(at) = (series.line == Line::Joined).then(|| self.cut_at_the_top(&mut places)).flatten() {
            self.markers.push(Marker { at, ..self.marker(series, symbol, points[points.len() - 1]) });
        }
        self.strokes.extend(pen.map(|pen| (pen, places)));
        for point in self.marked(series, &points).into_iter().rev() {
            self.markers.push(self.marker(series, symbol, point));
        }
        let (label, rank) = (series.label.clone(), machine_rank(&series.machine));
        self.keys.push(Key { pen, symbol: key_symbol, label, rank });
    }

    fn staircase(&self, corners: &[Place]) -> Vec<Place> {
        let inside = |&(x, y): &Place| (x.min(self.x.high), y.min(self.y.high));
        let start = corners.first().map(|&(x, y)| [(x, self.y.high), (x, y)]);
        let stairs = corners.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
        let end = corners.last().map(|&(_, y)| (self.x.high, y));
        start.into_iter().flatten().chain(stairs).chain(end).map(|place| inside(&place)).collect()
    }

    /// Ends a curve where it first leaves the plot, and gives that place.
    fn cut_at_the_top(&self, places: &mut Vec<Place>) -> Option<Place> {
        let outside = places.iter().position(|place| place.1 > self.y.high)?;
        let ((x, y), (from_x, from_y)) = (places[outside], places[outside.saturating_sub(1)]);
        let share = if outside == 0 { 0.0 } else { (self.y.high - from_y) / (y - from_y) };
        places.truncate(outside);
        places.push((from_x + share * (x - from_x), self.y.high));
        places.last().copied()
    }

    fn marked<'p>(&self, series: &Series, points: &[&'p Point]) -> Vec<&'p Point> {
        let mut last: Option<(Mark, f64)> = None;
        let mut has_room = |point: &Point| {
            let (x, y) = self.place(point);
            let along = self.x.share(x) + self.y.share(y) / 2.0;
            let is_near =
                |(mark, at): (Mark, f64)| mark == point.mark && (along - at).abs() * MOST_ON_A_CURVE < 0.99;
            let is_apart = !last.is_some_and(is_near);
            let shows = y <= self.y.high && (is_apart || points.len() as f64 <= MOST_ON_A_CURVE);
            last = if shows { Some((point.mark, along)) } else { last };
            shows
        };
        let shows = |point: &&Point| match series.line {
            Line::None => true,
            Line::Joined => has_room(point),
            Line::Bare => point.mark == Mark::Limit || points.len() == 1,
            Line::Front | Line::Hidden => false,
        };
        // From the end, so that the largest size always has its marker.
        points.iter().rev().copied().filter(shows).collect()
    }

    fn marker(&self, series: &Series, own: Symbol, point: &Point) -> Marker {
        let (x, y) = self.place(point);
        let shape = match point.mark {
            _ if y > self.y.high => Shape::Above,
            _ if x > self.x.high => Shape::Right,
            Mark::Limit => Shape::Cross,
            _ => own.shape,
        };
        let symbol = Symbol { shape, filled: point.mark == Mark::Measured, ..own };
        Marker { at: (x.min(self.x.high), y.min(self.y.high)), symbol, scale: 1.0, tip: tip(series, point) }
    }

    /// Where machines coincide, each is drawn larger than those on top of it, so that all show.
    fn nest_markers(&mut self) {
        let mut above: HashMap<(i64, i64), Vec<Option<u32>>> = HashMap::new();
        for Marker { at: (x, y), symbol, scale, .. } in self.markers.iter_mut().rev() {
            let cell = ((self.x.share(*x) * 120.0) as i64, (self.y.share(*y) * 90.0) as i64);
            let colours = above.entry(cell).or_default();
            colours.retain(|colour| *colour != symbol.colour);
            *scale = 1.0 + 0.3 * colours.len() as f64;
            colours.push(symbol.colour);
        }
    }

    fn add_notes(&mut self, chart: &Chart) {
        let has = |shape: Shape| self.markers.iter().any(|marker| marker.symbol.shape == shape);
        let on_to = |value: fn(&Point) -> f64| {
            format!("on to 10{}", number::raised(chart.points().map(value).fold(0.0, f64::max) as u64))
        };
        let is_hollow = |at: &Marker| !at.symbol.filled && !at.symbol.shape.is_stroked();
        let notes = [
            (self.markers.iter().any(is_hollow), Some(Shape::Circle), "hollow: predicted".into()),
            (has(Shape::Cross), Some(Shape::Cross), "at a limit".into()),
            (has(Shape::Above), Some(Shape::Above), on_to(|point| point.y.log10)),
            (has(Shape::Right), Some(Shape::Right), on_to(|point| point.x.log10)),
            (chart.diagonal, None, "equal cost".into()),
        ];
        for (_, shape, label) in notes.into_iter().filter(|(is_needed, ..)| *is_needed) {
            let symbol = shape.map(|shape| Symbol { colour: None, shape, filled: false });
            self.keys.push(Key {
                pen: shape.is_none().then_some(Pen::DIAGONAL),
                symbol,
                label,
                rank: usize::MAX,
            });
        }
    }
}

fn tip(series: &Series, point: &Point) -> String {
    let Point { x, y, mark, name, weight, .. } = point;
    let more = if *weight > 1 { format!(" and {} more", weight - 1) } else { String::new() };
    let short = |at: &Value| if at.exact.len() > 12 { number::from_log(at.log10) } else { at.exact.clone() };
    format!("{name}{more}, {}: {}, {} ({})", series.label, short(x), short(y), mark.name())
}
