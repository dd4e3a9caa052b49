//! The format of turingmachinesimulator.com: `state,r1,…,rk`, and then a line `next,w1,…,wk,m1,…,mk`.

use super::words::{self, Word};
use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::quote;
use crate::turing::machine::{Action, Condition, Description, Rule, TuringMachine};

#[derive(Clone, Copy)]
enum Key {
    Name,
    Init,
    Accept,
}

/// A line such as `init: q0`.
fn setting(line: Word<'_>) -> Option<(Key, Word<'_>)> {
    let (key, value) = line.cut(":");
    let keys = [("name", Key::Name), ("init", Key::Init), ("accept", Key::Accept)];
    Some((keys.into_iter().find(|(name, _)| key.text.eq_ignore_ascii_case(name))?.1, value?))
}

/// A rule of Morphett's can read a comma, but then has a word that is not next to one.
pub(super) fn may_start(line: Word<'_>) -> bool {
    let code = line.cut("//").0;
    setting(code).is_some()
        || (code.text.contains(',')
            && fields(code).iter().all(|field| !field.text.contains(char::is_whitespace)))
}

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new('_');
    machine.counts_failure = false;
    let (mut start, mut accepting) = (None, None::<Vec<Word<'_>>>);
    let mut lines = words::lines(text).map(|line| line.cut("//").0).filter(|code| !code.text.is_empty());
    while let Some(line) = lines.next() {
        match setting(line) {
            Some((Key::Name, _)) => {}
            Some((Key::Init, _)) if start.is_some() => return Err(line.error("`init:` is given twice")),
            Some((Key::Init, state)) => start = Some((state.state(&mut machine)?, state)),
            Some((Key::Accept, states)) => accepting.get_or_insert_default().extend(states.split(is_comma)),
            None => add_rule(text, line, lines.next().filter(|&next| setting(next).is_none()), &mut machine)?,
        }
    }
    let missing = || Diagnostic::new(0..0, "the start state is missing; add a line such as `init: q0`");
    let (start, word) = start.ok_or_else(missing)?;
    machine.start = start;
    if machine.rules.iter().all(|rule| rule.condition.state != Some(start)) {
        machine.warn(word.span(), || format!("the start state {} has no rule", quote(word.text)));
    }
    machine.accepting = accepting.map(|states| mark(&states, &mut machine));
    Ok(machine)
}

/// Whether each state is among `states`.
fn mark(states: &[Word<'_>], machine: &mut Description) -> Vec<bool> {
    let mut marked = vec![false; machine.states.len()];
    for word in states.iter().filter(|word| !word.text.is_empty()) {
        match machine.known_state(word.text) {
            Some(state) => marked[state as usize] = true,
            None => machine.warn(word.span(), || format!("no rule leads to the state {}", quote(word.text))),
        }
    }
    marked
}

fn is_comma(c: char) -> bool {
    c == ','
}

/// The fields of a line, as far as a rule could have them.
fn fields(line: Word<'_>) -> Vec<Word<'_>> {
    line.split(is_comma).take(2 * TuringMachine::MAX_TAPES + 2).collect()
}

fn add_rule(
    text: &str,
    first: Word<'_>,
    second: Option<Word<'_>>,
    machine: &mut Description,
) -> Result<(), Diagnostic> {
    let condition = condition(first, machine)?;
    let second = second.ok_or_else(|| first.error("this rule has no second line, `next,write,move`"))?;
    let action = action(second, machine)?;
    match machine.add(Rule { condition, action: action.clone(), span: first.span() })? {
        Some(earlier) if earlier.action != action => Err(first.error(format!(
            "this rule conflicts with that of line {}, which has the same state and symbols",
            words::line_of(text, earlier.span.start)
        ))),
        _ => Ok(()),
    }
}

fn condition(line: Word<'_>, machine: &mut Description) -> Result<Condition, Diagnostic> {
    let fields = fields(line);
    let tapes = fields.len() - 1;
    if tapes == 0 {
        return Err(line.unexpected("`name:`, `init:`, `accept:` or a rule's first line, `state,read`"));
    } else if tapes > TuringMachine::MAX_TAPES {
        return Err(line.error(format!("a machine may have at most {} tapes", TuringMachine::MAX_TAPES)));
    } else if machine.rules.is_empty() {
        machine.tapes = tapes;
    } else if tapes != machine.tapes {
        return Err(
            line.unexpected(&format!("a rule's first line, `state{}`", ",read".repeat(machine.tapes)))
        );
    }
    let state = fields[0].state(machine)?;
    let read = fields[1..].iter().map(|field| field.symbol(machine)).collect::<Result<_, _>>()?;
    Ok(Condition { state: Some(state), read: Some(read) })
}

fn action(line: Word<'_>, machine: &mut Description) -> Result<Action, Diagnostic> {
    let (fields, count) = (fields(line), machine.tapes);
    if fields.len() != 2 * count + 1 {
        let shape = format!("next{}{}", ",write".repeat(count), ",move".repeat(count));
        return Err(line.unexpected(&format!("a rule's second line, `{shape}`")));
    }
    let next = fields[0].state(machine)?;
    let mut tapes = Vec::new();
    for (write, direction) in fields[1..=count].iter().zip(&fields[count + 1..]) {
        let write = write.symbol(machine)?;
        tapes.push((Some(write), direction.direction(["<l", "-", ">r"], "a move, `<`, `>` or `-`")?));
    }
    Ok(Action { next: Some(next), tapes })
}
