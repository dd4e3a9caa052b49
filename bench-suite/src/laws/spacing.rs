//! How sizes are spaced.

use num_integer::Integer;

use super::sample::Sample;

/// The last of them, if several are as long.
pub fn longest_even_run<'a, 'b>(samples: &'a [&'b Sample]) -> &'a [&'b Sample] {
    let gap = |at: usize| samples[at].n - samples[at - 1].n;
    let (mut best, mut start) = (0..0, 0);
    for end in 1..samples.len() {
        if end > 1 && gap(end) != gap(end - 1) {
            start = end - 1;
        }
        if end + 1 - start >= best.len() {
            best = start..end + 1;
        }
    }
    &samples[best]
}

/// The coarsest even spacing that has all the sizes.
pub fn common_step(sizes: impl IntoIterator<Item = u64>) -> u64 {
    let mut sizes = sizes.into_iter();
    let first = sizes.next().unwrap_or(0);
    sizes.fold(0, |gcd, n| gcd.gcd(&n.abs_diff(first))).max(1)
}

/// The whole factor by which each size exceeds the last, if there is one.
pub fn common_factor(sizes: &[u64]) -> Option<u64> {
    let factor = sizes.get(2).and(sizes[1..].first())?.checked_div(sizes[0])?;
    sizes.windows(2).all(|pair| pair[0] * factor == pair[1]).then_some(factor)
}

/// Whether n is a size like these, which rise: on their even spacing, and a power of two or a further
/// multiple if they all are.
pub fn is_like(sizes: &[u64], n: u64) -> bool {
    let [first, _, ..] = *sizes else { return sizes.contains(&n) };
    if let Some(factor) = common_factor(sizes) {
        let (low, high) = (first.min(n), first.max(n));
        return low > 0 && high.is_multiple_of(low) && factor.pow((high / low).ilog(factor)) == high / low;
    }
    let are_powers = sizes.iter().all(|size| size.is_power_of_two());
    n.abs_diff(first).is_multiple_of(common_step(sizes.iter().copied()))
        && (!are_powers || n.is_power_of_two())
}
