//! Opens files, on the disk or in an archive, and keeps the list of them.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::archive::Archive;
use super::built_in::{self, BUILT_IN_FOLDER};
use super::byte_source::ByteSource;
use super::relative::{RelativeNames, normal};

#[derive(Debug, Default)]
pub struct FileSystem {
    /// With one, nothing else is read: not the disk, nor standard input, nor what is built in.
    pub(super) archive: Option<Arc<Archive>>,
    opened: Mutex<Opened>,
    names: OnceLock<RelativeNames>,
}

#[derive(Debug, Default)]
pub(super) struct Opened {
    pub files: Vec<(PathBuf, ByteSource)>,
    ranks: HashMap<PathBuf, usize>,
    folders: Vec<PathBuf>,
    /// The identity of each file that was imported.
    pub identities: HashMap<PathBuf, PathBuf>,
    has_stream: bool,
}

/// A file under a folder.
pub struct Found {
    pub path: PathBuf,
    /// How many parts of the path come after the folder.
    pub depth: usize,
    pub trouble: Option<io::Error>,
}

fn is_hidden(name: &std::ffi::OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

impl FileSystem {
    pub fn new(archive: Option<Arc<Archive>>) -> Self {
        Self { archive, ..Self::default() }
    }

    pub(super) fn opened(&self) -> MutexGuard<'_, Opened> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The file at `path`, which is not thereby a source. `-` is standard input.
    pub fn peek(&self, path: &Path) -> io::Result<ByteSource> {
        let opened = self.opened();
        if let Some(&rank) = opened.ranks.get(path) {
            Ok(opened.files[rank].1.clone())
        } else if let Some(archive) = &self.archive {
            archive.open(path)
        } else if let Some(built_in) = built_in::open(path) {
            built_in
        } else if path.as_os_str() == "-" {
            Ok(ByteSource::Stream(None))
        } else if path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir()) {
            Ok(ByteSource::Stream(Some(path.to_owned())))
        } else {
            Ok(ByteSource::File(path.to_owned()))
        }
    }

    /// A source that may be a stream.
    pub fn stream(&self, path: &Path) -> io::Result<ByteSource> {
        self.peek(path).map(|origin| self.keep(path, origin))
    }

    /// A source that can be read again. Of a stream, all is read now.
    pub fn open(&self, path: &Path) -> io::Result<ByteSource> {
        match self.stream(path)? {
            origin if origin.is_stream() => Ok(self.keep(path, ByteSource::Memory(origin.bytes()?.into()))),
            origin => Ok(origin),
        }
    }

    fn keep(&self, path: &Path, origin: ByteSource) -> ByteSource {
        let Opened { files, ranks, has_stream, .. } = &mut *self.opened();
        let rank = *ranks.entry(path.to_owned()).or_insert(files.len());
        match files.get_mut(rank) {
            Some((_, known)) => known.clone_from(&origin),
            None => files.push((path.to_owned(), origin.clone())),
        }
        *has_stream |= origin.is_stream();
        origin
    }

    /// Makes a library a source, and gives what all its paths have in common.
    pub fn import(&self, path: &Path) -> io::Result<PathBuf> {
        let identity = match &self.archive {
            Some(archive) => archive.identity(path)?,
            None if path.starts_with(BUILT_IN_FOLDER) => normal(path),
            None if path.metadata()?.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            // A pipe has no canonical path.
            None => path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        };
        self.open(path)?;
        self.opened().identities.insert(path.to_owned(), identity.clone());
        Ok(identity)
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.archive.as_ref().map_or_else(|| path.is_dir(), |archive| archive.is_folder(path))
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.archive.as_ref().map_or_else(|| path.is_file(), |archive| archive.open(path).is_ok())
    }

    /// Whether anything is at `path`, even a broken link.
    pub fn has(&self, path: &Path) -> bool {
        match self.archive {
            Some(_) => self.is_file(path) || self.is_folder(path),
            None => path.symlink_metadata().is_ok(),
        }
    }

    /// The files under `folder` that are not hidden, and the folders that cannot be read, by name.
    pub fn search(&self, folder: &Path) -> Vec<Found> {
        self.opened().folders.push(folder.to_owned());
        if let Some(archive) = &self.archive {
            let visible =
                archive.files_under(folder).into_iter().filter(|inside| !inside.iter().any(is_hidden));
            let found = |inside: &Path| Found {
                path: folder.join(inside),
                depth: inside.iter().count(),
                trouble: None,
            };
            return visible.map(found).collect();
        }
        let found = |found: Result<walkdir::DirEntry, walkdir::Error>| match found {
            Ok(found) if found.file_type().is_dir() => None,
            Ok(found) => Some(Found { depth: found.depth(), path: found.into_path(), trouble: None }),
            Err(error) if error.loop_ancestor().is_some() => None,
            Err(error) => {
                let (path, depth) = (error.path().unwrap_or(folder).to_owned(), error.depth().max(1));
                Some(Found { path, depth, trouble: error.into_io_error() })
            }
        };
        let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        walk.filter_entry(|found| found.depth() == 0 || !is_hidden(found.file_name()))
            .filter_map(found)
            .collect()
    }

    /// The files that are built in, or were when the archive was made.
    pub fn built_in(&self) -> Vec<PathBuf> {
        let folder = Path::new(BUILT_IN_FOLDER);
        let Some(archive) = &self.archive else { return built_in::paths() };
        archive.files_under(folder).into_iter().map(|inside| folder.join(inside)).collect()
    }

    /// The standard library, where it is not today's.
    pub fn stored_std(&self) -> Option<&str> {
        self.archive.as_ref()?.std.as_deref()
    }

    /// Whether the file at `path` is a source.
    pub fn has_opened(&self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return false };
        let is_it = |(_, origin): &(PathBuf, ByteSource)| matches!(origin, ByteSource::File(file) if file.canonicalize().is_ok_and(|file| file == path));
        self.opened().files.iter().any(is_it)
    }

    /// Whether some source is standard input or a pipe, which another process cannot read too.
    pub fn has_opened_stream(&self) -> bool {
        self.opened().has_stream
    }

    /// They are chosen for the files opened before the first call.
    pub(super) fn names(&self) -> &RelativeNames {
        self.names.get_or_init(|| {
            let opened = self.opened();
            let paths =
                opened.files.iter().map(|(path, _)| path).chain(&opened.folders).map(PathBuf::as_path);
            let on_disk = paths.filter(|path| !path.starts_with(BUILT_IN_FOLDER) && path.as_os_str() != "-");
            RelativeNames::new(&on_disk.collect::<Vec<&Path>>())
        })
    }

    /// What a results file calls the file or folder at `path`.
    pub fn stored_name(&self, path: &Path) -> PathBuf {
        match self.names().of(path) {
            name if name.as_os_str() == super::archive::STD && name != path => Path::new(".").join(name),
            name => name,
        }
    }

    /// A message for a results file, which must not say where the user's files are.
    pub fn without_folders(&self, message: &str) -> String {
        self.names().within(message)
    }
}
