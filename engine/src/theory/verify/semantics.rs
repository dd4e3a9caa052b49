//! The implementation theorem: soundness and adequacy of `⟦t⟧k`.

use super::{Checked, Run, Step, Stop, Subject, require};
use crate::Answer;
use crate::theory::context::Frame;
use crate::theory::expr::{Expr, Form};
use crate::theory::rewrite::{head, redexes};

impl Subject<'_> {
    /// `hnf(t)`, by head evaluation with meta-level substitution; with `weak`, only up to a λ.
    fn head_normal_form(&self, weak: bool) -> Result<Expr, Stop> {
        let mut rewriter = self.rewriter();
        let mut t = rewriter.unfold(&self.code)?;
        while !(weak && matches!(t.form(), Form::Lam(..)))
            && let Some(u) = rewriter.beta(&t)
        {
            t = u?;
            self.spend(t.size())?;
        }
        Ok(t)
    }
}

fn succeeds(run: &Run) -> bool {
    run.finished && matches!(run.last().answer(), Some(Answer::Bound { .. } | Answer::Free { .. }))
}

/// The abstractions on the head spine, the outermost first.
fn abstractions(t: &Expr) -> Vec<usize> {
    let mut binders: Vec<usize> = head(t)
        .1
        .iter()
        .filter_map(|frame| if let Frame::Body(x) = frame { Some(x.id) } else { None })
        .collect();
    binders.reverse();
    binders
}

/// If `t ⊸ u` then `⟦t⟧k = ⟦u⟧k`.
pub(super) fn soundness(subject: &Subject<'_>) -> Checked {
    let deep = subject.deep_run(&subject.code)?.states[0].tape.len();
    subject.evaluate(|Step { t, redex, u }| {
        for depth in [0, deep] {
            let (left, right) = (subject.run_at(t, depth)?, subject.run_at(u, depth)?);
            if left.finished && right.finished {
                let (before, after) = (left.last().answer(), right.last().answer());
                require(
                    before == after,
                    format_args!(
                        "{t} ⊸{} {u}, but at depth {depth} they give {before:?} and {after:?}",
                        redex.rule
                    ),
                )?;
                subject.passed();
            }
        }
        Ok(())
    })?;
    Ok("comparison")
}

/// If `t ⊸ u` then `|t|ₕ > |u|ₕ` for every large enough `h` at which `|t|ₕ` is finite. With a bullet
/// for each abstraction of its spine, the run surely meets the redex.
pub(super) fn decreasing_length(subject: &Subject<'_>) -> Checked {
    subject.evaluate(|Step { t, redex, u }| {
        let enough = abstractions(t).len();
        for depth in [enough, enough + 1] {
            let Some(before) = subject.run_at(t, depth)?.length() else { continue };
            let after = subject.run_at(u, depth)?.transitions.len();
            require(
                before > after,
                format_args!(
                    "{t} ⊸{} {u}, but at depth {depth} the run of {before} steps gets no shorter",
                    redex.rule
                ),
            )?;
            subject.passed();
        }
        Ok(())
    })?;
    Ok("comparison")
}

/// `t` has a `⊸`-normal form if and only if some run succeeds. A closed `t` has a weak head normal
/// form if and only if `⟦t⟧0 = ⇓`.
pub(super) fn adequacy(subject: &Subject<'_>) -> Checked {
    let code = &subject.code;
    if subject.term.nodes().iter().all(|node| !matches!(node.shape(), crate::Shape::Free)) {
        let run = subject.run_at(code, 0)?;
        if run.finished {
            // A closed head normal form is an abstraction, so evaluation can only end in one.
            subject.head_normal_form(true)?;
            require(
                run.last().answer() == Some(Answer::Abstraction),
                format_args!("there is a weak head normal form, but depth 0 ends in {}", run.last()),
            )?;
            subject.passed();
        }
    }
    // Each step shortens a successful run, so the run's length bounds the evaluation's.
    let run = subject.deep_run(code)?;
    let (bound, mut rewriter) = (succeeds(&run).then_some(run.transitions.len()), subject.rewriter());
    let (mut t, mut steps) = (code.clone(), 0);
    while let Some(&redex) = redexes(&t).first() {
        subject.spend(t.size())?;
        (t, steps) = (rewriter.contract(&t, redex)?, steps + 1);
        require(
            bound.is_none_or(|bound| steps <= bound),
            format_args!("a run succeeds in {} steps, but ⊸ goes on longer", steps - 1),
        )?;
    }
    let depth = abstractions(&t).len().max(1);
    let run = subject.run_at(code, depth)?;
    if run.finished {
        require(
            succeeds(&run),
            format_args!("the normal form is {t}, but depth {depth} ends in {}", run.last()),
        )?;
        subject.passed();
    }
    Ok("case")
}

/// For `hnf(t) = λx₀…λxₙ. y u₁…uₗ`: `⟦t⟧k` is `⇓` up to `k = n`, and then names `y`, with `l`
/// arguments and one more for each unused bullet.
pub(super) fn head_variable(subject: &Subject<'_>) -> Checked {
    let normal = subject.head_normal_form(false)?;
    let (binders, (y, spine)) = (abstractions(&normal), head(&normal));
    let Form::Var(y) = y.form() else { unreachable!("a spine ends in a variable") };
    let mut depths = vec![0, binders.len().saturating_sub(1), binders.len(), binders.len() + 1];
    depths.dedup();
    for depth in depths {
        let args = (spine.len() - binders.len() + depth.saturating_sub(binders.len())) as u64;
        let expected = match binders.iter().position(|&x| x == y.id) {
            _ if depth < binders.len() => Answer::Abstraction,
            Some(index) => Answer::Bound { index: index as u64, args },
            None => Answer::Free { name: y.text.to_string(), args },
        };
        let run = subject.run_at(&subject.code, depth)?;
        if run.finished {
            let found = run.last().answer();
            require(
                found == Some(expected),
                format_args!("depth {depth} gives {found:?}, but the head normal form is {normal}"),
            )?;
            subject.passed();
        }
    }
    Ok("depth")
}
