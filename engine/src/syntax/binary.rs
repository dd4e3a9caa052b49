//! Binary λ-calculus: `00` is λ, `01` an application, `1ⁿ0` the index n.

use super::alphabet::is_blank;
use super::comment::comment;
use super::de_bruijn::dangling;
use super::diagnostic::{Diagnostic, Parsed};
use super::diagnostic::{MAX_WARNINGS, check_size};
use super::print::{Unprintable, dangling_index};
use crate::term::{Kind, Names, Op, Term};

enum Code {
    Lam,
    App,
    Index(u64),
}

/// Cuts bits into constructors, and knows when the term is whole.
#[derive(Clone, Debug, Default)]
pub(super) struct BitScanner {
    after_zero: bool,
    ones: u64,
    applications: u64,
    variables: u64,
}

impl BitScanner {
    pub fn is_finished(&self) -> bool {
        self.variables > self.applications
    }

    fn take(&mut self, bit: bool) -> Option<Code> {
        if std::mem::take(&mut self.after_zero) {
            self.applications += u64::from(bit);
            return Some(if bit { Code::App } else { Code::Lam });
        }
        if bit {
            self.ones += 1;
        } else if self.ones == 0 {
            self.after_zero = true;
        } else {
            self.variables += 1;
            return Some(Code::Index(std::mem::take(&mut self.ones)));
        }
        None
    }

    pub fn skim(&mut self, line: &str) {
        for (_, c) in characters(line) {
            if self.is_finished() {
                return;
            }
            self.take(c == '1');
        }
    }
}

/// The characters that are neither blank nor in a comment, with their places.
fn characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut resume = 0;
    text.char_indices().filter(move |&(at, c)| {
        if at >= resume && matches!(c, '-' | '#' | '%' | '/') {
            resume = at + comment(&text[at..]).unwrap_or(0);
        }
        at >= resume && !is_blank(c)
    })
}

/// Reads one term from bits that each come with their place, and leaves the rest.
fn read(bits: &mut impl Iterator<Item = Result<(usize, bool), Diagnostic>>) -> Result<Parsed, Diagnostic> {
    let (mut ops, mut names, mut warnings) = (Vec::new(), Names::default(), Vec::new());
    let (mut scanner, mut depth, mut pending, mut end) = (BitScanner::default(), 0, Vec::new(), 0);
    while !scanner.is_finished() {
        let short =
            || Diagnostic::new(end..end, "expected more bits, found the end of the input inside a term");
        let (at, bit) = bits.next().ok_or_else(short)??;
        end = at + 1;
        let Some(code) = scanner.take(bit) else { continue };
        ops.push(match code {
            Code::Lam => Op::Lam(0),
            Code::App => Op::App,
            Code::Index(index) if index <= depth => Op::Bound(index as u32 - 1),
            Code::Index(index) => {
                let (name, warning) = dangling(index - depth, at..end);
                warnings.extend((warnings.len() < MAX_WARNINGS).then_some(warning));
                Op::Free(names.push(&name))
            }
        });
        check_size(ops.len() as u64)?;
        match code {
            Code::Lam => depth += 1,
            Code::App => pending.push(depth),
            Code::Index(_) => depth = pending.pop().unwrap_or(0),
        }
    }
    Ok(Parsed { term: Term::link_nameless(ops, &names), warnings })
}

pub(super) fn read_bits(text: &str) -> Result<Parsed, Diagnostic> {
    let mut rest = characters(text);
    let bit = |(at, c): (usize, char)| match c {
        '0' | '1' => Ok((at, c == '1')),
        _ => Err(Diagnostic::new(
            at..at + c.len_utf8(),
            format!("expected `0` or `1`, found `{}`", c.escape_debug()),
        )),
    };
    let mut parsed = read(&mut rest.by_ref().map(bit))?;
    let rest: Vec<(usize, char)> = rest.take(8).collect();
    let padding = rest.len() < 8 && rest.iter().all(|&(_, c)| c == '0');
    if let Some(&(at, c)) = rest.first().filter(|_| !padding) {
        parsed
            .warnings
            .push(Diagnostic::new(at..at + c.len_utf8(), "the term ends before this; the rest is ignored"));
    }
    Ok(parsed)
}

