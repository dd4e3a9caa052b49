//! A document, whatever its format.

use crate::figures::{Figure, Runs, Table, Text};

pub const TITLE: &str = "Space and time of λ-calculus machines";

pub enum Block<'a> {
    Section(&'static str),
    /// The heading of the program with this number, to which the verdict grid leads.
    Program(usize, String),
    Paragraph(String),
    /// Small print.
    Note(String),
    Alert(String),
    Findings(Vec<Finding>),
    Code(String),
    Table(Table),
    Figures(Vec<Figure>),
    /// What a page shows only on demand, under its title.
    Fold(String, Vec<Block<'a>>),
    /// Plots that only a page has room for, under their title and a note.
    Gallery(&'static str, &'static str, Vec<Figure>),
    Runs(&'a Runs),
}

/// A headline, and the sentences that bear it out.
pub struct Finding(pub String, pub Vec<Text>);
