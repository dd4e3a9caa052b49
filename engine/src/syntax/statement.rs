//! The parts of a text: definitions, imports and terms.

use std::ops::Range;

use super::alphabet::QUOTES;
use super::diagnostic::Diagnostic;
use super::directive::Directive;
use super::lexer::{Lexer, Token};

/// A term, a definition or an import, with its place in its file.
#[derive(Clone, Debug)]
pub struct Statement {
    pub(crate) text: String,
    pub(crate) line: u64,
    /// The characters before it on its first line.
    pub(crate) column: usize,
    /// The bytes before it, with one for each line end.
    pub(crate) offset: usize,
    pub(crate) role: Role,
    /// The start of an indented line that continues the term, though it may be meant as a new one.
    pub(crate) doubt: Option<usize>,
    pub(crate) follows: Follows,
}

/// What stands before a statement, if that makes it doubtful as a term of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Follows {
    Nothing,
    /// A term of several unindented lines.
    FlushLines,
    /// A `;` on its own line, which starts a comment in Lisp.
    Semicolon,
    /// A definition that no `;` ends, with perhaps more such terms between. If it is `apart`, so is a blank line or a comment.
    Definition {
        apart: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Term,
    /// A term that sees the whole file: the `main` of a file with no term.
    Main,
    /// With the first byte of its name.
    Definition(usize),
    Import,
    /// A line such as `:set quiet`, meant for another tool.
    Command,
}

impl Statement {
    /// All of `text`, as one term.
    pub fn term(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            line: 1,
            column: 0,
            offset: 0,
            role: Role::Term,
            doubt: None,
            follows: Follows::Nothing,
        }
    }

    /// All of `text`, as one term that sees every definition of the program that loads it.
    pub fn last(text: impl Into<String>) -> Self {
        Self { role: Role::Main, ..Self::term(text) }
    }

    /// What is written, with blanks for the lines that a `;` makes comments.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its first line, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Its first column, from 1. It is 1 unless something stands before it on its line.
    pub fn column(&self) -> usize {
        self.column + 1
    }

    /// Whether it is a term, and not a definition or an import.
    pub fn is_term(&self) -> bool {
        matches!(self.role, Role::Term | Role::Main)
    }

    /// Whether it is an import.
    pub fn is_import(&self) -> bool {
        self.role == Role::Import
    }

    /// The line of its last character.
    pub(crate) fn last_line(&self) -> u64 {
        self.line + self.text.trim_end().matches('\n').count() as u64
    }

    /// The bytes of its first token.
    pub(crate) fn start(&self) -> Range<usize> {
        let mut lexer = Lexer::new(&self.text);
        lexer.next();
        lexer.span()
    }

    /// The bytes of the first word of a definition.
    pub(crate) fn defined(&self) -> Option<Range<usize>> {
        let Role::Definition(at) = self.role else { return None };
        let mut lexer = Lexer::new(&self.text).at(at);
        lexer.next();
        Some(lexer.span())
    }

    /// The name that is all of it, if one is.
    pub(crate) fn sole_name(&self) -> Option<&str> {
        let mut lexer = Lexer::new(&self.text);
        let name = (lexer.next() == Token::Name).then(|| lexer.word())?;
        matches!([lexer.next(), lexer.next()], [Token::End | Token::Semicolon, Token::End]).then_some(name)
    }

    /// The comment that it opens and never closes, if there is one.
    pub(crate) fn open_comment(&self) -> Option<Diagnostic> {
        let mut lexer = Lexer::new(&self.text);
        let last = std::iter::repeat_with(|| lexer.next())
            .find(|token| matches!(token, Token::End | Token::OpenComment));
        (last == Some(Token::OpenComment)).then(|| lexer.expected("", Token::OpenComment))
    }

    /// The path that it imports, and its bytes.
    pub(crate) fn imported(&self) -> Result<(&str, Range<usize>), Diagnostic> {
        let Some(Directive::Import(path)) = Directive::at(&self.text, self.start().start) else {
            return Err(Diagnostic::new(self.start(), "an import is written `import \"file\"`"));
        };
        let mut lexer = Lexer::new(&self.text).at(path.end);
        match lexer.next() {
            Token::End | Token::Semicolon => Ok((self.text[path.clone()].trim_matches(QUOTES), path)),
            token => Err(lexer.expected("the end of the import", token)),
        }
    }
}