/// The length of the term that starts a text of bits, or of all the text if it ends first.
pub fn bits_length(text: &str) -> usize {
    let mut scanner = BitScanner::default();
    let last = characters(text).find(|&(_, c)| scanner.take(c == '1').is_some() && scanner.is_finished());
    last.map_or(text.len(), |(at, c)| at + c.len_utf8())
}

/// The length in bytes of the packed term that starts `bytes`, or of them all if they end first.
pub fn packed_length(bytes: &[u8]) -> usize {
    let mut scanner = BitScanner::default();
    let last = unpacked(bytes).find(|&(_, bit)| scanner.take(bit).is_some() && scanner.is_finished());
    last.map_or(bytes.len(), |(at, _)| at + 1)
}

/// Each bit, with the place of its byte.
fn unpacked(bytes: &[u8]) -> impl ExactSizeIterator<Item = (usize, bool)> {
    (0..bytes.len() * 8).map(|i| (i / 8, bytes[i / 8] << (i % 8) & 0x80 != 0))
}

/// Reads binary λ-calculus packed eight bits to a byte, the highest first.
pub fn read_packed(bytes: &[u8]) -> Result<Parsed, Diagnostic> {
    let mut bits = unpacked(bytes).map(Ok);
    let mut parsed = read(&mut bits)?;
    let rest = bytes.len() - bits.len() / 8;
    if !bytes[rest..].iter().all(u8::is_ascii_whitespace) {
        let message = format!("the term ends before this; the last {} bytes are ignored", bytes.len() - rest);
        parsed.warnings.push(Diagnostic::new(rest..bytes.len(), message));
    }
    Ok(parsed)
}

/// Each node's code: `00` for λ, `01` for an application, and for a variable so many ones, then `0`.
fn codes(term: &Term) -> impl Iterator<Item = Result<(usize, &'static str), Unprintable>> {
    let (mut depth, mut pending) = (0, Vec::new());
    term.nodes().iter().map(move |node| {
        let kind = node.label.kind;
        if matches!(kind, Kind::App | Kind::Es) {
            pending.push(depth);
        }
        let index = match kind {
            Kind::App => return Ok((0, "01")),
            Kind::Lam | Kind::Es => {
                depth += 1;
                return Ok((0, if kind == Kind::Lam { "00" } else { "0100" }));
            }
            Kind::Bound => node.label.index as usize + 1,
            Kind::Free => {
                let name = term.names().get(node.label.name);
                depth + dangling_index(name).ok_or_else(|| Unprintable::FreeVariable(name.to_owned()))?
            }
        };
        depth = pending.pop().unwrap_or(0);
        Ok((index, "0"))
    })
}

fn bits(term: &Term, most: usize) -> Result<String, Unprintable> {
    // Indices are unary, so the length can be quadratic in the term's.
    let len: usize =
        codes(term).map(|code| code.map(|(ones, rest)| ones + rest.len())).sum::<Result<_, _>>()?;
    if len > most {
        return Err(Unprintable::TooLarge);
    }
    let mut bits = String::with_capacity(len);
    for (ones, rest) in codes(term).flatten() {
        bits.extend(std::iter::repeat_n('1', ones));
        bits += rest;
    }
    Ok(bits)
}

/// Binary λ-calculus as `0`s and `1`s. It has no ES, so `t[x←u]` is written `(λx.t) u`.
pub fn to_bits(term: &Term) -> Result<String, Unprintable> {
    bits(term, Term::MAX_SIZE)
}

/// [`to_bits`], packed eight to a byte and padded with zeros.
pub fn to_packed(term: &Term) -> Result<Vec<u8>, Unprintable> {
    let byte = |bits: &[u8]| bits.iter().zip((0..8).rev()).map(|(bit, shift)| (bit - b'0') << shift).sum();
    Ok(bits(term, 8 * Term::MAX_SIZE)?.as_bytes().chunks(8).map(byte).collect())
}
