//! Where each node of a term comes from.

use std::ops::Range;

use crate::Term;
use crate::term::Side;

/// Traces each node of a term to its file, its bytes there, and its definition.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceMap {
    /// The term's own file comes first.
    pub files: Vec<SourceFile>,
    /// `(main)` comes first, and the others in the order of their first nodes.
    pub definitions: Vec<Definition>,
    /// One for each of [`Term::nodes`].
    pub nodes: Vec<Origin>,
}

/// A text that nodes come from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceFile {
    /// What messages call it.
    pub label: String,
    /// All of it, with `\n` for its line ends.
    pub text: String,
}

/// A top-level definition, a `let`, the value of an ES, a fixed point, or `(main)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// As written. The fixed point of `r` is `(fix r)`.
    pub name: String,
    /// Its place in [`SourceMap::files`].
    pub file: usize,
    /// The line of its name, from 1.
    pub line: u64,
    /// If it is an inserted fixed-point combinator with its application: the definition that it ties.
    pub ties: Option<usize>,
}

/// Where one node comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Its place in [`SourceMap::files`].
    pub file: usize,
    /// The bytes of a variable's name, of a λ with its binder, or of the name that an ES binds. What
    /// braces, a number or an input made has their bytes, and a fixed point those of the name that it
    /// ties. A written application has none.
    pub span: Option<Range<usize>>,
    /// The nearest definition around it, by its place in [`SourceMap::definitions`]. An ES itself belongs
    /// to what is around it.
    pub definition: usize,
}

impl SourceFile {
    /// The file `label`, which holds `text`.
    pub fn new(label: impl Into<String>, text: impl Into<String>) -> Self {
        Self { label: label.into(), text: text.into() }
    }
}

impl SourceMap {
    /// The map of a term that has no spans, and stands at `line` of `file`.
    pub fn without_spans(term: &Term, file: SourceFile, line: u64) -> Self {
        let nodes = vec![Origin { file: 0, span: None, definition: 0 }; term.size()];
        let mut map = Self { files: vec![file], definitions: Vec::new(), nodes };
        map.find_definitions(term, line, &[], |_| line);
        map
    }

    /// `ties` are the applications of inserted fixed points, in order. `line_of` takes the number of an ES.
    pub(super) fn find_definitions(
        &mut self,
        term: &Term,
        line: u64,
        ties: &[usize],
        line_of: impl Fn(usize) -> u64,
    ) {
        self.definitions.push(Definition { name: "(main)".into(), file: 0, line, ties: None });
        let is_tie = |id: usize| ties.binary_search(&id).is_ok();
        for node in &term.nodes()[1..] {
            let (parent, next) = (node.up(), self.definitions.len());
            let around = self.nodes[parent.id()].definition;
            self.nodes[node.id()].definition = match node.label.side {
                Side::EsValue => {
                    let (name, file) = (term.name(parent).unwrap_or_default(), self.nodes[parent.id()].file);
                    let defined =
                        Definition { name: name.into(), file, line: line_of(parent.id()), ties: None };
                    let fix = is_tie(node.id()).then(|| Definition {
                        name: format!("(fix {name})"),
                        ties: Some(next),
                        ..defined
                    });
                    self.definitions.extend([defined].into_iter().chain(fix));
                    self.definitions.len() - 1
                }
                Side::Argument if is_tie(parent.id()) => around - 1,
                _ => around,
            };
        }
    }

    /// Follows the term in being applied to an input of `size` nodes.
    pub(super) fn apply(&mut self, size: usize, source: SourceFile) {
        let origin = Origin { file: self.files.len(), span: Some(0..source.text.len()), definition: 0 };
        self.nodes.insert(0, origin.clone());
        self.nodes.extend(std::iter::repeat_n(origin, size));
        self.files.push(source);
    }
}
