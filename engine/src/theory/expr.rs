//! LSC terms as trees. All binders are distinct, so nothing is ever captured.

use std::fmt;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::shared::Shared;
use crate::term::{Names, Op, Shape, Term};

/// A variable. Only `id` tells variables apart; in a term as read, a binder's is its node's.
#[derive(Clone)]
pub(super) struct Name {
    pub id: usize,
    pub text: Rc<str>,
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

pub(super) enum Form {
    Var(Name),
    Lam(Name, Expr),
    App(Expr, Expr),
    /// `t[x←u]`.
    Es(Expr, Name, Expr),
    /// `⟨·⟩`, when a context is printed.
    Hole,
}

/// A form with its number of nodes.
#[derive(Clone)]
pub(super) struct Expr(Shared<(Form, usize)>);

impl Expr {
    pub fn new(form: Form) -> Self {
        let size = 1 + form.children().map(Self::size).sum::<usize>();
        Self(Shared::new((form, size)))
    }

    pub fn form(&self) -> &Form {
        &self.0.0
    }

    pub fn size(&self) -> usize {
        self.0.1
    }

    /// Every subterm, in pre-order.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.form().children().rev())))
    }

    /// The variables that occur, bound or free.
    pub fn occurring(&self) -> HashSet<usize> {
        self.subterms().filter_map(|t| if let Form::Var(x) = t.form() { Some(x.id) } else { None }).collect()
    }

    /// The graph of this term. A binder keeps its name unless that would capture.
    pub fn to_term(&self) -> Term {
        let (mut ops, mut scope, mut depths) = (Vec::new(), Vec::<&Name>::new(), HashMap::new());
        let (mut visible, mut renamed) = (HashMap::<&str, Vec<usize>>::new(), HashSet::new());
        let (mut mentioned, mut pending) = (Vec::new(), vec![(self, 0)]);
        while let Some((t, depth)) = pending.pop() {
            for left in scope.drain(depth..) {
                visible.entry(&left.text).or_default().pop();
            }
            let mention = mentioned.len() as u32;
            mentioned.extend(t.form().name());
            ops.push(match t.form() {
                Form::Var(x) => {
                    let same_text = visible.entry(&x.text).or_default();
                    if let Some(binder) = depths.get(&x.id) {
                        renamed.extend((same_text.last() != Some(&x.id)).then_some(x.id));
                        Op::Bound((depth - 1 - binder) as u32)
                    } else {
                        let capturing: Vec<usize> = same_text.iter().rev().copied().collect();
                        renamed.extend(capturing);
                        Op::Free(mention)
                    }
                }
                Form::Lam(..) => Op::Lam(mention),
                Form::Es(..) => Op::Es(mention),
                Form::App(..) | Form::Hole => Op::App,
            });
            if let Form::Lam(x, _) | Form::Es(_, x, _) = t.form() {
                depths.insert(x.id, depth);
                visible.entry(&x.text).or_default().push(x.id);
                scope.push(x);
            }
            let mut children = t.form().children();
            let left = children.next().map(|left| (left, scope.len()));
            pending.extend(children.map(|right| (right, depth)).chain(left));
        }
        let (mut names, mut numbers) = (Names::default(), HashMap::<&str, usize>::new());
        let mut taken: HashSet<String> = visible.keys().map(|&text| text.to_owned()).collect();
        for x in mentioned {
            let number = numbers.entry(&x.text).or_default();
            let mut candidates = std::iter::repeat_with(|| {
                *number += 1;
                format!("{}{number}", x.text)
            });
            let fresh =
                renamed.remove(&x.id).then(|| candidates.find(|name| taken.insert(name.clone()))).flatten();
            names.push(fresh.as_deref().unwrap_or(&x.text));
        }
        Term::link(&ops, names)
    }
}

impl Form {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let children = match self {
            Self::Var(_) | Self::Hole => [None, None],
            Self::Lam(_, t) => [Some(t), None],
            Self::App(t, u) | Self::Es(t, _, u) => [Some(t), Some(u)],
        };
        children.into_iter().flatten()
    }

    fn name(&self) -> Option<&Name> {
        match self {
            Self::Var(x) | Self::Lam(x, _) | Self::Es(_, x, _) => Some(x),
            Self::App(..) | Self::Hole => None,
        }
    }
}

impl From<&Term> for Expr {
    /// Free variables are numbered after the nodes, and below twice their number.
    fn from(term: &Term) -> Self {
        let (mut built, mut texts) = (Vec::new(), HashMap::<&str, Name>::new());
        for node in term.nodes().iter().rev() {
            let (text, id) = (term.name(node).unwrap_or_default(), term.size() + texts.len());
            let free = texts.entry(text).or_insert_with(|| Name { id, text: text.into() }).clone();
            let bound_at = |binder: usize| Name { id: binder, text: free.text.clone() };
            let mut child = || built.pop().expect("children are built first");
            let form = match node.shape() {
                Shape::Bound(binder) => Form::Var(bound_at(binder.id())),
                Shape::Free => Form::Var(free),
                Shape::Lam(_) => Form::Lam(bound_at(node.id()), child()),
                Shape::App(..) => Form::App(child(), child()),
                Shape::Es(..) => Form::Es(child(), bound_at(node.id()), child()),
            };
            built.push(Self::new(form));
        }
        built.pop().expect("a term has a root")
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((t, u)) = pending.pop() {
            if t.0.address() != u.0.address() {
                let (t, u) = (t.form(), u.form());
                if std::mem::discriminant(t) != std::mem::discriminant(u) || t.name() != u.name() {
                    return false;
                }
                pending.extend(t.children().zip(u.children()));
            }
        }
        true
    }
}

impl fmt::Display for Expr {
    /// The paper's notation.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Piece<'a> {
            Text(&'a str),
            Term(&'a Expr),
        }
        use Piece::Text;
        fn part(t: &Expr, bracket_applications: bool) -> [Piece<'_>; 3] {
            let bracketed = matches!(t.form(), Form::Lam(..))
                || (bracket_applications && matches!(t.form(), Form::App(..)));
            let (open, close) = if bracketed { ("(", ")") } else { ("", "") };
            [Text(open), Piece::Term(t), Text(close)]
        }
        let mut pending = vec![Piece::Term(self)];
        while let Some(piece) = pending.pop() {
            let end = pending.len();
            match piece {
                Text(text) => f.write_str(text)?,
                Piece::Term(t) => match t.form() {
                    Form::Var(x) => f.write_str(&x.text)?,
                    Form::Hole => f.write_str("⟨·⟩")?,
                    Form::Lam(x, t) => pending.extend([Text("λ"), Text(&x.text), Text("."), Piece::Term(t)]),
                    Form::App(t, u) => {
                        pending.extend(part(t, false).into_iter().chain([Text(" ")]).chain(part(u, true)))
                    }
                    Form::Es(t, x, u) => {
                        pending.extend(part(t, true));
                        pending.extend([Text("["), Text(&x.text), Text("←"), Piece::Term(u), Text("]")]);
                    }
                },
            }
            pending[end..].reverse();
        }
        Ok(())
    }
}
