//! From resolved text straight to a term's graph.

use hashbrown::HashMap;

use super::code::Code;
use super::encodings::{Fix, Numerals};
use super::tree::Raw;
use crate::term::{Linker, Names, Op, Term};

/// What a name that the text does not bind stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Free,
    /// The binder with this many others above it, among those emitted before the text.
    Bound(u32),
    /// One of the `count` members of the group that has this `depth`, as for `Bound`.
    Member {
        depth: u32,
        rank: u32,
        count: u32,
    },
    Number(Numerals, u32),
}

impl Meaning {
    /// The nodes that stand for the name.
    pub fn size(self) -> u64 {
        match self {
            Self::Free | Self::Bound(_) => 1,
            Self::Member { count, .. } => u64::from(count) + 3,
            Self::Number(numerals, n) => numerals.size(n),
        }
    }
}

/// The nodes of a group of `count` definitions, without their values.
pub(crate) fn group_size(fix: Fix, count: usize) -> u64 {
    (fix.term().size() + 3 * count + 4) as u64
}

/// Is told where each node comes from. `()` listens to nothing, at no cost.
pub(crate) trait Witness {
    /// The term's nodes up to number `end` come from this node of the tree; `None` is the name defined.
    fn made(&mut self, _end: usize, _from: Option<u32>) {}

    /// This node applies a fixed-point combinator, to tie a recursive definition.
    fn tied(&mut self, _node: usize) {}
}

impl Witness for () {}

pub(crate) struct Emitter<W> {
    linker: Linker,
    names: Names,
    fix: Fix,
    /// Where the names of the combinator start.
    fix_names: Option<u32>,
    /// The names `m1`, `m2`, … of the binders that pick a group's member.
    member_names: Vec<u32>,
    pub witness: W,
}

/// How a tree's names are numbered in the term.
enum Numbering {
    From(u32),
    /// Braces have few of their text's names, so they add only those.
    Sparse(HashMap<u32, u32>),
}

/// On a pending node: it is a `let`, whose value is meant.
const VALUE: u32 = 1 << 31;

impl<W: Witness> Emitter<W> {
    pub fn new(size: u64, fix: Fix, witness: W) -> Self {
        let (linker, names) = (Linker::new(size as usize), Names::default());
        Self { linker, names, fix, fix_names: None, member_names: Vec::new(), witness }
    }

    /// Starts an ES. Its body comes next, and then its value.
    pub fn substitution(&mut self, name: &str) {
        self.linker.push(Op::Es(self.names.push(name)));
        self.witness.made(self.linker.len(), None);
    }

    /// Starts a group, `F (\name. …)`. An ES for each member comes next, then their tuple, then their values.
    pub fn group(&mut self, name: &str) {
        let name = self.names.push(name);
        self.tie(name, None);
    }

    /// Adds `\pick. pick d1 … dn`, of the `count` nearest binders.
    pub fn tuple(&mut self, count: u32) {
        self.linker.push(Op::Lam(self.names.push("pick")));
        (0..count).for_each(|_| self.linker.push(Op::App));
        [0].into_iter().chain((1..=count).rev()).for_each(|index| self.linker.push(Op::Bound(index)));
        self.witness.made(self.linker.len(), None);
    }

    /// Adds `group (\m1 … mn. mi)` but for its last constructor, which it gives.
    #[inline(never)]
    fn member(&mut self, group: Op, rank: u32, count: u32) -> Op {
        for number in self.member_names.len() as u32..count {
            self.member_names.push(self.names.push(&format!("m{}", number + 1)));
        }
        let binders = self.member_names[..count as usize].iter().map(|&name| Op::Lam(name));
        [Op::App, group].into_iter().chain(binders).for_each(|op| self.linker.push(op));
        Op::Bound(count - 1 - rank)
    }

