//! All the programs of a report, with the machines and the measures that they have.

use super::comparison::Standing;
use super::family::{Family, TURING};
use super::program::Program;
use crate::results::{Measure, machines};

pub struct Study<'a> {
    pub programs: &'a [Program],
    /// The subject, and then its rivals.
    pub machines: Vec<&'a str>,
    /// Space first.
    pub measures: Vec<Measure>,
}

impl<'a> Study<'a> {
    pub fn new(programs: &'a [Program], subject: &str) -> Self {
        let curves = || programs.iter().flat_map(|program| &program.variants).flat_map(|at| &at.curves);
        let mut all = machines::in_order(curves().map(|curve| &*curve.machine).filter(|at| *at != TURING));
        all.sort_by_key(|name| (*name != machines::owner(subject), !machines::is_rival(name)));
        let measures = Measure::ALL.into_iter().filter(|at| curves().any(|curve| curve.measure == *at));
        Self { programs, machines: all, measures: measures.collect() }
    }

    /// The program, unless there are too many to speak of each.
    pub fn only_program(&self) -> Option<&'a Program> {
        self.programs.first().filter(|first| self.programs.len() == 1 && first.variants.len() <= 4)
    }

    pub fn families(&self) -> impl Iterator<Item = &'a Family> + use<'a> {
        self.programs.iter().flat_map(|program| &program.variants)
    }

    /// Under their names: each family alone, and the variants of each program together.
    pub fn groups(&self) -> impl Iterator<Item = (&'a str, &'a [Family])> + use<'a> {
        let alone = self.families().map(|family| (&*family.name, std::slice::from_ref(family)));
        self.programs.iter().filter(|it| it.has_variants()).map(|it| (&*it.name, &*it.variants)).chain(alone)
    }

    /// Each program once, under what all its variants agree on; in the order of `Standing`.
    pub fn standings(&self, pair: [&str; 2], measure: Measure) -> Vec<(Standing, &'a Program)> {
        let standing = |program: &'a Program| {
            let all = program.variants.iter().filter_map(|at| Some(at.compare(pair, measure)?.standing()));
            Some((all.reduce(|a, b| if a == b { a } else { Standing::Mixed })?, program))
        };
        let mut all: Vec<(Standing, &Program)> = self.programs.iter().filter_map(standing).collect();
        all.sort_by_key(|(standing, _)| *standing as usize);
        all
    }
}
