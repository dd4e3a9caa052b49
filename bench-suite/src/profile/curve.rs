//! A run, in stretches.

use liam_engine::{Answer, Count, Machine, Outcome};

pub struct Stretch {
    /// The transitions made by its end.
    pub step: Count,
    /// The most in any of its states.
    pub cells: Count,
    /// The same, if they are counted.
    pub bits: Option<Count>,
    /// Not known of a run that is not made.
    pub bytes: Option<u64>,
}

impl Stretch {
    /// Its bits if it has them, and else its cells.
    pub fn size(&self) -> &Count {
        self.bits.as_ref().unwrap_or(&self.cells)
    }
}

pub struct Curve {
    pub machine: Machine,
    pub outcome: Outcome,
    pub stretches: Vec<Stretch>,
    /// Whether each stretch is longer than the one before by a constant factor.
    pub is_geometric: bool,
}

impl Curve {
    pub fn is_stopped(&self) -> bool {
        matches!(self.outcome.answer, Answer::Limit(_))
    }

    pub fn is_in_bits(&self) -> bool {
        self.stretches.iter().any(|stretch| stretch.bits.is_some())
    }

    /// That of [`Stretch::size`].
    pub fn unit(&self) -> &'static str {
        if self.is_in_bits() { "bits" } else { "cells" }
    }

    pub fn peak(&self) -> &Count {
        self.outcome.peak_bits.as_ref().filter(|_| self.is_in_bits()).unwrap_or(&self.outcome.peak_cells)
    }

    /// How far along its axis, from 0 to 1, a step lies.
    pub(super) fn progress(&self, step: &Count) -> f64 {
        let (step, last) = (step.log10(), self.outcome.steps.log10().max(0.0));
        if self.is_geometric { step.max(0.0) / last.max(f64::MIN_POSITIVE) } else { 10f64.powf(step - last) }
    }

    /// The sizes in a line of text, scaled to their peak.
    pub fn sparkline(&self, width: usize) -> String {
        let (mut heights, mut from) = (vec![0.0f64; width], 0.0);
        let peak = self.peak().log10().max(0.0);
        for stretch in &self.stretches {
            let to = self.progress(&stretch.step) * width as f64;
            let share = 10f64.powf(stretch.size().log10() - peak);
            let first = ((std::mem::replace(&mut from, to) + 1e-9) as usize).min(width - 1);
            let end = ((to - 1e-9).ceil() as usize).clamp(first + 1, width);
            heights[first..end].iter_mut().for_each(|height| *height = height.max(share));
        }
        let bar =
            |height: &f64| ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][((height * 7.0).round() as usize).min(7)];
        heights.iter().map(bar).collect()
    }
}
