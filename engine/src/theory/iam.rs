//! The λ-IAM as the paper's two figures print it.

use std::fmt::{self, Display};

use super::context::{Context, Frame};
use super::expr::{Expr, Form};
use super::list::List;
use super::token::{self, Entry, Log, Position, Tape};
use crate::{Answer, Term};

/// Where the token is heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `↓`: looking for the subterm's head variable.
    Down,
    /// `↑`: looking for an argument in the context.
    Up,
}

impl Direction {
    /// `dⁿ`: the direction after `n` switches.
    pub(super) fn switched(self, n: usize) -> Self {
        if (self == Self::Down) == n.is_multiple_of(2) { Self::Down } else { Self::Up }
    }
}

/// The twelve transitions. They print as they are named in records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the paper's")]
pub enum Transition {
    Dot1,
    Dot2,
    Dot3,
    Dot4,
    Var,
    Arg,
    Bt1,
    Bt2,
    Es,
    Es2,
    Var2,
    Var3,
}

impl Transition {
    /// The transition that undoes this one once the direction is flipped.
    #[must_use]
    pub fn dual(self) -> Self {
        use Transition::*;
        match self {
            Dot1 => Dot3,
            Dot3 => Dot1,
            Dot2 => Dot4,
            Dot4 => Dot2,
            Var => Bt2,
            Bt2 => Var,
            Arg => Bt1,
            Bt1 => Arg,
            Es => Es2,
            Es2 => Es,
            Var2 => Var3,
            Var3 => Var2,
        }
    }
}

impl Display for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A state `(t, C, L, T, d)` of the λ-IAM.
///
/// ```
/// use liam_engine::theory::{State, Transition};
///
/// let start = State::initial(&r"(\x. x x) (\y. y)".parse()?, 0);
/// let (transition, next) = start.step().unwrap();
/// assert_eq!(transition, Transition::Dot1);
/// assert_eq!(next.context().to_string(), "⟨·⟩ (λy.y)");
/// assert_eq!(next.tape().to_string(), "•");
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct State {
    pub(super) term: Expr,
    pub(super) context: Context,
    pub(super) log: Log,
    pub(super) tape: Tape,
    pub(super) direction: Direction,
}

impl State {
    /// `(t, ⟨·⟩, ε, •ᵏ, ↓)`, for the depth `k`.
    pub fn initial(term: &Term, depth: u32) -> Self {
        Self::start(term.into(), depth as usize)
    }

    pub(super) fn start(term: Expr, depth: usize) -> Self {
        let tape = (0..depth).fold(List::EMPTY, |tape, _| tape.push(Entry::Bullet));
        Self { term, context: List::EMPTY, log: List::EMPTY, tape, direction: Direction::Down }
    }

