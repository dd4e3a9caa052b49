//! Laws and crossovers as lines of JSON.

use serde::Serialize;

use super::families::{self, FamilyRuns};
use super::measure::Measure;
use super::study::{Crossing, Study};
use crate::laws::{Basis, Class, Law};
use crate::results::{Exact, push_line};

#[derive(Serialize)]
struct LawLine<'a> {
    family: &'a str,
    machine: &'a str,
    measure: &'static str,
    class: Class,
    exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leading: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<u64>,
    sizes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log10_value: Option<f64>,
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

/// Without a fraction, if it has none.
fn number(value: f64) -> Option<serde_json::Number> {
    let is_whole = value.fract() == 0.0 && value < 1e15;
    if is_whole { Some((value as u64).into()) } else { serde_json::Number::from_f64(value) }
}

impl<'a> LawLine<'a> {
    fn new(family: &'a FamilyRuns, machine: &'a str, measure: Measure, at: Option<u64>) -> Self {
        let law: Law = families::law(family.runs(machine), measure);
        let value = at.and_then(|n| law.at(n));
        let log10 = value.as_ref().map(|count| count.log10()).or(at.and_then(|n| law.estimate(n)));
        Self {
            family: &family.name,
            machine,
            measure: measure.name(),
            class: law.class(),
            exact: law.is_exact(),
            formula: law.formula(),
            leading: law.leading(),
            from: law.sizes.first().copied().filter(|_| law.is_exact()),
            to: law.sizes.last().copied(),
            sizes: law.sizes.len(),
            degree: law.degree().and_then(number),
            base: law.base().and_then(number),
            value: value.map(Exact),
            log10_value: log10.filter(|log10| log10.is_finite()),
        }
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
