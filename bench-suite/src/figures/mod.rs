//! Plots and tables, as data that knows no format.

pub mod chart;
pub mod grid;
pub mod growth;
pub mod overview;
mod runs;
mod table;
pub mod tables;
mod text;
pub mod tiles;

pub use chart::{Axes, Chart};
pub use runs::Runs;
pub use table::{Align, Table};
pub(crate) use text::{Span, Text, text};
use tiles::Tiles;

#[derive(Clone)]
pub struct Figure {
    /// The stem of its file's name.
    pub stem: String,
    pub drawing: Drawing,
}

#[derive(Clone)]
pub enum Drawing {
    Chart(Chart),
    Tiles(Tiles),
}

impl Figure {
    /// `None` if there is nothing to draw.
    fn of(stem: String, chart: Chart) -> Option<Self> {
        let is_drawn = chart.points().next().is_some();
        is_drawn.then_some(Self { stem, drawing: Drawing::Chart(chart) })
    }

    pub fn title(&self) -> &str {
        match &self.drawing {
            Drawing::Chart(chart) => &chart.title,
            Drawing::Tiles(tiles) => &tiles.data.title,
        }
    }
}
