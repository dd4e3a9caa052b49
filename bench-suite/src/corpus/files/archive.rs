//! The sources of a results file, as files in memory. No name in it ever reaches the disk.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use xxhash_rust::xxh3::xxh3_64;

use super::built_in::BUILT_IN_FOLDER;
use super::byte_source::ByteSource;
use super::relative::{ELSEWHERE, HOME, normal};
use crate::results::{Digest, StoredSource};
use crate::show;

/// The name under which the standard library is stored. No path is stored so.
pub const STD: &str = "std";

#[derive(Debug)]
pub struct Archive {
    pub(super) sources: Vec<StoredSource>,
    pub(super) std: Option<String>,
    /// Each with its identity. The order is that of a search through the folders.
    files: BTreeMap<PathBuf, (Arc<[u8]>, PathBuf)>,
    folders: HashSet<PathBuf>,
}

fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// The bytes of a source, or why it has none.
fn bytes(source: &StoredSource) -> Result<Vec<u8>, String> {
    let name = if source.name == "-" { "standard input".into() } else { show::plain(&source.name) };
    let bytes = source.text.clone().map(String::into_bytes).or_else(|| from_hex(source.hex.as_ref()?));
    match (bytes, source.digest) {
        (Some(bytes), digest) if digest.is_none_or(|digest| digest == Digest(xxh3_64(&bytes))) => Ok(bytes),
        (Some(_), _) => Err(format!("{name}, whose stored text does not fit its digest")),
        (None, Some(Digest(digest))) => Err(format!("{name}, of which it has only the digest {digest:016x}")),
        (None, None) => Err(format!("{name}, which was streamed")),
    }
}

impl Archive {
    /// Fails, with what is missing, unless every source is whole.
    pub fn new(sources: Vec<StoredSource>) -> Result<Self> {
        let mut archive =
            Self { sources: Vec::new(), std: None, files: BTreeMap::new(), folders: HashSet::new() };
        let mut missing = Vec::new();
        for source in &sources {
            let (name, identity) =
                (normal(source.name.as_ref()), source.same_as.as_ref().unwrap_or(&source.name));
            match bytes(source) {
                Ok(bytes) if source.name == STD => {
                    archive.std = Some(String::from_utf8_lossy(&bytes).into_owned())
                }
                Ok(bytes) => {
                    archive.folders.extend(name.ancestors().skip(1).take(DEEPEST).map(Path::to_owned));
                    archive.files.insert(name, (bytes.into(), identity.into()));
                }
                Err(why) => missing.push(why),
            }
        }
        if !missing.is_empty() {
            let more =
                if missing.len() > 5 { format!("\n  and {} more", missing.len() - 5) } else { String::new() };
            bail!("it lacks\n  {}{more}", missing[..missing.len().min(5)].join("\n  "));
        }
        Ok(Self { sources, ..archive })
    }

    /// The name that `path` was stored under. A text may import by an absolute path, or through the
    /// home folder; the name is then the end of that path.
    fn name(&self, path: &Path) -> Option<PathBuf> {
        let (path, is_known) =
            (normal(path), |name: &PathBuf| self.files.contains_key(name) || self.folders.contains(name));
        let roots: &[&str] = if path.has_root() { &["", ELSEWHERE, HOME] } else { &[HOME] };
        let parts: Vec<Component<'_>> = path.components().collect();
        let ends = (1..parts.len().min(DEEPEST)).map(|cut| parts[cut..].iter().collect::<PathBuf>());
        let names = ends.flat_map(|end| roots.iter().map(move |root| Path::new(root).join(&end)));
        std::iter::once(path.clone()).chain(names).find(is_known)
    }

    fn file(&self, path: &Path) -> io::Result<&(Arc<[u8]>, PathBuf)> {
        let file = self.name(path).and_then(|name| self.files.get(&name));
        file.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "the results file does not have it"))
    }

    pub(super) fn open(&self, path: &Path) -> io::Result<ByteSource> {
        self.file(path).map(|(bytes, _)| ByteSource::Memory(bytes.clone()))
    }

    pub(super) fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        self.file(path).map(|(_, identity)| identity.clone())
    }

    pub(super) fn is_folder(&self, path: &Path) -> bool {
        self.name(path).is_some_and(|name| self.folders.contains(&name))
    }

    /// The files under `folder`, by their paths from there.
    pub(super) fn files_under(&self, folder: &Path) -> Vec<&Path> {
        let Some(folder) = self.name(folder) else { return Vec::new() };
        let is_apart =
            |inside: &Path| [BUILT_IN_FOLDER, ELSEWHERE, HOME].iter().any(|root| inside.starts_with(root));
        let inside = self.files.keys().filter_map(|name| name.strip_prefix(&folder).ok());
        inside.filter(|inside| !is_apart(inside) && inside.is_relative()).collect()
    }
}

/// The work on a name grows with the square of its parts.
const DEEPEST: usize = 256;
