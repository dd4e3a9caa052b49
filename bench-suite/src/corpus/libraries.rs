//! Gives the engine the files that programs import.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use liam_engine::Limits;
use liam_engine::program::{Files, Options, Reader, Remark, STD};
use liam_engine::syntax::LetMode;

use super::files::{FileSystem, MAX_BYTES};
use super::problem::Problem;
use crate::host::memory;
use crate::lines;
use crate::plan::Shaping;
use crate::show;

/// Definitions are kept, at some tens of bytes a character once a term needs them.
pub fn most_definition_bytes() -> usize {
    memory::longest_text(16 * MAX_BYTES) / 16
}

pub struct Imports(Arc<FileSystem>);

/// A library called `-` is a file, and not standard input.
fn as_file(path: &Path) -> &Path {
    if path.as_os_str() == "-" { Path::new("./-") } else { path }
}

impl Files for Imports {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        lines::read_all(self.0.peek(as_file(path))?.open()?, most_definition_bytes())
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        self.0.import(as_file(path))
    }
}

/// The reader that the entries with like settings share, so that each library is read once.
pub struct Libraries {
    reader: Mutex<Reader<Imports>>,
    warned: Mutex<HashSet<Remark>>,
}

impl Libraries {
    pub fn options(shaping: &Shaping, lets: LetMode) -> Options {
        let mut options = Options::default();
        (options.lets, options.letters, options.numerals) = (lets, shaping.letters, shaping.numerals);
        options.any_order = shaping.any_order;
        options.fix = shaping.fix.unwrap_or_default();
        options.limits = Limits::default()
            .steps(shaping.max_brace_steps.unwrap_or(Options::BRACE_STEPS))
            .bytes(memory::longest_text(2 << 30) as u64);
        options
    }

    pub fn new(options: Options, with: &[PathBuf], files: &Arc<FileSystem>) -> Result<Self> {
        let mut reader = Reader::with_files(options, Imports(files.clone()));
        files.stored_std().inspect(|text| reader.replace_std(text));
        let has_std = with.iter().any(|path| path.as_os_str() == "std");
        if has_std && reader.files().read(Path::new("std.lam")).is_ok_and(|own| own != STD) {
            show::warning("--with std takes liam's own `std`, not ./std.lam; for that, pass --with std.lam");
        }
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
        Ok(Self { reader: Mutex::new(reader), warned: Mutex::default() })
    }

    pub fn reader(&self) -> MutexGuard<'_, Reader<Imports>> {
        self.reader.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The warnings given so far. One about a definition would recur with every term that needs it.
    pub fn warned(&self) -> MutexGuard<'_, HashSet<Remark>> {
        self.warned.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Libraries {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Libraries")
    }
}
