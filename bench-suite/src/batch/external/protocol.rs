//! The two JSON lines of an exchange with an external machine.

use std::collections::BTreeMap;
use std::sync::Once;
use std::time::Duration;

use liam_engine::syntax::{self, LetMode};
use liam_engine::{Answer, Goal, Limit, Limits, Machine, Node, Shape, Term};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::plan::external::Notation;
use crate::plan::{External, Plan};
use crate::results::{self, Exact, LimitName, Record, Transitions, Verdict};
use crate::show;

#[derive(Serialize)]
struct Request {
    term: String,
    depth: Value,
    nf: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    take: Option<u64>,
    max_steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    space: Option<&'static str>,
}

pub fn request(machine: &External, term: &Term, plan: &Plan) -> Result<Vec<u8>, String> {
    let pure = machine.pure.then(|| term.without_es());
    let term = pure.as_ref().unwrap_or(term);
    let term = match machine.notation {
        Notation::Named => Ok(term.to_string()),
        Notation::Debruijn => syntax::to_de_bruijn(term),
        Notation::Blc => syntax::to_bits(term),
    };
    let request = Request {
        term: term.map_err(|error| format!("with --external-notation, {error}"))?,
        depth: if let Goal::Depth(depth) = plan.goal { json!(depth) } else { json!("auto") },
        nf: plan.goal.normalises(),
        take: if let Goal::Take(items) = plan.goal { Some(items) } else { None },
        max_steps: plan.max_steps,
        space: plan.counts_bits().then(|| plan.space.name()),
    };
    let mut line = Vec::with_capacity(request.term.len() + 128);
    results::push_line(&mut line, &request);
    Ok(line)
}

/// A reply as it is written.
#[derive(Default, Deserialize)]
pub struct Parsed {
    error: Option<String>,
    result: Option<Verdict>,
    steps: Option<Exact>,
    transitions: Option<Transitions>,
    peak_cells: Option<Exact>,
    peak_bits: Option<Exact>,
    total_bits: Option<Exact>,
    peak_bytes: Option<u64>,
    depth: Option<u64>,
    seconds: Option<f64>,
    #[serde(flatten)]
    unknown: BTreeMap<String, IgnoredAny>,
}

const EXAMPLE: &str = r#"{"result":{"kind":"abstraction"},"steps":7}"#;

fn cause(text: &str, error: &serde_json::Error) -> String {
    let words = error.to_string().replace("line 1 ", "");
    match serde_json::from_str::<Value>(text) {
        Err(_) if text.starts_with("{'") => {
            "JSON has double quotes; in Python, print json.dumps(reply)".into()
        }
        Err(_) => format!("it is not JSON: {words}"),
        Ok(reply) if reply.get("result").is_some_and(|result| !result.is_object()) => {
            r#"`result` must be an object with a `kind`, such as {"kind":"normal","term":"\\x. x"}"#.into()
        }
        Ok(_) => words,
    }
}

/// Fails on a line that is no reply, after which the program cannot be trusted with the next term.
pub fn parse(line: &[u8]) -> Result<Parsed, String> {
    let text = String::from_utf8_lossy(line);
    let text = text.trim_start_matches('\u{feff}').trim();
    let no_reply =
        |cause: &str| format!("{} is no reply: {cause}. A reply is like {EXAMPLE}", show::quoted(text));
    if !text.starts_with('{') {
        return Err(no_reply("expected a JSON object; other output belongs on standard error"));
    }
    let parsed: Parsed = serde_json::from_str(text)
        .or_else(|_| serde_json::from_str(&with_long_numbers_quoted(text)))
        .map_err(|error| no_reply(&cause(text, &error)))?;
    match &parsed {
        Parsed { error: Some(_), .. } | Parsed { result: Some(Verdict::Error { .. }), .. } => Ok(parsed),
        Parsed { result: None, .. } => Err(no_reply("it has neither `result` nor `error`")),
        Parsed { steps: None, .. } => Err(no_reply("it has no `steps`")),
        Parsed { seconds: Some(..0.0), .. } => Err(no_reply("its `seconds` is negative")),
        _ => Ok(parsed),
    }
}

/// Python writes a count of any size as a number, which serde would round.
fn with_long_numbers_quoted(text: &str) -> String {
    let (mut quoted, mut rest, mut in_string) = (String::with_capacity(text.len()), text, false);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\\' => rest.ceil_char_boundary(2),
            '0'..='9' if !in_string => {
                rest.find(|c| !matches!(c, '0'..='9' | '.' | 'e' | 'E')).unwrap_or(rest.len())
            }
            _ => first.len_utf8(),
        };
        in_string ^= first == '"';
        let (piece, after) = rest.split_at(length);
        let mark = if length >= 20 && piece.bytes().all(|byte| byte.is_ascii_digit()) { "\"" } else { "" };
        quoted.extend([mark, piece, mark]);
        rest = after;
    }
    quoted
}

/// A run of an external machine.
pub struct Reply {
    pub answer: Answer,
    /// What stands for the part of a list that `take` leaves out.
    pub hole: Option<String>,
    /// Whether the answer is given as a normal form, and is none.
    pub has_redex: bool,
    pub seconds: f64,
    costs: Box<Parsed>,
}

