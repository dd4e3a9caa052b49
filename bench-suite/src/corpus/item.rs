//! One term of a corpus: first as a cheap promise, then loaded by whichever job takes it.

use std::borrow::Cow;
use std::io::{self, Read};

use liam_engine::syntax::{self, Diagnostic, LetMode};

use liam_engine::{Shape, Term};

use super::expect::Expected;
use super::lines::Lines;
use super::source::{Format, MAX_BYTES, Source, Text};
use super::split::{Chunk, Splitter};
use super::{Entry, Problem};

pub struct Item<'c> {
    pub entry: &'c Entry,
    /// The rank in the corpus.
    pub index: u64,
    content: Content,
}

enum Content {
    /// With the text of its normal form.
    Text(Chunk, Option<Box<Chunk>>),
    Packed(Vec<u8>),
    /// A family's parameter, or a generated term's number.
    Number(u64),
    Broken(String),
}

/// A loaded term.
pub struct Case<'c> {
    pub term: Term,
    pub expected: Option<Cow<'c, Expected>>,
    pub warnings: Vec<Problem>,
}

type Contents<'c> = Box<dyn Iterator<Item = Content> + Send + 'c>;

impl Entry {
    pub(super) fn items(&self) -> impl Iterator<Item = Item<'_>> + Send {
        let contents: Contents<'_> = match &self.source {
            _ if self.plan.machines.is_empty() => Box::new(std::iter::empty()),
            Source::Text(text) => {
                text.contents().unwrap_or_else(|error| Box::new(std::iter::once(text.unreadable(&error))))
            }
            Source::Family(_, sizes) => Box::new(sizes.iter().map(|&n| Content::Number(n.into()))),
            Source::Random(..) | Source::Closed(_) => {
                Box::new((0..self.generated().unwrap_or(0)).map(Content::Number))
            }
            Source::Broken(reason) => Box::new(std::iter::once(Content::Broken(reason.clone()))),
        };
        contents.map(|content| Item { entry: self, index: 0, content })
    }
}

impl Text {
    fn unreadable(&self, error: &io::Error) -> Content {
        Content::Broken(format!("cannot read {}: {error}", self.label))
    }

    fn chunks(&self) -> io::Result<Splitter> {
        Ok(Splitter::new(Lines::new(self.origin.open()?, MAX_BYTES)?, self.format.notation(), self.whole))
    }

    fn contents(&self) -> io::Result<Contents<'_>> {
        if self.format == Format::Blc8 {
            let mut bytes = Vec::new();
            if self.origin.open()?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
                return Err(super::lines::too_long(1, MAX_BYTES));
            }
            return Ok(Box::new(std::iter::once(Content::Packed(bytes))));
        }
        let mut chunks = self.chunks()?.peekable();
        let refusal = match chunks.peek() {
            None => Some(format!("{}:1:1: expected a term, found only blanks and comments", self.label)),
            Some(Ok(first)) if first.text.trim_start().starts_with("{\"") => Some(format!(
                "{} holds results, not terms; `liam report` and `liam compare` read those",
                self.label
            )),
            Some(_) => None,
        };
        if let Some(message) = refusal {
            return Ok(Box::new(std::iter::once(Content::Broken(message))));
        }
        // Answers that are out of step would condemn right results, so they are counted first.
        let (mut answers, mut complaint) = (None, None);
        if let Some(text) = &self.answers {
            let (terms, found) = (self.chunks()?.count(), text.chunks().map(Iterator::count));
            match found {
                Ok(found) if found == terms => answers = Some(text.chunks()?),
                Ok(found) => {
                    complaint = Some(Content::Broken(format!(
                        "{} has {found} normal forms for the {terms} terms of {}, so none is checked",
                        text.label, self.label
                    )))
                }
                Err(error) => complaint = Some(text.unreadable(&error)),
            }
        }
        let content = move |chunk: io::Result<Chunk>| match chunk {
            Ok(chunk) => {
                Content::Text(chunk, answers.as_mut().and_then(|answers| answers.next()?.ok()).map(Box::new))
            }
            Err(error) => self.unreadable(&error),
        };
        Ok(Box::new(chunks.map(content).chain(complaint)))
    }

    fn parse(&self, chunk: &Chunk, lets: LetMode) -> Result<(Term, Vec<Problem>), Problem> {
        let problem = |span, message: &str| Problem::at(&self.label, chunk.line, &chunk.text, span, message);
        let place = |found: Diagnostic| problem(found.span, &found.message);
        let parsed = syntax::parse(&chunk.text, self.format.notation(), lets).map_err(place)?;
        let doubt =
            "this indented line continues the term above; start it in the first column to make it a new term";
        let warnings =
            parsed.warnings.into_iter().map(place).chain(chunk.doubt.map(|at| problem(at..at, doubt)));
        let open = || parsed.term.nodes().iter().any(|node| matches!(node.shape(), Shape::Free));
        let split =
            "this line begins a new term; indent it, or pass `--layout file`, if it continues the one above";
        let warnings =
            warnings.chain((chunk.follows_flush && open()).then(|| problem(0..0, split))).collect();
        Ok((parsed.term, warnings))
    }
}

