//! Cuts a stream of lines into statements.

use std::collections::VecDeque;

use super::alphabet::QUOTES;
use super::layout::Layout;
use super::notation::Notation;
use super::statement::{Follows, Role, Statement};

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
    /// Set by a definition that no `;` ends.
    open_definition: Option<Below>,
    /// Whether the text defines the word `import`, so that `import x` applies it.
    defines_import: bool,
    ready: VecDeque<Statement>,
}

/// Where a term may be meant as more of a definition.
#[derive(Clone, Copy, Debug)]
struct Below {
    /// The terms that have come since the definition.
    terms: u32,
    /// The line after the last of them, or after the definition.
    next_line: u64,
    /// Whether other lines stand before the first of them.
    apart: bool,
}

/// A longer run of terms is a list of them.
const MOST_BELOW: u32 = 32;

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Splitter {
    /// With `whole`, a term goes on over all the lines that follow, however they are indented.
    pub fn new(notation: Notation, whole: bool) -> Self {
        Self {
            notation,
            layout: Layout::new(notation),
            whole,
            lines: 0,
            offset: 0,
            current: None,
            margin: 0,
            flush: false,
            open_definition: None,
            defines_import: false,
            ready: VecDeque::new(),
        }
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
            let follows = if follows_flush && !mixed { Follows::FlushLines } else { Follows::Nothing };
            self.margin = indent(line);
            self.current =
                Some(Statement { line: self.lines, offset: self.offset, follows, ..Statement::term(line) });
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
            let (text, marks) = (&statement.text, [b'=', b';', b':', b'"', 0xe2]);
            self.notation != Notation::Bits
                && (marks.iter().any(|mark| text.as_bytes().contains(mark)) || text.contains("import"))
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
            Some(lines) if mixed => {
                lines
                    .divide(self.notation, self.whole)
                    .into_iter()
                    .for_each(|statement| self.give(statement));
            }
            Some(lines) => self.give(lines),
            None => {}
        }
    }

    /// Completes a statement with what those before it tell.
    fn give(&mut self, mut statement: Statement) {
        let (below, text) = (self.open_definition.take(), &statement.text);
        let is_open = || !text.trim_end().ends_with(';');
        let after = |terms: u32, apart: bool| Below { terms, next_line: statement.last_line() + 1, apart };
        match (statement.role, below) {
            (Role::Definition(_), _) => {
                self.defines_import |= statement.defined().is_some_and(|name| &text[name] == "import");
                self.open_definition = is_open().then(|| after(0, false));
            }
            (Role::Import, _)
                if self.defines_import && &text[statement.start()] == "import" && !text.contains(QUOTES) =>
            {
                statement.role = Role::Term;
            }
            (Role::Term, Some(Below { terms: terms @ ..MOST_BELOW, next_line, apart }))
                if terms == 0 || next_line == statement.line =>
            {
                let apart = apart || next_line != statement.line;
                self.open_definition = is_open().then(|| after(terms + 1, apart));
                statement.follows = Follows::Definition { apart };
            }
            _ => {}
        }
        self.ready.push_back(statement);
    }
}
