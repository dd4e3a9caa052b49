//! Divides a text into definitions, imports and terms, token by token.

use std::ops::Range;

use super::alphabet::{first_line, is_blank};
use super::directive::{Directive, is_command};
use super::layout::{Progress, continues_let};
use super::lexer::{Lexer, Token};
use super::notation::Notation;
use super::statement::{Follows, Role, Statement};

impl Statement {
    /// Its statements. With `whole`, the terms that follow one another without a `;` are one.
    pub(super) fn divide(mut self, notation: Notation, whole: bool) -> Vec<Self> {
        let Divider { pieces, comments, .. } = Divider::new(&self.text, notation, whole).run();
        for comment in comments {
            self.text.replace_range(comment.clone(), &" ".repeat(comment.len()));
        }
        let (mut line, mut column, mut done) = (self.line, self.column, 0);
        let part = |Piece { span, role, follows, .. }: Piece| {
            let passed = &self.text[std::mem::replace(&mut done, span.start)..span.start];
            line += passed.bytes().filter(|&byte| byte == b'\n').count() as u64;
            column = match passed.rsplit_once('\n') {
                Some((_, last)) => last.chars().count(),
                None => column + passed.chars().count(),
            };
            let offset = self.offset + span.start;
            Self { line, column, offset, role, follows, ..Self::term(&self.text[span]) }
        };
        pieces.into_iter().map(part).collect()
    }
}

/// A statement, as far as it has been followed.
struct Piece {
    span: Range<usize>,
    /// The first byte of the name that it would define.
    head: Option<usize>,
    role: Role,
    follows: Follows,
    progress: Progress,
}

struct Divider<'t> {
    lexer: Lexer<'t>,
    notation: Notation,
    whole: bool,
    /// The first bytes of the `let`s that no `in` closes, in order.
    bare_lets: Vec<usize>,
    pieces: Vec<Piece>,
    current: Option<Piece>,
    /// The lines that a `;` makes comments.
    comments: Vec<Range<usize>>,
    /// Whether a `;` ended the last piece.
    closed: bool,
    /// The indentation of the first line, which is the first column of a text indented as a whole.
    margin: Option<usize>,
}

fn bare_lets(text: &str) -> Vec<usize> {
    let (mut lexer, mut lets) = (Lexer::new(text), Vec::new());
    loop {
        let token = lexer.next();
        let (before, rest) = text.split_at(lexer.span().start);
        let is_prose = || match token {
            Token::Semicolon => lets.is_empty() || !continues_let(first_line(rest)),
            _ => is_command(rest),
        };
        match token {
            Token::End => return lets,
            _ if (before.is_empty() || before.ends_with('\n')) && is_prose() => {
                lexer = lexer.at(before.len() + first_line(rest).len());
            }
            Token::Let => lets.push(before.len()),
            Token::In => drop(lets.pop()),
            _ => {}
        }
    }
}

impl<'t> Divider<'t> {
    fn new(text: &'t str, notation: Notation, whole: bool) -> Self {
        Self {
            lexer: Lexer::new(text),
            notation,
            whole,
            bare_lets: bare_lets(text),
            pieces: Vec::new(),
            current: None,
            comments: Vec::new(),
            closed: true,
            margin: None,
        }
    }

    fn run(mut self) -> Self {
        let text = self.lexer.text;
        loop {
            let (last_end, token) = (self.lexer.span().end, self.lexer.next());
            if token == Token::End {
                self.end(false);
                return self;
            }
            let gap = &text[last_end..self.lexer.span().start];
            let line_start = gap.rfind('\n').map(|at| last_end + at + 1).or((last_end == 0).then_some(0));
            let lead = line_start.map(|at| &text[at..self.lexer.span().start]);
            if token != Token::Semicolon || !lead.is_some_and(|lead| self.skip_comment(lead)) {
                self.take(token, lead);
            }
        }
    }

