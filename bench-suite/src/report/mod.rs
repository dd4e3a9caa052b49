//! Reports, made from records alone: files become terms (`sources`, `terms`), terms become sums and laws
//! (`analysis`, `study`), and these become words, plots and documents.

mod analysis;
mod axes;
pub mod compare;
mod contents;
mod curves;
mod documents;
mod duel;
mod extremes;
mod facts;
mod families;
mod figures;
mod finding;
mod findings;
mod fragments;
mod grid;
mod law_lines;
mod means;
mod measure;
mod page;
pub mod plot;
mod ranking;
mod rows;
mod savings;
pub mod spreadsheet;
mod study;

pub use axes::Axes;
pub use contents::{Reading, Report, read_families};
pub use study::{LAWS_NOTE, Study};
