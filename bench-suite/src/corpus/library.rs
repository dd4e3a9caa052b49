//! Gives the engine the files that programs import, from the disk or from the binary.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Cursor};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use include_dir::{Dir, include_dir};
use liam_engine::Limits;
use liam_engine::program::{Files, Options, Reader, Remark};
use liam_engine::syntax::LetMode;

use super::place::Problem;
use super::source::{MAX_BYTES, Origin};
use crate::host::memory;
use crate::lines;
use crate::plan::Shaping;
use crate::results::Digest;
use crate::show;

pub static BUILT_IN: Dir<'_> = include_dir!("$LIAM_CORPORA");

/// The folder that the files of `corpora/` seem to lie in.
pub const BUILT_IN_FOLDER: &str = "(built in)";

/// Of all the files that are built in.
pub fn built_in_digest() -> Digest {
    let (mut digest, mut folders) = (xxhash_rust::xxh3::Xxh3Default::new(), vec![&BUILT_IN]);
    while let Some(folder) = folders.pop() {
        folder.files().for_each(|file| digest.update(file.contents()));
        folders.extend(folder.dirs());
    }
    Digest(digest.digest())
}

/// Definitions are kept, at some tens of bytes a character once a term needs them.
pub fn most_definition_bytes() -> usize {
    memory::longest_text(16 * MAX_BYTES) / 16
}

/// The path within `corpora/`, of one that is built in.
fn built_in(path: &Path) -> Option<PathBuf> {
    let mut inside = PathBuf::new();
    for part in path.strip_prefix(BUILT_IN_FOLDER).ok()?.components() {
        match part {
            Component::ParentDir => _ = inside.pop(),
            Component::Normal(name) => inside.push(name),
            _ => {}
        }
    }
    Some(inside)
}

fn built_in_bytes(inside: &Path) -> io::Result<&'static [u8]> {
    BUILT_IN
        .get_file(inside)
        .map(|file| file.contents())
        .ok_or_else(|| io::Error::other("it is not built in"))
}

/// The file at `path`, on the disk or built in.
pub fn origin(path: &Path) -> io::Result<Origin> {
    match built_in(path) {
        Some(inside) => Ok(Origin::Memory(built_in_bytes(&inside)?.into())),
        None => Ok(Origin::File(path.to_owned())),
    }
}

#[derive(Default)]
pub struct Disk {
    /// Each file that was imported, by its canonical path.
    pub imported: HashSet<PathBuf>,
}

impl Files for Disk {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        match built_in(path) {
            Some(inside) => lines::read_all(Cursor::new(built_in_bytes(&inside)?), MAX_BYTES),
            None => lines::read_all(File::open(path)?, most_definition_bytes()),
        }
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        if let Some(inside) = built_in(path) {
            return built_in_bytes(&inside).map(|_| Path::new(BUILT_IN_FOLDER).join(inside));
        } else if path.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // A pipe has no canonical path.
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.imported.insert(identity.clone());
        Ok(identity)
    }
}

/// The reader that the entries with like settings share, so that each library is read once.
pub struct Libraries(Mutex<Reader<Disk>>);

impl Libraries {
    pub fn options(shaping: &Shaping, lets: LetMode) -> Options {
        let mut options = Options::default();
        (options.lets, options.letters, options.numerals) = (lets, shaping.letters, shaping.numerals);
        options.fix = shaping.fix.unwrap_or_default();
        options.limits = Limits::default()
            .steps(shaping.max_brace_steps.unwrap_or(Options::BRACE_STEPS))
            .bytes(memory::longest_text(2 << 30) as u64);
        options
    }

    pub fn new(options: Options, with: &[PathBuf]) -> Result<Self> {
        let mut reader = Reader::with_files(options, Disk::default());
        for path in with {
            reader.preload(path).map_err(|error| match error.downcast::<Remark>() {
                Ok(remark) => Problem::from(remark),
                Err(error) => Problem::new(error.to_string()),
            })?;
        }
        if let Some(path) = with.first()
            && reader.begin("", Path::new("")).imported_texts().next().is_none()
        {
            let advice = "a library has lines such as `name = t`, from the first column";
            show::warning(format_args!(
                "{} defines nothing; {advice}",
                show::plain(&path.display().to_string())
            ));
        }
        Ok(Self(Mutex::new(reader)))
    }

    pub fn reader(&self) -> MutexGuard<'_, Reader<Disk>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Libraries {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Libraries")
    }
}
