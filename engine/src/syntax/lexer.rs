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
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

fn is_lambda(c: char) -> bool {
    matches!(c, '\\' | 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

fn in_name(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_' || c == '\'';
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

    #[inline]
    pub fn next(&mut self) -> Token {
        let mut at = self.end;
        loop {
            let rest = &self.text[at..];
            let Some(c) = rest.chars().next() else {
                self.start = self.end;
                return Token::End;
            };
            let mut len = c.len_utf8();
            let token = match c {
                ' ' => None,
                '(' => Some(Token::Open),
                ')' => Some(Token::Close),
                '.' | '→' => Some(Token::Dot),
                '[' => Some(Token::OpenEs),
                ']' => Some(Token::CloseEs),
                '←' => Some(Token::Gets),
                '=' => Some(Token::Equals),
                ';' => Some(Token::Semicolon),
                c if is_lambda(c) => Some(Token::Lambda),
                c if in_name(c) => {
                    len = rest.find(|c| !in_name(c)).unwrap_or(rest.len());
                    Some(match &rest[..len] {
                        "let" => Token::Let,
                        "in" => Token::In,
                        _ => Token::Name,
                    })
                }
                c if is_blank(c) => None,
                _ => {
                    let (token, longer) = Self::rare(rest);
                    len = longer.unwrap_or(len);
                    token
                }
            };
            at += len;
            if let Some(token) = token {
                (self.start, self.end) = (at - len, at);
                return token;
            }
        }
    }

    fn rare(rest: &str) -> (Option<Token>, Option<usize>) {
        if let Some(len) = comment(rest) {
            (None, Some(len))
        } else if let Some(len) = directive(rest) {
            (Some(Token::Directive), Some(len))
        } else if rest.starts_with("->") {
            (Some(Token::Dot), Some(2))
        } else if rest.starts_with("<-") {
            (Some(Token::Gets), Some(2))
        } else {
            (Some(Token::Stray), None)
        }
    }
}
