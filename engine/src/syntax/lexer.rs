//! Tokens of the named and de Bruijn notations.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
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
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

fn in_name(c: char) -> bool {
    if c.is_ascii() {
        return in_ascii_name(c as u8);
    }
    // XID_Continue adds combining accents. It also has a middle dot, which would hide a mistyped `.`.
    let letter = c.is_alphanumeric() || (unicode_ident::is_xid_continue(c) && c != '·');
    (letter || c == '′' || c == '’') && !is_lambda(c)
}

/// The length of the name that starts `rest`. A hyphen joins two parts, as in `is-zero?`.
fn name_length(rest: &str) -> usize {
    let goes_on = |&(at, c): &(usize, char)| match c {
        '-' => rest[at + 1..].starts_with(in_name),
        _ => in_name(c) || c == '?' || c == '!',
    };
    rest.char_indices().find(|place| !goes_on(place)).map_or(rest.len(), |(at, _)| at)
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

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The length of the line comment that starts `rest`, if one does.
pub(super) fn comment(rest: &str) -> Option<usize> {
    let starts = match rest.as_bytes() {
        [b'-', b'-', ..] | [b'/', b'/', ..] | [b'%', ..] => true,
        [b'#', ..] => directive(rest).is_none(),
        _ => false,
    };
    starts.then(|| rest.find(LINE_ENDS).unwrap_or(rest.len()))
}

/// The inside of a block comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    opener: &'static str,
    closer: &'static str,
    depth: usize,
}

impl Block {
    /// The comment that the first two bytes of `rest` open.
    pub fn opened_by(rest: &str) -> Option<Self> {
        let kinds = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];
        let (opener, closer) = kinds.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
        Some(Self { opener, closer, depth: 1 })
    }

    /// Reads on, and gives the place after the comment if it ends in `text`. ML's and Haskell's nest.
    pub fn end_in(&mut self, text: &str) -> Option<usize> {
        let mut at = 0;
        while let Some(pair) = text.as_bytes().get(at..at + 2) {
            if pair == self.closer.as_bytes() {
                (self.depth, at) = (self.depth - 1, at + 2);
            } else if pair == self.opener.as_bytes() && self.opener != "/*" {
                (self.depth, at) = (self.depth + 1, at + 2);
            } else {
                at += 1;
            }
            if self.depth == 0 {
                return Some(at);
            }
        }
        None
    }
}

fn directive(rest: &str) -> Option<usize> {
    let whole = |word: &&str| rest.strip_prefix(word).is_some_and(|after| !after.starts_with(in_name));
    ["#define", "#include"].into_iter().find(whole).map(str::len)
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
    let token = match rest.as_bytes() {
        [b'-' | b'=', b'>', ..] => return (Some(Token::Dot), 2),
        [b'<', b'-', ..] => return (Some(Token::Gets), 2),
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

/// Word processors curl quotation marks.
pub(super) const QUOTES: [char; 3] = ['"', '“', '”'];

fn quoted(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix(QUOTES)?;
    let end = inside.find(|c| QUOTES.contains(&c) || LINE_ENDS.contains(&c))?;
    Some(rest.len() - inside[end..].strip_prefix(QUOTES)?.len())
}
