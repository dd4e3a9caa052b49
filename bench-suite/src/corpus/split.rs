//! Cuts a stream of lines into the texts of its terms.

use std::io;

use liam_engine::syntax::{Layout, Notation};

use super::lines::{Lines, too_long};
use super::source::MAX_BYTES;
use crate::host::memory;

/// One term's text, from its first line on.
#[derive(Clone, Debug, Default)]
pub struct Chunk {
    pub text: String,
    pub line: u64,
    /// The start of an indented line that continues the term, though it may be meant as a new one.
    pub doubt: Option<usize>,
    /// Whether it directly follows a term of several unindented lines, of which it may be meant as part.
    pub follows_flush: bool,
}

pub struct Splitter {
    lines: Lines,
    layout: Layout,
    whole: bool,
    current: Option<Chunk>,
    /// Whether the last line continued its term from the first column.
    flush: bool,
    ended: bool,
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Splitter {
    /// With `whole`, everything is one term.
    pub fn new(lines: Lines, notation: Notation, whole: bool) -> Self {
        Self { lines, layout: Layout::new(notation), whole, current: None, flush: false, ended: false }
    }

    fn read(&mut self) -> io::Result<Option<Chunk>> {
        while self.lines.advance()? {
            let (line, finished) = (self.lines.text(), self.layout.is_finished());
            let begins = if self.whole {
                self.current.is_none() && Layout::has_code(line)
            } else {
                self.layout.begins_term(line)
            };
            let follows_flush =
                std::mem::replace(&mut self.flush, !begins && indent(line) == 0 && Layout::has_code(line));
            if begins {
                let next =
                    Chunk { text: line.to_owned(), line: self.lines.number(), doubt: None, follows_flush };
                if let Some(done) = self.current.replace(next) {
                    return Ok(Some(done));
                }
            } else if let Some(chunk) = &mut self.current {
                chunk.text.push('\n');
                if finished && indent(line) <= indent(&chunk.text) && Layout::has_code(line) {
                    chunk.doubt.get_or_insert(chunk.text.len() + indent(line));
                }
                chunk.text.push_str(line);
                let most = memory::longest_text(MAX_BYTES);
                if chunk.text.len() > most {
                    return Err(too_long(chunk.line, most));
                }
            }
        }
        self.ended = true;
        Ok(self.current.take())
    }
}

impl Iterator for Splitter {
    type Item = io::Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.ended { None } else { self.read().transpose() };
        self.ended |= matches!(next, Some(Err(_)));
        next
    }
}
