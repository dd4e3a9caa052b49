//! Numbers of steps. They are only ever added, which each of these does quickly in its own way.

use std::cmp::Ordering;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use num_bigint::BigUint;

use super::int::{Int, Meter};
use crate::Count;

/// Two words below this can be added without overflow.
pub(crate) const WORD: u64 = 1 << 62;

pub(crate) trait Steps: Clone + Default + 'static {
    /// Whether numbers are held outside the stores, and can be megabytes long.
    const IS_LONG: bool = false;

    fn next(self) -> Self;

    fn plus(self, other: &Self) -> Self;

    /// At least [`WORD`] once the type can no longer be trusted.
    #[inline(always)]
    fn high_bits(&self) -> u64 {
        0
    }

    fn count(&self) -> Count;

    fn to_int(&self) -> Int {
        Int::from(&self.count())
    }

    /// Whether [`count`](Self::count) rounds.
    fn is_rounded(&self) -> bool {
        false
    }
}

/// For a run that is made only for its space.
impl Steps for () {
    #[inline(always)]
    fn next(self) {}

    #[inline(always)]
    fn plus(self, (): &()) {}

    fn count(&self) -> Count {
        Count::default()
    }
}

impl Steps for u64 {
    #[inline(always)]
    fn next(self) -> Self {
        self.wrapping_add(1)
    }

    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        self.wrapping_add(*other)
    }

    #[inline(always)]
    fn high_bits(&self) -> u64 {
        *self
    }

    fn count(&self) -> Count {
        (*self).into()
    }
}

/// Digits that count in the run's [`Meter`].
struct Digits(BigUint);

impl Digits {
    fn new(n: BigUint) -> Rc<Self> {
        let digits = Self(n);
        Meter::charge(digits.bytes());
        Rc::new(digits)
    }

    fn bytes(&self) -> u64 {
        (size_of::<Self>() + 2 * size_of::<usize>() + 8 * self.0.iter_u64_digits().len()) as u64
    }

    /// Adds in place, unless the digits are shared. They go by value, here and in `spill`: a number whose
    /// address is taken stays in memory, and copying it from there stalls the machine's loop.
    #[inline(never)]
    fn sum(mut this: Rc<Self>, other: &BigUint) -> Rc<Self> {
        let Some(own) = Rc::get_mut(&mut this) else { return Self::new(&this.0 + other) };
        let before = own.bytes();
        own.0 += other;
        Meter::charge(own.bytes() - before);
        this
    }

    #[cold]
    #[inline(never)]
    fn spill(digits: Option<Rc<Self>>, word: u64) -> Rc<Self> {
        match digits {
            Some(digits) => Self::sum(digits, &word.into()),
            None => Self::new(word.into()),
        }
    }
}

impl Drop for Digits {
    fn drop(&mut self) {
        Meter::refund(self.bytes());
    }
}

/// An exact number of any size: shared digits, plus a word. Most sums touch only the word.
#[derive(Clone, Default)]
pub(crate) struct Natural {
    word: u64,
    digits: Option<Rc<Digits>>,
}

/// The digits are let go by value, for the reason that they are added so.
impl Drop for Natural {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_: Rc<Digits>) {}
        if let Some(digits) = self.digits.take() {
            release(digits);
        }
    }
}

impl Natural {
    pub fn to_u32(&self) -> Option<u32> {
        self.word.try_into().ok().filter(|_| self.digits.is_none())
    }

    pub fn to_big(&self) -> BigUint {
        self.digits.as_ref().map_or_else(|| self.word.into(), |digits| &digits.0 + self.word)
    }
}

impl From<u32> for Natural {
    fn from(n: u32) -> Self {
        Self { word: n.into(), digits: None }
    }
}

