//! The relations `▶dB`, `▶ls` and `▶gc`, and the check that they are improvements.
//!
//! For one step `t ⊸ u`, a position is fixed by its path from the root. So "`C ⊸ D`" is decided on
//! paths: the hole of `D` must be where rewriting `C` puts the hole of `C`.

use hashbrown::{HashMap, HashSet};

use super::{Checked, Run, Step, Stop, Subject, require};
use crate::theory::context::Context;
use crate::theory::expr::{Expr, Form};
use crate::theory::iam::State;
use crate::theory::rewrite::{Redex, Rule};
use crate::theory::token::{Entry, Log, Logged, Position};

/// What is added to the printed definitions. Without any one of these, they are not improvements.
#[derive(Clone, Copy)]
pub(super) struct Repairs {
    /// `pos` compares the contexts of logged positions in the whole code, not from their binder down.
    pub whole_contexts: bool,
    /// `⟨λx.t⟩S u ↦dB ⟨t[x←u]⟩S` also when the hole is in one of the values of `S`.
    pub hole_in_substitutions: bool,
    /// `H⟨x⟩[x←C] ↦ls,t H⟨C⟨t⟩⟩[x←C]`: the hole may stay in the ES, for the other occurrences of `x`.
    pub hole_stays: bool,
}

pub(super) const REPAIRED: Repairs =
    Repairs { whole_contexts: true, hole_in_substitutions: true, hole_stays: true };

/// From the root: so many nodes down the head spine, then the turns taken (`true` into a box).
#[derive(PartialEq)]
struct Path {
    spine: usize,
    turns: Vec<bool>,
}

impl Path {
    fn of(context: &Context) -> Self {
        let mut turns: Vec<bool> = context.iter().map(|frame| frame.is_box()).collect();
        turns.reverse();
        Self::new(0, &turns)
    }

    fn new(spine: usize, turns: &[bool]) -> Self {
        let straight = turns.iter().take_while(|&&turn| !turn).count();
        Self { spine: spine + straight, turns: turns[straight..].to_vec() }
    }
}

/// The context of each binder of a code.
fn binders(code: &Expr) -> HashMap<usize, Context> {
    let (mut found, mut pending) = (HashMap::new(), vec![(code.clone(), Context::EMPTY)]);
    while let Some((t, context)) = pending.pop() {
        pending.extend(t.frames().into_iter().map(|(child, frame)| (child, context.push(frame))));
        if let Form::Lam(x, _) | Form::Es(_, x, _) = t.form() {
            found.insert(x.id, context);
        }
    }
    found
}

struct Relation<'a> {
    subject: &'a Subject<'a>,
    redex: Redex,
    repairs: Repairs,
    binders: [HashMap<usize, Context>; 2],
    /// Pairs of logged positions known to be related.
    related: HashSet<[*const Position; 2]>,
}

