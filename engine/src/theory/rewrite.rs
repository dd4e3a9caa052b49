//! Head evaluation, normal order, linear head evaluation, and the unfolding of explicit substitutions.

use std::fmt;

use hashbrown::HashMap;

use super::context::{Context, Frame};
use super::expr::{Expr, Form, Name};
use crate::Term;

/// A rewriting rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// `⟨λx.t⟩S u ⊸ ⟨t[x←u]⟩S`: β at a distance.
    DB,
    /// `H⟨x⟩[x←t] ⊸ H⟨t⟩[x←t]`: linear substitution on the head variable.
    Ls,
    /// `t[x←u] ⊸ t`, if `x` does not occur in `t`.
    Gc,
    /// `(λx.t) u → t{x←u}`, at the head or in normal order.
    Beta,
    /// Every `t[x←u]` becomes `t{x←u}`. Head evaluation starts so, as it knows no ES.
    Unfold,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["dB", "ls", "gc", "beta", "unfold"][*self as usize])
    }
}

/// A way to reach a head normal form, or the normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Head β-steps, with meta-level substitution.
    Head,
    /// The paper's `⊸`. Of several redexes it takes the outermost `dB`, else `ls`, else `gc`.
    LinearHead,
    /// Leftmost outermost β-steps, which go on from the head normal form to the normal form.
    Normal,
}

/// A rewriting step would exceed the size allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the term grows past {0} nodes")]
pub struct TooLarge(usize);

/// A redex of `⊸`. Places on the head spine count the nodes above them.
#[derive(Clone, Copy)]
pub(super) struct Redex {
    pub rule: Rule,
    pub root: usize,
    /// The place of the abstraction for `dB`, of the variable for `ls`, and the root for `gc`.
    pub inner: usize,
}

/// Reads `t` as `H⟨x⟩`, and gives `x` and `H`.
pub(super) fn head(t: &Expr) -> (Expr, Context) {
    let (mut t, mut h) = (t.clone(), Context::EMPTY);
    while let Some((child, frame)) = t.frames().into_iter().next() {
        (t, h) = (child, h.push(frame));
    }
    (t, h)
}

/// Every redex of `⊸`, in the order of [`Strategy::LinearHead`].
pub(super) fn redexes(t: &Expr) -> Vec<Redex> {
    let ((variable, h), occurring) = (head(t), t.occurring());
    let (mut found, mut abstraction) = (Vec::new(), None);
    for (frame, root) in h.iter().zip((0..h.len()).rev()) {
        match (frame, variable.form()) {
            (Frame::Body(_), _) => abstraction = Some(root),
            (Frame::EsBody(x, _), Form::Var(y)) if x == y => {
                found.push(Redex { rule: Rule::Ls, root, inner: h.len() })
            }
            (Frame::EsBody(x, _), _) if !occurring.contains(&x.id) => {
                found.push(Redex { rule: Rule::Gc, root, inner: root })
            }
            (Frame::EsBody(..), _) => {}
            _ => found.extend(abstraction.take().map(|inner| Redex { rule: Rule::DB, root, inner })),
        }
    }
    found.sort_by_key(|redex| (redex.rule as u8, redex.root));
    found
}

/// Rewrites terms, giving the binders of every copy new identities.
#[derive(Clone)]
pub(super) struct Rewriter {
    next_id: usize,
    max_size: usize,
}

impl Rewriter {
    pub fn new(term: &Term, max_size: usize) -> Self {
        Self { next_id: 2 * term.size(), max_size: max_size.max(term.size()).min(Term::MAX_SIZE) }
    }

    /// Contracts a redex of `t`.
    pub fn contract(&mut self, t: &Expr, Redex { rule, root, inner }: Redex) -> Result<Expr, TooLarge> {
        let (x, spine) = head(t);
        let mut frames: Vec<Frame> = spine.iter().cloned().collect();
        frames.reverse();
        let mut head = x;
        match (rule, frames[root].clone(), frames.get(inner).cloned()) {
            (Rule::DB, Frame::Function(u), Some(Frame::Body(x))) => {
                frames[inner] = Frame::EsBody(x, u);
                frames.remove(root);
            }
            (Rule::Ls, Frame::EsBody(_, u), _) => head = self.copy(&u, HashMap::new(), false)?,
            _ => drop(frames.remove(root)),
        }
        self.bounded(frames.iter().rev().fold(head, |t, frame| frame.plug(t)))
    }

    /// One head β-step of a term without ES, unless it is a head normal form.
    pub fn beta(&mut self, t: &Expr) -> Option<Result<Expr, TooLarge>> {
        let (mut t, mut h) = (t.clone(), Context::EMPTY);
        loop {
            if let Form::App(function, u) = t.form()
                && let Form::Lam(x, body) = function.form()
            {
                let reduct = self.copy(body, [(x.id, u)].into_iter().collect(), false);
                return Some(reduct.and_then(|reduct| self.bounded(h.plug(reduct))));
            }
            let (child, frame) = t.frames().into_iter().next()?;
            (t, h) = (child, h.push(frame));
        }
    }