    /// Adds a unit of `code`, given what each of its open names and its braces stands for.
    pub fn unit(&mut self, code: &Code, brace: Option<u32>, outers: &[Meaning], values: &[&Term]) {
        let (tree, unit) = (&code.tree, code.unit(brace));
        let mut numbering = match brace {
            None => Numbering::From(self.names.append(&tree.names)),
            Some(_) => Numbering::Sparse(HashMap::new()),
        };
        let mut number = |names: &mut Names, name: u32| match &mut numbering {
            Numbering::From(first) => *first + name,
            Numbering::Sparse(known) => {
                *known.entry(name).or_insert_with(|| names.push(tree.names.get(name)))
            }
        };
        // For each level of the text, the binders above it in the term.
        let mut depths = Vec::with_capacity(16);
        if let Some(name) = tree.defines.filter(|_| brace.is_none()) {
            depths.push(self.linker.binders());
            if code.recursive {
                let name = number(&mut self.names, name);
                self.tie(name, None);
            }
        }
        let mut pending = Vec::with_capacity(16);
        let mut id = unit.root;
        loop {
            let (here, binders) = (id, self.linker.binders());
            let (op, next) = match tree.get(id) {
                Raw::App { function } => {
                    pending.push((id - 1, depths.len() as u32));
                    (Op::App, Some(function))
                }
                Raw::Lam { name, .. } => {
                    depths.push(binders);
                    (Op::Lam(number(&mut self.names, name)), Some(id - 1))
                }
                Raw::Es { name, body } => {
                    pending.push((id - 1, depths.len() as u32));
                    depths.push(binders);
                    (Op::Es(number(&mut self.names, name)), Some(body))
                }
                // A recursive `let` and the λ that ties it lie at one depth, so one entry serves both.
                Raw::Let { name, .. } => {
                    depths.push(binders);
                    pending.push((id | VALUE, depths.len() as u32));
                    (Op::Es(number(&mut self.names, name)), Some(id - 1))
                }
                Raw::Bound { level } => (Op::Bound(binders - 1 - depths[level as usize]), None),
                Raw::Outer { rank } => match outers[rank as usize] {
                    Meaning::Free => {
                        (Op::Free(number(&mut self.names, unit.outers[rank as usize].name)), None)
                    }
                    Meaning::Bound(depth) => (Op::Bound(binders - 1 - depth), None),
                    Meaning::Member { depth, rank, count } => {
                        (self.member(Op::Bound(binders - 1 - depth), rank, count), None)
                    }
                    Meaning::Number(numerals, n) => {
                        let ops = numerals.ops(n, &mut self.names);
                        (self.all_but_last(ops), None)
                    }
                },
                Raw::Brace { rank, .. } => {
                    let value = values[rank as usize];
                    let first = self.names.append(value.names());
                    (self.all_but_last(value.nodes().iter().map(|node| node.op().shifted(first))), None)
                }
                Raw::Var { .. } => unreachable!("the tree is resolved"),
            };
            self.linker.push(op);
            self.witness.made(self.linker.len(), Some(here));
            if let Some(next) = next {
                id = next;
                continue;
            }
            let Some((next, levels)) = pending.pop() else { return };
            depths.truncate(levels as usize);
            id = next & !VALUE;
            if next & VALUE != 0
                && let Raw::Let { name, value, recursive } = tree.get(id)
            {
                if recursive {
                    let name = number(&mut self.names, name);
                    self.tie(name, Some(id));
                }
                id = value;
            }
        }
    }

    /// Adds a whole term but for its last constructor, which it gives.
    #[inline(never)]
    fn all_but_last(&mut self, ops: impl Iterator<Item = Op>) -> Op {
        let add = |before: Op, next: Op| {
            self.linker.push(before);
            next
        };
        ops.reduce(add).expect("a term has a node")
    }

    /// Starts `F (\name. …)`.
    #[inline(never)]
    fn tie(&mut self, name: u32, from: Option<u32>) {
        let combinator = self.fix.term();
        let first = *self.fix_names.get_or_insert_with(|| self.names.append(combinator.names()));
        self.witness.tied(self.linker.len());
        self.linker.push(Op::App);
        self.linker.copy(combinator, first);
        self.linker.push(Op::Lam(name));
        self.witness.made(self.linker.len(), from);
    }

    pub fn finish(self) -> (Term, W) {
        (self.linker.finish(self.names), self.witness)
    }
}
