//! Where terms come from.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ValueEnum;
use liam_engine::generate::{ClosedTerms, Family, RandomTerms, SizeError};
use liam_engine::syntax::Notation;
use xxhash_rust::xxh3::Xxh3Default;

use crate::host::memory;

/// The most that a term file, or one term of a stream, may have.
pub const MAX_BYTES: usize = 256 << 20;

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

/// Bytes that hold terms.
#[derive(Clone, Debug)]
pub enum Origin {
    File(PathBuf),
    Memory(Arc<[u8]>),
    /// Standard input or a pipe, which can be read only once.
    Stream(Option<PathBuf>),
    /// A stream, saved to be read twice.
    Saved(Arc<tempfile::NamedTempFile>),
}

impl Origin {
    pub fn text(text: &str) -> Self {
        Self::Memory(text.as_bytes().into())
    }

    pub fn is_stream(&self) -> bool {
        matches!(self, Self::Stream(_) | Self::Saved(_))
    }

    pub fn open(&self) -> io::Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::File(path) => {
                let file = File::open(path)?;
                if file.metadata()?.len() > MAX_BYTES as u64 {
                    let advice = "split it, or stream many terms through standard input with `-`";
                    return Err(io::Error::other(format!("a term file may have at most 256 MiB; {advice}")));
                }
                Box::new(file)
            }
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
            Self::Stream(Some(path)) => Box::new(File::open(path)?),
            Self::Stream(None) => Box::new(io::stdin()),
            Self::Saved(file) => Box::new(file.reopen()?),
        })
    }

    /// All of it, unless it is too long.
    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        let (mut bytes, most) = (Vec::new(), memory::longest_text(MAX_BYTES));
        if self.open()?.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
            return Err(io::Error::other(format!("it has more than {} MiB", most >> 20)));
        }
        Ok(bytes)
    }

    /// Adds the content to a digest. An unreadable file adds nothing, and is reported when it is run.
    pub fn feed(&self, digest: &mut Xxh3Default) {
        let (Ok(mut input), mut buffer) = (self.open(), vec![0; 1 << 16]) else { return };
        while let Ok(len @ 1..) = input.read(&mut buffer) {
            digest.write(&buffer[..len]);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Text {
    pub origin: Origin,
    /// What messages call it.
    pub label: String,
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
