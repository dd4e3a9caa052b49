//! One writer a format. Each escapes every name for its own.

pub mod csv;
pub mod html;
pub mod latex;
pub mod markdown;
mod pgf;
pub mod svg;

/// The lines of a user's text, with nothing in them that a terminal would obey.
fn lines(code: &str, set: impl Fn(&str) -> String) -> String {
    code.lines().map(|line| set(&crate::show::plain(&line.replace('\t', "    ")))).collect()
}
