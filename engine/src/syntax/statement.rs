//! Divides a text into definitions, imports and terms, token by token.

use std::ops::Range;

use super::diagnostic::Diagnostic;
use super::layout::Progress;
use super::lexer::{Lexer, QUOTES, Token, is_blank};
use super::notation::Notation;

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
    /// Whether it directly follows a term of several unindented lines, of which it may be meant as part.
    pub(crate) follows_flush: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Term,
    /// A term that sees the whole file: the `main` of a file with no term.
    Main,
    /// With the first byte of its name.
    Definition(usize),
    Import,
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
            follows_flush: false,
        }
    }

    /// All of `text`, as one term that sees every definition of the program that loads it.
    pub fn last(text: impl Into<String>) -> Self {
        Self { role: Role::Main, ..Self::term(text) }
    }

    /// What is written.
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
        let mut lexer = Lexer::new(&self.text);
        lexer.next();
        lexer.next();
        let found = (lexer.word().trim_matches(QUOTES), lexer.span());
        match lexer.next() {
            Token::End | Token::Semicolon => Ok(found),
            token => Err(lexer.expected("the end of the import", token)),
        }
    }

    /// Its statements. With `whole`, the terms that follow one another without a `;` are one.
    pub(super) fn divide(self, notation: Notation, whole: bool) -> Vec<Self> {
        let (mut line, mut column, mut done) = (self.line, self.column, 0);
        let part = |(span, role): (Range<usize>, Role)| {
            let passed = &self.text[std::mem::replace(&mut done, span.start)..span.start];
            line += passed.bytes().filter(|&byte| byte == b'\n').count() as u64;
            column = match passed.rsplit_once('\n') {
                Some((_, last)) => last.chars().count(),
                None => column + passed.chars().count(),
            };
            Self { line, column, offset: self.offset + span.start, role, ..Self::term(&self.text[span]) }
        };
        Divider::new(&self.text, notation, whole).run().into_iter().map(part).collect()
    }
}

/// The statement being followed.
struct Piece {
    span: Range<usize>,
    /// The first byte of the name that it would define.
    head: Option<usize>,
    role: Role,
    progress: Progress,
}

struct Divider<'t> {
    lexer: Lexer<'t>,
    notation: Notation,
    whole: bool,
    /// The first bytes of the `let`s that no `in` closes, in order.
    bare_lets: Vec<usize>,
    pieces: Vec<(Range<usize>, Role)>,
    /// Whether a `;` ended the last piece.
    closed: bool,
}

impl<'t> Divider<'t> {
    fn new(text: &'t str, notation: Notation, whole: bool) -> Self {
        let (mut lexer, mut bare_lets) = (Lexer::new(text), Vec::new());
        loop {
            match lexer.next() {
                Token::Let => bare_lets.push(lexer.span().start),
                Token::In => drop(bare_lets.pop()),
                Token::End => break,
                _ => {}
            }
        }
        Self { lexer: Lexer::new(text), notation, whole, bare_lets, pieces: Vec::new(), closed: true }
    }

    fn run(mut self) -> Vec<(Range<usize>, Role)> {
        let text = self.lexer.text;
        // A text indented as a whole has its first column where its first line starts.
        let (mut current, mut margin, mut last_end) = (None::<Piece>, None, 0);
        loop {
            let token = self.lexer.next();
            let span = self.lexer.span();
            if token == Token::End {
                self.end(current, false);
                return self.pieces;
            }
            let gap = &text[last_end..span.start];
            let line_start = gap.rfind('\n').map(|at| last_end + at + 1).or((last_end == 0).then_some(0));
            last_end = span.end;
            let indent = line_start.map(|at| indentation(&text[at..span.start]));
            let flush = indent.is_some_and(|indent| indent <= *margin.get_or_insert(indent));
            let ends = |piece: &mut Piece| {
                flush
                    && (piece.progress.is_finished()
                        || (piece.progress.lets == 0 && self.at_definition(token)))
            };
            if let Some(piece) = current.take_if(ends) {
                self.end(Some(piece), false);
            }
            let is_first = current.is_none();
            let piece = current.get_or_insert_with(|| self.begin(token, line_start));
            piece.span.end = span.end;
            let outside = piece.progress.lets == 0 && piece.progress.brackets == 0;
            match (token, piece.head) {
                // A `;` with nothing before it stays, to be reported.
                (Token::Semicolon, _) if outside && !is_first => self.end(current.take(), true),
                (Token::Equals, Some(head)) if outside && piece.role == Role::Term => {
                    piece.role = Role::Definition(head - piece.span.start);
                    piece.progress.take(token, self.notation);
                }
                (Token::Let, _) if self.is_bare_let() => {}
                _ => piece.progress.take(token, self.notation),
            }
        }
    }

    fn is_bare_let(&self) -> bool {
        self.bare_lets.binary_search(&self.lexer.span().start).is_ok()
    }

    /// Whether the line is `names =`, which continues no term. So an open bracket spoils no more than it must.
    fn at_definition(&self, token: Token) -> bool {
        let (mut ahead, start) = (self.lexer.clone(), self.lexer.span().end);
        let mut on_line = std::iter::repeat_with(|| {
            let from = ahead.span().end.max(start);
            let token = ahead.next();
            if ahead.text[from..ahead.span().end].contains('\n') { Token::End } else { token }
        });
        (token == Token::Name || (token == Token::Let && self.is_bare_let()))
            && on_line.find(|&token| token != Token::Name) == Some(Token::Equals)
    }

    /// A statement keeps the indentation before it, so that messages show its line as written.
    fn begin(&self, token: Token, line_start: Option<usize>) -> Piece {
        let span = self.lexer.span();
        let start = line_start.filter(|&at| self.lexer.text[at..span.start].chars().all(is_blank));
        let named = self.notation == Notation::Named;
        let imports = named && self.lexer.word() == "import" && self.lexer.peek() == Token::Quoted;
        Piece {
            span: start.unwrap_or(span.start)..span.end,
            head: self.head(token).filter(|_| named),
            role: if imports { Role::Import } else { Role::Term },
            progress: Progress::default(),
        }
    }

    /// The first byte of the name that a definition starting here would define.
    fn head(&self, mut token: Token) -> Option<usize> {
        let mut ahead = self.lexer.clone();
        let is_keyword = |ahead: &Lexer<'_>, word: &str| ahead.word() == word && ahead.peek() == Token::Name;
        if (token == Token::Let && self.is_bare_let()) || is_keyword(&ahead, "def") {
            token = ahead.next();
            if is_keyword(&ahead, "rec") {
                token = ahead.next();
            }
        }
        (token == Token::Name).then(|| ahead.span().start)
    }

    fn end(&mut self, piece: Option<Piece>, closed: bool) {
        let Some(Piece { span, role, .. }) = piece else { return };
        let joins = self.whole && role == Role::Term && !std::mem::replace(&mut self.closed, closed);
        match self.pieces.last_mut() {
            Some((last, Role::Term)) if joins => last.end = span.end,
            _ => self.pieces.push((span, role)),
        }
    }
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}
