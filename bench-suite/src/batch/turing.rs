//! Reads a Turing machine's result from a record's answer, and checks it against the direct run.

use liam_engine::turing::Halt;
use liam_engine::{Goal, Shape, Term};

use crate::corpus::Encoded;
use crate::host::memory;
use crate::plan::Plan;
use crate::results::{Record, Verdict, contrast};
use crate::show::quoted;

/// A machine that has been run directly.
pub struct DirectRun<'c> {
    encoded: &'c Encoded,
    goal: Goal,
    /// None if it reached a limit.
    halt: Option<Halt>,
}

/// The last state and the first tape, as far as an answer has them.
pub fn decode(encoded: &Encoded, answer: &Verdict) -> (Option<String>, Option<String>) {
    let state = |variable: &str| encoded.computation.state_named(variable).map(str::to_owned);
    match answer {
        Verdict::Free { name, .. } => (state(name), None),
        Verdict::Normal { term } => term.parse().map_or((None, None), |term: Term| {
            let head = if let Shape::App(head, _) = term.root().shape() { term.name(head) } else { None };
            (head.and_then(state), encoded.computation.tape_in(&term))
        }),
        _ => (None, None),
    }
}

impl<'c> DirectRun<'c> {
    pub fn new(encoded: &'c Encoded, plan: &Plan) -> Self {
        // A tape that grows is for a while there twice.
        let limits = plan.limits().bytes(memory::allowance(plan.max_memory, 0) / 2);
        Self { encoded, goal: plan.goal, halt: encoded.computation.run(limits).ok() }
    }

    /// Fills in what the record says of the Turing machine. Gives what is wrong with it, if anything is.
    pub fn fill(&self, record: &mut Record) -> Option<String> {
        record.encoding = Some(self.encoded.encoding.name().into());
        (record.halt, record.output) = decode(self.encoded, &record.result);
        record.partial = None;
        let halt = self.halt.as_ref()?;
        (record.turing_steps, record.turing_cells) = (Some(halt.steps), Some(halt.cells));
        if !record.result.is_answer() {
            return None;
        }
        let wrong = self.mismatch(record, halt);
        record.as_expected = Some(wrong.is_none());
        record.accepted = halt.accepted.filter(|_| wrong.is_none());
        wrong
    }

    fn mismatch(&self, record: &Record, halt: &Halt) -> Option<String> {
        let (state, tape) = (quoted(&halt.state), quoted(&halt.tape));
        match (&record.halt, &record.output) {
            (None, _) => Some(format!("the answer is no state, but the Turing machine halts in {state}")),
            (Some(found), _) if *found != halt.state => {
                Some(format!("the last state is {}, but the Turing machine halts in {state}", quoted(found)))
            }
            (_, Some(found)) if *found != halt.tape => {
                let place = contrast::texts(found, &halt.tape);
                Some(format!("the tape is {}, but the Turing machine leaves {tape}{place}", quoted(found)))
            }
            (_, None) if self.goal == Goal::NormalForm => {
                Some(format!("the answer has no tape, but the Turing machine leaves {tape}"))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use liam_engine::turing::{Encoding, TuringMachine};

    use super::*;
    use crate::plan::Choices;

    #[test]
    fn another_state_or_tape_is_wrong() {
        let computation = TuringMachine::read("0 _ a r halt").unwrap().on(None, &[]).unwrap();
        let encoded = Encoded { computation, encoding: Encoding::Plain, program: String::new() };
        let direct = DirectRun::new(&encoded, &Choices { nf: true, ..Choices::default() }.plan());
        for (answer, fault) in [
            (r"halt (\n c. c (\x y. y) (\n c. n))", None),
            (r"q0 (\n c. c (\x y. y) (\n c. n))", Some("the last state is")),
            (r"halt (\n c. n)", Some("the tape is")),
            ("halt x", Some("the answer has no tape")),
            (r"\x. x", Some("the answer is no state")),
        ] {
            let mut record = Record::bare("t".into(), "kam", Verdict::Normal { term: answer.into() });
            let found = direct.fill(&mut record).unwrap_or_default();
            assert!(found.starts_with(fault.unwrap_or_default()), "{found}");
            assert_eq!((record.as_expected, record.turing_steps), (Some(fault.is_none()), Some(1)));
        }
    }
}
