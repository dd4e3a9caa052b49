//! The sources of a batch, as its header has them.

use std::collections::{HashMap, HashSet};
use std::io::Read;

use xxhash_rust::xxh3::Xxh3Default;

use super::archive::STD;
use super::byte_source::ByteSource;
use super::file_system::FileSystem;
use crate::results::{Digest, StoredSource};

/// Every reader of a results file reads its header, and every shard repeats it.
const MOST_OF_ONE: usize = 1 << 20;
const MOST_OF_ALL: usize = 8 << 20;

/// With its bytes if they fit the `room`, which they then take. None if it cannot be read.
fn stored(name: String, origin: &ByteSource, room: &mut usize) -> Option<StoredSource> {
    let mut source = StoredSource { name, ..StoredSource::default() };
    if origin.is_stream() {
        return Some(source);
    }
    let (most, mut bytes, mut digest) = (MOST_OF_ONE.min(*room), Vec::new(), Xxh3Default::new());
    origin.open().ok()?.take(most as u64 + 1).read_to_end(&mut bytes).ok()?;
    if bytes.len() > most {
        origin.feed(&mut digest);
        return Some(StoredSource { digest: Some(Digest(digest.digest())), ..source });
    }
    *room -= bytes.len();
    digest.update(&bytes);
    source.digest = Some(Digest(digest.digest()));
    match std::str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')) {
        Some(text) => source.text = Some(text.to_owned()),
        None => source.hex = Some(bytes.iter().map(|byte| format!("{byte:02x}")).collect()),
    }
    Some(source)
}

impl FileSystem {
    /// All that has been opened, and then `std`, if it is given.
    pub fn sources(&self, std: Option<&str>) -> Vec<StoredSource> {
        if let Some(archive) = &self.archive {
            return archive.sources.clone();
        }
        let (mut room, mut names, mut first_names) = (MOST_OF_ALL, HashSet::new(), HashMap::new());
        let std = std.and_then(|text| stored(STD.into(), &ByteSource::text(text), &mut room));
        let (files, identities) = {
            let opened = self.opened();
            (opened.files.clone(), opened.identities.clone())
        };
        let mut sources = Vec::new();
        for (path, origin) in files {
            let name = self.stored_name(&path).to_string_lossy().into_owned();
            let name = if name == STD { format!("./{name}") } else { name };
            let first =
                identities.get(&path).map(|identity| first_names.entry(identity).or_insert(name.clone()));
            let same_as = first.filter(|first| **first != name).cloned();
            if names.insert(name.clone()) {
                sources.extend(
                    stored(name, &origin, &mut room).map(|source| StoredSource { same_as, ..source }),
                );
            }
        }
        sources.extend(std);
        sources
    }
}
