//! What is known of a machine that records name. An unknown one stands for itself.

use liam_engine::Machine;

fn known(name: &str) -> Option<Machine> {
    name.parse().ok()
}

/// The machine whose steps and cells these are.
pub fn owner(name: &str) -> &str {
    known(name).map_or(name, |machine| machine.costs_of().name())
}

pub fn predicts(name: &str) -> bool {
    known(name).is_some_and(Machine::predicts)
}

/// Whether it is of the kind that token machines are measured against.
pub fn has_environments(name: &str) -> bool {
    known(name).is_some_and(Machine::has_environments)
}

/// A machine that gives this one's exact costs without running it.
pub fn predictor(name: &str) -> Option<Machine> {
    let serves = |machine: &&Machine| machine.predicts() && machine.costs_of().name() == owner(name);
    Machine::ALL.iter().filter(serves).find(|machine| !machine.estimates()).copied()
}

/// Without repeats, as `liam machines` lists them, and then the unknown ones.
pub fn in_order<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut distinct = crate::show::distinct(names);
    distinct.sort_by_key(|name| (crate::show::machine_rank(name), *name));
    distinct
}

/// Those that the first of `owners` is measured against: the environment machines and any unknown, or
/// failing them all the others.
pub fn rivals<'a>(owners: &[&'a str]) -> Vec<&'a str> {
    let others = owners.get(1..).unwrap_or_default();
    let is_rival = |name: &&str| known(name).is_none_or(Machine::has_environments);
    let rivals: Vec<&str> = others.iter().copied().filter(is_rival).collect();
    if rivals.is_empty() { others.to_vec() } else { rivals }
}
