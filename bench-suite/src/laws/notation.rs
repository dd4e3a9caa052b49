//! Laws as people write them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::closed::ClosedForm;
use super::factorial::FactorialRecurrence;
use super::formula::Formula;
use super::growth::{Class, Growth};
use super::monomial::Monomial;
use super::recurrence::Recurrence;
use crate::show::number;

/// `n²`, or with more after the exponent, `log₂² n`.
fn raised(base: &str, power: u32, after: &str) -> String {
    match power {
        0 => String::new(),
        1 => format!("{base}{after}"),
        _ => format!("{base}{}{after}", number::raised(power.into())),
    }
}

fn power_of_n(power: u32) -> String {
    raised("n", power, "")
}

fn n_plus(added: i64) -> String {
    match added {
        0 => "n".into(),
        1.. => format!("(n+{added})"),
        _ => format!("(n−{})", -added),
    }
}

/// `⌊log₂(n+1)⌋`
fn floored_log(shift: i64) -> String {
    format!("⌊log₂{}{}⌋", if shift == 0 { " " } else { "" }, n_plus(shift))
}

/// How a formula writes its logarithm.
#[derive(Clone, Copy, PartialEq)]
enum Log {
    /// On the powers of two, where it needs no floor.
    Plain,
    Floored,
    /// As L, where it stands several times.
    Named,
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
        _ if right == "n!" => "·",
        _ => "",
    };
    format!("{left}{joint}{right}")
}

/// The monomial, with `moved` added to its exponent.
fn factors(monomial: &Monomial, moved: i64, log: Log) -> String {
    let Monomial { power, logs, floors, shift, base, per, offset, factorial } = *monomial;
    let logs = match log {
        Log::Plain => raised("log₂", logs, " n"),
        Log::Floored => raised(&floored_log(shift), logs, ""),
        Log::Named => raised("L", logs, ""),
    };
    let floors = if floors > 0 { format!("{}^L", 1u64 << floors) } else { String::new() };
    let top = n_plus(moved * per as i64 - offset as i64);
    let exponent = if per == 1 { top } else { format!("({top}/{per})") };
    let steep = match base {
        0 | 1 => if factorial { "n!" } else { "" }.to_owned(),
        ..0 => format!("(−{})^{exponent}", -base),
        _ => format!("{base}^{exponent}"),
    };
    [logs, floors, steep].iter().fold(power_of_n(power), |left, right| product(&left, right))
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

pub fn formula(formula: &Formula) -> String {
    match formula {
        Formula::Closed(form) => closed(form),
        Formula::Recurrence(of) => recurrence(of),
        Formula::Factorial(of) => factorial_recurrence(of),
    }
}

fn closed(form: &ClosedForm) -> String {
    let is_short = form.shifts().count() <= 1 && form.terms.iter().all(|(_, monomial)| monomial.floors == 0);
    match form.shifts().next() {
        Some(shift) if !form.on_powers && !is_short => {
            format!("{}, L = {}", first_terms(form, usize::MAX, Log::Named), floored_log(shift))
        }
        _ => first_terms(form, usize::MAX, if form.on_powers { Log::Plain } else { Log::Floored }),
    }
}

/// In which a floor makes no difference.
pub fn leading_term(form: &ClosedForm) -> String {
    first_terms(form, 1, Log::Plain)
}

fn first_terms(form: &ClosedForm, most: usize, log: Log) -> String {
    let term = |(coefficient, monomial): (BigRational, &Monomial)| {
        let (coefficient, moved) = absorb(coefficient, &monomial.base.into());
        (coefficient, factors(monomial, moved, log))
    };
    let terms: Vec<(BigRational, String)> = form.coefficients().take(most).map(term).collect();
    let denominator = terms.iter().fold(BigInt::one(), |lcm, (coefficient, _)| lcm.lcm(coefficient.denom()));
    let several = terms.len() > 1;
    let top = sum(terms.into_iter().map(|(by, factors)| ((by * &denominator).to_integer(), factors)));
    match (denominator.is_one(), several || top.contains("log")) {
        (true, _) => top,
        (false, true) => format!("({top})/{denominator}"),
        (false, false) => format!("{top}/{denominator}"),
    }
}

fn recurrence(recurrence: &Recurrence) -> String {
    let terms = recurrence.coefficients.iter().zip(1..).filter(|(by, _)| by.bits() > 0);
    format!("a(n) = {}", sum(terms.map(|(by, lag)| (by.clone(), format!("a(n−{})", lag * recurrence.step)))))
}

fn factorial_recurrence(recurrence: &FactorialRecurrence) -> String {
    let polynomial = |coefficients: &[BigInt]| -> Vec<(BigInt, String)> {
        let terms = coefficients.iter().enumerate().rev().filter(|(_, by)| !by.is_zero());
        terms.map(|(power, by)| (by.clone(), power_of_n(power as u32))).collect()
    };
    let mut terms = Vec::new();
    for (coefficients, lag) in recurrence.polynomials[1..].iter().zip(1..) {
        let (factor, earlier) = (polynomial(coefficients), format!("a(n−{})", lag * recurrence.step));
        terms.extend(match &factor[..] {
            [] => None,
            [(by, power)] if power.is_empty() => Some((by.clone(), earlier)),
            [(by, power)] => Some((by.clone(), format!("{power}·{earlier}"))),
            [(first, _), ..] => {
                let inner = sum(factor.iter().map(|(by, power)| (by * first.signum(), power.clone())));
                Some((first.signum(), format!("({inner})·{earlier}")))
            }
        });
    }
    terms.extend(polynomial(&recurrence.polynomials[0]));
    format!("{} = {}", sum([(recurrence.denominator.clone(), "a(n)".into())]), sum(terms))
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
        Class::Superexponential => "n!".into(),
        _ => raised("log", growth.logs, " n"),
    };
    product(&lead.unwrap_or_default(), &product(&power, &last))
}
