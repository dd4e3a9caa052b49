//! A shortcut for the terms that generators write, which come by the million: closed, short, and made only
//! of abstractions, applications and names such as `x` or `x12`. No option or definition changes what
//! such a text means, and it draws no warning. Any other text is left to the parser.

use crate::term::{Linker, Names, Op, Term};

/// A variable's binder is found by a search, which must stay short.
const LONGEST_TEXT: usize = 4096;

/// An abstraction or variable, after the applications whose function starts with it.
struct Piece {
    applications: u32,
    op: Op,
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    pieces: Vec<Piece>,
    size: usize,
    /// The first piece of the application being read.
    first: usize,
    /// The bytes of each binder's name, as one number.
    scope: Vec<u64>,
    names: Names,
}

pub(crate) fn read(text: &str) -> Option<Term> {
    if text.len() > LONGEST_TEXT {
        return None;
    }
    let (pieces, scope) = (Vec::with_capacity(text.len() / 2 + 1), Vec::with_capacity(32));
    let mut reader = Reader { text, at: 0, pieces, size: 0, first: 0, scope, names: Names::default() };
    reader.all()?;
    let mut linker = Linker::new(reader.size);
    for &Piece { applications, op } in &reader.pieces {
        (0..applications).for_each(|_| linker.push(Op::App));
        linker.push(op);
    }
    Some(linker.finish(reader.names))
}

impl Reader<'_> {
    #[inline(always)]
    fn all(&mut self) -> Option<()> {
        // For each open bracket: the application that it is in, and the binders above it.
        let mut brackets = Vec::with_capacity(16);
        loop {
            match self.next() {
                Some(b'(') => {
                    self.begin_argument();
                    brackets.push((std::mem::replace(&mut self.first, self.pieces.len()), self.scope.len()));
                }
                Some(b')') if self.first < self.pieces.len() => {
                    let binders;
                    (self.first, binders) = brackets.pop()?;
                    self.scope.truncate(binders);
                }
                Some(b'\\') => self.binders()?,
                Some(0xce) if self.next() == Some(0xbb) => self.binders()?,
                Some(letter) => {
                    let name = self.name(letter)?;
                    let index = self.scope.iter().rev().position(|&bound| bound == name)?;
                    self.begin_argument();
                    self.add(Op::Bound(index as u32));
                }
                None => return (brackets.is_empty() && self.first < self.pieces.len()).then_some(()),
            }
        }
    }

    /// The next byte that is not a blank.
    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.as_bytes().get(self.at)?;
            self.at += 1;
            if byte != b' ' && byte != b'\n' {
                return Some(byte);
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, letter: u8) -> Option<u64> {
        let mut name = letter.is_ascii_alphabetic().then_some(u64::from(letter))?;
        loop {
            match self.text.as_bytes().get(self.at) {
                None | Some(b' ' | b')' | b'.' | b'(' | b'\n') => return Some(name),
                Some(&digit @ b'0'..=b'9') if name < 1 << 56 => name = name << 8 | u64::from(digit),
                _ => return None,
            }
            self.at += 1;
        }
    }

    /// What follows a λ, up to the dot.
    #[inline(always)]
    fn binders(&mut self) -> Option<()> {
        self.begin_argument();
        let mut next = self.next()?;
        loop {
            let start = self.at - 1;
            let name = self.name(next)?;
            self.scope.push(name);
            let number = self.names.push(&self.text[start..self.at]);
            self.add(Op::Lam(number));
            next = self.next()?;
            if next == b'.' {
                self.first = self.pieces.len();
                return Some(());
            }
        }
    }

    /// What comes next is an argument, unless it starts its application.
    #[inline(always)]
    fn begin_argument(&mut self) {
        if let Some(function) = self.pieces.get_mut(self.first) {
            function.applications += 1;
            self.size += 1;
        }
    }

    #[inline(always)]
    fn add(&mut self, op: Op) {
        self.pieces.push(Piece { applications: 0, op });
        self.size += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RandomTerms;
    use crate::syntax::{LetMode, named};

    /// Whether the shortcut takes `text`. If so, it must give what the parser does.
    fn is_taken(text: &str) -> bool {
        let Some(term) = read(text) else { return false };
        let parsed = named(text, LetMode::Auto).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((&term, term.to_string()), (&parsed.term, parsed.term.to_string()), "{text}");
        assert!(parsed.warnings.is_empty(), "{text}");
        true
    }

    #[test]
    fn generated_terms_are_taken_and_read_as_the_parser_reads_them() {
        let terms = RandomTerms::uniform(90, 1).unwrap();
        assert!((0..200).all(|number| is_taken(&terms.get(number).to_string())));
        assert!(is_taken("λf x1.f(f x1)\n  \\f. f x1"));
    }

    #[test]
    fn no_short_text_is_misread() {
        let tokens = ["x", "y", "1", " ", "(", ")", ".", "\\", "\\x.", "λy."];
        let text = |number: usize, length: u32| -> String {
            (0..length).map(|place| tokens[number / 10usize.pow(place) % 10]).collect()
        };
        let all = (0..=5).flat_map(|length| (0..10usize.pow(length)).map(move |number| text(number, length)));
        assert!(all.filter(|text| is_taken(text) | is_taken(&format!("\\x y. x ({text}) y"))).count() > 100);
    }
}
