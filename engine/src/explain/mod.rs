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
mod iam;
mod kam;
mod lazy;
mod notes;
mod profile;
mod uses;

pub use explanation::Explanation;
pub use profile::{Profile, Spacing, Stretch, profile};

use crate::{Goal, Limits, Machine, Term};

type Explainer = fn(&Term, Goal, Limits) -> Explanation;

fn explainer(machine: Machine) -> Option<Explainer> {
    let known: [(Machine, Explainer); 3] =
        [(Machine::IAM, iam::explain), (Machine::KAM, kam::explain), (Machine::LAZY_KAM, lazy::explain)];
    known.into_iter().find(|(known, _)| *known == machine.costs_of()).map(|(_, explainer)| explainer)
}

/// Whether [`explain`] takes this machine.
pub fn explains(machine: Machine) -> bool {
    explainer(machine).is_some()
}

/// Shares out the costs of `machine`'s run among the nodes of `term`. The IAM's run is predicted, so the
/// limits apply to call by need's. At a limit, the run so far is explained. `None` unless it [`explains`] the machine.
pub fn explain(machine: Machine, term: &Term, goal: Goal, limits: Limits) -> Option<Explanation> {
    explainer(machine).map(|explain| explain(term, goal, limits))
}
