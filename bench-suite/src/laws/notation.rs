//! Laws as people write them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::closed::{ClosedForm, Monomial};
use super::growth::{Class, Growth};
use super::recurrence::Recurrence;
use crate::show::number::{self, RAISED};

fn power_of_n(power: u32) -> String {
    match power {
        0 => String::new(),
        1 => "n".into(),
        _ => format!("n{}", number::raised(power.into())),
    }
}

/// Joins terms, each a coefficient and what it multiplies.
fn sum(terms: impl IntoIterator<Item = (BigInt, String)>) -> String {
    let mut text = String::new();
    for (coefficient, factors) in terms {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        text += &if coefficient.magnitude().is_one() && !factors.is_empty() {
            factors
        } else {
            product(&coefficient.magnitude().to_string(), &factors)
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

fn product(left: &str, right: &str) -> String {
    let joint = match right.chars().next() {
        _ if left.is_empty() => "",
        Some('l') => " ",
        Some('0'..='9' | '(') => "·",
        _ => "",
    };
    format!("{left}{joint}{right}")
}

/// The monomial, with `shift` added to its exponent.
fn factors(monomial: &Monomial, shift: i64) -> String {
    let Monomial { power, logs, base, per, offset } = monomial;
    let plain = product(&power_of_n(*power), if *logs > 0 { "log₂ n" } else { "" });
    if base.is_one() {
        return plain;
    }
    let top = match shift * *per as i64 - *offset as i64 {
        0 => "n".into(),
        added @ 1.. => format!("(n+{added})"),
        taken => format!("(n−{})", -taken),
    };
    let exponent = if *per == 1 { top } else { format!("({top}/{per})") };
    let base = if base.is_negative() { format!("(−{})", base.magnitude()) } else { base.to_string() };
    product(&plain, &format!("{base}^{exponent}"))
}

/// Moves powers of the base into the exponent where that leaves less to read: `2^(n+1)`, `3·2^(n−1)`.
fn absorb(coefficient: BigRational, base: &BigInt) -> (BigRational, i64) {
    let strip = |whole: &BigInt| {
        let (mut rest, mut times) = (whole.clone(), 0);
        while *base > BigInt::one() && rest.is_multiple_of(base) {
            (rest, times) = (rest / base, times + 1);
        }
        (rest, times)
    };
    let ((top, up), (bottom, down)) = (strip(coefficient.numer()), strip(coefficient.denom()));
    if down > 0 || top.magnitude().is_one() {
        (BigRational::new(top, bottom), up - down)
    } else {
        (coefficient, 0)
    }
}

/// The first `most` terms.
pub fn closed(form: &ClosedForm, most: usize) -> String {
    let term = |(coefficient, monomial): (BigRational, &Monomial)| {
        let (coefficient, shift) = absorb(coefficient, &monomial.base);
        (coefficient, factors(monomial, shift))
    };
    let terms: Vec<(BigRational, String)> = form.coefficients().take(most).map(term).collect();
    let denominator = terms.iter().fold(BigInt::one(), |lcm, (coefficient, _)| lcm.lcm(coefficient.denom()));
    let several = terms.len() > 1;
    let top = sum(terms.into_iter().map(|(by, factors)| ((by * &denominator).to_integer(), factors)));
    match (denominator.is_one(), several) {
        (true, _) => top,
        (false, true) => format!("({top})/{denominator}"),
        (false, false) => format!("{top}/{denominator}"),
    }
}

pub fn recurrence(recurrence: &Recurrence) -> String {
    let terms = recurrence.coefficients.iter().zip(1..).filter(|(by, _)| by.bits() > 0);
    format!("a(n) = {}", sum(terms.map(|(by, lag)| (by.clone(), format!("a(n−{})", lag * recurrence.step)))))
}

/// The order of growth, with its coefficient where that is known: `n^1.5`, `0.750n²`, `1.618^n`.
pub fn order(growth: &Growth) -> String {
    let lead = growth.lead.map(|lead| number::from_log(lead.value / std::f64::consts::LN_10));
    let power = match growth.degree.doubt {
        0.0 => power_of_n(growth.degree.value as u32),
        f64::INFINITY => String::new(),
        _ => match (growth.degree.between(), growth.degree.digits(2)) {
            (Some((low, high)), _) => format!("n^({low}..{high})"),
            (_, digits) if digits.contains('.') => format!("n^{digits}"),
            _ => power_of_n(growth.degree.value.round() as u32),
        },
    };
    let last = match growth.class() {
        Class::Exponential => format!("{}^n", growth.base()),
        _ if growth.logs > 0 => "log n".into(),
        _ => String::new(),
    };
    product(&lead.unwrap_or_default(), &product(&power, &last))
}

/// What the functions above write, and counts and ratios, for LaTeX's math mode.
pub fn latex(formula: &str) -> String {
    let formula = formula.replace("log₂", r"\Log_2").replace("log", r"\log").replace("Log", "log");
    let (mut tex, mut rest) = (String::new(), formula.as_str());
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
                tex += &format!("^{{{}}}", exponent.replace('−', "-"));
                rest = after;
            }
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
            '…' => tex += r"\cdots",
            ',' => tex += "{,}",
            _ => tex.push(c),
        }
    }
    tex
}

/// An exponent, without its brackets, and what follows it.
fn split_exponent(text: &str) -> (&str, &str) {
    if !text.starts_with('(') {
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
