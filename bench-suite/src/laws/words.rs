//! Laws, their evidence, crossovers and verdicts, in words.

use std::fmt;

use super::crossover::{Basis, Crossover};
use super::formula::Formula;
use super::growth::Class;
use super::law::Law;
use super::verdict::Verdict;
use super::{notation, spacing};
use crate::show::number::{self, grouped};

pub const NOTE: &str = "An exact law gives every count on the sizes named, with at least three to spare: it is a \
    conjecture, not a proof. After ∼ stands an order of growth fitted to the larger sizes, in the digits that hold.";

pub const OFF_GRID_NOTE: &str = "† at a size unlike those measured, where the law is untested.";

impl Law {
    /// An exact law in full.
    pub fn formula(&self) -> Option<String> {
        self.exact_formula().map(notation::formula)
    }

    /// The leading term of an exact law, or after `∼` an order of growth.
    pub fn leading(&self) -> Option<String> {
        let growth = self.growth?;
        let form = self.exact_formula().and_then(Formula::closed).filter(|_| self.is_settled);
        if let Some(form) = form.filter(|form| growth.lead.is_some() || form.terms.is_empty()) {
            return Some(notation::leading_term(form));
        }
        let (sign, order) = (if growth.lead.is_some() { '≈' } else { '∼' }, notation::order(&growth));
        (growth.class() != Class::Superexponential && !order.is_empty()).then(|| format!("{sign}{order}"))
    }

    /// For a superexponential cost, as in `2^Θ(n²)`.
    pub fn log_leading(&self) -> Option<String> {
        Some(format!("2^Θ({})", notation::order(&self.growth?.of_logarithm()?)))
    }

    /// The value at n: after `≈` if it is estimated, and before `†` if it is off the grid.
    pub fn value_text(&self, n: u64) -> String {
        let estimate = || self.estimate(n).map(|log10| format!("≈ {}", number::from_log(log10)));
        match self.at(n).map(|count| number::count(&count)).or_else(estimate) {
            Some(text) if self.is_off_grid(n) => text + " †",
            text => text.unwrap_or("-".into()),
        }
    }

    /// The sizes, as in `n = 2..20` or `n = 1..16, 32, 64, …, 1024`.
    pub fn range(&self) -> String {
        if self.sizes.is_empty() { "no size".into() } else { format!("n = {}", sizes(&self.sizes)) }
    }

    /// How it was found, and on what.
    pub fn evidence(&self) -> String {
        match self.growth {
            _ if self.is_on_powers() => format!("exact on powers of two, {}", self.range()),
            _ if self.is_exact() => format!("exact on {}", self.range()),
            Some(_) => format!("fitted on {}", self.range()),
            None if self.sizes.len() < 5 => format!("only {} finished", grouped(self.sizes.len() as u64)),
            None => format!("nothing fits {}", self.range()),
        }
    }

    /// For an open law, the sizes that would settle it.
    pub fn advice(&self) -> Option<String> {
        let advice = self.is_open().then_some(self.advice)?;
        let doubling = advice.doubling.map(|last| format!(",{}..{last}:x2", 2 * advice.consecutive));
        let limit = advice.stopped.map(|n| format!(", with a higher limit than stopped n = {n}"));
        Some(format!(
            "measure n=1..{}{}{}",
            advice.consecutive,
            doubling.unwrap_or_default(),
            limit.unwrap_or_default()
        ))
    }

    /// The growth, where no formula shows it.
    fn growth_text(&self) -> String {
        let slope = self.slope().map(|slope| format!(" (slope {slope:.1})")).unwrap_or_default();
        self.leading().or(self.log_leading()).unwrap_or_else(|| format!("{}{slope}", self.class().name()))
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.formula(), self.exact_formula().and_then(Formula::closed)) {
            (None, _) => f.write_str(&self.growth_text()),
            (Some(formula), Some(_)) if self.is_settled => f.write_str(&formula),
            (Some(formula), Some(_)) => write!(f, "{formula}; between them {}", self.growth_text()),
            (Some(formula), None) => write!(f, "{}: {formula}", self.growth_text()),
        }
    }
}

/// Those that begin consecutively as a range, and the others in full unless their spacing is plain.
fn sizes(sizes: &[u64]) -> String {
    let list = |sizes: &[u64]| sizes.iter().map(u64::to_string).collect::<Vec<String>>().join(", ");
    let consecutive = sizes.chunk_by(|a, b| a + 1 == *b).next().filter(|run| run.len() > 2).unwrap_or(&[]);
    let rest = &sizes[consecutive.len()..];
    let is_even = rest.windows(3).all(|at| at[1] - at[0] == at[2] - at[1]);
    let rest = match rest {
        [_, _, _, _, .., last] if is_even || spacing::common_factor(rest).is_some() => {
            format!("{}, …, {last}", list(&rest[..3]))
        }
        [.., last] if rest.len() > 8 => {
            format!("{} and {} more up to {last}", list(&rest[..3]), rest.len() - 3)
        }
        _ => list(rest),
    };
    match consecutive {
        [first, .., last] if rest.is_empty() => format!("{first}..{last}"),
        [first, .., last] => format!("{first}..{last}, {rest}"),
        _ => rest,
    }
}

impl Crossover {
    /// `n = 43`, or `about n = 300`.
    pub fn size(self) -> String {
        format!("{}n = {}", if self.basis == Basis::Fit { "about " } else { "" }, grouped(self.n))
    }

    /// What it rests on, as in `by their exact laws, beyond the sizes measured`.
    pub fn grounds(self) -> String {
        let basis = match self.basis {
            Basis::Laws if self.on_powers => "by their exact laws on powers of two",
            Basis::Laws => "by their exact laws",
            Basis::Counts => "among the sizes measured",
            Basis::Fit => "by a fit",
        };
        let reach = match (self.beyond, self.off_grid) {
            (true, _) => ", beyond the sizes measured",
            (_, true) => ", between the sizes measured",
            _ => "",
        };
        format!("{basis}{reach}")
    }
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Separated { .. } => "separated",
            Self::Factor { .. } => "factor",
            Self::Alike => "alike",
            Self::Undecided { .. } => "undecided",
        }
    }

    /// What it says of the two costs so named.
    pub fn words(&self, names: [&str; 2]) -> String {
        match self {
            Self::Separated { lower } => format!("{} grows more slowly", lower.pick(names)),
            Self::Factor { lower, ratio } => {
                format!("{} takes {} times as much", lower.pick(names), number::from_log(ratio.log10()))
            }
            Self::Alike => "the same leading term".into(),
            Self::Undecided { last: Some((n, [a, b])) } => {
                format!("{} against {} at n = {}", number::count(a), number::count(b), grouped(*n))
            }
            Self::Undecided { last: None } => "no size at which both finished".into(),
        }
    }
}
