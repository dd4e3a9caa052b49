//! The paper's worked examples, state by state, and its theorems as properties.

mod common;

use common::*;
use liam_engine::theory::{self, Finding, Property, Reduction, Rule, State, Strategy as Evaluation};
use liam_engine::{Answer, Goal, Limit, Machine};
use proptest::prelude::*;

fn states(text: &str, depth: u32) -> Vec<String> {
    let run = std::iter::successors(Some(State::initial(&term(text), depth)), |state| Some(state.step()?.1));
    run.map(|state| state.to_string()).collect()
}

#[test]
fn the_first_run() {
    let run = states(r"((λz.λx.x) w) (λy.y)", 1);
    let printed = [
        "((λz.λx.x) w (λy.y), ⟨·⟩, ε, •, ↓)",
        "((λz.λx.x) w, ⟨·⟩ (λy.y), ε, •·•, ↓)",
        "(λz.λx.x, ⟨·⟩ w (λy.y), ε, •·•·•, ↓)",
        "(λx.x, (λz.⟨·⟩) w (λy.y), ε, •·•, ↓)",
        "(x, (λz.λx.⟨·⟩) w (λy.y), ε, •, ↓)",
        "(λx.x, (λz.⟨·⟩) w (λy.y), ε, (x, λx.⟨·⟩, ε)·•, ↑)",
        "(λz.λx.x, ⟨·⟩ w (λy.y), ε, •·(x, λx.⟨·⟩, ε)·•, ↑)",
        "((λz.λx.x) w, ⟨·⟩ (λy.y), ε, (x, λx.⟨·⟩, ε)·•, ↑)",
        "(λy.y, (λz.λx.x) w ⟨·⟩, (x, λx.⟨·⟩, ε), •, ↓)",
        "(y, (λz.λx.x) w (λy.⟨·⟩), (x, λx.⟨·⟩, ε), ε, ↓)",
        "(λy.y, (λz.λx.x) w ⟨·⟩, (x, λx.⟨·⟩, ε), (y, λy.⟨·⟩, ε), ↑)",
    ];
    assert_eq!(run[..printed.len()], printed);
    assert_eq!(run[18..], ["((λz.λx.x) w (λy.y), ⟨·⟩, ε, (y, λy.⟨·⟩, ε), ↑)"]);
}

#[test]
fn the_backtracking_run() {
    let printed = [
        "((λx.x x) (λy.y), ⟨·⟩, ε, ε, ↓)",
        "(λx.x x, ⟨·⟩ (λy.y), ε, •, ↓)",
        "(x x, (λx.⟨·⟩) (λy.y), ε, ε, ↓)",
        "(x, (λx.⟨·⟩ x) (λy.y), ε, •, ↓)",
        "(λx.x x, ⟨·⟩ (λy.y), ε, (x, λx.⟨·⟩ x, ε)·•, ↑)",
        "(λy.y, (λx.x x) ⟨·⟩, (x, λx.⟨·⟩ x, ε), •, ↓)",
        "(y, (λx.x x) (λy.⟨·⟩), (x, λx.⟨·⟩ x, ε), ε, ↓)",
        "(λy.y, (λx.x x) ⟨·⟩, (x, λx.⟨·⟩ x, ε), (y, λy.⟨·⟩, ε), ↑)",
        "(λx.x x, ⟨·⟩ (λy.y), ε, (x, λx.⟨·⟩ x, ε)·(y, λy.⟨·⟩, ε), ↓)",
        "(x, (λx.⟨·⟩ x) (λy.y), ε, (y, λy.⟨·⟩, ε), ↑)",
        "(x, (λx.x ⟨·⟩) (λy.y), (y, λy.⟨·⟩, ε), ε, ↓)",
        "(λx.x x, ⟨·⟩ (λy.y), ε, (x, λx.x ⟨·⟩, (y, λy.⟨·⟩, ε)), ↑)",
        "(λy.y, (λx.x x) ⟨·⟩, (x, λx.x ⟨·⟩, (y, λy.⟨·⟩, ε)), ε, ↓)",
    ];
    assert_eq!(states(r"(λx.x x) (λy.y)", 0), printed);
}

fn reduction(text: &str, strategy: Evaluation) -> Vec<String> {
    Reduction::new(&term(text), strategy, 1000)
        .map(|step| step.map(|(rule, term)| format!("{rule} {term}")).unwrap())
        .collect()
}

