//! What a chart shows, before it is laid out.

use super::axis::{Axes, Axis, Scale};
use crate::analysis::{Point, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// Points alone.
    None,
    /// Points, joined.
    Joined,
    /// A line without its points, but for a limit.
    Bare,
    /// A grey staircase through the points: a Pareto front.
    Front,
    /// Among the data, but not drawn.
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Gives the colour and shape.
    pub machine: String,
    /// Gives the dashes, and turns the shape.
    pub variant: usize,
    pub label: String,
    pub line: Line,
    pub points: Vec<Point>,
}

impl Series {
    pub fn new(machine: &str, line: Line, points: Vec<Point>) -> Self {
        Self { machine: machine.to_owned(), variant: 0, label: machine.to_owned(), line, points }
    }
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Draws the line on which both values are equal.
    pub diagonal: bool,
    pub size: (f64, f64),
}

/// No axis is cut short unless it would reach beyond this logarithm.
pub const GIANT: f64 = 24.0;

impl Chart {
    pub(super) fn drawn(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.line != Line::Hidden && !series.points.is_empty())
    }

    /// A logarithmic axis of sizes has no place for 0.
    pub(super) fn shows(&self, point: &Point) -> bool {
        self.x.scale != Scale::Sizes || point.x.log10.is_finite()
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.drawn().flat_map(|series| &series.points).filter(|point| self.shows(point))
    }

    /// Unless the user chose the `axes`, ends each below its giants, if they are the lesser part.
    pub fn without_giant_points(mut self, axes: Axes) -> Self {
        let ceiling = |value: fn(&Point) -> &Value| {
            let logs: Vec<f64> = self.points().map(|at| value(at).log10).collect();
            let (giants, rest): (Vec<f64>, Vec<f64>) = logs.iter().partition(|log| **log > GIANT * 0.75);
            let is_swamped = giants.iter().any(|log| *log > 1.5 * GIANT) && giants.len() < rest.len();
            (is_swamped && axes == Axes::Auto).then(|| rest.into_iter().fold(0.0, f64::max) + 1.0)
        };
        (self.x.ceiling, self.y.ceiling) = (ceiling(|point| &point.x), ceiling(|point| &point.y));
        self
    }

    /// Lets a curve that dwarfs all others leave through the top, after three points unless it is vast.
    /// Two such curves stay whole, since how they compare is then the point.
    pub fn cut_off_a_giant_curve(&mut self) {
        let top = |series: &Series| series.points.iter().map(|point| point.y.log10).fold(0.0, f64::max);
        let mut curves: Vec<&Series> = self.drawn().collect();
        curves.sort_by(|a, b| top(b).total_cmp(&top(a)));
        let [giant, next, ..] = curves[..] else { return };
        let third = giant.points.get(2).map_or(0.0, |point| point.y.log10);
        let room = if top(giant) > 1000.0 { 3.0 * top(next) } else { f64::MAX };
        let ceiling = third.min(room).max(1.5 * top(next)).max(10.0);
        let helps = top(giant) > GIANT.max(2.5 * ceiling) && ceiling <= 10f64.max(6.0 * top(next));
        if helps && top(next) < GIANT && self.y.scale == Scale::Counts {
            // With the giant gone, it is the polynomials that should be straight.
            (self.x.scale, self.y.ceiling) = (Scale::Sizes, Some(ceiling));
        }
    }
}
