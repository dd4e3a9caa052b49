//! Hash-consed closures, and the groups into which a proof may merge them.

use hashbrown::{HashMap, HashTable};

use super::scopes::Scopes;
use crate::term::{Node, Shape};

/// A closure or a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(u32);

impl Id {
    /// Any variable that no β-step will bind, with or without arguments.
    pub const NEUTRAL: Self = Self(0);
    /// Stands for the whole run, and gets a value when that ends.
    pub const RUN: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
enum Entry {
    /// Its environment starts at `env`, and has an entry for each binder that the node refers to.
    Closure { node: u32, env: u32, hash: u64 },
    /// Its outlines start at `outlines`: a hash of its members' code to each depth, from 0.
    Group { outlines: u32 },
}

#[derive(Default)]
pub(super) struct Closures {
    pub scopes: Scopes,
    entries: Vec<Entry>,
    envs: Vec<Id>,
    known: HashTable<Id>,
    /// Closures that look alike to this depth are merged. With none, all are kept apart.
    sight: Option<usize>,
    outlines: Vec<u64>,
    groups: HashMap<u64, Id>,
}

/// The same on every computer, so that the same terms are proved on each.
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash.rotate_left(23) ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Closures {
    pub fn clear(&mut self, sight: Option<usize>) {
        self.sight = sight;
        self.envs.clear();
        self.known.clear();
        self.groups.clear();
        self.entries.clear();
        self.entries.extend([Entry::Group { outlines: 0 }; 2]);
        self.outlines.clear();
        self.outlines.resize(sight.unwrap_or(0), 0);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The place of a closure's code. A group has none.
    pub fn node(&self, id: Id) -> Option<usize> {
        match self.entries[id.index()] {
            Entry::Closure { node, .. } => Some(node as usize),
            Entry::Group { .. } => None,
        }
    }

    /// The closure of `child`, a child of `parent`'s code, with `bound` for the variable that this
    /// code binds. A variable is looked up at once, so that no chains form.
    pub fn close(&mut self, child: &Node, parent: Id, bound: Id) -> Id {
        let start = self.envs.len();
        let (outer, outer_env) = match self.entries[parent.index()] {
            Entry::Closure { node, env, .. } => (self.scopes.of(node as usize), env as usize),
            Entry::Group { .. } => (&[][..], 0),
        };
        let mut hash = mix(0, child.id() as u64);
        for binder in self.scopes.of(child.id()) {
            let id = outer.binary_search(binder).map_or(bound, |at| self.envs[outer_env + at]);
            self.envs.push(id);
            hash = mix(hash, id.0.into());
        }
        match child.shape() {
            Shape::Bound(_) | Shape::Free => self.envs.drain(start..).next().unwrap_or(Id::NEUTRAL),
            _ => self.intern(child.id() as u32, start, hash),
        }
    }

    /// The closure whose environment has just been pushed, from `start`.
    fn intern(&mut self, code: u32, start: usize, hash: u64) -> Id {
        let (entries, (earlier, ours)) = (&mut self.entries, self.envs.split_at(start));
        let is_same = |id: &Id| match entries[id.index()] {
            Entry::Closure { node, env, .. } => node == code && earlier[env as usize..].starts_with(ours),
            Entry::Group { .. } => false,
        };
        if let Some(&id) = self.known.find(hash, is_same) {
            self.envs.truncate(start);
            return id;
        }
        let id = Id(entries.len() as u32);
        entries.push(Entry::Closure { node: code, env: start as u32, hash });
        self.known.insert_unique(hash, id, |id| match entries[id.index()] {
            Entry::Closure { hash, .. } => hash,
            Entry::Group { .. } => 0,
        });
        id
    }

    /// The group that stands for this closure in environments, if closures are being merged. Any
    /// grouping is sound, so a collision of hashes can cost a proof but never make one wrong.
    pub fn group(&mut self, id: Id) -> Option<Id> {
        let (sight, Entry::Closure { node, env, .. }) = (self.sight?, self.entries[id.index()]) else {
            return None;
        };
        let env = &self.envs[env as usize..][..self.scopes.of(node as usize).len()];
        let (start, code) = (self.outlines.len(), mix(0, node.into()));
        self.outlines.push(code);
        for depth in 0..sight {
            let below = |id: &Id| match self.entries[id.index()] {
                Entry::Group { outlines } => self.outlines[outlines as usize + depth],
                Entry::Closure { hash, .. } => hash,
            };
            self.outlines.push(env.iter().map(below).fold(code, mix));
        }
        let new = Id(self.entries.len() as u32);
        let group = *self.groups.entry(self.outlines[start + sight]).or_insert(new);
        if group == new {
            self.entries.push(Entry::Group { outlines: start as u32 });
        } else {
            self.outlines.truncate(start);
        }
        Some(group)
    }
}
