//! A table of plain text, which each format lays out in its own way.

use std::fmt;

use comfy_table::{CellAlignment, presets};

use super::plain;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub title: String,
    pub numeric: bool,
}

impl Table {
    /// A title that starts with `>` heads a column of numbers.
    pub fn new<S: AsRef<str>>(titles: impl IntoIterator<Item = S>) -> Self {
        let column = |title: S| match title.as_ref().strip_prefix('>') {
            Some(title) => Column { title: title.to_owned(), numeric: true },
            None => Column { title: title.as_ref().to_owned(), numeric: false },
        };
        Self { columns: titles.into_iter().map(column).collect(), rows: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    /// Adds a column of numbers after the one titled `after`, unless it has none. Each comes with its row.
    pub fn insert_column(
        &mut self,
        after: &str,
        title: &str,
        cells: impl IntoIterator<Item = (usize, String)>,
    ) {
        let cells: Vec<(usize, String)> = cells.into_iter().filter(|(_, cell)| !cell.is_empty()).collect();
        let before = self.columns.iter().position(|column| column.title == after);
        let Some(at) = before.filter(|_| !cells.is_empty()).map(|before| before + 1) else { return };
        self.columns.insert(at, Column { title: title.to_owned(), numeric: true });
        self.rows.iter_mut().for_each(|row| row.insert(at, String::new()));
        cells.into_iter().for_each(|(row, cell)| self.rows[row][at] = cell);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).set_header(self.columns.iter().map(|column| plain(&column.title)));
        table.add_rows(self.rows.iter().map(|row| row.iter().map(|cell| plain(cell))));
        for (laid_out, column) in table.column_iter_mut().zip(&self.columns) {
            laid_out.set_padding((0, 2));
            laid_out.set_cell_alignment(if column.numeric {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
        }
        writeln!(f, "{}", table.trim_fmt())
    }
}
