//! Cuts a stream of lines into statements.

use std::collections::VecDeque;

use super::layout::Layout;
use super::notation::Notation;
use super::statement::Statement;

/// Takes a text line by line, and gives its statements as soon as they are known to be whole.
///
/// ```
/// use liam_engine::syntax::{Notation, Splitter};
///
/// let statements = Splitter::new(Notation::Named, false).all("id x = x\nid a; id\n  b");
/// let terms = statements.iter().filter(|statement| statement.is_term());
/// assert_eq!(terms.map(|term| term.text()).collect::<Vec<_>>(), ["id a;", "id\n  b"]);
/// ```
#[derive(Clone, Debug)]
pub struct Splitter {
    notation: Notation,
    layout: Layout,
    whole: bool,
    lines: u64,
    offset: usize,
    current: Option<Statement>,
    /// The indentation of its first line.
    margin: usize,
    /// Whether the last line continued its term from the first column.
    flush: bool,
    ready: VecDeque<Statement>,
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Splitter {
    /// With `whole`, a term goes on over all the lines that follow, however they are indented.
    pub fn new(notation: Notation, whole: bool) -> Self {
        let (layout, ready) = (Layout::new(notation), VecDeque::new());
        Self { notation, layout, whole, lines: 0, offset: 0, current: None, margin: 0, flush: false, ready }
    }

    /// The statements of a whole text.
    pub fn all(mut self, text: &str) -> Vec<Statement> {
        text.split('\n').for_each(|line| self.push(line));
        self.finish();
        self.ready.into()
    }

    /// Takes the next line, without its line end.
    pub fn push(&mut self, line: &str) {
        let (finished, mixed) = (self.layout.is_finished(), self.layout.is_mixed());
        let has_code = Layout::has_code(line);
        let begins =
            if self.whole { self.current.is_none() && has_code } else { self.layout.begins_term(line) };
        let follows_flush = std::mem::replace(&mut self.flush, !begins && has_code && indent(line) == 0);
        self.lines += 1;
        if begins {
            self.end(mixed);
            let follows_flush = follows_flush && !mixed;
            self.margin = indent(line);
            self.current = Some(Statement {
                line: self.lines,
                offset: self.offset,
                follows_flush,
                ..Statement::term(line)
            });
        } else if let Some(statement) = &mut self.current {
            statement.text.push('\n');
            if finished && has_code && indent(line) <= self.margin {
                statement.doubt.get_or_insert(statement.text.len() + indent(line));
            }
            statement.text.push_str(line);
        }
        self.offset += line.len() + 1;
    }

    /// Ends the text.
    pub fn finish(&mut self) {
        let marked = |statement: &Statement| {
            let text = statement.text.as_bytes();
            self.notation != Notation::Bits && [b'=', b';', b'"', 0xe2].iter().any(|mark| text.contains(mark))
        };
        self.end(if self.whole { self.current.as_ref().is_some_and(marked) } else { self.layout.is_mixed() });
    }

    /// The next whole statement, if one is ready.
    pub fn pop(&mut self) -> Option<Statement> {
        self.ready.pop_front()
    }

    /// The first line and the length in bytes of what is not whole yet.
    pub fn pending(&self) -> Option<(u64, usize)> {
        self.current.as_ref().map(|statement| (statement.line, statement.text.len()))
    }

    fn end(&mut self, mixed: bool) {
        match self.current.take() {
            Some(lines) if mixed => self.ready.extend(lines.divide(self.notation, self.whole)),
            lines => self.ready.extend(lines),
        }
    }
}
