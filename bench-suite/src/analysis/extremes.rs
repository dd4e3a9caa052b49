//! The terms that get a plot of their own: all of them if they are few, and else the extreme ones.

use crate::results::{Measure, TermRuns};

/// For each of steps and cells, at each end.
const AT_EACH_END: usize = 9;

#[derive(Default)]
pub struct Extremes {
    /// How many were offered.
    pub count: u64,
    first: Vec<TermRuns>,
    /// Each by falling score: the highest and lowest ratios of steps, then of cells.
    ends: [Vec<(f64, TermRuns)>; 4],
}

impl Extremes {
    /// `ratio` gives the logarithm by which a term stands out.
    pub fn add(&mut self, term: &TermRuns, ratio: impl Fn(Measure) -> Option<f64>) {
        self.count += 1;
        if self.first.len() < self.ends.len() * AT_EACH_END {
            self.first.push(term.without_normal_forms());
        }
        let ratios = [Measure::Steps, Measure::Cells].map(ratio);
        let scores = ratios.into_iter().flat_map(|ratio| [ratio, ratio.map(|ratio| -ratio)]);
        for (end, score) in self.ends.iter_mut().zip(scores) {
            let Some(score) = score.filter(|score| *score > 0.0) else { continue };
            let place = end.partition_point(|(known, _)| *known >= score);
            if place < AT_EACH_END {
                end.insert(place, (score, term.without_normal_forms()));
                end.truncate(AT_EACH_END);
            }
        }
    }

    /// The most extreme of each kind come first.
    pub fn chosen(&self) -> Vec<&TermRuns> {
        if self.count == self.first.len() as u64 || self.ends.iter().all(Vec::is_empty) {
            return self.first.iter().collect();
        }
        let at_rank = |rank: usize| self.ends.iter().filter_map(move |end| Some(&end.get(rank)?.1));
        let all: Vec<&TermRuns> = (0..AT_EACH_END).flat_map(at_rank).collect();
        let is_first = |at: &usize| all[..*at].iter().all(|earlier| earlier.name() != all[*at].name());
        (0..all.len()).filter(is_first).map(|at| all[at]).collect()
    }
}
