//! What the call-by-need machine can keep of the IAM's run, beside its own.

use crate::runtime::limit::Limit;

/// A transition of the IAM on its way down, at a node. The others are these, reversed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Dot1,
    Dot2,
    Arg,
    Es,
    /// `var` or `var2`.
    Var,
    /// The same, at the variable that is the node's argument or value.
    VarOnRight,
}

impl Move {
    /// The cells that it adds to the token.
    #[inline(always)]
    pub fn growth(self) -> i64 {
        match self {
            Self::Dot1 | Self::Var | Self::VarOnRight => 1,
            Self::Arg | Self::Es => 0,
            Self::Dot2 => -1,
        }
    }
}

/// Makes stretches of an IAM run out of shorter ones.
pub(crate) trait Ledger: Default {
    /// A stretch. The default is the empty one.
    type Run: Clone + Default;

    /// Whether the machine measures its own cells.
    const MEASURES: bool = false;
    /// Whether its operations are light enough to be copied into every superinstruction.
    const IS_LIGHT: bool = true;
    /// How many transitions may pass between two looks at the limits.
    const BURST: u32 = u32::MAX;

    /// A stretch, and then one move at the node `at`.
    fn and(&mut self, run: Self::Run, step: Move, at: u32) -> Self::Run;

    fn then(&mut self, run: Self::Run, next: &Self::Run) -> Self::Run;

    /// A stretch, and then cells put under the tape or taken from there, with no transition.
    fn edit(&mut self, run: Self::Run, cells: i64) -> Self::Run;

    /// The same states, visited backwards.
    fn reversed(run: Self::Run) -> Self::Run;

    /// Makes room for the work of so many transitions.
    fn reserve(&mut self, _steps: usize) -> Result<(), Limit> {
        Ok(())
    }

    fn bytes(&self) -> u64 {
        0
    }
}

/// Moves out of a slot that is no longer read, leaving nothing there that holds memory.
#[inline(always)]
pub(crate) fn take<R: Clone + Default>(run: &mut R) -> R {
    if std::mem::needs_drop::<R>() { std::mem::take(run) } else { run.clone() }
}

/// `lazy-kam` keeps nothing.
impl Ledger for () {
    type Run = ();

    const MEASURES: bool = true;

    #[inline(always)]
    fn and(&mut self, (): (), _: Move, _: u32) {}

    #[inline(always)]
    fn then(&mut self, (): (), (): &()) {}

    fn edit(&mut self, (): (), _: i64) {}

    #[inline(always)]
    fn reversed((): ()) {}
}
