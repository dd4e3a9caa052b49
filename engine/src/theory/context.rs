//! Levelled contexts: the constructors around a hole, the innermost first.

use std::fmt;

use super::expr::{Expr, Form, Name};
use super::list::List;

#[derive(Clone, PartialEq)]
pub(super) enum Frame {
    /// `λx.⟨·⟩`
    Body(Name),
    /// `⟨·⟩ u`
    Function(Expr),
    /// `t ⟨·⟩`
    Argument(Expr),
    /// `⟨·⟩[x←u]`
    EsBody(Name, Expr),
    /// `t[x←⟨·⟩]`
    EsValue(Expr, Name),
}

pub(super) type Context = List<Frame>;

impl Frame {
    pub fn plug(&self, t: Expr) -> Expr {
        Expr::new(match self.clone() {
            Self::Body(x) => Form::Lam(x, t),
            Self::Function(u) => Form::App(t, u),
            Self::Argument(u) => Form::App(u, t),
            Self::EsBody(x, u) => Form::Es(t, x, u),
            Self::EsValue(u, x) => Form::Es(u, x, t),
        })
    }

    /// Whether the hole is one level deeper: in proof nets, inside a box.
    pub fn is_box(&self) -> bool {
        matches!(self, Self::Argument(_) | Self::EsValue(..))
    }

    pub fn binds(&self, x: &Name) -> bool {
        matches!(self, Self::Body(y) | Self::EsBody(y, _) if y == x)
    }
}

impl Expr {
    /// Each child, with the frame around it.
    pub fn frames(&self) -> Vec<(Self, Frame)> {
        match self.form() {
            Form::Var(_) | Form::Hole => vec![],
            Form::Lam(x, t) => vec![(t.clone(), Frame::Body(x.clone()))],
            Form::App(t, u) => {
                vec![(t.clone(), Frame::Function(u.clone())), (u.clone(), Frame::Argument(t.clone()))]
            }
            Form::Es(t, x, u) => {
                vec![
                    (t.clone(), Frame::EsBody(x.clone(), u.clone())),
                    (u.clone(), Frame::EsValue(t.clone(), x.clone())),
                ]
            }
        }
    }
}

impl Context {
    /// `C⟨t⟩`.
    pub fn plug(&self, t: Expr) -> Expr {
        self.iter().fold(t, |t, frame| frame.plug(t))
    }

    /// The n of `Cₙ`.
    pub fn level(&self) -> usize {
        self.iter().filter(|frame| frame.is_box()).count()
    }

    /// Reads this context as `C⟨D⟩`, where `D` is `λx.D'` or `D'[x←u]`, and gives `D` and `C`.
    pub fn split_at_binder(&self, x: &Name) -> Option<(Self, Self)> {
        self.split(1 + self.iter().position(|frame| frame.binds(x))?)
    }

    /// How many nodes come before the hole in pre-order.
    pub fn rank(&self) -> usize {
        let before = |frame: &Frame| match frame {
            Frame::Argument(t) | Frame::EsValue(t, _) => 1 + t.size(),
            _ => 1,
        };
        self.iter().map(before).sum()
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other.iter())
    }
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plug(Expr::new(Form::Hole)).fmt(f)
    }
}
