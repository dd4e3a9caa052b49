//! The terms that the reader puts in: fixed-point combinators and numerals.

use std::sync::LazyLock;

use crate::term::{Names, Op, Term};

/// The combinator `F` that ties a recursive definition: `let r = F (\r. u)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fix {
    /// `\f. (\x. x x) (\x. f (x x))`, which John Tromp's files assume.
    #[default]
    Short,
    /// `\f. (\x. f (x x)) (\x. f (x x))`.
    Curry,
    /// `T T`, with `T = \x y. y (x x y)`.
    Turing,
    /// `T T (\f x. f x)`, with `T = \x n y. n y (x x ((\n f x. n f (n f x)) n) y)`. It unrolls its
    /// function 1, 2, 4, … times, and is from the GitHub repository TravisLEBLANC1/IAM_reasonable_agda.
    Inlining,
    /// `T T`, with `T = \x y. y (\z. x x y z)`: it hands a function itself as an abstraction.
    Value,
}

impl Fix {
    /// Every fixed point.
    pub const ALL: &[Self] = &[Self::Short, Self::Curry, Self::Turing, Self::Inlining, Self::Value];

    /// The name on the command line and in records.
    pub fn name(self) -> &'static str {
        ["short", "curry", "turing", "inlining", "value"][self as usize]
    }

    /// The combinator.
    pub fn term(self) -> &'static Term {
        static TERMS: LazyLock<[Term; 5]> = LazyLock::new(|| {
            let (turing, inlining) = ("XY@0@@110", "XNY@@10@@@22@NFX@@21@@21010");
            let [turing, inlining] = [format!("@{turing}{turing}"), format!("@@{inlining}{inlining}FX@10")];
            let value = format!("@{0}{0}", "XY@0Z@@@2210");
            ["F@X@00X@1@00", "F@X@1@00X@1@00", &turing, &inlining, &value].map(from_prefix)
        });
        &TERMS[self as usize]
    }
}

/// Reads `@` as an application, a digit as an index from 0, and a capital as a λ that binds that letter.
fn from_prefix(code: &str) -> Term {
    let mut names = Names::default();
    let op = |c: char| match c.to_digit(10) {
        Some(index) => Op::Bound(index),
        None if c == '@' => Op::App,
        None => Op::Lam(names.push(&c.to_lowercase().to_string())),
    };
    let ops: Vec<Op> = code.chars().map(op).collect();
    Term::link(&ops, names)
}

/// A way to write numbers as terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numerals {
    /// `\f x. f (f … x)`.
    #[default]
    Church,
    /// `\z s. z` for 0, and `\z s. s m` for m + 1.
    Scott,
}

impl Numerals {
    /// Every kind of numeral.
    pub const ALL: &[Self] = &[Self::Church, Self::Scott];

    /// The largest number that the reader writes out.
    pub const LARGEST: u32 = 1_000_000;

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        ["church", "scott"][self as usize]
    }

    pub(crate) fn size(self, n: u32) -> u64 {
        3 + u64::from(n) * if self == Self::Church { 2 } else { 4 }
    }

    /// The constructors of the numeral `n`, whose binders join `names`.
    pub(super) fn ops(self, n: u32, names: &mut Names) -> impl Iterator<Item = Op> + use<> {
        use Op::{App, Bound, Lam};
        let words = if self == Self::Church { ["f", "x"] } else { ["z", "s"] };
        let [outer, inner] = words.map(|word| Lam(names.push(word)));
        let (successor, zero) = match self {
            Self::Church => (vec![App, Bound(1)], Bound(0)),
            Self::Scott => (vec![App, Bound(0), outer, inner], Bound(1)),
        };
        let len = successor.len() * n as usize;
        [outer, inner].into_iter().chain(successor.into_iter().cycle().take(len)).chain([zero])
    }
}
