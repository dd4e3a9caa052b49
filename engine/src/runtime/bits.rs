//! The bits of a run's states: their peak and their sum. docs/bits.md has the measure.

use super::int::Int;
use super::pointers::probe_pointers;
use crate::Count;

/// The sizes of some states in a row.
pub(crate) struct Bits {
    pub last: Int,
    pub peak: Int,
    pub total: Int,
}

/// The same while they are being made, for a machine whose states have no more bits than it has memory or steps.
#[derive(Clone, Copy, Default)]
pub(crate) struct RunningBits {
    pub last: u64,
    pub peak: u64,
    pub total: u128,
}

impl RunningBits {
    #[inline(always)]
    pub fn note(&mut self, bits: u64) {
        *self = Self { last: bits, peak: self.peak.max(bits), total: self.total + u128::from(bits) };
    }

    /// The states since the last call.
    pub fn take(&mut self) -> Bits {
        let Self { last, peak, total } = std::mem::take(self);
        Bits { last: last.into(), peak: peak.into(), total: total.into() }
    }
}

/// What a bullet of the initial tape is written as.
#[derive(Clone, Copy)]
pub(crate) enum Bullet {
    Bit,
    /// The pointer to its probe.
    Pointer,
    PointerAndBit,
}

/// A whole run's. The bullets that the driver hands out count in every state, so they are left out of the
/// figures here, and put back once their number is known.
pub(crate) struct BitCount {
    bullet: Bullet,
    nodes: usize,
    /// The bits of those handed out so far.
    handed: u64,
    states: u64,
    run: Bits,
    stretch_peak: Int,
    /// What they have added to the machine's own totals.
    handed_total: u128,
}

impl BitCount {
    pub fn new(bullet: Bullet, nodes: usize) -> Self {
        let run = RunningBits::default().take();
        Self { bullet, nodes, handed: 0, states: 0, run, stretch_peak: Int::ZERO, handed_total: 0 }
    }

    /// The bits of the first `count` bullets.
    fn bullets(&self, count: u64) -> u64 {
        match self.bullet {
            Bullet::Bit => count,
            Bullet::Pointer => probe_pointers(self.nodes, count),
            Bullet::PointerAndBit => probe_pointers(self.nodes, count) + count,
        }
    }

    pub fn add(&mut self, states: u64, Bits { last, peak, total }: Bits) {
        if states == 0 {
            return;
        }
        let (handed, run) = (Int::from(self.handed), &mut self.run);
        let peak = &peak - &handed;
        (run.last, run.total) = (&last - &handed, &run.total + &total);
        self.states += states;
        self.handed_total += u128::from(states) * u128::from(self.handed);
        if peak > run.peak {
            run.peak = peak.clone();
        }
        if peak > self.stretch_peak {
            self.stretch_peak = peak;
        }
    }

    /// The machine's states have this many of the bullets from now on.
    pub fn hand_out(&mut self, bullets: u64) {
        self.handed = self.bullets(bullets);
    }

    /// The peak since the last call, the state at that call included, with so many initial `bullets`.
    pub fn end_stretch(&mut self, bullets: u64) -> Count {
        let peak = std::mem::replace(&mut self.stretch_peak, self.run.last.clone());
        (&peak + &self.bullets(bullets).into()).magnitude()
    }

    /// The peak and the total, with so many initial `bullets`.
    pub fn finish(&self, bullets: u64) -> (Count, Count) {
        let initial = self.bullets(bullets);
        let missing = u128::from(initial) * u128::from(self.states) - self.handed_total;
        ((&self.run.peak + &initial.into()).magnitude(), (&self.run.total + &missing.into()).magnitude())
    }
}
