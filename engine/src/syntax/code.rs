//! A text whose variables have found their binders.

use super::alphabet::is_operator;
use super::diagnostic::{Diagnostic, quote};
use super::encodings::Fix;
use super::tree::Tree;

/// What is said of an operator that nothing binds.
pub(crate) const UNDEFINED: &str = "is not defined";

/// A resolved text.
pub(crate) struct Code {
    pub tree: Tree,
    /// All that is outside braces.
    pub top: Unit,
    pub braces: Vec<Unit>,
    /// Whether it is a definition that names itself.
    pub recursive: bool,
    pub warnings: Vec<Diagnostic>,
}

/// The text, or the inside of a pair of braces, without the braces in it.
#[derive(Default)]
pub(crate) struct Unit {
    pub root: u32,
    /// The first byte of its braces.
    pub at: usize,
    pub outers: Vec<Outer>,
    /// The braces directly in it, by their place in [`Code::braces`].
    pub braces: Vec<u32>,
    pub(super) nodes: u64,
    pub(super) ties: u64,
}

/// A name that the text does not bind.
pub(crate) struct Outer {
    pub name: u32,
    /// Where it first stands.
    pub at: u32,
    pub occurrences: u32,
    /// Where it is first applied to an argument.
    pub applied: Option<u32>,
}

impl Code {
    /// Whether a later letter of `word` is an open name, as in `Kxy = x` and not in `And = λxy.xyx`.
    pub fn leaves_open_a_letter_of(&self, word: &str) -> bool {
        let later = &word[word.ceil_char_boundary(1)..];
        self.top.outers.iter().map(|outer| self.tree.names.get(outer.name)).any(|name| later.contains(name))
    }

    /// Fails at an operator that nothing binds. As a free variable, `a + b` would pass for arithmetic.
    pub fn check_operators(&self, is_defined: impl Fn(&str) -> bool) -> Result<(), Diagnostic> {
        let outers = std::iter::once(&self.top).chain(&self.braces).flat_map(|unit| &unit.outers);
        let mut named = outers.map(|outer| (self.tree.names.get(outer.name), outer));
        let Some((name, outer)) = named.find(|(name, _)| is_operator(name) && !is_defined(name)) else {
            return Ok(());
        };
        let advice = match name {
            "$" => "for `f $ g x` write `f (g x)`".into(),
            _ => format!(
                "an operator is defined above its uses and written first, as in {}",
                quote(&format!("{name} m n"))
            ),
        };
        Err(Diagnostic::new(
            self.tree.span(outer.name, outer.at),
            format!("{} {UNDEFINED}; {advice}", quote(name)),
        ))
    }

    /// The inside of these braces, or else the top.
    pub fn unit(&self, brace: Option<u32>) -> &Unit {
        brace.map_or(&self.top, |brace| &self.braces[brace as usize])
    }
}

impl Unit {
    /// Whether it has a recursive definition.
    pub fn is_tied(&self) -> bool {
        self.ties > 0
    }

    /// Its nodes, with one for each variable and pair of braces.
    pub fn size(&self, fix: Fix) -> u64 {
        self.nodes + if self.ties == 0 { 0 } else { self.ties * (fix.term().size() as u64 + 2) }
    }
}
