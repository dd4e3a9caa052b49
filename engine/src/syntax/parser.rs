//! From text to a tree of unresolved names. An explicit stack stands in for recursion.

use std::ops::Range;

use hashbrown::HashMap;

use super::diagnostic::quote;
use super::lexer::{Lexer, Token};
use super::{Diagnostic, Notation};
use crate::term::Names;

/// A node of the tree; children are positions in [`Tree::nodes`]. `at` is the name's first byte.
#[derive(Clone, Copy)]
pub(super) enum Raw {
    Var {
        name: u32,
        at: u32,
    },
    Lam {
        name: u32,
        body: u32,
    },
    App {
        function: u32,
        argument: u32,
    },
    Es {
        name: u32,
        body: u32,
        value: u32,
    },
    /// An ES written with `let`, which may turn out to be recursive.
    Let {
        name: u32,
        body: u32,
        value: u32,
    },
}

#[derive(Default)]
pub(super) struct Tree {
    pub nodes: Vec<Raw>,
    pub root: u32,
    pub names: Names,
}

impl Tree {
    pub fn add(&mut self, node: Raw) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub fn span(&self, name: u32, at: u32) -> Range<usize> {
        at as usize..at as usize + self.names.get(name).len()
    }
}

/// A construct that waits for the term being read. `at` is where it opened.
#[derive(Clone, Copy)]
enum Waiting {
    Bracket { at: u32 },
    EsValue { name: u32, body: u32, at: u32 },
    LetValue { name: u32, at: u32 },
    LamBody { name: u32 },
    LetBody { name: u32, value: u32 },
}

struct Parser<'s> {
    lexer: Lexer<'s>,
    named: bool,
    tree: Tree,
    numbers: HashMap<&'s str, u32>,
    /// One more than the number of each one-letter name, which spares most terms any hashing.
    letters: [u32; 128],
    /// Each with the application that it interrupted.
    waiting: Vec<(Waiting, Option<u32>)>,
    /// The application read so far.
    current: Option<u32>,
}

pub(super) fn parse(text: &str, notation: Notation) -> Result<Tree, Diagnostic> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        named: notation == Notation::Named,
        tree: Tree { nodes: Vec::with_capacity(text.len().min(256)), ..Tree::default() },
        numbers: HashMap::new(),
        letters: [0; 128],
        waiting: Vec::with_capacity(16),
        current: None,
    };
    parser.tree.root = parser.term()?;
    Ok(parser.tree)
}

