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
    /// Whether settled machines go on beside the others, so that their curves can be compared.
    pub keeps_company: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub machines: Vec<String>,
    pub sizes: Vec<u32>,
    /// What it is likely to take.
    pub seconds: f64,
    /// Whether it is a second try, with more time, at runs that were stopped.
    pub is_retry: bool,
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

    /// The machines that are furthest behind, of those that can afford their next sizes.
    pub fn next(&self, allowance: Allowance) -> Option<Round> {
        let is_retry = |lane: &Lane, at: usize| lane.runs.contains_key(&self.sizes[at]);
        let cost = |&(lane, at): &(&Lane, usize)| {
            let likely = self.sizes_from(at).iter().map(|n| lane.estimate(*n)).sum();
            self.weight * if is_retry(lane, at) { allowance.timeout } else { likely }
        };
        let mut able: Vec<(&Lane, usize)> = self.unfinished(allowance.timeout).collect();
        able.retain(|(lane, at)| allowance.keeps_company || !self.is_settled(lane, *at));
        able.retain(|next @ (lane, at)| {
            cost(next) < allowance.share - lane.spent
                && 1.5 * lane.estimate(self.sizes[*at]) < allowance.timeout
        });
        while able.iter().map(cost).sum::<f64>() >= allowance.left - 3.0 * self.overhead {
            let begun = (0..able.len()).filter(|at| !able[*at].0.runs.is_empty());
            let Some(dearest) = begun.max_by(|a, b| cost(&able[*a]).total_cmp(&cost(&able[*b]))) else {
                break;
            };
            able.remove(dearest);
        }
        able.iter().find(|(lane, at)| !self.is_settled(lane, *at))?;
        let &(behind, first) = able.iter().min_by_key(|(lane, at)| (*at, !is_retry(lane, *at)))?;
        let ahead = able.iter().map(|(_, at)| *at).filter(|at| *at > first).min().unwrap_or(usize::MAX);
        let retries = is_retry(behind, first);
        able.retain(|(lane, at)| *at == first && is_retry(lane, *at) == retries);
        let is_new =
            |n: &u32| *n == self.sizes[first] || able.iter().all(|(lane, _)| !lane.runs.contains_key(n));
        Some(Round {
            machines: able.iter().map(|(lane, _)| lane.machine.clone()).collect(),
            sizes: self.sizes_from(first).iter().copied().take(ahead - first).take_while(is_new).collect(),
            seconds: able.iter().map(cost).sum(),
            is_retry: retries,
        })
    }

    /// The machines on which more time would still settle something, or finish the sizes given, each with
    /// its next size. Those that have finished no size have another trouble.
    pub fn short_of_time(&self) -> impl Iterator<Item = (&str, u32)> {
        let open = self.unfinished(f64::INFINITY).filter(|(lane, at)| *at > 0 && !self.is_settled(lane, *at));
        open.map(|(lane, at)| (&*lane.machine, self.sizes[at]))
    }

    /// The largest size up to `most` that the first machine finished in so many seconds, or the smallest.
    pub fn largest_quick(&self, most: u32, seconds: f64) -> u32 {
        let is_quick =
            |run: &Record| run.result.is_answer() && run.seconds.is_some_and(|taken| taken < seconds);
        let sizes = self.sizes.iter().copied().filter(|n| *n <= most.max(self.sizes[0]));
        sizes.rev().find(|n| self.lanes[0].runs.get(n).is_some_and(is_quick)).unwrap_or(self.sizes[0])
    }
}
