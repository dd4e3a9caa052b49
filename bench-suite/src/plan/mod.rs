//! What to do with a term: machines, goal and limits, from flags over suites over defaults.

pub mod external;
mod machines;
mod param;
pub mod shaping;
pub mod units;

use std::str::FromStr;
use std::sync::Once;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
pub use external::{AnyMachine, External, Externals};
use liam_engine::{Goal, Limits, Machine, MachineError};
pub use machines::{Machines, machine, names};
pub use param::{Param, Stride};
pub use shaping::Shaping;

use crate::show;

pub fn depth(text: &str) -> Result<Goal, String> {
    if text == "auto" {
        return Ok(Goal::Auto);
    }
    let depth = units::count(text).ok().and_then(|depth| depth.try_into().ok());
    depth.map(Goal::Depth).ok_or_else(|| "expected `auto` or a whole number below 2^32".into())
}

pub fn take(text: &str) -> Result<u64, String> {
    units::count(text).ok().filter(|&links| links > 0).ok_or_else(|| "expected a whole number from 1".into())
}

/// The unit of space that is asked for. Cells are always counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    #[default]
    Cells,
    Bits,
}

impl Space {
    pub fn name(self) -> &'static str {
        ["cells", "bits"][self as usize]
    }
}

impl FromStr for Space {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = [Self::Cells, Self::Bits].into_iter().find(|space| space.name() == name);
        found.ok_or_else(|| "expected `cells` or `bits`".into())
    }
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
    /// Compute only the first N items of a list, even an endless one; implies --nf
    #[arg(long, value_name = "N", value_parser = take, conflicts_with = "depth")]
    pub take: Option<u64>,
    /// With `bits`, also measure each state by the bits that it takes to write down [default: cells]
    #[arg(long, value_name = "cells|bits")]
    pub space: Option<Space>,
    /// Stop a run after exactly N transitions [default: 1e9]
    #[arg(long, value_name = "N", value_parser = units::count)]
    pub max_steps: Option<u64>,
    /// Stop a run whose peak_bytes exceed SIZE, such as 512M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    pub max_memory: Option<u64>,
    /// Stop each machine's run on a term after TIME, such as 500ms [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = units::time)]
    pub timeout: Option<Duration>,
    /// These run after liam's own machines: see [`Self::with`].
    #[arg(skip)]
    pub externals: Vec<&'static External>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub machines: Vec<AnyMachine>,
    pub goal: Goal,
    pub space: Space,
    pub max_steps: u64,
    pub max_memory: u64,
    pub timeout: Duration,
}

impl Choices {
    pub fn goal(&self) -> Option<Goal> {
        self.take.map(Goal::Take).or(self.nf.then_some(Goal::NormalForm)).or(self.depth)
    }

    fn normalises(&self) -> bool {
        self.goal().is_some_and(Goal::normalises)
    }

    /// These choices, with `weaker` ones where there is none.
    pub fn over(&self, weaker: &Self) -> Self {
        let goal = if self.goal().is_some() { self } else { weaker };
        Self {
            machines: self.machines.clone().or(weaker.machines.clone()),
            depth: goal.depth,
            nf: goal.nf,
            take: goal.take.or(weaker.take.filter(|_| goal.nf)),
            space: self.space.or(weaker.space),
            max_steps: self.max_steps.or(weaker.max_steps),
            max_memory: self.max_memory.or(weaker.max_memory),
            timeout: self.timeout.or(weaker.timeout),
            externals: self.externals.clone(),
        }
    }

    /// These choices with the external machines: all of them, unless `-m` lists the machines.
    pub fn with(&self, externals: &Externals) -> Result<Self> {
        let is_wanted = |external: &&External| match &self.machines {
            None | Some(Machines::All) => true,
            Some(listed) => listed.others().contains(&external.program.name),
        };
        let (externals, idle): (Vec<&External>, Vec<&External>) =
            externals.machines()?.into_iter().partition(is_wanted);
        static SAID: Once = Once::new();
        if let Some(External { program, .. }) = idle.first() {
            SAID.call_once(|| {
                show::warning(format_args!("-m does not list {}, so it is not run", program.name))
            });
        }
        let choices = Self { externals, ..self.clone() };
        choices.check_names().map(|()| choices)
    }

    /// Fails if a machine is named that is neither liam's nor external.
    pub fn check_names(&self) -> Result<()> {
        let is_external =
            |name: &&String| self.externals.iter().any(|external| external.program.name == **name);
        match self
            .machines
            .iter()
            .flat_map(Machines::others)
            .find(|name| !is_external(name))
            .map(|name| machine(name))
        {
            Some(Err(error)) => {
                bail!("{error}; `run` and `bench` take your own with --external NAME=COMMAND")
            }
            _ => Ok(()),
        }
    }

