//! A Turing machine as an input: from its file to its term.

use liam_engine::program::{Loaded, Options, Reader};
use liam_engine::syntax::Diagnostic;
use liam_engine::turing::{Computation, Encoding, TuringMachine};

use crate::corpus::entry::Entry;
use crate::corpus::libraries::{Libraries, most_definition_bytes};
use crate::corpus::problem::Problem;
use crate::corpus::text::Text;
use crate::lines;

/// A machine with its text, which errors point into.
pub struct MachineFile {
    label: String,
    text: String,
    machine: TuringMachine,
}

/// A machine on its input, and the program that it becomes.
pub struct Encoded {
    pub computation: Computation,
    pub encoding: Encoding,
    pub program: String,
}

impl MachineFile {
    pub(super) fn read(entry: &Entry, source: &Text) -> Result<Self, Problem> {
        let label = source.label.clone();
        if entry.shaping.io.is_some() {
            return Err(Problem::new(format!(
                "{label}: a Turing machine takes its input from --tape, not --io"
            )));
        } else if entry.promise.is_some() {
            let why = "a Turing machine is checked against its direct run, so a suite gives it no answer";
            return Err(Problem::new(format!("{label}: {why}")));
        }
        let text = source.origin.open().and_then(|input| lines::read_all(input, most_definition_bytes()));
        let text = text.map_err(|error| Problem::new(format!("cannot read {label}: {error}")))?;
        match TuringMachine::read(&text) {
            Ok(machine) => Ok(Self { label, text, machine }),
            Err(error) => Err(Problem::at(&label, &text, error.span, &error.message)),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    fn place(&self, found: &Diagnostic) -> Problem {
        Problem::at(&self.label, &self.text, found.span.clone(), &found.message)
    }

    /// The machine on the entry's tape, in its encoding.
    pub(super) fn encode(&self, entry: &Entry, parameters: &[(&str, u32)]) -> Result<Encoded, Problem> {
        let tape = entry.shaping.tape.as_deref();
        let computation = self.machine.on(tape, parameters).map_err(|error| match tape {
            Some(tape) => Problem::at("--tape", tape, error.span, &error.message),
            None => Problem::new(format!("{}: in $INITIAL_TAPE: {}", self.label, error.message)),
        })?;
        let encoding = entry.shaping.encoding.unwrap_or(self.machine.default_encoding());
        let program = computation.program(encoding).map_err(|error| self.place(&error))?;
        Ok(Encoded { computation, encoding, program })
    }

    pub(super) fn warnings(&self, encoded: &Encoded) -> Vec<Problem> {
        let strange = encoded.computation.strange_symbols().first();
        let strange =
            strange.map(|sign| format!("{}: the input has `{sign}`, which no rule reads", self.label));
        self.machine
            .warnings()
            .iter()
            .map(|warning| self.place(warning))
            .chain(strange.map(Problem::new))
            .collect()
    }

    /// The program's term. Its free names are the states, so no warning about them is kept.
    pub(super) fn load(&self, entry: &Entry, encoded: &Encoded, mapped: bool) -> Result<Loaded, Problem> {
        let mut options = Options::default();
        let Options { fix, limits, .. } = Libraries::options(&entry.shaping, entry.lets);
        (options.fix, options.limits) = (fix, limits);
        let label = format!("{} (program)", self.label);
        let (program, terms) = Reader::new(options).read(label, &encoded.program);
        let loaded = if mapped { program.load_mapped(&terms[0], &[]) } else { program.load(&terms[0], &[]) };
        loaded.map_err(|error| {
            Problem::new(format!("{}: its term is too large: {}", self.label, error.message))
        })
    }
}
