//! Inputs with repetition: `1{n}`, `(01){n}`.

use super::machine::TuringMachine;
use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::quote;

/// Whether the input `tape` repeats anything `parameter` times.
pub fn tape_uses(tape: &str, parameter: &str) -> bool {
    pieces(tape).any(|(_, piece)| matches!(piece, Piece::Count(count) if count == parameter))
}

enum Piece<'t> {
    Sign(char),
    /// A bracket is a symbol, unless a count follows its pair.
    Open,
    Close,
    Count(&'t str),
    Unclosed,
}

/// Each piece with its first byte.
fn pieces(tape: &str) -> impl Iterator<Item = (usize, Piece<'_>)> {
    let mut rest = tape;
    std::iter::from_fn(move || {
        let (at, mut signs) = (tape.len() - rest.len(), rest.chars());
        let (first, after) = (signs.next()?, signs.as_str());
        let piece;
        (piece, rest) = match (first, signs.next()) {
            ('\\', Some(sign @ ('(' | ')' | '{' | '}' | '\\'))) => (Piece::Sign(sign), signs.as_str()),
            ('(', _) => (Piece::Open, after),
            (')', _) => (Piece::Close, after),
            ('{', _) => match after.split_once('}') {
                Some((count, after)) => (Piece::Count(count.trim()), after),
                None => (Piece::Unclosed, ""),
            },
            (sign, _) => (Piece::Sign(sign), after),
        };
        Some((at, piece))
    })
}

/// What a count would repeat.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Sign,
    Open,
    /// A pair of brackets, with the place of the first.
    Group(usize),
}

pub(super) fn expand(tape: &str, parameters: &[(&str, u32)]) -> Result<Vec<char>, Diagnostic> {
    let (mut signs, mut open, mut last) = (Vec::new(), Vec::new(), Last::Nothing);
    for (at, piece) in pieces(tape) {
        let error = |message: String| Diagnostic::new(at..at, message);
        last = match piece {
            Piece::Sign(sign) => {
                signs.push(sign);
                Last::Sign
            }
            Piece::Open => {
                open.push(signs.len());
                signs.push('(');
                Last::Open
            }
            Piece::Close => {
                signs.push(')');
                open.pop().map_or(Last::Sign, Last::Group)
            }
            Piece::Unclosed => {
                return Err(error(r"this `{` is never closed; the symbol is written `\{`".into()));
            }
            Piece::Count(count) => {
                if let Last::Open = last {
                    open.pop();
                }
                let times = value(count, parameters).map_err(error)?;
                repeat(&mut signs, last, times).map_err(error)?;
                Last::Nothing
            }
        };
    }
    Ok(signs)
}

fn value(count: &str, parameters: &[(&str, u32)]) -> Result<usize, String> {
    if let Some(&(_, value)) = parameters.iter().find(|(name, _)| *name == count) {
        Ok(value as usize)
    } else if !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit()) {
        Ok(count.parse().unwrap_or(usize::MAX))
    } else if count.starts_with(char::is_alphabetic) && count.chars().all(char::is_alphanumeric) {
        Err(format!("{} has no value; give it one, as with --param {count}=8", quote(count)))
    } else {
        Err(format!("expected a number or a parameter between the braces, found {}", quote(count)))
    }
}

fn repeat(signs: &mut Vec<char>, last: Last, times: usize) -> Result<(), String> {
    let unit: Vec<char> = match last {
        Last::Nothing => {
            return Err("a count must follow a symbol or a group, as in `1{n}` or `(01){n}`".into());
        }
        Last::Sign | Last::Open => signs.pop().into_iter().collect(),
        Last::Group(start) => {
            let group = signs.split_off(start);
            group[1..group.len() - 1].to_vec()
        }
    };
    let length = unit.len().saturating_mul(times);
    check_length(length.saturating_add(signs.len()))?;
    signs.extend(unit.iter().cycle().take(length));
    Ok(())
}

pub(super) fn check_length(length: usize) -> Result<(), String> {
    if length > TuringMachine::MAX_INPUT {
        return Err(format!("an input may have at most {} symbols", TuringMachine::MAX_INPUT));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_and_groups_repeat() {
        for (tape, expanded) in [
            ("1{n}0", "1110"),
            ("(ab){2}c{0}", "abab"),
            ("(1{n}0){2}", "11101110"),
            ("({n}){n}", "((()))"),
            ("(()){2}(x)", "()()(x)"),
            (r"\{{2}\(a\){2}\x", r"{{(a))\x"),
            ("(){99999999999999999999}é{ n }", "ééé"),
        ] {
            assert_eq!(String::from_iter(expand(tape, &[("n", 3)]).unwrap()), expanded);
        }
        for tape in ["{n}", "1{n}{n}", "1{m}", "1{n", "1{}", "1{n+1}", "(1{1000}){1001}"] {
            assert!(expand(tape, &[("n", 3)]).is_err(), "{tape}");
        }
        assert!(tape_uses("0(1{ n })", "n") && !tape_uses(r"1\{n}", "n") && !tape_uses("n{m}", "n"));
    }
}
