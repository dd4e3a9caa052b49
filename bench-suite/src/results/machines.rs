//! What is known of a machine that records name. An unknown one stands for itself.

use liam_engine::Machine;

pub fn known(name: &str) -> Option<Machine> {
    name.parse().ok()
}

/// The machine whose steps and cells these are.
pub fn owner(name: &str) -> &str {
    known(name).map_or(name, |machine| machine.costs_of().name())
}

pub fn predicts(name: &str) -> bool {
    known(name).is_some_and(Machine::predicts)
}

/// Whether it is of the kind that token machines are measured against, or else unknown.
pub fn is_rival(name: &str) -> bool {
    known(name).is_none_or(Machine::has_environments)
}

/// A machine that gives this one's exact costs without running it.
pub fn predictor(name: &str) -> Option<&'static str> {
    let serves = |machine: &&Machine| machine.predicts() && machine.costs_of().name() == owner(name);
    Machine::ALL.iter().filter(serves).find(|machine| !machine.estimates()).map(|machine| machine.name())
}

/// Without repeats, as `liam machines` lists them, and then the unknown ones.
pub fn in_order<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut distinct = crate::show::distinct(names);
    distinct.sort_by_key(|name| (crate::show::machine_rank(name), *name));
    distinct
}
