//! What a run may spend.

use std::time::Duration;

/// A run's budget. The default is 10⁹ steps, 2 GiB and 60 seconds, with no bits counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(crate) bytes: u64,
    pub(crate) time: Duration,
    pub(crate) counts_bits: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 1_000_000_000, bytes: 2 << 30, time: Duration::from_secs(60), counts_bits: false }
    }
}

impl Limits {
    /// The most memory that one run can use, since cells are numbered in 31 bits.
    pub const MAX_BYTES: u64 = 16 << 30;

    /// Stops after exactly this many transitions. A run that ends there has its answer.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Stops once [`Outcome::peak_bytes`](crate::Outcome::peak_bytes) is seen to exceed this or
    /// [`Self::MAX_BYTES`], or when the system has no more memory to give.
    #[must_use]
    pub fn bytes(self, bytes: u64) -> Self {
        Self { bytes: bytes.min(Self::MAX_BYTES), ..self }
    }

    /// Stops once this much time is seen to have passed on a [`Clock`](crate::Clock).
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time, ..self }
    }

    /// Whether the run spends time on [`Outcome::peak_bits`](crate::Outcome::peak_bits) and `total_bits`.
    /// The limits then apply to the run that counts them.
    #[must_use]
    pub fn counting_bits(self, counts_bits: bool) -> Self {
        Self { counts_bits, ..self }
    }
}

/// The budget that ran out. It says nothing about divergence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::steps`].
    Steps,
    /// See [`Limits::bytes`].
    Memory,
    /// See [`Limits::time`].
    Time,
}
