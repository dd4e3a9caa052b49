//! Searches over many terms: a [`Judge`] gives each a [`Score`], or proves that it [`diverges`].
//!
//! ```
//! use liam_engine::generate::ClosedTerms;
//! use liam_engine::search::{Judge, Measure, Ruling};
//! use liam_engine::{Goal, Limits};
//!
//! let mut judge = Judge::new(Measure::NormalBits, None, Goal::NormalForm, Limits::default())?;
//! let (terms, mut longest, mut loops) = (ClosedTerms::new(24)?, 0, 0);
//! judge.sweep(&terms, 0..terms.count(), |_rank, ruling| match ruling {
//!     Ruling::Finished(score) => longest = longest.max(score.count.to_u64().unwrap()),
//!     Ruling::Diverges => loops += 1,
//!     _ => {}
//! });
//! assert_eq!((longest, loops), (30, 25));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod closures;
mod derive;
mod judge;
mod memo;
mod proof;
mod scopes;
mod score;
mod short_runs;
mod small_kam;
mod stretch;

pub use judge::{Judge, Ruling};
pub use proof::diverges;
pub use score::{Measure, Score};
