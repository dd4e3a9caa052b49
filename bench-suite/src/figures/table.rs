//! A table whose rows may fall into groups, and whose cells may be mathematics.

use super::text::Text;
use crate::show::table as plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    /// On several lines, if need be.
    Wrap,
}

#[derive(Clone, Default)]
pub struct Table {
    /// The stem of its file's name.
    pub stem: String,
    pub title: String,
    /// What the groups are; empty if there are none.
    pub grouped_by: &'static str,
    pub columns: Vec<(Align, String)>,
    /// Each after its group.
    pub rows: Vec<(String, Vec<Text>)>,
    /// What its marks mean, and what it leaves out.
    pub note: String,
}

impl Table {
    pub fn new(stem: &str, title: &str, grouped_by: &'static str) -> Self {
        Self { stem: stem.into(), title: title.into(), grouped_by, ..Self::default() }
    }

    pub fn add_columns(&mut self, align: Align, titles: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.columns.extend(titles.into_iter().map(|title| (align, title.into())));
        self
    }

    pub fn push(&mut self, group: &str, cells: impl IntoIterator<Item: Into<Text>>) {
        self.rows.push((group.to_owned(), cells.into_iter().map(Into::into).collect()));
    }

    pub fn groups(&self) -> impl Iterator<Item = &[(String, Vec<Text>)]> {
        self.rows.chunk_by(|a, b| a.0 == b.0)
    }

    /// With the groups as a first column.
    pub fn plain(&self) -> plain::Table {
        let skipped = usize::from(self.grouped_by.is_empty());
        let columns = [(Align::Left, self.grouped_by.into())].into_iter().chain(self.columns.clone());
        let columns = columns.map(|(align, title)| plain::Column { title, numeric: align == Align::Right });
        let row = |(group, cells): &(String, Vec<Text>)| {
            [group.clone()].into_iter().chain(cells.iter().map(Text::to_string)).skip(skipped).collect()
        };
        plain::Table { columns: columns.skip(skipped).collect(), rows: self.rows.iter().map(row).collect() }
    }
}
