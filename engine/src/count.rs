//! Exact counts of any size.

use std::fmt;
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
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Size);

/// `Large` holds only what `Small` cannot, so the derived order is the numeric one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Size {
    Small(u64),
    Large(Box<BigUint>),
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
            Size::Large(_) => None,
        }
    }

    /// The decimal logarithm, which is finite where the count would overflow an `f64`; −∞ for zero.
    pub fn log10(&self) -> f64 {
        match &self.0 {
            Size::Small(n) => (*n as f64).log10(),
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
        }
    }

    pub(crate) fn from_big(n: BigUint) -> Self {
        Self(u64::try_from(&n).map_or_else(|_| Size::Large(Box::new(n)), Size::Small))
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
        text.parse().ok().filter(|_| digits).map(Self::from_big).ok_or(NotACount)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(n) => n.fmt(f),
            Size::Large(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
