//! Shows where in a text something is wrong.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::show::plain;

/// A message that starts with its place, and the lines that show that place.
#[derive(Clone, Debug)]
pub struct Problem {
    pub message: String,
    excerpt: String,
}

/// A line can be megabytes long, so only this many characters are shown on each side.
const AROUND: usize = 48;

impl Problem {
    pub fn new(message: String) -> Self {
        Self { message, excerpt: String::new() }
    }

    /// About `span` of `text`, which starts at `first_line` of `file`.
    pub fn at(file: &str, first_line: u64, text: &str, span: Range<usize>, message: &str) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(span.start));
        let line = first_line + before.bytes().filter(|&byte| byte == b'\n').count() as u64;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let tidy = |part: &str| plain(&part.replace('\t', " ")).into_owned();
        let left = match before.char_indices().nth_back(AROUND) {
            Some((cut, _)) => format!("…{}", tidy(&before[cut..])),
            None => tidy(before),
        };
        let right = crate::show::shorten(after, AROUND);
        let carets = "^".repeat(tidy(&right[..right.floor_char_boundary(span.len())]).width().max(1));
        let (margin, gap) = (" ".repeat(line.to_string().len()), " ".repeat(left.width()));
        Self {
            message: format!("{file}:{line}:{column}: {message}"),
            excerpt: format!("\n {line} | {left}{}\n {margin} | {gap}{carets}", tidy(&right)),
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", plain(&self.message), self.excerpt)
    }
}

impl std::error::Error for Problem {}
