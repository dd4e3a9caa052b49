//! The KAM for runs of a few steps, where setting up a real machine would be nearly all the cost.
//!
//! One run gives the KAM's counts, the IAM's by prediction, and the length of the normal form. It
//! makes at most 255 transitions, so a byte numbers every binding and stack entry, and nothing is
//! allocated or checked. Tests hold it to the real machines, count for count.

use super::stretch::Stretch;
use crate::Goal;
use crate::generate::compact::{Compact, Piece};

/// What was not asked for is meaningless.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    pub kam_steps: u64,
    pub kam_cells: u64,
    pub iam_steps: u64,
    pub iam_cells: u64,
    pub normal_bits: u64,
    /// A bit for each node that the run visited, in a term of at most 64.
    pub visited: u64,
}

/// The empty environment.
const NIL: u8 = 0;

#[derive(Clone, Copy, Default)]
struct Closure {
    at: u8,
    env: u8,
}

#[derive(Clone, Copy, Default)]
struct Binding<S> {
    closure: Closure,
    next: u8,
    /// For the variable of an abstraction of the answer, the number of those above it.
    level: Option<u8>,
    references: u16,
    /// The IAM's run from the variable to the closure's code.
    way: S,
}

/// A head variable on the path from the root of the normal form.
#[derive(Clone, Copy, Default)]
struct Head<S> {
    /// The IAM's run from the question to this answer.
    run: S,
    /// The abstractions above the variable, and how many of them the answer has.
    level: u8,
    binders: u8,
    args: u8,
    entered: u8,
}

/// `CELLS` says whether to count references, for the KAM's space.
pub(super) struct SmallKam<S, const CELLS: bool> {
    bindings: [Binding<S>; 256],
    /// Each argument with the IAM's run from the one below; once it waits its turn, the run to it.
    stack: [(Closure, S); 256],
    path: [Head<S>; 256],
    /// Environments that have lost a reference, not yet looked at.
    dropped: [u8; 256],
}

/// A run under way.
#[derive(Default)]
struct State<S> {
    current: Closure,
    fuel: u8,
    height: u8,
    made: u8,
    /// The live bindings, less the bullets handed out for a depth; and the most cells, likewise.
    live: i32,
    peak: i32,
    /// The IAM's run up to the latest abstraction of the answer.
    whole: S,
    bits: u64,
    visited: u64,
}

impl<S: Stretch, const CELLS: bool> SmallKam<S, CELLS> {
    pub fn new() -> Self {
        Self {
            bindings: [Binding::default(); 256],
            stack: [Default::default(); 256],
            path: [Head::default(); 256],
            dropped: [NIL; 256],
        }
    }

    /// Nothing, if the KAM needs more than `fuel` steps or the IAM more than a word can count.
    #[inline]
    pub fn run(&mut self, code: &Compact, goal: Goal, fuel: u8) -> Option<Costs> {
        let mut state = State::<S> { fuel, ..State::default() };
        let bullets = match goal {
            Goal::NormalForm => self.normalise(code, &mut state).map(|()| 0)?,
            Goal::Depth(depth) => self.head(code, &mut state, goal, 0, S::default()).map(|_| depth)?,
            _ => self.head(code, &mut state, goal, 0, S::default())?.binders.into(),
        };
        let (iam_steps, rise) = state.whole.costs()?;
        Some(Costs {
            kam_steps: (fuel - state.fuel).into(),
            kam_cells: state.peak as u64 + u64::from(bullets),
            iam_steps,
            iam_cells: rise + u64::from(bullets),
            normal_bits: state.bits,
            visited: state.visited,
        })
    }

    #[inline(always)]
    fn normalise(&mut self, code: &Compact, state: &mut State<S>) -> Option<()> {
        let edit = |growth: i64| S::new(0, growth);
        let (mut length, mut level, mut entry) = (0u8, 0, S::default());
        loop {
            let mut parent = self.head(code, state, Goal::NormalForm, level, entry)?;
            if state.height == 0 {
                return Some(());
            }
            while parent.entered == parent.args {
                let back = edit(parent.args.min(1).into()).then(parent.run.reversed());
                state.whole = state.whole.then(back).then(edit(-i64::from(parent.binders) - 1));
                length -= 1;
                parent = self.path[usize::from(length)];
            }
            state.whole =
                state.whole.then(edit(if parent.entered == 0 { 1 - i64::from(parent.args) } else { 2 }));
            self.path[usize::from(length)] = Head { entered: parent.entered + 1, ..parent };
            (length, level) = (length + 1, parent.level);
            self.release(state);
            state.height -= 1;
            (state.current, entry) = self.stack[usize::from(state.height)];
        }
    }

