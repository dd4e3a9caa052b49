//! Laws, crossovers and verdicts as lines of JSON.

use serde::Serialize;

use crate::analysis::{self, Program};
use crate::results::{Measure, machines, push_line};

#[derive(Serialize)]
struct LawLine<'a, T> {
    family: &'a str,
    machine: &'a str,
    measure: &'static str,
    #[serde(flatten)]
    law: T,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    free: &'a [&'a str],
}

#[derive(Serialize)]
struct PairLine<'a, T> {
    family: &'a str,
    measure: &'static str,
    machines: [&'a str; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    variants: Option<[&'a str; 2]>,
    #[serde(flatten)]
    finding: T,
}

/// A machine's line rests on its own records alone, so that a prediction can be set beside the runs.
pub fn laws(program: &Program, at: Option<u64>, out: &mut Vec<u8>) {
    for variant in &program.variants {
        let (family, free) = (&*variant.name, &variant.free_names());
        for machine in machines::in_order(variant.records().map(|record| &*record.machine)) {
            let runs = || variant.members.iter().filter_map(|(&n, term)| Some((n, term.on(machine)?)));
            let has = |measure: Measure| runs().any(|(_, record)| measure.count(record).is_some());
            // A machine that only failed still has its two lines.
            let is_due = |it: &Measure| has(*it) || (*it != Measure::Bits && !has(Measure::Steps));
            for measure in Measure::COUNTED.into_iter().filter(is_due) {
                let law = analysis::law(runs(), measure).fields(at);
                push_line(out, &LawLine { family, machine, measure: measure.name(), law, free });
            }
        }
    }
    for (both @ [(ours, _), (theirs, _)], crossover) in program.crossings() {
        let (variant, low) = both[usize::from(crossover.order.is_gt())];
        let variants = (ours.name != theirs.name).then_some([&*ours.label, &theirs.label]);
        let (family, lower) =
            variants.map_or((&variant.name, &low.source), |_| (&program.name, &variant.label));
        let (machines, finding) = (both.map(|(_, curve)| &*curve.source), crossover.fields(lower));
        push_line(out, &PairLine { family, measure: low.measure.name(), machines, variants, finding });
    }
}

/// For each family, measure and pair of machines.
pub fn verdicts(program: &Program, machines: &[&str], out: &mut Vec<u8>) {
    for (family, found) in program.comparisons(machines) {
        let (machines, measure) = (found.curves.map(|curve| &*curve.source), found.curves[0].measure.name());
        let finding = found.verdict.fields(machines);
        push_line(out, &PairLine { family: &family.name, measure, machines, variants: None, finding });
    }
}
