//! What the sizes must show before a formula that fits them is called a law.

use num_bigint::BigInt;

use super::bases::{SHIFTS, Stretch, Term};
use super::equations::Equations;
use super::growth::Class;
use super::sample::Sample;
use super::spacing::{common_step, longest_even_run};

/// The sizes that a law must foretell, beyond those that fix it.
pub const SPARE: usize = 3;
/// The neighbouring stairs, or repeats of a period, that the others must foretell.
const SPARE_STRETCHES: usize = 2;
/// The size up to which a slow law of a peak must hold: between the powers of two, or on them alone.
pub const FAR_PEAK: [u64; 2] = [127, 256];

/// The sizes on which a basis fits, and the earlier ones on which it does not.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub held: Equations<'a>,
    pub missed: &'a [&'a Sample],
}

impl Evidence<'_> {
    pub fn spare(&self) -> usize {
        self.held.samples.len().saturating_sub(self.held.basis.unknowns)
    }

    pub fn suffices(&self) -> bool {
        self.has_sizes_to_spare()
            && self.reaches_far()
            && self.sees_pointers_lengthen()
            && self.sees_where_stairs_begin()
            && self.foretells_each_stretch()
            && !self.may_be_rounding()
    }

    /// A peak is the largest of several costs, and one that starts lower may pass a slow one late: under the
    /// inlining fixed point, cells stay level from n = 4 to 63, and then rise as log log n.
    pub fn outlasts_hidden_peaks(&self, class: Class) -> bool {
        let (basis, from) = (self.held.basis, self.held.samples[0].n);
        let has_logs = basis.terms.iter().filter_map(Term::monomial).any(|monomial| monomial.has_stairs());
        let is_level = class == Class::Constant;
        if !self.held.samples[0].is_peak || !(is_level || has_logs) {
            return true;
        } else if is_level && basis.is_polynomial() && from <= 2 && self.is_consecutive() {
            return spans(self.sizes(), |from| 8 * from);
        }
        // The powers of two are the cheapest sizes of many programs, and the last to show it.
        let far = self
            .sizes()
            .rfind(|n| !n.is_power_of_two())
            .map_or(Some(FAR_PEAK[1]), |n| (n >= FAR_PEAK[0]).then_some(0));
        far.is_some_and(|far| {
            spans(self.sizes(), |from| if is_level { from.saturating_pow(3).max(far) } else { far })
        })
    }

    fn is_consecutive(&self) -> bool {
        longest_even_run(self.held.samples).len() > SPARE && self.held.step == 1
    }

    /// Whether it would suffice without its last stretch and its last two sizes.
    pub fn is_ample(&self) -> bool {
        let samples = self.held.samples;
        let last = self.stretch(samples[samples.len() - 1].n);
        let end = samples.partition_point(|sample| self.stretch(sample.n) < last).min(samples.len() - 2);
        Self { held: Equations { samples: &samples[..end], ..self.held }, ..*self }.suffices()
    }

    fn stretch(&self, n: u64) -> u64 {
        self.held.basis.stretch.of(n, self.held.step)
    }

    fn sizes(&self) -> impl DoubleEndedIterator<Item = u64> + Clone {
        self.held.samples.iter().map(|sample| sample.n)
    }

    /// A recurrence can trace a kink for each count that it looks back to, and then follow a straight line.
    fn has_sizes_to_spare(&self) -> bool {
        self.spare() >= SPARE.max(2 * self.held.basis.lags)
            && (self.spare() >= self.missed.len() || spans(self.sizes(), |from| 16 * from))
    }

    /// A cost that changes its law at each power of two, as a logarithm does, keeps one for a doubling.
    fn reaches_far(&self) -> bool {
        let far = |from: u64| match self.missed.len() {
            0 => past_the_next_jump(from).max(from * 7 / 4).min(2 * from + 2),
            1 | 2 => 3 * from,
            _ => 4 * from,
        };
        // Powers of two say nothing of the sizes between, if the law has failed on one of those.
        let is_between = |n: &u64| *n > 0 && !n.is_power_of_two();
        let has_failed_between = self.missed.iter().any(|sample| is_between(&sample.n));
        spans(self.sizes(), far)
            && (!has_failed_between || spans(self.sizes().filter(is_between), |from| 2 * from))
    }

    /// Bits have stairs of their own, at each doubling of the term.
    fn sees_pointers_lengthen(&self) -> bool {
        let nodes = || self.held.samples.iter().filter_map(|sample| sample.nodes);
        nodes().min() == nodes().max() || spans(nodes(), |from| 8 * from)
    }

    /// Only sizes on both sides of a jump tell one shift from another.
    fn sees_where_stairs_begin(&self) -> bool {
        let step = common_step(self.sizes());
        let jumps = self
            .sizes()
            .zip(self.sizes().skip(1))
            .filter(|&(a, b)| b - a == step && self.stretch(a) != self.stretch(b));
        !matches!(self.held.basis.stretch, Stretch::Stair(_))
            || (step.is_power_of_two() && jumps.count() >= 2)
    }

    /// Whether the law would have been found without any neighbouring stretches. Only those matter that
    /// have one of the sizes that first fix it.
    fn foretells_each_stretch(&self) -> bool {
        let Some(fixing) = self.held.fixing(|_| true) else { return false };
        if self.held.basis.stretch == Stretch::Size {
            return true;
        }
        let mut stretches: Vec<u64> = self.sizes().map(|n| self.stretch(n)).collect();
        stretches.dedup();
        let is_needed = |left_out: &[u64]| {
            fixing.iter().any(|sample| left_out.contains(&self.stretch(sample.n)))
                && self.held.fixing(|n| !left_out.contains(&self.stretch(n))).is_none()
        };
        stretches.len() > SPARE_STRETCHES && !stretches.windows(SPARE_STRETCHES).any(is_needed)
    }

    /// The rounding errors of a smooth curve are so small that they often fall into a pattern by chance.
    fn may_be_rounding(&self) -> bool {
        !self.held.basis.is_polynomial()
            && self.spare() < 2 * self.held.basis.unknowns + 3 * self.missed.len() + SPARE
            && is_nearly_polynomial(self.held.samples)
    }
}

/// The size by which `⌊log₂(n + c)⌋` has risen, for each c that is tried.
fn past_the_next_jump(from: u64) -> u64 {
    let jump = |shift: &i64| {
        (from.saturating_add_signed(*shift) + 1).next_power_of_two().saturating_add_signed(-shift)
    };
    SHIFTS.iter().map(jump).max().unwrap_or(from)
}

/// Whether the last is as large as `far` of the first.
fn spans(mut sizes: impl DoubleEndedIterator<Item = u64>, far: impl Fn(u64) -> u64) -> bool {
    sizes.next().zip(sizes.next_back()).is_some_and(|(from, to)| to >= far(from.max(1)))
}

/// Whether evenly spaced counts wander about some polynomial by a few units only.
fn is_nearly_polynomial(held: &[&Sample]) -> bool {
    let mut differences: Vec<BigInt> = held.iter().map(|sample| sample.count.clone()).collect();
    longest_even_run(held).len() == held.len()
        && (1..=4.min(held.len() - 3)).any(|order| {
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
            let bounds = differences.iter().min().zip(differences.iter().max());
            let is_narrow = bounds.is_some_and(|(least, most)| most - least <= BigInt::from(1 << order));
            is_narrow && !differences.is_sorted_by(|a, b| a < b)
        })
}
