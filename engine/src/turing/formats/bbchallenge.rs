//! The format of bbchallenge: `1RB1LB_1LA1RZ`, a row a state and three characters a symbol.

use super::words::{self, Word};
use crate::syntax::Diagnostic;
use crate::turing::machine::{Action, Condition, Description, Rule, State, Symbol};

const DIGITS: usize = 10;
const LETTERS: usize = 26;

fn code(line: Word<'_>) -> Word<'_> {
    line.cut(";").0.cut("//").0
}

pub(super) fn may_start(line: Word<'_>) -> bool {
    let code = code(line).text;
    code.starts_with(|c: char| c.is_ascii_digit() || c == '-') && !code.contains(char::is_whitespace)
}

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut lines = words::lines(text).map(code).filter(|code| !code.text.is_empty());
    let line = lines.next().ok_or_else(|| Diagnostic::new(0..0, "expected a Turing machine"))?;
    if let Some(second) = lines.next() {
        return Err(second.error("this format has one machine, on one line; give each a file of its own"));
    } else if let Some((at, sign)) = line.text.char_indices().find(|(_, sign)| !sign.is_ascii()) {
        return Err(line.part(at..at + sign.len_utf8()).unexpected("a digit, a letter, `-` or `_`"));
    }
    let rows: Vec<Word<'_>> = line.split(|c| c == '_').take(LETTERS + 1).collect();
    let symbols = check_shape(&rows)?;
    let mut machine = Description::new('0');
    machine.alphabet.0.extend(('1'..='9').take(symbols - 1));
    for letter in ('A'..='Z').take(rows.len()) {
        machine.state(&letter.to_string()).map_err(|why| line.error(why))?;
    }
    for (state, row) in rows.iter().enumerate() {
        for symbol in 0..symbols {
            let cell = row.part(3 * symbol..3 * symbol + 3);
            let condition = Condition { state: Some(state as State), read: Some(vec![symbol as Symbol]) };
            if cell.text != "---" {
                let action = action(cell, &mut machine)?;
                machine.add(Rule { condition, action, span: cell.span() })?;
            }
        }
    }
    machine.halting[rows.len()..].fill(true);
    Ok(machine)
}

/// The number of symbols.
fn check_shape(rows: &[Word<'_>]) -> Result<usize, Diagnostic> {
    let width = rows[0].text.len();
    if let Some(row) = rows.get(LETTERS) {
        Err(row.error("this format has at most 26 states"))
    } else if !width.is_multiple_of(3) || !(1..=DIGITS).contains(&(width / 3)) {
        Err(rows[0].unexpected("a row such as `1RB0LA`, with three characters for each of up to 10 symbols"))
    } else if let Some(row) = rows.iter().find(|row| row.text.len() != width) {
        Err(row.unexpected(&format!("a row of {width} characters, as the first is")))
    } else {
        Ok(width / 3)
    }
}

fn action(cell: Word<'_>, machine: &mut Description) -> Result<Action, Diagnostic> {
    let [write, direction, next] = [0, 1, 2].map(|at| cell.part(at..at + 1));
    let symbols = machine.alphabet.0.len();
    let symbol = write.text.parse().ok().filter(|&symbol: &Symbol| usize::from(symbol) < symbols);
    let symbol = symbol.ok_or_else(|| write.unexpected(&format!("a symbol from 0 to {}", symbols - 1)))?;
    let direction = direction.direction(["l", "", "r"], "a move, `L` or `R`")?;
    if !next.text.starts_with(|c: char| c.is_ascii_uppercase()) {
        return Err(next.unexpected("a state, a capital letter"));
    }
    Ok(Action { next: Some(next.state(machine)?), tapes: vec![(Some(symbol), direction)] })
}
