//! A finished plot, in each of its formats.

use super::chart::Chart;
use super::layout::Layout;
use super::look::Key;
use super::{pgf, svg};
use crate::show::escape::{self, markup};

pub struct Figure {
    pub title: String,
    /// The drawing in SVG, without its title or legend.
    pub(super) body: String,
    pub(super) size: (f64, f64),
    pub keys: Vec<Key>,
    /// A `tikzpicture`.
    pub picture: String,
    /// The data, with a header row.
    pub(super) rows: Vec<Vec<String>>,
}

impl Chart {
    /// `None` if there is nothing to draw.
    pub fn draw(&self) -> Option<Figure> {
        let layout = Layout::of(self)?;
        let (body, picture) = (svg::draw(&layout, self.size), pgf::draw(&layout));
        Some(Figure {
            title: self.title.clone(),
            body,
            size: self.size,
            keys: layout.keys,
            picture,
            rows: self.rows(),
        })
    }
}

impl Figure {
    /// For a page, which supplies the ink; `with_legend` unless the page has one for several plots.
    pub fn inline(&self, with_legend: bool) -> String {
        self.svg(with_legend, "")
    }

    /// For a file of its own.
    pub fn standalone(&self) -> String {
        self.svg(true, r##"<rect width="100%" height="100%" fill="#fff"/>"##).replacen(
            "<svg ",
            r##"<svg xmlns="http://www.w3.org/2000/svg" color="#1b1e23" "##,
            1,
        )
    }

    fn svg(&self, with_legend: bool, background: &str) -> String {
        let (width, height) = self.size;
        let (legend, extra) =
            if with_legend { svg::legend_rows(&self.keys, width, height) } else { Default::default() };
        let (height, title) = (height + extra, markup(&self.title));
        let room = ((width - 16.0) / 7.2) as usize;
        format!(
            "<svg viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" role=\"img\" aria-label=\"{title}\" \
             font-family=\"sans-serif\" font-size=\"11\" fill=\"currentColor\">{background}\n\
             <text x=\"8\" y=\"16\" font-size=\"12\" font-weight=\"bold\">{}</text>\n{}{legend}</svg>\n",
            markup(&crate::show::shorten(&self.title, room)),
            self.body
        )
    }

    pub fn csv(&self) -> anyhow::Result<String> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        self.rows.iter().try_for_each(|row| csv.write_record(row.iter().map(|cell| escape::cell(cell))))?;
        Ok(String::from_utf8(csv.into_inner()?)?)
    }
}
