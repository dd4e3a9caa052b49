//! `--by`: a measure, or the ratio of two.

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use liam_engine::search::{Judge, Measure};
use liam_engine::{Goal, Limits, Machine, MachineError};

use crate::plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct By {
    measure: Measure,
    divisor: Option<Measure>,
}

impl Default for By {
    fn default() -> Self {
        Self { measure: Measure::Steps(Machine::IAM), divisor: None }
    }
}

impl By {
    pub fn needs_normal_form(self) -> bool {
        self.measure == Measure::NormalBits || self.divisor == Some(Measure::NormalBits)
    }

    pub fn counts_bits(self) -> bool {
        [Some(self.measure), self.divisor].iter().any(|measure| matches!(measure, Some(Measure::Bits(_))))
    }

    /// Whether it is one machine's space, and no ratio.
    pub fn is_space(self) -> bool {
        matches!(self.measure, Measure::Cells(_) | Measure::Bits(_)) && self.divisor.is_none()
    }

    pub fn judge(self, goal: Goal, limits: Limits) -> Result<Judge> {
        Judge::new(self.measure, self.divisor, goal, limits).map_err(|error| {
            let able = plan::names(Machine::ALL.iter().copied().filter(|machine| machine.normalises()));
            anyhow!("{error}; those that do are {able}")
        })
    }
}

fn measure(text: &str) -> Result<Measure, String> {
    let machine = |name: &str| match plan::machine(name)? {
        machine if machine.estimates() => {
            Err(format!("a search ranks exact counts, and `{name}` rounds them; use {}", machine.costs_of()))
        }
        machine => Ok(machine),
    };
    match text.trim().split_once('.') {
        Some(("nf", "bits")) => Ok(Measure::NormalBits),
        Some((name, "steps")) => machine(name).map(Measure::Steps),
        Some((name, "cells")) => match machine(name)? {
            machine if machine.has_peak() => Ok(Measure::Cells(machine)),
            machine => Err(format!("{}; use {}", MachineError::NoPeak(machine), machine.costs_of())),
        },
        Some((name, "bits")) => match machine(name)? {
            machine if machine.has_bits() => Ok(Measure::Bits(machine)),
            machine => Err(MachineError::NoBits(machine).to_string()),
        },
        _ => {
            Err("expected MACHINE.steps, MACHINE.cells, MACHINE.bits or nf.bits, or a ratio such as iam.steps/kam.steps"
                .into())
        }
    }
}

impl FromStr for By {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (count, divisor) =
            text.split_once('/').map_or((text, None), |(above, below)| (above, Some(below)));
        if divisor.is_some_and(|divisor| divisor.contains('/')) {
            return Err("a ratio has two measures, such as iam.steps/kam.steps".into());
        }
        Ok(Self { measure: measure(count)?, divisor: divisor.map(measure).transpose()? })
    }
}

impl fmt::Display for By {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |measure: Measure| match measure {
            Measure::Steps(machine) => format!("{machine}.steps"),
            Measure::Cells(machine) => format!("{machine}.cells"),
            Measure::Bits(machine) => format!("{machine}.bits"),
            _ => "nf.bits".into(),
        };
        f.write_str(&name(self.measure))?;
        self.divisor.map_or(Ok(()), |divisor| write!(f, "/{}", name(divisor)))
    }
}
