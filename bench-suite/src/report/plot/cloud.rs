//! Points for a scatter plot, in bounded memory. When there are too many, neighbours merge, so every
//! outlier, limit and prediction still shows.

use std::collections::BTreeMap;

use super::chart::{Mark, Point};

const MOST: usize = 700;

#[derive(Default)]
pub struct Cloud {
    cells: BTreeMap<(Mark, i64, i64), Point>,
    /// How often the grid has been made coarser.
    merges: i32,
}

impl Cloud {
    /// `point` is made only if it is the first in its cell.
    pub fn add(&mut self, mark: Mark, logs: [f64; 2], point: impl FnOnce() -> Point) {
        self.cells.entry(self.cell(mark, logs)).and_modify(|point| point.weight += 1).or_insert_with(point);
        while self.cells.len() > MOST {
            self.merges += 1;
            for point in std::mem::take(&mut self.cells).into_values() {
                let (cell, weight) = (self.cell(point.mark, [point.x.log10, point.y.log10]), point.weight);
                self.cells.entry(cell).and_modify(|kept| kept.weight += weight).or_insert(point);
            }
        }
    }

    fn cell(&self, mark: Mark, logs: [f64; 2]) -> (Mark, i64, i64) {
        // The grid is coarser far out, where points are few and far apart.
        let [x, y] =
            logs.map(|log| ((log.max(-10.0) / 12.0).asinh() * 1e9 / 1.4f64.powi(self.merges)).floor() as i64);
        (mark, x, y)
    }

    pub fn points(&self) -> Vec<Point> {
        self.cells.values().cloned().collect()
    }
}