impl<'c> Item<'c> {
    pub(super) fn numbered(self, index: u64) -> Self {
        Self { index, ..self }
    }

    pub(super) fn is_broken(&self) -> bool {
        matches!(self.content, Content::Broken(_))
    }

    /// The same on every run, shard and computer.
    pub fn name(&self) -> String {
        let stem = &self.entry.name;
        match (&self.content, &self.entry.source) {
            (Content::Broken(_), _) | (_, Source::Text(Text { named: true, .. })) => stem.clone(),
            (Content::Text(chunk, _), _) => format!("{stem}:{}", chunk.line),
            (Content::Packed(_), _) => format!("{stem}:1"),
            (Content::Number(n), _) => format!("{stem}/{n}"),
        }
    }

    /// The family's name and the member's parameter.
    pub fn family(&self) -> Option<(&'c str, u32)> {
        match (&self.entry.source, &self.content) {
            (Source::Family(..), &Content::Number(n)) => Some((&self.entry.name, n as u32)),
            _ => None,
        }
    }

    /// The bytes that the term was read from.
    pub fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Text(chunk, _) => chunk.text.as_bytes(),
            Content::Packed(bytes) => bytes,
            Content::Number(_) | Content::Broken(_) => &[],
        }
    }

    pub fn load(&self) -> Result<Case<'c>, Problem> {
        let (mut expected, mut warnings) = (self.entry.expected.as_ref().map(Cow::Borrowed), Vec::new());
        let term = match (&self.content, &self.entry.source) {
            (Content::Text(chunk, answer), Source::Text(text)) => {
                if let Some((answer, text)) = answer.as_ref().zip(text.answers.as_ref()) {
                    expected = Some(Cow::Owned(Expected::Normal(text.parse(answer, self.entry.lets)?.0)));
                }
                let term;
                (term, warnings) = text.parse(chunk, self.entry.lets)?;
                term
            }
            (Content::Packed(bytes), Source::Text(text)) => {
                let place = |found: Diagnostic| {
                    Problem::new(format!("{}: byte {}: {}", text.label, found.span.start + 1, found.message))
                };
                let parsed = syntax::read_packed(bytes).map_err(place)?;
                warnings.extend(parsed.warnings.into_iter().map(place));
                parsed.term
            }
            (&Content::Number(n), Source::Family(family, _)) => {
                let n = n as u32;
                expected = Some(Cow::Owned(
                    family
                        .normal_form(n)
                        .map_or_else(|| Expected::Head(family.head_form(n)), Expected::Normal),
                ));
                family.term(n).map_err(|error| Problem::new(error.to_string()))?
            }
            (&Content::Number(n), Source::Random(terms, _)) => terms.get(n),
            (&Content::Number(n), Source::Closed(terms)) => {
                terms.get(n).expect("the rank is below the count")
            }
            (Content::Broken(reason), _) => return Err(Problem::new(reason.clone())),
            _ => unreachable!("an item's content is made from its entry's source"),
        };
        Ok(Case { term, expected, warnings })
    }
}
