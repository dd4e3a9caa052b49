//! Named and de Bruijn text, which reads back as the same term.

use std::fmt::{self, Write};

use super::alphabet::is_operator;
use crate::term::{Kind, Node, Side, Term};

/// Why a term cannot be written in some notation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unprintable {
    /// The notation has no way to name this free variable.
    #[error("this notation cannot name the free variable `{0}`; bind it with a λ")]
    FreeVariable(String),
    /// The result would be too large to read back.
    #[error("the term would take more than 256 MiB in this notation")]
    TooLarge,
}

/// The readers name a variable `_n` when its index points n places past the outermost binder.
pub(super) fn dangling_index(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('_').filter(|digits| !digits.starts_with('0'))?;
    digits.parse().ok().filter(|&beyond| beyond <= Term::MAX_SIZE)
}

#[inline(always)]
fn bracketed(node: &Node) -> bool {
    let (kind, side) = (node.label.kind, node.label.side);
    let is_operand = (side == Side::Argument) | (side == Side::EsBody);
    (kind == Kind::Lam) & (is_operand | (side == Side::Function)) | (kind == Kind::App) & is_operand
}

/// Brackets keep an argument from looking infix, and blanks keep `(*` from opening a comment.
#[cold]
fn write_operator(name: &str, side: Side, out: &mut dyn Write) -> fmt::Result {
    match side {
        _ if name.starts_with('*') => write!(out, "( {name} )"),
        Side::Argument => write!(out, "({name})"),
        _ => out.write_str(name),
    }
}

/// Gathers ASCII characters, since a formatter is slow to take each.
struct Gathered<'o> {
    /// A `u8` is always in bounds.
    bytes: &'o mut [u8; 256],
    len: u8,
    out: &'o mut dyn Write,
}

impl Gathered<'_> {
    /// Makes room for what one node adds.
    #[inline(always)]
    fn reserve(&mut self) -> fmt::Result {
        if self.len > 248 { self.flushed().map(drop) } else { Ok(()) }
    }

    #[inline(always)]
    fn put(&mut self, byte: u8) {
        self.put_if(true, byte);
    }

    /// Without a branch, which could not be foreseen.
    #[inline(always)]
    fn put_if(&mut self, wanted: bool, byte: u8) {
        self.bytes[usize::from(self.len)] = byte;
        self.len += u8::from(wanted);
    }

    /// Hands on what there is, and gives the writer for any other text.
    #[inline(always)]
    fn flushed(&mut self) -> Result<&mut dyn Write, fmt::Error> {
        let text = str::from_utf8(&self.bytes[..std::mem::take(&mut self.len).into()]);
        self.out.write_str(text.expect("it takes only ASCII"))?;
        Ok(self.out)
    }

    #[inline(always)]
    fn name(&mut self, term: &Term, node: &Node) -> fmt::Result {
        match *term.names().bytes(node.label.name) {
            [letter @ ..128] => self.put(letter),
            [first @ ..128, second @ ..128] => [first, second].into_iter().for_each(|byte| self.put(byte)),
            _ => self.flushed()?.write_str(term.names().get(node.label.name))?,
        }
        Ok(())
    }
}

/// Walks the graph by its own links, so it needs no stack.
fn write<const NAMED: bool>(term: &Term, out: &mut dyn Write) -> fmt::Result {
    let name = |node: &Node| term.names().get(node.label.name);
    let is_word =
        |node: &Node| term.names().bytes(node.label.name).first().is_some_and(u8::is_ascii_alphanumeric);
    let (mut out, mut depth) = (Gathered { bytes: &mut [0; 256], len: 0, out }, 0);
    for node in term.nodes() {
        out.reserve()?;
        out.put_if(bracketed(node), b'(');
        match node.label.kind {
            Kind::Lam if NAMED => {
                out.put(b'\\');
                out.name(term, node)?;
                out.put(b'.');
                out.put(b' ');
            }
            Kind::Lam => out.put(b'\\'),
            Kind::App | Kind::Es => {}
            Kind::Bound if !NAMED => write!(out.flushed()?, "{}", node.label.index + 1)?,
            Kind::Bound if !is_word(node) && is_operator(name(node)) => {
                write_operator(name(node), node.label.side, out.flushed()?)?;
            }
            Kind::Free if !NAMED && let Some(beyond) = dangling_index(name(node)) => {
                write!(out.flushed()?, "{}", depth + beyond)?;
            }
            Kind::Bound | Kind::Free => out.name(term, node)?,
        }
        match node.label.kind {
            Kind::Lam | Kind::Es => depth += 1,
            Kind::App => {}
            Kind::Bound | Kind::Free => {
                let mut ended = node;
                loop {
                    out.reserve()?;
                    out.put_if(bracketed(ended), b')');
                    depth -= usize::from(matches!(ended.label.side, Side::Body | Side::EsBody));
                    match ended.label.side {
                        Side::Body | Side::Argument => {}
                        Side::Root => break,
                        Side::Function => break out.put(b' '),
                        Side::EsBody if NAMED => break write!(out.flushed()?, "[{} <- ", name(ended.up()))?,
                        Side::EsBody => break out.put(b'['),
                        Side::EsValue => out.put(b']'),
                    }
                    ended = ended.up();
                }
            }
        }
    }
    out.flushed().map(drop)
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write::<true>(self, f)
    }
}

/// De Bruijn text, with indices from 1. Free variables keep their names, and an ES is `t[u]`.
pub fn to_de_bruijn(term: &Term) -> Result<String, Unprintable> {
    let free = term.nodes().iter().filter(|node| node.label.kind == Kind::Free);
    let mut names = free.map(|node| term.names().get(node.label.name));
    if let Some(name) = names.find(|name| name.starts_with(|c: char| c.is_ascii_digit())) {
        return Err(Unprintable::FreeVariable(name.to_owned()));
    }
    let mut text = String::new();
    write::<false>(term, &mut text).expect("a string takes any text");
    Ok(text)
}
