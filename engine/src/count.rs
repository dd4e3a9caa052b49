//! Exact counts of any size.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use num_bigint::BigUint;

/// A number of steps or cells. Predicted ones can have hundreds of digits.
///
/// ```
/// use liam_engine::Count;
///
/// let count: Count = "100000000000000000000000".parse()?;
/// assert!(count > Count::from(u64::MAX));
/// assert_eq!((count.to_u64(), count.log10().round()), (None, 23.0));
/// # Ok::<(), liam_engine::NotACount>(())
/// ```
#[derive(Clone)]
pub struct Count(Size);

/// The last two hold only what `Small` cannot.
#[derive(Clone)]
enum Size {
    Small(u64),
    Large(Box<BigUint>),
    /// Nineteen digits, then so many zeros. An estimate can have millions, too many to convert to binary.
    Padded(Box<(u64, u64)>),
}

/// A text that is not a [`Count`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a count is written in decimal digits")]
#[non_exhaustive]
pub struct NotACount;

impl Count {
    /// The count, if it fits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Size::Small(n) => Some(n),
            Size::Large(_) | Size::Padded(_) => None,
        }
    }

    /// The decimal logarithm, which is finite where the count would overflow an `f64`; −∞ for zero.
    pub fn log10(&self) -> f64 {
        match &self.0 {
            Size::Small(n) => (*n as f64).log10(),
            Size::Padded(n) => (n.0 as f64).log10() + n.1 as f64,
            Size::Large(n) => {
                let dropped = n.bits() - 64;
                let top = (&**n >> dropped).iter_u64_digits().next().unwrap_or(0);
                (top as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2
            }
        }
    }

    pub(crate) fn to_big(&self) -> BigUint {
        match &self.0 {
            Size::Small(n) => (*n).into(),
            Size::Large(n) => (**n).clone(),
            Size::Padded(n) => BigUint::from(10u8).pow(u32::try_from(n.1).unwrap_or(u32::MAX)) * n.0,
        }
    }

    /// `digits`, of which there are at most nineteen, followed by so many zeros.
    pub(crate) fn padded(mut digits: u64, mut zeros: u64) -> Self {
        while digits < 10u64.pow(18) && digits > 0 && zeros > 0 {
            (digits, zeros) = (10 * digits, zeros - 1);
        }
        match digits.checked_mul(10) {
            _ if digits == 0 || zeros == 0 => digits.into(),
            Some(small) if zeros == 1 => small.into(),
            _ => Self(Size::Padded(Box::new((digits, zeros)))),
        }
    }

    pub(crate) fn from_big(n: BigUint) -> Self {
        Self(u64::try_from(&n).map_or_else(|_| Size::Large(Box::new(n)), Size::Small))
    }
}

impl Ord for Count {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Size::Small(a), Size::Small(b)) => a.cmp(b),
            (Size::Small(_), _) => Ordering::Less,
            (_, Size::Small(_)) => Ordering::Greater,
            (Size::Large(a), Size::Large(b)) => a.cmp(b),
            (Size::Padded(a), Size::Padded(b)) => (a.1, a.0).cmp(&(b.1, b.0)),
            _ if (self.log10() - other.log10()).abs() > 0.01 => self.log10().total_cmp(&other.log10()),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Count {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Count {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Count {}

impl Hash for Count {
    /// The lowest word, which each form of a number can give.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match &self.0 {
            Size::Small(n) => *n,
            Size::Large(n) => n.iter_u64_digits().next().unwrap_or(0),
            Size::Padded(n) => n.0.wrapping_mul(10u64.wrapping_pow(n.1.min(64) as u32)),
        });
    }
}

impl Default for Count {
    fn default() -> Self {
        0.into()
    }
}

impl From<u64> for Count {
    #[inline]
    fn from(n: u64) -> Self {
        Self(Size::Small(n))
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl FromStr for Count {
    type Err = NotACount;

    fn from_str(text: &str) -> Result<Self, NotACount> {
        let digits = text.bytes().all(|byte| byte.is_ascii_digit());
        let significant = text.trim_end_matches('0');
        if let (true, ..=19, Ok(start)) = (digits, significant.len(), significant.parse()) {
            return Ok(Self::padded(start, (text.len() - significant.len()) as u64));
        }
        text.parse().ok().filter(|_| digits).map(Self::from_big).ok_or(NotACount)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(n) => n.fmt(f),
            Size::Large(n) => n.fmt(f),
            Size::Padded(n) => f.pad_integral(true, "", &format!("{}{}", n.0, "0".repeat(n.1 as usize))),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, RandomState};

    use super::*;

    #[test]
    fn a_padded_count_is_the_number_that_it_prints() {
        let texts = (0..40).flat_map(|zeros| {
            ["1", "18", "19", "9999999999999999999"].map(|start| start.to_owned() + &"0".repeat(zeros))
        });
        let numbers: Vec<(Count, BigUint)> =
            texts.map(|text| (text.parse().unwrap(), text.parse().unwrap())).collect();
        let hasher = RandomState::new();
        for (count, big) in &numbers {
            assert_eq!((count.to_string(), count.to_u64()), (big.to_string(), big.try_into().ok()));
            assert_eq!(hasher.hash_one(count), hasher.hash_one(Count::from_big(big.clone())));
            for (other, other_big) in &numbers {
                assert_eq!(
                    [count.cmp(other), count.cmp(&Count::from_big(other_big.clone()))],
                    [big.cmp(other_big); 2]
                );
            }
        }
    }
}
