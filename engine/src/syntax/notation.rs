//! The choices that decide what a text means.

/// A way to write terms as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `\x. x x`, `t[x <- u]`, `let`.
    #[default]
    Named,
    /// `\\2 (1 2)`, with indices from 1, and `t[u]` for an explicit substitution.
    DeBruijn,
    /// Binary λ-calculus, written with the characters `0` and `1`.
    Bits,
    /// `\\1 (0 1)`: as [`DeBruijn`](Self::DeBruijn), with indices from 0.
    DeBruijnFromZero,
}

/// What a `let` means when its definition uses the name being defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LetMode {
    /// Recursion, unless an outer binder has that name: then the outer one, with a warning.
    #[default]
    Auto,
    /// Always recursion, through a fixed-point combinator.
    Recursive,
    /// Never recursion.
    Plain,
}
