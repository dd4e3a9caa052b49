//! Warnings about the pieces that a term needs.

use hashbrown::HashSet;

use super::definition::Key;
use super::needs::{Piece, Request, Sense};
use super::reader::STANDARD;
use super::remark::Remark;
use super::spelling;
use crate::syntax::code::Outer;
use crate::syntax::diagnostic::{MAX_WARNINGS, quote};
use crate::syntax::words::words;
use crate::syntax::{Diagnostic, slips};

impl Request<'_> {
    pub fn warn(&self, piece: Piece<'_>, warnings: &mut Vec<Remark>) {
        if let Key { definition: Some(place), brace: None } = piece.key {
            let cut_short = self.program.skipped.iter().find_map(|skipped| skipped.cut_short.get(&place));
            warnings.extend(cut_short.filter(|_| warnings.len() < MAX_WARNINGS).cloned());
        }
        if let room @ 1.. = MAX_WARNINGS.saturating_sub(warnings.len()) {
            warnings.extend(self.doubts(piece).into_iter().take(room).map(|found| piece.remark(found)));
        }
    }

    /// Each free variable draws the most telling warning that fits it, and no other.
    fn doubts(&self, piece: Piece<'_>) -> Vec<Diagnostic> {
        let (code, is_top) = (&piece.body.code, piece.key.brace.is_none());
        let is_free = |(outer, sense)| matches!(sense, Sense::Free).then_some(outer);
        let mut free: Vec<&Outer> = self.senses(piece).filter_map(is_free).collect();
        if piece.key == Key::TERM
            && !free.is_empty()
            && let Some(stray) = self.stray()
        {
            return vec![stray];
        }
        let mut found = if is_top { code.warnings.clone() } else { Vec::new() };
        if piece.file.letters && !free.is_empty() {
            self.split_words(piece, &mut free, &mut found);
        }
        free.retain(|outer| {
            let why =
                (found.len() < MAX_WARNINGS).then(|| self.explanation(piece, piece.name(outer))).flatten();
            let unexplained = why.is_none();
            found.extend(why.map(|why| free_variable(piece, outer, outer.at, &why)));
            unexplained
        });
        if is_top {
            found.extend(slips::find(code, &piece.statement.text, free.iter().copied()));
        }
        let has_definitions_or_imports = !self.program.is_empty() || !self.program.skipped.is_empty();
        for outer in free.into_iter().filter(|_| has_definitions_or_imports) {
            let is_explained = found.iter().any(|found| found.span.start == outer.at as usize);
            if let Some(at) = outer.applied.filter(|_| !is_explained && found.len() < MAX_WARNINGS) {
                found.push(free_variable(piece, outer, at, &self.undefined_function(piece.name(outer))));
            }
        }
        found
    }

    fn stray(&self) -> Option<Diagnostic> {
        let continued = self.program.continued(self.statement).map(|(_, warning)| warning);
        continued.or_else(|| self.program.aside(self.statement))
    }

    fn undefined_function(&self, name: &str) -> String {
        let mut why = "it is applied to arguments, but is not defined".to_owned();
        let nearest = self.program.nearest.to(name, self.program.names());
        if !nearest.is_empty() {
            why += &format!("; nearest to it: {nearest}");
        }
        if STANDARD.find(name, usize::MAX).is_some() {
            why += &format!("; {IN_STD}");
        }
        why
    }

    /// Under `--letters`: the capitalised words that left `free` letters, which they then explain.
    fn split_words(&self, piece: Piece<'_>, free: &mut Vec<&Outer>, found: &mut Vec<Diagnostic>) {
        let whole: HashSet<&str> = piece.body.code.tree.names.iter().collect();
        let free_names: HashSet<&str> = free.iter().map(|outer| piece.name(outer)).collect();
        let is_free = |letter: char| free_names.contains(&*letter.encode_utf8(&mut [0; 4]));
        let (head, mut seen) = (piece.statement.defined(), HashSet::new());
        for word in words(&piece.statement.text, None) {
            let (name, rest) = (word.name, &word.name[word.name.ceil_char_boundary(1)..]);
            let is_split = name.starts_with(char::is_uppercase)
                && rest.contains(char::is_alphabetic)
                && !whole.contains(name);
            if !is_split || !name.contains(is_free) || head.as_ref() == Some(&word.span) || !seen.insert(name)
            {
                continue;
            }
            // `Kab` applies a defined `K` to free variables, and `Succ` is no use of `S`.
            let is_word = name.contains(|letter: char| letter.is_uppercase() && is_free(letter))
                || (rest.chars().filter(|letter| letter.is_lowercase()).count() > 1
                    && !slips::is_textbook(rest));
            let unknown = || is_word.then(|| "it is not defined".into());
            let Some(why) = self.elsewhere(piece, name).or_else(unknown) else { continue };
            found.push(Diagnostic::new(
                word.span,
                format!("`--letters` splits {} into letters: {why}", quote(name)),
            ));
            free.retain(|outer| !name.contains(piece.name(outer)));
            if found.len() >= MAX_WARNINGS {
                return;
            }
        }
    }

    /// Where `name` is defined, or was meant to be, out of the sight of `piece`.
    fn elsewhere(&self, piece: Piece<'_>, name: &str) -> Option<String> {
        let Some(place) = self.program.find(name, usize::MAX) else {
            return self.program.skipped_line_with(name);
        };
        let (file, defined) = self.program.get(place);
        let line = defined.statement.line;
        if std::ptr::eq(&defined.statement, piece.statement) {
            None
        } else if std::sync::Arc::ptr_eq(file, piece.file) {
            Some(format!(
                "it is defined only further down, at line {line}; move it up, or pass `--any-order`"
            ))
        } else {
            Some(format!("it is defined at {}:{line}, which this file does not import above", file.label))
        }
    }

    /// Why `name` is free in `piece`, if a definition or a parameter was probably meant.
    fn explanation(&self, piece: Piece<'_>, name: &str) -> Option<String> {
        let in_braces = piece.key.brace.is_some();
        if self.parameters.iter().any(|(parameter, _)| *parameter == name) {
            return Some(format!("a parameter is seen only in braces; write `{{{name}}}`"));
        } else if in_braces && name == "n" && self.program.find(name, usize::MAX).is_none() {
            return Some("give it values with `--param n=1..10`".into());
        } else if let Some(why) = self.elsewhere(piece, name) {
            return Some(why);
        } else if self.program.find(name, usize::MAX).is_some() {
            return None;
        } else if in_braces && STANDARD.find(name, usize::MAX).is_some() {
            return Some(IN_STD.into());
        } else if name.chars().nth(1).is_none() || self.program.is_empty() {
            return None;
        }
        let meant = spelling::variants(name).find(|other| self.program.find(other, usize::MAX).is_some());
        meant.map(|other| format!("did you mean {}?", quote(&other)))
    }
}

const IN_STD: &str = "`std` defines it; write `import \"std\"`, or pass `--with std`";

fn free_variable(piece: Piece<'_>, outer: &Outer, at: u32, why: &str) -> Diagnostic {
    let message = format!("{} is a free variable: {why}", quote(piece.name(outer)));
    Diagnostic::new(piece.body.code.tree.span(outer.name, at), message)
}
