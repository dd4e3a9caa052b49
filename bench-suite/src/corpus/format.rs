//! The notations of input files, and their endings.

use std::path::Path;

use clap::ValueEnum;
use liam_engine::syntax::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// \x. x x
    #[value(alias = "lam")]
    Named,
    /// \1 1
    #[value(alias = "db")]
    Debruijn,
    /// \0 0
    Debruijn0,
    /// Binary λ-calculus as text
    Blc,
    /// Binary λ-calculus, packed
    Blc8,
    /// A Turing machine
    #[value(alias = "tm")]
    Turing,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        // `.Blc` is the other usual ending of the packed form.
        let ending = path.extension()?.to_str()?;
        if ending == "Blc" {
            Some(Self::Blc8)
        } else {
            Self::from_str(ending, true).ok().filter(|&format| ending.len() <= 4 || format == Self::Turing)
        }
    }

    pub fn notation(self) -> Notation {
        match self {
            Self::Named | Self::Turing => Notation::Named,
            Self::Debruijn => Notation::DeBruijn,
            Self::Debruijn0 => Notation::DeBruijnFromZero,
            Self::Blc | Self::Blc8 => Notation::Bits,
        }
    }
}