impl Parser<'_> {
    fn term(&mut self) -> Result<u32, Diagnostic> {
        loop {
            let token = self.lexer.next();
            let at = self.lexer.span().start as u32;
            match token {
                Token::Name => {
                    let name = self.name();
                    let variable = self.tree.add(Raw::Var { name, at });
                    self.atom(variable)?;
                }
                Token::Open => self.open(Waiting::Bracket { at }),
                Token::Lambda => self.binders()?,
                Token::Let if self.named => self.definition(at)?,
                Token::Close | Token::CloseEs | Token::Semicolon | Token::In | Token::End => {
                    if let Some(root) = self.close(token)? {
                        return Ok(root);
                    }
                }
                Token::Equals if self.named => {
                    let hint = "definitions are written `let a = u; b = v in t`";
                    return Err(self.error(format!("expected a term, found `=`; {hint}")));
                }
                _ => return Err(self.expected("a term", token)),
            }
        }
    }

    fn name(&mut self) -> u32 {
        let word = self.lexer.word();
        if let [letter @ ..128] = *word.as_bytes() {
            let number = &mut self.letters[usize::from(letter)];
            if *number == 0 {
                *number = self.tree.names.push(word) + 1;
            }
            return *number - 1;
        }
        *self.numbers.entry(word).or_insert_with(|| self.tree.names.push(word))
    }

    fn open(&mut self, construct: Waiting) {
        self.waiting.push((construct, self.current.take()));
    }

    fn apply(&mut self, function: Option<u32>, argument: u32) -> u32 {
        function.map_or(argument, |function| self.tree.add(Raw::App { function, argument }))
    }

    /// An ES binds tighter than application, so an atom is an argument only if none follows.
    fn atom(&mut self, body: u32) -> Result<(), Diagnostic> {
        if !self.lexer.at_es() {
            self.current = Some(self.apply(self.current, body));
            return Ok(());
        }
        self.lexer.next();
        let (at, mut name) = (self.lexer.span().start as u32, 0);
        if self.named {
            self.expect(Token::Name, "a name, as in `t[x <- u]`")?;
            name = self.name();
            self.expect(Token::Gets, "`<-`, as in `t[x <- u]`")?;
        }
        self.open(Waiting::EsValue { name, body, at });
        Ok(())
    }

    fn binders(&mut self) -> Result<(), Diagnostic> {
        let mut name = 0;
        if self.named {
            self.expect(Token::Name, "the name of a variable to bind")?;
            name = self.name();
        }
        self.open(Waiting::LamBody { name });
        let mut ahead = self.lexer.clone();
        let (mut more, mut after) = (0, ahead.next());
        while self.named && after == Token::Name {
            (more, after) = (more + 1, ahead.next());
        }
        if after == Token::Dot {
            for _ in 0..more {
                self.lexer.next();
                let name = self.name();
                self.open(Waiting::LamBody { name });
            }
            self.lexer = ahead;
        }
        Ok(())
    }

    fn definition(&mut self, at: u32) -> Result<(), Diagnostic> {
        self.expect(Token::Name, "a name to define")?;
        let name = self.name();
        self.expect(Token::Equals, "`=`")?;
        self.open(Waiting::LetValue { name, at });
        Ok(())
    }

    /// Ends the term being read, and each body that reaches this far. Gives the root at the end.
    fn close(&mut self, token: Token) -> Result<Option<u32>, Diagnostic> {
        let mut term = self.current.take().ok_or_else(|| self.expected("a term", token))?;
        while let Some((construct, before)) = self.waiting.pop() {
            self.current = before;
            let node = match (construct, token) {
                (Waiting::LamBody { name }, _) => Raw::Lam { name, body: term },
                (Waiting::LetBody { name, value }, _) => Raw::Let { name, body: term, value },
                (Waiting::Bracket { .. }, Token::Close) => return self.atom(term).map(|()| None),
                (Waiting::EsValue { name, body, .. }, Token::CloseEs) => {
                    let es = self.tree.add(Raw::Es { name, body, value: term });
                    return self.atom(es).map(|()| None);
                }
                (Waiting::LetValue { name, at }, Token::Semicolon | Token::In) => {
                    self.open(Waiting::LetBody { name, value: term });
                    match (token, self.lexer.peek()) {
                        (Token::In, _) => {}
                        (_, Token::In) => drop(self.lexer.next()),
                        (_, Token::End) => return Err(self.unclosed(at, "let", "in", Token::End)),
                        _ => self.definition(at)?,
                    }
                    return Ok(None);
                }
                (Waiting::Bracket { at }, _) => return Err(self.unclosed(at, "(", ")", token)),
                (Waiting::EsValue { at, .. }, _) => return Err(self.unclosed(at, "[", "]", token)),
                (Waiting::LetValue { at, .. }, _) => return Err(self.unclosed(at, "let", "in", token)),
            };
            let node = self.tree.add(node);
            term = self.apply(before, node);
        }
        let opener = match token {
            Token::End => return Ok(Some(term)),
            Token::Close => "(",
            Token::CloseEs => "[",
            _ => "let",
        };
        let found = self.lexer.word();
        Err(self.error(format!("expected the end of the term, found `{found}` with no `{opener}` before it")))
    }

    fn expect(&mut self, wanted: Token, description: &str) -> Result<(), Diagnostic> {
        match self.lexer.next() {
            token if token == wanted => Ok(()),
            token => Err(self.expected(description, token)),
        }
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::new(self.lexer.span(), message)
    }

    fn unclosed(&self, at: u32, opener: &str, closer: &str, found: Token) -> Diagnostic {
        if found != Token::End {
            return self.expected(&format!("`{closer}`"), found);
        }
        let span = at as usize..at as usize + opener.len();
        Diagnostic::new(span, format!("this `{opener}` is never closed: expected `{closer}`"))
    }

    fn expected(&self, wanted: &str, found: Token) -> Diagnostic {
        let word = self.lexer.word();
        self.error(match (found, word.chars().next()) {
            (Token::Directive, _) => {
                format!("`{word}` is for the C preprocessor, which liam does not run; use `let`")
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
}
