//! From a term in prefix notation to its graph.

use hashbrown::{HashMap, HashSet};

use super::arena::Builder;
use super::arena::Node;
use super::graph::Term;
use super::label::{Kind, Label, Side, SpineId};
use super::names::{self, Names};

/// One constructor of a term in prefix notation. `Lam`, `Es` and `Free` hold a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// A de Bruijn index, from 0.
    Bound(u32),
    Free(u32),
    Lam(u32),
    App,
    Es(u32),
}

impl Op {
    /// The same constructor, once `offset` other names stand before its own.
    #[inline]
    pub fn shifted(self, offset: u32) -> Self {
        match self {
            Self::Free(name) => Self::Free(name + offset),
            Self::Lam(name) => Self::Lam(name + offset),
            Self::Es(name) => Self::Es(name + offset),
            Self::Bound(_) | Self::App => self,
        }
    }
}

/// The IAM's log is cut into segments so that `var` need not split it entry by entry. A binder's
/// level must lie at a cut; between two binders at most this many are made. Two suit the stores,
/// whose cells hold two segments.
const CUTS_BETWEEN_BINDERS: u32 = 2;

/// Where the next node goes.
#[derive(Clone, Copy)]
struct Slot {
    parent: u32,
    side: Side,
    binders: u32,
    segments: u32,
    cuts_since_binder: u32,
}

/// Builds a term's graph from its constructors, as they come.
pub(crate) struct Linker {
    graph: Builder,
    variables: Vec<u32>,
    /// Each binder above the next node: its number, its name and its segments.
    scope: Vec<(u32, u32, u32)>,
    /// The places still to fill. The applications of one spine share an entry: the last, and how many more.
    pending: Vec<(Slot, u32)>,
    slot: Slot,
    widest: u32,
    height: u32,
}

impl Linker {
    pub fn new(size: usize) -> Self {
        Self {
            graph: Builder::new(size),
            variables: Vec::with_capacity(size / 2 + 1),
            scope: Vec::with_capacity(16),
            pending: Vec::with_capacity(16),
            slot: Slot { parent: 0, side: Side::Root, binders: 0, segments: 0, cuts_since_binder: 0 },
            widest: 0,
            height: 0,
        }
    }

    /// The number of the next node.
    pub fn len(&self) -> usize {
        self.graph.len() as usize
    }

    /// How many binders lie above the next node.
    pub fn binders(&self) -> u32 {
        self.slot.binders
    }

    #[inline(always)]
    pub fn push(&mut self, op: Op) {
        let (id, slot) = (self.graph.len(), &mut self.slot);
        let enters = matches!(slot.side, Side::Argument | Side::EsValue);
        let joins = enters && slot.cuts_since_binder == CUTS_BETWEEN_BINDERS;
        if enters && !joins {
            slot.segments += 1;
            slot.cuts_since_binder += 1;
            self.height = self.height.max(slot.segments);
        }
        let (slot, spine) = (*slot, SpineId(self.variables.len() as u32));
        let label =
            Label { kind: Kind::App, side: slot.side, joins, id, spine, name: 0, index: 0, segments: 0 };
        match op {
            Op::App => {
                self.graph.push(label, slot.parent, id);
                match self.pending.last_mut() {
                    Some((last, more)) if slot.side == Side::Function => {
                        (last.parent, *more) = (id, *more + 1)
                    }
                    _ => self.pending.push((Slot { parent: id, side: Side::Argument, ..slot }, 0)),
                }
                (self.slot.parent, self.slot.side) = (id, Side::Function);
            }
            Op::Lam(name) => self.bind(Label { kind: Kind::Lam, name, ..label }, Side::Body),
            Op::Es(name) => {
                self.pending.push((Slot { parent: id, side: Side::EsValue, ..slot }, 0));
                self.bind(Label { kind: Kind::Es, name, ..label }, Side::EsBody);
            }
            Op::Free(name) => self.end_spine(Label { kind: Kind::Free, name, ..label }, id),
            Op::Bound(index) => {
                let (binder, name, segments) = self.scope[(slot.binders - 1 - index) as usize];
                let segments = slot.segments - segments;
                self.widest = self.widest.max(index);
                self.end_spine(Label { kind: Kind::Bound, name, index, segments, ..label }, binder);
            }
        }
    }

