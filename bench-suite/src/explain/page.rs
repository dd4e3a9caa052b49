//! A page with the user's source tinted by cost, under the space over time.

use anyhow::Result;
use askama::Template;

use super::accounts::{Accounts, Row};
use super::source::{Listing, Piece};
use super::words::percent;
use crate::documents::write::svg;
use crate::profile::{Curve, plot};

#[derive(Template)]
#[template(path = "explain.html")]
struct Page<'a> {
    name: &'a str,
    result: String,
    /// Each machine with its costs in words, and its plot.
    machines: Vec<(&'static str, String, String)>,
    notes: &'a [String],
    columns: Vec<String>,
    /// How many of them each machine has. The first is its steps.
    measures: usize,
    rows: Vec<Row>,
    listings: Vec<Listing>,
    /// For each column, the largest share of any piece.
    darkest: Vec<f64>,
}

impl Page<'_> {
    /// A variable for each column's tint. The square root keeps small shares visible.
    fn tints(&self, piece: &Piece) -> String {
        let tints = piece.shares.iter().zip(&self.darkest).map(|(share, most)| (share / most).sqrt());
        let visible = tints.enumerate().filter(|(_, tint)| *tint >= 0.005);
        visible.map(|(column, tint)| format!("--t{column}:{tint:.2};")).collect()
    }

    fn tip(&self, piece: &Piece) -> String {
        let parts = self
            .columns
            .iter()
            .zip(&piece.shares)
            .map(|(title, &share)| format!("{title}: {}", percent(share)));
        parts.collect::<Vec<String>>().join("\n")
    }

    /// Cells of a table, each with a bar behind its figure. They hold no text of the user's.
    fn share_cells(&self, shares: &[f64]) -> String {
        let cell = |column: usize| {
            let share = shares.get(column).copied().unwrap_or(0.0);
            let text = if share < 0.0005 { String::new() } else { percent(share).replace('>', "&gt;") };
            let hue = (column % self.measures).min(1);
            format!(r#"<td class="share m{hue}" style="--w:{:.1}%">{text}</td>"#, 100.0 * share)
        };
        (0..self.columns.len()).map(cell).collect()
    }
}

pub fn render(accounts: &Accounts<'_>, curves: &[Curve], notes: &[String]) -> Result<String> {
    let mut machines = Vec::new();
    for (account, curve) in accounts.all.iter().zip(curves) {
        let chart = plot::chart(format!("{}: space over time", account.machine), &[curve], (600.0, 230.0));
        let svg = svg::chart(&chart, false);
        machines.push((account.machine.name(), accounts.summary(account), svg));
    }
    let (columns, listings) = (accounts.columns(), accounts.listings());
    let mut darkest = vec![f64::MIN_POSITIVE; columns.len()];
    for piece in listings.iter().flat_map(|listing| &listing.lines).flat_map(|line| &line.pieces) {
        darkest.iter_mut().zip(&piece.shares).for_each(|(most, &share)| *most = most.max(share));
    }
    let (name, result, rows) = (accounts.name, accounts.result(), accounts.main_rows());
    let measures = accounts.measures().len();
    Ok(Page { name, result, machines, notes, columns, measures, rows, listings, darkest }.render()?)
}
