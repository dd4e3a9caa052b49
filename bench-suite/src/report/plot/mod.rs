//! Charts, as SVG and as pgfplots pictures.

mod axis;
pub mod bars;
mod chart;
pub mod cloud;
mod figure;
mod layout;
mod look;
mod pgf;
mod svg;

pub use axis::{Axis, Scale, Value};
pub use chart::{Chart, Line, Mark, Point, Series};
pub use figure::Figure;
pub use svg::legend;
