//! A term compiled for the environment machines: one small instruction a node, in pre-order.

use crate::term::{Kind, Node, Term};

/// The code of a closure: a class in the top two bits, and a number. The classes are in such an order
/// that each test is one comparison.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Code(u32);

const CLASS: u32 = 3 << 30;
const VALUE: u32 = 1 << 30;
const VARIABLE: u32 = 2 << 30;
const PROBE: u32 = 3 << 30;

impl Code {
    /// Where a run starts. No stack or list holds it, so there it marks a slot that has not been written.
    pub const ROOT: Self = Self(0);
    /// In the cell that stands for the empty list.
    pub const NONE: Self = Self(u32::MAX);
    /// In call by need, which stores no variables: stands for the unevaluated binding in its `env`.
    pub const ALIAS: Self = Self(VARIABLE);
    /// In call by need: a frame that waits to update the binding in its `env`.
    pub const UPDATE: Self = Self(VARIABLE | 1);

    /// A node that may have work to do. Machines that do not mark values make every node one.
    #[inline(always)]
    pub fn thunk(number: u32) -> Self {
        Self(number)
    }

    /// A bound variable, by its de Bruijn index.
    #[inline(always)]
    pub fn variable(index: u32) -> Self {
        Self(VARIABLE | index)
    }

    /// A bullet of the initial tape, by its number.
    #[inline(always)]
    pub fn probe(number: u32) -> Self {
        Self(PROBE | number)
    }

    /// The same node, marked as an abstraction or a free variable.
    #[inline(always)]
    pub fn evaluated(self) -> Self {
        Self(VALUE | self.0)
    }

    /// So many nodes further down the spine. A value's mark stays on, and then means nothing.
    #[inline(always)]
    pub fn down(self, nodes: u32) -> Self {
        Self(self.0 + nodes)
    }

    #[inline(always)]
    pub fn is_thunk(self) -> bool {
        self.0 < VALUE
    }

    /// A thunk or a value.
    #[inline(always)]
    pub fn is_node(self) -> bool {
        self.0 < VARIABLE
    }

    #[inline(always)]
    pub fn is_variable(self) -> bool {
        (VARIABLE..PROBE).contains(&self.0)
    }

    #[inline(always)]
    pub fn is_probe(self) -> bool {
        self.0 >= PROBE
    }

    /// Of a thunk or a value.
    #[inline(always)]
    pub fn node(self) -> u32 {
        self.0 & !CLASS
    }

    /// For any other code, it is past the end of the term.
    #[inline(always)]
    pub fn thunk_number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub fn variable_index(self) -> u32 {
        self.0 - VARIABLE
    }

    #[inline(always)]
    pub fn probe_number(self) -> u32 {
        self.0 - PROBE
    }

    /// The probe's number, if it is one.
    #[inline(always)]
    pub fn as_probe(self) -> Option<u32> {
        self.0.checked_sub(PROBE)
    }
}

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

    pub fn application(argument: Code) -> Self {
        Self::new(Kind::App, argument.0)
    }

    /// Of an application, or the value of an ES.
    #[inline(always)]
    pub fn argument(self) -> Code {
        Code(self.operand)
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

    /// The piece that a node of this kind starts, above this one. A table spares each node several branches.
    #[inline(always)]
    fn under(self, kind: Kind) -> Self {
        const TABLE: [[ShortSpine; 32]; 5] = {
            let (mut table, mut entry) = ([[ShortSpine::NONE; 32]; 5], 0);
            while entry < 5 * 32 {
                let kind = [Kind::Bound, Kind::Free, Kind::Lam, Kind::App, Kind::Es][entry / 32];
                table[kind as usize][entry % 32] = ShortSpine(entry as u8 % 32).extended(kind);
                entry += 1;
            }
            table
        };
        TABLE[kind as usize][usize::from(self.0 % 32)]
    }

    const fn extended(self, kind: Kind) -> Self {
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
pub(crate) fn window(code: &[Instruction], closure: Code) -> Option<&Window> {
    unmarked_window(code, Code(closure.0 & !VALUE))
}

/// The same, for a machine that marks no values.
#[inline(always)]
pub(crate) fn unmarked_window(code: &[Instruction], closure: Code) -> Option<&Window> {
    let at = closure.0 as usize;
    code.get(at..at + 7)?.first_chunk()
}

fn closure_code(node: &Node) -> Code {
    match node.label.kind {
        Kind::Bound => Code::variable(node.label.index),
        Kind::Lam | Kind::Free => Code::thunk(node.label.id).evaluated(),
        Kind::App | Kind::Es => Code::thunk(node.label.id),
    }
}

pub(crate) fn compile(term: &Term) -> Vec<Instruction> {
    compile_with(term, closure_code)
}

/// `closure_code` gives the code of each argument and value.
pub(crate) fn compile_with(term: &Term, closure_code: impl Fn(&Node) -> Code) -> Vec<Instruction> {
    let mut code = Vec::with_capacity(term.size() + 9);
    code.extend(term.nodes().iter().map(|node| {
        let operand = match node.label.kind {
            Kind::App | Kind::Es => closure_code(node.right()).0,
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
