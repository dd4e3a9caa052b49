//! One term's space over time, on one machine.

mod curve;
pub mod plot;

use std::time::Duration;

use anyhow::{Result, anyhow};
pub use curve::Curve;
use curve::Stretch;
use liam_engine::explain::{self, Spacing};
use liam_engine::{Answer, Goal, Limit, Limits, Machine, MachineError, Observer, Snapshot, Term};

/// What to profile, and how finely.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub term: &'a Term,
    pub goal: Goal,
    pub limits: Limits,
    /// The same as in `limits`.
    pub timeout: Duration,
    pub points: usize,
    pub spacing: Spacing,
}

/// The stretches of a run. When they are too many, neighbours merge and later ones are twice as long.
struct Merging {
    all: Vec<Snapshot>,
    stride: u64,
    most: usize,
}

impl Observer for Merging {
    fn stride(&self) -> u64 {
        self.stride
    }

    fn observe(&mut self, snapshot: &Snapshot) {
        self.all.push(snapshot.clone());
        if self.all.len() == self.most {
            for pair in self.all.chunks_exact_mut(2) {
                pair[1].cells = pair[0].cells.clone().max(pair[1].cells.clone());
                pair[1].bits = pair[0].bits.clone().max(pair[1].bits.clone());
            }
            self.all = self.all.drain(..).skip(1).step_by(2).collect();
            self.stride *= 2;
        }
    }
}

impl Request<'_> {
    pub fn on(self, machine: Machine) -> Result<Curve> {
        if machine.predicts() { self.predict(machine) } else { self.watch(machine) }
    }

    fn predict(self, machine: Machine) -> Result<Curve> {
        let profile =
            explain::profile_of(machine, self.term, self.goal, self.limits, self.points, self.spacing)
                .ok_or_else(|| anyhow!("{}; use {}", MachineError::NoPeak(machine), machine.costs_of()))?;
        let stretch = |stretch: explain::Stretch| Stretch {
            step: stretch.steps,
            cells: stretch.cells,
            bits: stretch.bits,
            bytes: None,
        };
        Ok(Curve {
            machine,
            outcome: profile.outcome,
            stretches: profile.stretches.into_iter().map(stretch).collect(),
            is_geometric: profile.spacing == Spacing::Geometric,
        })
    }

    fn watch(self, machine: Machine) -> Result<Curve> {
        let (mut goal, mut limits, mut stopped) = (self.goal, self.limits, None);
        if goal == Goal::Auto {
            // The early states count the bullets too, so the depth must be known first. The second run
            // then goes no further than the first, and they share the time.
            limits = limits.time(self.timeout / 2);
            let first = machine.run(self.term, Goal::Auto, limits.counting_bits(false))?;
            goal = Goal::Depth(first.depth.try_into()?);
            if let Answer::Limit(limit) = first.answer {
                (limits, stopped) = (limits.steps(first.steps.to_u64().unwrap_or(u64::MAX)), Some(limit));
            }
        }
        let mut merging = Merging { all: Vec::new(), stride: 1, most: self.points / 2 * 2 };
        let mut outcome = machine.observe(self.term, goal, limits, &mut merging)?;
        if outcome.answer != Answer::Limit(Limit::Time) {
            outcome.answer = stopped.map_or(outcome.answer, Answer::Limit);
        }
        let stretch = |seen: Snapshot| Stretch {
            step: seen.steps.into(),
            cells: seen.cells,
            bits: seen.bits,
            bytes: Some(seen.bytes),
        };
        Ok(Curve {
            machine,
            outcome,
            stretches: merging.all.into_iter().map(stretch).collect(),
            is_geometric: false,
        })
    }
}
