//! The machines, behind one interface: a term, a goal and limits give an answer and its costs.

mod entry;
mod iam;
mod jam;
mod kam;
pub(crate) mod lazy;
pub(crate) mod net_iam;
pub(crate) mod predict;
pub(crate) mod space_kam;
mod two_runs;

use std::fmt;
use std::str::FromStr;

use entry::{Entry, Method};

use crate::Term;
use crate::runtime::driver::Job;
use crate::runtime::limit::Limits;
use crate::runtime::outcome::{Goal, Observer, Outcome};

/// An abstract machine. All agree on every answer, and differ in time and space.
///
/// ```
/// use liam_engine::{Answer, Goal, Limits, Machine};
///
/// let term = r"(\x. x x) (\y. y)".parse()?;
/// let outcome = Machine::IAM.run(&term, Goal::Depth(0), Limits::default())?;
/// assert_eq!(outcome.answer, Answer::Abstraction);
/// assert_eq!(outcome.steps, 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Machine(&'static Entry);

/// A request that a machine cannot serve.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MachineError {
    /// No machine has this name.
    #[error("there is no machine `{0}`")]
    Unknown(String),
    /// The machine finds head variables only.
    #[error("`{0}` does not compute normal forms")]
    NoNormalForms(Machine),
    /// The machine predicts a run without making it.
    #[error("`{0}` does not make the run that it reports, so that run cannot be watched")]
    NotObservable(Machine),
    /// The machine gives steps only.
    #[error("`{0}` predicts steps only, and has no peak")]
    NoPeak(Machine),
    /// The machine's states have no measure in bits.
    #[error("`{0}` has no measure in bits")]
    NoBits(Machine),
}

impl Machine {
    /// The λ-IAM, with hash-consed logged positions.
    pub const IAM: Self = Self(&iam::CONSED);

    /// The λ-IAM over unshared cells.
    pub const IAM_INPLACE: Self = Self(&iam::IN_PLACE);

    /// The λ-IAM's exact steps and peak cells, computed without running it.
    pub const IAM_PREDICT: Self = Self(&predict::EXACT);

    /// The λ-IAM's exact peak cells, and its steps to one part in a million, at any size.
    pub const IAM_ESTIMATE: Self = Self(&predict::ESTIMATE);

    /// The Jumping Abstract Machine.
    pub const JAM: Self = Self(&jam::ENTRY);

    /// The Krivine machine.
    pub const KAM: Self = Self(&kam::ENTRY);

    /// The Krivine machine's exact steps, computed without running it. It has no [peak](Self::has_peak).
    pub const KAM_PREDICT: Self = Self(&predict::BY_NAME);

    /// The Space KAM.
    pub const SPACE_KAM: Self = Self(&space_kam::ENTRY);

    /// The Space KAM's exact steps and peak cells, computed without running it.
    pub const SPACE_KAM_PREDICT: Self = Self(&predict::IN_SPACE);

    /// The call-by-need Krivine machine.
    pub const LAZY_KAM: Self = Self(&lazy::ENTRY);

    /// The IAM on proof nets, a link at a time. It is literal, not tuned.
    pub const NET_IAM: Self = Self(&net_iam::ENTRY);

    /// Every machine.
    pub const ALL: &[Self] = &[
        Self::IAM,
        Self::IAM_INPLACE,
        Self::IAM_PREDICT,
        Self::IAM_ESTIMATE,
        Self::JAM,
        Self::KAM,
        Self::KAM_PREDICT,
        Self::SPACE_KAM,
        Self::SPACE_KAM_PREDICT,
        Self::LAZY_KAM,
        Self::NET_IAM,
    ];

    /// The name on the command line and in records.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// One line on what the machine is.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// What [`Outcome::peak_cells`] counts.
    pub fn space(self) -> &'static str {
        self.0.space
    }

    /// Whether the machine takes [`Goal::NormalForm`] and [`Goal::Take`].
    pub fn normalises(self) -> bool {
        self.0.normalises
    }

    /// Whether the machine gives [`Outcome::peak_cells`]. If not, that is 0 and means nothing.
    pub fn has_peak(self) -> bool {
        self.0.has_peak
    }

    /// Whether the machine can give [`Outcome::peak_bits`].
    pub fn has_bits(self) -> bool {
        self.0.has_bits
    }

    /// Whether the steps and cells are another machine's, predicted.
    pub fn predicts(self) -> bool {
        self.0.method != Method::Runs
    }

    /// Whether the predicted steps may be rounded: see [`Outcome::estimated`].
    pub fn estimates(self) -> bool {
        self.0.method == Method::Estimates
    }

    /// The machine whose steps and cells this one reports: [`Self::IAM`] for the other IAMs on terms, for
    /// a predictor the machine that it predicts, and otherwise itself.
    #[must_use]
    pub fn costs_of(self) -> Self {
        self.0.costs_of.map_or(self, Self)
    }

    /// Whether the machine keeps environments, as the KAMs do, and not a token.
    pub fn has_environments(self) -> bool {
        self.0.has_environments
    }

    /// Whether the machine moves over the term's proof net, and not over the term.
    pub fn runs_on_nets(self) -> bool {
        self.0.runs_on_nets
    }

    /// Whether the machine makes one shared binding for each `beta`, `es` and `under`.
    pub fn keeps_bindings(self) -> bool {
        self.0.keeps_bindings
    }

    /// Runs `term` until it answers or reaches a limit.
    pub fn run(self, term: &Term, goal: Goal, limits: Limits) -> Result<Outcome, MachineError> {
        self.start(Job { term, goal, limits, observer: None, listener: None })
    }

    /// Like [`run`](Self::run), showing `observer` each stretch of the run.
    pub fn observe(
        self,
        term: &Term,
        goal: Goal,
        limits: Limits,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, MachineError> {
        if self.predicts() {
            return Err(MachineError::NotObservable(self));
        }
        self.start(Job { term, goal, limits, observer: Some(observer), listener: None })
    }

    pub(crate) fn start(self, job: Job<'_>) -> Result<Outcome, MachineError> {
        if job.goal.normalises() && !self.normalises() {
            return Err(MachineError::NoNormalForms(self));
        }
        if job.limits.counts_bits && self.has_bits() && job.observer.is_none() {
            return Ok(two_runs::run_twice(self.0.run, job));
        }
        Ok((self.0.run)(job))
    }
}

impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Machine {}

impl FromStr for Machine {
    type Err = MachineError;

    fn from_str(name: &str) -> Result<Self, MachineError> {
        let found = Self::ALL.iter().find(|machine| machine.name() == name);
        found.copied().ok_or_else(|| MachineError::Unknown(name.to_owned()))
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
