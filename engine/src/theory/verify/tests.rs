//! Each check fails on a broken machine, and each repair is needed.

use super::improvement::{self, REPAIRED, Repairs};
use super::*;
use crate::theory::context::Frame;
use crate::theory::expr::{Form, Name};
use crate::theory::iam::Direction;
use crate::theory::token::{Entry, Log, Position};

type Next = Option<(Transition, State)>;

/// The λ-IAM, with the outcome of one transition altered.
fn altering(broken: Transition, alter: impl Fn(&State, State) -> Option<State>) -> impl Fn(&State) -> Next {
    move |state| match state.step()? {
        (transition, next) if transition == broken => Some((transition, alter(state, next)?)),
        next => Some(next),
    }
}

#[track_caller]
fn catches(property: &str, term: &str, machine: impl Fn(&State) -> Next) {
    let (term, property) =
        (term.parse().unwrap(), Property::ALL.iter().find(|known| known.name == property).unwrap());
    assert!(matches!(property.check(&term, Property::DEFAULT_BUDGET), Finding::Holds(_)));
    let finding = Subject::new(&term, &machine, Property::DEFAULT_BUDGET).examine(property.check);
    assert!(matches!(finding, Finding::Fails(_)), "{property:?}: {finding:?}");
}

const SELF: &str = r"(\x. x x) (\y. y)";

#[test]
fn an_altered_code_is_caught() {
    let junk = Expr::new(Form::Var(Name { id: usize::MAX, text: "junk".into() }));
    let forgets_argument = |s: &State, next: State| {
        Some(State { context: s.context.push(Frame::Function(junk.clone())), ..next })
    };
    catches("code-invariant", SELF, altering(Transition::Dot1, forgets_argument));
}

#[test]
fn an_unbalanced_token_is_caught() {
    catches(
        "balance-invariant",
        SELF,
        altering(Transition::Arg, |s, next| Some(State { log: s.log.clone(), ..next })),
    );
    catches("balance-invariant", SELF, altering(Transition::Var, |_, next| Some(next.flipped())));
}

/// `var` that records the occurrence and forgets its log.
fn forgetful() -> impl Fn(&State) -> Next {
    altering(Transition::Var, |s, next| {
        let l = next.tape.iter().next()?.logged()?;
        let l = Position::logged(l.variable.clone(), l.context.clone(), Log::EMPTY);
        Some(State { tape: s.tape.push(Entry::Logged(l)), ..next })
    })
}

#[test]
fn a_forgotten_log_is_caught() {
    for property in ["reversibility", "exhaustibility", "net-bisimulation"] {
        catches(property, SELF, forgetful());
    }
}

#[test]
fn a_stuck_machine_is_caught() {
    for property in ["final-states", "adequacy", "head-variable", "net-bisimulation"] {
        catches(property, SELF, altering(Transition::Bt2, |_, _| None));
    }
}

#[test]
fn looking_under_the_top_of_the_tape_is_caught() {
    let wants_short_tape = || altering(Transition::Dot2, |s, next| (s.tape.len() < 3).then_some(next));
    catches("lifting", SELF, wants_short_tape());
    catches("monotonicity", SELF, wants_short_tape());
}

#[test]
fn mishandled_substitutions_are_caught() {
    let extra_bullet = |transition| {
        altering(transition, |_, next| Some(State { tape: next.tape.push(Entry::Bullet), ..next }))
    };
    catches("improvement-dB", r"(\x. x) y", extra_bullet(Transition::Var2));
    catches("improvement-ls", "x[x <- y]", extra_bullet(Transition::Var2));
    catches("improvement-gc", "y[x <- z]", extra_bullet(Transition::Es));
    catches("soundness", "x[x <- y]", extra_bullet(Transition::Var2));
}

#[test]
fn a_step_that_saves_nothing_is_caught() {
    let skips_es = altering(Transition::Dot2, |_, next| Some(next.step().map_or(next, |(_, after)| after)));
    catches("decreasing-length", r"\a. y[x <- z]", skips_es);
}

#[test]
fn a_success_without_a_normal_form_is_caught() {
    let answers_at_once = |s: &State| match s.step()? {
        (Transition::Dot1, next) => Some((
            Transition::Dot1,
            State {
                term: Expr::from(&"done".parse::<Term>().unwrap()),
                context: s.context.clone(),
                direction: Direction::Down,
                ..next
            },
        )),
        next => Some(next),
    };
    let omega: Term = r"(\x. x x) (\x. x x) free".parse().unwrap();
    let finding =
        Subject::new(&omega, &answers_at_once, Property::DEFAULT_BUDGET).examine(semantics::adequacy);
    assert!(matches!(finding, Finding::Fails(_)), "{finding:?}");
}

#[test]
fn the_printed_relations_need_each_repair() {
    let local = Repairs { whole_contexts: false, ..REPAIRED };
    let cases = [
        (r"(\x. x) y", Rule::DB, local),
        (r"x[x <- \y. y]", Rule::Ls, local),
        (r"(\y. y)[x <- z]", Rule::Gc, local),
        (r"(\x. y)[y <- z] w", Rule::DB, Repairs { hole_in_substitutions: false, ..REPAIRED }),
        (r"(x x)[x <- \y. y]", Rule::Ls, Repairs { hole_stays: false, ..REPAIRED }),
    ];
    for (text, rule, without) in cases {
        let term: Term = text.parse().unwrap();
        let finding = |repairs| {
            Subject::new(&term, &State::step, Property::DEFAULT_BUDGET)
                .examine(|subject| improvement::check(subject, rule, repairs))
        };
        assert!(matches!(finding(REPAIRED), Finding::Holds(_)), "{text}");
        assert!(matches!(finding(without), Finding::Fails(_)), "{text}");
    }
}
