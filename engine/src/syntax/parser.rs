//! From text to a tree of unresolved names. An explicit stack stands in for recursion.

use std::num::NonZeroU32;
use std::ops::Range;

use hashbrown::HashMap;

use super::diagnostic::Diagnostic;
use super::lexer::{Letters, Lexer, Token};
use super::tree::{Raw, Tree};
use super::unexpected::hint_at_indices;
use crate::Term;

/// How to read a text.
#[derive(Clone, Copy)]
pub(crate) struct Dialect<'s> {
    pub named: bool,
    pub letters: Letters<'s>,
    /// The text is `name parameters = value`.
    pub definition: bool,
    /// Keep each node's span.
    pub spans: bool,
}

impl Dialect<'_> {
    pub const NAMED: Self = Self { named: true, letters: None, definition: false, spans: false };
}

/// A construct that waits for the term being read.
#[derive(Clone, Copy)]
enum Waiting {
    Bracket,
    Brace { at: u32 },
    EsValue { name: u32, body: u32, at: u32 },
    LetValue { name: u32, at: u32 },
    LamBody { name: u32 },
    LetBody { name: u32, value: u32 },
}

/// One more than the node of an application being read, if one has begun. That fits one word.
type Application = Option<NonZeroU32>;

struct Parser<'s> {
    lexer: Lexer<'s>,
    named: bool,
    /// Whether `\lambda x.` is LaTeX's λ, and whether one was seen.
    latex: Option<bool>,
    /// No dot ends the run of names that reaches this far.
    dotless_until: usize,
    tree: Tree,
    numbers: HashMap<&'s str, u32>,
    /// One more than the number of each one-letter name, which spares most terms any hashing.
    letters: [u32; 128],
    /// Each with the application that it interrupted, and the span of the node that it will make.
    waiting: Vec<(Waiting, Application, Range<u32>)>,
    /// The application read so far.
    current: Application,
}

pub(super) fn check_length(text: &str) -> Result<(), Diagnostic> {
    if text.len() > Term::MAX_SIZE {
        return Err(Diagnostic::new(0..0, "a term's text may have at most 256 MiB"));
    }
    Ok(())
}

/// Reads `text` from byte `start` to its end.
pub(crate) fn parse(text: &str, start: usize, dialect: Dialect<'_>) -> Result<Tree, Diagnostic> {
    check_length(text)?;
    let mut parser = Parser::new(text, start, dialect);
    parser.all(dialect).map_err(|error| if dialect.named { hint_at_indices(error, text) } else { error })?;
    // In `\lambda x. lambda`, it is a variable after all.
    if let (Some(true), Some(&lambda)) = (parser.latex, parser.numbers.get("lambda"))
        && parser.tree.iter().any(|node| matches!(node, Raw::Var { name, .. } if name == lambda))
    {
        parser = Parser { latex: None, ..Parser::new(text, start, dialect) };
        parser.all(dialect)?;
    }
    Ok(parser.tree)
}

impl<'s> Parser<'s> {
    fn new(text: &'s str, start: usize, dialect: Dialect<'s>) -> Self {
        Self {
            lexer: Lexer::new(text).with_letters(dialect.letters).at(start),
            named: dialect.named,
            latex: Some(false),
            dotless_until: 0,
            tree: Tree::new(text.len(), dialect.spans),
            numbers: HashMap::new(),
            letters: [0; 128],
            waiting: Vec::with_capacity(16),
            current: None,
        }
    }

    fn all(&mut self, dialect: Dialect<'_>) -> Result<(), Diagnostic> {
        if dialect.definition {
            self.definable("a name to define")?;
            self.tree.defines = Some(self.name());
            self.parameters()?;
        }
        loop {
            let token = self.lexer.next();
            let span = self.span();
            match token {
                Token::Name if span.len() > 1 && self.is_lambda_word() => self.binders(span.start)?,
                Token::Name => {
                    let name = self.name();
                    let variable = self.tree.add(Raw::Var { name, at: span.start }, span);
                    self.atom(variable)?;
                }
                Token::Operator if self.named => self.operator()?,
                Token::Open => self.open(Waiting::Bracket, span),
                Token::OpenBrace if self.named => self.open(Waiting::Brace { at: span.start }, span),
                Token::Lambda => self.lambda(span.start)?,
                Token::Let if self.named => self.definition(span.start)?,
                Token::Close
                | Token::CloseEs
                | Token::CloseBrace
                | Token::Semicolon
                | Token::In
                | Token::End => {
                    if self.close(token)? {
                        return Ok(());
                    }
                }
                _ if self.named => return Err(self.lexer.no_term(token)),
                _ => return Err(self.lexer.expected("a term", token)),
            }
        }
    }

