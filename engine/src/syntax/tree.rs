//! A text as the parser leaves it: eight bytes a node, each after its children.

use std::ops::Range;

use crate::term::Names;

/// A node. Its last child in the text is the node just before it; any other is named.
#[derive(Clone, Copy)]
pub(crate) enum Raw {
    /// A variable as written, with its first byte. Resolving turns it into one of the next two.
    Var {
        name: u32,
        at: u32,
    },
    /// A variable, by the number of binders above its own.
    Bound {
        level: u32,
    },
    /// A variable that the text does not bind, by its rank among such.
    Outer {
        rank: u32,
    },
    Lam {
        name: u32,
        used: bool,
    },
    App {
        function: u32,
    },
    Es {
        name: u32,
        body: u32,
    },
    /// An ES written with `let`, which may turn out to be recursive.
    Let {
        name: u32,
        value: u32,
        recursive: bool,
    },
    /// `{t}`, with its first byte, and its rank once it is resolved.
    Brace {
        rank: u32,
        at: u32,
    },
}

#[derive(Default)]
pub(crate) struct Tree {
    /// The kind in four bits, over a number below 2²⁸; and a second number.
    nodes: Vec<[u32; 2]>,
    pub names: Names,
    /// If it is a definition's value: the name defined.
    pub defines: Option<u32>,
    /// The first operator that stands between two terms, with its first byte.
    pub infix: Option<(u32, u32)>,
    /// On request: the bytes that each node is written with; none for an application.
    pub spans: Option<Vec<Range<u32>>>,
}

const BITS: u32 = 28;

impl Raw {
    #[inline(always)]
    fn packed(self) -> [u32; 2] {
        let (kind, first, second) = match self {
            Self::Var { name, at } => (0, name, at),
            Self::Bound { level } => (1, 0, level),
            Self::Outer { rank } => (2, 0, rank),
            Self::Lam { name, used } => (3, name, used.into()),
            Self::App { function } => (4, 0, function),
            Self::Es { name, body } => (5, name, body),
            Self::Brace { rank, at } => (6, rank, at),
            Self::Let { name, value, recursive } => (7 + u32::from(recursive), name, value),
        };
        [kind << BITS | first, second]
    }
}

impl Tree {
    pub fn new(capacity: usize, spans: bool) -> Self {
        Self { nodes: Vec::with_capacity(capacity), spans: spans.then(Vec::new), ..Self::default() }
    }

    pub fn len(&self) -> u32 {
        self.nodes.len() as u32
    }

    pub fn root(&self) -> u32 {
        self.len() - 1
    }

    #[inline(always)]
    pub fn add(&mut self, node: Raw, span: Range<u32>) -> u32 {
        if let Some(spans) = &mut self.spans {
            spans.push(span);
        }
        self.nodes.push(node.packed());
        self.root()
    }

    #[inline(always)]
    pub fn set(&mut self, id: u32, node: Raw) {
        self.nodes[id as usize] = node.packed();
    }

    #[inline(always)]
    pub fn get(&self, id: u32) -> Raw {
        let [head, second] = self.nodes[id as usize];
        let first = head & ((1 << BITS) - 1);
        match head >> BITS {
            0 => Raw::Var { name: first, at: second },
            1 => Raw::Bound { level: second },
            2 => Raw::Outer { rank: second },
            3 => Raw::Lam { name: first, used: second != 0 },
            4 => Raw::App { function: second },
            5 => Raw::Es { name: first, body: second },
            6 => Raw::Brace { rank: first, at: second },
            kind => Raw::Let { name: first, value: second, recursive: kind == 8 },
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Raw> {
        (0..self.len()).map(|id| self.get(id))
    }

    /// Gives back spare room, for a tree that is kept.
    pub fn shrink(&mut self) {
        self.nodes.shrink_to_fit();
    }

    /// The bytes of a name that starts at `at`.
    pub fn span(&self, name: u32, at: u32) -> Range<usize> {
        at as usize..at as usize + self.names.get(name).len()
    }
}
