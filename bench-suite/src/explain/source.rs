//! The user's source, cut into lines and pieces that each have their share of the costs.

use std::collections::BTreeMap;
use std::ops::Range;

use liam_engine::Shape;

use super::accounts::Accounts;
use crate::show::shorten;

/// The term's own file is shown whole up to this many lines. Of others, only the lines that it uses are.
const WHOLE_LINES: usize = 400;
/// More would make a page that no browser lays out.
const MOST_PIECES: usize = 50_000;
const LONGEST_PIECE: usize = 2000;

pub struct Listing {
    pub label: String,
    pub lines: Vec<SourceLine>,
    pub is_cut: bool,
}

pub struct SourceLine {
    pub number: usize,
    pub follows_gap: bool,
    pub pieces: Vec<Piece>,
    /// Of the pieces that start on it, for each column.
    pub shares: Vec<f64>,
}

pub struct Piece {
    pub text: String,
    /// For each column; none if no node comes from it.
    pub shares: Vec<f64>,
}

/// Stretches of a text, in order, each with the nodes that are shown there.
type Spans = Vec<(Range<usize>, Vec<usize>)>;

impl Accounts<'_> {
    /// For each file.
    fn spans(&self) -> Vec<Spans> {
        let mut files = vec![BTreeMap::<(usize, usize), Vec<usize>>::new(); self.map.files.len()];
        // An application has no text of its own, so it is shown where its argument starts.
        let mut starts: Vec<Option<usize>> = vec![None; self.term.size()];
        for node in self.term.nodes().iter().rev() {
            let (start, shown) = match (&self.map.nodes[node.id()].span, node.shape()) {
                (Some(_), _) => (Some(node.id()), Some(node.id())),
                (None, Shape::App(function, argument)) => (starts[function.id()], starts[argument.id()]),
                (None, _) => (None, None),
            };
            starts[node.id()] = start;
            let Some(origin) = shown.map(|shown| &self.map.nodes[shown]) else { continue };
            if let Some(span) = &origin.span {
                files[origin.file].entry((span.start, span.end)).or_default().push(node.id());
            }
        }
        files.into_iter().map(disjoint).collect()
    }

    pub(super) fn listings(&self) -> Vec<Listing> {
        let (mut listings, mut room) = (Vec::new(), MOST_PIECES);
        for (file, spans) in self.spans().into_iter().enumerate().filter(|(_, spans)| !spans.is_empty()) {
            let (source, shown) = (&self.map.files[file], spans.len().min(room));
            room -= shown;
            let shares = |nodes: &[usize]| self.shares(|account| account.costs_of(nodes));
            let marked = spans[..shown].iter().map(|(span, nodes)| (span.clone(), shares(nodes)));
            let end = spans.get(shown).map_or(source.text.len(), |(span, _)| span.start);
            let mut lines = lines(source.text.get(..end).unwrap_or_default(), marked);
            if file > 0 || lines.len() > WHOLE_LINES {
                lines.retain(|line| !line.shares.is_empty());
            }
            let mut last = 0;
            for line in &mut lines {
                line.follows_gap = std::mem::replace(&mut last, line.number) + 1 < line.number;
            }
            listings.push(Listing { label: source.label.clone(), lines, is_cut: shown < spans.len() });
        }
        listings
    }
}

/// Joins the spans that overlap.
fn disjoint(spans: BTreeMap<(usize, usize), Vec<usize>>) -> Spans {
    let mut joined = Spans::new();
    for ((start, end), nodes) in spans {
        match joined.last_mut().filter(|(last, _)| start < last.end) {
            Some((last, known)) => {
                last.end = last.end.max(end);
                known.extend(nodes);
            }
            None => joined.push((start..end, nodes)),
        }
    }
    joined
}

fn lines(text: &str, marked: impl Iterator<Item = (Range<usize>, Vec<f64>)>) -> Vec<SourceLine> {
    let blank =
        |number: usize| SourceLine { number, follows_gap: false, pieces: Vec::new(), shares: Vec::new() };
    let (mut lines, mut line, mut done) = (Vec::new(), blank(1), 0);
    let mut add = |span: Range<usize>, shares: &[f64]| {
        line.shares.resize(line.shares.len().max(shares.len()), 0.0);
        line.shares.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share);
        for (rank, part) in text.get(span).unwrap_or_default().split('\n').enumerate() {
            if rank > 0 {
                let next = SourceLine { shares: vec![0.0; shares.len()], ..blank(line.number + 1) };
                lines.push(std::mem::replace(&mut line, next));
            }
            if !part.is_empty() {
                line.pieces
                    .push(Piece { text: shorten(part, LONGEST_PIECE).into(), shares: shares.to_vec() });
            }
        }
    };
    for (span, shares) in marked {
        add(std::mem::replace(&mut done, span.end)..span.start, &[]);
        add(span, &shares);
    }
    add(done..text.len(), &[]);
    lines.extend(Some(line).filter(|line| !line.pieces.is_empty()));
    lines
}
