//! The choices that shape a program's terms.

use crate::Limits;
use crate::syntax::{Fix, LetMode, Numerals};

/// How a program is read. The default leaves every term as `str::parse` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What a definition means that uses its own name.
    pub lets: LetMode,
    /// Whether every name is one letter, as in `λxy.xy`, but for the words that definitions name.
    pub letters: bool,
    /// Whether a name may mean a definition further down, so that definitions can use each other.
    pub any_order: bool,
    /// What undefined numbers are. With none, they are Church's in braces and variables elsewhere.
    pub numerals: Option<Numerals>,
    /// The combinator of recursive definitions.
    pub fix: Fix,
    /// What computing one pair of braces may take, on the call-by-need KAM. The bytes also bound the
    /// nodes that braces and numerals add to one term.
    pub limits: Limits,
}

impl Options {
    /// The steps that a pair of braces may take by default.
    pub const BRACE_STEPS: u64 = 100_000_000;
}

impl Default for Options {
    fn default() -> Self {
        let limits = Limits::default().steps(Self::BRACE_STEPS);
        Self {
            lets: LetMode::Auto,
            letters: false,
            any_order: false,
            numerals: None,
            fix: Fix::Short,
            limits,
        }
    }
}
