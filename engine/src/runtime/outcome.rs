//! What a run is asked, what it may spend, and what it gives.

use std::time::Duration;

use crate::{Count, Term};

/// What to compute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The paper's `⟦t⟧k`: the head variable, looking under at most `k` abstractions.
    Depth(u32),
    /// `⟦t⟧k` for the least `k` that succeeds, found in one run.
    #[default]
    Auto,
    /// The whole β-normal form.
    NormalForm,
}

/// A run's budget. The default is 10⁹ steps, 2 GiB and 60 seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(crate) bytes: u64,
    pub(crate) time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 1_000_000_000, bytes: 2 << 30, time: Duration::from_secs(60) }
    }
}

impl Limits {
    /// The most memory that one run can use, since cells are numbered in 31 bits.
    pub const MAX_BYTES: u64 = 16 << 30;

    /// Stops after exactly this many transitions. A run that ends there has its answer.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Stops once [`Outcome::peak_bytes`] is seen to exceed this, or [`Self::MAX_BYTES`].
    #[must_use]
    pub fn bytes(self, bytes: u64) -> Self {
        Self { bytes: bytes.min(Self::MAX_BYTES), ..self }
    }

    /// Stops once this much time is seen to have passed.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time, ..self }
    }
}

/// The budget that ran out. It says nothing about divergence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::steps`].
    Steps,
    /// See [`Limits::bytes`].
    Memory,
    /// See [`Limits::time`].
    Time,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// `⟨h,j⟩`: the head variable is bound by a head abstraction.
    Bound {
        /// Which abstraction, from 0 for the outermost.
        index: u64,
        /// The variable's arguments, plus the bullets that the run did not use.
        args: u64,
    },
    /// `⟨x,j⟩`: the head variable is free.
    Free {
        /// The variable.
        name: String,
        /// Its arguments, plus the bullets that the run did not use.
        args: u64,
    },
    /// `⇓`: there are more head abstractions than the depth lets the run see.
    Abstraction,
    /// The normal form, its binders named by their depth.
    Normal(Box<Term>),
    /// No answer within the limits.
    Limit(Limit),
}

/// The answer and the costs of one run. At a limit, the costs are those reached so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How the run ended.
    pub answer: Answer,
    /// The bullets on the initial tape; for a normal form, its head abstractions.
    pub depth: u64,
    /// The number of transitions. For a predictor, the IAM's.
    pub steps: Count,
    /// How often each transition was made, zeros left out. Empty for a predictor.
    pub transitions: Vec<(&'static str, u64)>,
    /// The most cells in any state: see [`Machine::space`](crate::Machine::space).
    pub peak_cells: Count,
    /// The high-water mark of the machine's own structures, without the term and its compiled form.
    pub peak_bytes: u64,
    /// The time of the run, without compiling the term.
    pub elapsed: Duration,
    /// For a predictor, the steps that it made itself.
    pub own_steps: Option<u64>,
    /// For `iam`, the most distinct live logged positions in any state sampled: a lower bound.
    pub sampled_positions: Option<u64>,
}

/// A stretch of a run, as an [`Observer`] sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The transitions made so far.
    pub steps: u64,
    /// The transition just made, if the stretch has only one.
    pub transition: Option<&'static str>,
    /// The most cells in any state of the stretch, both ends included. Under [`Goal::Auto`] this
    /// leaves out the bullets that the run has not yet turned out to need.
    pub cells: Count,
    /// [`Outcome::peak_bytes`] so far.
    pub bytes: u64,
}

/// Watches a run: see [`Machine::observe`](crate::Machine::observe). A closure sees every transition.
pub trait Observer {
    /// The transitions in one stretch. A long stride keeps the machine at full speed.
    fn stride(&self) -> u64 {
        1
    }

    /// Called after each stretch. The last may be shorter, and is empty in a run of no steps.
    fn observe(&mut self, snapshot: &Snapshot);
}

impl<F: FnMut(&Snapshot)> Observer for F {
    fn observe(&mut self, snapshot: &Snapshot) {
        self(snapshot);
    }
}
