//! What a search keeps of the terms of one size. Tallies join in any order to the same result.

use std::collections::BTreeMap;

use liam_engine::Limit;
use liam_engine::search::{Ruling, Score};

use crate::results::LimitName;

/// How many terms a tally writes out.
#[derive(Clone, Copy, Debug)]
pub struct Quota {
    pub top: usize,
    pub undecided: usize,
}

/// A term, written out.
#[derive(Clone, Debug)]
pub struct Written {
    pub name: String,
    pub term: String,
}

/// The terms of one score: how many there are, and the earliest by their index.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub count: u64,
    /// Each has its own score, as equal ratios can have different parts.
    pub terms: BTreeMap<u64, (Written, Score)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub finished: u64,
    pub diverge: u64,
    pub undecided: u64,
    pub levels: BTreeMap<Score, Level>,
    /// The earliest undecided terms, by their index.
    pub stopped: BTreeMap<u64, (Written, LimitName)>,
    /// The terms in `levels`.
    listed: usize,
    /// No lower score can be among the best, here or in the tally that this one will join.
    floor: Option<Score>,
}

impl Tally {
    pub fn terms(&self) -> u64 {
        self.finished.saturating_add(self.diverge).saturating_add(self.undecided)
    }

    /// An empty tally that is to join this one, and so need not write out what this one would drop.
    pub fn branch(&self) -> Self {
        Self { floor: self.floor.clone(), ..Self::default() }
    }

    /// Calls `write` only if the term is to be kept.
    #[inline]
    pub fn add(&mut self, quota: Quota, index: u64, ruling: Ruling, write: impl FnOnce() -> Written) {
        match ruling {
            Ruling::Finished(score) => {
                self.finished += 1;
                if self.floor.as_ref().is_none_or(|floor| score >= *floor) {
                    self.rank(quota, index, score, write);
                }
            }
            Ruling::Undecided(limit) => self.stop(quota, index, limit, write),
            _ => self.diverge += 1,
        }
    }

    #[inline(never)]
    fn rank(&mut self, quota: Quota, index: u64, score: Score, write: impl FnOnce() -> Written) {
        if let Some(mut lowest) = self.levels.first_entry().filter(|_| self.listed == quota.top)
            && *lowest.key() == score
            && lowest.get().terms.keys().next_back().is_some_and(|&last| last < index)
        {
            lowest.get_mut().count += 1;
            return;
        }
        self.seat(Level { count: 1, terms: [(index, (write(), score))].into() });
        self.trim(quota);
    }

    #[cold]
    fn stop(&mut self, quota: Quota, index: u64, limit: Limit, write: impl FnOnce() -> Written) {
        self.undecided += 1;
        let is_earlier = self.stopped.keys().next_back().is_some_and(|&last| index < last);
        if self.stopped.len() < quota.undecided || is_earlier {
            self.stopped.insert(index, (write(), limit.into()));
            self.trim(quota);
        }
    }

    /// Adds terms of one score.
    pub fn seat(&mut self, new: Level) {
        let Some((_, score)) = new.terms.values().next() else { return };
        let level = self.levels.entry(score.clone()).or_default();
        self.listed -= level.terms.len();
        level.count = level.count.saturating_add(new.count);
        level.terms.extend(new.terms);
        self.listed += level.terms.len();
    }

    pub fn join(&mut self, quota: Quota, other: Self) {
        self.finished = self.finished.saturating_add(other.finished);
        self.diverge = self.diverge.saturating_add(other.diverge);
        self.undecided = self.undecided.saturating_add(other.undecided);
        self.stopped.extend(other.stopped);
        other.levels.into_values().for_each(|level| self.seat(level));
        self.trim(quota);
    }

    fn trim(&mut self, quota: Quota) {
        while self.stopped.len() > quota.undecided {
            self.stopped.pop_last();
        }
        while let Some(mut lowest) = self.levels.first_entry().filter(|_| self.listed > quota.top) {
            lowest.get_mut().terms.pop_last();
            self.listed -= 1;
            if lowest.get().terms.is_empty() {
                lowest.remove();
            }
        }
        if self.listed == quota.top {
            self.floor = self.floor.take().max(self.levels.keys().next().cloned());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_split_in_any_order_gives_the_sorted_top_with_its_ties() {
        let score = |index: u64| index * index % 23 / 2;
        let mut sorted: Vec<u64> = (0..300).collect();
        sorted.sort_by_key(|&index| std::cmp::Reverse(score(index)));
        let ties = |of: u64| (0..300).filter(|&index| score(index) == score(of)).count() as u64;
        for (top, parts) in [(1, 1), (1, 7), (26, 4), (27, 11), (40, 3), (400, 2)] {
            let (quota, mut whole) = (Quota { top, undecided: 0 }, Tally::default());
            for part in (0..parts).rev() {
                let mut branch = whole.branch();
                for index in (0..300).map(|n| n * 77 % 300).filter(|index| index % parts == part) {
                    let ruling = Ruling::Finished(Score::new(score(index).into(), None));
                    branch.add(quota, index, ruling, || Written { name: String::new(), term: String::new() });
                }
                whole.join(quota, branch);
            }
            let levels = whole.levels.values().rev();
            let found: Vec<_> =
                levels.flat_map(|level| level.terms.keys().map(|&i| (i, level.count))).collect();
            let expected: Vec<_> = sorted.iter().take(top).map(|&index| (index, ties(index))).collect();
            assert_eq!((found, whole.finished), (expected, 300));
        }
    }
}
