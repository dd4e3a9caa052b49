//! *The Abstract Machinery of Interaction* (Accattoli, Dal Lago, Vanoni), executable.
//!
//! This code follows the paper's definitions, on explicit contexts and lists. It is slow, it is meant
//! to be read, and it is the oracle that the tuned machines are tested against.

mod bits;
mod closure;
mod context;
mod expr;
mod iam;
mod inquiry;
mod kam;
mod list;
mod net_dot;
mod places;
mod rewrite;
mod runs;
mod shared;
mod space_kam;
mod token;
mod verify;

pub use bits::{Written, write_states};
pub use closure::Nested;
pub use iam::{Direction, State, Transition};
pub use kam::KamState;
pub use net_dot::net_to_dot;
pub use places::Place;
pub use rewrite::{Reduction, Rule, Strategy, TooLarge, unfold};
pub use space_kam::SpaceKamState;
pub use verify::{Finding, Property};
