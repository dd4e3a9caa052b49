//! Laws and numbers, as liam writes them, for LaTeX's math mode.

use crate::show::number::RAISED;

pub fn latex(formula: &str) -> String {
    let (mut tex, mut rest) = (String::new(), formula);
    while let Some(c) = rest.chars().next() {
        let raised = rest.find(|c| !RAISED.contains(&c)).unwrap_or(rest.len());
        if raised > 0 {
            let digits = rest[..raised].chars().filter_map(|c| RAISED.iter().position(|digit| *digit == c));
            tex += &format!("^{{{}}}", digits.map(|digit| digit.to_string()).collect::<String>());
            rest = &rest[raised..];
            continue;
        }
        rest = &rest[c.len_utf8()..];
        match c {
            '^' => {
                let (exponent, after) = split_exponent(rest);
                tex += &format!("^{{{}}}", latex(exponent));
                rest = after;
            }
            'l' if rest.starts_with("og") => tex += r"\l",
            '₂' => tex += "_2",
            'Θ' => tex += r"\Theta",
            '−' => tex.push('-'),
            '·' => tex += r"\cdot ",
            '∼' => tex += r"{\sim}\,",
            '≈' => tex += r"{\approx}\,",
            '≥' => tex += r"{\geq}\,",
            '×' => tex += r"{\times}",
            // In `1.99e218`; no law has the letter.
            'e' => {
                let end = rest.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(rest.len());
                tex += &format!(r"{{\cdot}}10^{{{}}}", &rest[..end]);
                rest = &rest[end..];
            }
            '⌊' => tex += r"\lfloor ",
            '⌋' => tex += r"\rfloor ",
            ',' if rest.starts_with(' ') => tex += r",\ ",
            '…' => tex += r"\cdots",
            ',' => tex += "{,}",
            _ => tex.push(c),
        }
    }
    tex
}

/// An exponent, without its brackets, and what follows it.
pub fn split_exponent(text: &str) -> (&str, &str) {
    if let Some(argument) = text.strip_prefix('Θ') {
        return text.split_at(text.len() - split_exponent(argument).1.len());
    } else if !text.starts_with('(') {
        return text
            .split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '.').unwrap_or(text.len()));
    }
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    end.map_or((text, ""), |end| (&text[1..end], &text[end + 1..]))
}
