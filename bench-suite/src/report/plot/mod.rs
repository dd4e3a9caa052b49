//! Charts as SVG, written directly: they must follow the page's light or dark ink, name each point in
//! a tooltip, and place counts far beyond a double's range, and plotting crates do none of these.

mod axis;
pub mod bars;
pub mod cloud;
mod style;

use std::collections::HashMap;

pub use axis::{Axis, Scale, Value};
use liam_engine::Count;
pub use style::{Mark, legend};

use crate::show::escape::{self, markup};

#[derive(Clone, Debug)]
pub struct Point {
    pub x: Value,
    pub y: Value,
    pub mark: Mark,
    pub name: String,
    /// How many terms fall here.
    pub weight: u64,
}

impl Point {
    pub fn new(x: &Count, y: &Count, mark: Mark, name: &str) -> Self {
        Self { x: Value::count(x), y: Value::count(y), mark, name: name.to_owned(), weight: 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// Points alone.
    None,
    /// Points, joined.
    Joined,
    /// A line without its points, but for a limit.
    Bare,
    /// A grey staircase through the points: a Pareto front.
    Front,
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Gives the colour and shape.
    pub machine: String,
    pub label: String,
    pub line: Line,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Draws the line on which both values are equal.
    pub diagonal: bool,
    pub size: (f64, f64),
}

/// A finished plot.
pub struct Figure {
    pub title: String,
    /// The drawing, without its frame or legend.
    body: String,
    size: (f64, f64),
    pub keys: Vec<style::Key>,
    /// The data drawn, with a header row.
    pub rows: Vec<Vec<String>>,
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
            if with_legend { style::legend_rows(&self.keys, width, height) } else { Default::default() };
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

impl Chart {
    /// `None` if there is nothing to draw.
    pub fn draw(&self) -> Option<Figure> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        points().next()?;
        let (width, height) = self.size;
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            points().map(|point| (self.x.place(&point.x), self.y.place(&point.y))).unzip();
        // With a diagonal, both axes start at one value, so that it rises from the corner.
        let floor = xs.iter().chain(&ys).copied().reduce(f64::min).filter(|_| self.diagonal);
        let reach = xs.iter().copied().reduce(f64::max).filter(|_| self.diagonal);
        let x = self.x.fit(xs.iter().copied().chain(floor), (62.0, width - 18.0));
        let y = self.y.fit(ys.iter().copied().chain(floor).chain(reach), (height - 40.0, 30.0));
        let mut body = axis::frame(&x, &y);
        let pixel = |point: &Point| (x.pixel(self.x.place(&point.x)), y.pixel(self.y.place(&point.y)));
        if self.diagonal {
            let (low, high) = (x.low.max(y.low), x.high.min(y.high));
            let along = (0..=64).map(|i| low + (high - low) * (f64::from(i) / 64.0).powi(3));
            body += &style::polyline(
                along.map(|value| (x.pixel(value), y.pixel(value))),
                "currentColor",
                r#"stroke-opacity=".55" stroke-dasharray="2 3""#,
            );
        }
        for series in &self.series {
            body += &series.line(&pixel, (width - 18.0, 30.0));
        }
        // Where machines coincide, each is drawn larger than those on top of it, so that all show.
        let (mut above, mut markers) = (HashMap::<(i64, i64), Vec<&str>>::new(), Vec::new());
        for (series, point) in
            self.series.iter().rev().flat_map(|series| series.marked().map(move |point| (series, point)))
        {
            let (x, y) = pixel(point);
            let others = above.entry(((x / 2.0) as i64, (y / 2.0) as i64)).or_default();
            let covered = others.iter().filter(|machine| **machine != series.machine).count();
            others.extend((!others.contains(&&*series.machine)).then_some(&*series.machine));
            let more =
                if point.weight > 1 { format!(" and {} more", point.weight - 1) } else { String::new() };
            let tip = format!(
                "{}{more}, {}: {}, {} ({})",
                point.name,
                series.label,
                point.x.short(),
                point.y.short(),
                point.mark.name()
            );
            markers.push(
                style::marker(&series.machine, point.mark, (x, y), 1.0 + 0.3 * covered as f64, &tip) + "\n",
            );
        }
        body.extend(markers.into_iter().rev());
        Some(Figure {
            title: self.title.clone(),
            body,
            size: self.size,
            keys: style::keys(self),
            rows: self.rows(),
        })
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let header =
            ["series", "name", &self.x.title, &self.y.title, "status", "terms"].map(str::to_owned).to_vec();
        let row = |series: &Series, point: &Point| {
            vec![
                series.label.clone(),
                point.name.clone(),
                point.x.exact.clone(),
                point.y.exact.clone(),
                point.mark.name().into(),
                point.weight.to_string(),
            ]
        };
        let rows =
            self.series.iter().flat_map(|series| series.points.iter().map(move |point| row(series, point)));
        std::iter::once(header).chain(rows).collect()
    }
}

impl Series {
    pub fn new(machine: &str, line: Line, points: Vec<Point>) -> Self {
        Self { machine: machine.to_owned(), label: machine.to_owned(), line, points }
    }

    fn marked(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| match self.line {
            Line::None | Line::Joined => true,
            Line::Bare => point.mark == Mark::Limit || self.points.len() == 1,
            Line::Front => false,
        })
    }

    /// A limit is only a lower bound, so no line leads to it unless the line is all there is.
    fn line(&self, pixel: &impl Fn(&Point) -> (f64, f64), (right, top): (f64, f64)) -> String {
        let pixels: Vec<(f64, f64)> = self
            .points
            .iter()
            .filter(|point| point.mark != Mark::Limit || self.line == Line::Bare)
            .map(pixel)
            .collect();
        let predicted = self.points.iter().any(|point| point.mark == Mark::Predicted);
        match self.line {
            Line::None => String::new(),
            Line::Front => {
                let stairs = pixels.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
                let (first, last) = (
                    pixels.first().map(|&(x, y)| [(x, top), (x, y)]),
                    pixels.last().map(|&(_, y)| (right, y)),
                );
                style::polyline(
                    first.into_iter().flatten().chain(stairs).chain(last),
                    "currentColor",
                    style::FRONT,
                )
            }
            _ if predicted => style::polyline(
                pixels.into_iter(),
                style::colour(&self.machine),
                r#"stroke-width="1.5" stroke-dasharray="5 3""#,
            ),
            _ => style::polyline(pixels.into_iter(), style::colour(&self.machine), r#"stroke-width="1.5""#),
        }
    }
}
