//! Charts: what they show (`series`), their scales (`axis`), and where each line and marker goes (`layout`).

mod axis;
mod layout;
mod look;
mod series;

pub use axis::{Axes, Axis, Fitted, Label, Scale};
pub use layout::{Layout, Place};
pub use look::{Colour, Key, Pen, Shape, Symbol};
pub use series::{Chart, GIANT, Line, Series};
