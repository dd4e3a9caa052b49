use serde_json::json;

use super::comparison::Price;
use super::*;
use crate::results::{Measure, TermRuns};

/// A machine with its steps, cells and bits.
type Costs = (&'static str, fn(u64) -> [u64; 3]);

fn member(family: &str, n: u64, machines: &[Costs]) -> TermRuns {
    let record = |(machine, costs): &Costs| {
        let [steps, cells, bits] = costs(n);
        let fields = json!({
            "name": format!("{family}/{n}"), "family": family, "parameter": n, "machine": machine, "steps": steps,
            "peak_cells": (*machine != "kam-predict").then_some(cells), "peak_bits": bits,
            "result": { "kind": "abstraction" },
        });
        serde_json::from_value(fields).unwrap()
    };
    TermRuns::new(machines.iter().map(record).collect())
}

fn invented(all: &[(&str, &[Costs])]) -> Vec<Program> {
    let mut families = Families::default();
    for (name, machines) in all {
        (1..=12).for_each(|n| families.add(&member(name, n, machines)));
    }
    programs(families.all, &[])
}

const KAM: Costs = ("kam", |n| [3 * n, 4 * n, n * n]);
const PAIR: [&str; 2] = ["iam", "kam"];

#[test]
fn a_program_counts_once_and_only_where_its_variants_agree() {
    let curry: Costs = ("iam-predict", |n| [1 << n, 2 * n, 9 * n]);
    let inlining: Costs = ("iam", |n| [n * n, 5 * n, 7 * n]);
    let programs = invented(&[("sort/curry", &[curry, KAM]), ("sort/inlining", &[inlining, KAM])]);
    let (sort, study) = (&programs[0], Study::new(&programs, "iam"));
    let standings = Measure::COUNTED.map(|measure| study.standings(PAIR, measure)[0].0);
    assert_eq!(standings, [Standing::GrowsFaster, Standing::Mixed, Standing::GrowsSlower]);
    let price = |at: usize| sort.variants[at].compare(PAIR, Measure::Steps).unwrap().price();
    assert_eq!([price(0), price(1)], [Price::Exponential, Price::Polynomial]);
    assert!(sort.variants[1].units_disagree(PAIR));
}

#[test]
fn machines_are_ranked_by_their_verdicts() {
    let programs =
        invented(&[("f", &[("iam", |n| [n, 4 * n + 9, n]), KAM, ("mine", |n| [n, n * n, 2 * n])])]);
    let (family, machines) = (&programs[0].variants[0], Study::new(&programs, "mine").machines);
    assert_eq!(machines, ["mine", "kam", "iam"]);
    assert_eq!(family.ranked(&machines, Measure::Cells), ["kam", "iam", "mine"]);
    let others = |unit| family.least(&machines, unit).unwrap().1;
    assert_eq!(Measure::SPACE.map(others), [vec!["iam"], vec!["mine", "kam"]]);
}

#[test]
fn a_predictor_stands_in_for_what_it_has() {
    let programs = invented(&[("f", &[("kam-predict", |n| [n, 0, n])])]);
    let has = Measure::COUNTED.map(|measure| programs[0].variants[0].curve("kam", measure).is_some());
    assert_eq!(has, [true, false, true]);
}

#[test]
fn one_giant_does_not_turn_a_median() {
    let (half, giant): (Costs, Costs) = (("iam", |n| [n, 2 * n, n]), ("iam", |n| [n, 4_000_000 * n, n]));
    let all = [("a", &[half, KAM][..]), ("b", &[half, KAM]), ("c/x", &[giant, KAM]), ("c/y", &[giant, KAM])];
    let table = RatioTable::of_programs(&invented(&all), "iam");
    let cells = &table.0[0].2;
    assert!((cells.median() - 0.5f64.log10()).abs() < 1e-5);
    assert_eq!((cells.sides, cells.ends[1].0, &*cells.ends[1].1), ([2, 0, 1], 6.0, "c"));
}

#[test]
fn the_front_has_what_nothing_beats() {
    let run = |(name, x, y): (&str, u64, u64)| Point::new(&x.into(), &y.into(), Mark::Measured, name);
    let mut points =
        [("fast", 90, 5), ("beaten", 50, 70), ("small", 2, 900), ("between", 40, 60)].map(run).to_vec();
    points.push(Point { mark: Mark::Limit, ..run(("stopped", 1, 1)) });
    let names: Vec<String> = pareto_front(points).into_iter().map(|point| point.name).collect();
    assert_eq!(names, ["small", "between", "fast"]);
}
