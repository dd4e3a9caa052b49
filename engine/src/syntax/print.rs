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

fn bracketed(node: &Node) -> bool {
    match node.label.kind {
        Kind::Lam => matches!(node.label.side, Side::Function | Side::Argument | Side::EsBody),
        Kind::App => matches!(node.label.side, Side::Argument | Side::EsBody),
        _ => false,
    }
}

/// Brackets keep an argument from looking infix, and blanks keep `(*` from opening a comment.
#[cold]
fn write_operator(name: &str, side: Side, out: &mut impl Write) -> fmt::Result {
    match side {
        _ if name.starts_with('*') => write!(out, "( {name} )"),
        Side::Argument => write!(out, "({name})"),
        _ => out.write_str(name),
    }
}

/// Walks the graph by its own links, so it needs no stack.
fn write(term: &Term, named: bool, out: &mut impl Write) -> fmt::Result {
    let name = |node: &Node| term.names().get(node.label.name);
    let mut depth = 0;
    for node in term.nodes() {
        if bracketed(node) {
            out.write_char('(')?;
        }
        match node.label.kind {
            Kind::Lam if named => ["\\", name(node), ". "].iter().try_for_each(|part| out.write_str(part))?,
            Kind::Lam => out.write_char('\\')?,
            Kind::App | Kind::Es => {}
            Kind::Bound if !named => write!(out, "{}", node.label.index + 1)?,
            Kind::Bound if is_operator(name(node)) => write_operator(name(node), node.label.side, out)?,
            Kind::Bound | Kind::Free => match dangling_index(name(node)).filter(|_| !named) {
                Some(beyond) => write!(out, "{}", depth + beyond)?,
                None => out.write_str(name(node))?,
            },
        }
        match node.label.kind {
            Kind::Lam | Kind::Es => depth += 1,
            Kind::App => {}
            Kind::Bound | Kind::Free => {
                let mut ended = node;
                loop {
                    if bracketed(ended) {
                        out.write_char(')')?;
                    }
                    depth -= usize::from(matches!(ended.label.side, Side::Body | Side::EsBody));
                    match ended.label.side {
                        Side::Root => break,
                        Side::Function => break out.write_char(' ')?,
                        Side::EsBody if named => break write!(out, "[{} <- ", name(ended.up()))?,
                        Side::EsBody => break out.write_char('[')?,
                        Side::EsValue => out.write_char(']')?,
                        Side::Body | Side::Argument => {}
                    }
                    ended = ended.up();
                }
            }
        }
    }
    Ok(())
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(self, true, f)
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
    write(term, false, &mut text).expect("a string takes any text");
    Ok(text)
}
