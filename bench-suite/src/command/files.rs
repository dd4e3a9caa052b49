//! Reading and writing the files that commands are asked for.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::host::signals::{self, Deferred};
use crate::results::{Files, Reader};

/// Which of the `known` endings a file's name has.
pub fn ending(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let found =
        known.iter().find(|ending| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending)));
    found.copied().with_context(|| {
        format!("cannot tell the format of {}; end its name in .{}", path.display(), known.join(", ."))
    })
}

/// Results files, to be read together. One that is named twice is read once.
pub fn results(paths: &[PathBuf]) -> Result<Files> {
    if let Some(pipe) = paths.iter().find(|path| path.exists() && !path.is_file()) {
        bail!("{} is not a file; results files are read more than once", pipe.display());
    }
    Files::new(crate::show::distinct(paths.iter().cloned()), Reader::open)
}

pub fn write_text(path: &Path, text: &str) -> Result<()> {
    write_file(path, |file| Ok(file.write_all(text.as_bytes())?))
}

/// A file being written. Its errors name it, and a signal to end is one of them.
pub struct Draft<'a> {
    file: &'a File,
    path: &'a Path,
    signals: Option<&'a Deferred>,
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let stopped = self.signals.and_then(Deferred::exit_code).is_some();
        let written = if stopped { Err(io::Error::other("stopped")) } else { self.file.write(bytes) };
        written.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", self.path.display()))
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a whole file or nothing: a failure, a signal or a power cut leaves what was there.
pub fn write_file(path: &Path, fill: impl FnOnce(&mut Draft<'_>) -> Result<()>) -> Result<()> {
    let failure = || format!("cannot write {}", path.display());
    if path.exists() && !path.is_file() {
        return fill(&mut Draft { file: &File::create(path).with_context(failure)?, path, signals: None });
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made first, so that the draft is gone by the time that a signal is obeyed.
    let signals = signals::defer()?;
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".liam-").make_in(folder, create).with_context(failure)?;
    if let Ok(replaced) = target.metadata() {
        draft.as_file().set_permissions(replaced.permissions()).with_context(failure)?;
    }
    fill(&mut Draft { file: draft.as_file(), path, signals: Some(&signals) })?;
    draft.as_file().sync_all().with_context(failure)?;
    draft.persist(&target).map_err(|error| error.error).with_context(failure)?;
    // Not every system can sync a folder, and the file is whole either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The results files directly in `folder`, by name.
pub fn results_in(folder: &Path) -> Result<Vec<std::path::PathBuf>> {
    let list =
        || std::fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect::<std::io::Result<Vec<_>>>();
    let mut files = list().with_context(|| format!("cannot read {}", folder.display()))?;
    files.retain(|path| path.extension().is_some_and(|ending| ending == "jsonl") && path.is_file());
    anyhow::ensure!(!files.is_empty(), "{} has no .jsonl file", folder.display());
    files.sort();
    Ok(files)
}
