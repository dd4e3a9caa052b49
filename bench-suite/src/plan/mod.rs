//! What to do with a term: machines, goal and limits, from flags over suites over defaults.

pub mod units;

use std::str::FromStr;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::{Goal, Limits, Machine, MachineError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Machines {
    /// Every machine that can reach the goal.
    All,
    These(Vec<Machine>),
}

impl FromStr for Machines {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut machines = Vec::new();
        for name in list.split(',').map(str::trim) {
            if name == "all" {
                return Ok(Self::All);
            }
            let machine = machine(name)?;
            if !machines.contains(&machine) {
                machines.push(machine);
            }
        }
        Ok(Self::These(machines))
    }
}

pub fn machine(name: &str) -> Result<Machine, String> {
    name.parse().map_err(|error| format!("{error}; choose among {}", names(Machine::ALL.iter().copied())))
}

pub fn names(machines: impl IntoIterator<Item = Machine>) -> String {
    machines.into_iter().map(Machine::name).collect::<Vec<&str>>().join(", ")
}

pub fn depth(text: &str) -> Result<Goal, String> {
    if text == "auto" {
        return Ok(Goal::Auto);
    }
    let depth = units::count(text).ok().and_then(|depth| depth.try_into().ok());
    depth.map(Goal::Depth).ok_or_else(|| "expected `auto` or a whole number below 2^32".into())
}

/// The settings that someone has stated.
#[derive(Args, Clone, Debug, Default)]
pub struct Choices {
    /// The machines, with commas, or `all`; `liam machines` lists them [default: iam,kam]
    #[arg(short, long, value_name = "LIST")]
    pub machines: Option<Machines>,
    /// The bullets on the initial tape: how many head abstractions to look under [default: auto]
    #[arg(long, value_name = "K|auto", value_parser = depth)]
    pub depth: Option<Goal>,
    /// Compute the whole normal form, and check it against a sibling X.nf.lam
    #[arg(long, conflicts_with = "depth")]
    pub nf: bool,
    /// Stop a run after exactly N transitions [default: 1e9]
    #[arg(long, value_name = "N", value_parser = units::count)]
    pub max_steps: Option<u64>,
    /// Stop a run whose peak_bytes exceed SIZE, such as 512M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    pub max_memory: Option<u64>,
    /// Stop a run after TIME, such as 500ms [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = units::time)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub machines: Vec<Machine>,
    pub goal: Goal,
    pub max_steps: u64,
    pub max_memory: u64,
    pub timeout: Duration,
}

impl Choices {
    pub fn goal(&self) -> Option<Goal> {
        if self.nf { Some(Goal::NormalForm) } else { self.depth }
    }

    /// These choices, with `weaker` ones where there is none.
    pub fn over(&self, weaker: &Self) -> Self {
        let goal = if self.goal().is_some() { self } else { weaker };
        Self {
            machines: self.machines.clone().or(weaker.machines.clone()),
            depth: goal.depth,
            nf: goal.nf,
            max_steps: self.max_steps.or(weaker.max_steps),
            max_memory: self.max_memory.or(weaker.max_memory),
            timeout: self.timeout.or(weaker.timeout),
        }
    }

    /// Fails if these choices ask a machine for a normal form that it cannot give.
    pub fn check(&self) -> Result<()> {
        if let (Some(Machines::These(machines)), true) = (&self.machines, self.nf)
            && let Some(&machine) = machines.iter().find(|machine| !machine.normalises())
        {
            let able = names(Machine::ALL.iter().copied().filter(|machine| machine.normalises()));
            bail!("{}; those that do are {able}", MachineError::NoNormalForms(machine));
        }
        Ok(())
    }

    /// Fills in the defaults, and leaves out the machines that cannot reach the goal.
    pub fn plan(&self) -> Plan {
        let mut machines = match &self.machines {
            None => vec![Machine::IAM, Machine::KAM],
            Some(Machines::All) => Machine::ALL.to_vec(),
            Some(Machines::These(machines)) => machines.clone(),
        };
        machines.retain(|machine| !self.nf || machine.normalises());
        Plan {
            machines,
            goal: self.goal().unwrap_or_default(),
            max_steps: self.max_steps.unwrap_or(1_000_000_000),
            max_memory: self.max_memory.unwrap_or(2 << 30),
            timeout: self.timeout.unwrap_or(Duration::from_secs(60)),
        }
    }
}

impl Plan {
    pub fn limits(&self) -> Limits {
        Limits::default().steps(self.max_steps).bytes(self.max_memory).time(self.timeout)
    }
}

/// A goal as `--depth` or `--nf` names it.
pub fn goal_name(goal: Goal) -> String {
    match goal {
        Goal::Depth(depth) => depth.to_string(),
        Goal::NormalForm => "nf".into(),
        _ => "auto".into(),
    }
}
