//! A text that holds terms, and its statements as its lines come.

use std::io::{self, Read};
use std::path::PathBuf;

use liam_engine::syntax::{Splitter, Statement};

use super::files::{ByteSource, MAX_BYTES};
use super::format::Format;
use super::libraries::most_definition_bytes;
use crate::host::memory;
use crate::lines::{self, Lines, too_long};

/// A file, a stream or an `-e` argument that holds terms.
#[derive(Clone, Debug)]
pub struct Text {
    pub origin: ByteSource,
    /// What messages call it.
    pub label: String,
    /// Of its file, if it has one.
    pub path: Option<PathBuf>,
    /// Where its imports start.
    pub folder: PathBuf,
    pub format: Format,
    /// It is one term, whatever its layout.
    pub whole: bool,
    /// Its one term has the entry's name, without a line number.
    pub named: bool,
    /// It was found in a folder, and so is skipped if it is a library.
    pub found: bool,
    /// Its terms must use the parameter.
    pub is_family: bool,
    /// The normal forms of its terms.
    pub answers: Option<Box<Text>>,
}

pub struct Statements {
    /// None once the text has ended.
    lines: Option<Lines>,
    splitter: Splitter,
    longest: usize,
    definition_bytes: usize,
    first: bool,
}

impl Text {
    pub fn statements(&self) -> io::Result<Statements> {
        Ok(Statements {
            lines: Some(Lines::new(self.origin.open()?, MAX_BYTES)?),
            splitter: Splitter::new(self.format.notation(), self.whole),
            longest: memory::longest_text(MAX_BYTES),
            definition_bytes: 0,
            first: true,
        })
    }

    /// Whether it has a sign or word that a definition or an import needs. Most large files have none.
    pub fn may_define(&self) -> io::Result<bool> {
        const WORD: &[u8] = b"import";
        let (mut input, mut buffer) = (lines::decoded(self.origin.open()?)?, [0; 1 << 14]);
        loop {
            // The end of a block is kept before the next, as the word may lie across the two.
            let len = input.read(&mut buffer[WORD.len()..])?;
            let block = &buffer[..WORD.len() + len];
            // 0xe2 starts `≡` and the curled quotes.
            let has_sign =
                memchr::memchr3(b'=', b'"', 0xe2, block).or_else(|| memchr::memchr(b':', block)).is_some();
            if len == 0 || has_sign || memchr::memmem::find(block, WORD).is_some() {
                return Ok(len > 0);
            }
            buffer.copy_within(len..len + WORD.len(), 0);
        }
    }
}

impl Statements {
    fn read(&mut self) -> io::Result<Option<Statement>> {
        loop {
            if let Some(statement) = self.splitter.pop() {
                return self.admit(statement).map(Some);
            }
            let Some(lines) = &mut self.lines else { return Ok(None) };
            if !lines.advance()? {
                self.lines = None;
                self.splitter.finish();
                continue;
            }
            let line = lines.text().trim_start();
            if !line.is_empty() && std::mem::take(&mut self.first) && line.starts_with("{\"") {
                return Err(io::Error::other(
                    "it holds results, not terms; `liam report` and `liam compare` read those",
                ));
            }
            self.splitter.push(lines.text());
            if let Some((line, _)) = self.splitter.pending().filter(|&(_, len)| len > self.longest) {
                return Err(too_long(line, self.longest));
            }
        }
    }

    fn admit(&mut self, statement: Statement) -> io::Result<Statement> {
        if !statement.is_term() {
            self.definition_bytes += statement.text().len();
            if self.definition_bytes > most_definition_bytes() {
                let most = most_definition_bytes() >> 20;
                return Err(io::Error::other(format!("its definitions have more than {most} MiB")));
            }
        }
        Ok(statement)
    }
}

impl Iterator for Statements {
    type Item = io::Result<Statement>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.read().transpose();
        if matches!(next, Some(Err(_))) {
            (self.lines, self.splitter) = (None, Splitter::new(Default::default(), false));
        }
        next
    }
}
