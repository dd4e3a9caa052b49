//! The cost of a fixed run of transitions, laid out so that a few vector instructions add it up.

use wide::i16x8;

use super::Transition;
use crate::runtime::driver::MAX_BURST;

/// Where each transition is counted. The lanes between them hold the three measures below.
const LANES: [usize; 12] = [0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12];
/// The largest size less the first. It lies at the same place in its vector as `GROWTH` in the other.
const RISE: usize = 7;
const STEPS: usize = 14;
/// The last size less the first.
const GROWTH: usize = 15;

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Stretch([i16; 16]);

impl Stretch {
    /// Longer than any burst, so it is walked a transition at a time. It also stands for a final state.
    pub const BARRED: Self = {
        let mut lanes = [0; 16];
        lanes[STEPS] = -1;
        Self(lanes)
    };

    pub fn of(transition: Transition) -> Self {
        let (mut lanes, growth) = ([0; 16], transition.growth());
        (lanes[LANES[transition as usize]], lanes[STEPS], lanes[GROWTH], lanes[RISE]) =
            (1, 1, growth, growth.max(0));
        Self(lanes)
    }

    #[inline(always)]
    pub fn steps(&self) -> u32 {
        (self.0[STEPS] as u16).into()
    }

    pub fn growth(&self) -> i64 {
        self.0[GROWTH].into()
    }

    pub fn rise(&self) -> i64 {
        self.0[RISE].into()
    }

    pub fn counts(&self) -> [u64; 12] {
        LANES.map(|lane| self.0[lane] as u64)
    }

    pub fn then(self, other: Self) -> Self {
        if self.steps() + other.steps() > MAX_BURST {
            return Self::BARRED;
        }
        let mut tally = Tally::default();
        tally.add(&self);
        tally.add(&other);
        tally.total()
    }

    pub fn and(self, transition: Transition) -> Self {
        self.then(Self::of(transition))
    }

    pub fn reversed(self) -> Self {
        let mut lanes = self.0;
        LANES.chunks_exact(2).for_each(|duals| lanes.swap(duals[0], duals[1]));
        (lanes[GROWTH], lanes[RISE]) = (-self.0[GROWTH], self.0[RISE] - self.0[GROWTH]);
        Self(lanes)
    }
}

/// Stretches in a row, of at most [`MAX_BURST`] steps in all, so that no lane that counts overflows.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    low: i16x8,
    high: i16x8,
    rise: i16x8,
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, stretch: &Stretch) {
        let [low, high] = [0, 1].map(|half| i16x8::from_array(stretch.0.as_chunks().0[half]));
        self.rise = self.rise.max(self.high + low);
        self.low += low;
        self.high += high;
    }

    #[inline(always)]
    pub fn total(self) -> Stretch {
        let mut lanes = [0; 16];
        lanes[..8].copy_from_slice(&self.low.to_array());
        lanes[8..].copy_from_slice(&self.high.to_array());
        lanes[RISE] = self.rise.to_array()[RISE];
        Stretch(lanes)
    }
}
