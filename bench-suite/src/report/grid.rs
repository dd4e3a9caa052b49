//! A table whose cells may be mathematics.

use liam_engine::Count;

use super::measure::Measure;
use crate::laws::{self, Class, Law};
use crate::results::Record;
use crate::show::table::Table;
use crate::show::{escape, number, shorten};

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub latex: String,
}

pub struct Grid {
    /// As for a `Table`.
    pub titles: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self { text: text.to_owned(), latex: escape::latex(&shorten(text, 32)) }
    }

    /// Only for what liam itself has written: a law, or a number.
    pub fn math(text: String) -> Self {
        Self { latex: format!("${}$", laws::latex(&text)), text }
    }

    pub fn count(count: &Count) -> Self {
        Self::math(number::count(count))
    }

    /// With ≥ for a lower bound and ≈ for a rounded count.
    pub fn cost(record: &Record, measure: Measure) -> Option<Self> {
        let sign = match (record.result.is_limit(), measure.is_rounded(record)) {
            (true, _) => "≥",
            (_, true) => "≈",
            _ => "",
        };
        Some(Self::math(format!("{sign}{}", number::count(&measure.count(record)?))))
    }

    /// A law's leading term, or else its class, or else its last count.
    pub fn leading(law: &Law) -> Self {
        match (law.leading(), law.class(), law.last()) {
            (Some(term), ..) => Self::math(term),
            (None, Class::Superexponential, _) => {
                Self { latex: "superexp.".into(), ..Self::text("superexponential") }
            }
            (None, Class::Unclear, Some((n, count))) => {
                let Self { text, latex } = Self::count(&count);
                Self { text: format!("{text} at {n}"), latex: format!("{latex} at {n}") }
            }
            (None, class, _) => Self::text(class.name()),
        }
    }

    /// The whole law, if it can be broken into lines of a narrow column.
    pub fn law(law: &Law) -> Self {
        let fits = |formula: &String| {
            formula.len() < 200 && formula.split(' ').all(|term| term.chars().count() < 24)
        };
        match (law.formula().filter(fits), law.leading()) {
            (Some(formula), _) => Self::math(formula),
            (None, Some(term)) if law.is_exact() => Self::math(format!("{term} + …")),
            (None, Some(term)) => Self::math(term),
            (None, None) => Self::text(law.class().name()),
        }
    }

    /// With a dagger, if `marked`.
    pub fn marked(self, marked: bool) -> Self {
        if marked { Self { text: self.text + " †", latex: self.latex + r"\,\dag" } } else { self }
    }
}

impl Grid {
    pub fn new(titles: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { titles: titles.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// With only these columns.
    pub fn columns(&self, kept: &[usize]) -> Self {
        let rows = self.rows.iter().map(|row| kept.iter().map(|&at| row[at].clone()).collect());
        Self { rows: rows.collect(), ..Self::new(kept.iter().map(|&at| &self.titles[at])) }
    }

    pub fn plain(&self) -> Table {
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| cell.text.clone()).collect());
        Table { rows: rows.collect(), ..Table::new(&self.titles) }
    }
}
