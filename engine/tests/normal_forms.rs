//! Whole normal forms, against normal-order reduction on de Bruijn trees.

mod common;

use common::*;
use liam_engine::{Answer, Goal, Limit, Limits, Machine, Node, Shape, Term};
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Bound(usize),
    Free(String),
    Lam(Box<Tree>),
    App(Box<Tree>, Box<Tree>),
}
use Tree::*;

fn tree(term: &Term, node: &Node, scope: &[usize]) -> Tree {
    let under = |body| Lam(tree(term, body, &[&[node.id()], scope].concat()).into());
    match node.shape() {
        Shape::Bound(binder) => Bound(scope.iter().position(|&id| id == binder.id()).unwrap()),
        Shape::Lam(body) => under(body),
        Shape::App(t, u) => App(tree(term, t, scope).into(), tree(term, u, scope).into()),
        Shape::Es(body, u) => App(under(body).into(), tree(term, u, scope).into()),
        _ => Free(term.name(node).unwrap().into()),
    }
}

impl Tree {
    fn map(&self, depth: usize, leaf: &dyn Fn(usize, usize) -> Tree) -> Tree {
        match self {
            Bound(index) if *index >= depth => leaf(*index, depth),
            Lam(t) => Lam(t.map(depth + 1, leaf).into()),
            App(t, u) => App(t.map(depth, leaf).into(), u.map(depth, leaf).into()),
            _ => self.clone(),
        }
    }

    fn size(&self) -> usize {
        match self {
            Lam(t) => 1 + t.size(),
            App(t, u) => 1 + t.size() + u.size(),
            _ => 1,
        }
    }

    /// The leftmost outermost β-step.
    fn step(&self) -> Option<Tree> {
        match self {
            Lam(t) => Some(Lam(t.step()?.into())),
            App(t, u) => match &**t {
                Lam(body) => {
                    let lifted = |depth| u.map(0, &|index, _| Bound(index + depth));
                    Some(body.map(0, &|index, depth| {
                        if index == depth { lifted(depth) } else { Bound(index - 1) }
                    }))
                }
                _ => t
                    .step()
                    .map(|t| App(t.into(), u.clone()))
                    .or_else(|| Some(App(t.clone(), u.step()?.into()))),
            },
            _ => None,
        }
    }
}

fn normalisers() -> impl Iterator<Item = Machine> {
    Machine::ALL.iter().copied().filter(|machine| machine.normalises())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn normal_forms_and_beta_counts_are_normal_order_s(term in terms()) {
        let small = std::iter::successors(Some(tree(&term, term.root(), &[])), Tree::step).take(150).take_while(|t| t.size() < 600);
        let (betas, normal) = small.enumerate().last().unwrap_or((0, App(Lam(Bound(0).into()).into(), Bound(0).into())));
        prop_assume!(normal.step().is_none());
        let mut printed = None;
        for machine in normalisers() {
            let outcome = run(machine, &term, Goal::NormalForm, 300_000);
            let Answer::Normal(found) = &outcome.answer else {
                prop_assert!(machine.name().starts_with("iam"));
                continue;
            };
            prop_assert_eq!(&tree(found, found.root(), &[]), &normal, "{}", machine);
            prop_assert_eq!(&found.to_string(), printed.get_or_insert(found.to_string()));
            prop_assert_eq!(&common::term(&found.to_string()), &**found);
            let made = (count(&outcome, "beta") + count(&outcome, "es")) as usize;
            prop_assert!((machine != Machine::KAM || made == betas) && (machine != Machine::LAZY_KAM || made <= betas));
        }
    }
}

#[test]
fn limits_cover_an_infinite_normal_form() {
    let stream = term(r"let ones = \c. c one ones in ones");
    let fan = term(&format!(r"(\x. x{}) (\y. f{})", " x".repeat(2), " y".repeat(3000)));
    for machine in normalisers() {
        for (term, bytes) in [(&stream, 4000), (&common::term(LAMBDA), 1000), (&fan, 100_000)] {
            let outcome = machine.run(term, Goal::NormalForm, Limits::default().bytes(bytes)).unwrap();
            assert_eq!(outcome.answer, Answer::Limit(Limit::Memory), "{machine}");
        }
        let stopped = run(machine, &stream, Goal::NormalForm, 777);
        assert_eq!(stopped.own_steps.or(stopped.steps.to_u64()), Some(777));
    }
}

#[test]
fn a_stuck_application_is_shared_by_need() {
    let shared = term(r"(\x. pair x x) ((\i. i) f ((\j. j) a))");
    let betas = |machine| count(&run(machine, &shared, Goal::NormalForm, 100), "beta");
    assert_eq!((betas(Machine::KAM), betas(Machine::LAZY_KAM)), (5, 3));
}
