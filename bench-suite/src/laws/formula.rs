//! An exact law's formula, of whatever form.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::bases::Term;
use super::closed::ClosedForm;
use super::factorial::FactorialRecurrence;
use super::growth::Growth;
use super::linear;
use super::recurrence::Recurrence;
use super::sample::Sample;

#[derive(Clone, Debug)]
pub enum Formula {
    Closed(ClosedForm),
    Recurrence(Recurrence),
    Factorial(FactorialRecurrence),
}

impl Formula {
    /// The sum of these multiples of terms, over the denominator. `run` is evenly spaced, and begins a
    /// recurrence.
    pub fn new(sum: Vec<(BigInt, Term)>, denominator: BigInt, run: &[&Sample]) -> Option<Self> {
        let monomial = |(by, term): &(BigInt, Term)| Some((by.clone(), term.monomial()?));
        if let Some(terms) = sum.iter().map(monomial).collect::<Option<Vec<_>>>() {
            return Some(Self::Closed(ClosedForm::new(terms.into_iter(), denominator)));
        }
        if sum.iter().any(|(_, term)| matches!(term, Term::Earlier { power: 1.., .. })) {
            return FactorialRecurrence::new(by_lag(sum), denominator, run).map(Self::Factorial);
        }
        let recurrence = Recurrence::new(&characteristic(&sum, &denominator)?, run)?;
        Some(recurrence.closed_form().map_or(Self::Recurrence(recurrence), Self::Closed))
    }

    pub fn at(&self, n: u64) -> Option<BigInt> {
        match self {
            Self::Closed(form) => form.at(n),
            Self::Recurrence(recurrence) => recurrence.at(n),
            Self::Factorial(recurrence) => recurrence.at(n),
        }
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        match self {
            Self::Closed(form) => form.is_defined_at(n),
            Self::Recurrence(recurrence) => recurrence.is_defined_at(n),
            Self::Factorial(recurrence) => recurrence.is_defined_at(n),
        }
    }

    /// `None` if it turns negative in the end, as no count does.
    pub fn growth(&self) -> Option<Growth> {
        match self {
            Self::Closed(form) => form.growth(),
            Self::Recurrence(recurrence) => recurrence.growth(),
            Self::Factorial(recurrence) => recurrence.growth(),
        }
    }

    pub fn closed(&self) -> Option<&ClosedForm> {
        if let Self::Closed(form) = self { Some(form) } else { None }
    }

    pub fn is_on_powers(&self) -> bool {
        self.closed().is_some_and(|form| form.on_powers)
    }
}

/// The polynomial that stands alone, and then the one that multiplies each earlier count.
fn by_lag(sum: Vec<(BigInt, Term)>) -> Vec<Vec<BigInt>> {
    let mut polynomials: Vec<Vec<BigInt>> = Vec::new();
    for (by, term) in sum {
        let (lag, power) = (term.lag(), term.power() as usize);
        polynomials.resize(polynomials.len().max(lag + 1), Vec::new());
        let polynomial = &mut polynomials[lag];
        polynomial.resize(polynomial.len().max(power + 1), BigInt::zero());
        polynomial[power] = by;
    }
    polynomials
}

/// The characteristic polynomial of a sum of earlier counts, powers of n and periodic terms.
fn characteristic(sum: &[(BigInt, Term)], denominator: &BigInt) -> Option<Vec<BigInt>> {
    let mut polynomial = vec![BigInt::one()];
    // By Fatou's lemma, the shortest recurrence of an endless sequence of integers has whole coefficients.
    for (by, _) in sum.iter().filter(|(_, term)| term.lag() > 0) {
        polynomial.push((by % denominator).is_zero().then(|| -by / denominator)?);
    }
    // Each power of n takes a factor: xᵖᵉʳⁱᵒᵈ − 1 if it has periodic terms, and else x − 1.
    for power in sum.iter().filter_map(|(_, term)| term.monomial()).map(|monomial| monomial.power) {
        let periods = sum.iter().filter(|(_, term)| term.power() == power).map(|(_, term)| term.period());
        let period = periods.max()? as usize;
        let mut factor = vec![BigInt::zero(); period + 1];
        (factor[0], factor[period]) = (BigInt::one(), -BigInt::one());
        polynomial = linear::multiply(&polynomial, &factor);
    }
    Some(polynomial)
}
