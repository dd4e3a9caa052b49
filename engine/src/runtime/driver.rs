//! What all machines share: depth, limits, the clock and the observer.
//!
//! Every machine starts at depth 0 and is handed a bullet each time it stops at `⇓`. By the lifting
//! lemma that is the run with all those bullets on its initial tape, each adding one cell throughout.

use std::time::Duration;

use super::bits::BitCount;
use super::clock::Clock;
use super::int::Int;
use super::limit::{Limit, Limits};
use super::outcome::{Answer, Goal, Observer, Outcome, Snapshot};
use super::partial_term::Listener;
use super::stepper::{FIRST_BURST, Halt, MAX_BURST, Stepper};
use crate::Term;

/// The most bullets that a machine can number.
const MAX_DEPTH: u64 = (1 << 30) - 1;

/// One run to be made.
pub(crate) struct Job<'a> {
    pub term: &'a Term,
    pub goal: Goal,
    pub limits: Limits,
    pub observer: Option<&'a mut dyn Observer>,
    pub listener: Option<Listener<'a>>,
}

pub(crate) struct Driver<'a, M> {
    pub machine: M,
    pub depth: u64,
    output_bytes: u64,
    job: Job<'a>,
    steps: u64,
    /// The step at which the limits are next checked.
    check_at: u64,
    /// Final states cost work but no step, so the clock is also read after so many of them.
    halts_left: u64,
    clock: Clock,
    off_clock: Duration,
    elapsed: Option<Duration>,
    /// The bullets handed out, and the peaks without them: of the run, and since the last snapshot.
    lifted: u64,
    peak: Int,
    stretch_peak: Int,
    bits: Option<Box<BitCount>>,
    observed: Option<u64>,
    counts_observed: Vec<u64>,
}

/// How many transitions take a few hundredths of a second, if each makes the term's longest look-up.
fn burst_by_work(term: &Term) -> u64 {
    ((1 << 25) / u64::from(term.widest() + 1)).clamp(1, MAX_BURST.into())
}

impl<'a> Job<'a> {
    /// Runs a machine that cannot normalise.
    pub fn run<M: Stepper>(self, start: impl FnOnce(&'a Term) -> M) -> Outcome {
        let machine = start(self.term);
        let mut driver = Driver::new(self, machine);
        let answer = driver.head();
        driver.finish(answer)
    }
}

impl<'a, M: Stepper> Driver<'a, M> {
    #[inline(always)]
    pub fn new(job: Job<'a>, machine: M) -> Self {
        let bits = M::COUNTS_BITS.then(|| Box::new(BitCount::new(M::BULLET, job.term.size())));
        let mut driver = Self {
            machine,
            output_bytes: 0,
            depth: if let Goal::Depth(depth) = job.goal { depth.into() } else { 0 },
            halts_left: burst_by_work(job.term),
            job,
            steps: 0,
            check_at: FIRST_BURST as u64,
            off_clock: Duration::ZERO,
            lifted: 0,
            peak: Int::ZERO,
            stretch_peak: Int::ZERO,
            bits,
            observed: None,
            counts_observed: Vec::new(),
            elapsed: None,
            clock: Clock::start(),
        };
        driver.start_anew();
        driver
    }

    /// Counts a state that no transition led to.
    #[inline]
    pub fn start_anew(&mut self) {
        self.machine.weigh();
        self.gather_bits(1);
    }

    #[inline]
    fn gather_bits(&mut self, states: u64) {
        if let (true, Some(count)) = (M::COUNTS_BITS, &mut self.bits)
            && let Some(bits) = self.machine.take_bits()
        {
            count.add(states, bits);
        }
    }

    /// Computes `⟦t⟧k`.
    pub fn head(&mut self) -> Result<Answer, Limit> {
        loop {
            let halt = self.run_to_halt()?;
            let unused = self.depth - self.lifted;
            match halt {
                Halt::Bound { index, args } => return Ok(Answer::Bound { index, args: args + unused }),
                Halt::Free { name, args } => {
                    let name = self.job.term.names().get(name).to_owned();
                    return Ok(Answer::Free { name, args: args + unused });
                }
                Halt::Abstraction if unused == 0 && self.job.goal != Goal::Auto => {
                    return Ok(Answer::Abstraction);
                }
                Halt::Abstraction => {
                    self.need_step()?;
                    if self.lifted == MAX_DEPTH {
                        return Err(Limit::Memory);
                    }
                    self.gather_peak();
                    self.machine.deepen(self.lifted as u32);
                    self.lifted += 1;
                    self.depth = self.depth.max(self.lifted);
                    if let (true, Some(count)) = (M::COUNTS_BITS, &mut self.bits) {
                        count.hand_out(self.lifted);
                    }
                }
            }
        }
    }

    /// Fails unless the budget has room for another transition.
    pub fn need_step(&self) -> Result<(), Limit> {
        if self.steps < self.job.limits.steps { Ok(()) } else { Err(Limit::Steps) }
    }

