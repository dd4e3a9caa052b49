//! The keys that a law or a verdict has in a line of JSON.

use serde::Serialize;
use serde_json::Number;

use super::crossover::{Basis, Crossover};
use super::growth::Class;
use super::law::Law;
use super::verdict::Verdict;
use crate::results::Exact;

#[derive(Serialize)]
pub struct LawFields {
    class: Class,
    exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    powers_of_two: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    leading: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<u64>,
    sizes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_leading: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_degree: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slope: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log10_value: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    off_grid: bool,
}

#[derive(Serialize)]
pub struct VerdictFields<'a> {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ratio: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    n: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counts: Option<[Exact; 2]>,
}

/// Without a fraction, if it has none.
fn number(value: f64) -> Option<Number> {
    let is_whole = value.fract() == 0.0 && value.abs() < 1e15;
    if is_whole { Some((value as i64).into()) } else { Number::from_f64(value) }
}

impl Law {
    /// With its value at the size `at`.
    pub fn fields(&self, at: Option<u64>) -> LawFields {
        let value = at.and_then(|n| self.at(n));
        let log10 = value.as_ref().map(|count| count.log10()).or(at.and_then(|n| self.estimate(n)));
        LawFields {
            class: self.class(),
            exact: self.is_exact(),
            formula: self.formula(),
            powers_of_two: self.is_on_powers(),
            leading: self.leading(),
            from: self.sizes.first().copied().filter(|_| self.is_exact()),
            to: self.sizes.last().copied(),
            sizes: self.sizes.len(),
            degree: self.degree().and_then(number),
            base: self.base().and_then(number),
            log_leading: self.log_leading(),
            log_degree: self.log_degree().and_then(number),
            slope: self.slope().and_then(|slope| number((slope * 100.0).round() / 100.0)),
            advice: self.advice(),
            value: value.map(Exact),
            log10_value: log10.filter(|log10| log10.is_finite()),
            off_grid: log10.is_some() && at.is_some_and(|n| self.is_off_grid(n)),
        }
    }
}

impl Verdict {
    /// For the two costs so named.
    pub fn fields<'a>(&self, names: [&'a str; 2]) -> VerdictFields<'a> {
        let last = if let Self::Undecided { last } = self { last.clone() } else { None };
        VerdictFields {
            verdict: self.name(),
            lower: self.lower().map(|side| side.pick(names)),
            ratio: if let Self::Factor { ratio, .. } = self { Some(*ratio) } else { None },
            n: last.as_ref().map(|(n, _)| *n),
            counts: last.map(|(_, counts)| counts.map(Exact)),
        }
    }
}

#[derive(Serialize)]
pub struct CrossoverFields<'a> {
    crossover: u64,
    lower: &'a str,
    beyond: bool,
    basis: Basis,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    off_grid: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    powers_of_two: bool,
}

impl Crossover {
    /// `lower` is the machine, or the variant, that costs less from there on.
    pub fn fields(self, lower: &str) -> CrossoverFields<'_> {
        let Self { n, beyond, basis, off_grid, on_powers, .. } = self;
        CrossoverFields { crossover: n, lower, beyond, basis, off_grid, powers_of_two: on_powers }
    }
}
