//! A file's definitions, with those that it imports, in order.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use hashbrown::{HashMap, HashSet};

use super::options::Options;
use super::remark::Remark;
use crate::Term;
use crate::syntax::parser::{self, Dialect};
use crate::syntax::resolve::{self, Code};
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Letters, Role, Statement};

/// The definitions that the terms of one file can see. [`Reader`](super::Reader) makes one.
pub struct Program {
    pub(super) file: Arc<File>,
    pub(super) options: Options,
    parts: Vec<Visible>,
    /// Where each part stands in `parts`, by its identity.
    ranks: HashMap<u64, usize>,
    /// The first import that failed, with its place. Any name below might have come from it.
    pub(super) failure: Option<(usize, Remark)>,
    /// The file's own definitions that cannot be read.
    broken: Vec<Remark>,
    pub(super) computed: Mutex<Computed>,
}

/// The braces that depend on no parameter: by definition, by rank, and by the names of the parameters.
type Computed = HashMap<(Place, u32, String), Result<Arc<Term>, Remark>>;

pub(super) struct File {
    pub label: String,
    /// Where its imports start.
    pub folder: PathBuf,
    /// Empty if it is read as a stream.
    pub text: String,
    pub letters: bool,
}

/// The definitions of a file between two imports. Importers share it.
struct Part {
    id: u64,
    file: Arc<File>,
    definitions: Vec<Defined>,
    by_name: HashMap<String, Vec<u32>>,
}

struct Visible {
    part: Arc<Part>,
    /// The place in the file from which it can be seen.
    from: usize,
}

/// A definition's part, and its rank there. Links are numbers, so that dropping them does not recurse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place(u64, u32);

pub(super) struct Defined {
    pub name: String,
    pub statement: Statement,
    pub body: Result<Body, Diagnostic>,
}

/// A term or a definition's value.
pub(super) struct Body {
    pub code: Code,
    /// The definition of each open name: of the top, then of each pair of braces.
    links: Vec<Vec<Option<Place>>>,
}

impl Body {
    pub fn links(&self, brace: Option<u32>) -> &[Option<Place>] {
        self.links.get(brace.map_or(0, |brace| brace as usize + 1)).map_or(&[], Vec::as_slice)
    }
}

impl File {
    /// Reads one of its statements. If names are letters, the words that `is_whole` are names too.
    pub fn parse(
        &self,
        statement: &Statement,
        is_whole: &dyn Fn(&str) -> bool,
        spans: bool,
    ) -> Result<Tree, Diagnostic> {
        let letters: Letters<'_> = self.letters.then_some(is_whole);
        let start = if let Role::Definition(start) = statement.role { Some(start) } else { None };
        let dialect = Dialect { letters, definition: start.is_some(), spans, ..Dialect::NAMED };
        parser::parse(&statement.text, start.unwrap_or(0), dialect)
    }

    pub fn remark(&self, statement: &Statement, found: Diagnostic) -> Remark {
        Remark::about(&self.label, statement, found)
    }
}

impl Statement {
    /// The place in its file from which it looks for definitions.
    pub(super) fn viewpoint(&self) -> usize {
        if self.role == Role::Main { usize::MAX } else { self.offset }
    }
}

impl Program {
    pub(super) fn new(label: &str, folder: &Path, text: String, options: Options) -> Self {
        let file =
            File { label: label.to_owned(), folder: folder.to_owned(), text, letters: options.letters };
        let (parts, ranks) = (Vec::new(), HashMap::new());
        Self {
            file: Arc::new(file),
            options,
            parts,
            ranks,
            failure: None,
            broken: Vec::new(),
            computed: Mutex::default(),
        }
    }

    /// Takes the definitions of `library` at the place `from`, but for those taken before.
    pub(super) fn take(&mut self, library: &Self, from: usize) {
        for Visible { part, .. } in &library.parts {
            if !self.ranks.contains_key(&part.id) {
                self.push(part.clone(), from);
            }
        }
    }

