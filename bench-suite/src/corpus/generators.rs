//! The names of the built-in generators of terms.

use clap::ValueEnum;
use liam_engine::generate::{Family, RandomTerms, SizeError};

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
