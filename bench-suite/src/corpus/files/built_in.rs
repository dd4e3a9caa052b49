//! The files of `corpora/`, which are in the binary.

use std::io;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::byte_source::ByteSource;
use super::relative::normal;
use crate::results::Digest;

static BUILT_IN: Dir<'_> = include_dir!("$LIAM_CORPORA");

/// The folder that they seem to lie in.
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

/// The file, if `path` is in their folder.
pub fn open(path: &Path) -> Option<io::Result<ByteSource>> {
    let file = BUILT_IN.get_file(normal(path.strip_prefix(BUILT_IN_FOLDER).ok()?));
    Some(
        file.map(|file| ByteSource::Memory(file.contents().into()))
            .ok_or_else(|| io::Error::other("it is not built in")),
    )
}

/// Those directly in their folder.
pub fn paths() -> Vec<PathBuf> {
    BUILT_IN.files().map(|file| Path::new(BUILT_IN_FOLDER).join(file.path())).collect()
}
