//! Reads files into programs, following their imports.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use hashbrown::HashMap;

use super::options::Options;
use super::remark::Remark;
use super::scope::Program;
use crate::syntax::{Diagnostic, Notation, Role, Splitter, Statement};

pub(super) const STD: &str = include_str!(concat!(env!("LIAM_CORPORA"), "/std.lam"));

/// `std` reads alike under all options.
pub(super) static STANDARD: LazyLock<Arc<Program>> = LazyLock::new(|| {
    let text = STD.replace("\r\n", "\n");
    let statements = Splitter::new(Notation::Named, false).all(&text);
    let mut program = Program::new("std", Path::new(""), text, Options::default());
    statements.into_iter().for_each(|statement| program.define(statement));
    Arc::new(program)
});

/// Following imports is the one recursion of the reader.
const DEEPEST: usize = 100;

/// Where imports come from. The engine opens no file itself.
pub trait Files {
    /// The text at `path`, with `\n` for its line ends.
    fn read(&mut self, path: &Path) -> io::Result<String>;

    /// What all the paths of one file have in common.
    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}

impl<F: FnMut(&Path) -> io::Result<String>> Files for F {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        self(path)
    }
}

/// Only `std` can be imported.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &Path) -> io::Result<String> {
        Err(io::Error::other("this reader has no files"))
    }
}

/// Makes programs. It reads each imported file once, however many programs import it.
pub struct Reader<F = NoFiles> {
    options: Options,
    files: F,
    libraries: HashMap<PathBuf, Arc<Program>>,
    /// The files being imported, by identity and by label.
    open: Vec<(PathBuf, String)>,
    prelude: Vec<Arc<Program>>,
}

/// Why a file cannot be imported.
enum Refusal {
    /// It is the import's fault.
    Here(String),
    /// It is that of an import in the file.
    There(Box<Remark>),
}

impl Reader {
    /// A reader of texts that import nothing but `std`.
    pub fn new(options: Options) -> Self {
        Self::with_files(options, NoFiles)
    }
}

impl<F: Files> Reader<F> {
    /// A reader that asks `files` for what is imported.
    pub fn with_files(options: Options, files: F) -> Self {
        Self { options, files, libraries: HashMap::new(), open: Vec::new(), prelude: Vec::new() }
    }

    /// Where imports come from.
    pub fn files(&mut self) -> &mut F {
        &mut self.files
    }

    /// Gives every later program the definitions of the file at `path`, or of `std`, as if it began by
    /// importing it. That file itself sees those given before.
    pub fn preload(&mut self, path: &Path) -> io::Result<()> {
        let library = self.library(Path::new(""), path, true).map_err(|refusal| match refusal {
            Refusal::Here(message) => io::Error::other(message),
            Refusal::There(remark) => io::Error::other(*remark),
        })?;
        self.prelude.push(library);
        Ok(())
    }

    /// Reads the whole `text` of the file at `path`, and gives its terms: those written, or else `main`.
    pub fn read(&mut self, path: impl AsRef<Path>, text: &str) -> (Program, Vec<Statement>) {
        let (program, mut terms) = self.whole(path.as_ref(), text.to_owned(), true);
        if terms.is_empty() {
            terms.extend(program.main());
        }
        (program, terms)
    }

    /// A program with no statement yet, for a text that comes as a stream. Its imports start at `folder`.
    pub fn begin(&self, label: &str, folder: &Path) -> Program {
        let mut program = Program::new(label, folder, String::new(), self.options);
        self.prelude.iter().for_each(|library| program.take(library, 0));
        program
    }

    /// Adds the next definition or import of a text to its program. A term adds nothing.
    pub fn add(&mut self, program: &mut Program, statement: Statement) {
        if statement.role != Role::Import {
            return program.define(statement);
        }
        match self.import(program, &statement) {
            Ok(library) => program.take(&library, statement.offset),
            Err(remark) => drop(program.failure.get_or_insert((statement.offset, remark))),
        }
    }

    fn import(&mut self, program: &Program, statement: &Statement) -> Result<Arc<Program>, Remark> {
        let (path, span) = statement.imported().map_err(|error| program.file.remark(statement, error))?;
        self.library(&program.file.folder, Path::new(path), false).map_err(|refusal| match refusal {
            Refusal::Here(message) => program.file.remark(statement, Diagnostic::new(span, message)),
            Refusal::There(remark) => *remark,
        })
    }

    fn whole(&mut self, path: &Path, text: String, sees_prelude: bool) -> (Program, Vec<Statement>) {
        let statements = Splitter::new(Notation::Named, false).all(&text);
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut program = Program::new(&path.display().to_string(), folder, text, self.options);
        self.prelude.iter().filter(|_| sees_prelude).for_each(|library| program.take(library, 0));
        // It would hide every definition after it, and nothing might need the statement that it is in.
        let hiding = statements
            .last()
            .and_then(|last| Some((last.offset, program.file.remark(last, last.open_comment()?))));
        let (terms, others): (Vec<Statement>, Vec<Statement>) =
            statements.into_iter().partition(Statement::is_term);
        others.into_iter().for_each(|statement| self.add(&mut program, statement));
        program.failure = program.failure.take().or(hiding);
        (program, terms)
    }

    fn library(&mut self, folder: &Path, name: &Path, sees_prelude: bool) -> Result<Arc<Program>, Refusal> {
        if name.as_os_str() == "std" {
            return Ok(STANDARD.clone());
        }
        let path = folder.join(name);
        let unreadable = |error: io::Error| Refusal::Here(format!("cannot read {}: {error}", path.display()));
        let (path, identity) = self.locate(&path).map_err(unreadable)?;
        let label = path.display().to_string();
        if let Some(library) = self.libraries.get(&identity) {
            return Ok(library.clone());
        } else if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle: Vec<&str> =
                self.open[first..].iter().map(|(_, label)| &**label).chain([&*label]).collect();
            return Err(Refusal::Here(format!("the imports form a cycle: {}", cycle.join(" imports "))));
        } else if self.open.len() == DEEPEST {
            return Err(Refusal::Here(format!("imports may nest at most {DEEPEST} deep")));
        }
        let text = self.files.read(&path).map_err(unreadable)?;
        self.open.push((identity.clone(), label));
        let (mut library, _) = self.whole(&path, text, sees_prelude);
        self.open.pop();
        if let Some((_, remark)) = library.failure.take() {
            return Err(Refusal::There(Box::new(remark)));
        }
        Ok(self.libraries.entry(identity).or_insert(Arc::new(library)).clone())
    }

    /// The path as it is, or else with the ending `.lam`; and its identity.
    fn locate(&mut self, path: &Path) -> io::Result<(PathBuf, PathBuf)> {
        let error = match self.files.identity(path) {
            Ok(identity) => return Ok((path.to_owned(), identity)),
            Err(error) => error,
        };
        let longer = path.with_added_extension("lam");
        self.files.identity(&longer).map(|identity| (longer, identity)).map_err(|_| error)
    }
}
