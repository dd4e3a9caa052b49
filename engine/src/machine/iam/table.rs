//! The static part of the IAM's moves, worked out once for each spine.
//!
//! Along a spine, an application and the abstraction that takes its bullet always cancel. What is
//! left is `λ…λ. x u…u`, so the bullets on the tape alone say where a descent or a climb stops, and
//! every climb is a descent reversed.

use super::Transition;
use crate::machine::driver::MAX_BURST;
use crate::term::{Kind, Node, Term};

/// The cost of a run of transitions: a count for each, then the three lanes below.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Stretch(pub [i16; 16]);

const STEPS: usize = 12;
/// The last size less the first.
const GROWTH: usize = 13;
/// The largest size less the first.
const RISE: usize = 14;

impl Stretch {
    /// Longer than any burst, so it is walked a transition at a time. It also stands for a final state.
    const BARRED: Self = {
        let mut lanes = [0; 16];
        lanes[STEPS] = -1;
        Self(lanes)
    };

    fn of(transition: Transition) -> Self {
        let mut lanes = [0; 16];
        let growth = transition.growth();
        (lanes[transition as usize], lanes[STEPS], lanes[GROWTH], lanes[RISE]) =
            (1, 1, growth, growth.max(0));
        Self(lanes)
    }

    #[inline(always)]
    pub fn steps(&self) -> u32 {
        (self.0[STEPS] as u16).into()
    }

    #[inline(always)]
    pub fn growth(&self) -> i64 {
        self.0[GROWTH].into()
    }

    #[inline(always)]
    pub fn rise(&self) -> i64 {
        self.0[RISE].into()
    }

    /// Adds every lane, which leaves the rise meaningless.
    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|lane| self.0[lane].wrapping_add(other.0[lane]));
    }

    fn then(mut self, other: Self) -> Self {
        if self.steps() + other.steps() > MAX_BURST {
            return Self::BARRED;
        }
        let rise = self.rise().max(self.growth() + other.rise());
        self.add(&other);
        self.0[RISE] = rise as i16;
        self
    }

    fn and(self, transition: Transition) -> Self {
        self.then(Self::of(transition))
    }

    fn reversed(self) -> Self {
        let mut lanes = self.0;
        lanes[..STEPS].chunks_exact_mut(2).for_each(<[i16]>::reverse);
        (lanes[GROWTH], lanes[RISE]) = (-self.0[GROWTH], self.0[RISE] - self.0[GROWTH]);
        Self(lanes)
    }
}

/// How a move ends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum End {
    /// At the top of the spine `target`, by `arg` or `var2`.
    #[default]
    Enter,
    /// At the variable of the spine `target`, by `bt1` and a descent that piles up `bullets`.
    Descend,
    /// At the variable named by the top of the log: by `var3`, or by `bt1`, a descent and `bt2`.
    Return,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    pub cost: Stretch,
    pub target: u32,
    pub bullets: u32,
    /// The bullets that a climb from a binder piles up before it leaves the spine.
    pub climbed: u32,
    pub end: End,
    /// Whether the argument entered or left shares its segment of the log.
    pub joins: bool,
}

impl Move {
    fn enter(cost: Stretch, argument: &Node) -> Self {
        Self { cost, target: argument.label.spine, joins: argument.label.joins, ..Self::default() }
    }

    fn after(self, before: Stretch) -> Self {
        Self { cost: before.then(self.cost), ..self }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spine {
    /// From the variable, going down: `var` or `var2`, and all that follows whatever the token holds.
    pub look_up: Move,
    /// From the variable, going up, past every application and out of the spine.
    pub leave: Move,
    /// From the top to the variable.
    pub descent: Stretch,
    /// The abstractions and applications that do not cancel.
    pub lams: u32,
    pub apps: u32,
    /// Where the spine's moves begin in [`Table::stops`].
    pub stops: u32,
    pub segments: u32,
}

pub(super) struct Table {
    pub spines: Vec<Spine>,
    /// For each spine: the descents that end in `bt2`, then the climbs that end in `arg`, each by
    /// the number of bullets that it takes.
    pub stops: Vec<Move>,
    /// The first node of each spine.
    pub tops: Vec<u32>,
}

impl Table {
    pub fn new(term: &Term) -> Self {
        use Transition::*;
        let barred = Move { cost: Stretch::BARRED, ..Move::default() };
        // `leave` starts at the top of its spine until that spine's turn comes.
        let mut spines = vec![Spine { leave: barred, ..Spine::default() }; term.spines()];
        let (mut stops, mut tops) = (Vec::new(), vec![0]);
        // The move of the variables of each binder in scope, and the binders above each spine.
        let mut scope: Vec<Move> = Vec::new();
        let mut scopes = vec![0; term.spines()];
        // The applications whose bullet is on the tape, each with the descent to its function.
        let mut open: Vec<(&Node, Stretch)> = Vec::new();
        let (mut path, mut lams) = (Stretch::default(), 0);
        for node in term.nodes() {
            let at = node.label.spine as usize;
            let leave =
                |cost: Stretch, end: End, node: &Node| Move { end, ..Move::enter(cost, node.right()) };
            match node.label.kind {
                Kind::App => {
                    scopes[node.right().label.spine as usize] = scope.len();
                    open.push((node, path.and(Dot1)));
                    path = Stretch::default();
                }
                Kind::Es => {
                    let value = node.right().label.spine as usize;
                    scopes[value] = scope.len();
                    spines[value].leave = leave(Stretch::of(Var3), End::Return, node);
                    scope.push(Move::enter(Stretch::of(Var2), node.right()));
                    path = path.and(Es);
                }
                Kind::Lam => {
                    let climb = Stretch::of(Var).then(path.reversed());
                    let look_up = if let Some((app, before)) = open.pop() {
                        let argument = Move::enter(climb.and(Arg), app.right());
                        spines[argument.target as usize].leave =
                            leave(argument.cost.reversed(), End::Return, app);
                        path = before.then(path);
                        argument
                    } else {
                        stops.push(Move { cost: path.and(Bt2), ..Move::default() });
                        lams += 1;
                        Move { climbed: lams - 1, ..spines[at].leave.after(climb) }
                    };
                    scope.push(look_up);
                    path = path.and(Dot2);
                }
                Kind::Bound | Kind::Free => {
                    let (first, apps) = (stops.len() as u32 - lams, open.len() as u32);
                    for (bullets, (app, before)) in (0..).zip(open.drain(..).rev()) {
                        let argument = Move::enter(path.reversed().and(Arg), app.right());
                        let back = leave(argument.cost.reversed(), End::Descend, app);
                        spines[argument.target as usize].leave = Move { target: at as u32, bullets, ..back };
                        stops.push(argument);
                        path = before.then(path);
                    }
                    let bound = node.label.kind == Kind::Bound;
                    spines[at] = Spine {
                        look_up: if bound {
                            scope[scope.len() - 1 - node.label.index as usize]
                        } else {
                            barred
                        },
                        leave: spines[at].leave.after(path.reversed()),
                        descent: path,
                        lams,
                        apps,
                        stops: first,
                        segments: node.label.segments,
                    };
                    (path, lams) = (Stretch::default(), 0);
                    scope.truncate(scopes.get(at + 1).copied().unwrap_or(0));
                    tops.push(node.label.id + 1);
                }
            }
        }
        Self { spines, stops, tops }
    }
}
