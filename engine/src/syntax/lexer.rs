//! Tokens of the named and de Bruijn notations.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    Lambda,
    /// `.` or `->`.
    Dot,
    Open,
    Close,
    OpenEs,
    CloseEs,
    /// `<-`.
    Gets,
    Let,
    Equals,
    Semicolon,
    In,
    /// A line for the C preprocessor, which must not pass as a comment.
    Directive,
    Stray,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'s> {
    pub text: &'s str,
    start: usize,
    end: usize,
}

pub(super) fn is_blank(c: char) -> bool {
    // These three end lines for some editors, so passing over them could join two terms.
    (c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}'))
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

fn is_lambda(c: char) -> bool {
    matches!(c, '\\' | 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

#[inline(always)]
fn in_ascii_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

fn in_name(c: char) -> bool {
    if c.is_ascii() {
        return in_ascii_name(c as u8);
    }
    // XID_Continue adds combining accents. It also has a middle dot, which would hide a mistyped `.`.
    let letter = c.is_alphanumeric() || (unicode_ident::is_xid_continue(c) && c != '·');
    (letter || c == '′' || c == '’') && !is_lambda(c)
}

/// The length of the comment that starts `rest`, if one does.
pub(super) fn comment(rest: &str) -> Option<usize> {
    let starts = rest.starts_with("--") || rest.starts_with('#') && directive(rest).is_none();
    starts.then(|| rest.find(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']).unwrap_or(rest.len()))
}

fn directive(rest: &str) -> Option<usize> {
    let whole = |word: &&str| rest.strip_prefix(word).is_some_and(|after| !after.starts_with(in_name));
    ["#define", "#include"].into_iter().find(whole).map(str::len)
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, start: 0, end: 0 }
    }

    /// Where the last token stands. `End` stands just after the token before it.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn word(&self) -> &'s str {
        &self.text[self.span()]
    }

    pub fn peek(&self) -> Token {
        self.clone().next()
    }

    /// Whether `[` comes next. This is asked after every atom, so the usual answers are quick.
    #[inline]
    pub fn at_es(&self) -> bool {
        match self.text.as_bytes()[self.end..] {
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
            Some(b'(') => Token::Open,
            Some(b')') => Token::Close,
            Some(b'.') => Token::Dot,
            Some(b'\\') => Token::Lambda,
            Some(&first) if in_ascii_name(first) => {
                while bytes.get(at + 1).is_some_and(|&byte| in_ascii_name(byte)) {
                    at += 1;
                }
                if bytes.get(at + 1).is_some_and(|byte| !byte.is_ascii()) {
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
            let (token, len) = classify(c, &self.text[at..]);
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
    let token = match c {
        '(' => Token::Open,
        ')' => Token::Close,
        '.' | '→' => Token::Dot,
        '[' => Token::OpenEs,
        ']' => Token::CloseEs,
        '←' => Token::Gets,
        '=' => Token::Equals,
        ';' => Token::Semicolon,
        c if is_lambda(c) => Token::Lambda,
        c if is_blank(c) => return (None, c.len_utf8()),
        c if in_name(c) => {
            let len = rest.find(|c| !in_name(c)).unwrap_or(rest.len());
            return (Some(keyword(&rest.as_bytes()[..len])), len);
        }
        _ if rest.starts_with("->") => return (Some(Token::Dot), 2),
        _ if rest.starts_with("<-") => return (Some(Token::Gets), 2),
        _ => match (comment(rest), directive(rest)) {
            (Some(len), _) => return (None, len),
            (_, Some(len)) => return (Some(Token::Directive), len),
            _ => Token::Stray,
        },
    };
    (Some(token), c.len_utf8())
}
