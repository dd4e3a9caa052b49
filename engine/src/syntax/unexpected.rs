//! What the parser says of a token that does not belong.

use super::alphabet::{in_name, is_blank, is_lambda, is_operator};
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
                let hint = if word.starts_with('(') { "; to apply the operator `*`, write `( * m n)`" } else { "" };
                return Diagnostic::new(start..start + 2, format!("this comment is never closed{hint}"));
            }
            (Token::Stray, Some('/')) => {
                format!("expected {wanted}, found `/-`; a comment is written `{{- … -}}` or `/* … */`, or starts with `--`")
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
        if found == Token::Semicolon {
            return self
                .error(format!("expected `{closer}`, found `;`; after code, a comment starts with `--`"));
        } else if found != Token::End {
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

    /// `found` stands among the parameters of a definition.
    #[cold]
    pub fn no_equals(&self, found: Token) -> Diagnostic {
        let mut error = self.expected("`=`", found);
        if found == Token::Operator {
            error.message +=
                &format!("; an operator is defined as it is used, first: `{} m n = t`", self.word());
        }
        error
    }

    /// `found` stands where a term should go on.
    #[cold]
    pub fn no_term(&self, found: Token) -> Diagnostic {
        let hint = match found {
            Token::Equals
                if self
                    .text
                    .trim_start()
                    .strip_prefix('(')
                    .is_some_and(|rest| is_operator(rest.trim_start())) =>
            {
                "an operator is defined without brackets, as in `+ m n = t`".into()
            }
            Token::Equals => {
                "a definition starts in the first column, or is written `let a = u; b = v in t`".into()
            }
            Token::Quoted => "`import \"file\"` starts in the first column".into(),
            Token::Stray if self.word() == ":" => "terms have no types here".into(),
            Token::Dot => self.abstraction_meant(),
            Token::Stray if self.word() == "," => self.abstraction_meant(),
            Token::Semicolon if self.text[..self.span().start].trim().is_empty() => {
                "after code, a comment starts with `--`".into()
            }
            _ => return self.expected("a term", found),
        };
        let separator = if hint.is_empty() { "" } else { "; " };
        self.error(format!("expected a term, found {}{separator}{hint}", quote(self.word())))
    }

    /// How to write the abstraction that the last token, a dot or a comma out of place, may belong to.
    fn abstraction_meant(&self) -> String {
        let in_binders = |c: char| in_name(c) || is_blank(c) || c == '.' || c == ',';
        let (before, rest) = self.text.split_at(self.span().start);
        let outside = before.trim_end_matches(in_binders);
        let names = |text: &str| -> Vec<String> {
            text.split(|c: char| !in_name(c)).filter(|name| !name.is_empty()).map(str::to_owned).collect()
        };
        let mut binders = names(&before[outside.len()..]);
        let nearest = names(before[outside.len()..].rsplit(['.', '\n']).next().unwrap_or_default());
        let is_ascii_lambda = nearest.first().is_some_and(|name| name.starts_with('L'));
        if outside.ends_with(is_lambda) && !is_ascii_lambda && matches!(self.word(), "." | ",") {
            let more = rest.split(|c: char| !in_binders(c)).next().unwrap_or_default();
            binders.extend(names(more.rsplit_once('.').unwrap_or_default().0));
            format!("for several binders write {}", abstraction(&binders, "."))
        } else if self.word() == "," || nearest.is_empty() {
            String::new()
        } else {
            let unmarked = nearest.join(" ");
            let binders =
                names(unmarked.strip_prefix('L').filter(|rest| !rest.is_empty()).unwrap_or(&unmarked));
            let dot = if self.word() == "." { ".".into() } else { format!(" {}", self.word()) };
            format!("an abstraction starts with `\\` or `λ`: write {}", abstraction(&binders, &dot))
        }
    }
}

fn abstraction(binders: &[String], dot: &str) -> String {
    quote(&format!("\\{}{dot} …", binders.join(" ")))
}

pub(super) fn hint_at_indices(mut error: Diagnostic, text: &str) -> Diagnostic {
    let nameless = text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "\\λ.()".contains(c));
    if nameless && text.contains(|c: char| c.is_ascii_digit()) {
        error.message +=
            "; for de Bruijn indices pass `--from debruijn`, or `--from debruijn0` if they start at 0";
    }
    error
}
