//! The Space KAM against its rules, written out with no sharing of work.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use common::*;
use liam_engine::{Goal, Machine, Node, Shape, Term};
use num_bigint::BigUint;
use proptest::prelude::*;

type Env<'t> = BTreeMap<usize, Rc<Closure<'t>>>;

struct Closure<'t> {
    /// None for a bullet.
    node: Option<&'t Node>,
    env: Env<'t>,
    cells: BigUint,
}

/// For each node, the binders of its free variables.
fn free_variables(term: &Term) -> Vec<BTreeSet<usize>> {
    let mut free = vec![BTreeSet::new(); term.size()];
    for node in term.nodes().iter().rev() {
        free[node.id()] = match node.shape() {
            Shape::Bound(binder) => [binder.id()].into(),
            Shape::Lam(body) => free[body.id()].clone(),
            Shape::App(left, right) | Shape::Es(left, right) => &free[left.id()] | &free[right.id()],
            _ => BTreeSet::new(),
        };
        free[node.id()].remove(&node.id());
    }
    free
}

/// The transitions by rule, and the peak.
fn literal(term: &Term, goal: Goal, limit: u64) -> (BTreeMap<&'static str, u64>, String) {
    let (free, depth) = (free_variables(term), if let Goal::Depth(depth) = goal { depth } else { 0 });
    let bullet = |_| Rc::new(Closure { node: None, env: Env::new(), cells: 1u8.into() });
    let (mut node, mut env, mut stack) =
        (term.root(), Env::new(), (0..depth).map(bullet).collect::<Vec<_>>());
    let (mut counts, mut peak) = (BTreeMap::new(), BigUint::from(depth));
    let (mut floor, mut steps) = (0, 0);
    while steps < limit {
        let is_head = match node.shape() {
            Shape::Bound(binder) => env[&binder.id()].node.is_none(),
            shape => matches!(shape, Shape::Free),
        };
        if is_head && goal.normalises() {
            let mut waiting = std::iter::from_fn(|| stack.pop());
            let Some(argument) = waiting.find(|closure| closure.node.is_some()) else { break };
            (node, env, floor) = (argument.node.unwrap(), argument.env.clone(), stack.len());
            continue;
        }
        let rule;
        steps += 1;
        (rule, node) = match node.shape() {
            Shape::Lam(body) if goal.normalises() && stack.len() == floor => {
                env.insert(node.id(), bullet(0));
                peak = peak.max(env.values().chain(&stack).map(|closure| &closure.cells).sum());
                ("under", body)
            }
            Shape::App(function, argument) => {
                stack.push(close(argument, &env, &free));
                (if matches!(argument.shape(), Shape::Bound(_)) { "sea_v" } else { "sea_nv" }, function)
            }
            Shape::Es(body, value) => {
                env.insert(node.id(), close(value, &env, &free));
                ("es", body)
            }
            Shape::Lam(body) => {
                let Some(argument) = stack.pop() else { break };
                env.insert(node.id(), argument);
                (if free[body.id()].contains(&node.id()) { "beta_nw" } else { "beta_w" }, body)
            }
            Shape::Bound(binder) => {
                let closure = env[&binder.id()].clone();
                let Some(code) = closure.node else { break };
                env = closure.env.clone();
                ("sub", code)
            }
            _ => break,
        };
        env.retain(|binder, _| free[node.id()].contains(binder));
        *counts.entry(rule).or_default() += 1;
        peak = peak.max(env.values().chain(&stack).map(|closure| &closure.cells).sum());
    }
    (counts, peak.to_string())
}

fn close<'t>(node: &'t Node, env: &Env<'t>, free: &[BTreeSet<usize>]) -> Rc<Closure<'t>> {
    if let Shape::Bound(binder) = node.shape() {
        return env[&binder.id()].clone();
    }
    let env: Env<'t> = free[node.id()].iter().map(|binder| (*binder, env[binder].clone())).collect();
    let cells = env.values().map(|closure| &closure.cells).sum::<BigUint>() + 1u8;
    Rc::new(Closure { node: Some(node), env, cells })
}

fn check(term: &Term, depth: u32, limit: u64) {
    for goal in [Goal::Depth(depth), Goal::NormalForm] {
        let outcome = run(Machine::SPACE_KAM, term, goal, limit);
        let costs = (outcome.transitions.iter().copied().collect(), outcome.peak_cells.to_string());
        assert_eq!(costs, literal(term, goal, limit), "{goal:?} on {term}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn it_equals_the_literal_one(term in terms(), depth in 0..5u32, limit in 0..600u64) {
        check(&term, depth, limit);
    }
}

/// Closures of one slot, of several, and too wide for their lists to be kept; each shared, moved and erased.
#[test]
fn wide_closures() {
    for width in [3, 4, 5, 7, 8, 11, 255, 256, 257, 300] {
        let names = (0..width).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" ");
        let values = r"(\i. i) ".repeat(width);
        let wide =
            term(&format!(r"(\{names}. (\c lost. c (c x0)) ({names}) (k {names}) ({names}) end) {values}"));
        check(&wide, 0, 5000);
    }
}

#[test]
fn sizes_that_outgrow_a_word_are_made_and_dropped() {
    for limit in (0..1500).step_by(97) {
        check(&member("env-explosion", 90), 2, limit);
    }
    let twice = term(&format!(r"(\e. e (\u. e)) ({})", member("env-explosion", 70)));
    check(&twice, 2, 3000);
}

/// Its arguments have some billions of free variables in all.
#[test]
fn the_compiled_form_is_linear() {
    let names: Vec<_> = (0..100_000).map(|n| format!("x{n}")).collect();
    let nested = term(&format!(r"\{}. {}{}", names.join(" "), names.join(" ("), ")".repeat(names.len() - 1)));
    let outcome = run(Machine::SPACE_KAM, &nested, Goal::Auto, u64::MAX);
    assert!(finished(&outcome) && outcome.code_bytes < 40 * nested.size() as u64);
}
