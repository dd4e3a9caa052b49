//! The products that closed forms are sums of.

use std::f64::consts::LN_2;

use num_bigint::BigInt;
use num_integer::Integer;

use super::linear;

/// No value of more bits than this is computed.
pub const MOST_BITS: f64 = 1e6;
/// Its factorial has about that many.
pub const LARGEST_FACTORIAL: u64 = 68_000;

/// `nᵖᵒʷᵉʳ · Lˡᵒᵍˢ · (2ᴸ)ᶠˡᵒᵒʳˢ · baseⁿ`, with `L = ⌊log₂(n + shift)⌋`, and times `n!` if so marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Monomial {
    pub power: u32,
    pub logs: u32,
    pub floors: u32,
    pub shift: i64,
    /// Raised to `(n − offset) / per`.
    pub base: i64,
    pub per: u64,
    pub offset: u64,
    pub factorial: bool,
}

/// `⌊log₂(n + shift)⌋`: the number of the stair that n is on.
pub fn stair(n: u64, shift: i64) -> Option<u32> {
    n.checked_add_signed(shift)?.checked_ilog2()
}

impl Monomial {
    pub fn power(power: u32) -> Self {
        Self { power, logs: 0, floors: 0, shift: 0, base: 1, per: 1, offset: 0, factorial: false }
    }

    pub fn has_stairs(&self) -> bool {
        self.logs + self.floors > 0
    }

    pub fn rate(&self) -> f64 {
        (self.base.unsigned_abs() as f64).ln() / self.per as f64
    }

    pub fn degree(&self) -> u32 {
        self.power + self.floors
    }

    /// Equal for two that grow alike.
    pub fn rank(&self) -> (bool, f64, u32, u32) {
        (self.factorial, self.rate(), self.degree(), self.logs)
    }

    /// L and the base's exponent. `None` where the value is no whole number, or too large.
    fn exponents(&self, n: u64) -> Option<(u32, u64)> {
        let log = if self.has_stairs() { stair(n, self.shift)? } else { 0 };
        if self.factorial && n > LARGEST_FACTORIAL {
            return None;
        } else if self.base == 1 {
            return Some((log, 0));
        }
        let (exponent, rest) = n.checked_sub(self.offset)?.div_rem(&self.per);
        let fits = rest == 0 && self.rate() * n as f64 <= MOST_BITS * LN_2;
        fits.then_some((log, if self.base == -1 { exponent % 2 } else { exponent }))
    }

    pub fn is_defined_at(&self, n: u64) -> bool {
        self.exponents(n).is_some()
    }

    pub fn at(&self, n: u64) -> Option<BigInt> {
        let (log, exponent) = self.exponents(n)?;
        let mut value = BigInt::from(n).pow(self.power);
        if self.has_stairs() {
            value = (value * BigInt::from(log).pow(self.logs)) << (log * self.floors);
        }
        if exponent > 0 {
            value *= BigInt::from(self.base).pow(exponent as u32);
        }
        Some(if self.factorial { (2..=n).fold(value, |product, factor| product * factor) } else { value })
    }

    /// The value modulo the prime, for a positive base.
    pub fn residue(&self, n: u64) -> Option<u64> {
        let (log, exponent) = self.exponents(n)?;
        let mut value = linear::power(n, self.power.into());
        if self.has_stairs() {
            value = linear::times(value, linear::power(log.into(), self.logs.into()));
            value = linear::times(value, linear::power(1 << log, self.floors.into()));
        }
        value = linear::times(value, linear::power(self.base.unsigned_abs(), exponent));
        Some(if self.factorial { (2..=n).fold(value, linear::times) } else { value })
    }
}