    #[inline(always)]
    fn span(&self) -> Range<u32> {
        self.lexer.span().start as u32..self.lexer.span().end as u32
    }

    #[inline(always)]
    fn name(&mut self) -> u32 {
        if let [letter @ ..128] = self.lexer.text.as_bytes()[self.lexer.span()] {
            let number = &mut self.letters[usize::from(letter)];
            if *number == 0 {
                *number = self.tree.names.push(self.lexer.word()) + 1;
            }
            return *number - 1;
        }
        let word = self.lexer.word();
        *self.numbers.entry(word).or_insert_with(|| self.tree.names.push(word))
    }

    #[cold]
    fn operator(&mut self) -> Result<(), Diagnostic> {
        let (name, span) = (self.name(), self.span());
        let starts_term = [Token::Name, Token::Operator, Token::Open, Token::OpenBrace, Token::Lambda];
        if self.current.is_some() && starts_term.contains(&self.lexer.peek()) {
            self.tree.infix.get_or_insert((name, span.start));
        }
        let variable = self.tree.add(Raw::Var { name, at: span.start }, span);
        self.atom(variable)
    }

    #[inline(always)]
    fn open(&mut self, construct: Waiting, span: Range<u32>) {
        self.waiting.push((construct, self.current.take(), span));
    }

    #[inline(always)]
    fn apply(&mut self, function: Application, argument: u32) -> u32 {
        function.map_or(argument, |function| self.tree.add(Raw::App { function: function.get() - 1 }, 0..0))
    }

    /// An ES binds tighter than application, so an atom is an argument only if none follows.
    #[inline(always)]
    fn atom(&mut self, body: u32) -> Result<(), Diagnostic> {
        if self.lexer.at_es() {
            return self.substitution(body);
        }
        self.current = NonZeroU32::new(self.apply(self.current, body) + 1);
        Ok(())
    }

    fn substitution(&mut self, body: u32) -> Result<(), Diagnostic> {
        self.lexer.next();
        let (at, mut name, mut span) = (self.span().start, 0, self.span());
        if self.named {
            self.definable("a name, as in `t[x <- u]`")?;
            (name, span) = (self.name(), self.span());
            self.expect(Token::Gets, "`<-`, as in `t[x <- u]`")?;
        }
        self.open(Waiting::EsValue { name, body, at }, span);
        Ok(())
    }

    /// Whether names and then a dot come next, after `skipped` other tokens.
    fn at_binders(&mut self, skipped: usize) -> bool {
        let mut ahead = self.lexer.clone();
        (0..skipped).for_each(|_| _ = ahead.next());
        if !self.named || ahead.span().end < self.dotless_until || ahead.next() != Token::Name {
            return false;
        }
        let after = ahead.after_names();
        self.dotless_until = if after == Token::Dot { 0 } else { ahead.span().start };
        after == Token::Dot
    }

    /// A word is a λ only where a variable would be an error.
    fn is_lambda_word(&mut self) -> bool {
        matches!(self.lexer.word(), "lambda" | "fun" | "fn") && self.at_binders(0)
    }

    #[inline(always)]
    fn lambda(&mut self, at: u32) -> Result<(), Diagnostic> {
        match self.lexer.text.as_bytes()[at as usize..] {
            [b'^', ..] if !self.named => return Err(self.lexer.expected("a term", Token::Lambda)),
            [b'^', ..] if !self.at_binders(0) => return self.operator(),
            [b'\\', b'l', b'a', b'm', b'b', b'd', b'a', ..] if self.latex.is_some() => {
                let mut ahead = self.lexer.clone();
                if ahead.next() == Token::Name && ahead.word() == "lambda" && self.at_binders(1) {
                    (self.lexer, self.latex) = (ahead, Some(true));
                }
            }
            _ => {}
        }
        self.binders(at)
    }

