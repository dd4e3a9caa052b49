//! Terms and runs within a job's share of a capped process.

use std::sync::Once;

use liam_engine::{Limits, Machine, Term};

use crate::corpus::{LoadedTerm, PendingTerm, Problem};
use crate::host::memory;
use crate::plan::Plan;
use crate::show::{self, number};

/// Generous figures for a node: while it is read, and with a machine's compiled form.
const NODE_BYTES: u64 = 100;
const NODE_BYTES_WITH_TABLE: u64 = 200;

/// The most nodes that these bytes can stand for, but for what they import or compute.
fn most_nodes(bytes: &[u8]) -> u64 {
    let is_text = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
    if !bytes.iter().all(is_text) {
        return 4 * bytes.len() as u64;
    }
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    // A name comes with an application, and two bits may be a node.
    let nodes = |word: &[u8]| if word.iter().all(|byte| b"01".contains(byte)) { word.len() / 2 } else { 0 };
    words.filter(|word| !word.is_empty()).map(|word| nodes(word).max(2) as u64).sum()
}

/// Loads a term, unless reading it could take more than a job's share.
pub fn load<'c>(pending: &PendingTerm<'c>) -> Result<LoadedTerm<'c>, Problem> {
    check(pending).and_then(|()| pending.load())
}

pub fn check(pending: &PendingTerm<'_>) -> Result<(), Problem> {
    let (Some(share), Some(cap)) = (memory::share(), memory::cap()) else { return Ok(()) };
    let needed = pending.bytes().len() as u64 + NODE_BYTES * most_nodes(pending.bytes());
    if needed <= share {
        return Ok(());
    }
    let [needed, share, cap] = [needed, share, cap].map(number::bytes);
    Err(Problem::new(format!(
        "{}: reading this term may take {needed}, and a job has {share} of the {cap} that this process may use; lower -j, or raise the cap",
        pending.name()
    )))
}

/// The memory limit for a run: `max_memory`, or what the cap leaves beside the term.
pub fn allowance(max_memory: u64, machine: Machine, term: &Term) -> u64 {
    let has_table = machine.costs_of() == Machine::IAM && !machine.predicts();
    memory::allowance(
        max_memory,
        term.size() as u64 * if has_table { NODE_BYTES_WITH_TABLE } else { NODE_BYTES },
    )
}

/// The plan's limits, with that memory limit.
pub fn limits(plan: &Plan, machine: Machine, term: &Term) -> Limits {
    plan.limits().bytes(allowance(plan.max_memory, machine, term))
}

pub fn warn_of_cap(allowance: u64) {
    static SAID: Once = Once::new();
    SAID.call_once(|| {
        show::warning(format_args!(
            "a run stopped at {}, below --max-memory, since an rlimit or a cgroup caps this process at {}; lower -j, or raise the cap",
            number::bytes(allowance),
            number::bytes(memory::cap().unwrap_or(0))
        ));
    });
}
