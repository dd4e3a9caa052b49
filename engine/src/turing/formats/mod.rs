//! The formats that people write Turing machines in.

mod bbchallenge;
mod morphett;
mod two_lines;
mod words;

use std::sync::Arc;

use super::machine::TuringMachine;
use crate::syntax::Diagnostic;

impl TuringMachine {
    /// Reads the format of Anthony Morphett's simulator, of turingmachinesimulator.com or of bbchallenge.
    /// The first line that is no comment tells which.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let first = words::lines(text).find(|line| !line.is_comment());
        let first = first.ok_or_else(|| Diagnostic::new(0..0, "expected a Turing machine, found no rule"))?;
        let machine = if two_lines::may_start(first) {
            two_lines::read(text)
        } else if bbchallenge::may_start(first) {
            bbchallenge::read(text)
        } else {
            morphett::read(text)
        }?;
        Ok(Self(Arc::new(machine)))
    }
}