    #[inline(always)]
    fn binders(&mut self, at: u32) -> Result<(), Diagnostic> {
        let mut name = 0;
        if self.named {
            self.definable("the name of a variable to bind")?;
            name = self.name();
        }
        self.open(Waiting::LamBody { name }, at..self.span().end);
        match self.lexer.peek() {
            Token::Dot => _ = self.lexer.next(),
            Token::Name if self.at_binders(0) => _ = self.names(),
            _ => {}
        }
        Ok(())
    }

    /// Binds each name that follows, and gives the token after them.
    fn names(&mut self) -> Token {
        loop {
            let token = self.lexer.next();
            if token != Token::Name {
                return token;
            }
            let name = self.name();
            self.open(Waiting::LamBody { name }, self.span());
        }
    }

    fn parameters(&mut self) -> Result<(), Diagnostic> {
        match self.names() {
            Token::Equals => Ok(()),
            token => Err(self.lexer.no_equals(token)),
        }
    }

    fn definition(&mut self, at: u32) -> Result<(), Diagnostic> {
        self.definable("a name to define")?;
        if self.lexer.word() == "rec" && self.lexer.at_definable() {
            self.lexer.next();
        }
        let name = self.name();
        self.open(Waiting::LetValue { name, at }, self.span());
        self.parameters()
    }

    /// Ends the term being read, and each body that reaches this far. Says if that ends the text.
    #[inline(always)]
    fn close(&mut self, token: Token) -> Result<bool, Diagnostic> {
        let mut term = self.current.take().ok_or_else(|| self.lexer.no_term(token))?.get() - 1;
        while let Some((construct, before, span)) = self.waiting.pop() {
            self.current = before;
            let node = match (construct, token) {
                (Waiting::LamBody { name }, _) => Raw::Lam { name, used: false },
                (Waiting::LetBody { name, value }, _) => Raw::Let { name, value, recursive: false },
                (Waiting::Bracket, Token::Close) => return self.atom(term).map(|()| false),
                _ => return self.close_rare(construct, token, term, span).map(|()| false),
            };
            let node = self.tree.add(node, span);
            term = self.apply(before, node);
        }
        match token {
            Token::End => Ok(true),
            Token::Semicolon if self.lexer.peek() == Token::End => Ok(true),
            _ => Err(self.lexer.unopened(token)),
        }
    }

    fn close_rare(
        &mut self,
        open: Waiting,
        token: Token,
        term: u32,
        span: Range<u32>,
    ) -> Result<(), Diagnostic> {
        let (node, span) = match (open, token) {
            (Waiting::EsValue { name, body, .. }, Token::CloseEs) => (Raw::Es { name, body }, span),
            (Waiting::Brace { at }, Token::CloseBrace) => (Raw::Brace { rank: 0, at }, at..self.span().end),
            (Waiting::LetValue { name, at }, Token::Semicolon | Token::In) => {
                self.open(Waiting::LetBody { name, value: term }, span);
                return match (token, self.lexer.peek()) {
                    (Token::In, _) => Ok(()),
                    (_, Token::In) => self.expect(Token::In, "`in`"),
                    (_, Token::End) => Err(self.lexer.unclosed(at, ["let", "in"], Token::End)),
                    _ => self.definition(at),
                };
            }
            (Waiting::Brace { at }, _) => return Err(self.lexer.unclosed(at, ["{", "}"], token)),
            (Waiting::EsValue { at, .. }, _) => return Err(self.lexer.unclosed(at, ["[", "]"], token)),
            (Waiting::LetValue { at, .. }, _) => return Err(self.lexer.unclosed(at, ["let", "in"], token)),
            _ => return Err(self.lexer.unclosed(span.start, ["(", ")"], token)),
        };
        let node = self.tree.add(node, span);
        self.atom(node)
    }

    #[inline(always)]
    fn definable(&mut self, description: &str) -> Result<(), Diagnostic> {
        match self.lexer.next() {
            token if self.lexer.is_definable(token) => Ok(()),
            token => Err(self.lexer.expected(description, token)),
        }
    }

    #[inline(always)]
    fn expect(&mut self, wanted: Token, description: &str) -> Result<(), Diagnostic> {
        match self.lexer.next() {
            token if token == wanted => Ok(()),
            token => Err(self.lexer.expected(description, token)),
        }
    }
}
