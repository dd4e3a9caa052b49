//! Takes down the origin of each node while a term is put together.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::assemble::Follower;
use super::definition::{File, Key};
use super::map::{Origin, SourceFile, SourceMap};
use super::needs::Piece;
use crate::Term;
use crate::syntax::emit::Witness;

pub(super) struct Recorder<'a> {
    files: Vec<&'a Arc<File>>,
    line: u64,
    texts: Vec<Text>,
    known: HashMap<Key, usize>,
    current: usize,
    nodes: Vec<Origin>,
    lines: Vec<u64>,
    ties: Vec<usize>,
}

/// A statement, read again for its spans.
struct Text {
    file: usize,
    offset: usize,
    line: u64,
    line_ends: Vec<usize>,
    spans: Vec<Range<u32>>,
    defined: Range<usize>,
}

impl<'a> Recorder<'a> {
    /// For a term at `line` of `file`.
    pub fn new(file: &'a Arc<File>, line: u64) -> Self {
        let (texts, nodes, lines, ties) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self { files: vec![file], line, texts, known: HashMap::new(), current: 0, nodes, lines, ties }
    }

    pub fn finish(self, term: &Term) -> SourceMap {
        let files = self.files.iter().map(|file| SourceFile::new(&file.label, &file.text)).collect();
        let mut map = SourceMap { files, definitions: Vec::new(), nodes: self.nodes };
        map.find_definitions(term, self.line, &self.ties, |node| self.lines[node]);
        map
    }
}

impl<'a> Follower<'a> for Recorder<'a> {
    fn enter(&mut self, Piece { key, file, statement, body }: Piece<'a>) {
        self.current = *self.known.entry(key).or_insert(self.texts.len());
        if self.current < self.texts.len() {
            return;
        }
        let rank = self.files.iter().position(|known| Arc::ptr_eq(known, file)).unwrap_or(self.files.len());
        self.files.extend((rank == self.files.len()).then_some(file));
        let names: HashSet<&str> = body.code.tree.names.iter().collect();
        let tree = file.parse(statement, &|word| names.contains(word), true);
        let start = statement.defined().unwrap_or_default().start;
        let len = body.code.tree.defines.map_or(0, |name| body.code.tree.names.get(name).len());
        self.texts.push(Text {
            file: rank,
            offset: statement.offset,
            line: statement.line,
            line_ends: statement.text.match_indices('\n').map(|(at, _)| at).collect(),
            spans: tree.ok().and_then(|tree| tree.spans).expect("the text has been read before"),
            defined: start..start + len,
        });
    }
}

impl Witness for Recorder<'_> {
    fn made(&mut self, end: usize, from: Option<u32>) {
        let text = &self.texts[self.current];
        let written =
            |node: u32| text.spans[node as usize].start as usize..text.spans[node as usize].end as usize;
        let span = from.map_or(text.defined.clone(), written);
        self.lines.resize(end, text.line + text.line_ends.partition_point(|&at| at < span.start) as u64);
        let span = (!span.is_empty()).then(|| text.offset + span.start..text.offset + span.end);
        self.nodes.resize(end, Origin { file: text.file, span, definition: 0 });
    }

    fn tied(&mut self, node: usize) {
        self.ties.push(node);
    }
}