    /// Fails if these choices ask a machine for a normal form that it cannot give.
    pub fn check(&self) -> Result<()> {
        if let (Some(machines), true) = (&self.machines, self.normalises())
            && *machines != Machines::All
            && let Some(&machine) = machines.built_in().iter().find(|machine| !machine.normalises())
        {
            let able = names(Machine::ALL.iter().copied().filter(|machine| machine.normalises()));
            bail!("{}; those that do are {able}", MachineError::NoNormalForms(machine));
        }
        Ok(())
    }

    /// The same choices, as arguments for another process.
    pub fn arguments(&self) -> Vec<String> {
        let options = [
            ("machines", self.machines.as_ref().map(Machines::list)),
            ("depth", self.depth.map(goal_name)),
            ("take", self.take.map(|links| links.to_string())),
            ("space", self.space.map(|space| space.name().into())),
            ("max-steps", self.max_steps.map(|steps| steps.to_string())),
            ("max-memory", self.max_memory.map(|bytes| bytes.to_string())),
            ("timeout", self.timeout.map(seconds)),
        ];
        let options = options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
        options.chain(self.nf.then(|| "--nf".into())).collect()
    }

    /// The settings of a header that these choices leave to a suite, of those that a built-in one may change.
    pub fn unstated(&self) -> Vec<&'static str> {
        let stated = self.arguments();
        let is_stated = |name: &&str| {
            stated.iter().any(|word| word.starts_with(&format!("--{}=", name.replace('_', "-"))))
        };
        ["machines", "space", "max_steps"].into_iter().filter(|name| !is_stated(name)).collect()
    }

    /// Fills in the defaults, and leaves out the machines that cannot reach the goal.
    pub fn plan(&self) -> Plan {
        let built_in = self.machines.as_ref().map_or(&[Machine::IAM, Machine::KAM][..], Machines::built_in);
        let able = built_in.iter().copied().filter(|machine| !self.normalises() || machine.normalises());
        let externals = self.externals.iter().copied().map(AnyMachine::External);
        let machines = able.map(AnyMachine::BuiltIn).chain(externals).collect();
        Plan {
            machines,
            goal: self.goal().unwrap_or_default(),
            space: self.space.unwrap_or_default(),
            max_steps: self.max_steps.unwrap_or(1_000_000_000),
            max_memory: self.max_memory.unwrap_or(Plan::MAX_MEMORY),
            timeout: self.timeout.unwrap_or(Duration::from_secs(60)),
        }
    }
}

impl Plan {
    /// The default of `--max-memory`.
    pub const MAX_MEMORY: u64 = 2 << 30;

    pub fn counts_bits(&self) -> bool {
        self.space == Space::Bits
    }

    pub fn built_in_machines(&self) -> Vec<Machine> {
        self.machines.iter().filter_map(|machine| machine.built_in()).collect()
    }

    pub fn machine_names(&self) -> Vec<&'static str> {
        self.machines.iter().map(|machine| machine.name()).collect()
    }

    pub fn limits(&self) -> Limits {
        let limits = Limits::default().steps(self.max_steps).bytes(self.max_memory).time(self.timeout);
        limits.counting_bits(self.counts_bits())
    }
}

/// What one source of settings says: the flags, an entry of a suite, or the suite's top.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub choices: Choices,
    pub shaping: Shaping,
}

impl Layer {
    pub fn new(mut choices: Choices, shaping: Shaping) -> Result<Self> {
        if shaping.io.is_some() && choices.depth.is_some() {
            bail!("`io` asks for a normal form, and `depth` for a head variable; drop one");
        }
        choices.nf |= shaping.io.is_some();
        choices.check()?;
        Ok(Self { choices, shaping })
    }

    pub fn over(&self, weaker: &Self) -> Self {
        Self { choices: self.choices.over(&weaker.choices), shaping: self.shaping.over(&weaker.shaping) }
    }
}

/// A time as it is typed, to the nanosecond.
fn seconds(time: Duration) -> String {
    let digits = format!("{}.{:09}", time.as_secs(), time.subsec_nanos());
    format!("{}s", digits.trim_end_matches('0').trim_end_matches('.'))
}

/// A goal as `--depth`, `--nf` or `--take` names it.
pub fn goal_name(goal: Goal) -> String {
    match goal {
        Goal::Depth(depth) => depth.to_string(),
        Goal::NormalForm => "nf".into(),
        Goal::Take(links) => format!("take {links}"),
        _ => "auto".into(),
    }
}