    /// Runs the current closure, which stands under `level` abstractions, to its head variable or `⇓`.
    #[inline(always)]
    fn head(
        &mut self,
        code: &Compact,
        state: &mut State<S>,
        goal: Goal,
        level: u8,
        entry: S,
    ) -> Option<Head<S>> {
        let (push, neutral, pop) = (S::new(1, 1), S::new(1, 0), S::new(1, -1));
        let (floor, mut run, mut head) = (state.height, entry, Head::<S> { level, ..Head::default() });
        loop {
            let Closure { at, env } = state.current;
            state.visited |= 1 << (at % 64);
            match code.pieces[usize::from(at)] {
                Piece::Application(argument) => {
                    state.fuel = state.fuel.checked_sub(1)?;
                    self.keep(env);
                    self.stack[usize::from(state.height)] = (Closure { at: argument, env }, run.then(push));
                    (state.height, state.current.at, run) = (state.height + 1, at + 1, S::default());
                }
                Piece::Abstraction if state.height > floor => {
                    state.height -= 1;
                    let (closure, before) = self.stack[usize::from(state.height)];
                    self.bind(state, closure, None, push.then(run.reversed()).then(neutral))?;
                    run = before.then(run).then(pop);
                }
                Piece::Abstraction if goal == Goal::Depth(head.binders.into()) => break,
                Piece::Abstraction => {
                    let is_lifted = goal != Goal::NormalForm;
                    state.whole = state.whole.then(run).then(S::new(0, (!is_lifted).into()));
                    head.run = head.run.then(run);
                    self.bind(state, Closure::default(), Some(head.level), push.then(head.run.reversed()))?;
                    state.live -= i32::from(is_lifted);
                    (head.level, head.binders, run) = (head.level + 1, head.binders + 1, pop);
                }
                Piece::Variable(index) => {
                    let id = (0..index).fold(env, |id, _| self.bindings[usize::from(id)].next);
                    let binding = self.bindings[usize::from(id)];
                    run = run.then(binding.way);
                    if let Some(binder) = binding.level {
                        state.bits += u64::from(head.level - binder) + 1;
                        break;
                    }
                    state.fuel = state.fuel.checked_sub(1)?;
                    self.keep(binding.closure.env);
                    self.release(state);
                    state.current = binding.closure;
                }
            }
        }
        state.note_peak();
        for (_, way) in self.stack[usize::from(floor)..usize::from(state.height)].iter_mut().rev() {
            run = std::mem::replace(way, run.reversed().then(neutral)).then(run);
        }
        (state.whole, head.run, head.args) =
            (state.whole.then(run), head.run.then(run), state.height - floor);
        state.bits += 2 * (u64::from(head.binders) + u64::from(head.args));
        Some(head)
    }

    /// Passes an abstraction.
    #[inline(always)]
    fn bind(&mut self, state: &mut State<S>, closure: Closure, level: Option<u8>, way: S) -> Option<()> {
        state.fuel = state.fuel.checked_sub(1)?;
        (state.made, state.live) = (state.made + 1, state.live + 1);
        let Closure { at, env } = state.current;
        self.bindings[usize::from(state.made)] = Binding { closure, next: env, level, references: 1, way };
        state.current = Closure { at: at + 1, env: state.made };
        Some(())
    }

    #[inline(always)]
    fn keep(&mut self, env: u8) {
        if CELLS && env != NIL {
            self.bindings[usize::from(env)].references += 1;
        }
    }

    /// Lets go of the current environment. Nothing else shrinks the state, so a peak is just before.
    #[inline(always)]
    fn release(&mut self, state: &mut State<S>) {
        if !CELLS {
            return;
        }
        state.note_peak();
        let (mut env, mut waiting) = (state.current.env, 0u8);
        loop {
            let binding = &mut self.bindings[usize::from(env)];
            binding.references -= u16::from(env != NIL);
            if env != NIL && binding.references == 0 {
                self.dropped[usize::from(waiting)] = binding.closure.env;
                (env, waiting, state.live) = (binding.next, waiting + 1, state.live - 1);
            } else if waiting > 0 {
                waiting -= 1;
                env = self.dropped[usize::from(waiting)];
            } else {
                return;
            }
        }
    }
}

impl<S> State<S> {
    #[inline(always)]
    fn note_peak(&mut self) {
        self.peak = self.peak.max(i32::from(self.height) + self.live);
    }
}
