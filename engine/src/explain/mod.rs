//! Where a run's cost lies, node by node, even if the run is too long to make.
//!
//! ```
//! use liam_engine::explain::explain;
//! use liam_engine::{Goal, Limits, Machine};
//!
//! let term = r"(\x. x x) (\y. y)".parse()?;
//! let explained = explain(Machine::IAM, &term, Goal::Depth(0), Limits::default()).unwrap();
//! assert_eq!(explained.outcome.steps, 12);
//! // The first `x` is node 3. The token leaves it by `var`, and comes back by `bt2`.
//! assert_eq!(explained.steps_of([3]), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod explanation;
mod grammar;
mod kam;
mod lazy;
mod notes;
mod predicted;
mod profile;
mod recording;
mod subject;
mod table;
mod uses;

pub use explanation::Explanation;
pub use profile::{Profile, Spacing, Stretch, profile, profile_of};
use subject::Subject;

use crate::{Goal, Limits, Machine, Term};

/// Whether [`explain`] takes this machine.
pub fn explains(machine: Machine) -> bool {
    Subject::of(machine).is_some() || [Machine::KAM, Machine::LAZY_KAM].contains(&machine)
}

/// Shares out the costs of `machine`'s run among the nodes of `term`, in bits too if the limits
/// [count them](Limits::counting_bits). `None` unless it [`explains`] the machine.
///
/// The runs of the IAM and the Space KAM are predicted, so the limits apply to call by need's. At a limit,
/// the run so far is explained.
pub fn explain(machine: Machine, term: &Term, goal: Goal, limits: Limits) -> Option<Explanation> {
    match Subject::of(machine) {
        Some(subject) => Some(predicted::explain(subject, term, goal, limits)),
        None if machine == Machine::KAM => Some(notes::explain((term, goal, limits), kam::run)),
        None => explains(machine).then(|| notes::explain((term, goal, limits), lazy::run)),
    }
}