#[test]
fn the_linear_head_sequence() {
    let printed = [
        r"dB (x x)[x <- \y. y]",
        r"ls ((\y. y) x)[x <- \y. y]",
        r"dB y[y <- x][x <- \y. y]",
        r"ls x[y <- x][x <- \y. y]",
        r"ls (\y. y)[y <- x][x <- \y. y]",
        r"gc (\y. y)[x <- \y. y]",
        r"gc \y. y",
    ];
    assert_eq!(reduction(r"(λx.x x) (λy.y)", Evaluation::LinearHead), printed);
}

#[test]
fn rewriting_acts_at_a_distance_and_renames_only_to_avoid_capture() {
    assert_eq!(reduction(r"(\x. f x y)[y <- a] y", Evaluation::LinearHead), ["dB (f x y1)[x <- y][y1 <- a]"]);
    assert_eq!(
        reduction(r"(\y. x y)[x <- y]", Evaluation::LinearHead),
        [r"ls (\y1. y y1)[x <- y]", r"gc \y1. y y1"]
    );
    assert_eq!(
        reduction(r"let k = \x y. x in \y. k y", Evaluation::Head),
        [r"unfold \y. (\x. \y. x) y", r"beta \y1. \y. y1"]
    );
    assert_eq!(theory::unfold(&term("(f x x)[x <- g y][y <- z]"), 100), Ok(term("f (g z) (g z)")));
    let doubling: String = (0..60).map(|n| format!("x{} = x{n} x{n};", n + 1)).collect();
    assert!(theory::unfold(&term(&format!("let {doubling} in x60")), 10_000).is_err());
}

#[test]
fn omega_never_stops_and_lambda_never_succeeds() {
    for depth in 0..8 {
        assert_eq!(
            run(Machine::IAM, &term(OMEGA), Goal::Depth(depth), 100_000).answer,
            Answer::Limit(Limit::Steps)
        );
        assert_eq!(run(Machine::IAM, &term(LAMBDA), Goal::Depth(depth), 100_000).answer, Answer::Abstraction);
    }
    for property in Property::ALL {
        for text in [OMEGA, LAMBDA] {
            assert!(
                matches!(property.check(&term(text), 3000), Finding::Inconclusive(_)),
                "{property:?} on {text}"
            );
        }
    }
    let mut head = Reduction::new(&term(LAMBDA), Evaluation::Head, 100);
    assert_eq!(head.next(), Some(Ok((Rule::Beta, term(&format!(r"\y. {LAMBDA}"))))));
}

/// As printed, the lemma asks only that the run be finite at some depth.
#[test]
fn run_length_cannot_decrease_where_it_is_infinite() {
    let guarded = term(&format!(r"\x. {OMEGA}"));
    let (_, reduct) = Reduction::new(&guarded, Evaluation::LinearHead, 100).next().unwrap().unwrap();
    for term in [guarded, reduct] {
        assert_eq!(run(Machine::IAM, &term, Goal::Depth(0), 1000).steps, 0);
        assert!((1..5).all(|depth| !finished(&run(Machine::IAM, &term, Goal::Depth(depth), 100_000))));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_property_fails_and_short_runs_decide_them(term in terms()) {
        let short = term.size() < 25 && finished(&run(Machine::IAM, &term, Goal::Auto, 40));
        for property in Property::ALL {
            match property.check(&term, if short { Property::DEFAULT_BUDGET } else { 4000 }) {
                Finding::Holds(_) => {}
                Finding::Inconclusive(_) if !short => {}
                other => prop_assert!(false, "{:?}: {:?}", property, other),
            }
        }
    }

    #[test]
    fn both_evaluations_reach_one_head_normal_form(text in written()) {
        let normal = |strategy| {
            let steps: Vec<_> = Reduction::new(&term(&text), strategy, 2000).take(200).collect::<Result<_, _>>().ok()?;
            (steps.len() < 200).then(|| steps.into_iter().last().map_or(term(&text), |(_, term)| term))
        };
        if let (Some(linear), Some(head)) = (normal(Evaluation::LinearHead), normal(Evaluation::Head)) {
            prop_assert_eq!(&term(&linear.to_string()), &linear);
            prop_assert_eq!(theory::unfold(&linear, 100_000).unwrap(), head);
        }
    }
}