    #[inline(always)]
    fn bind(&mut self, label: Label, side: Side) {
        let Slot { parent, binders, segments, .. } = self.slot;
        self.graph.push(label, parent, label.id);
        self.scope.truncate(binders as usize);
        self.scope.push((label.id, label.name, segments));
        self.slot = Slot { parent: label.id, side, binders: binders + 1, segments, cuts_since_binder: 0 };
    }

    #[inline(always)]
    fn end_spine(&mut self, label: Label, binder: u32) {
        self.graph.push(label, self.slot.parent, binder);
        self.variables.push(label.id);
        let Some((last, more)) = self.pending.last_mut() else { return };
        self.slot = *last;
        if *more == 0 {
            self.pending.pop();
        } else {
            (last.parent, *more) = (last.parent - 1, *more - 1);
        }
    }

    /// Adds all of `term`, whose names start at `offset`.
    pub fn copy(&mut self, term: &Term, offset: u32) {
        term.nodes().iter().for_each(|node| self.push(node.op().shifted(offset)));
    }

    /// The term, which must be whole. Its names must not capture.
    pub fn finish(self, names: Names) -> Term {
        let Self { graph, variables, widest, height, .. } = self;
        Term { arena: graph.freeze(), variables, names, widest, height }
    }
}

impl Node {
    pub(crate) fn op(&self) -> Op {
        match self.label.kind {
            Kind::Bound => Op::Bound(self.label.index),
            Kind::Free => Op::Free(self.label.name),
            Kind::Lam => Op::Lam(self.label.name),
            Kind::App => Op::App,
            Kind::Es => Op::Es(self.label.name),
        }
    }
}

impl Clone for Term {
    fn clone(&self) -> Self {
        let mut linker = Linker::new(self.size());
        self.nodes().iter().for_each(|node| linker.push(node.op()));
        linker.finish(self.names.clone())
    }
}

impl Term {
    /// The same term with each `t[x←u]` written `(λx.t) u`.
    pub fn without_es(&self) -> Self {
        let expand = |node: &Node| match node.op() {
            Op::Es(name) => [Some(Op::App), Some(Op::Lam(name))],
            op => [Some(op), None],
        };
        let ops: Vec<Op> = self.nodes().iter().flat_map(expand).flatten().collect();
        Self::link(&ops, self.names.clone())
    }

    /// The application of this term to `argument`.
    pub(crate) fn applied_to(&self, argument: &Self) -> Self {
        let size = 1 + self.size() + argument.size();
        let (mut linker, mut names) = (Linker::new(size), Names::default());
        linker.push(Op::App);
        for part in [self, argument] {
            linker.copy(part, names.append(&part.names));
        }
        linker.finish(names)
    }

    /// Links a well-formed prefix code, whose names must not capture.
    pub(crate) fn link(ops: &[Op], names: Names) -> Self {
        let mut linker = Linker::new(ops.len());
        ops.iter().for_each(|&op| linker.push(op));
        linker.finish(names)
    }

    /// Links a prefix code whose binders have no names, naming each by its depth. `Free` refers to
    /// `free_names`. The names depend on the term alone, so equal terms print alike.
    pub(crate) fn link_nameless(mut ops: Vec<Op>, free_names: &Names) -> Self {
        // Only the names in use are kept, or they would pile up from one normal form to the next.
        let (mut names, mut numbers) = (Names::default(), HashMap::new());
        for op in &mut ops {
            if let Op::Free(name) = op {
                *name = *numbers.entry(*name).or_insert_with(|| names.push(free_names.get(*name)));
            }
        }
        let taken: HashSet<&str> = numbers.keys().map(|&name| free_names.get(name)).collect();
        let mut fresh = names::fresh(&taken);
        let first = names.len() as u32;
        let (mut depth, mut pending) = (0, Vec::new());
        for op in &mut ops {
            if matches!(op, Op::App | Op::Es(_)) {
                pending.push(depth);
            }
            match op {
                Op::App => {}
                Op::Bound(_) | Op::Free(_) => depth = pending.pop().unwrap_or(0),
                Op::Lam(name) | Op::Es(name) => {
                    *name = first + depth;
                    if *name as usize == names.len() {
                        names.push(&fresh.next().expect("the supply of names is endless"));
                    }
                    depth += 1;
                }
            }
        }
        Self::link(&ops, names)
    }
}
