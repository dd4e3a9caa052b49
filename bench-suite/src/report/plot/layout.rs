//! A chart as lines, markers and a legend, placed on its axes: all that SVG and pgfplots have in common.

use std::collections::HashMap;

use super::axis::{Fitted, Value};
use super::chart::{Chart, Line, Mark, Point, Series};
use super::look::{Key, Pen, Shape, Symbol};
use crate::show::{machine_rank, number};

/// More markers on a curve would hide its dashes.
const MOST_ON_A_CURVE: f64 = 14.0;

pub(super) type Place = (f64, f64);

pub(super) struct Marker {
    pub at: Place,
    pub symbol: Symbol,
    pub scale: f64,
    pub tip: String,
}

pub(super) struct Layout<'a> {
    pub x: Fitted<'a>,
    pub y: Fitted<'a>,
    pub strokes: Vec<(Pen, Vec<Place>)>,
    /// From the bottom up.
    pub markers: Vec<Marker>,
    pub keys: Vec<Key>,
}

fn bounds(logs: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    logs.map(|log| (log, log)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl<'a> Layout<'a> {
    /// `None` if there is nothing to draw.
    pub fn of(chart: &'a Chart) -> Option<Self> {
        let logs = |value: fn(&Point) -> &Value| {
            let points = chart.drawn().flat_map(|series| &series.points).filter(|at| chart.x.shows(&at.x));
            bounds(points.map(|point| value(point).log10))
        };
        let (mut across, mut up) = (logs(|point| &point.x)?, logs(|point| &point.y)?);
        if chart.diagonal {
            // Both axes start at one value, so that the diagonal rises from the corner.
            across.0 = across.0.min(up.0);
            up = (across.0, up.1.max(across.1));
        }
        let (x, y) = (chart.x.fit(across.0, across.1, 5.5), chart.y.fit(up.0, up.1, 7.0));
        let mut layout = Self { x, y, strokes: Vec::new(), markers: Vec::new(), keys: Vec::new() };
        if chart.diagonal {
            layout.add_diagonal();
        }
        chart.drawn().for_each(|series| layout.add(series));
        layout.nest_markers();
        layout.add_notes(chart);
        layout.keys.sort_by_key(|key| key.rank);
        Some(layout)
    }

    fn place(&self, point: &Point) -> Place {
        (self.x.place_of(point.x.log10), self.y.place_of(point.y.log10))
    }

    fn add_diagonal(&mut self) {
        let top = |axis: &Fitted<'_>| {
            if axis.is_logarithmic() { axis.high } else { axis.high.log10() + axis.unit as f64 }
        };
        let end = top(&self.x).min(top(&self.y));
        let ends = vec![(self.x.low, self.y.low), (self.x.place_of(end), self.y.place_of(end))];
        self.strokes.push((Pen::DIAGONAL, ends));
    }

    fn add(&mut self, series: &Series) {
        let points: Vec<&Point> = series.points.iter().filter(|point| self.x.axis.shows(&point.x)).collect();
        // A limit is only a lower bound, so no line leads to it unless the line is all there is.
        let joined = points.iter().filter(|point| point.mark != Mark::Limit || series.line == Line::Bare);
        let mut places: Vec<Place> = joined.map(|point| self.place(point)).collect();
        let (pen, symbol) =
            (Pen::of(&series.machine, series.variant), Symbol::of(&series.machine, series.variant));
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
        if series.line == Line::Joined
            && let Some(exit) = self.cut_at_the_top(&mut places)
        {
            let symbol = Symbol { shape: Shape::Above, ..symbol };
            self.markers.push(Marker {
                at: exit,
                symbol,
                scale: 1.0,
                tip: tip(series, points[points.len() - 1]),
            });
        }
        self.strokes.extend(pen.map(|pen| (pen, places)));
        for point in self.marked(series, &points) {
            self.markers.push(self.marker(series, point));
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
            let is_apart = last
                .is_none_or(|(mark, at)| mark != point.mark || (along - at).abs() * MOST_ON_A_CURVE > 0.99);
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
        let mut marked: Vec<&Point> = points.iter().rev().copied().filter(shows).collect();
        marked.reverse();
        marked
    }

    fn marker(&self, series: &Series, point: &Point) -> Marker {
        let ((x, y), own) = (self.place(point), Symbol::of(&series.machine, series.variant));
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
        let points =
            || chart.drawn().filter(|series| series.line != Line::Bare).flat_map(|series| &series.points);
        let mut notes: Vec<(Option<Pen>, Option<Shape>, String)> = Vec::new();
        if points().any(|point| point.mark == Mark::Predicted) {
            notes.push((None, Some(Shape::Circle), "predicted".into()));
        }
        if has(Shape::Cross) {
            notes.push((None, Some(Shape::Cross), "at a limit".into()));
        }
        let tops = [
            points().map(|at| at.y.log10).fold(0.0, f64::max),
            points().map(|at| at.x.log10).fold(0.0, f64::max),
        ];
        for (shape, top) in
            [Shape::Above, Shape::Right].into_iter().zip(tops).filter(|(shape, _)| has(*shape))
        {
            notes.push((None, Some(shape), format!("on to 10{}", number::raised(top as u64))));
        }
        if chart.diagonal {
            notes.push((Some(Pen::DIAGONAL), None, "equal cost".into()));
        }
        for (pen, shape, label) in notes {
            self.keys.push(Key { pen, symbol: shape.map(Symbol::plain), label, rank: usize::MAX });
        }
    }
}

fn tip(series: &Series, point: &Point) -> String {
    let Point { x, y, mark, name, weight, .. } = point;
    let more = if *weight > 1 { format!(" and {} more", weight - 1) } else { String::new() };
    format!("{name}{more}, {}: {}, {} ({})", series.label, x.short(), y.short(), mark.name())
}
