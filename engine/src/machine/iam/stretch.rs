//! The cost of a fixed run of transitions, laid out so that three vector instructions add it up.

use wide::u16x8;

use super::transition::Transition;
use crate::runtime::stepper::MAX_BURST;

/// The first six lanes of a half count transitions. The next holds, in the first half, the largest size
/// less the first, and in the second, the largest size less the last.
const HEIGHT: usize = 6;
const STEPS: usize = 7;

/// The sum of a stretch's sizes after each transition, less its first size each time. Only a run that
/// counts bits keeps it.
pub(super) trait Area: Copy + Default {
    const IS_KEPT: bool;

    fn new(area: i32) -> Self;

    fn get(self) -> i32;
}

impl Area for () {
    const IS_KEPT: bool = false;

    #[inline(always)]
    fn new(_: i32) {}

    #[inline(always)]
    fn get(self) -> i32 {
        0
    }
}

impl Area for i32 {
    const IS_KEPT: bool = true;

    #[inline(always)]
    fn new(area: i32) -> Self {
        area
    }

    #[inline(always)]
    fn get(self) -> i32 {
        self
    }
}

/// Each lane of one half is the dual of that lane in the other, so swapping them reverses the run.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Stretch<A = ()>([[u16; 8]; 2], A);

impl<A: Area> Stretch<A> {
    /// Longer than any burst, so it is walked a transition at a time. It also stands for a final state.
    pub fn barred() -> Self {
        Self([[0, 0, 0, 0, 0, 0, 0, u16::MAX]; 2], A::default())
    }

    pub fn of(transition: Transition) -> Self {
        let half = |grows: bool| [0, 0, 0, 0, 0, 0, grows.into(), 1];
        let mut halves = [half(transition.growth() > 0), half(transition.growth() < 0)];
        halves[transition as usize % 2][transition as usize / 2] = 1;
        Self(halves, A::new(transition.growth() as i32))
    }

    #[inline(always)]
    pub fn steps(&self) -> u16 {
        self.0[0][STEPS]
    }

    #[inline(always)]
    pub fn rise(&self) -> u16 {
        self.0[0][HEIGHT]
    }

    #[inline(always)]
    pub fn fall(&self) -> u16 {
        self.0[1][HEIGHT]
    }

    #[inline(always)]
    pub fn growth(&self) -> i32 {
        i32::from(self.rise()) - i32::from(self.fall())
    }

    #[inline(always)]
    pub fn area(&self) -> i32 {
        self.1.get()
    }

    pub fn counts(&self) -> [u64; 12] {
        std::array::from_fn(|transition| self.0[transition % 2][transition / 2].into())
    }

    pub fn then(self, other: Self) -> Self {
        if u32::from(self.steps()) + u32::from(other.steps()) > MAX_BURST {
            return Self::barred();
        }
        let regained = self.fall().min(other.rise());
        let area = self.area() + self.growth() * i32::from(other.steps()) + other.area();
        let halves = [0, 1].map(|half| {
            let mut lanes = (self.half(half) + other.half(half)).to_array();
            lanes[HEIGHT] -= regained;
            lanes
        });
        Self(halves, A::new(area))
    }

    pub fn and(self, transition: Transition) -> Self {
        self.then(Self::of(transition))
    }

    #[inline(always)]
    pub fn reversed(self) -> Self {
        // Even unused, the reading of single lanes would make the compiler move the halves in pieces.
        let area = if A::IS_KEPT { self.area() - self.growth() * (i32::from(self.steps()) + 1) } else { 0 };
        Self([self.0[1], self.0[0]], A::new(area))
    }

    #[inline(always)]
    fn half(&self, half: usize) -> u16x8 {
        u16x8::from_array(self.0[half])
    }
}

/// Stretches in a row, of at most [`MAX_BURST`] steps in all, so that no lane overflows.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    /// The sum of their second halves.
    second: u16x8,
    /// That, less the sum of their first halves. The lane `HEIGHT` starts at 0 and stays there whenever
    /// it would go below, so it holds the largest size so far less the present one.
    balance: u16x8,
}

/// Where a balance starts, so that no other lane reaches 0.
const START: [u16; 8] = {
    let mut lanes = [MAX_BURST as u16; 8];
    lanes[HEIGHT] = 0;
    lanes
};

impl Tally {
    #[inline(always)]
    pub fn new() -> Self {
        Self { second: u16x8::default(), balance: u16x8::from_array(START) }
    }

    #[inline(always)]
    pub fn add<A: Area>(&mut self, stretch: &Stretch<A>) {
        self.balance = self.balance.saturating_sub(stretch.half(0)) + stretch.half(1);
        self.second += stretch.half(1);
    }

    #[inline(always)]
    pub fn total(self) -> Stretch {
        Self::solve(self.second, self.balance)
    }

    /// Out of line, or the compiler would keep the lanes apart all along.
    #[inline(never)]
    fn solve(second: u16x8, balance: u16x8) -> Stretch {
        let first = second + u16x8::from_array(START) - balance;
        let mut total = Stretch([first.to_array(), second.to_array()], ());
        let counts = total.counts();
        let growth = Transition::ALL.map(|(_, made)| made.growth() * counts[made as usize] as i64);
        let fall = balance.to_array()[HEIGHT];
        total.0[0][HEIGHT] = (i64::from(fall) + growth.iter().sum::<i64>()) as u16;
        total.0[1][HEIGHT] = fall;
        total
    }
}
