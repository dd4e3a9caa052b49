//! What the parser says of a token that does not belong.

use super::diagnostic::{Diagnostic, quote};
use super::lexer::{Lexer, Token};

impl Lexer<'_> {
    /// An error at the last token.
    #[cold]
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span(), message)
    }

    #[cold]
    pub fn expected(&self, wanted: &str, found: Token) -> Diagnostic {
        let word = self.word();
        self.error(match (found, word.chars().next()) {
            (Token::Directive, _) => format!(
                "`{word}` is for the C preprocessor, which liam does not run; write `name = t` or `import \"file\"`"
            ),
            (Token::OpenComment, _) => {
                let start = self.span().start;
                return Diagnostic::new(start..start + 2, "this comment is never closed");
            }
            (_, None) => format!("expected {wanted}, found the end of the input"),
            (_, Some('\u{fffd}')) => {
                format!("expected {wanted}, found bytes that are not UTF-8; save the file as UTF-8")
            }
            (Token::Stray, Some(c)) if !c.is_ascii_graphic() => {
                format!("expected {wanted}, found `{}` (U+{:04X})", c.escape_debug(), u32::from(c))
            }
            _ => format!("expected {wanted}, found {}", quote(word)),
        })
    }

    /// `found` stands where the `opener` at byte `at` needs its `closer`.
    #[cold]
    pub fn unclosed(&self, at: u32, [opener, closer]: [&str; 2], found: Token) -> Diagnostic {
        if found != Token::End {
            return self.expected(&format!("`{closer}`"), found);
        }
        let span = at as usize..at as usize + opener.len();
        Diagnostic::new(span, format!("this `{opener}` is never closed: expected `{closer}`"))
    }

    #[cold]
    pub fn unopened(&self, found: Token) -> Diagnostic {
        let opener = match found {
            Token::Close => "(",
            Token::CloseEs => "[",
            Token::CloseBrace => "{",
            _ => "let",
        };
        self.error(format!(
            "expected the end of the term, found `{}` with no `{opener}` before it",
            self.word()
        ))
    }

    /// `found` stands where a term should go on.
    #[cold]
    pub fn no_term(&self, found: Token) -> Diagnostic {
        let hint = match found {
            Token::Equals => "a definition starts in the first column, or is written `let a = u; b = v in t`",
            Token::Quoted => "`import \"file\"` starts in the first column",
            Token::Semicolon if self.text[..self.span().start].trim().is_empty() => {
                "a comment starts with `--`"
            }
            _ => return self.expected("a term", found),
        };
        self.error(format!("expected a term, found {}; {hint}", quote(self.word())))
    }
}
