//! The IAM's moves from variable to variable, worked out once for each spine.
//!
//! Along a spine, an application and the abstraction that takes its bullet always cancel. What is
//! left is `λ…λ. x u…u`, so the bullets on the tape alone say where a descent stops. A spine is
//! entered in one way only, and every move that leaves it is a move into it, reversed.

use std::cell::Cell;

use bumpalo::Bump;

use super::Transition::*;
use super::stretch::Stretch;
use crate::term::{Kind, Node, Term};

/// The way out of a spine.
#[derive(Clone, Copy, Default)]
pub(super) struct Exit<'t> {
    /// The spine whose variable `bt1` and a descent lead to, with `bullets` on the tape. With none,
    /// the way ends at the variable that the top of the log names, by `bt2` or `var3`.
    pub descent: Option<&'t Spine<'t>>,
    pub bullets: u16,
    /// Whether the spine's log entry shares its segment.
    pub joins: bool,
}

/// Spines link to each other, so their fields are cells, set while the table is built.
#[derive(Default)]
pub(super) struct Spine<'t> {
    /// From the variable that leads here, down to this spine's; and the reverse.
    pub enter: Cell<Stretch>,
    pub leave: Cell<Stretch>,
    pub exit: Cell<Exit<'t>>,
    /// For each abstraction that does not cancel, the entry that ends there in `bt2`.
    pub returns: Cell<&'t [Stretch]>,
    /// The arguments that do not cancel, the innermost first.
    pub arguments: Cell<&'t [&'t Spine<'t>]>,
    /// The argument or value of the variable's binder, if it stands on the binder's own spine.
    pub value: Cell<Option<&'t Spine<'t>>>,
    /// Otherwise: the move from the variable to its binder and out of that spine.
    pub escape: Cell<Stretch>,
    pub escape_exit: Cell<Exit<'t>>,
    /// The bullets that `escape` piles up above the variable's position.
    pub climbed: Cell<u32>,
    pub segments: Cell<u32>,
    pub number: u32,
}

/// What a binder's variables do.
#[derive(Clone, Copy)]
enum Binder<'t> {
    Value(&'t Spine<'t>),
    Escape { from: &'t Spine<'t>, climbed: usize },
}

impl<'t> Spine<'t> {
    /// Records the one way into the spine of `argument`, up to its top, and the way back.
    fn connect(
        &'t self,
        argument: &Node,
        enter: Stretch,
        descent: Option<&'t Self>,
        bullets: u16,
    ) -> &'t Self {
        self.enter.set(enter);
        self.exit.set(Exit { descent, bullets, joins: argument.label.joins });
        self
    }
}

pub(super) fn bytes(spines: &[Spine<'_>]) -> u64 {
    let bytes = |spine: &Spine<'_>| {
        size_of_val(spine) + size_of_val(spine.returns.get()) + size_of_val(spine.arguments.get())
    };
    spines.iter().map(bytes).sum::<usize>() as u64
}

/// The spines of `term`, by number, if there is memory for them.
pub(super) fn build<'t>(term: &Term, arena: &'t Bump) -> Option<&'t [Spine<'t>]> {
    let barred = || Cell::new(Stretch::BARRED);
    // The root has no way in, and a free variable no move.
    let blank = |number: usize| Spine {
        enter: barred(),
        escape: barred(),
        number: number as u32,
        ..Spine::default()
    };
    let spines: &[Spine<'_>] = arena.try_alloc_slice_fill_with(term.spines(), blank).ok()?;
    let spine_of = |node: &Node| &spines[node.label.spine as usize];
    // The binders in scope, and how many there are above each spine.
    let (mut scope, mut scopes) = (Vec::<Binder<'_>>::new(), vec![0; term.spines() + 1]);
    // The applications whose bullet is on the tape, each with the descent to its function.
    let mut open: Vec<(&Node, Stretch)> = Vec::new();
    let (mut path, mut returns) = (Stretch::default(), Vec::new());
    for node in term.nodes() {
        let (spine, right) = (spine_of(node), node.right());
        match node.label.kind {
            Kind::App => {
                scopes[right.label.spine as usize] = scope.len();
                open.push((right, std::mem::take(&mut path).and(Dot1)));
            }
            Kind::Es => {
                scopes[right.label.spine as usize] = scope.len();
                scope.push(Binder::Value(spine_of(right).connect(right, Stretch::of(Var2), None, 0)));
                path = path.and(Es);
            }
            Kind::Lam => {
                if let Some((argument, before)) = open.pop() {
                    let enter = Stretch::of(Var).then(path.reversed()).and(Arg);
                    scope.push(Binder::Value(spine_of(argument).connect(argument, enter, None, 0)));
                    path = before.then(path);
                } else {
                    scope.push(Binder::Escape { from: spine, climbed: returns.len() });
                    returns.push(spine.enter.get().then(path).and(Bt2));
                }
                path = path.and(Dot2);
            }
            Kind::Bound | Kind::Free => {
                // Where the bullets overflow, the move is longer still, and so barred.
                let arguments = open.drain(..).rev().enumerate().map(|(bullets, (argument, before))| {
                    let enter = path.reversed().and(Arg);
                    path = before.then(path);
                    spine_of(argument).connect(argument, enter, Some(spine), bullets as u16)
                });
                spine.arguments.set(arena.try_alloc_slice_fill_iter(arguments).ok()?);
                spine.returns.set(arena.try_alloc_slice_fill_iter(returns.drain(..)).ok()?);
                spine.enter.set(spine.enter.get().then(std::mem::take(&mut path)));
                spine.leave.set(spine.enter.get().reversed());
                spine.segments.set(node.label.segments);
                match (node.label.kind == Kind::Bound)
                    .then(|| scope[scope.len() - 1 - node.label.index as usize])
                {
                    Some(Binder::Value(value)) => spine.value.set(Some(value)),
                    Some(Binder::Escape { from, climbed }) => {
                        spine.escape.set(from.returns.get()[climbed].reversed());
                        spine.escape_exit.set(from.exit.get());
                        spine.climbed.set(climbed as u32);
                    }
                    None => {}
                }
                scope.truncate(scopes[spine.number as usize + 1]);
            }
        }
    }
    Some(spines)
}
