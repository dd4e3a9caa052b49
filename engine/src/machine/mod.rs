//! The machines, behind one interface: a term, a goal and limits give an answer and its costs.

mod iam;
mod jam;
mod kam;
pub(crate) mod lazy;
pub(crate) mod net_iam;
mod predict;
mod space_kam;

use std::fmt;
use std::str::FromStr;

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

struct Entry {
    name: &'static str,
    summary: &'static str,
    space: &'static str,
    normalises: bool,
    method: Method,
    /// The machine whose steps and cells these are, if another's.
    costs_of: Option<Machine>,
    has_environments: bool,
    keeps_bindings: bool,
    runs_on_nets: bool,
    run: fn(Job<'_>) -> Outcome,
}

impl Entry {
    /// What is true of most machines.
    const PLAIN: Self = Self {
        name: "",
        summary: "",
        space: TOKEN,
        normalises: true,
        method: Method::Runs,
        costs_of: None,
        has_environments: false,
        keeps_bindings: false,
        runs_on_nets: false,
        run: iam::run_consed,
    };
}

/// How a machine comes by its counts.
#[derive(PartialEq, Eq)]
enum Method {
    Runs,
    Predicts,
    Estimates,
}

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
}

const TOKEN: &str = "bullets + logged positions, nested ones included, unshared";

impl Machine {
    /// The λ-IAM, with hash-consed logged positions.
    pub const IAM: Self = Self(&Entry {
        name: "iam",
        summary: "the Interaction Abstract Machine, with hash-consed logged positions",
        space: TOKEN,
        run: iam::run_consed,
        ..Entry::PLAIN
    });

    /// The λ-IAM over unshared cells.
    pub const IAM_INPLACE: Self = Self(&Entry {
        name: "iam-inplace",
        summary: "the same transitions over unshared cells with a free list",
        space: TOKEN,
        costs_of: Some(Self::IAM),
        run: iam::run_in_place,
        ..Entry::PLAIN
    });

    /// The λ-IAM's exact steps and peak cells, computed without running it.
    pub const IAM_PREDICT: Self = Self(&Entry {
        name: "iam-predict",
        summary: "the IAM's exact steps and cells, computed at call-by-need speed",
        space: "the IAM's; its bytes and seconds are the predictor's own",
        method: Method::Predicts,
        costs_of: Some(Self::IAM),
        run: predict::predict,
        ..Entry::PLAIN
    });

    /// The λ-IAM's exact peak cells, and its steps to one part in a million, at any size.
    pub const IAM_ESTIMATE: Self = Self(&Entry {
        name: "iam-estimate",
        summary: "the IAM's exact cells, and its steps to one part in a million however many digits they have",
        space: "the IAM's; its bytes and seconds are the predictor's own",
        method: Method::Estimates,
        costs_of: Some(Self::IAM),
        run: predict::estimate,
        ..Entry::PLAIN
    });

    /// The Jumping Abstract Machine.
    pub const JAM: Self = Self(&Entry {
        name: "jam",
        summary: "the Jumping Abstract Machine: the IAM, jumping where it would backtrack",
        space: "tape entries + distinct reachable log cells",
        normalises: false,
        run: jam::run,
        ..Entry::PLAIN
    });

    /// The Krivine machine.
    pub const KAM: Self = Self(&Entry {
        name: "kam",
        summary: "the Krivine machine: call by name, freeing what is unreachable",
        space: "stack entries + distinct reachable bindings",
        has_environments: true,
        keeps_bindings: true,
        run: kam::run,
        ..Entry::PLAIN
    });

    /// The Space KAM.
    pub const SPACE_KAM: Self = Self(&Entry {
        name: "space-kam",
        summary: "the KAM with environments cut to the variables in use, and no variable chains",
        space: "closures in environment and stack, unshared",
        has_environments: true,
        run: space_kam::run,
        ..Entry::PLAIN
    });

    /// The call-by-need Krivine machine.
    pub const LAZY_KAM: Self = Self(&Entry {
        name: "lazy-kam",
        summary: "the KAM with call by need: an argument is evaluated at most once",
        space: "stack entries + reachable heap cells",
        has_environments: true,
        keeps_bindings: true,
        run: lazy::run,
        ..Entry::PLAIN
    });

    /// The IAM on proof nets, a link at a time. It is literal, not tuned.
    pub const NET_IAM: Self = Self(&Entry {
        name: "net-iam",
        summary: "the original IAM on proof nets, a link at a time; literal, not tuned",
        space: "constants and signature nodes on both stacks",
        normalises: false,
        runs_on_nets: true,
        run: net_iam::run,
        ..Entry::PLAIN
    });

    /// Every machine.
    pub const ALL: &[Self] = &[
        Self::IAM,
        Self::IAM_INPLACE,
        Self::IAM_PREDICT,
        Self::IAM_ESTIMATE,
        Self::JAM,
        Self::KAM,
        Self::SPACE_KAM,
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

    /// Whether the steps and cells are another machine's, predicted.
    pub fn predicts(self) -> bool {
        self.0.method != Method::Runs
    }

    /// Whether the predicted steps may be rounded: see [`Outcome::estimated`].
    pub fn estimates(self) -> bool {
        self.0.method == Method::Estimates
    }

    /// The machine whose steps and cells this one reports: [`Self::IAM`] for the other IAMs on terms and
    /// the predictors, and otherwise itself.
    #[must_use]
    pub fn costs_of(self) -> Self {
        self.0.costs_of.unwrap_or(self)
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
        self.start(Job { term, goal, limits, observer: None })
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
        self.start(Job { term, goal, limits, observer: Some(observer) })
    }

    fn start(self, job: Job<'_>) -> Result<Outcome, MachineError> {
        if job.goal.normalises() && !self.normalises() {
            return Err(MachineError::NoNormalForms(self));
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
