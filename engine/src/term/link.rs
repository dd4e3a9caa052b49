//! From a term in prefix notation to its graph.

use hashbrown::HashSet;

use super::Term;
use super::arena::Builder;
use super::names::{self, Names};
use super::node::{Kind, Label, Side};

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

impl Term {
    /// Links a well-formed prefix code, whose names must not capture.
    pub(crate) fn link(ops: &[Op], names: Names) -> Self {
        let mut graph = Builder::new(ops.len());
        let mut variables = Vec::with_capacity(ops.len() / 2 + 1);
        let mut scope: Vec<(u32, u32, u32)> = Vec::with_capacity(16);
        let mut pending: Vec<Slot> = Vec::with_capacity(16);
        let mut slot = Slot { parent: 0, side: Side::Root, binders: 0, segments: 0, cuts_since_binder: 0 };
        let (mut widest, mut height) = (0, 0);
        for (id, &op) in (0..).zip(ops) {
            let enters = matches!(slot.side, Side::Argument | Side::EsValue);
            let joins = enters && slot.cuts_since_binder == CUTS_BETWEEN_BINDERS;
            if enters && !joins {
                slot.segments += 1;
                slot.cuts_since_binder += 1;
                height = height.max(slot.segments);
            }
            scope.truncate(slot.binders as usize);
            let spine = variables.len() as u32;
            let mut label =
                Label { kind: Kind::App, side: slot.side, joins, id, spine, name: 0, index: 0, segments: 0 };
            let mut binder = id;
            match op {
                Op::App => {}
                Op::Free(name) => (label.kind, label.name) = (Kind::Free, name),
                Op::Lam(name) => (label.kind, label.name) = (Kind::Lam, name),
                Op::Es(name) => (label.kind, label.name) = (Kind::Es, name),
                Op::Bound(index) => {
                    let (node, name, segments) = scope[scope.len() - 1 - index as usize];
                    label =
                        Label { kind: Kind::Bound, name, index, segments: slot.segments - segments, ..label };
                    binder = node;
                    widest = widest.max(index);
                }
            }
            graph.push(label, slot.parent, binder);
            let child = |side: Side| Slot { parent: id, side, ..slot };
            let body = |side: Side| Slot { binders: slot.binders + 1, cuts_since_binder: 0, ..child(side) };
            slot = match op {
                Op::App => {
                    pending.push(child(Side::Argument));
                    child(Side::Function)
                }
                Op::Lam(name) => {
                    scope.push((id, name, slot.segments));
                    body(Side::Body)
                }
                Op::Es(name) => {
                    scope.push((id, name, slot.segments));
                    pending.push(child(Side::EsValue));
                    body(Side::EsBody)
                }
                Op::Bound(_) | Op::Free(_) => {
                    variables.push(id);
                    pending.pop().unwrap_or(slot)
                }
            };
        }
        Self { arena: graph.freeze(), variables, names, widest, height }
    }

    /// Links a prefix code whose binders have no names, naming each by its depth. `Free` refers to
    /// `free_names`. The names depend on the term alone, so equal terms print alike.
    pub(crate) fn link_nameless(mut ops: Vec<Op>, free_names: &Names) -> Self {
        let used = ops.iter().filter_map(|op| match op {
            Op::Free(name) => Some(free_names.get(*name)),
            _ => None,
        });
        let taken: HashSet<&str> = used.collect();
        let mut fresh = names::fresh(&taken);
        let mut names = if taken.is_empty() { Names::default() } else { free_names.clone() };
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