    /// The leftmost outermost β-step of a term without ES, unless it is normal.
    fn normal_order(&mut self, t: &Expr) -> Option<Result<Expr, TooLarge>> {
        let mut pending = vec![(t.clone(), Context::EMPTY)];
        while let Some((t, c)) = pending.pop() {
            if matches!(t.form(), Form::App(function, _) if matches!(function.form(), Form::Lam(..))) {
                return Some(self.beta(&t)?.and_then(|reduct| self.bounded(c.plug(reduct))));
            }
            pending.extend(t.frames().into_iter().rev().map(|(child, frame)| (child, c.push(frame))));
        }
        None
    }

    pub fn unfold(&mut self, t: &Expr) -> Result<Expr, TooLarge> {
        self.copy(t, HashMap::new(), true)
    }

    fn bounded(&self, t: Expr) -> Result<Expr, TooLarge> {
        if t.size() <= self.max_size { Ok(t) } else { Err(TooLarge(self.max_size)) }
    }

    /// `t` with a copy of its value for each variable of `values`, which ES join if `unfolding`.
    fn copy<'e>(
        &mut self,
        t: &'e Expr,
        mut values: HashMap<usize, &'e Expr>,
        unfolding: bool,
    ) -> Result<Expr, TooLarge> {
        let (mut renamed, mut prefix, mut pending) = (HashMap::<usize, Name>::new(), Vec::new(), vec![t]);
        while let Some(t) = pending.pop() {
            let name = match t.form() {
                Form::Var(x) if values.contains_key(&x.id) => {
                    pending.push(values[&x.id]);
                    continue;
                }
                Form::Es(t, x, u) if unfolding => {
                    // A value that is a variable is resolved now, so that chains are walked once.
                    let value = if let Form::Var(y) = u.form() { values.get(&y.id).copied() } else { None };
                    values.insert(x.id, value.unwrap_or(u));
                    pending.push(t);
                    continue;
                }
                Form::Var(x) => Some(renamed.get(&x.id).unwrap_or(x).clone()),
                Form::Lam(x, _) | Form::Es(_, x, _) => {
                    self.next_id += 1;
                    let fresh = Name { id: self.next_id, text: x.text.clone() };
                    renamed.insert(x.id, fresh.clone());
                    Some(fresh)
                }
                Form::App(..) | Form::Hole => None,
            };
            prefix.push((t.form(), name));
            pending.extend(t.form().children().rev());
            if prefix.len() > self.max_size {
                return Err(TooLarge(self.max_size));
            }
        }
        let mut built = Vec::new();
        for node in prefix.into_iter().rev() {
            let mut child = || built.pop().expect("children are built first");
            let form = match node {
                (Form::Lam(..), Some(x)) => Form::Lam(x, child()),
                (Form::Es(..), Some(x)) => Form::Es(child(), x, child()),
                (_, Some(x)) => Form::Var(x),
                (_, None) => Form::App(child(), child()),
            };
            built.push(Expr::new(form));
        }
        Ok(built.pop().expect("a term has a root"))
    }
}

/// `term` with every `t[x←u]` turned into the substitution `t{x←u}`, within `max_size` nodes.
pub fn unfold(term: &Term, max_size: usize) -> Result<Term, TooLarge> {
    Ok(Rewriter::new(term, max_size).unfold(&term.into())?.to_term())
}

/// The steps of an evaluation, each with its rule and reduct. It ends at a normal form, if any.
///
/// ```
/// use liam_engine::theory::{Reduction, Strategy};
///
/// let term = r"(\x. x x) (\y. y)".parse()?;
/// let rules = Reduction::new(&term, Strategy::LinearHead, 1000).map(|step| step.unwrap().0.to_string());
/// assert_eq!(rules.collect::<Vec<_>>(), ["dB", "ls", "dB", "ls", "ls", "gc", "gc"]);
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
pub struct Reduction {
    term: Option<Expr>,
    strategy: Strategy,
    goes_on: bool,
    rewriter: Rewriter,
}

impl Reduction {
    /// Evaluates `term`, failing if a reduct has more than `max_size` nodes.
    pub fn new(term: &Term, strategy: Strategy, max_size: usize) -> Self {
        Self { term: Some(term.into()), strategy, goes_on: false, rewriter: Rewriter::new(term, max_size) }
    }
}

impl Iterator for Reduction {
    type Item = Result<(Rule, Term), TooLarge>;

    fn next(&mut self) -> Option<Self::Item> {
        let t = self.term.take()?;
        let (rule, reduct) = self.step(&t).or_else(|| {
            self.strategy = self.goes_on.then_some(Strategy::Normal)?;
            self.step(&t)
        })?;
        Some(reduct.map(|reduct| (rule, self.term.insert(reduct).to_term())))
    }
}

impl Reduction {
    /// Makes the evaluation go on in normal order once it has reached a head normal form.
    #[must_use]
    pub fn to_normal_form(self) -> Self {
        Self { goes_on: true, ..self }
    }

    fn step(&mut self, t: &Expr) -> Option<(Rule, Result<Expr, TooLarge>)> {
        Some(match self.strategy {
            Strategy::LinearHead => {
                redexes(t).first().map(|&redex| (redex.rule, self.rewriter.contract(t, redex)))?
            }
            Strategy::Head | Strategy::Normal if t.subterms().any(|t| matches!(t.form(), Form::Es(..))) => {
                (Rule::Unfold, self.rewriter.unfold(t))
            }
            Strategy::Head => (Rule::Beta, self.rewriter.beta(t)?),
            Strategy::Normal => (Rule::Beta, self.rewriter.normal_order(t)?),
        })
    }
}
