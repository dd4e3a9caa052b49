//! The Space KAM's rules, as call by need sees them.
//!
//! Each way carries the size that its closure has by name, which no update changes. A transition's effect on
//! the state's size follows from those.

use std::cmp::Reverse;

use crate::machine::lazy::ledger::{Bindings, Ledger, Move, Pair};
use crate::machine::space_kam::code::{Compiled, Instruction};
use crate::machine::space_kam::uses::{Numbering, Use};
use crate::runtime::limit::Limit;
use crate::runtime::stepper::Halt;
use crate::term::{Kind, Term};

/// Adds up stretches of the Space KAM's run, and sizes of closures. The defaults are empty.
pub(crate) trait Tally {
    type Run: Clone + Default + 'static;
    type Size: Clone + Default + 'static;

    /// A closure whose code is this node, without its environment.
    fn closure(&mut self, node: u32) -> Self::Size;

    fn probe(&mut self, index: u32) -> Self::Size;

    fn sum(&mut self, size: Self::Size, other: &Self::Size) -> Self::Size;

    /// A stretch, and then a transition at a node. What that does to the size comes after.
    fn step(&mut self, run: Self::Run, at: u32) -> Self::Run;

    /// A stretch that ends in a final state.
    fn stop(&mut self, run: Self::Run) -> Self::Run;

    /// One that ends at an abstraction of the normal form, which the next transition goes under.
    fn under(&mut self, run: Self::Run) -> Self::Run {
        self.stop(run)
    }

    fn gain(&mut self, run: Self::Run, size: &Self::Size) -> Self::Run;

    fn lose(&mut self, run: Self::Run, size: &Self::Size) -> Self::Run;

    fn then(&mut self, run: Self::Run, next: &Self::Run) -> Self::Run;

    /// How many operations may pass between two looks at the limits.
    fn burst(&self) -> usize;

    /// Makes room for so many operations.
    fn reserve(&mut self, operations: usize) -> Result<(), Limit>;

    fn bytes(&self) -> u64;
}

/// A stretch and, if it is a way, the closure that it leads into.
#[derive(Clone, Default)]
pub(crate) struct Way<R, S> {
    pub run: R,
    size: S,
    is_probe: bool,
}

impl<R, S: Default> From<R> for Way<R, S> {
    #[inline(always)]
    fn from(run: R) -> Self {
        Self { run, size: S::default(), is_probe: false }
    }
}

type Stretch<T> = Way<<T as Tally>::Run, <T as Tally>::Size>;

pub(crate) struct ByName<'t, T> {
    pub tally: T,
    term: &'t Term,
    code: Compiled,
    /// For each node, the binders above it.
    depths: Vec<u32>,
    scratch: Vec<Use>,
    /// No transition makes more of the tally's operations.
    work: usize,
}

fn depths(term: &Term) -> Vec<u32> {
    let mut depths = vec![0; term.size()];
    for node in &term.nodes()[1..] {
        let parent = node.up();
        let binds = matches!(parent.label.kind, Kind::Lam | Kind::Es) && node.id() == parent.id() + 1;
        depths[node.id()] = depths[parent.id()] + u32::from(binds);
    }
    depths
}

impl<'t, T: Tally> ByName<'t, T> {
    pub fn new(term: &'t Term, tally: T) -> Self {
        let (mut code, mut longest) = (Compiled::new(term, Numbering::All), 0);
        for layout in &code.layouts {
            // From the nearest binding outwards, one walk down the environment finds them all.
            let (first, len) = (layout.first as usize, layout.len as usize);
            let kept = code.needs.get_mut(first..first + len);
            longest = longest.max(if kept.is_some() { len } else { term.widest() as usize + 1 });
            kept.unwrap_or_default().sort_unstable_by_key(|need| Reverse(need.level().0));
        }
        Self { tally, term, code, depths: depths(term), scratch: Vec::new(), work: 8 + 2 * longest }
    }

