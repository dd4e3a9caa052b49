//! From a tree of indices to a term.

use std::ops::Range;

use super::diagnostic::{Diagnostic, MAX_WARNINGS, Parsed, check_size, quote};
use super::parser::{self, Dialect};
use super::tree::Raw;
use crate::term::{Op, Term};

/// The name of a variable whose index points `beyond` places past the outermost binder.
pub(super) fn dangling(beyond: u64, span: Range<usize>) -> (String, Diagnostic) {
    let name = format!("_{beyond}");
    let warning =
        Diagnostic::new(span, format!("this index has no binder; it is read as the free variable `{name}`"));
    (name, warning)
}

/// Reads a term in which the nearest binder has the index `first`.
pub(super) fn read(text: &str, first: u32) -> Result<Parsed, Diagnostic> {
    let mut tree = parser::parse(text, 0, Dialect { named: false, ..Dialect::NAMED })?;
    check_size(tree.len().into())?;
    let (mut ops, mut warnings) = (Vec::with_capacity(tree.len() as usize), Vec::new());
    let mut pending = vec![(tree.root(), 0)];
    while let Some((id, depth)) = pending.pop() {
        ops.push(match tree.get(id) {
            Raw::Var { name, at } => {
                let (word, span) = (tree.names.get(name), tree.span(name, at));
                match word.parse::<u32>().map(|index| index.checked_sub(first)) {
                    Ok(None) => {
                        let message =
                            "expected an index from 1, found 0; `--from debruijn0` reads indices from 0";
                        return Err(Diagnostic::new(span, message));
                    }
                    Ok(Some(index)) if index < depth => Op::Bound(index),
                    Ok(Some(index)) => {
                        let (name, warning) = dangling(u64::from(index - depth) + 1, span);
                        warnings.extend((warnings.len() < MAX_WARNINGS).then_some(warning));
                        Op::Free(tree.names.push(&name))
                    }
                    Err(_) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                        return Err(Diagnostic::new(
                            span,
                            format!("expected an index, found {}", quote(word)),
                        ));
                    }
                    Err(_) => Op::Free(name),
                }
            }
            Raw::App { function } => {
                pending.extend([(id - 1, depth), (function, depth)]);
                Op::App
            }
            Raw::Es { body, .. } => {
                pending.extend([(id - 1, depth), (body, depth + 1)]);
                Op::Es(0)
            }
            // This notation has no `let` and no braces.
            _ => {
                pending.push((id - 1, depth + 1));
                Op::Lam(0)
            }
        });
    }
    Ok(Parsed { term: Term::link_nameless(ops, &tree.names), warnings })
}
