//! The laws of one program, on each machine and in each variant, and where they cross.

use super::families::{self, FamilyRuns, Program};
use super::measure::Measure;
use crate::laws::{Basis, Crossover, Law};
use crate::results::words::PREDICTED;
use crate::show::number::{self, grouped};
use crate::show::table::Table;

pub const LAWS_NOTE: &str = "An exact law gives every count on the sizes named, with at least three to spare: it is a \
    conjecture, not a proof. After ∼ stands an order of growth fitted to the larger sizes, in the digits that hold.";

pub struct Study<'a> {
    pub program: Program<'a>,
    /// By measure, machine and variant.
    pub curves: Vec<Curve<'a>>,
}

/// One machine's steps or cells on one family, from its runs and from predictions of them.
pub struct Curve<'a> {
    pub family: &'a FamilyRuns,
    /// Its place among the program's variants, and its label.
    pub variant: (usize, &'a str),
    pub owner: &'a str,
    pub measure: Measure,
    pub law: Law,
}

pub struct Crossing<'a> {
    pub curves: [&'a Curve<'a>; 2],
    pub crossover: Crossover,
}

impl Curve<'_> {
    pub fn is_predicted(&self) -> bool {
        self.family.costs(self.owner).any(|(_, record)| record.predicted)
    }

    /// The machine whose record of the largest size is used.
    pub fn source(&self) -> &str {
        self.family.costs(self.owner).last().map_or(self.owner, |(_, record)| &record.machine)
    }

    /// `kam`, or `kam, curry`.
    pub fn label(&self) -> String {
        match self.variant.1 {
            "" => self.owner.to_owned(),
            variant => format!("{}, {variant}", self.owner),
        }
    }
}

impl<'a> Study<'a> {
    pub fn new(program: Program<'a>) -> Self {
        let mut curves = Vec::new();
        for (at, &(label, family)) in program.variants.iter().enumerate() {
            for owner in family.owners() {
                for measure in Measure::COUNTED {
                    let law = families::law(family.costs(owner), measure);
                    curves.push(Curve { family, variant: (at, label), owner, measure, law });
                }
            }
        }
        curves.sort_by_key(|curve| {
            (curve.measure as usize, crate::show::machine_rank(curve.owner), curve.owner)
        });
        Self { program, curves }
    }

    pub fn has_variants(&self) -> bool {
        self.program.variants.len() > 1
    }

    pub fn curve(&self, family: &FamilyRuns, owner: &str, measure: Measure) -> Option<&Curve<'a>> {
        self.curves
            .iter()
            .find(|at| at.family.name == family.name && at.owner == owner && at.measure == measure)
    }

    /// Between two machines on one variant, and between two variants on one machine.
    pub fn crossings(&self) -> Vec<Crossing<'_>> {
        let mut crossings = Vec::new();
        for (at, a) in self.curves.iter().enumerate() {
            for b in &self.curves[at + 1..] {
                let compare = a.measure == b.measure && (a.variant == b.variant || a.owner == b.owner);
                if let Some(crossover) = compare.then(|| a.law.crossover(&b.law)).flatten() {
                    crossings.push(Crossing { curves: [a, b], crossover });
                }
            }
        }
        crossings
    }

    /// With each law's value at the size `at`.
    pub fn table(&self, at: Option<u64>) -> Table {
        let variant = self.has_variants().then_some("variant");
        let titles = ["measure", "machine"].into_iter().chain(variant).chain(["law", "evidence"]);
        let mut table = Table::new(titles.map(str::to_owned).chain(at.map(|n| format!(">at n = {n}"))));
        for curve in &self.curves {
            let machine = format!("{}{}", curve.owner, if curve.is_predicted() { PREDICTED } else { "" });
            let mut row = vec![curve.measure.name().to_owned(), machine];
            row.extend(variant.map(|_| curve.variant.1.to_owned()));
            row.extend([curve.law.to_string(), curve.law.evidence()]);
            row.extend(at.map(|n| value(&curve.law, n)));
            table.push(row);
        }
        table
    }
}

fn value(law: &Law, n: u64) -> String {
    match (law.at(n), law.estimate(n)) {
        (Some(count), _) => number::count(&count),
        (None, Some(log10)) => format!("≈ {}", number::from_log(log10)),
        (None, None) => "-".into(),
    }
}

impl Crossing<'_> {
    pub fn is_between_variants(&self) -> bool {
        self.curves[0].variant != self.curves[1].variant
    }

    /// The curve that is lower from the crossover on, and the other.
    pub fn ranked(&self) -> [&Curve<'_>; 2] {
        let [a, b] = self.curves;
        if self.crossover.order.is_lt() { [a, b] } else { [b, a] }
    }

    pub fn sentence(&self) -> String {
        let ([low, high], measure) = (self.ranked(), self.curves[0].measure.name());
        let claim = match low.variant.1 {
            "" => format!("{} takes fewer {measure} than {}", low.owner, high.owner),
            ours if self.is_between_variants() => {
                format!("{} takes fewer {measure} with {ours} than with {}", low.owner, high.variant.1)
            }
            variant => format!("With {variant}, {} takes fewer {measure} than {}", low.owner, high.owner),
        };
        let reach = if self.crossover.beyond { ", beyond the sizes measured" } else { "" };
        let basis = match self.crossover.basis {
            Basis::Laws => "by their exact laws",
            Basis::Counts => "among the sizes measured",
            Basis::Fit => "by a fit",
        };
        format!("{claim} from {} on, {basis}{reach}.", size(self.crossover))
    }
}

/// `n = 43`, or `about n = 300`.
pub fn size(crossover: Crossover) -> String {
    format!("{}n = {}", if crossover.basis == Basis::Fit { "about " } else { "" }, grouped(crossover.n))
}
