//! Reads files into programs, following their imports.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use hashbrown::HashMap;

use super::options::Options;
use super::remark::Remark;
use super::scope::Program;
use crate::syntax::diagnostic::quote;
use crate::syntax::{Diagnostic, Notation, Role, Splitter, Statement};

pub(super) const STD: &str = include_str!(concat!(env!("LIAM_CORPORA"), "/std.lam"));

pub(super) static STANDARD: LazyLock<Arc<Program>> = LazyLock::new(|| standard(STD));

/// `std` reads alike under all options.
fn standard(text: &str) -> Arc<Program> {
    let text = text.replace("\r\n", "\n");
    let statements = Splitter::new(Notation::Named, false).all(&text);
    let mut program = Program::new("std", Path::new(""), text, Options::default());
    statements.into_iter().for_each(|statement| program.define(statement));
    Arc::new(program)
}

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
    /// Stands in for the built-in `std`.
    other_std: Option<Arc<Program>>,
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
        Self {
            options,
            files,
            libraries: HashMap::new(),
            open: Vec::new(),
            prelude: Vec::new(),
            other_std: None,
        }
    }

    /// Takes `text` as `std` from now on, as is needed to read a program as an earlier release did.
    pub fn replace_std(&mut self, text: &str) {
        self.other_std = Some(standard(text));
    }

    fn std(&self) -> Arc<Program> {
        self.other_std.clone().unwrap_or_else(|| STANDARD.clone())
    }

    /// Where imports come from.
    pub fn files(&mut self) -> &mut F {
        &mut self.files
    }

    /// Gives every later program the definitions of the file at `path`, or of `std`, as if it began by
    /// importing it. That file itself sees those given before.
    pub fn preload(&mut self, path: &Path) -> io::Result<()> {
        let found = if path.as_os_str() == "std" {
            Ok(self.std())
        } else {
            self.library(&candidates(path, None), true)
        };
        let library = found.map_err(|refusal| match refusal {
            Refusal::Here(message) => io::Error::other(message),
            Refusal::There(remark) => io::Error::other(*remark),
        })?;
        self.prelude.push(library);
        Ok(())
    }

    /// Reads the whole `text` of the file at `path`, and gives its terms: those written, or else `main`.
    pub fn read(&mut self, path: impl AsRef<Path>, text: &str) -> (Program, Vec<Statement>) {
        let (program, mut terms) = self.whole(path.as_ref(), text.to_owned(), true);
        terms.retain(Statement::is_term);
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
    /// [`Options::any_order`] needs [`add_all`](Self::add_all).
    pub fn add(&mut self, program: &mut Program, statement: Statement) {
        match statement.role {
            Role::Import => match self.import(program, &statement) {
                Ok(library) => program.take(&library, statement.offset),
                Err(remark) => drop(program.failure.get_or_insert((statement.offset, remark))),
            },
            Role::Command => {
                let (at, text) = (statement.start().start, &statement.text);
                let word = text[at..].split_whitespace().next().unwrap_or_default();
                let message =
                    format!("the command {} is skipped; liam follows only `:load path`", quote(word));
                program.note(program.file.remark(&statement, Diagnostic::new(at..at + word.len(), message)));
            }
            _ => program.define(statement),
        }
    }

    /// Adds all the statements of a text to its program.
    pub fn add_all(&mut self, program: &mut Program, statements: Vec<Statement>) {
        if self.options.any_order {
            let head = |statement: &Statement| {
                Some((statement.text[statement.defined()?].to_owned(), statement.offset))
            };
            program.ahead = statements.iter().filter_map(head).collect();
        }
        statements.into_iter().for_each(|statement| self.add(program, statement));
        if self.options.any_order {
            program.link_ahead();
        }
    }

    fn import(&mut self, program: &mut Program, statement: &Statement) -> Result<Arc<Program>, Remark> {
        let file = program.file.clone();
        let (name, span) = statement.imported().map_err(|error| file.remark(statement, error))?;
        let here = |message: String| file.remark(statement, Diagnostic::new(span.clone(), message));
        let paths = candidates(&file.folder.join(name), Path::new(&file.label).extension());
        if name != "std" {
            return self.library(&paths, false).map_err(|refusal| match refusal {
                Refusal::Here(message) => here(message),
                Refusal::There(remark) => *remark,
            });
        }
        let std = self.std();
        let differs = |path: &&PathBuf| self.files.read(path).is_ok_and(|text| text != std.file.text);
        if let Some(own) = paths[1..].iter().find(differs) {
            let (path, name) = (own.display(), own.file_name().unwrap_or_default().display());
            program.note(here(format!(
                "this takes liam's own `std`, not {path}; for that, write `import \"{name}\"`"
            )));
        }
        Ok(std)
    }

    /// The program of a text, and the statements that define nothing.
    fn whole(&mut self, path: &Path, text: String, sees_prelude: bool) -> (Program, Vec<Statement>) {
        let statements = Splitter::new(Notation::Named, false).all(&text);
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut program = Program::new(&path.display().to_string(), folder, text, self.options);
        self.prelude.iter().filter(|_| sees_prelude).for_each(|library| program.take(library, 0));
        // It would hide every definition after it, and nothing might need the statement that it is in.
        let last = statements.last().filter(|last| last.role != Role::Command);
        let hiding =
            last.and_then(|last| Some((last.offset, program.file.remark(last, last.open_comment()?))));
        let (mut others, statements): (Vec<Statement>, Vec<Statement>) =
            statements.into_iter().partition(Statement::is_term);
        others.extend(statements.iter().filter(|statement| statement.role == Role::Command).cloned());
        self.add_all(&mut program, statements);
        program.failure = program.failure.take().or(hiding);
        (program, others)
    }

    /// The library at the first of the `paths` that has a file.
    fn library(&mut self, paths: &[PathBuf], sees_prelude: bool) -> Result<Arc<Program>, Refusal> {
        let unreadable = |path: &Path, error: io::Error| format!("cannot read {}: {error}", path.display());
        let mut first_error = None;
        for path in paths {
            let error = match self.files.identity(path) {
                Ok(identity) => match self.known(path, &identity)? {
                    Some(library) => return Ok(library),
                    None => match self.files.read(path) {
                        Ok(text) => return self.read_library(path, identity, text, sees_prelude),
                        Err(error) if error.kind() == io::ErrorKind::NotFound => error,
                        Err(error) => return Err(Refusal::Here(unreadable(path, error))),
                    },
                },
                Err(error) => error,
            };
            first_error.get_or_insert_with(|| unreadable(path, error));
        }
        Err(Refusal::Here(first_error.unwrap_or_default()))
    }

    /// The library, if it has been read. Fails if it cannot be begun now.
    fn known(&self, path: &Path, identity: &Path) -> Result<Option<Arc<Program>>, Refusal> {
        if let Some(library) = self.libraries.get(identity) {
            return Ok(Some(library.clone()));
        } else if let Some(first) = self.open.iter().position(|(open, _)| open == identity) {
            let cycle: String =
                self.open[first..].iter().map(|(_, label)| format!("{label} imports ")).collect();
            return Err(Refusal::Here(format!("the imports form a cycle: {cycle}{}", path.display())));
        } else if self.open.len() == DEEPEST {
            return Err(Refusal::Here(format!("imports may nest at most {DEEPEST} deep")));
        }
        Ok(None)
    }

    fn read_library(
        &mut self,
        path: &Path,
        identity: PathBuf,
        text: String,
        sees_prelude: bool,
    ) -> Result<Arc<Program>, Refusal> {
        self.open.push((identity.clone(), path.display().to_string()));
        let (mut library, others) = self.whole(path, text, sees_prelude);
        self.open.pop();
        if let Some((_, remark)) = library.failure.take() {
            return Err(Refusal::There(Box::new(remark)));
        }
        library.skipped.push(Arc::new(library.survey(&others)));
        Ok(self.libraries.entry(identity).or_insert(Arc::new(library)).clone())
    }
}

/// The path as it is, with the ending `.lam`, and with that of the importing file.
fn candidates(path: &Path, own_ending: Option<&OsStr>) -> Vec<PathBuf> {
    let own = own_ending.filter(|&ending| {
        ending != "lam" && ending.to_str().is_some_and(|ending| ending.chars().all(char::is_alphanumeric))
    });
    let endings = [OsStr::new("lam")].into_iter().chain(own);
    std::iter::once(path.to_owned()).chain(endings.map(|ending| path.with_added_extension(ending))).collect()
}
