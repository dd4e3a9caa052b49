//! The free variables of any subterm, from tables linear in the term, where their sets would be quadratic.
//!
//! A subterm's variables are a range of the term's. One of them is the first to use a binder from outside
//! exactly if that binder's previous use, or the binder itself, comes before the subterm.

use crate::term::{Kind, Node, SpineId, Term};

/// Which binders have a place in the environment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbering {
    Used,
    All,
}

/// A binder's place in the environment: how many binders above it have one.
#[derive(Clone, Copy)]
pub(crate) struct Level(pub u32);

/// A binding that an argument or value needs.
#[derive(Clone, Copy)]
pub(crate) struct Use(u32);

impl Use {
    #[inline(always)]
    pub fn level(self) -> Level {
        Level(self.0 >> 1)
    }

    /// Whether the function or body needs it too. If not, it leaves the environment.
    #[inline(always)]
    pub fn is_copy(self) -> bool {
        self.0 & 1 != 0
    }
}

pub(crate) struct Uses {
    /// For each spine, a leaf in the second half: the node of its variable's previous use, or else of its
    /// binder. Above them, a binary tree of minima.
    previous: Vec<u32>,
    /// For each node that is a binder in use, its level.
    levels: Vec<u32>,
    /// For each spine, the one after the last in its term.
    ends: Vec<u32>,
    /// The most binders in use above any node.
    pub height: usize,
}

const NONE: u32 = u32::MAX;

impl Uses {
    pub fn new(term: &Term, numbering: Numbering) -> Self {
        let spines = term.spines();
        // At first `levels` holds each binder's latest use.
        let (mut previous, mut levels) = (vec![NONE; 2 * spines], vec![NONE; term.size()]);
        for variable in term.nodes().iter().filter(|node| node.label.kind == Kind::Bound) {
            let (binder, leaf) = (variable.left().id(), spines + variable.label.spine.index());
            let latest = std::mem::replace(&mut levels[binder], variable.id() as u32);
            previous[leaf] = if latest == NONE { binder as u32 } else { latest };
        }
        (1..spines).rev().for_each(|at| previous[at] = previous[2 * at].min(previous[2 * at + 1]));
        let (mut level, mut height, mut pending) = (0, 0, Vec::new());
        for node in term.nodes() {
            match node.label.kind {
                Kind::App | Kind::Es => pending.push(level),
                Kind::Bound | Kind::Free => level = pending.pop().unwrap_or(0),
                Kind::Lam => {}
            }
            if levels[node.id()] != NONE {
                (levels[node.id()], level) = (level, level + 1);
                height = height.max(level as usize);
            } else if numbering == Numbering::All && matches!(node.label.kind, Kind::Lam | Kind::Es) {
                level += 1;
            }
        }
        let mut ends: Vec<u32> = (1..=spines as u32).collect();
        for node in term.nodes().iter().rev().filter(|node| matches!(node.label.kind, Kind::App | Kind::Es)) {
            ends[node.label.spine.index()] = ends[node.right().label.spine.index()];
        }
        Self { previous, levels, ends, height }
    }

    /// Of the binder at this node, unless no variable uses it.
    #[inline]
    pub fn level(&self, binder: usize) -> Option<Level> {
        Some(self.levels[binder]).filter(|&level| level != NONE).map(Level)
    }

    /// The use by this spine's variable, which is the first in the argument or value of `parent`.
    pub fn first(&self, term: &Term, parent: &Node, spine: SpineId) -> Use {
        let is_copy = self.previous[self.ends.len() + spine.index()] as usize > parent.id();
        Use(self.levels[term.variable(spine).left().id()] << 1 | u32::from(is_copy))
    }

    /// Adds to `list` what the argument or value of `parent` needs, always in the same order. Gives up,
    /// and says so, once the list is longer than `most`.
    pub fn list(&self, term: &Term, parent: &Node, list: &mut Vec<Use>, most: usize) -> bool {
        let (spines, argument) = (self.ends.len(), parent.right());
        let first = argument.label.spine.index();
        let (mut from, mut to) = (spines + first, spines + self.ends[first] as usize);
        while from < to && list.len() <= most {
            for root in
                [(from % 2 == 1).then_some(from), (to % 2 == 1).then_some(to - 1)].into_iter().flatten()
            {
                let mut next = Some(root);
                while let Some(at) = next.filter(|_| list.len() <= most) {
                    let has_some = (self.previous[at] as usize) < argument.id();
                    if has_some && at >= spines {
                        list.push(self.first(term, parent, SpineId((at - spines) as u32)));
                    }
                    next = if has_some && at < spines { Some(2 * at) } else { after(at, root) };
                }
            }
            (from, to) = (from.div_ceil(2), to / 2);
        }
        list.len() <= most
    }

    pub fn bytes(&self) -> u64 {
        ((self.previous.len() + self.levels.len() + self.ends.len()) * size_of::<u32>()) as u64
    }
}

/// The next subtree to the right of the one at `at`, under `root`.
fn after(at: usize, root: usize) -> Option<usize> {
    let left_child = at >> at.trailing_ones();
    (left_child > root).then_some(left_child + 1)
}