    /// The transition from this state and the state after it, unless this one is final.
    pub fn step(&self) -> Option<(Transition, Self)> {
        use Direction::{Down, Up};
        use Transition::*;
        let Self { term, context, log, tape, direction } = self;
        let to = |transition: Transition,
                  term: &Expr,
                  context: &Context,
                  log: &Log,
                  tape: &Tape,
                  direction: Direction| {
            let (term, context, log, tape) = (term.clone(), context.clone(), log.clone(), tape.clone());
            Some((transition, Self { term, context, log, tape, direction }))
        };
        if *direction == Down {
            return match (term.form(), tape.pop()) {
                (Form::App(u, t), _) => to(
                    Dot1,
                    u,
                    &context.push(Frame::Function(t.clone())),
                    log,
                    &tape.push(Entry::Bullet),
                    Down,
                ),
                (Form::Lam(x, t), Some((Entry::Bullet, tape))) => {
                    to(Dot2, t, &context.push(Frame::Body(x.clone())), log, tape, Down)
                }
                (Form::Lam(x, _), Some((Entry::Logged(l), tape))) if l.variable == *x => to(
                    Bt2,
                    &Expr::new(Form::Var(x.clone())),
                    &l.context.then(context),
                    &l.log.then(log),
                    tape,
                    Up,
                ),
                (Form::Es(t, x, u), _) => {
                    to(Es, t, &context.push(Frame::EsBody(x.clone(), u.clone())), log, tape, Down)
                }
                (Form::Var(x), _) => {
                    let (d, context) = context.split_at_binder(x)?;
                    let (inner, log) = log.split(d.level())?;
                    let (binder, l) = (d.plug(term.clone()), Position::logged(x.clone(), d, inner));
                    match binder.form() {
                        Form::Es(t, x, u) => to(
                            Var2,
                            u,
                            &context.push(Frame::EsValue(t.clone(), x.clone())),
                            &log.push(l),
                            tape,
                            Down,
                        ),
                        _ => to(Var, &binder, &context, &log, &tape.push(Entry::Logged(l)), Up),
                    }
                }
                (Form::Lam(..) | Form::Hole, _) => None,
            };
        }
        let (frame, context) = context.pop()?;
        let parent = &frame.plug(term.clone());
        match (frame, log.pop(), tape.pop()) {
            (Frame::Function(_), _, Some((Entry::Bullet, tape))) => to(Dot3, parent, context, log, tape, Up),
            (Frame::Body(_), ..) => to(Dot4, parent, context, log, &tape.push(Entry::Bullet), Up),
            (Frame::Function(t), _, Some((Entry::Logged(l), tape))) => {
                to(Arg, t, &context.push(Frame::Argument(term.clone())), &log.push(l.clone()), tape, Down)
            }
            (Frame::Argument(u), Some((l, log)), _) => to(
                Bt1,
                u,
                &context.push(Frame::Function(term.clone())),
                log,
                &tape.push(Entry::Logged(l.clone())),
                Down,
            ),
            (Frame::EsBody(..), ..) => to(Es2, parent, context, log, tape, Up),
            (Frame::EsValue(_, x), Some((l, log)), _) if l.variable == *x => to(
                Var3,
                &Expr::new(Form::Var(x.clone())),
                &l.context.then(context),
                &l.log.then(log),
                tape,
                Up,
            ),
            _ => None,
        }
    }

    /// The same state in the other direction, from which the run goes backwards.
    #[must_use]
    pub fn flipped(&self) -> Self {
        Self { direction: self.direction.switched(1), ..self.clone() }
    }

    /// What this state says, if it has one of the three final shapes.
    pub fn answer(&self) -> Option<Answer> {
        let positions: Vec<usize> =
            self.tape.iter().enumerate().filter_map(|(at, entry)| entry.logged().map(|_| at)).collect();
        let length = self.tape.len() as u64;
        match (self.direction, self.term.form(), &positions[..]) {
            (Direction::Down, Form::Lam(..), []) if length == 0 => Some(Answer::Abstraction),
            (Direction::Down, Form::Var(x), []) if self.context.split_at_binder(x).is_none() => {
                Some(Answer::Free { name: x.text.to_string(), args: length })
            }
            (Direction::Up, _, &[h]) if self.context.len() == 0 => {
                Some(Answer::Bound { index: h as u64, args: length - 1 - h as u64 })
            }
            _ => None,
        }
    }

    /// The bullets and logged positions of the token, nested ones included.
    pub fn cells(&self) -> u64 {
        let tape = self.tape.iter().map(|entry| entry.logged().map_or(1, |l| l.cells));
        tape.chain(self.log.iter().map(|l| l.cells)).sum()
    }

    /// The [`Node::id`](crate::Node::id) of the subterm.
    pub fn position(&self) -> usize {
        self.context.rank()
    }

    /// `d`.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// `t`, in the paper's notation.
    pub fn subterm(&self) -> impl Display {
        &self.term
    }

    /// `C`, in the paper's notation.
    pub fn context(&self) -> impl Display {
        &self.context
    }

    /// `L`, in the paper's notation.
    pub fn log(&self) -> impl Display {
        fmt::from_fn(|f| token::show(self.log.iter().map(Some), f))
    }

    /// `T`, in the paper's notation.
    pub fn tape(&self) -> impl Display {
        fmt::from_fn(|f| token::show(self.tape.iter().map(Entry::logged), f))
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        (self.direction, &self.term, &self.context) == (other.direction, &other.term, &other.context)
            && self.log.iter().eq(other.log.iter())
            && self.tape.iter().map(Entry::logged).eq(other.tape.iter().map(Entry::logged))
    }
}

impl Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arrow = if self.direction == Direction::Down { '↓' } else { '↑' };
        write!(f, "({}, {}, {}, {}, {arrow})", self.term, self.context, self.log(), self.tape())
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
