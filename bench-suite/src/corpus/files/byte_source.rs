//! Bytes, wherever they are.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

use xxhash_rust::xxh3::Xxh3Default;

use crate::host::memory;

/// The most that a term file, or one term of a stream, may have.
pub const MAX_BYTES: usize = 256 << 20;

#[derive(Clone, Debug)]
pub enum ByteSource {
    File(PathBuf),
    Memory(Arc<[u8]>),
    /// Standard input or a pipe, which can be read only once.
    Stream(Option<PathBuf>),
    /// A stream, saved to be read twice.
    Saved(Arc<tempfile::NamedTempFile>),
}

impl ByteSource {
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
