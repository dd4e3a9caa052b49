//! The four costs of a run.

use liam_engine::Count;

use super::plot::{Axis, Mark, Point, Scale};
use crate::results::Record;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Steps,
    Cells,
    Bytes,
    Seconds,
}

impl Measure {
    pub const ALL: [Self; 4] = [Self::Steps, Self::Cells, Self::Bytes, Self::Seconds];

    /// Those that are exact, and so have laws.
    pub const COUNTED: [Self; 2] = [Self::Steps, Self::Cells];

    pub fn name(self) -> &'static str {
        ["steps", "cells", "bytes", "time"][self as usize]
    }

    pub fn axis(self, prefix: &str) -> Axis {
        let title = ["steps", "peak cells", "peak bytes, without code", "time"][self as usize];
        Axis::new(
            format!("{prefix} {title}").trim(),
            if self == Self::Seconds { Scale::Seconds } else { Scale::Counts },
        )
    }

    /// Time is counted in nanoseconds. A predictor's bytes and time are its own, so it has none here.
    pub fn count(self, record: &Record) -> Option<Count> {
        match self {
            _ if record.diverges => None,
            Self::Steps => record.steps.as_ref().map(|steps| steps.0.clone()),
            Self::Cells => record.peak_cells.as_ref().map(|cells| cells.0.clone()),
            _ if record.predicted => None,
            Self::Bytes => record.peak_bytes.map(Count::from),
            Self::Seconds => record.seconds.map(|seconds| Count::from((seconds * 1e9).round() as u64)),
        }
    }

    pub fn is_rounded(self, record: &Record) -> bool {
        self == Self::Steps && record.estimated
    }

    /// For ratios, in which 0 counts as 1.
    pub fn log10(self, record: &Record) -> Option<f64> {
        self.count(record).map(|count| count.log10().max(0.0))
    }
}

pub fn mark(record: &Record) -> Mark {
    match (record.result.is_limit(), record.predicted) {
        (true, _) => Mark::Limit,
        (_, true) => Mark::Predicted,
        _ => Mark::Measured,
    }
}

pub fn point(x: &Count, y: &Count, record: &Record) -> Point {
    Point { machine: record.machine.to_string(), ..Point::new(x, y, mark(record), &record.name) }
}
