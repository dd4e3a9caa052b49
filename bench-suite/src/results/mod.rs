//! The results file: a header line, records in any order, and a line that closes a finished batch.

pub mod contrast;
mod header;
mod join;
mod line;
pub mod machines;
mod measure;
mod reader;
mod record;
mod run_set;
pub mod words;

pub use header::{Computer, Footer, Header, InputDigest, Settings, Shard, StoredSource};
pub use join::{Files, Omissions, TermRuns};
pub use line::push_line;
pub use measure::Measure;
pub use reader::{Damage, Line, Reader};
pub use record::{Digest, Exact, LimitName, Record, Transitions, Verdict};
pub use run_set::RunSet;
