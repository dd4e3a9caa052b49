//! Anthony Morphett's format: `state read write move next`, with `*` for anything.

use super::words::{self, Word};
use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::quote;
use crate::turing::machine::{Action, Condition, Description, Rule};

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new('_');
    machine.marks_head = true;
    machine.start = machine.state("0").map_err(|why| Diagnostic::new(0..0, why))?;
    for line in words::lines(text) {
        let (code, comment) = line.cut(";");
        if let Some(input) = comment.and_then(|comment| comment.cut("$INITIAL_TAPE:").1) {
            input.text.clone_into(&mut machine.default_input);
        }
        if code.text.is_empty() {
            continue;
        }
        let rule = rule(code, &mut machine)?;
        if let Some(state) = rule.condition.state.map(|state| &machine.states[state as usize])
            && halts(state)
        {
            let message = format!("this rule never applies, as the machine halts in {}", quote(state));
            machine.warn(code.span(), || message);
        } else if let Some(earlier) = machine.add(rule)? {
            machine.warn(code.span(), || {
                let line = words::line_of(text, earlier.span.start);
                format!("this rule replaces that of line {line}, which has the same state and symbol")
            });
        }
    }
    machine.halting = machine.states.iter().map(|state| halts(state)).collect();
    if machine.rules.iter().all(|rule| rule.condition.state.is_some_and(|state| state != machine.start)) {
        let span = machine.rules.first().map_or(0..0, |rule| rule.span.clone());
        machine.warn(span, || "the machine starts in the state `0`, which has no rule".into());
    }
    Ok(machine)
}

fn halts(state: &str) -> bool {
    state.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

fn rule(line: Word<'_>, machine: &mut Description) -> Result<Rule, Diagnostic> {
    let words = line.split(char::is_whitespace).filter(|word| !word.text.is_empty());
    let mut words: Vec<Word<'_>> = words.take(7).collect();
    // A breakpoint.
    if words.len() == 6 && words[5].text == "!" {
        words.pop();
    }
    let [state, read, write, direction, next] = words[..] else {
        return Err(line.unexpected("a rule of five words, `state read write move next`"));
    };
    let [state, read, write, next] =
        [state, read, write, next].map(|word| (word.text != "*").then_some(word));
    let condition = Condition {
        state: state.map(|state| state.state(machine)).transpose()?,
        read: read.map(|read| read.symbol(machine)).transpose()?.map(|symbol| vec![symbol]),
    };
    let write = write.map(|write| write.symbol(machine)).transpose()?;
    let direction = direction.direction(["l", "*", "r"], "a move, `l`, `r` or `*`")?;
    let next = next.map(|next| next.state(machine)).transpose()?;
    Ok(Rule { condition, action: Action { next, tapes: vec![(write, direction)] }, span: line.span() })
}
