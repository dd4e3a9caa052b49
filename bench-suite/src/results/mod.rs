//! The results file: a header line, records in any order, and a line that closes a finished batch.

mod header;
mod reader;
mod record;
mod run_set;

pub use header::{Computer, Footer, Header, InputDigest, Settings, Shard};
pub use reader::{Line, Reader};
#[cfg(test)]
pub use record::LimitName;
pub use record::{Digest, Exact, Record, Transitions, Verdict};
pub use run_set::RunSet;

/// Appends `value` as one line of JSON.
pub fn push_line(out: &mut Vec<u8>, value: &impl serde::Serialize) {
    serde_json::to_writer(&mut *out, value).expect("these types are valid JSON, and memory takes any bytes");
    out.push(b'\n');
}
