//! The IAM's moves from variable to variable, worked out once for each spine.
//!
//! Along a spine, an application and the abstraction that takes its bullet always cancel. What is
//! left is `λ…λ. x u…u`, so the bullets on the tape alone say where a descent stops. A spine is
//! entered in one way only, and every move that leaves it is a move into it, reversed.

use std::cell::Cell;

use bumpalo::Bump;

use super::stretch::{Area, Stretch};
use super::transition::Transition::*;
use crate::runtime::pointers::Pointers;
use crate::term::{Kind, Node, SpineId, Term};

/// Spines link to each other, so their fields are cells, set while the table is built.
#[repr(align(64))]
pub(super) struct Spine<'t, A> {
    /// From the variable that leads here, down to this spine's.
    pub enter: Cell<Stretch<A>>,
    /// For each abstraction that does not cancel, the entry that ends there in `bt2`.
    pub returns: Cell<&'t [Stretch<A>]>,
    /// The arguments that do not cancel, the innermost first.
    pub arguments: Cell<&'t [&'t Spine<'t, A>]>,
    /// The bullets that `enter` adds to the tape: the arguments less the returns.
    pub gain: Cell<i16>,
    /// The spine whose variable `bt1` and a descent lead to, and which of its arguments this is. With
    /// none, the way out ends at the variable that the top of the log names, by `bt2` or `var3`.
    pub descent: Cell<Option<&'t Spine<'t, A>>>,
    pub rank: Cell<u16>,
    /// The move after that descent, if it ends in `bt2`, which takes off the tape what `bt1` put there.
    pub bounce: Cell<Option<&'t Stretch<A>>>,
    /// Whether the spine's log entry shares its segment.
    pub joins: Cell<bool>,
    /// The segments between the variable and its binder.
    pub segments: Cell<u32>,
    /// The spine of the binder's argument or value; or, with `escape`, the binder's own.
    pub binder: Cell<Option<&'t Spine<'t, A>>>,
    /// If the binder does not cancel, its return, which the variable makes in reverse; and the bullets
    /// that this piles up above the variable's position.
    pub escape: Cell<Option<&'t Stretch<A>>>,
    pub climbed: Cell<u16>,
    pub number: SpineId,
    /// The bits of a pointer to its variable, if they are counted.
    pub pointer: Cell<u8>,
}

/// What a binder's variables do.
#[derive(Clone, Copy)]
enum Binder<'t, A> {
    Value(&'t Spine<'t, A>),
    Escape { from: &'t Spine<'t, A>, climbed: usize },
}

impl<'t, A: Area> Spine<'t, A> {
    /// The root has no way in, and a free variable no move.
    fn blank(number: usize) -> Self {
        Self {
            enter: Stretch::barred().into(),
            returns: Cell::default(),
            arguments: Cell::default(),
            gain: Cell::default(),
            descent: Cell::default(),
            rank: Cell::default(),
            bounce: Cell::default(),
            joins: Cell::default(),
            segments: Cell::default(),
            binder: Cell::default(),
            escape: Cell::default(),
            climbed: Cell::default(),
            number: SpineId(number as u32),
            pointer: Cell::default(),
        }
    }

    /// Records the one way into the spine, up to its top.
    fn entered_by(&'t self, enter: Stretch<A>) -> &'t Self {
        self.enter.set(enter);
        self
    }

    /// Where `climbed` overflows, the move is longer still, and so barred. So it is with `rank` and `gain`.
    fn bind(&self, binder: Binder<'t, A>) {
        match binder {
            Binder::Value(value) => self.binder.set(Some(value)),
            Binder::Escape { from, climbed } => {
                self.binder.set(Some(from));
                self.escape.set(Some(&from.returns.get()[climbed]));
                self.climbed.set(climbed as u16);
            }
        }
    }
}

pub(super) fn bytes<A>(spines: &[Spine<'_, A>]) -> u64 {
    let bytes = |spine: &Spine<'_, A>| {
        size_of_val(spine) + size_of_val(spine.returns.get()) + size_of_val(spine.arguments.get())
    };
    spines.iter().map(bytes).sum::<usize>() as u64
}

/// The spines of `term`, by number, if there is memory for them.
pub(super) fn build<'t, A: Area>(
    term: &Term,
    pointers: Option<&Pointers>,
    arena: &'t Bump,
) -> Option<&'t [Spine<'t, A>]> {
    let spines = &*arena.try_alloc_slice_fill_with(term.spines(), Spine::blank).ok()?;
    let spine_of = |node: &Node| &spines[node.label.spine.index()];
    // The binders in scope, and for each spine to come, how many are above it.
    let (mut scope, mut pending) = (Vec::<Binder<'_, A>>::new(), Vec::new());
    // The applications whose bullet is on the tape, each with the descent to its function.
    let mut open: Vec<(&Spine<'_, A>, Stretch<A>)> = Vec::new();
    let (mut path, mut returns) = (Stretch::default(), Vec::new());
    for node in term.nodes() {
        let spine = spine_of(node);
        if let Kind::App | Kind::Es = node.label.kind {
            spine_of(node.right()).joins.set(node.right().label.joins);
            pending.push(scope.len());
        }
        match node.label.kind {
            Kind::App => open.push((spine_of(node.right()), std::mem::take(&mut path).and(Dot1))),
            Kind::Es => {
                scope.push(Binder::Value(spine_of(node.right()).entered_by(Stretch::of(Var2))));
                path = path.and(Es);
            }
            Kind::Lam => {
                if let Some((argument, before)) = open.pop() {
                    let enter = Stretch::of(Var).then(path.reversed()).and(Arg);
                    scope.push(Binder::Value(argument.entered_by(enter)));
                    path = before.then(path);
                } else {
                    scope.push(Binder::Escape { from: spine, climbed: returns.len() });
                    returns.push(spine.enter.get().then(path).and(Bt2));
                }
                path = path.and(Dot2);
            }
            Kind::Bound | Kind::Free => {
                spine.gain.set(open.len().wrapping_sub(returns.len()) as i16);
                let arguments = open.drain(..).rev().enumerate().map(|(rank, (argument, before))| {
                    let enter = path.reversed().and(Arg);
                    path = before.then(path);
                    argument.descent.set(Some(spine));
                    argument.rank.set(rank as u16);
                    argument.entered_by(enter)
                });
                spine.arguments.set(arena.try_alloc_slice_fill_iter(arguments).ok()?);
                spine.returns.set(arena.try_alloc_slice_fill_iter(returns.drain(..)).ok()?);
                spine.enter.set(spine.enter.get().then(std::mem::take(&mut path)));
                if let Some(pointers) = pointers.filter(|_| A::IS_KEPT) {
                    spine.pointer.set(pointers.node(node.label.id) as u8);
                }
                spine.segments.set(node.label.segments);
                if node.label.kind == Kind::Bound {
                    spine.bind(scope[scope.len() - 1 - node.label.index as usize]);
                }
                scope.truncate(pending.pop().unwrap_or(0));
            }
        }
    }
    for spine in spines.iter().filter(|spine| spine.escape.get().is_none()) {
        let returns = spine.binder.get().map_or(&[][..], |value| value.returns.get());
        for (argument, cost) in spine.arguments.get().iter().zip(returns) {
            argument.bounce.set(Some(cost));
        }
    }
    Some(spines)
}
