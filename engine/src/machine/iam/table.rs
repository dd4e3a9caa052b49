//! The IAM's moves from variable to variable, worked out once for each spine.
//!
//! Along a spine, an application and the abstraction that takes its bullet always cancel. What is
//! left is `λ…λ. x u…u`, so the bullets on the tape alone say where a descent stops. A spine is
//! entered in one way only, and every move that leaves it is a move into it, reversed.

use super::Transition::*;
use super::stretch::Stretch;
use crate::term::{Kind, Node, Term};

/// Where a move from a variable leads.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Way {
    /// Into the spine `target`, whose own entry has the cost.
    #[default]
    Enter,
    /// Out by `bt1`, and down to the variable of the spine `target`, with `bullets` on the tape.
    Descend,
    /// Out, to the variable that the top of the log names: by `var3`, or by `bt1` and `bt2`.
    Return,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Route {
    pub target: u32,
    pub bullets: u16,
    pub way: Way,
    /// Whether the argument left shares its segment of the log.
    pub joins: bool,
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Spine {
    /// From the variable that leads here, down to this spine's.
    pub enter: Stretch,
    /// The reverse.
    pub leave: Stretch,
    /// From the variable to its binder and out of the binder's spine, unless `look_up` enters.
    pub escape: Stretch,
    pub look_up: Route,
    pub exit: Route,
    /// Where this spine's entries begin in [`Table::returns`] and [`Table::arguments`].
    pub returns: u32,
    pub arguments: u32,
    /// The abstractions and applications that do not cancel.
    pub lams: u16,
    pub apps: u16,
    /// The bullets that `escape` piles up above the variable's position.
    pub climbed: u16,
    pub segments: u16,
}

pub(super) struct Table {
    pub spines: Vec<Spine>,
    /// The entries that end in `bt2`, by the bullets that they take.
    pub returns: Vec<Stretch>,
    /// The spines of the arguments that do not cancel, the innermost first.
    pub arguments: Vec<u32>,
}

/// What a binder's variables do.
#[derive(Clone, Copy)]
struct Binder {
    look_up: Route,
    escape: Stretch,
    climbed: u16,
}

const BARRED: Binder = Binder { look_up: Route { target: 0, bullets: 0, way: Way::Return, joins: false }, escape: Stretch::BARRED, climbed: 0 };

/// A number too large for the table belongs to a move that is barred, being longer still.
fn narrow(n: usize) -> u16 {
    n.try_into().unwrap_or(u16::MAX)
}

impl Table {
    pub fn new(term: &Term) -> Self {
        // Until its turn comes, a spine's `enter` ends at its top. The root has no way in.
        let spines = vec![Spine { enter: Stretch::BARRED, ..Spine::default() }; term.spines()];
        let mut table = Self { spines, returns: Vec::new(), arguments: Vec::new() };
        // The binders in scope, and how many there are above each spine.
        let (mut scope, mut scopes) = (Vec::<Binder>::new(), vec![0; term.spines() + 1]);
        // The applications whose bullet is on the tape, each with the descent to its function.
        let mut open: Vec<(&Node, Stretch)> = Vec::new();
        let (mut path, mut returns) = (Stretch::default(), 0);
        for node in term.nodes() {
            let at = node.label.spine as usize;
            if matches!(node.label.kind, Kind::App | Kind::Es) {
                scopes[node.right().label.spine as usize] = scope.len();
            }
            match node.label.kind {
                Kind::App => open.push((node, std::mem::take(&mut path).and(Dot1))),
                Kind::Es => {
                    scope.push(table.bind(node.right(), Stretch::of(Var2)));
                    path = path.and(Es);
                }
                Kind::Lam => {
                    if let Some((app, before)) = open.pop() {
                        scope.push(table.bind(app.right(), Stretch::of(Var).then(path.reversed()).and(Arg)));
                        path = before.then(path);
                    } else {
                        let (Spine { enter, exit, .. }, climbed) = (table.spines[at], narrow(table.returns.len() - returns));
                        let back = enter.then(path).and(Bt2);
                        table.returns.push(back);
                        scope.push(Binder { look_up: exit, escape: back.reversed(), climbed });
                    }
                    path = path.and(Dot2);
                }
                Kind::Bound | Kind::Free => {
                    let (arguments, apps) = (table.arguments.len() as u32, open.len());
                    for (bullets, (app, before)) in open.drain(..).rev().enumerate() {
                        let exit = Route { target: at as u32, bullets: narrow(bullets), way: Way::Descend, joins: false };
                        table.connect(app.right(), path.reversed().and(Arg), exit);
                        table.arguments.push(app.right().label.spine);
                        path = before.then(path);
                    }
                    let segments = narrow(node.label.segments as usize);
                    let Binder { look_up, escape, climbed } = match node.label.kind {
                        Kind::Bound if segments < u16::MAX => scope[scope.len() - 1 - node.label.index as usize],
                        _ => BARRED,
                    };
                    let (spine, lams) = (&mut table.spines[at], narrow(table.returns.len() - returns));
                    let (enter, exit) = (spine.enter.then(std::mem::take(&mut path)), spine.exit);
                    let (leave, apps) = (enter.reversed(), narrow(apps));
                    *spine = Spine { enter, leave, escape, look_up, exit, returns: returns as u32, arguments, lams, apps, climbed, segments };
                    returns = table.returns.len();
                    scope.truncate(scopes[at + 1]);
                }
            }
        }
        table
    }

    /// Records the one way into an argument, and the way back.
    fn connect(&mut self, argument: &Node, enter: Stretch, exit: Route) {
        let spine = &mut self.spines[argument.label.spine as usize];
        (spine.enter, spine.exit) = (enter, Route { joins: argument.label.joins, ..exit });
    }

    /// A binder whose argument or value stands on its own spine.
    fn bind(&mut self, argument: &Node, enter: Stretch) -> Binder {
        self.connect(argument, enter, Route { way: Way::Return, ..Route::default() });
        Binder { look_up: Route { target: argument.label.spine, ..Route::default() }, ..BARRED }
    }
}
