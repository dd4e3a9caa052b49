//! A machine with its input.

use super::machine::{Alphabet, BLANK, Symbol, TuringMachine};
use super::repeats;
use crate::syntax::Diagnostic;

/// A machine with its input, which can be run directly or encoded.
#[derive(Clone, Debug)]
pub struct Computation {
    pub(super) machine: TuringMachine,
    /// The machine's, and then the symbols that only the input has.
    pub(super) alphabet: Alphabet,
    pub(super) input: Vec<Symbol>,
    /// The head's place in the input, or its end.
    pub(super) head: usize,
}

impl TuringMachine {
    /// The machine on the input `tape`, in which `x{n}` and `(xy){n}` repeat; with none, on the input
    /// that its text gives, if any. An error's span lies in `tape`.
    pub fn on(&self, tape: Option<&str>, parameters: &[(&str, u32)]) -> Result<Computation, Diagnostic> {
        let signs = match tape {
            Some(tape) => repeats::expand(tape, parameters)?,
            None => self.0.default_input.chars().collect(),
        };
        let error = |message: String| Diagnostic::new(0..0, message);
        repeats::check_length(signs.len()).map_err(error)?;
        let (mut alphabet, mut input, mut head) = (self.0.alphabet.clone(), Vec::new(), None);
        for sign in signs {
            match sign {
                ' ' | '_' => input.push(BLANK),
                '*' if self.0.marks_head && head.is_some() => {
                    return Err(error("`*` stands before the head, so an input has only one".into()));
                }
                '*' if self.0.marks_head => head = Some(input.len()),
                _ => input.push(alphabet.rank(sign).map_err(error)?),
            }
        }
        Ok(Computation { machine: self.clone(), alphabet, input, head: head.unwrap_or(0) })
    }
}

impl Computation {
    /// The symbols of the input that the machine has no word of, unless it has a rule for any symbol.
    pub fn strange_symbols(&self) -> &[char] {
        let machine = &self.machine.0;
        let reads_any = machine.rules.iter().any(|rule| rule.condition.read.is_none());
        if reads_any { &[] } else { &self.alphabet.0[machine.alphabet.0.len()..] }
    }
}