impl From<Float> for Natural {
    fn from(n: Float) -> Self {
        Self { word: 0, digits: Some(Digits::new(BigUint::from(n.mantissa) << n.exponent)) }
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        let bits = |n: &Self| n.digits.as_ref().map_or(0, |digits| digits.0.bits()).max(64);
        // The word can add one bit at most.
        if bits(self).abs_diff(bits(other)) > 1 {
            bits(self).cmp(&bits(other))
        } else {
            self.to_big().cmp(&other.to_big())
        }
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Natural {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Natural {}

impl Steps for Natural {
    const IS_LONG: bool = true;

    #[inline(always)]
    fn next(mut self) -> Self {
        self.word += 1;
        self
    }

    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        let mut this = ManuallyDrop::new(self);
        let word = this.word + other.word;
        let digits = match (this.digits.take(), &other.digits) {
            (ours, None) => ours,
            (None, theirs) => theirs.clone(),
            (Some(ours), Some(theirs)) => Some(Digits::sum(ours, &theirs.0)),
        };
        if word < WORD {
            Self { word, digits }
        } else {
            Self { word: 0, digits: Some(Digits::spill(digits, word)) }
        }
    }

    fn count(&self) -> Count {
        if self.digits.is_none() { self.word.into() } else { Count::from_big(self.to_big()) }
    }
}

/// `mantissa × 2^exponent`, exact below [`WORD`]. Beyond, the mantissa keeps 62 bits, and a sum is
/// rounded down by less than 2⁻⁶⁰ of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Float {
    exponent: u64,
    mantissa: u64,
}

/// log₁₀ 2, in units of 2⁻¹²⁸.
const LOG10_2: u128 = 0x4d10_4d42_7de7_fbcc_47c4_acd6_05be_48bc;
/// How many digits of a rounded count are written.
const DIGITS: u64 = 8;

impl Float {
    /// The nearest whole number, to a double's precision.
    pub fn from_log2(log2: f64) -> Self {
        let exponent = (log2 - 61.0).max(0.0).floor();
        Self { exponent: exponent as u64, mantissa: (log2 - exponent).exp2().round() as u64 }
    }

    pub fn to_u32(self) -> Option<u32> {
        self.mantissa.try_into().ok().filter(|_| self.exponent == 0)
    }

    pub fn log2(self) -> f64 {
        (self.mantissa as f64).log2() + self.exponent as f64
    }
}

impl From<u32> for Float {
    fn from(n: u32) -> Self {
        Self { exponent: 0, mantissa: n.into() }
    }
}

impl Steps for Float {
    #[inline(always)]
    fn next(self) -> Self {
        Self { mantissa: self.mantissa + u64::from(self.exponent == 0), ..self }
    }

    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |n: &Self| n.mantissa >> (exponent - n.exponent).min(63);
        let sum = aligned(&self) + aligned(other);
        let carry = u64::from(sum >= WORD);
        Self { exponent: exponent + carry, mantissa: sum >> carry }
    }

    fn count(&self) -> Count {
        if !self.is_rounded() {
            return self.mantissa.into();
        }
        // The exponent can have ten digits, so its share of the logarithm is taken in fixed point.
        let exponent = u128::from(self.exponent);
        let scaled = exponent * (LOG10_2 >> 64) + ((exponent * (LOG10_2 & u128::from(u64::MAX))) >> 64);
        let log10 = (scaled as u64) as f64 / 2f64.powi(64) + (self.mantissa as f64).log10();
        let dropped = log10.floor() - (DIGITS - 1) as f64;
        // Rounded down, past any error of the logarithm, so that an estimate is a lower bound too.
        let digits = 10f64.powf(log10 - dropped) * (1.0 - 1e-13);
        Count::padded(digits as u64, (scaled >> 64) as u64 + dropped as u64)
    }

    fn is_rounded(&self) -> bool {
        self.exponent > 0 || self.mantissa >= 1 << 53
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fibonacci<S: Steps>(n: u32) -> S {
        (0..n).fold((S::default(), S::default().next()), |(a, b), _| (b.clone(), a.plus(&b).next())).0
    }

    #[test]
    fn each_kind_of_number_adds_alike() {
        let (mut exact, mut next) = (BigUint::ZERO, BigUint::from(1u8));
        for n in 0..1200 {
            assert_eq!(fibonacci::<Natural>(n).to_big(), exact);
            let estimate = fibonacci::<Float>(n);
            assert_eq!(estimate.is_rounded(), exact.bits() > 53);
            let error = &exact - estimate.count().to_big();
            assert!(error == BigUint::ZERO || (estimate.is_rounded() && error * 9_000_000u32 < exact), "{n}");
            (exact, next) = (next.clone(), exact + next + 1u8);
        }
    }

    #[test]
    fn a_count_of_a_billion_digits_has_its_first_ones() {
        // 2^(2^32) = 3.10328054386…e1292913986.
        let count = Float { exponent: (1 << 32) - 61, mantissa: 1 << 61 }.count();
        assert_eq!(count, Count::padded(31_032_805, 1_292_913_986 - 7));
    }
}
