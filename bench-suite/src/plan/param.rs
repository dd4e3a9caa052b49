//! The parameters of families.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use liam_engine::syntax::Numerals;

use super::units;

/// A name that braces can use, with its values in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Param {
    pub name: String,
    pub values: Vec<u32>,
}

impl Param {
    pub fn new(name: &str, mut values: Vec<u32>) -> Self {
        let mut seen = HashSet::new();
        values.retain(|&value| seen.insert(value));
        Self { name: name.to_owned(), values }
    }
}

/// How a range of sizes goes on.
#[derive(Clone, Copy)]
pub enum Stride {
    Step(u32),
    Factor(u32),
}

impl Stride {
    /// The sizes up to `to`, unless they would never grow.
    pub fn sizes(self, from: u32, to: u32) -> Option<Vec<u32>> {
        let next = |n: &u32| match self {
            Self::Step(step) => n.checked_add(step),
            Self::Factor(factor) => n.checked_mul(factor),
        };
        let grows = next(&from).is_none_or(|second| second > from);
        grows.then(|| std::iter::successors(Some(from), next).take_while(|&n| n <= to).collect())
    }
}

fn value(text: &str) -> Result<u32, String> {
    let value = units::count(text).ok().and_then(|value| value.try_into().ok());
    let expected = || format!("expected a whole number up to {}, found `{text}`", Numerals::LARGEST);
    value.filter(|&value| value <= Numerals::LARGEST).ok_or_else(expected)
}

/// `N`, `A..B`, `A..B:STEP` or `A..B:xFACTOR`.
fn range(text: &str) -> Result<Vec<u32>, String> {
    let Some((from, rest)) = text.split_once("..") else { return Ok(vec![value(text)?]) };
    let (to, stride) = rest.split_once(':').unwrap_or((rest, "1"));
    let stride = match stride.strip_prefix('x') {
        Some(factor) => Stride::Factor(value(factor)?),
        None => Stride::Step(value(stride)?),
    };
    let sizes = stride.sizes(value(from)?, value(to)?).filter(|sizes| !sizes.is_empty());
    sizes.ok_or_else(|| format!("the range `{text}` does not go up"))
}

impl FromStr for Param {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_name = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || "_'-".contains(c))
        };
        let (name, values) = text
            .split_once('=')
            .filter(|(name, _)| is_name(name.trim()))
            .ok_or("expected a name and its values, such as n=1..20 or n=1,2,4,8")?;
        let ranges: Vec<Vec<u32>> = values.split(',').map(range).collect::<Result<_, _>>()?;
        Ok(Self::new(name.trim(), ranges.concat()))
    }
}

impl fmt::Display for Param {
    /// Runs of three or more equal steps are ranges.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut parts, mut rest) = (Vec::new(), &self.values[..]);
        while let Some(&first) = rest.first() {
            let step = rest.get(1).and_then(|second| second.checked_sub(first));
            let run = 1 + rest
                .windows(2)
                .take_while(|pair| step.is_some() && pair[1].checked_sub(pair[0]) == step)
                .count();
            let (part, taken) = match (step, run) {
                (Some(1), 3..) => (format!("{first}..{}", rest[run - 1]), run),
                (Some(step), 3..) => (format!("{first}..{}:{step}", rest[run - 1]), run),
                _ => (first.to_string(), 1),
            };
            parts.push(part);
            rest = &rest[taken..];
        }
        write!(f, "{}={}", self.name, parts.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_listed_or_ranged_and_read_back() {
        for (text, values) in [
            ("n=1..4", vec![1, 2, 3, 4]),
            ("n=8,2,1,2", vec![8, 2, 1]),
            ("n=0..10:4,1e3", vec![0, 4, 8, 1000]),
            ("n=3..20:x2", vec![3, 6, 12]),
        ] {
            let param: Param = text.parse().unwrap();
            assert_eq!(param.values, values);
            assert_eq!(param.to_string().parse(), Ok(param));
        }
        for text in ["n", "=1", "5=1", "n=", "n=5..1", "n=0..9:x2", "n=1..9:0", "n=1..1e7", "n=-1", "n=1..."]
        {
            assert!(text.parse::<Param>().is_err(), "{text}");
        }
    }
}