    /// Passes the line of the `;` just read, after `lead`, if it is a comment.
    fn skip_comment(&mut self, lead: &str) -> bool {
        let start = self.lexer.span().start;
        let line = first_line(&self.lexer.text[start..]);
        let flush = self.margin.is_none_or(|margin| indentation(lead) <= margin);
        if self.current.as_ref().is_some_and(|piece| !piece.progress.is_comment(line, flush)) {
            return false;
        }
        // A line of nothing else is more likely an end than a comment.
        if line.trim_start_matches(';').chars().all(is_blank)
            && self.current.as_ref().is_some_and(|piece| piece.progress.is_finished())
        {
            self.end(true);
        }
        self.comments.push(start..start + line.len());
        self.skip_to(start + line.len());
        true
    }

    fn skip_to(&mut self, at: usize) {
        self.lexer = self.lexer.clone().at(at);
    }

    /// `lead` is what stands before the token on its line, if it is the first there.
    fn take(&mut self, mut token: Token, lead: Option<&str>) {
        if self.lexer.is_caret(token) && !self.lexer.at_binders() {
            token = Token::Operator;
        }
        let flush = lead.map(indentation).is_some_and(|indent| indent <= *self.margin.get_or_insert(indent));
        let ends = |Piece { progress, .. }: &Piece| {
            progress.is_finished() || (progress.lets == 0 && self.at_definition(token))
        };
        if flush && self.current.as_ref().is_some_and(ends) {
            self.end(false);
        }
        let (is_first, is_bare_let) = (self.current.is_none(), token == Token::Let && self.is_bare_let());
        let mut piece = self.current.take().unwrap_or_else(|| self.begin(token, lead));
        piece.span.end = self.lexer.span().end;
        let outside = piece.progress.lets == 0 && piece.progress.brackets == 0;
        if let (Token::Equals, Some(head), Role::Term, true) = (token, piece.head, piece.role, outside) {
            piece.role = Role::Definition(head - piece.span.start);
        }
        if !is_bare_let {
            piece.progress.take(token, self.notation);
        }
        self.current = Some(piece);
        // A `;` with nothing before it stays, to be reported.
        if token == Token::Semicolon && outside && !is_first {
            self.end(true);
        }
    }

    fn is_bare_let(&self) -> bool {
        self.bare_lets.binary_search(&self.lexer.span().start).is_ok()
    }

    /// Whether the line is `names =`, which continues no term. So an open bracket spoils no more than it must.
    fn at_definition(&self, token: Token) -> bool {
        let mut line = Lexer::new(first_line(&self.lexer.text[self.lexer.span().end..]));
        (self.lexer.is_definable(token) || (token == Token::Let && self.is_bare_let()))
            && line.after_names() == Token::Equals
    }

    /// A statement keeps the indentation before it, so that messages show its line as written.
    fn begin(&mut self, token: Token, lead: Option<&str>) -> Piece {
        let (start, named) = (self.lexer.span().start, self.notation == Notation::Named);
        let directive = named.then(|| Directive::at(self.lexer.text, start)).flatten();
        let piece = Piece {
            span: start - lead.filter(|lead| lead.chars().all(is_blank)).map_or(0, str::len)..start,
            head: self.head(token).filter(|_| named),
            role: match directive {
                Some(Directive::Import(_)) => Role::Import,
                Some(Directive::Command(_)) => Role::Command,
                None => Role::Term,
            },
            follows: if lead.is_none() { Follows::Semicolon } else { Follows::Nothing },
            progress: Progress::default(),
        };
        if let Some(directive) = directive {
            self.skip_to(directive.end());
        }
        piece
    }

    /// The first byte of the name that a definition starting here would define.
    fn head(&self, mut token: Token) -> Option<usize> {
        let mut ahead = self.lexer.clone();
        let is_keyword = |ahead: &Lexer<'_>, word: &str| ahead.word() == word && ahead.at_definable();
        if (token == Token::Let && self.is_bare_let()) || is_keyword(&ahead, "def") {
            token = ahead.next();
            if is_keyword(&ahead, "rec") {
                token = ahead.next();
            }
        }
        ahead.is_definable(token).then(|| ahead.span().start)
    }

    fn end(&mut self, closed: bool) {
        let Some(piece) = self.current.take() else { return };
        let joins = self.whole && piece.role == Role::Term && !std::mem::replace(&mut self.closed, closed);
        match self.pieces.last_mut() {
            Some(last) if joins && last.role == Role::Term => last.span.end = piece.span.end,
            _ => self.pieces.push(piece),
        }
    }
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}
