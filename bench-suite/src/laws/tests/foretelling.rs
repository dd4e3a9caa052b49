//! The laws of real programs, found on small sizes and held against much larger ones.

use liam_engine::program::{Options, Reader};
use liam_engine::syntax::Fix;
use rayon::prelude::*;

use super::*;

const PROGRAMS: [&str; 46] = [
    "add {n} {n}",
    "mul {n} {n}",
    "sub {mul 2 n} {n}",
    "is_even {n}",
    "equal {n} {n}",
    "div {n} {2}",
    "mod {n} {3}",
    "scott_add {scott n} {scott n}",
    "scott_sub {scott n} {scott n}",
    "scott_mul {scott n} {scott 3}",
    "scott_is_even {scott n}",
    "scott_equal {scott n} {scott n}",
    "scott_max {scott n} {scott 2}",
    "scott_div {scott n} {scott 3}",
    "scott_mod {scott n} {scott 2}",
    "scott_to_church {scott n}",
    "scott_to_binary {scott n}",
    "scott {n}",
    "binary {n}",
    "binary_half {binary n}",
    "binary_double {binary n}",
    "binary_succ {binary n}",
    "binary_pred {binary n}",
    "binary_is_even {binary n}",
    "binary_add {binary n} {binary n}",
    "binary_add {binary n} {binary 1}",
    "binary_mul {binary n} {binary 3}",
    "binary_equal {binary n} {binary n}",
    "binary_less {binary n} {binary (succ n)}",
    "binary_to_church {binary n}",
    "word_length {binary n}",
    "word_reverse {binary n}",
    "word_reverse {alternating n}",
    "word_append {zeros n} {ones n}",
    "word_length {thue_morse n}",
    "binary_succ {ones n}",
    "length {replicate n id}",
    "reverse {replicate n true}",
    "map not {replicate n true}",
    "filter id {word_to_list (alternating n)}",
    "all id {replicate n true}",
    "sum {replicate n 2}",
    "append {replicate n id} {replicate n id}",
    "nth {n} (iterate not true)",
    "shuffle {replicate n id}",
    "alternating {n}",
];

/// The steps and cells of two machines at each size.
fn costs(text: &str, fix: Fix, sizes: &[u64]) -> Vec<Vec<Sample>> {
    let mut options = Options::default();
    options.fix = fix;
    let (program, terms) = Reader::new(options).read("family", &format!("import \"std\"\n{text}"));
    let mut costs = vec![Vec::new(); 4];
    for &n in sizes {
        let term = program.load(&terms[0], &[("n", n as u32)]).unwrap().term;
        let runs = [Machine::IAM_PREDICT, Machine::LAZY_KAM]
            .map(|on| on.run(&term, Goal::NormalForm, Limits::default()).unwrap());
        for (costs, run) in costs.chunks_mut(2).zip(runs) {
            costs[0].push(Sample::new(n, &run.steps, Certainty::Exact).of_steps());
            costs[1].push(Sample::new(n, &run.peak_cells, Certainty::Exact));
        }
    }
    costs
}

/// For each law of a short or a long range that speaks of a far size: whether it is right there, and what it is.
fn trials(seed: u64, text: &str, fix: Fix) -> Vec<(bool, String)> {
    let pick = |from: u64, salt: f64| from + (from as f64 * noise(seed, salt) / 2.0) as u64;
    let (short, long, far) = (pick(12, 1.0), pick(28, 2.0), [128, pick(130, 3.0)]);
    let sizes: Vec<u64> = (1..=long).chain(far).collect();
    let mut trials = Vec::new();
    for cost in costs(text, fix, &sizes) {
        for top in [short, long] {
            let law = Law::of(&cost[..top as usize]);
            let right = cost[long as usize..].iter().filter_map(|far| Some(law.value(far.n)? == far.count));
            trials.extend(
                right
                    .reduce(|a, b| a && b)
                    .map(|right| (right, format!("{text}, {fix:?}: {law}, {}", law.evidence()))),
            );
        }
    }
    trials
}

#[test]
fn no_law_of_a_real_program_is_refuted() {
    let under_both = |(seed, text): (usize, &&str)| {
        [Fix::Curry, Fix::Inlining].map(|fix| trials(seed as u64, text, fix)).concat()
    };
    let trials: Vec<(bool, String)> = PROGRAMS.par_iter().enumerate().flat_map(under_both).collect();
    let (confirmed, refuted): (Vec<_>, Vec<_>) = trials.into_iter().partition(|trial| trial.0);
    println!("{} confirmed, {} refuted", confirmed.len(), refuted.len());
    assert!(
        refuted.is_empty() && confirmed.len() > 300,
        "{} confirmed; refuted: {refuted:#?}",
        confirmed.len()
    );
}
