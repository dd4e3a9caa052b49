//! A term compiled for the environment machines: one small instruction a node, in pre-order.

use crate::term::{Kind, Node, Term};

/// The code of a closure is a class in the top two bits, and a number.
pub(crate) const CLASS: u32 = 3 << 30;
/// A node that has work to do.
pub(crate) const THUNK: u32 = 0;
/// An abstraction or a free variable.
pub(crate) const VALUE: u32 = 1 << 30;
/// A bound variable, by its de Bruijn index.
pub(crate) const VARIABLE: u32 = 2 << 30;
/// A bullet of the initial tape, by its number.
pub(crate) const PROBE: u32 = 3 << 30;

#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    pub kind: Kind,
    pub spine: ShortSpine,
    /// On an application or ES: no binder above reaches into the argument or value.
    pub closed: bool,
    /// The code of an argument or value, a bound variable's index, or a free variable's name.
    pub operand: u32,
}

impl Instruction {
    pub fn new(kind: Kind, operand: u32) -> Self {
        Self { kind, spine: ShortSpine::NONE, closed: false, operand }
    }
}

/// The nodes from here on that machines run as one straight piece of code. Nearly every spine ends in
/// `λ…λ. x u…u`, with at most three of each and `x` bound, and that is one piece. Above it, up to three
/// abstractions or three applications are one.
#[derive(Clone, Copy)]
pub(crate) struct ShortSpine(pub u8);

impl ShortSpine {
    /// In bits: whether the piece stops short of a variable, its abstractions, and its applications.
    const NONE: Self = Self(0b1_00_00);

    fn under(self, kind: Kind) -> Self {
        match (kind, self.0 / 16, self.0 / 4 % 4, self.0 % 4) {
            (Kind::Bound, ..) => Self(0),
            (Kind::App, _, 0, 0..3) => Self(self.0 + 1),
            (Kind::Lam, 0, 0..3, _) | (Kind::Lam, _, 0..3, 0) => Self(self.0 + 4),
            (Kind::App, ..) => Self(Self::NONE.0 + 1),
            (Kind::Lam, ..) => Self(Self::NONE.0 + 4),
            (Kind::Es | Kind::Free, ..) => Self::NONE,
        }
    }
}

/// Calls `$method::<LAMS, APPS, HEAD>` as a [`ShortSpine`] says, or gives `None`.
macro_rules! short_spine {
    ($spine:expr, $machine:ident.$method:ident $arguments:tt) => {
        short_spine!($spine, $machine.$method $arguments, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 17 18 19 20 24 28)
    };
    ($spine:expr, $machine:ident.$method:ident $arguments:tt, $($n:literal)*) => {
        match $spine.0 {
            $($n => $machine.$method::<{ $n / 4 % 4 }, { $n % 4 }, { $n < 16 }> $arguments,)*
            _ => None,
        }
    };
}
pub(crate) use short_spine;

/// As many instructions as the longest piece has.
pub(crate) type Window = [Instruction; 7];

/// Ends the code, so that every instruction starts a [`Window`].
pub(crate) fn pad(code: &mut Vec<Instruction>) {
    code.extend([Instruction::new(Kind::Free, 0); 6]);
}

/// The instructions from a closure's code on, unless it is a variable or a probe. One check serves them all.
#[inline(always)]
pub(crate) fn window(code: &[Instruction], closure: u32) -> Option<&Window> {
    let at = (closure & !VALUE) as usize;
    code.get(at..at + 7)?.first_chunk()
}

fn closure_code(node: &Node) -> u32 {
    match node.label.kind {
        Kind::Bound => VARIABLE | node.label.index,
        Kind::Lam | Kind::Free => VALUE | node.label.id,
        Kind::App | Kind::Es => THUNK | node.label.id,
    }
}

pub(crate) fn compile(term: &Term) -> Vec<Instruction> {
    let mut code = Vec::with_capacity(term.size() + 9);
    code.extend(term.nodes().iter().map(|node| {
        let operand = match node.label.kind {
            Kind::App | Kind::Es => closure_code(node.right()),
            Kind::Bound => node.label.index,
            Kind::Free | Kind::Lam => node.label.name,
        };
        Instruction::new(node.label.kind, operand)
    }));
    let mut below = ShortSpine::NONE;
    for instruction in code.iter_mut().rev() {
        below = below.under(instruction.kind);
        instruction.spine = below;
    }
    code
}

/// Fills in [`Instruction::closed`].
pub(crate) fn mark_closed(term: &Term, code: &mut [Instruction]) {
    // For each finished subterm, how many binders above it are needed.
    let mut reach: Vec<u32> = Vec::new();
    for node in term.nodes().iter().rev() {
        let mut child = || reach.pop().unwrap_or(0);
        let (left, right) = match node.label.kind {
            Kind::Bound => (node.label.index + 1, 0),
            Kind::Free => (0, 0),
            Kind::Lam => (child().saturating_sub(1), 0),
            Kind::App => (child(), child()),
            Kind::Es => (child().saturating_sub(1), child()),
        };
        code[node.id()].closed = right == 0;
        reach.push(left.max(right));
    }
}
