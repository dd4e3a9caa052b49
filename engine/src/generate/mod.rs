//! Terms to measure: families that grow, random terms, and every closed term of a size.

mod closed;
pub(crate) mod compact;
mod family;
mod random;

pub use closed::ClosedTerms;
pub use family::Family;
pub use random::RandomTerms;

use std::ops::RangeInclusive;

/// A size for which a generator has no terms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{generator} takes a size from {} to {}, not {size}", allowed.start(), allowed.end())]
pub struct SizeError {
    generator: &'static str,
    size: u32,
    allowed: RangeInclusive<u32>,
}

fn check(generator: &'static str, size: u32, allowed: RangeInclusive<u32>) -> Result<(), SizeError> {
    if allowed.contains(&size) { Ok(()) } else { Err(SizeError { generator, size, allowed }) }
}
