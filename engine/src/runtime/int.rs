//! Signed integers of any size, for machines whose counts outgrow a word, with their memory metered.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use num_bigint::BigInt;

use crate::Count;

#[derive(Clone)]
pub(crate) enum Int {
    Small(i64),
    Large(Rc<Metered>),
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

pub(crate) struct Metered(BigInt);

thread_local! {
    /// The bytes that this thread's large numbers hold now, and the most since [`Meter::start`].
    static BYTES: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

impl Metered {
    fn bytes(&self) -> u64 {
        let header = size_of::<Self>() + 2 * size_of::<usize>();
        header as u64 + self.0.bits().div_ceil(64) * 8
    }
}

impl Drop for Metered {
    fn drop(&mut self) {
        Meter::refund(self.bytes());
    }
}

/// The high-water mark of the large numbers made since it started.
pub(crate) struct Meter {
    before: u64,
}

impl Meter {
    pub fn start() -> Self {
        let (before, _) = BYTES.get();
        BYTES.set((before, before));
        Self { before }
    }

    #[inline]
    pub fn charge(bytes: u64) {
        let (now, most) = BYTES.get();
        BYTES.set((now + bytes, most.max(now + bytes)));
    }

    #[inline]
    pub fn refund(bytes: u64) {
        let (now, most) = BYTES.get();
        BYTES.set((now - bytes, most));
    }

    /// What they take now.
    pub fn held(&self) -> u64 {
        BYTES.get().0.saturating_sub(self.before)
    }

    pub fn bytes(&self) -> u64 {
        BYTES.get().1.saturating_sub(self.before)
    }
}

impl Int {
    pub const ZERO: Self = Self::Small(0);

    fn from_big(n: BigInt) -> Self {
        i64::try_from(&n).map(Self::Small).unwrap_or_else(|_| {
            let metered = Metered(n);
            Meter::charge(metered.bytes());
            Self::Large(Rc::new(metered))
        })
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(n) => Cow::Owned(BigInt::from(*n)),
            Self::Large(n) => Cow::Borrowed(&n.0),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        large: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        match (self, other) {
            (_, Self::Small(0)) => return self.clone(),
            (&Self::Small(a), &Self::Small(b)) => {
                if let Some(n) = small(a, b) {
                    return Self::Small(n);
                }
            }
            _ => {}
        }
        Self::from_big(large(&self.big(), &other.big()))
    }

    pub fn magnitude(&self) -> Count {
        match self {
            Self::Small(n) => n.unsigned_abs().into(),
            Self::Large(n) => Count::from_big(n.0.magnitude().clone()),
        }
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(n: u64) -> Self {
        i64::try_from(n).map_or_else(|_| Self::from_big(n.into()), Self::Small)
    }
}

impl From<u128> for Int {
    fn from(n: u128) -> Self {
        i64::try_from(n).map_or_else(|_| Self::from_big(n.into()), Self::Small)
    }
}

impl From<i64> for Int {
    fn from(n: i64) -> Self {
        Self::Small(n)
    }
}

impl From<&Count> for Int {
    #[inline]
    fn from(n: &Count) -> Self {
        n.to_u64().map_or_else(|| Self::from_big(n.to_big().into()), Self::from)
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: Self) -> Int {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: Self) -> Int {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: Self) -> Int {
        match other {
            Int::Small(0) => Int::ZERO,
            _ => self.combine(other, i64::checked_mul, |a, b| a * b),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Int {}
