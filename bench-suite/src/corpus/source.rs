//! Where terms come from.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use liam_engine::generate::{ClosedTerms, Family, RandomTerms, SizeError};
use liam_engine::syntax::Notation;

use super::files::Origin;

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

#[derive(Clone, Debug)]
pub struct Text {
    pub origin: Origin,
    /// What messages call it.
    pub label: String,
    /// Of its file, if it has one.
    pub path: Option<PathBuf>,
    /// Where its imports start.
    pub folder: PathBuf,
    pub format: Format,
    /// It is one term, whatever its layout.
    pub whole: bool,
    /// Its one term has the entry's name, without a line number.
    pub named: bool,
    /// It was found in a folder, and so is skipped if it is a library.
    pub found: bool,
    /// Its terms must use the parameter.
    pub is_family: bool,
    /// The normal forms of its terms.
    pub answers: Option<Box<Text>>,
}

#[derive(Clone, Debug)]
pub enum Source {
    Text(Text),
    Family(&'static Family, Vec<u32>),
    Random(RandomTerms, u64),
    Closed(ClosedTerms),
    /// An input that cannot be read, with the reason.
    Broken(String),
}

impl Source {
    pub fn is_turing(&self) -> bool {
        matches!(self, Self::Text(Text { format: Format::Turing, .. }))
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RandomKind {
    /// Every closed term of the size is equally likely
    #[default]
    Uniform,
    /// Many β-redexes, and some explicit substitutions
    RedexRich,
}

impl RandomKind {
    pub fn terms(self, size: u32, seed: u64) -> Result<RandomTerms, SizeError> {
        match self {
            Self::Uniform => RandomTerms::uniform(size, seed),
            Self::RedexRich => RandomTerms::redex_rich(size, seed),
        }
    }
}

pub fn family(name: &str) -> Result<&'static Family, String> {
    let names = || Family::ALL.iter().map(Family::name).collect::<Vec<&str>>().join(", ");
    Family::named(name).ok_or_else(|| format!("there is no family `{name}`; choose among {}", names()))
}
