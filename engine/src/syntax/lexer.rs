//! Tokens of the named and de Bruijn notations.

use std::ops::Range;

use super::alphabet::{in_ascii_name, in_name, is_blank, is_lambda, name_length, operator_length, quoted};
use super::comment::{Block, comment, directive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    /// A name made of signs, such as `<=`.
    Operator,
    /// Also `^`, which is an operator where no binders follow it.
    Lambda,
    /// `.` or an arrow.
    Dot,
    Open,
    Close,
    OpenEs,
    CloseEs,
    OpenBrace,
    CloseBrace,
    /// `<-`.
    Gets,
    Let,
    /// `=` or `:=`.
    Equals,
    Semicolon,
    In,
    /// A path between double quotes.
    Quoted,
    /// A block comment that runs to the end of the text.
    OpenComment,
    /// A line for the C preprocessor, which must not pass as a comment.
    Directive,
    Stray,
    End,
}

/// If each letter is a name: which words are kept whole all the same.
pub(crate) type Letters<'s> = Option<&'s dyn Fn(&str) -> bool>;

#[derive(Clone)]
pub(super) struct Lexer<'s> {
    pub text: &'s str,
    letters: Letters<'s>,
    start: usize,
    end: usize,
}

/// A keyword, a word that `is_whole`, or else the letter `c` with its digits, primes and subscripts.
fn letter(before: &str, c: char, rest: &str, is_whole: &dyn Fn(&str) -> bool) -> (Option<Token>, usize) {
    if !before.ends_with(in_name) {
        let word = &rest[..name_length(rest)];
        if matches!(word, "let" | "in" | "lambda") || is_whole(word) {
            return (Some(keyword(word.as_bytes())), word.len());
        }
    }
    let marks = &rest[c.len_utf8()..];
    let len = marks.find(|mark: char| !in_name(mark) || mark.is_alphabetic()).unwrap_or(marks.len());
    (Some(Token::Name), c.len_utf8() + len)
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, letters: None, start: 0, end: 0 }
    }

    /// Goes on from byte `at`.
    pub fn at(self, at: usize) -> Self {
        Self { start: at, end: at, ..self }
    }

    pub fn with_letters(self, letters: Letters<'s>) -> Self {
        Self { letters, ..self }
    }

    /// Where the last token stands. `End` stands just after the token before it.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn word(&self) -> &'s str {
        &self.text[self.span()]
    }

    #[inline(always)]
    pub fn peek(&self) -> Token {
        if self.text.as_bytes().get(self.end) == Some(&b'.') { Token::Dot } else { self.peek_far() }
    }

    fn peek_far(&self) -> Token {
        self.clone().next()
    }

    /// Whether the last token, which is `token`, can be defined.
    pub fn is_definable(&self, token: Token) -> bool {
        matches!(token, Token::Name | Token::Operator) || self.is_caret(token)
    }

    #[inline]
    pub fn is_caret(&self, token: Token) -> bool {
        token == Token::Lambda && self.text.as_bytes()[self.start] == b'^'
    }

    /// Whether something that can be defined comes next.
    pub fn at_definable(&self) -> bool {
        let mut ahead = self.clone();
        let token = ahead.next();
        ahead.is_definable(token)
    }

    /// Passes the names that come next, and gives the token after them.
    pub fn after_names(&mut self) -> Token {
        loop {
            match self.next() {
                Token::Name => {}
                token => return token,
            }
        }
    }

    /// Whether names and then a dot come next.
    pub fn at_binders(&self) -> bool {
        self.peek() == Token::Name && self.clone().after_names() == Token::Dot
    }

    /// Whether `[` comes next. This is asked after every atom, so the usual answers are quick.
    #[inline]
    pub fn at_es(&self) -> bool {
        match self.text.as_bytes()[self.end..] {
            [b' ', b'(', b'*', ..] => self.peek() == Token::OpenEs,
            [] | [b')', ..] | [b' ', b'(' | b'a'..=b'z', ..] => false,
            _ => self.peek() == Token::OpenEs,
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Token {
        let bytes = self.text.as_bytes();
        let mut at = self.end + usize::from(bytes.get(self.end) == Some(&b' '));
        self.start = at;
        let token = match bytes.get(at) {
            Some(b'(') if bytes.get(at + 1) != Some(&b'*') => Token::Open,
            Some(b')') => Token::Close,
            Some(b'.') => Token::Dot,
            Some(b'\\') if !matches!(bytes.get(at + 1), Some(b',' | b';')) => Token::Lambda,
            Some(&first) if in_ascii_name(first) && self.letters.is_none() => {
                while bytes.get(at + 1).is_some_and(|&byte| in_ascii_name(byte)) {
                    at += 1;
                }
                if matches!(bytes.get(at + 1), Some(128..|b'-'| b'?' | b'!')) {
                    return self.next_rare();
                }
                keyword(&bytes[self.start..=at])
            }
            _ => return self.next_rare(),
        };
        self.end = at + 1;
        token
    }

    #[inline(never)]
    fn next_rare(&mut self) -> Token {
        let mut at = self.end;
        while let Some(c) = self.text[at..].chars().next() {
            let (before, rest) = self.text.split_at(at);
            let (token, len) = match self.letters {
                Some(is_whole) if in_name(c) => letter(before, c, rest, is_whole),
                _ => classify(c, rest),
            };
            at += len;
            if let Some(token) = token {
                (self.start, self.end) = (at - len, at);
                return token;
            }
        }
        self.start = self.end;
        Token::End
    }
}

#[inline(always)]
fn keyword(word: &[u8]) -> Token {
    match word {
        b"let" => Token::Let,
        b"in" => Token::In,
        _ => Token::Name,
    }
}

/// The token, or the blank or comment, that starts `rest` with `c`; and its length.
fn classify(c: char, rest: &str) -> (Option<Token>, usize) {
    if is_blank(c) {
        return (None, c.len_utf8());
    } else if in_name(c) {
        let len = name_length(rest);
        return (Some(keyword(&rest.as_bytes()[..len])), len);
    }
    let ends_at = |len: usize| operator_length(&rest[len..]) == 0;
    let token = match rest.as_bytes() {
        [b'-' | b'=', b'>', ..] if ends_at(2) => return (Some(Token::Dot), 2),
        [b'<', b'-', ..] if ends_at(2) => return (Some(Token::Gets), 2),
        [b'=', ..] if !ends_at(1) => Token::Stray,
        // Lean's comment.
        [b'/', b'-', ..] => return (Some(Token::Stray), 2),
        [b':', b'=', ..] => return (Some(Token::Equals), 2),
        // LaTeX's thin spaces.
        [b'\\', b',' | b';', ..] => return (None, 2),
        [b'/' | b'(', b'*', ..] | [b'{', b'-', ..] => {
            let end = Block::opened_by(rest).and_then(|mut block| block.end_in(&rest[2..]));
            return end.map_or((Some(Token::OpenComment), rest.len()), |end| (None, 2 + end));
        }
        _ => punctuation(c),
    };
    if token != Token::Stray {
        (Some(token), c.len_utf8())
    } else if let Some(len) = comment(rest) {
        (None, len)
    } else if let Some(len) = directive(rest) {
        (Some(Token::Directive), len)
    } else if let Some(len) = quoted(rest) {
        (Some(Token::Quoted), len)
    } else if let len @ 1.. = operator_length(rest) {
        (Some(Token::Operator), len)
    } else {
        (Some(Token::Stray), c.len_utf8())
    }
}

fn punctuation(c: char) -> Token {
    match c {
        '(' => Token::Open,
        ')' => Token::Close,
        '.' | '→' | '↦' => Token::Dot,
        '[' => Token::OpenEs,
        ']' => Token::CloseEs,
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        '←' => Token::Gets,
        '=' | '≡' | '≔' => Token::Equals,
        ';' => Token::Semicolon,
        c if is_lambda(c) || c == '^' => Token::Lambda,
        _ => Token::Stray,
    }
}
