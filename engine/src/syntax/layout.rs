//! Where one term of a text ends and the next begins.

use super::Notation;
use super::binary::BitScanner;
use super::lexer::{Lexer, Token, comment, is_blank};

/// Follows a text line by line, without parsing it, so that input can be streamed and parsed in
/// parallel. A line that starts in the first column begins a new term, unless the term before it is
/// unfinished.
///
/// ```
/// use liam_engine::syntax::{Layout, Notation};
///
/// let mut layout = Layout::new(Notation::Named);
/// let starts = ["-- two terms", r"\x.", "x", "  x", "y"].map(|line| layout.begins_term(line));
/// assert_eq!(starts, [false, true, false, false, true]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Layout {
    notation: Notation,
    started: bool,
    brackets: usize,
    lets: usize,
    wants: Wants,
    bits: BitScanner,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Wants {
    #[default]
    Nothing,
    Binder,
    Body,
}

impl Layout {
    /// The state before the first line.
    pub fn new(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    /// Whether `line` holds more than white space and a comment.
    pub fn has_code(line: &str) -> bool {
        let code = line.trim_start_matches(is_blank);
        !code.is_empty() && comment(code) != Some(code.len())
    }

    /// Whether the lines so far end with a whole term.
    pub fn is_finished(&self) -> bool {
        match self.notation {
            Notation::Bits => self.bits.is_finished(),
            _ => self.started && self.brackets == 0 && self.lets == 0 && self.wants == Wants::Nothing,
        }
    }

    /// Takes the next line, without its line end, and says whether a term begins on it.
    pub fn begins_term(&mut self, line: &str) -> bool {
        if !Self::has_code(line) {
            return false;
        }
        // Bits cannot continue a finished term, so their indentation says nothing.
        let flush = self.notation == Notation::Bits || !line.starts_with(char::is_whitespace);
        let begins = !self.started || (flush && self.is_finished());
        if begins {
            *self = Self { started: true, ..Self::new(self.notation) };
        }
        match self.notation {
            Notation::Bits => self.bits.skim(line),
            _ => self.skim(line),
        }
        begins
    }

    fn skim(&mut self, line: &str) {
        // Up to a dot or bracket that follows no comment or keyword, only the brackets matter.
        let (mut before, mut brackets, mut rest) = (0, self.brackets, 0);
        for (at, byte) in line.bytes().enumerate() {
            match (std::mem::replace(&mut before, byte), byte) {
                (b'i', b'n') | (b'l', b'e') | (_, b'#' | b'-') => break,
                (_, b'(' | b'[') => brackets += 1,
                (_, b']') => brackets = brackets.saturating_sub(1),
                (_, b')' | b'.') => {
                    (self.brackets, rest) = (brackets, at);
                    brackets = brackets.saturating_sub(usize::from(byte == b')'));
                }
                _ => {}
            }
        }
        let mut lexer = Lexer::new(&line[rest..]);
        loop {
            let token = lexer.next();
            match token {
                Token::End => return,
                Token::Open | Token::OpenEs => self.brackets += 1,
                Token::Close | Token::CloseEs => self.brackets = self.brackets.saturating_sub(1),
                Token::Let => self.lets += 1,
                Token::In => self.lets = self.lets.saturating_sub(1),
                _ => {}
            }
            self.wants = match token {
                Token::Lambda if self.notation == Notation::Named => Wants::Binder,
                Token::Lambda | Token::Dot | Token::In => Wants::Body,
                Token::Name if self.wants == Wants::Binder => Wants::Body,
                _ => Wants::Nothing,
            };
        }
    }
}
