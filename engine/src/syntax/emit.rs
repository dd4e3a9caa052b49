//! From resolved text straight to a term's graph.

use hashbrown::HashMap;

use super::encodings::{Fix, Numerals};
use super::resolve::Code;
use super::tree::Raw;
use crate::term::{Linker, Names, Op, Term};

/// What a name that the text does not bind stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Free,
    /// The binder with this many others above it, among those emitted before the text.
    Bound(u32),
    Number(Numerals, u32),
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
        Self { linker: Linker::new(size as usize), names: Names::default(), fix, fix_names: None, witness }
    }

    /// Starts an ES. Its body comes next, and then its value.
    pub fn substitution(&mut self, name: &str) {
        self.linker.push(Op::Es(self.names.push(name)));
        self.witness.made(self.linker.len(), None);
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
