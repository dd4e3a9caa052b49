//! Shows where in a text something is wrong.

use std::ops::Range;

use liam_engine::program::Remark;
use unicode_width::UnicodeWidthStr;

use crate::show::plain;

/// A message that starts with its place, and the lines that show that place.
#[derive(Clone, Debug)]
pub struct Problem {
    pub message: String,
    excerpt: String,
}

impl Problem {
    pub fn new(message: String) -> Self {
        Self { message, excerpt: String::new() }
    }

    /// About `span` of `text`, which is all of `file`.
    pub fn at(file: &str, text: &str, span: Range<usize>, message: &str) -> Self {
        Remark::new(file, text, span, message).into()
    }
}

impl From<Remark> for Problem {
    fn from(remark: Remark) -> Self {
        let tidy = |part: &str| plain(&part.replace('\t', " ")).into_owned();
        let Remark { line, excerpt, marked, .. } = &remark;
        let gap = " ".repeat(tidy(&excerpt[..marked.start]).width());
        let carets = "^".repeat(tidy(&excerpt[marked.clone()]).width().max(1));
        let margin = " ".repeat(line.to_string().len());
        let excerpt = format!("\n {line} | {}\n {margin} | {gap}{carets}", tidy(excerpt));
        Self { message: remark.to_string(), excerpt }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", plain(&self.message), self.excerpt)
    }
}

impl std::error::Error for Problem {}
