//! What a run has computed, as text: a program's output, or the normal form so far.

use liam_engine::data::{Ending, Io};

use super::run::Run;
use crate::results::{Record, contrast};
use crate::show::{self, number};

/// How much of a normal form so far a record keeps. Only very long names reach the second bound.
const PARTIAL_NODES: usize = 400;
const PARTIAL_CHARACTERS: usize = 8000;

/// Why an output that ends so after `done` items is no list of this kind, if it is none.
pub fn complaint(io: Io, done: u64, ending: Ending) -> Option<String> {
    let item = io.name().trim_end_matches('s');
    let why = match ending {
        Ending::BadItem => format!("item {} is no {item}", done + 1),
        Ending::BadRest if done == 0 => r"it is neither `\z. z head tail` nor `\x y. y`".into(),
        Ending::BadRest => format!("it does not go on as a list after {}", number::counted(done, item)),
        _ => return None,
    };
    Some(format!("the output is no list of {}: {why}", io.name()))
}

/// Fills in `output` or `partial`. Gives what is wrong with the output, if anything is.
pub fn fill(record: &mut Record, run: &Run, io: Option<Io>, expected: Option<&str>) -> Option<String> {
    let Some(io) = io else {
        let partial = run.partial_start(PARTIAL_NODES).filter(|term| term.size() > 1);
        record.partial = partial.map(|term| show::clipped(term, PARTIAL_CHARACTERS));
        return None;
    };
    let output = io.decode(run.computed()?.as_ref());
    let text = record.output.insert(String::from_utf8_lossy(&output.text).into_owned());
    let differs = |expected: &&str| match output.ending {
        Ending::Whole => expected.as_bytes() != output.text,
        _ => !expected.as_bytes().starts_with(&output.text),
    };
    let mismatch = expected.filter(differs).map(|expected| {
        let place = contrast::texts(text, expected);
        let [text, expected] = [&**text, expected].map(show::quoted);
        format!("the output is {text}, but {expected} is expected{place}")
    });
    let wrong = complaint(io, output.text.len() as u64, output.ending).or(mismatch);
    if wrong.is_some() || (expected.is_some() && record.result.is_answer()) {
        record.as_expected = Some(wrong.is_none());
    }
    wrong
}
