//! What a run is asked, and what it gives.

use std::time::Duration;

use super::limit::Limit;
use super::partial_term::PartialTerm;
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
    /// The normal form, but for the chain of last arguments past its first `n` head variables: the
    /// first `n` items of a list, even an endless one. [`Outcome::hole`] stands for the rest.
    Take(u64),
}

impl Goal {
    /// Whether the run goes on from the head variable to its arguments.
    pub fn normalises(self) -> bool {
        matches!(self, Self::NormalForm | Self::Take(_))
    }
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
    /// The number of transitions. For a predictor, those of the machine that it predicts.
    pub steps: Count,
    /// How often each transition was made, zeros left out. Empty for a predictor.
    pub transitions: Vec<(&'static str, u64)>,
    /// The most cells in any state: see [`Machine::space`](crate::Machine::space). It is 0 unless the machine
    /// [has a peak](crate::Machine::has_peak).
    pub peak_cells: Count,
    /// The most bits that any state takes to write down, if [asked for](crate::Limits::counting_bits) and
    /// the machine [has them](crate::Machine::has_bits).
    pub peak_bits: Option<Count>,
    /// Likewise, the bits of all states added up, the first and last included. The IAM's predictors have none.
    pub total_bits: Option<Count>,
    /// The high-water mark of the machine's own structures, without the term and its compiled form.
    pub peak_bytes: u64,
    /// The term's compiled form, which `peak_bytes` leaves out.
    pub code_bytes: u64,
    /// The time of the run, without compiling the term.
    pub elapsed: Duration,
    /// For a predictor, the steps that it made itself.
    pub own_steps: Option<u64>,
    /// For `iam`, the most distinct live logged positions in any state sampled: a lower bound.
    pub sampled_positions: Option<u64>,
    /// Whether `steps` is rounded.
    pub estimated: bool,
    /// In a normal form cut short by [`Goal::Take`] or a limit, the free variable that stands for each
    /// missing part: `_`, with primes if the term has that name free.
    pub hole: Option<String>,
    pub(super) partial: Option<Box<PartialTerm>>,
}

impl Outcome {
    /// If a limit stopped a normalisation, what it had found. [`Self::hole`] stands for the rest.
    pub fn partial(&self) -> Option<Term> {
        self.partial.as_deref().cloned().map(PartialTerm::into_term)
    }

    /// The start of [`partial`](Self::partial), which can be as large as the memory: at most its first
    /// `nodes`, and holes for the rest.
    pub fn partial_start(&self, nodes: usize) -> Option<Term> {
        self.partial.as_deref().map(|so_far| so_far.start(nodes))
    }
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
    /// The same in bits, if they are counted.
    pub bits: Option<Count>,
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