impl Parsed {
    pub fn into_reply(
        mut self,
        machine: &External,
        term: &Term,
        goal: Goal,
        taken: Duration,
    ) -> Result<Reply, String> {
        self.warn_of_unknown(&machine.program.name);
        let mut has_redex = false;
        let answer = match (self.error.take(), self.result.take()) {
            (Some(message), _) | (_, Some(Verdict::Error { message })) => {
                return Err(format!("it declines the term: {}", show::plain(&show::shorten(&message, 2000))));
            }
            (_, Some(Verdict::Limit { limit })) => Answer::Limit(match limit {
                LimitName::Steps => Limit::Steps,
                LimitName::Memory => Limit::Memory,
                LimitName::Time => Limit::Time,
            }),
            (_, Some(Verdict::Normal { term })) if goal.normalises() => {
                let term = read_term(&term, machine.notation)?;
                has_redex = term.nodes().iter().any(is_redex);
                let abstractions =
                    term.nodes().iter().take_while(|node| matches!(node.shape(), Shape::Lam(_)));
                self.depth = Some(abstractions.count() as u64);
                if has_redex { Answer::Normal(term.into()) } else { with_usual_names(&term)? }
            }
            (_, Some(Verdict::Normal { .. })) => {
                return Err("it gives a normal form, though `nf` is false".into());
            }
            _ if goal.normalises() => return Err("it gives no normal form, though `nf` is true".into()),
            (_, Some(Verdict::Bound { index, args })) => Answer::Bound { index, args },
            (_, Some(Verdict::Free { name, args })) => Answer::Free { name, args },
            _ => Answer::Abstraction,
        };
        if let (Goal::Depth(depth), None) = (goal, self.depth) {
            self.depth = Some(depth.into());
        }
        let hole = matches!(goal, Goal::Take(_)).then(|| hole(term));
        let seconds = self.seconds.unwrap_or(taken.as_secs_f64());
        Ok(Reply { answer, hole, has_redex, seconds, costs: Box::new(self) })
    }

    fn warn_of_unknown(&self, machine: &str) {
        static SAID: Once = Once::new();
        if let Some(field) = self.unknown.keys().next() {
            let field = show::quoted(field);
            SAID.call_once(|| {
                show::warning(format_args!(
                    "{machine} replies with the field {field}, which liam does not keep"
                ))
            });
        }
    }
}

/// In the notation of the request, or else with names.
fn read_term(text: &str, notation: Notation) -> Result<Term, String> {
    let read = |notation: syntax::Notation| syntax::parse(text, notation, LetMode::Plain);
    let asked = match notation {
        Notation::Named => None,
        Notation::Debruijn => Some(syntax::Notation::DeBruijn),
        Notation::Blc => Some(syntax::Notation::Bits),
    };
    let parsed = asked.and_then(|asked| read(asked).ok()).map_or_else(|| read(syntax::Notation::Named), Ok);
    let unreadable = |cause: &str| format!("its normal form {} cannot be read: {cause}", show::quoted(text));
    parsed.map(|parsed| parsed.term).map_err(|error| unreadable(&error.message))
}

fn is_redex(node: &Node) -> bool {
    match node.shape() {
        Shape::App(function, _) => matches!(function.shape(), Shape::Lam(_)),
        shape => matches!(shape, Shape::Es(..)),
    }
}

/// A run names the binders as every machine's records do, so that equal normal forms are equal texts.
fn with_usual_names(normal: &Term) -> Result<Answer, String> {
    let run = Machine::LAZY_KAM.run(normal, Goal::NormalForm, Limits::default().bytes(Limits::MAX_BYTES));
    let answer = run.ok().map(|outcome| outcome.answer).filter(|answer| matches!(answer, Answer::Normal(_)));
    answer.ok_or_else(|| "its normal form is too large to check".into())
}

/// `_`, with primes if the term has that name free.
fn hole(term: &Term) -> String {
    let is_free = |name: &str| {
        term.nodes().iter().any(|node| matches!(node.shape(), Shape::Free) && term.name(node) == Some(name))
    };
    let mut hole = "_".to_owned();
    while is_free(&hole) {
        hole.push('\'');
    }
    hole
}

impl Reply {
    /// Of a process that had to be ended, whose counts are unknown.
    pub fn out_of_time(timeout: Duration) -> Self {
        let (answer, seconds) = (Answer::Limit(Limit::Time), timeout.as_secs_f64());
        Self { answer, hole: None, has_redex: false, seconds, costs: Box::default() }
    }

    pub fn write_costs(&self, record: &mut Record) {
        let costs = &self.costs;
        (record.depth, record.peak_bytes) = (costs.depth, costs.peak_bytes);
        record.steps.clone_from(&costs.steps);
        record.transitions.clone_from(&costs.transitions);
        record.peak_cells.clone_from(&costs.peak_cells);
        record.peak_bits.clone_from(&costs.peak_bits);
        record.total_bits.clone_from(&costs.total_bits);
        record.exchange_timed = costs.seconds.is_none();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_of_any_size_is_exact_and_texts_stay_as_they_are() {
        let (long, name) = ("1".repeat(30), r#"\"123456789012345678901234é\\"#);
        let line = format!(
            r#"{{"result":{{"kind":"free","name":"{name}","args":1}},"seconds":0.{long},"steps":{long}}}"#
        );
        let parsed = parse(line.as_bytes()).ok().unwrap();
        assert_eq!(parsed.steps.unwrap().0.to_string(), long);
        let name = "\"123456789012345678901234é\\".into();
        assert_eq!(parsed.result, Some(Verdict::Free { name, args: 1 }));
    }
}
