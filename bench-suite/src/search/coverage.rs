//! Which terms a search has been through. Jobs finish out of order, so there are a few gaps.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Ranges of the terms' indices, in order and apart. They include the terms of other shards.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage(Vec<Range<u64>>);

impl Coverage {
    pub fn add(&mut self, mut new: Range<u64>) {
        self.0.retain(|old| {
            let is_apart = old.end < new.start || new.end < old.start;
            if !is_apart {
                new = new.start.min(old.start)..new.end.max(old.end);
            }
            is_apart
        });
        self.0.insert(self.0.partition_point(|old| old.start < new.start), new);
    }

    pub fn contains(&self, index: u64) -> bool {
        self.0.iter().any(|range| range.contains(&index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_that_touch_are_joined() {
        let mut coverage = Coverage::default();
        [8..9, 0..2, 4..6, 12..14].into_iter().for_each(|range| coverage.add(range));
        assert_eq!(coverage.0, [0..2, 4..6, 8..9, 12..14]);
        assert!(coverage.contains(5) && !coverage.contains(6));
        coverage.add(2..9);
        assert_eq!(coverage.0, [0..9, 12..14]);
    }
}
