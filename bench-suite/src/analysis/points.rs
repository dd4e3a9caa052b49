//! Runs as points, and clouds of them in bounded memory.

use std::collections::BTreeMap;

use liam_engine::Count;

use crate::results::Record;

/// A number, by its logarithm and its digits, so that one beyond 10³⁰⁸ is no special case.
#[derive(Clone, Debug)]
pub struct Value {
    /// −∞ for zero.
    pub log10: f64,
    pub exact: String,
}

impl Value {
    pub fn real(value: f64) -> Self {
        Self { log10: value.max(0.0).log10(), exact: value.to_string() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Measured,
    Predicted,
    /// A lower bound.
    Limit,
}

impl Mark {
    pub fn of(record: &Record) -> Self {
        match (record.result.is_limit(), record.predicted) {
            (true, _) => Self::Limit,
            (_, true) => Self::Predicted,
            _ => Self::Measured,
        }
    }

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
        let [x, y] = [x, y].map(|count| Value { log10: count.log10(), exact: count.to_string() });
        Self { x, y, mark, name: name.to_owned(), machine: String::new(), weight: 1 }
    }

    pub fn of(x: &Count, y: &Count, record: &Record) -> Self {
        Self { machine: record.machine.to_string(), ..Self::new(x, y, Mark::of(record), &record.name) }
    }
}

/// The finished runs that no other beats on both axes, from left to right.
pub fn pareto_front(mut points: Vec<Point>) -> Vec<Point> {
    points.retain(|point| point.mark != Mark::Limit);
    points.sort_by(|a, b| a.x.log10.total_cmp(&b.x.log10).then(a.y.log10.total_cmp(&b.y.log10)));
    points.dedup_by(|later, kept| later.y.log10 >= kept.y.log10);
    points
}

const MOST_POINTS: usize = 700;

/// When there are too many points, neighbours merge, so every outlier, limit and prediction still shows.
#[derive(Default)]
pub struct Cloud {
    cells: BTreeMap<(Mark, i64, i64), Point>,
    /// How often the grid has been made coarser.
    merges: i32,
}

impl Cloud {
    pub fn add(&mut self, x: &Count, y: &Count, mark: Mark, record: &Record) {
        let (cell, point) = (self.cell(mark, [x.log10(), y.log10()]), || Point::of(x, y, record));
        self.cells.entry(cell).or_insert_with(|| Point { mark, weight: 0, ..point() }).weight += 1;
        while self.cells.len() > MOST_POINTS {
            self.merges += 1;
            for point in std::mem::take(&mut self.cells).into_values() {
                let (cell, weight) = (self.cell(point.mark, [point.x.log10, point.y.log10]), point.weight);
                self.cells.entry(cell).and_modify(|kept| kept.weight += weight).or_insert(point);
            }
        }
    }

    fn cell(&self, mark: Mark, logs: [f64; 2]) -> (Mark, i64, i64) {
        // The grid is coarser far out, where points are few and far apart.
        let fineness = 1e9 / 1.4f64.powi(self.merges);
        let [x, y] = logs.map(|log| ((log.max(-10.0) / 12.0).asinh() * fineness).floor() as i64);
        (mark, x, y)
    }

    pub fn points(&self) -> Vec<Point> {
        self.cells.values().cloned().collect()
    }
}
