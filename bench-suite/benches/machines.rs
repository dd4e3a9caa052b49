//! Micro-benchmarks: `make micro`. Throughput is in each machine's own transitions.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use liam_engine::generate::Family;
use liam_engine::theory::State;
use liam_engine::{Goal, Limits, Machine, Outcome, Term, syntax};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn member(family: &str, n: u32) -> Term {
    Family::named(family).and_then(|family| family.term(n).ok()).expect("the family has this member")
}

fn run(machine: Machine, term: &Term, goal: Goal) -> Outcome {
    machine.run(black_box(term), goal, Limits::default()).expect("the machine takes this goal")
}

fn own_steps(outcome: &Outcome) -> Throughput {
    Throughput::Elements(outcome.own_steps.or(outcome.steps.to_u64()).unwrap_or(0))
}

/// Every machine, with the literal IAM as their baseline.
fn heads(criterion: &mut Criterion) {
    for (family, n) in [("identities", 17), ("powers", 13), ("parity", 12), ("predecessors", 7)] {
        let (term, mut group) = (member(family, n), criterion.benchmark_group(format!("{family}-{n}")));
        group.throughput(own_steps(&run(Machine::IAM, &term, Goal::Depth(0))));
        group.bench_function("literal-iam", |bencher| {
            bencher.iter(|| {
                std::iter::successors(Some(State::initial(&term, 0)), |state| Some(state.step()?.1)).count()
            });
        });
        for &machine in Machine::ALL {
            group.throughput(own_steps(&run(machine, &term, Goal::Depth(0))));
            group.bench_function(machine.name(), |bencher| {
                bencher.iter(|| run(machine, &term, Goal::Depth(0)))
            });
        }
    }
}

/// The time of a step at one size and at ten times it, for the term and for the token.
fn scaling(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("scaling");
    for (family, n) in [("numerals", 20_000), ("numerals", 200_000), ("products", 300), ("products", 950)] {
        let term = member(family, n);
        for machine in [Machine::IAM, Machine::IAM_INPLACE, Machine::KAM] {
            group.throughput(own_steps(&run(machine, &term, Goal::Depth(0))));
            group.bench_function(format!("{machine}/{family}-{n}"), |bencher| {
                bencher.iter(|| run(machine, &term, Goal::Depth(0)))
            });
        }
    }
}

/// One normal form, against the `lambda_calculus` crate's normal-order reduction, in β-steps.
fn normal_forms(criterion: &mut Criterion) {
    let term: Term = r"(\f x. f (f (f (f (f x))))) (\f x. f (f (f x)))".parse().expect("3^5 is a term");
    let text = syntax::to_de_bruijn(&term).expect("it is closed");
    let theirs =
        lambda_calculus::parse(&text, lambda_calculus::DeBruijn).expect("its indices have one digit");
    let mut group = criterion.benchmark_group("normal-form");
    group.throughput(Throughput::Elements(theirs.clone().reduce(lambda_calculus::NOR, 0) as u64));
    group.bench_function("lambda_calculus", |bencher| {
        bencher.iter(|| lambda_calculus::beta(theirs.clone(), lambda_calculus::NOR, 0))
    });
    for &machine in Machine::ALL.iter().filter(|machine| machine.normalises()) {
        group
            .bench_function(machine.name(), |bencher| bencher.iter(|| run(machine, &term, Goal::NormalForm)));
    }
}

fn reading(criterion: &mut Criterion) {
    let (text, mut group) = (member("scroll", 20_000).to_string(), criterion.benchmark_group("read"));
    group.throughput(Throughput::Bytes(text.len() as u64));
    group.bench_function("named", |bencher| bencher.iter(|| text.parse::<Term>()));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = heads, scaling, normal_forms, reading
}
criterion_main!(benches);
