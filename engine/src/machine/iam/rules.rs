//! The paper's twelve transitions, one arm a rule.

use super::token::Token;
use super::transition::Transition::{self, *};
use crate::term::{Kind, Node, Side, Term};

/// One transition from a state that is not final, with the node that it leads to and whether it goes down there.
#[inline(always)]
pub(super) fn step<'t>(
    term: &'t Term,
    node: &'t Node,
    down: bool,
    token: &mut Token,
) -> (Transition, &'t Node, bool) {
    if down {
        match node.label.kind {
            Kind::App => {
                token.bullets += 1;
                (Dot1, node.left(), true)
            }
            Kind::Lam if token.bullets > 0 => {
                token.bullets -= 1;
                (Dot2, node.left(), true)
            }
            Kind::Lam => {
                let position = token.pop_tape();
                (Bt2, token.unwrap(position, term), false)
            }
            Kind::Es => (Es, node.left(), true),
            Kind::Bound | Kind::Free => {
                let (binder, position) = (node.left(), token.wrap(node));
                if binder.label.kind == Kind::Lam {
                    token.push_tape(position);
                    (Var, binder, false)
                } else {
                    token.push_log(position, binder.right());
                    (Var2, binder.right(), true)
                }
            }
        }
    } else {
        let parent = node.up();
        match node.label.side {
            Side::Function if token.bullets > 0 => {
                token.bullets -= 1;
                (Dot3, parent, false)
            }
            Side::Function => {
                let position = token.pop_tape();
                token.push_log(position, parent.right());
                (Arg, parent.right(), true)
            }
            Side::Body | Side::Root => {
                token.bullets += 1;
                (Dot4, parent, false)
            }
            Side::Argument => {
                let position = token.pop_log(node);
                token.push_tape(position);
                (Bt1, parent.left(), true)
            }
            Side::EsBody => (Es2, parent, false),
            Side::EsValue => {
                let position = token.pop_log(node);
                (Var3, token.unwrap(position, term), false)
            }
        }
    }
}
