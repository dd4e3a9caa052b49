//! Laws and crossovers as lines of JSON.

use serde::Serialize;

use super::families::{self, FamilyRuns};
use super::measure::Measure;
use super::study::{Crossing, Study};
use crate::laws::{Basis, LawFields};
use crate::results::push_line;

#[derive(Serialize)]
struct LawLine<'a> {
    family: &'a str,
    machine: &'a str,
    measure: &'static str,
    #[serde(flatten)]
    law: LawFields,
}

#[derive(Serialize)]
struct CrossoverLine<'a> {
    family: &'a str,
    measure: &'static str,
    machines: [&'a str; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    variants: Option<[&'a str; 2]>,
    crossover: u64,
    /// The machine, or the variant, that costs less from there on.
    lower: &'a str,
    beyond: bool,
    basis: Basis,
}

impl<'a> LawLine<'a> {
    fn new(family: &'a FamilyRuns, machine: &'a str, measure: Measure, at: Option<u64>) -> Self {
        let law = families::law(family.runs(machine), measure).fields(at);
        Self { family: &family.name, machine, measure: measure.name(), law }
    }
}

impl<'a> CrossoverLine<'a> {
    fn new(program: &'a str, crossing: &'a Crossing<'a>) -> Self {
        let (curves, across, low) = (crossing.curves, crossing.is_between_variants(), crossing.ranked()[0]);
        Self {
            family: if across { program } else { &low.family.name },
            measure: low.measure.name(),
            machines: curves.map(|curve| curve.source()),
            variants: across.then(|| curves.map(|curve| curve.variant.1)),
            crossover: crossing.crossover.n,
            lower: if across { low.variant.1 } else { low.source() },
            beyond: crossing.crossover.beyond,
            basis: crossing.crossover.basis,
        }
    }
}

impl Study<'_> {
    /// A machine's line rests on its own records alone, so that a prediction can be set beside the runs.
    pub fn json_lines(&self, at: Option<u64>) -> Vec<u8> {
        let mut lines = Vec::new();
        for (_, family) in &self.program.variants {
            for machine in family.machines() {
                for measure in Measure::COUNTED {
                    push_line(&mut lines, &LawLine::new(family, machine, measure, at));
                }
            }
        }
        for crossing in &self.crossings() {
            push_line(&mut lines, &CrossoverLine::new(&self.program.name, crossing));
        }
        lines
    }
}
