//! Ranges of sizes of closed terms, as `search`, `gen closed` and suites take them.

use std::fmt;
use std::str::FromStr;

use clap::Args;
use liam_engine::generate::ClosedTerms;

/// One size, or `FIRST..LAST` with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    first: u32,
    last: u32,
}

impl FromStr for Span {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
        match (first.trim().parse(), last.trim().parse()) {
            (Ok(first), Ok(last)) if first <= last => Ok(Self { first, last }),
            (Ok(first), Ok(last)) => Err(format!("this range is empty; write {last}..{first}")),
            _ => Err("expected a size such as 24, or a range such as 4..24".into()),
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last { self.first.fmt(f) } else { write!(f, "{}..{}", self.first, self.last) }
    }
}

#[derive(Args, Clone, Copy, Debug, Default)]
#[group(multiple = false)]
pub struct Sizes {
    /// Every closed term of so many bits of binary λ-calculus; a range includes both ends
    #[arg(long, value_name = "N|N..M")]
    pub bits: Option<Span>,
    /// Every closed term of so many variables, abstractions and applications
    #[arg(long, value_name = "N|N..M")]
    pub nodes: Option<Span>,
}

/// The closed terms of one size.
pub struct List {
    pub size: u32,
    /// What follows `closed-` in its terms' names.
    pub label: String,
    pub terms: ClosedTerms,
}

impl Sizes {
    /// The option that was given, with its value.
    pub fn given(self) -> Option<(&'static str, Span)> {
        self.bits.map(|span| ("bits", span)).or(self.nodes.map(|span| ("nodes", span)))
    }

    /// A list for each size, even one without terms.
    pub fn lists(self) -> Result<Vec<List>, String> {
        let list = |size: u32| {
            let (terms, label) = match self.bits {
                Some(_) => (ClosedTerms::new(size), size.to_string()),
                None => (ClosedTerms::with_nodes(size), format!("{size}-nodes")),
            };
            Ok(List { size, label, terms: terms.map_err(|error| error.to_string())? })
        };
        let Some((_, span)) = self.given() else { return Ok(Vec::new()) };
        // The last size comes first, so that an error names the number that was typed.
        let mut lists = (span.first..=span.last).rev().map(list).collect::<Result<Vec<List>, String>>()?;
        lists.reverse();
        Ok(lists)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_includes_both_ends() {
        for (text, first, last) in [("7", 7, 7), ("4..9", 4, 9), ("4..=9", 4, 9), (" 4 .. 4", 4, 4)] {
            assert_eq!(text.parse(), Ok(Span { first, last }));
        }
        for text in ["", "..", "4..", "..4", "9..4", "-1", "4-9", "1..2..3", "99999999999"] {
            assert!(text.parse::<Span>().is_err(), "{text}");
        }
    }
}