    /// `sea` or `es`, which makes a closure or passes one on. An ES that binds nothing drops it at once.
    #[inline(always)]
    fn close<'h>(
        &mut self,
        run: Stretch<T>,
        at: u32,
        is_kept: bool,
        mut env: impl Bindings<'h, Stretch<T>>,
    ) -> Pair<Stretch<T>> {
        let Self { tally, term, code, depths, scratch, .. } = self;
        let (mut run, depth) = (tally.step(run.run, at), depths[at as usize]);
        let mut take = |tally: &mut T, run: &mut T::Run, need: Use| {
            let size = &env(depth - 1 - need.level().0).size;
            match (is_kept, need.is_copy()) {
                (true, true) => *run = tally.gain(std::mem::take(run), size),
                (false, false) => *run = tally.lose(std::mem::take(run), size),
                _ => {}
            }
            size
        };
        let mut way = Way::default();
        match code.instructions[at as usize] {
            Instruction::SeaV(need) | Instruction::EsV(need) if is_kept == need.is_copy() => {
                take(tally, &mut run, need);
            }
            Instruction::SeaNv(thunk) | Instruction::EsNv(thunk) => {
                let layout = code.layouts[thunk.0 as usize];
                let own = tally.closure(layout.node);
                if is_kept {
                    run = tally.gain(run, &own);
                }
                // `sub` opens the closure, and leaves its environment.
                (way.run, way.size) = (tally.lose(T::Run::default(), &own), own);
                for &need in code.needs(term, layout, scratch) {
                    let size = take(tally, &mut run, need);
                    way.size = tally.sum(way.size, size);
                }
            }
            _ => {}
        }
        (run.into(), way)
    }

    #[inline(always)]
    fn is_used(&self, binder: u32) -> bool {
        self.code.uses.level(binder as usize).is_some()
    }
}

impl<T: Tally> Ledger for ByName<'_, T> {
    type Run = Stretch<T>;

    const IS_LIGHT: bool = false;

    #[inline(always)]
    fn and(&mut self, run: Stretch<T>, _: Move, at: u32) -> Stretch<T> {
        self.tally.step(run.run, at).into()
    }

    #[inline(always)]
    fn then(&mut self, run: Stretch<T>, next: &Stretch<T>) -> Stretch<T> {
        Way { run: self.tally.then(run.run, &next.run), ..run }
    }

    #[inline(always)]
    fn sea<'h>(&mut self, run: Stretch<T>, at: u32, env: impl Bindings<'h, Stretch<T>>) -> Pair<Stretch<T>> {
        self.close(run, at, true, env)
    }

    #[inline(always)]
    fn es<'h>(&mut self, run: Stretch<T>, at: u32, env: impl Bindings<'h, Stretch<T>>) -> Pair<Stretch<T>> {
        self.close(run, at, self.is_used(at), env)
    }

    /// No chain forms: the variable's closure itself is passed on.
    #[inline(always)]
    fn refer(&mut self, _: Stretch<T>, _: Option<u32>, binding: &Stretch<T>) -> Stretch<T> {
        Way { run: T::Run::default(), size: binding.size.clone(), is_probe: binding.is_probe }
    }

    #[inline(always)]
    fn beta(&mut self, (before, since): Pair<Stretch<T>>, way: Stretch<T>, at: u32) -> Pair<Stretch<T>> {
        let run = self.tally.then(before.run, &since.run);
        let run = self.tally.step(run, at);
        (if self.is_used(at) { run } else { self.tally.lose(run, &way.size) }.into(), way)
    }

    #[inline(always)]
    fn sub<'h>(&mut self, run: Stretch<T>, at: u32, binding: impl FnOnce() -> &'h Stretch<T>) -> Stretch<T> {
        if binding().is_probe { run } else { self.and(run, Move::Var, at) }
    }

    fn probe(&mut self, index: u32, _: Stretch<T>) -> Stretch<T> {
        Way { run: T::Run::default(), size: self.tally.probe(index), is_probe: true }
    }

    fn under(&mut self, run: Stretch<T>, level: u32) -> Stretch<T> {
        let (run, probe) = (self.tally.under(run.run), self.tally.probe(level));
        self.tally.gain(run, &probe).into()
    }

    /// The head's probe is dropped before the turn to an argument.
    fn answer(&mut self, run: Stretch<T>, head: Halt) -> Stretch<T> {
        let run = self.tally.stop(run.run);
        let Halt::Bound { index, .. } = head else { return run.into() };
        let probe = self.tally.probe(index as u32);
        self.tally.lose(run, &probe).into()
    }

    fn burst(&self) -> u32 {
        (self.tally.burst() / self.work).max(1) as u32
    }

    fn reserve(&mut self, steps: usize) -> Result<(), Limit> {
        // Room is also asked for a whole stack at once, whose entries are no closures to be made.
        self.tally.reserve(8 * steps + self.work * steps.min(self.burst() as usize + 1))
    }

    fn bytes(&self) -> u64 {
        self.tally.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.code.bytes() + size_of_val(&self.depths[..]) as u64
    }
}
