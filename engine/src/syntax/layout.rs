//! Where one term of a text ends and the next begins.

use super::alphabet::is_blank;
use super::binary::BitScanner;
use super::comment::{Block, comment};
use super::directive::{Directive, is_command};
use super::lexer::{Lexer, Token};
use super::notation::Notation;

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
    progress: Progress,
    comment: Option<Block>,
    /// Whether the lines of this term hold what only a closer look can divide.
    mixed: bool,
    bits: BitScanner,
}

/// What the tokens so far leave open.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub brackets: usize,
    pub lets: usize,
    wants: Wants,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Wants {
    #[default]
    Nothing,
    Binder,
    Body,
}

/// Whether a `line` that starts with `;` can be the next part of a `let`.
pub(super) fn continues_let(line: &str) -> bool {
    let mut lexer = Lexer::new(line).at(1);
    let first = lexer.next();
    matches!(first, Token::In | Token::End | Token::OpenComment)
        || (lexer.is_definable(first)
            && matches!(lexer.after_names(), Token::Equals | Token::End | Token::OpenComment))
}

impl Progress {
    /// Whether a `line` that starts with `;` is a comment here, and neither ends a term nor continues a `let`.
    pub fn is_comment(&self, line: &str, flush: bool) -> bool {
        match self.lets {
            0 => flush || !self.is_finished() || line.starts_with(";;"),
            _ => flush && !continues_let(line),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.brackets == 0 && self.lets == 0 && self.wants == Wants::Nothing
    }

    pub fn take(&mut self, token: Token, notation: Notation) {
        match token {
            Token::Open | Token::OpenEs | Token::OpenBrace => self.brackets += 1,
            Token::Close | Token::CloseEs | Token::CloseBrace => {
                self.brackets = self.brackets.saturating_sub(1)
            }
            Token::Let => self.lets += 1,
            Token::In => self.lets = self.lets.saturating_sub(1),
            _ => {}
        }
        self.wants = match token {
            Token::Lambda if notation == Notation::Named => Wants::Binder,
            Token::Lambda | Token::Dot | Token::In | Token::Equals => Wants::Body,
            Token::Name | Token::Operator if self.wants == Wants::Binder => Wants::Body,
            _ => Wants::Nothing,
        };
    }
}

impl Layout {
    /// The state before the first line.
    pub fn new(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    /// Whether `line` holds more than white space and a line comment.
    pub fn has_code(line: &str) -> bool {
        let code = line.trim_start_matches(is_blank);
        !code.is_empty() && comment(code) != Some(code.len())
    }

    /// Whether the lines so far end with a whole term.
    pub fn is_finished(&self) -> bool {
        match self.notation {
            Notation::Bits => self.bits.is_finished(),
            _ => self.started && self.comment.is_none() && self.progress.is_finished(),
        }
    }

    /// Whether the lines since the last beginning may be anything but one term.
    pub(super) fn is_mixed(&self) -> bool {
        self.mixed || self.progress.lets > 0
    }

    /// Takes the next line, without its line end, and says whether a term begins on it.
    pub fn begins_term(&mut self, line: &str) -> bool {
        if let Some(block) = &mut self.comment {
            if let Some(end) = block.end_in(line) {
                self.comment = None;
                self.skim(&line[end..]);
            }
            return false;
        } else if !Self::has_code(line) {
            return false;
        }
        // Bits cannot continue a finished term, so their indentation says nothing.
        let bits = self.notation == Notation::Bits;
        let code = line.trim_start_matches(is_blank);
        let commented = !bits && Block::opened_by(code).is_some();
        let flush = bits || !line.starts_with(char::is_whitespace);
        if !bits && code.starts_with(';') && self.progress.is_comment(code, flush || !self.started) {
            self.mixed = true;
            return false;
        }
        let has_token = || !matches!(Lexer::new(line).next(), Token::End | Token::OpenComment);
        let begins = !self.started || (flush && self.is_finished() && (!commented || has_token()));
        if begins {
            *self = Self { started: true, ..Self::new(self.notation) };
        }
        let directs = begins && self.notation == Notation::Named && Directive::at(code, 0).is_some();
        self.mixed |= commented || directs;
        if bits {
            self.bits.skim(line);
        } else if !(directs && is_command(code)) {
            self.skim(line);
        }
        begins
    }

    fn skim(&mut self, line: &str) {
        let mut lexer = Lexer::new(line).at(self.skip_plain(line));
        loop {
            let token = lexer.next();
            match token {
                Token::End => return,
                Token::OpenComment => {
                    let mut block = Block::opened_by(lexer.word()).expect("the token opens a comment");
                    block.end_in(&lexer.word()[2..]);
                    (self.comment, self.mixed) = (Some(block), true);
                    return;
                }
                Token::Equals | Token::Semicolon | Token::Quoted => self.mixed |= self.progress.lets == 0,
                // Whether it is a λ or an operator depends on the lines to come.
                Token::Lambda if lexer.is_caret(token) => self.mixed |= !lexer.at_binders(),
                _ => {}
            }
            self.progress.take(token, self.notation);
        }
    }

    /// Up to a dot or bracket that follows no comment, keyword or definition, only the brackets matter.
    fn skip_plain(&mut self, line: &str) -> usize {
        let plain = &line.as_bytes()[..plain_length(line.as_bytes())];
        let rest = plain.iter().rposition(|byte| matches!(byte, b')' | b'.')).unwrap_or(0);
        let count = |round: u8, square: u8| {
            let within = |block: &[u8]| {
                block.iter().map(|&byte| u8::from((byte == round) | (byte == square))).sum::<u8>()
            };
            plain[..rest].chunks(128).map(|block| usize::from(within(block))).sum::<usize>()
        };
        self.progress.brackets =
            (self.progress.brackets + count(b'(', b'[')).saturating_sub(count(b')', b']'));
        rest
    }
}

/// How many bytes come before any that may belong to a comment, a keyword or a definition.
fn plain_length(line: &[u8]) -> usize {
    // Without a branch, so that a block is tested at once. 0xe2 starts `≡` and the curled quotes.
    let is_special = |byte: u8, next: u8| {
        let marks = [b'#', b'-', b'%', b'/', b'*', b'"', b'=', b';', b'{', b'}', 0xe2];
        let keyword = (byte == b'i') & (next == b'n') | (byte == b'l') & (next == b'e');
        marks.iter().fold(keyword, |found, &mark| found | (byte == mark))
    };
    let is_plain =
        |block: &[u8; 33]| !(0..32).fold(false, |found, i| found | is_special(block[i], block[i + 1]));
    let mut at = 0;
    while line[at..].first_chunk().is_some_and(is_plain) {
        at += 32;
    }
    let mut last = [0; 33];
    if let Some(room) = last[..32].get_mut(..line.len() - at) {
        room.copy_from_slice(&line[at..]);
        if is_plain(&last) {
            return line.len();
        }
    }
    (at..line.len())
        .find(|&at| is_special(line[at], line.get(at + 1).copied().unwrap_or(0)))
        .unwrap_or(line.len())
}
