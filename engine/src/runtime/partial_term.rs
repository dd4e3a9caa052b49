//! A normal form as far as it is known, and what it costs to hold.

use hashbrown::HashSet;

use super::limit::Limit;
use crate::term::{Kind, Names, Op, Term};

/// What a node takes: as prefix code and graph, and later as graph and text.
const NODE_BYTES: u64 = 56;
/// That covers a name of this length. A longer one is held twice more, as text and in a record.
const SHORT_NAME: usize = 8;

/// Is shown the normal form whenever only the end of its chain of last arguments is missing, as between two
/// items of a list.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(&[Op]) -> Heard;

pub(crate) enum Heard {
    /// What was shown need not be kept.
    Taken,
    /// It must be kept, and so must all that follows.
    Left,
    /// It was taken, and no more is wanted.
    Enough,
}

/// A variable whose binder has been forgotten.
pub(crate) const ORPHAN: Op = Op::Free(u32::MAX);

/// A beginning of a term in prefix code. Each subterm still to come is a hole.
#[derive(Clone, Default)]
pub(crate) struct PartialTerm {
    ops: Vec<Op>,
    applications: u64,
    variables: u64,
    name_bytes: u64,
    /// Set on closing: the names of the free variables, the hole's last.
    names: Names,
}

fn name_bytes(head: Op, term: &Term) -> u64 {
    match head {
        Op::Free(name) if head != ORPHAN => {
            2 * term.names().get(name).len().saturating_sub(SHORT_NAME) as u64
        }
        _ => 0,
    }
}

impl PartialTerm {
    pub fn holes(&self) -> u64 {
        1 + self.applications - self.variables
    }

    /// The nodes, holes included, once `head` is added with so many arguments.
    fn size_with(&self, head: Op, args: u64) -> u64 {
        self.ops.len() as u64 + self.holes() + 2 * args + u64::from(matches!(head, Op::Lam(_)))
    }

    /// The output is charged as the graph and the text that it becomes, and before they are built.
    pub fn bytes_with(&self, head: Op, args: u64, term: &Term) -> u64 {
        self.size_with(head, args) * NODE_BYTES + self.name_bytes + name_bytes(head, term)
    }

    /// Fills the first hole with an abstraction, or a variable of `term` applied to `args` holes.
    pub fn push(&mut self, head: Op, args: u64, term: &Term) -> Result<(), Limit> {
        let size = self.size_with(head, args) as usize;
        if size > Term::MAX_SIZE || self.ops.try_reserve(size - self.ops.len()).is_err() {
            return Err(Limit::Memory);
        }
        self.ops.extend(std::iter::repeat_n(Op::App, args as usize).chain([head]));
        self.applications += args;
        self.variables += u64::from(!matches!(head, Op::Lam(_)));
        self.name_bytes += name_bytes(head, term);
        Ok(())
    }

    /// Shows `listener` what there is, and forgets it if that is taken.
    pub fn show(&mut self, listener: Listener<'_>) -> Heard {
        let heard = listener(&self.ops);
        if !matches!(heard, Heard::Left) {
            self.ops.clear();
            (self.applications, self.variables, self.name_bytes) = (0, 0, 0);
        }
        heard
    }

    /// Takes the names of `term`, and one more for the orphans.
    fn take_names(&mut self, term: &Term) {
        self.names = term.names().clone();
        let orphan = Op::Free(self.names.push("orphan"));
        self.ops.iter_mut().filter(|op| **op == ORPHAN).for_each(|op| *op = orphan);
    }

    /// Fills any holes with a variable that is not free in `term`, and gives its name.
    pub fn close(&mut self, term: &Term) -> Option<String> {
        if self.holes() == 0 {
            if self.ops.iter().any(|op| matches!(op, Op::Free(_))) {
                self.take_names(term);
            }
            return None;
        }
        let free = term.nodes().iter().filter(|node| node.label.kind == Kind::Free);
        let taken: HashSet<&str> =
            free.filter_map(|node| term.name(node)).filter(|name| name.starts_with('_')).collect();
        let mut hole = String::from("_");
        while taken.contains(hole.as_str()) {
            hole.push('\'');
        }
        self.take_names(term);
        let (filler, holes) = (Op::Free(self.names.push(&hole)), self.holes() as usize);
        self.ops.extend(std::iter::repeat_n(filler, holes));
        Some(hole)
    }

    /// Once closed with a hole: about its first `nodes`, with holes for the rest.
    pub fn start(&self, nodes: usize) -> Term {
        let mut ops = self.ops[..nodes.min(self.ops.len())].to_vec();
        while ops.pop_if(|op| *op == Op::App).is_some() {}
        let holes = ops.iter().fold(1, |holes: usize, op| match op {
            Op::App => holes + 1,
            Op::Bound(_) | Op::Free(_) => holes - 1,
            _ => holes,
        });
        ops.extend(std::iter::repeat_n(Op::Free(self.names.len() as u32 - 1), holes));
        Term::link_nameless(ops, &self.names)
    }

    /// The term, once closed.
    pub fn into_term(self) -> Term {
        Term::link_nameless(self.ops, &self.names)
    }
}

impl std::fmt::Debug for PartialTerm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} nodes", self.ops.len())
    }
}
