//! A term as a record shows it, so that a report can show the term behind a figure.

use std::fmt::{self, Write};

use liam_engine::{Shape, Term};

const MOST_BYTES: usize = 240;

/// Text that refuses to grow long, which ends the printing of a large term at once.
struct Start(String);

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() <= MOST_BYTES {
            self.0.push_str(text);
            return Ok(());
        }
        // A part of a name would pass for another name.
        let (start, rest) = text.split_at(text.floor_char_boundary(MOST_BYTES - self.0.len()));
        let in_name = |c: char| !" \\.()[]".contains(c);
        self.0.push_str(if rest.starts_with(in_name) { start.trim_end_matches(in_name) } else { start });
        Err(fmt::Error)
    }
}

/// The whole term if it is short. Else its `source` if that is one short line, as is a call of a
/// program's definitions; else its start, and `…`.
pub fn excerpt(term: &Term, source: &[u8]) -> String {
    let mut start = Start(String::with_capacity(MOST_BYTES + 4));
    if write!(start, "{term}").is_ok() {
        return start.0;
    }
    let line = str::from_utf8(source).ok().filter(|_| source.len() <= MOST_BYTES).map(str::trim);
    line.filter(|line| !line.is_empty() && !line.contains('\n')).map_or(start.0 + "…", str::to_owned)
}

/// A record names at most so many free variables.
const MOST_FREE: usize = 32;

/// The free variables of an open term, each once, from the left.
pub fn free_names(term: &Term) -> Option<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    let free = term.nodes().iter().filter(|node| matches!(node.shape(), Shape::Free));
    for name in free.filter_map(|node| term.name(node)) {
        if names.len() < MOST_FREE && names.iter().all(|known| known != name) {
            names.push(name.to_owned());
        }
    }
    (!names.is_empty()).then_some(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_term_is_shown_by_its_source_or_its_start() {
        let (short, long) = (r"\x. x x".parse().unwrap(), "x ".repeat(999).parse().unwrap());
        assert_eq!(excerpt(&short, b"00011010"), r"\x. x x");
        assert_eq!(excerpt(&long, b"sort {descending n}\n"), "sort {descending n}");
        assert_eq!(excerpt(&long, b""), "x ".repeat(120) + "…");
    }
}