    pub fn run_to_halt(&mut self) -> Result<Halt, Limit> {
        loop {
            let stride = self.job.observer.as_ref().map_or(u64::MAX, |observer| observer.stride().max(1));
            let observe_at = self.observed.unwrap_or(0).saturating_add(stride);
            let burst = (self.check_at.min(observe_at).min(self.job.limits.steps) - self.steps) as u32;
            let mut fuel = burst;
            let halt = self.machine.advance(&mut fuel);
            self.steps += u64::from(burst - fuel);
            self.gather_bits((burst - fuel).into());
            if self.steps == observe_at {
                self.observe();
            }
            self.check_memory()?;
            if let Some(halt) = halt? {
                self.halts_left -= 1;
                if self.halts_left == 0 {
                    self.halts_left = burst_by_work(self.job.term);
                    self.check_time()?;
                }
                return Ok(halt);
            }
            self.need_step()?;
            if self.steps == self.check_at || fuel > 0 {
                self.check()?;
            }
        }
    }

    /// Charges the run for memory held outside the machine.
    pub fn hold_output(&mut self, bytes: u64) -> Result<(), Limit> {
        self.output_bytes = bytes;
        self.check_memory()
    }

    fn check_memory(&mut self) -> Result<(), Limit> {
        if self.bytes() > self.job.limits.bytes { Err(Limit::Memory) } else { Ok(()) }
    }

    fn check(&mut self) -> Result<(), Limit> {
        if self.machine.wants_pause(self.steps) {
            let paused = Clock::start();
            self.machine.pause(self.steps);
            self.off_clock += paused.elapsed();
        }
        // Short bursts early on, where a look-up is long, and near the memory limit. All three depend
        // on counts alone, so a run stops at the same step on every computer.
        let by_work = burst_by_work(self.job.term);
        let by_room = (self.job.limits.bytes - self.bytes()) / 32;
        self.check_at = self.steps + (self.steps / 8).min(by_room).max(FIRST_BURST as u64).min(by_work);
        // A short run would spend much of its time reading the clock.
        let short = self.steps < u64::from(MAX_BURST) / u64::from(self.job.term.widest() + 1);
        if short { Ok(()) } else { self.check_time() }
    }

    fn check_time(&self) -> Result<(), Limit> {
        if self.clock.elapsed() >= self.job.limits.time { Err(Limit::Time) } else { Ok(()) }
    }

    /// Ends the run's time. What follows only builds its outcome.
    pub fn stop_clock(&mut self) -> Duration {
        *self.elapsed.get_or_insert_with(|| self.clock.elapsed().saturating_sub(self.off_clock))
    }

    fn bytes(&mut self) -> u64 {
        M::REGISTERS + self.machine.bytes() + self.output_bytes
    }

    #[inline]
    fn gather_peak(&mut self) {
        match (self.machine.take_peak(), &mut self.stretch_peak) {
            (Int::Small(peak), Int::Small(most)) => *most = (*most).max(peak - self.lifted as i64),
            (peak, most) => *most = (&peak - &self.lifted.into()).max(most.clone()),
        }
    }

    /// The peak of the stretch that ends here.
    fn end_stretch(&mut self) -> Int {
        self.gather_peak();
        // No state has fewer cells than minus the bullets.
        let peak = std::mem::replace(&mut self.stretch_peak, Int::Small(-(MAX_DEPTH as i64)));
        if peak > self.peak {
            self.peak = peak.clone();
        }
        peak
    }

    /// The bullets that count in every state.
    fn initial_bullets(&self) -> u64 {
        if self.job.goal.normalises() { 0 } else { self.depth }
    }

    #[cold]
    fn observe(&mut self) {
        let bullets = self.initial_bullets();
        let cells = (&self.end_stretch() + &bullets.into()).magnitude();
        let bits = self.bits.as_mut().map(|count| count.end_stretch(bullets));
        let single = self.steps == self.observed.replace(self.steps).unwrap_or(0) + 1;
        let mut transition = None;
        self.counts_observed.resize(self.machine.transitions().count(), 0);
        for ((name, count), seen) in self.machine.transitions().zip(&mut self.counts_observed) {
            if std::mem::replace(seen, count) != count && single {
                transition = Some(name);
            }
        }
        let snapshot = Snapshot { steps: self.steps, transition, cells, bits, bytes: self.bytes() };
        if let Some(observer) = &mut self.job.observer {
            observer.observe(&snapshot);
        }
    }

    pub fn finish(&mut self, answer: Result<Answer, Limit>) -> Outcome {
        let elapsed = self.stop_clock();
        if self.job.observer.is_some() && self.observed != Some(self.steps) {
            self.observe();
        }
        self.end_stretch();
        let bullets = self.initial_bullets();
        let (peak_bits, total_bits) = self.bits.as_ref().map(|count| count.finish(bullets)).unzip();
        let mut transitions = Vec::with_capacity(12);
        self.machine.transitions().filter(|&(_, count)| count > 0).for_each(|made| transitions.push(made));
        let mut outcome = Outcome {
            answer: answer.unwrap_or_else(Answer::Limit),
            depth: self.depth,
            steps: self.steps.into(),
            transitions,
            peak_cells: (&self.peak + &bullets.into()).magnitude(),
            peak_bits,
            total_bits,
            peak_bytes: self.bytes(),
            code_bytes: self.machine.code_bytes(),
            elapsed,
            own_steps: None,
            sampled_positions: None,
            estimated: false,
            hole: None,
            partial: None,
        };
        self.machine.complete(&mut outcome);
        outcome
    }
}