impl Relation<'_> {
    /// Rules `rdx`, `rdx2`, `ctx` and `ctx2`: positions at the same level.
    fn positions(&self, left: &Path, right: &Path) -> bool {
        let (Redex { rule, root, inner }, at, on_spine) = (self.redex, left.spine, left.turns.is_empty());
        let moved_to = match rule {
            _ if at < root || (at == root && on_spine) => Some(at),
            // The argument becomes the value of the new ES.
            Rule::DB if at == root => Some(inner - 1),
            Rule::DB if at <= inner => (!on_spine && self.repairs.hole_in_substitutions).then(|| at - 1),
            Rule::Ls => (at != root || self.repairs.hole_stays).then_some(at),
            _ => (at != root).then(|| at - 1),
        };
        moved_to == Some(right.spine) && left.turns == right.turns
    }

    /// `C ↦ls,t D`: the hole goes from the ES to its copy at the head, one level out.
    fn copied(&self, left: &Path, right: &Path) -> bool {
        let Redex { rule, root, inner } = self.redex;
        rule == Rule::Ls
            && left.spine == root
            && !left.turns.is_empty()
            && Path::new(inner, &left.turns[1..]) == *right
    }

    fn path(&self, side: usize, l: &Logged) -> Option<Path> {
        Some(Path::of(&l.context.then(self.binders[side].get(&l.variable.id)?)))
    }

    /// Rules `tok1` and `tok3`. For `pos2` and `state2` the left log has one more entry: at its
    /// bottom, the position of the substituted variable.
    fn logs<'l>(
        &self,
        left: &'l Log,
        right: &'l Log,
        one_more: bool,
        pairs: &mut Vec<[&'l Logged; 2]>,
    ) -> bool {
        pairs.extend(left.iter().zip(right.iter()).map(|(l, m)| [l, m]));
        let head = || Some(Path::new(self.redex.inner, &[]));
        left.len() == right.len() + usize::from(one_more)
            && (!one_more || left.iter().last().and_then(|l| self.path(0, l)) == head())
    }

    /// Rules `pos` and `pos2`, leaving the nested positions in `pairs`.
    fn logged<'l>(&self, [l, m]: [&'l Logged; 2], pairs: &mut Vec<[&'l Logged; 2]>) -> bool {
        let (Some(left), Some(right)) = (self.path(0, l), self.path(1, m)) else { return false };
        // As printed, the context from the binder down must itself contain the redex.
        let binder = Path::of(&self.binders[0][&l.variable.id]);
        let holds_redex = binder.turns.is_empty() && binder.spine <= self.redex.root;
        (holds_redex || self.repairs.whole_contexts)
            && if self.copied(&left, &right) {
                self.logs(&l.log, &m.log, holds_redex, pairs)
            } else {
                self.positions(&left, &right) && self.logs(&l.log, &m.log, false, pairs)
            }
    }

    /// Rules `state`, `state2` and `tok2`.
    fn states(&mut self, s: &State, q: &State) -> Result<bool, Stop> {
        let bullets =
            |state: &State| state.tape.iter().map(|entry| entry.logged().is_none()).collect::<Vec<bool>>();
        if s.direction != q.direction || s.tape.len() != q.tape.len() || bullets(s) != bullets(q) {
            return Ok(false);
        }
        let (left, right) = (Path::of(&s.context), Path::of(&q.context));
        let tapes = s.tape.iter().filter_map(Entry::logged).zip(q.tape.iter().filter_map(Entry::logged));
        let (mut pairs, copied) = (tapes.map(|(l, m)| [l, m]).collect(), self.copied(&left, &right));
        if !((copied || self.positions(&left, &right)) && self.logs(&s.log, &q.log, copied, &mut pairs)) {
            return Ok(false);
        }
        let mut seen = Vec::new();
        while let Some(pair) = pairs.pop() {
            if !self.related.contains(&pair.map(Logged::address)) {
                self.subject.spend(s.context.len())?;
                if !self.logged(pair, &mut pairs) {
                    return Ok(false);
                }
                seen.push(pair.map(Logged::address));
            }
        }
        self.related.extend(seen);
        Ok(true)
    }

    /// Finds related pairs all along both runs, `s` never moving less than `q` from one to the next.
    /// That gives both transition clauses, and "final state right" once `s` has ended.
    fn follow(&mut self, left: &Run, right: &Run, step: &Step<'_>) -> Result<(), Stop> {
        let (Step { t, u, .. }, rule, (mut s, mut q)) =
            (step, step.redex.rule, (&left.states[..], &right.states[..]));
        require(
            self.states(&s[0], &q[0])?,
            format_args!("for {t} ⊸{rule} {u}, the initial states are not related"),
        )?;
        // The longest diagram crosses `S` and the redex's two nodes.
        let reach = if rule == Rule::DB { step.redex.inner - step.redex.root + 2 } else { 2 };
        'pairs: while s.len() > 1 {
            for (m, n) in
                (1..=reach.min(s.len() - 1)).flat_map(|m| (0..=m.min(q.len() - 1)).rev().map(move |n| (m, n)))
            {
                self.subject.spend(0)?;
                if self.states(&s[m], &q[n])? {
                    (s, q) = (&s[m..], &q[n..]);
                    continue 'pairs;
                }
            }
            let cut_short = (!left.finished && s.len() <= reach) || (!right.finished && q.len() <= reach);
            return require(
                cut_short,
                format_args!("for {t} ⊸{rule} {u}, no diagram closes from {} ▶ {}", s[0], q[0]),
            );
        }
        let final_left = !left.finished || q.len() == 1;
        require(final_left, format_args!("for {t} ⊸{rule} {u}, {} is final and {} is not", s[0], q[0]))
    }
}

pub(super) fn check(subject: &Subject<'_>, rule: Rule, repairs: Repairs) -> Checked {
    let depth = subject.deep_run(&subject.code)?.states[0].tape.len();
    subject.evaluate(|step| {
        if step.redex.rule == rule {
            subject.spend(2 * step.t.size())?;
            let [left, right] = [step.t, step.u].map(|code| subject.run_at(code, depth));
            let binders = [step.t, step.u].map(binders);
            Relation { subject, redex: step.redex, repairs, binders, related: HashSet::new() }
                .follow(&left?, &right?, &step)?;
            subject.passed();
        }
        Ok(())
    })?;
    Ok("step")
}
