//! When a small KAM may stand for the real machines, and which one.

use super::score::{Measure, Score};
use super::small_kam::{Costs, SmallKam};
use super::stretch::Counted;
use crate::generate::compact::Compact;
use crate::{Count, Goal, Limits, Machine};

/// A machine that shares work makes at most this many steps for each of the KAM's.
const SHARING_OVERHEAD: u64 = 3;

/// More than any real machine needs for a run that a [`SmallKam`] can finish.
const SHORT_RUN_BYTES: u64 = 1 << 20;

type Reading = fn(&Costs) -> u64;

pub(super) struct ShortRuns {
    kam: AnySmallKam,
    fuel: u8,
    count: Reading,
    divisor: Option<Reading>,
}

/// Each counts only what is asked for.
enum AnySmallKam {
    Steps(Box<SmallKam<(), false>>),
    Cells(Box<SmallKam<(), true>>),
    Iam(Box<SmallKam<Counted, false>>),
    IamAndCells(Box<SmallKam<Counted, true>>),
}

fn is_iam(machine: Machine) -> bool {
    machine.costs_of() == Machine::IAM
}

fn reading(measure: Measure) -> Option<Reading> {
    Some(match measure {
        Measure::NormalBits => |costs| costs.normal_bits,
        Measure::Steps(machine) if machine == Machine::KAM => |costs| costs.kam_steps,
        Measure::Cells(machine) if machine == Machine::KAM => |costs| costs.kam_cells,
        Measure::Steps(machine) if is_iam(machine) => |costs| costs.iam_steps,
        Measure::Cells(machine) if is_iam(machine) => |costs| costs.iam_cells,
        _ => return None,
    })
}

impl ShortRuns {
    /// Nothing, unless a run that it finishes is sure to be within the limits on the real machines.
    pub fn new(measure: Measure, divisor: Option<Measure>, goal: Goal, limits: Limits) -> Option<Self> {
        if limits.bytes < SHORT_RUN_BYTES || !matches!(goal, Goal::Depth(_) | Goal::Auto | Goal::NormalForm) {
            return None;
        }
        let measures = [measure, divisor.unwrap_or(measure)];
        let iam = measures.iter().any(|measure| measure.machine().is_some_and(is_iam));
        let kam = match (iam, measures.contains(&Measure::Cells(Machine::KAM))) {
            (false, false) => AnySmallKam::Steps(SmallKam::new().into()),
            (false, true) => AnySmallKam::Cells(SmallKam::new().into()),
            (true, false) => AnySmallKam::Iam(SmallKam::new().into()),
            (true, true) => AnySmallKam::IamAndCells(SmallKam::new().into()),
        };
        let fuel = u8::try_from(limits.steps / SHARING_OVERHEAD).unwrap_or(u8::MAX);
        let divisor = if let Some(divisor) = divisor { Some(reading(divisor)?) } else { None };
        Some(Self { kam, fuel, count: reading(measure)?, divisor })
    }

    #[inline]
    pub fn run(&mut self, code: &Compact, goal: Goal) -> Option<Finish> {
        let costs = match &mut self.kam {
            AnySmallKam::Steps(kam) => kam.run(code, goal, self.fuel),
            AnySmallKam::Cells(kam) => kam.run(code, goal, self.fuel),
            AnySmallKam::Iam(kam) => kam.run(code, goal, self.fuel),
            AnySmallKam::IamAndCells(kam) => kam.run(code, goal, self.fuel),
        }?;
        let divisor = self.divisor.map(|divisor| divisor(&costs));
        Some(Finish { count: (self.count)(&costs), divisor, reach: costs.visited.ilog2() as usize })
    }
}

/// A short run's result, which holds for every term with the same nodes up to `reach`.
#[derive(Clone, Copy)]
pub(super) struct Finish {
    count: u64,
    divisor: Option<u64>,
    pub reach: usize,
}

impl Finish {
    #[inline]
    pub fn score(self) -> Score {
        Score::new(self.count.into(), self.divisor.map(Count::from))
    }
}
