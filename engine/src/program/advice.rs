//! Warnings about the pieces that a term needs.

use super::needs::{Piece, Request, Sense};
use super::reader::STANDARD;
use super::remark::Remark;
use crate::syntax::diagnostic::{MAX_WARNINGS, quote};
use crate::syntax::slips;

impl Request<'_> {
    pub fn warn(&self, piece: Piece<'_>, warnings: &mut Vec<Remark>) {
        let (code, is_top) = (&piece.body.code, piece.key.brace.is_none());
        let mut found = if is_top { code.warnings.clone() } else { Vec::new() };
        let mut unexplained = Vec::new();
        for (outer, _) in self.senses(piece).filter(|(_, sense)| matches!(sense, Sense::Free)) {
            let name = piece.name(outer);
            match self.explanation(piece, name) {
                Some(_) if warnings.len() >= MAX_WARNINGS => return,
                Some(why) => warnings
                    .push(piece.remark_on(outer, format!("{} is a free variable: {why}", quote(name)))),
                None => unexplained.push(outer),
            }
        }
        // A text that uses definitions is in no other notation, unless a free variable says so.
        if is_top && (piece.unit().outers.is_empty() || !unexplained.is_empty()) {
            found.extend(slips::find(code, &piece.statement.text, unexplained.into_iter()));
        }
        let room = MAX_WARNINGS.saturating_sub(warnings.len());
        warnings.extend(found.into_iter().take(room).map(|found| piece.remark(found)));
    }

    /// Why `name` is free in `piece`, if a definition or a parameter was probably meant.
    fn explanation(&self, piece: Piece<'_>, name: &str) -> Option<String> {
        let anywhere = |name: &str| self.program.find(name, usize::MAX).map(|place| self.program.get(place));
        let in_braces = piece.key.brace.is_some();
        if self.parameters.iter().any(|(parameter, _)| *parameter == name) {
            return Some(format!("a parameter is seen only in braces; write `{{{name}}}`"));
        } else if let Some((file, defined)) = anywhere(name) {
            let line = defined.statement.line;
            return if std::ptr::eq(&defined.statement, piece.statement) {
                None
            } else if std::sync::Arc::ptr_eq(file, piece.file) {
                Some(format!(
                    "it is defined only further down, at line {line}; a definition must come before its uses"
                ))
            } else {
                Some(format!("it is defined at {}:{line}, which this file does not import above", file.label))
            };
        } else if in_braces && name == "n" {
            return Some("give it values with `--param n=1..10`".into());
        } else if in_braces && STANDARD.find(name, usize::MAX).is_some() {
            return Some("`std` defines it; write `import \"std\"`, or pass `--with std`".into());
        }
        let (first, rest) = name.split_at(name.ceil_char_boundary(1));
        if rest.is_empty() || self.program.is_empty() {
            return None;
        }
        let spellings =
            [name.to_lowercase(), first.to_uppercase() + rest, name.to_uppercase(), name.replace('-', "_")];
        let meant = spellings.into_iter().chain(misspellings(name)).find(|other| anywhere(other).is_some());
        meant.map(|other| format!("did you mean {}?", quote(&other)))
    }
}

/// Among shorter names, nearly any two are one slip apart.
const SHORTEST_MISSPELT: usize = 4;

/// The names that are one slip of a finger away: a letter more, less, changed, or swapped with the next.
fn misspellings(name: &str) -> impl Iterator<Item = String> {
    let places =
        if name.is_ascii() && (SHORTEST_MISSPELT..=32).contains(&name.len()) { name.len() + 1 } else { 0 };
    let slips_at = move |at: usize| {
        let (before, rest) = name.split_at(at);
        let after = rest.get(1..).unwrap_or_default();
        let swapped = rest.get(2..).map(|end| [before, &rest[1..2], &rest[..1], end].concat());
        let typed = move |letter: char| [rest, after].map(|end| format!("{before}{letter}{end}"));
        [[before, after].concat()].into_iter().chain(swapped).chain(('a'..='z').chain(['_']).flat_map(typed))
    };
    (0..places).flat_map(slips_at).filter(|other| other.len() >= SHORTEST_MISSPELT)
}
