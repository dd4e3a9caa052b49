//! The rounds of one family: each runs some machines on the next few sizes.

use liam_engine::syntax::Numerals;

use super::lane::Lane;
use crate::results::{Record, Verdict};

/// No law is taken as settled below this size, since a peak may be overtaken late.
const FAR: u32 = 256;

pub struct Schedule {
    sizes: Vec<u32>,
    /// Whether it ends once the laws are settled.
    may_end_early: bool,
    lanes: Vec<Lane>,
    /// How many times a record's `seconds` its runs take, with their repeats and the count of bits.
    weight: f64,
    /// What the last round took besides its runs, mostly to compute its terms.
    overhead: f64,
    has_ended: bool,
}

/// In seconds.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// What is left of the budget.
    pub left: f64,
    /// What one machine may take of it on one family.
    pub share: f64,
    /// What one run may take.
    pub timeout: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub machines: Vec<String>,
    pub sizes: Vec<u32>,
    /// What it is likely to take.
    pub seconds: f64,
}

/// Each size up to 32, which shows periods and the first stairs of a logarithm, and then doubling. At first
/// each power of two comes with the size before it, on the other side of a stair and often the costliest.
fn usual_sizes() -> Vec<u32> {
    let powers = (6..=Numerals::LARGEST.ilog2()).map(|exponent| 1 << exponent);
    (1..=32).chain(powers.flat_map(|n| n - u32::from(n <= FAR)..=n)).collect()
}

impl Schedule {
    /// Sizes that are given are all measured, if time allows.
    pub fn new(sizes: Option<&[u32]>, machines: &[&str], weight: f64) -> Self {
        let lanes = machines.iter().map(|name| Lane::new(name)).collect();
        let (may_end_early, mut sizes) = (sizes.is_none(), sizes.map_or_else(usual_sizes, <[u32]>::to_vec));
        sizes.sort_unstable();
        Self { sizes, may_end_early, lanes, weight, overhead: 0.0, has_ended: false }
    }

    pub fn note(&mut self, mut record: Record) {
        if let Verdict::Normal { term } = &mut record.result {
            *term = String::new();
        }
        let lane = self.lanes.iter_mut().find(|lane| lane.machine == record.machine);
        if let Some((lane, n)) = lane.zip(record.parameter) {
            lane.add(n, record);
        }
    }

    /// After a round that took so many seconds, and whose records have been noted.
    pub fn charge(&mut self, round: &Round, seconds: f64) {
        self.overhead = seconds;
        for lane in self.lanes.iter_mut().filter(|lane| round.machines.contains(&lane.machine)) {
            let runs = round.sizes.iter().filter_map(|n| lane.runs.get(n)?.seconds);
            let taken = self.weight * runs.sum::<f64>();
            lane.spent += if lane.is_warm() { taken } else { 0.0 };
            self.overhead = (self.overhead - taken).max(0.0);
        }
    }

    pub fn end(&mut self) {
        self.has_ended = true;
    }

    /// The size at this place, and those so near it that they cost about as much.
    fn sizes_from(&self, at: usize) -> &[u32] {
        let first = self.sizes[at];
        &self.sizes[at..self.sizes.partition_point(|n| *n <= first + first / 16 + 1)]
    }

    /// Each machine that could go on, with the place of its next size.
    fn unfinished(&self, timeout: f64) -> impl Iterator<Item = (&Lane, usize)> {
        self.lanes
            .iter()
            .filter(|_| !self.has_ended)
            .filter_map(move |lane| Some((lane, lane.next(&self.sizes, timeout)?)))
    }

    fn is_settled(&self, lane: &Lane, next: usize) -> bool {
        self.may_end_early && self.sizes[next] > FAR && lane.is_settled()
    }

    /// The machines that are furthest behind, of those that can afford their next sizes. They go on together
    /// until all are settled, so that their curves can be compared.
    pub fn next(&self, allowance: Allowance) -> Option<Round> {
        let cost = |lane: &Lane, at: usize| {
            self.weight * self.sizes_from(at).iter().map(|n| lane.estimate(*n)).sum::<f64>()
        };
        let mut able: Vec<(&Lane, usize)> = self.unfinished(allowance.timeout).collect();
        let left = (allowance.left - 3.0 * self.overhead) / able.len() as f64;
        able.retain(|&(lane, at)| {
            let has_time = cost(lane, at) < left.min(allowance.share - lane.spent);
            lane.runs.is_empty() || (has_time && 1.5 * lane.estimate(self.sizes[at]) < allowance.timeout)
        });
        able.iter().find(|(lane, at)| !self.is_settled(lane, *at))?;
        let first = able.iter().map(|(_, at)| *at).min()?;
        let ahead = able.iter().map(|(_, at)| *at).filter(|at| *at > first).min().unwrap_or(usize::MAX);
        able.retain(|(_, at)| *at == first);
        Some(Round {
            machines: able.iter().map(|(lane, _)| lane.machine.clone()).collect(),
            sizes: self.sizes_from(first).iter().copied().take(ahead - first).collect(),
            seconds: able.iter().map(|(lane, _)| cost(lane, first)).sum(),
        })
    }

    /// The machines on which more time would still settle something, or finish the sizes given.
    pub fn short_of_time(&self) -> impl Iterator<Item = &str> {
        self.unfinished(f64::INFINITY)
            .filter(|(lane, at)| !self.is_settled(lane, *at))
            .map(|(lane, _)| &*lane.machine)
    }

    /// The largest size up to `most` that the first machine finished in so many seconds.
    pub fn largest_quick(&self, most: u32, seconds: f64) -> Option<u32> {
        let is_quick =
            |run: &Record| run.result.is_answer() && run.seconds.is_some_and(|taken| taken < seconds);
        let sizes = self.sizes.iter().copied().filter(|n| *n <= most.max(self.sizes[0]));
        sizes.rev().find(|n| self.lanes[0].runs.get(n).is_some_and(is_quick))
    }
}