    fn push(&mut self, part: Arc<Part>, from: usize) {
        self.ranks.insert(part.id, self.parts.len());
        self.parts.push(Visible { part, from });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    fn is_own(&self, part: &Part) -> bool {
        Arc::ptr_eq(&part.file, &self.file)
    }

    pub(super) fn define(&mut self, statement: Statement) {
        static PARTS: AtomicU64 = AtomicU64::new(0);
        let Some(word) = statement.defined().map(|span| &statement.text[span]) else { return };
        let mut body = self.body(&statement, word);
        if self.file.letters && body.as_ref().is_ok_and(|body| body.code.leaves_open_a_letter_of(word)) {
            body = self.body(&statement, "");
        }
        let tree = body.as_ref().ok().map(|body| &body.code.tree);
        let name = tree.and_then(|tree| Some(tree.names.get(tree.defines?))).unwrap_or(word).to_owned();
        match &mut body {
            Ok(body) => body.code.tree.shrink(),
            Err(error) => self.broken.push(self.file.remark(&statement, error.clone())),
        }
        let open = |last: &Visible| self.is_own(&last.part) && Arc::strong_count(&last.part) == 1;
        if !self.parts.last().is_some_and(open) {
            let (id, file) = (PARTS.fetch_add(1, Relaxed), self.file.clone());
            self.push(Arc::new(Part { id, file, definitions: Vec::new(), by_name: HashMap::new() }), 0);
        }
        let last = self.parts.last_mut().and_then(|last| Arc::get_mut(&mut last.part));
        let part = last.expect("the last part is this program's alone");
        part.by_name.entry(name.clone()).or_default().push(part.definitions.len() as u32);
        part.definitions.push(Defined { name, statement, body });
    }

    /// Reads a statement of this file that defines `own`, if anything; and finds the definitions that it names.
    pub(super) fn body(&self, statement: &Statement, own: &str) -> Result<Body, Diagnostic> {
        let place = statement.viewpoint();
        let is_defined = |word: &str| word == own || self.find(word, place).is_some();
        // An imported name never takes recursion away, or a library would change what a program means.
        let is_earlier = |name: &str| {
            self.find(name, place).is_some_and(|found| Arc::ptr_eq(self.get(found).0, &self.file))
        };
        let code =
            resolve::resolve(self.file.parse(statement, &is_defined, false)?, self.options.lets, is_earlier)?;
        let link = |unit: &resolve::Unit| {
            unit.outers.iter().map(|outer| self.find(code.tree.names.get(outer.name), place)).collect()
        };
        let units = std::iter::once(&code.top).chain(&code.braces);
        let links = if self.is_empty() { Vec::new() } else { units.map(link).collect() };
        Ok(Body { code, links })
    }

    /// The nearest definition of `name` above the place `before`.
    pub(super) fn find(&self, name: &str, before: usize) -> Option<Place> {
        self.parts.iter().rev().filter(|visible| visible.from <= before).find_map(
            |Visible { part, .. }| {
                let ranks = part.by_name.get(name)?;
                let is_above = |&rank: &u32| part.definitions[rank as usize].statement.offset < before;
                let seen = if self.is_own(part) { ranks.partition_point(is_above) } else { ranks.len() };
                Some(Place(part.id, *ranks[..seen].last()?))
            },
        )
    }

    pub(super) fn get(&self, Place(part, rank): Place) -> (&Arc<File>, &Defined) {
        let part = &self.parts[self.ranks[&part]].part;
        (&part.file, &part.definitions[rank as usize])
    }

    /// Sorts definitions as the file has them, each import standing for what it takes.
    pub(super) fn order(&self, Place(part, rank): Place) -> (usize, u32) {
        (self.ranks[&part], rank)
    }

    fn own(&self) -> impl Iterator<Item = &Defined> {
        let parts = self.parts.iter().filter(|visible| self.is_own(&visible.part));
        parts.flat_map(|visible| &visible.part.definitions)
    }

    /// Whether the file itself defines anything.
    pub fn has_definitions(&self) -> bool {
        self.own().next().is_some()
    }

    /// The text of each file that it has taken definitions from, in order.
    pub fn imported_texts(&self) -> impl Iterator<Item = &str> {
        let mut seen = HashSet::new();
        let imported = self.parts.iter().filter(|visible| !self.is_own(&visible.part));
        imported
            .map(|visible| &visible.part.file)
            .filter(move |file| seen.insert(Arc::as_ptr(file)))
            .map(|file| &*file.text)
    }

    /// The error of the first import that failed.
    pub fn failed_import(&self) -> Option<&Remark> {
        self.failure.as_ref().map(|(_, remark)| remark)
    }

    /// The errors in the file's own definitions. Each stops only the terms that need it.
    pub fn broken_definitions(&self) -> impl Iterator<Item = Remark> {
        self.broken.iter().cloned()
    }

    /// The term `main`, if the file defines it. A file with no term runs this.
    pub fn main(&self) -> Option<Statement> {
        let Statement { text, line, column, offset, .. } =
            &self.own().filter(|own| own.name == "main").last()?.statement;
        let at = text.find("main")?;
        let (line, column, offset) = (*line, column + text[..at].chars().count(), offset + at);
        Some(Statement { line, column, offset, role: Role::Main, ..Statement::term("main") })
    }

    /// The defined name that is all of `term`, if one is.
    pub fn name_of<'s>(&self, term: &'s Statement) -> Option<&'s str> {
        let name = (!self.is_empty()).then(|| term.sole_name())??;
        self.find(name, term.viewpoint()).map(|_| name)
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.file.label)
    }
}
