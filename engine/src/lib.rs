//! The λ-calculus Interaction Abstract Machine (IAM) and its rivals, with exact counts of time and space.
//!
//! Parse a [`Term`], choose a [`Machine`] and a [`Goal`], and read the [`Outcome`]. A limit is an
//! ordinary [`Answer`]. The crate opens no file, prints nothing and starts no thread.
//!
//! ```
//! use liam_engine::{Answer, Goal, Limits, Machine, Term};
//!
//! let term: Term = r"let two = \f x. f (f x) in two two".parse()?;
//! let outcome = Machine::IAM.run(&term, Goal::NormalForm, Limits::default().steps(10_000))?;
//! assert_eq!(outcome.answer, Answer::Normal(Box::new(r"\f x. f (f (f (f x)))".parse()?)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Observer`] watches a run:
//!
//! ```
//! use liam_engine::{Goal, Limits, Machine, Snapshot};
//!
//! let mut seen = Vec::new();
//! let mut observer = |snapshot: &Snapshot| seen.extend(snapshot.transition);
//! Machine::KAM.observe(&r"(\x. x) y".parse()?, Goal::Auto, Limits::default(), &mut observer)?;
//! assert_eq!(seen, ["sea", "beta", "sub"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`syntax`] has the other notations, [`program`] reads definitions and imports, [`data`] decodes
//! normal forms, [`generate`] makes terms to measure, [`search`] ranks them, [`explain`] says
//! where a cost lies, [`turing`] encodes Turing machines,
//! and [`theory`] is the paper behind the IAM, executable.
#![warn(missing_docs)]

mod count;
pub mod data;
pub mod explain;
pub mod generate;
mod machine;
mod net;
pub mod program;
mod runtime;
pub mod search;
pub mod syntax;
mod term;
pub mod theory;
pub mod turing;

pub use count::{Count, NotACount};
pub use machine::{Machine, MachineError};
pub use runtime::clock::Clock;
pub use runtime::limit::{Limit, Limits};
pub use runtime::outcome::{Answer, Goal, Observer, Outcome, Snapshot};
pub use term::{Node, Shape, Term};
