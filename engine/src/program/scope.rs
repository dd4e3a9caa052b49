//! A file's definitions, with those that it imports, in order.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use hashbrown::{HashMap, HashSet};

use super::computed::Computed;
use super::definition::{Body, Defined, File, Links, Place};
use super::options::Options;
use super::remark::Remark;
use super::skipped::Skipped;
use super::spelling::Nearest;
use crate::syntax::code::{Code, Unit};
use crate::syntax::diagnostic::MAX_WARNINGS;
use crate::syntax::{Diagnostic, Role, Statement, resolve};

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
    /// What each term is told of how the file and its libraries were read.
    pub(super) notes: Vec<Remark>,
    /// What each library has besides definitions and imports.
    pub(super) skipped: Vec<Arc<Skipped>>,
    /// While a file is read in any order: the last place at which each word is defined.
    pub(super) ahead: HashMap<String, usize>,
    pub(super) computed: Computed,
    pub(super) nearest: Nearest,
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
            notes: Vec::new(),
            skipped: Vec::new(),
            ahead: HashMap::new(),
            computed: Computed::default(),
            nearest: Nearest::default(),
        }
    }

    /// Takes the definitions of `library` at the place `from`, but for those taken before.
    pub(super) fn take(&mut self, library: &Self, from: usize) {
        for Visible { part, .. } in &library.parts {
            if !self.ranks.contains_key(&part.id) {
                self.push(part.clone(), from);
            }
        }
        library.notes.iter().for_each(|note| self.note(note.clone()));
        for skipped in &library.skipped {
            if !self.skipped.iter().any(|known| Arc::ptr_eq(known, skipped)) {
                self.skipped.push(skipped.clone());
            }
        }
        self.nearest = Nearest::default();
    }

    pub(super) fn note(&mut self, note: Remark) {
        let is_repeat = |known: &Remark| (&known.file, &known.message) == (&note.file, &note.message);
        if self.notes.len() < MAX_WARNINGS && !self.notes.iter().any(is_repeat) {
            self.notes.push(note);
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
        self.nearest = Nearest::default();
    }

    /// Reads a statement of this file that defines `own`, if anything; and finds the definitions that it names.
    pub(super) fn body(&self, statement: &Statement, own: &str) -> Result<Body, Diagnostic> {
        let place = statement.viewpoint();
        let is_defined = |word: &str| {
            self.meant(word, place).is_some() || self.ahead.get(word).is_some_and(|&last| last > place)
        };
        let is_whole = |word: &str| word == own || is_defined(word);
        // An imported name never takes recursion away, or a library would change what a program means.
        let is_earlier = |name: &str| self.find(name, place).is_some_and(|found| self.owns(found));
        let code =
            resolve::resolve(self.file.parse(statement, &is_whole, false)?, self.options.lets, is_earlier)?;
        code.check_operators(is_defined).map_err(|error| self.with_skipped_line(statement, error))?;
        Ok(Body { links: self.links(&code, place), code })
    }

    fn with_skipped_line(&self, statement: &Statement, mut error: Diagnostic) -> Diagnostic {
        if let Some(line) = self.skipped_line_with(&statement.text[error.span.clone()]) {
            error.message += &format!("; {line}");
        }
        error
    }

    /// Where a line of a library that was not understood has `name`, in words.
    pub(super) fn skipped_line_with(&self, name: &str) -> Option<String> {
        self.skipped.iter().rev().find_map(|skipped| skipped.line_with(name))
    }

    fn links(&self, code: &Code, place: usize) -> Links {
        let link = |unit: &Unit| {
            unit.outers.iter().map(|outer| self.meant(code.tree.names.get(outer.name), place)).collect()
        };
        let units = std::iter::once(&code.top).chain(&code.braces);
        if self.is_empty() { Vec::new() } else { units.map(link).collect() }
    }

    /// Links the file's definitions anew, now that those below them are known.
    pub(super) fn link_ahead(&mut self) {
        self.ahead.clear();
        for rank in 0..self.parts.len() {
            let part = &self.parts[rank].part;
            if !self.is_own(part) {
                continue;
            }
            let link = |defined: &Defined| {
                Some(self.links(&defined.body.as_ref().ok()?.code, defined.statement.offset))
            };
            let links: Vec<Option<Links>> = part.definitions.iter().map(link).collect();
            let part = Arc::get_mut(&mut self.parts[rank].part).expect("nothing has imported the file yet");
            for (defined, links) in part.definitions.iter_mut().zip(links) {
                if let (Ok(body), Some(links)) = (&mut defined.body, links) {
                    body.links = links;
                }
            }
        }
    }

    /// The definition that `name` means at `place`. In any order, the file's own come before those imported.
    pub(super) fn meant(&self, name: &str, place: usize) -> Option<Place> {
        let (above, is_own) = (self.find(name, place), |found: &Place| self.owns(*found));
        if !self.options.any_order || above.as_ref().is_some_and(is_own) {
            return above;
        }
        let below = self.own_parts().find_map(|part| {
            let is_below = |rank: &&u32| part.definitions[**rank as usize].statement.offset > place;
            Some(Place(part.id, *part.by_name.get(name)?.iter().find(is_below)?))
        });
        below.or(above).or_else(|| self.find(name, usize::MAX).filter(|found| !is_own(found)))
    }

    fn owns(&self, place: Place) -> bool {
        Arc::ptr_eq(self.get(place).0, &self.file)
    }

    /// The file's last definition above the place `before`.
    pub(super) fn definition_above(&self, before: usize) -> Option<Place> {
        self.own_parts().rev().find_map(|part| {
            let above = part.definitions.partition_point(|defined| defined.statement.offset < before);
            Some(Place(part.id, above.checked_sub(1)? as u32))
        })
    }

    /// Each name that it defines or imports.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().flat_map(|visible| &visible.part.definitions).map(|defined| &*defined.name)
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

    fn own_parts(&self) -> impl DoubleEndedIterator<Item = &Part> {
        self.parts.iter().map(|visible| &*visible.part).filter(|part| self.is_own(part))
    }

    fn own(&self) -> impl Iterator<Item = &Defined> {
        self.own_parts().flat_map(|part| &part.definitions)
    }

    /// The file's own definitions that cannot be read, each with the reason.
    pub(super) fn broken(&self) -> impl Iterator<Item = (&Statement, &Diagnostic)> {
        self.own().filter_map(|defined| Some((&defined.statement, defined.body.as_ref().err()?)))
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
        self.meant(name, term.viewpoint()).map(|_| name)
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.file.label)
    }
}
