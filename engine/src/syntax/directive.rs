//! Imports, and the `:commands` of other tools.

use std::ops::Range;

use super::alphabet::{first_line, in_name, is_blank, quoted};
use super::lexer::{Lexer, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Directive {
    /// With the bytes of its path, and of any quotes around it.
    Import(Range<usize>),
    /// With the end of its line.
    Command(usize),
}

/// Whether `rest` starts as `:load` and `:set` do.
pub(super) fn is_command(rest: &str) -> bool {
    matches!(rest.as_bytes(), [b':', b'a'..=b'z' | b'A'..=b'Z' | b'?' | b'!', ..])
}

impl Directive {
    /// The one that a statement is, if it starts at byte `start` of `text`.
    pub fn at(text: &str, start: usize) -> Option<Self> {
        let rest = &text[start..];
        if is_command(rest) {
            return Some(Self::command(text, start));
        }
        let word = ["import", "include"].into_iter().find(|word| rest.starts_with(word))?;
        let mut lexer = Lexer::new(text).at(start + word.len());
        if lexer.next() == Token::Quoted {
            return Some(Self::Import(lexer.span()));
        }
        // Anything more after `import name` makes it a term or a definition.
        let path = bare_path(text, start + word.len(), |c| in_name(c) || "-./".contains(c))?;
        let after = Lexer::new(first_line(&text[path.end..])).next();
        (word == "import" && matches!(after, Token::End | Token::Semicolon)).then_some(Self::Import(path))
    }

    fn command(text: &str, start: usize) -> Self {
        let line = first_line(&text[start..]);
        let word = line.split(|c: char| c != ':' && !in_name(c)).next().unwrap_or_default();
        let after = start + word.len();
        let from = after_blanks(text, after);
        let path = match quoted(&text[from..]) {
            Some(len) => Some(from..from + len),
            None => bare_path(text, after, |c| !is_blank(c) && c != ';'),
        };
        match path {
            Some(path) if matches!(word, ":load" | ":l" | ":import") => Self::Import(path),
            _ => Self::Command(start + line.trim_end().len()),
        }
    }

    /// The byte after it.
    pub fn end(&self) -> usize {
        match self {
            Self::Import(path) => path.end,
            Self::Command(end) => *end,
        }
    }
}

fn after_blanks(text: &str, at: usize) -> usize {
    let line = first_line(&text[at..]);
    at + line.len() - line.trim_start_matches(is_blank).len()
}

/// The path that follows byte `at` on its line, after a blank and before any comment.
fn bare_path(text: &str, at: usize, in_path: impl Fn(char) -> bool) -> Option<Range<usize>> {
    let from = after_blanks(text, at);
    let path = first_line(&text[from..]).split(|c: char| !in_path(c)).next()?;
    let path = path.split("--").next().filter(|path| !path.is_empty() && !path.starts_with("//"))?;
    (from > at).then_some(from..from + path.len())
}
