//! Text as people save it, a line at a time: any line ends, a byte-order mark, UTF-16.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::host::memory;

/// Bytes that are not UTF-8 become U+FFFD: harmless in a comment, and an error in a term.
pub struct Lines {
    input: BufReader<Box<dyn Read + Send>>,
    line: String,
    number: u64,
    longest: usize,
    /// The byte that ended the line; none ends an unfinished last one.
    end: Option<u8>,
    mended: bool,
}

/// The encoding of a text that starts so, if it is UTF-16. No term or record starts with a zero byte.
pub fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] | [0xbb, 3, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] | [3, 0xbb, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// `input` as UTF-8, without a byte-order mark.
pub fn decoded(mut input: impl Read + Send + 'static) -> io::Result<Box<dyn Read + Send>> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    if matches!(start[..], [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]) {
        return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
    }
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(utf16(&start)).utf8_passthru(true).strip_bom(true);
    Ok(Box::new(decoder.build(Cursor::new(start).chain(input))))
}

impl Lines {
    pub fn new(input: impl Read + Send + 'static, longest: usize) -> io::Result<Self> {
        let input = BufReader::with_capacity(1 << 16, decoded(input)?);
        let longest = memory::longest_text(longest);
        Ok(Self { input, line: String::new(), number: 0, longest, end: None, mended: false })
    }

    /// Moves to the next line, and says if there is one.
    pub fn advance(&mut self) -> io::Result<bool> {
        let mut line = std::mem::take(&mut self.line).into_bytes();
        line.clear();
        if self.end.take() == Some(b'\r') && self.input.fill_buf()?.first() == Some(&b'\n') {
            self.input.consume(1);
        }
        while self.end.is_none() {
            let buffer = self.input.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            let len = memchr::memchr2(b'\n', b'\r', buffer).unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..len]);
            self.end = buffer.get(len).copied();
            self.input.consume(len + usize::from(self.end.is_some()));
            if line.len() > self.longest {
                return Err(too_long(self.number + 1, self.longest));
            }
        }
        let found = self.end.is_some() || !line.is_empty();
        self.number += u64::from(found);
        let text = String::from_utf8(line);
        self.mended = text.is_err();
        self.line = text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(found)
    }

    pub fn text(&self) -> &str {
        &self.line
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    /// Whether the line had bytes that are not UTF-8.
    pub fn is_mended(&self) -> bool {
        self.mended
    }

    pub fn has_end(&self) -> bool {
        self.end.is_some()
    }
}

pub fn too_long(line: u64, most: usize) -> io::Error {
    let why = if memory::longest_text(usize::MAX) == most {
        ", too much under this process's memory cap"
    } else {
        ""
    };
    io::Error::other(format!("the term at line {line} has more than {} MiB{why}", most >> 20))
}

/// A whole small text, with `\n` for every line end.
pub fn read_all(input: impl Read + Send + 'static, most: usize) -> io::Result<String> {
    let (mut lines, mut text) = (Lines::new(input, most)?, String::new());
    while lines.advance()? {
        text.extend([lines.text(), "\n"]);
        if text.len() > most {
            return Err(io::Error::other(format!("it has more than {} MiB", most >> 20)));
        }
    }
    Ok(text)
}
