//! A document as one page of HTML, which works offline.

use askama::Template;

use super::svg;
use crate::documents::model::{Block, Finding, TITLE};
use crate::figures::{Figure, Span, Text};
use crate::show::escape::{self, markup};

#[derive(Template)]
#[template(path = "report.html")]
struct Page {
    body: String,
}

#[derive(Template)]
#[template(path = "blocks.html")]
struct Blocks<'a> {
    blocks: &'a [Block<'a>],
}

pub fn document(blocks: &[Block<'_>]) -> askama::Result<String> {
    Page { body: nested(blocks)? }.render()
}

fn nested(blocks: &[Block<'_>]) -> askama::Result<String> {
    Blocks { blocks }.render()
}

fn code(code: &str) -> String {
    super::lines(code, |line| markup(line) + "\n")
}

fn gallery(figures: &[Figure]) -> String {
    figures.iter().map(|figure| svg::figure(figure, true)).collect()
}

fn text(text: &Text) -> String {
    let span = |span: &Span| match span {
        Span::Words(words) => markup(words),
        Span::Math(formula) => raised(&markup(formula)),
    };
    text.0.iter().map(span).collect()
}

/// What follows each `^` goes above the line.
fn raised(formula: &str) -> String {
    let Some((base, rest)) = formula.split_once('^') else { return formula.to_owned() };
    let (exponent, rest) = crate::laws::split_exponent(rest);
    format!("{base}<sup>{}</sup>{}", raised(exponent), raised(rest))
}
