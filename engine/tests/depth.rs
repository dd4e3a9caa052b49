//! Nothing recurses on a term, a token or an environment, drops included.

mod common;

use common::*;
use liam_engine::syntax::{self, LetMode, Notation};
use liam_engine::theory::{self, Finding, KamState, Property, Reduction, State, Strategy};
use liam_engine::{Answer, Goal, Machine, Term};

/// Recursion on the terms below would need more than a hundred times this stack.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_million_levels_parse_run_print_and_drop() {
    const N: usize = 1_000_000;
    on_a_small_stack(|| {
        let free = |args| Answer::Free { name: "a".into(), args };
        let cases = [
            (format!("{}a{}", "(".repeat(N), ")".repeat(N)), free(0)),
            (format!("{}a", r"\a. ".repeat(N)), Answer::Bound { index: N as u64 - 1, args: 0 }),
            ("a ".repeat(N), free(N as u64 - 1)),
            (format!(r"(\f x. {}x{}) (\i. i) a", "f (".repeat(N), ")".repeat(N)), free(0)),
        ];
        for (text, answer) in cases {
            let deep = term(&text);
            assert!(term(&deep.to_string()) == deep);
            for machine in [Machine::IAM, Machine::KAM] {
                assert_eq!(run(machine, &deep, Goal::Auto, u64::MAX).answer, answer);
            }
        }
    });
}

#[test]
fn deep_terms_pass_every_other_machine_and_notation() {
    on_a_small_stack(|| {
        let deep = member("numerals", 100_000);
        for &machine in Machine::ALL.iter().filter(|&&machine| machine != Machine::NET_IAM) {
            assert_eq!(run(machine, &deep, Goal::Depth(0), u64::MAX).answer, Answer::Abstraction);
        }
        let numeral = term(&format!(r"\f x. {}x{}", "f (".repeat(100_000), ")".repeat(100_000)));
        for machine in [Machine::KAM, Machine::LAZY_KAM] {
            assert!(
                run(machine, &numeral, Goal::NormalForm, u64::MAX).answer
                    == Answer::Normal(numeral.clone().into())
            );
        }
        assert!(syntax::read_packed(&syntax::to_packed(&deep).unwrap()).unwrap().term == deep);
        assert!(
            syntax::parse(&syntax::to_de_bruijn(&deep).unwrap(), Notation::DeBruijn, LetMode::Auto)
                .unwrap()
                .term
                == deep
        );
    });
}

#[test]
fn the_literal_code_takes_deep_terms_too() {
    on_a_small_stack(|| {
        let deep = member("redexes", 50_000);
        let last = std::iter::successors(Some(State::initial(&deep, 0)), |state| Some(state.step()?.1))
            .last()
            .unwrap();
        assert_eq!(last.answer(), Some(Answer::Free { name: "done".into(), args: 0 }));
        assert!(last.to_string().len() > deep.size());
        assert_eq!(
            std::iter::successors(KamState::initial(&deep, 0).step(), |(_, state)| state.step()).count(),
            100_000
        );
        for strategy in [Strategy::Head, Strategy::LinearHead] {
            assert!(Reduction::new(&deep, strategy, 0).next().unwrap().unwrap().1.size() < deep.size());
        }
        assert!(theory::unfold(&deep, 0).unwrap() == deep);
        assert!(
            Property::ALL
                .iter()
                .all(|property| matches!(property.check(&deep, 2000), Finding::Inconclusive(_)))
        );
    });
}

#[test]
fn threads_share_a_term() {
    let shared: Term = member("powers", 8);
    let steps = || run(Machine::IAM, &shared, Goal::Depth(0), u64::MAX).steps;
    std::thread::scope(|scope| {
        for thread in [scope.spawn(steps), scope.spawn(steps)] {
            assert_eq!(thread.join().unwrap(), 40 * 256 - 20);
        }
    });
}
