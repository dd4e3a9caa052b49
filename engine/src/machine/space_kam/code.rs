//! A term compiled for the Space KAM: for each node, its rule and the bindings that it copies or moves.

use super::uses::{Level, Numbering, Use, Uses};
use crate::term::{Kind, Node, Term};

#[derive(Clone, Copy)]
pub(crate) enum Instruction {
    SeaV(Use),
    SeaNv(Thunk),
    BetaW,
    BetaNw(Level),
    Sub(Level),
    EsV(Use),
    EsNv(Thunk),
    Free(u32),
}

/// An argument or value that is no bound variable, by its number.
#[derive(Clone, Copy)]
pub(crate) struct Thunk(pub u32);

/// Where a thunk's code starts, and what it needs.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub node: u32,
    /// A range of [`Compiled::needs`], or one beyond its end if the list is made anew at each use.
    pub first: u32,
    pub len: u32,
}

pub(crate) struct Compiled {
    pub instructions: Vec<Instruction>,
    pub layouts: Vec<Layout>,
    pub needs: Vec<Use>,
    pub uses: Uses,
}

/// The longest list that is kept.
const LONGEST: usize = 256;

impl Compiled {
    pub fn new(term: &Term, numbering: Numbering) -> Self {
        use Instruction::*;
        let (instructions, layouts) = (Vec::with_capacity(term.size()), Vec::new());
        let mut code = Self { instructions, layouts, needs: Vec::new(), uses: Uses::new(term, numbering) };
        // Lists that are given up count too, so compiling takes little time as well as little space.
        let mut allowance = 2 * term.size() + (1 << 16);
        for node in term.nodes() {
            let instruction = match node.label.kind {
                Kind::App => code.argument(term, node, &mut allowance, SeaV, SeaNv),
                Kind::Es => code.argument(term, node, &mut allowance, EsV, EsNv),
                Kind::Lam => code.uses.level(node.id()).map_or(BetaW, BetaNw),
                Kind::Bound => Sub(code.uses.level(node.left().id()).expect("this is a use")),
                Kind::Free => Free(node.label.name),
            };
            code.instructions.push(instruction);
        }
        code
    }

    fn argument(
        &mut self,
        term: &Term,
        parent: &Node,
        allowance: &mut usize,
        on_variable: fn(Use) -> Instruction,
        on_thunk: fn(Thunk) -> Instruction,
    ) -> Instruction {
        let (argument, first) = (parent.right(), self.needs.len());
        if argument.label.kind == Kind::Bound {
            return on_variable(self.uses.first(term, parent, argument.label.spine));
        }
        let kept = self.uses.list(term, parent, &mut self.needs, first + LONGEST.min(*allowance));
        let len = self.needs.len() - first;
        *allowance = allowance.saturating_sub(len);
        self.needs.truncate(if kept { first + len } else { first });
        let first = if kept { first as u32 } else { u32::MAX };
        self.layouts.push(Layout { node: argument.id() as u32, first, len: len as u32 });
        on_thunk(Thunk(self.layouts.len() as u32 - 1))
    }

    /// What a thunk needs. `scratch` holds it if the list was not kept.
    #[inline(always)]
    pub fn needs<'a>(&'a self, term: &Term, layout: Layout, scratch: &'a mut Vec<Use>) -> &'a [Use] {
        let first = layout.first as usize;
        self.needs
            .get(first..first + layout.len as usize)
            .unwrap_or_else(|| self.list_anew(term, layout.node, scratch))
    }

    #[cold]
    #[inline(never)]
    fn list_anew<'a>(&self, term: &Term, node: u32, scratch: &'a mut Vec<Use>) -> &'a [Use] {
        scratch.clear();
        self.uses.list(term, term.nodes()[node as usize].up(), scratch, usize::MAX);
        scratch
    }

    pub fn bytes(&self) -> u64 {
        let lists = size_of_val(&self.layouts[..]) + size_of_val(&self.needs[..]);
        (size_of_val(&self.instructions[..]) + lists) as u64 + self.uses.bytes()
    }
}
