//! The names in a text that need not be a term.

use std::ops::Range;

use super::lexer::{Letters, Lexer, Token};

/// How a name is written at one place, as far as the tokens beside it tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written {
    Variable,
    /// By a λ or an ES.
    Bound,
    /// On the left of `=`.
    Defined,
}

pub(crate) struct Word<'t> {
    pub name: &'t str,
    pub span: Range<usize>,
    pub written: Written,
}

/// Slips are made by hand, and a generated term can have millions of names.
const MOST_WORDS: usize = 1 << 14;

/// The names and operators of `text` in order, or of a long one the first.
pub(crate) fn words<'t>(text: &'t str, letters: Letters<'_>) -> Vec<Word<'t>> {
    let (mut lexer, mut words) = (Lexer::new(text).with_letters(letters), Vec::<Word<'t>>::new());
    // The names since the last other token, and that token.
    let (mut run, mut before) = (0, Token::End);
    loop {
        let token = if words.len() < MOST_WORDS { lexer.next() } else { Token::End };
        if matches!(token, Token::Name | Token::Operator) {
            words.push(Word { name: &text[lexer.span()], span: lexer.span(), written: Written::Variable });
            continue;
        }
        let names = &mut words[run..];
        let after_keyword = names.first().is_some_and(|word| matches!(word.name, "lambda" | "fun" | "fn"));
        let (written, count) = match (before, token) {
            (Token::Lambda, Token::Dot) | (Token::OpenEs, Token::Gets) => (Written::Bound, names.len()),
            (_, Token::Dot) if after_keyword => (Written::Bound, names.len()),
            (Token::Lambda, _) => (Written::Bound, 1),
            (_, Token::Equals) => (Written::Defined, names.len()),
            _ => (Written::Variable, 0),
        };
        names.iter_mut().take(count).for_each(|word| word.written = written);
        if token == Token::End {
            return words;
        }
        (run, before) = (words.len(), token);
    }
}
