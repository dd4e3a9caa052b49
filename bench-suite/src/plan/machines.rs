//! A list of machines, as `-m` and a suite write it.

use std::str::FromStr;

use liam_engine::Machine;

use super::external;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Machines {
    /// Every machine that can reach the goal.
    All,
    These(Vec<Machine>),
    /// Machines of liam's, and names that `--external` must explain.
    WithOthers(Vec<Machine>, Vec<String>),
}

impl FromStr for Machines {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let (mut machines, mut others) = (Vec::new(), Vec::new());
        for name in list.split(',').map(str::trim) {
            match machine(name) {
                _ if name == "all" => return Ok(Self::All),
                Ok(machine) if machines.contains(&machine) => {}
                Ok(machine) => machines.push(machine),
                Err(_) if external::is_name(name) => others.push(name.to_owned()),
                Err(error) => return Err(error),
            }
        }
        Ok(if others.is_empty() { Self::These(machines) } else { Self::WithOthers(machines, others) })
    }
}

impl Machines {
    pub fn built_in(&self) -> &[Machine] {
        match self {
            Self::All => Machine::ALL,
            Self::These(machines) | Self::WithOthers(machines, _) => machines,
        }
    }

    pub fn others(&self) -> &[String] {
        if let Self::WithOthers(_, others) = self { others } else { &[] }
    }

    /// As it is typed.
    pub fn list(&self) -> String {
        let names = self.built_in().iter().map(|machine| machine.name());
        let names: Vec<&str> = names.chain(self.others().iter().map(String::as_str)).collect();
        if *self == Self::All { "all".into() } else { names.join(",") }
    }
}

pub fn machine(name: &str) -> Result<Machine, String> {
    name.parse().map_err(|error| format!("{error}; choose among {}", names(Machine::ALL.iter().copied())))
}

pub fn names(machines: impl IntoIterator<Item = Machine>) -> String {
    machines.into_iter().map(Machine::name).collect::<Vec<&str>>().join(", ")
}
