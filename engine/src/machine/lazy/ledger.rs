//! What the call-by-need machine can keep of another machine's run, beside its own.

use crate::runtime::limit::Limit;
use crate::runtime::stepper::Halt;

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

/// No array, which the compiler keeps in memory if its items have destructors.
pub(crate) type Pair<R> = (R, R);

/// Gives the way that a binding keeps, by its de Bruijn index. It is quickest on indices that rise.
pub(crate) trait Bindings<'h, R: 'static>: FnMut(u32) -> &'h R {}

impl<'h, R: 'static, F: FnMut(u32) -> &'h R> Bindings<'h, R> for F {}

/// Makes stretches of a run out of shorter ones. A *way* is the stretch that leads to a closure's code.
///
/// The rules are given as the IAM has them, in moves. A ledger that reads the bindings has its own.
pub(crate) trait Ledger {
    /// A stretch. The default is the empty one.
    type Run: Clone + Default + 'static;

    /// Whether the machine measures its own cells.
    const MEASURES: bool = false;
    /// Whether its operations are light enough to be copied into every superinstruction. Those leave some
    /// bindings unmade, so a light ledger reads none.
    const IS_LIGHT: bool = true;
    /// Whether a prediction's look-ups take shortcuts, which wide terms need and others pay for.
    const HAS_SHORTCUTS: bool = !Self::IS_LIGHT;

    /// A stretch, and then one move at the node `at`.
    fn and(&mut self, run: Self::Run, step: Move, at: u32) -> Self::Run;

    fn then(&mut self, run: Self::Run, next: &Self::Run) -> Self::Run;

    /// A stretch, and then bullets put under the tape or taken from there, with no transition.
    fn edit(&mut self, run: Self::Run, _bullets: i64) -> Self::Run {
        run
    }

    /// The stretch that puts on the tape a question about an argument under so many binders.
    fn question(&mut self, _binders: u32) -> Self::Run {
        Self::Run::default()
    }

    /// The way back over a stretch: for the IAM its states in reverse, for a machine that jumps nothing.
    #[inline(always)]
    fn reversed(_run: Self::Run) -> Self::Run {
        Self::Run::default()
    }

    /// A stretch and then `sea`; and the way to the argument.
    #[inline(always)]
    fn sea<'h>(&mut self, run: Self::Run, at: u32, _env: impl Bindings<'h, Self::Run>) -> Pair<Self::Run> {
        (self.and(run, Move::Dot1, at), self.and(Self::Run::default(), Move::Arg, at))
    }

    /// A stretch and then `es`; and the way to the value.
    #[inline(always)]
    fn es<'h>(&mut self, run: Self::Run, at: u32, _env: impl Bindings<'h, Self::Run>) -> Pair<Self::Run> {
        (self.and(run, Move::Es, at), Self::Run::default())
    }

    /// Takes the way to an argument or value that is a variable on to where its `binding`'s begins. `at` is
    /// the node above, unless that is a stuck application.
    #[inline(always)]
    fn refer(&mut self, way: Self::Run, at: Option<u32>, _binding: &Self::Run) -> Self::Run {
        match at {
            Some(at) => self.and(way, Move::VarOnRight, at),
            None => way,
        }
    }

    /// The stretches `before` and `since` the argument was pushed, and then `beta`; and the binding's way.
    #[inline(always)]
    fn beta(&mut self, (before, since): Pair<Self::Run>, way: Self::Run, at: u32) -> Pair<Self::Run> {
        let run = self.then(before, &since);
        // The search for the argument undoes the run since the argument was passed.
        (self.and(run, Move::Dot2, at), self.then(Self::reversed(since), &way))
    }

    /// A stretch, up to where the way of the variable `at` begins.
    #[inline(always)]
    fn sub<'h>(&mut self, run: Self::Run, at: u32, _binding: impl FnOnce() -> &'h Self::Run) -> Self::Run {
        self.and(run, Move::Var, at)
    }

    /// The way to bullet number `index`, which goes `back` to the start.
    fn probe(&mut self, _index: u32, back: Self::Run) -> Self::Run {
        back
    }

    /// A stretch, and then the bullet that lets it under an abstraction of the normal form.
    fn under(&mut self, run: Self::Run, _level: u32) -> Self::Run {
        self.edit(run, 1)
    }

    /// A stretch that has ended at a head variable.
    fn answer(&mut self, run: Self::Run, _head: Halt) -> Self::Run {
        run
    }

    /// How many transitions may pass between two looks at the limits.
    fn burst(&self) -> u32 {
        u32::MAX
    }

    /// Makes room for the work of so many transitions.
    fn reserve(&mut self, _steps: usize) -> Result<(), Limit> {
        Ok(())
    }

    fn bytes(&self) -> u64 {
        0
    }

    /// The size of its tables about the term.
    fn code_bytes(&self) -> u64 {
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
}
