//! The results file, open for writing.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use std::thread::JoinHandle;

use anyhow::{Context, Result, bail};
use serde::Serialize;

use crate::results::{self, Footer, Header};

/// A job that panics has left nothing half done under these locks.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

pub struct Output {
    pub path: PathBuf,
    file: Mutex<File>,
    /// The last sync that was begun in the background, and the file's length then.
    syncing: Mutex<(Option<JoinHandle<io::Result<()>>>, u64)>,
}

/// A sync is begun once so many bytes wait for one.
const SYNC_EVERY: u64 = 16 << 20;

/// The system reports a failed write only once, so no sync's result may be dropped.
fn join(sync: Option<JoinHandle<io::Result<()>>>) -> io::Result<()> {
    sync.and_then(|sync| sync.join().ok()).unwrap_or(Ok(()))
}

impl Output {
    /// Opens `path` to append, changing nothing yet. Only with `reuse` may it exist.
    pub fn open(path: &Path, reuse: bool) -> Result<Self> {
        let name = path.display();
        let device = path.exists() && !path.is_file();
        let file = match OpenOptions::new()
            .read(!device)
            .append(true)
            .create(true)
            .create_new(!reuse && !device)
            .open(path)
        {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                bail!("{name} exists; pass --resume to complete it, or --force to replace it")
            }
            opened => opened.with_context(|| format!("cannot write {name}"))?,
        };
        // Some cluster file systems have no locks; that is no reason to refuse.
        if !device && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            bail!("another liam is writing {name}");
        }
        Ok(Self { path: path.to_owned(), file: file.into(), syncing: Mutex::default() })
    }

    pub fn lock(&self) -> MutexGuard<'_, File> {
        lock(&self.file)
    }

    /// The file, unless another job is writing it.
    pub fn try_lock(&self) -> Option<MutexGuard<'_, File>> {
        self.file.try_lock().ok()
    }

    /// Empties the file and writes its header.
    pub fn start(&self, header: &Header) -> Result<()> {
        if self.path.is_file() {
            self.lock().set_len(0).with_context(|| self.failure())?;
        }
        self.write_line(header)
    }

    /// Has a large file go to the disk while the jobs work, so that they do not all wait for that at the end.
    pub fn sync_ahead(&self) -> io::Result<()> {
        let (sync, synced) = &mut *lock(&self.syncing);
        let length = self.lock().metadata()?.len();
        if length >= *synced + SYNC_EVERY && sync.as_ref().is_none_or(JoinHandle::is_finished) {
            join(sync.take())?;
            let file = self.lock().try_clone()?;
            // Without a thread, the last sync does it all.
            (*sync, *synced) = (std::thread::Builder::new().spawn(move || file.sync_data()).ok(), length);
        }
        Ok(())
    }

    pub fn close(&self, footer: &Footer) -> Result<()> {
        join(lock(&self.syncing).0.take()).with_context(|| self.failure())?;
        self.write_line(footer)?;
        // A network file system may report a full disk only now.
        if self.path.is_file() { self.lock().sync_data().with_context(|| self.failure()) } else { Ok(()) }
    }

    fn write_line(&self, value: &impl Serialize) -> Result<()> {
        let mut line = Vec::new();
        results::push_line(&mut line, value);
        self.lock().write_all(&line).with_context(|| self.failure())
    }

    pub fn failure(&self) -> String {
        format!("cannot write {}", self.path.display())
    }
}
