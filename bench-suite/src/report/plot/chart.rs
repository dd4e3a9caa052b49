//! What a chart shows, before it is laid out.

use liam_engine::Count;

use super::axis::{Axis, Scale, Value};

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

#[derive(Clone, Debug)]
pub struct Point {
    pub x: Value,
    pub y: Value,
    pub mark: Mark,
    pub name: String,
    /// The machine whose record it is, if it is one's.
    pub machine: String,
    /// How many terms fall here.
    pub weight: u64,
}

impl Point {
    pub fn new(x: &Count, y: &Count, mark: Mark, name: &str) -> Self {
        let (x, y) = (Value::count(x), Value::count(y));
        Self { x, y, mark, name: name.to_owned(), machine: String::new(), weight: 1 }
    }
}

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
const GIANT: f64 = 24.0;

impl Chart {
    pub(super) fn drawn(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.line != Line::Hidden && !series.points.is_empty())
    }

    /// Ends each logarithmic axis of a scatter below its giants, if they are the lesser part.
    pub fn cut_off_giant_points(&mut self) {
        let ceiling = |value: fn(&Point) -> &Value| {
            let logs: Vec<f64> =
                self.drawn().flat_map(|series| &series.points).map(|at| value(at).log10).collect();
            let (giants, rest): (Vec<f64>, Vec<f64>) = logs.iter().partition(|log| **log > GIANT * 0.75);
            let is_swamped = giants.iter().any(|log| *log > 1.5 * GIANT) && giants.len() < rest.len();
            is_swamped.then(|| rest.into_iter().fold(0.0, f64::max) + 1.0)
        };
        let ceilings = [ceiling(|point| &point.x), ceiling(|point| &point.y)];
        for (axis, ceiling) in [&mut self.x, &mut self.y].into_iter().zip(ceilings) {
            axis.ceiling = ceiling.filter(|_| axis.scale == Scale::Counts);
        }
    }

    /// Lets a curve that dwarfs all others leave through the top, once three points have shown its course.
    /// Two such curves stay whole, since how they compare is then the point.
    pub fn cut_off_a_giant_curve(&mut self) {
        let top = |series: &Series| series.points.iter().map(|point| point.y.log10).fold(0.0, f64::max);
        let mut curves: Vec<&Series> = self.drawn().collect();
        curves.sort_by(|a, b| top(b).total_cmp(&top(a)));
        let [giant, next, ..] = curves[..] else { return };
        let third = giant.points.get(2).map_or(0.0, |point| point.y.log10);
        let ceiling = third.max(1.5 * top(next)).max(10.0);
        let helps = top(giant) > GIANT.max(2.5 * ceiling) && ceiling <= 10f64.max(6.0 * top(next));
        self.y.ceiling = (helps && top(next) < GIANT && self.y.scale == Scale::Counts).then_some(ceiling);
    }

    /// The data, with a header row.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let logs = [&self.x, &self.y].map(|axis| format!("log10 {}", axis.title));
        let header = ["series", "name", &self.x.title, &self.y.title, "status", "terms", &logs[0], &logs[1]];
        let log = |value: &Value| {
            if value.log10.is_finite() { format!("{:.9}", value.log10) } else { String::new() }
        };
        let mut rows = vec![header.map(str::to_owned).to_vec()];
        for series in &self.series {
            for Point { x, y, mark, name, machine, weight } in &series.points {
                let source =
                    if machine.is_empty() || series.line == Line::Front { &series.label } else { machine };
                let texts = [source, name, &x.exact, &y.exact, mark.name()].map(|text: &str| text.to_owned());
                rows.push(texts.into_iter().chain([weight.to_string(), log(x), log(y)]).collect());
            }
        }
        rows
    }
}
