//! What the records show, as plain data: laws by family, verdicts between machines, and sums over all terms.

pub mod changes;
mod comparison;
mod extremes;
mod family;
mod points;
mod program;
mod ratios;
mod study;
mod summary;
#[cfg(test)]
mod tests;

pub use comparison::{Comparison, Standing};
pub use family::{Curve, Families, Family, TURING, law};
pub use points::{Mark, Point, Value, pareto_front};
pub use program::{Program, programs};
pub use ratios::RatioTable;
pub use study::Study;
pub use summary::{Summary, Totals};
