//! A whole predicted run, put together from what call by need keeps of it. docs/prediction.md has the argument.

use super::Lazy;
use super::ledger::Ledger;
use crate::runtime::arena::{Brand, branded};
use crate::runtime::driver::{Driver, Job};
use crate::runtime::int::{Int, Meter};
use crate::runtime::limit::Limit;
use crate::runtime::normalise::Normaliser;
use crate::runtime::outcome::Outcome;
use crate::runtime::shortcut::{Link, Shortcut};
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::storage::{Slot, Stack};

/// A head variable of the normal form, whose arguments are being asked for.
#[derive(Default)]
struct Answered<R> {
    /// From the question to this answer, with every bullet there from the start.
    run: R,
    /// What put the question on the tape.
    question: R,
    binders: u32,
    args: u32,
    is_used: bool,
}

impl<R: Default> Slot for Answered<R> {
    fn is_used(&self) -> bool {
        self.is_used
    }
}

struct Replay<'a, 'b, L: Ledger, K> {
    lazy: Lazy<'b, L, K>,
    normalising: bool,
    /// The run up to where the machine's own stretches begin.
    made: L::Run,
    /// The end of it that belongs to the open question, without the edits that added its bullets.
    asked: L::Run,
    question: L::Run,
    binders: u32,
    path: Stack<Answered<L::Run>>,
    numbers: Meter,
    result: &'a mut Option<(L, L::Run)>,
}

/// Runs call by need. Gives its outcome, whose `steps` and `peak_cells` are still to be filled in, and the
/// predicted run from an empty state: all of it, or at a limit a beginning.
pub(crate) fn replay<L: Ledger>(job: Job<'_>, ledger: L) -> (Outcome, L, L::Run) {
    let mut result = None;
    let outcome = branded(|brand| {
        if const { L::HAS_SHORTCUTS } {
            Replay::<L, Shortcut<'_>>::run(job, ledger, brand, &mut result)
        } else {
            Replay::<L, ()>::run(job, ledger, brand, &mut result)
        }
    });
    let (ledger, run) = result.expect("every run is completed");
    (outcome, ledger, run)
}

impl<'a, 'b, L: Ledger, K: Link<'b>> Replay<'a, 'b, L, K> {
    fn run(job: Job<'_>, ledger: L, brand: Brand<'b>, result: &'a mut Option<(L, L::Run)>) -> Outcome {
        let normalising = job.goal.normalises();
        job.run_or_normalise(|term| Self {
            lazy: Lazy::new(term, normalising, ledger, brand),
            normalising,
            made: L::Run::default(),
            asked: L::Run::default(),
            question: L::Run::default(),
            binders: 0,
            path: Stack::default(),
            numbers: Meter::start(),
            result,
        })
    }

    /// Moves the machine's stretch onto both runs.
    fn gather(&mut self) {
        let (stretch, ledger) = (std::mem::take(&mut self.lazy.state.path), &mut self.lazy.state.ledger);
        self.made = ledger.then(std::mem::take(&mut self.made), &stretch);
        self.asked = ledger.then(std::mem::take(&mut self.asked), &stretch);
    }

    fn edit(&mut self, bullets: i64) {
        self.made = self.lazy.state.ledger.edit(std::mem::take(&mut self.made), bullets);
    }

    fn append(&mut self, stretch: &L::Run) {
        self.made = self.lazy.state.ledger.then(std::mem::take(&mut self.made), stretch);
    }
}

impl<'b, L: Ledger, K: Link<'b>> Stepper for Replay<'_, 'b, L, K> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        let burst = self.lazy.state.ledger.burst().min(*fuel);
        let mut left = burst;
        let halt = self.lazy.advance(&mut left);
        *fuel -= burst - left;
        let Ok(Some(head @ (Halt::Bound { args, .. } | Halt::Free { args, .. }))) = halt else { return halt };
        let state = &mut *self.lazy.state;
        state.path = state.ledger.answer(std::mem::take(&mut state.path), head);
        if self.normalising {
            self.gather();
            // The arguments' stretches are now part of that one.
            self.lazy.state.floor = self.lazy.state.stack.len();
            let (run, binders) = (std::mem::take(&mut self.asked), std::mem::take(&mut self.binders));
            let question = std::mem::take(&mut self.question);
            self.path.reserve(1)?;
            self.path.push(Answered { run, question, binders, args: args as u32, is_used: true });
        }
        halt
    }

    fn deepen(&mut self, index: u32) {
        self.lazy.deepen(index);
    }

    fn take_peak(&mut self) -> Int {
        Int::ZERO
    }

    fn bytes(&mut self) -> u64 {
        self.lazy.bytes() + self.path.bytes() + self.numbers.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.lazy.code_bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        std::iter::empty()
    }

    fn complete(&mut self, outcome: &mut Outcome) {
        outcome.own_steps = Some(self.lazy.steps);
        let mut state = self.lazy.state.take();
        let mut run = std::mem::take(&mut self.made);
        for frame in &state.stack.items()[state.floor..] {
            run = state.ledger.then(run, &frame.before);
        }
        run = state.ledger.then(run, &state.path);
        *self.result = Some((state.ledger, run));
    }
}

/// The edits are those that the IAM makes to its tape between two runs.
impl<'b, L: Ledger, K: Link<'b>> Normaliser for Replay<'_, 'b, L, K> {
    fn go_under(&mut self, level: u32) {
        self.gather();
        self.made = self.lazy.state.ledger.under(std::mem::take(&mut self.made), level);
        self.binders += 1;
        // The abstraction's variable goes back by the whole run since the question.
        self.lazy.push_probe(level, L::reversed(self.asked.clone()));
    }

    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        // The answer's bullets give way to the question; a later question has one bullet more above it.
        self.lazy.state.ledger.reserve(1)?;
        self.edit(if index == 0 { -i64::from(self.path.peek(0).args) } else { 1 });
        let question = self.lazy.state.ledger.question(binders);
        self.append(&question);
        self.question = question;
        self.lazy.enter_argument(index, binders)
    }

    fn leave_argument(driver: &mut Driver<'_, Self>, args: u64) -> Result<(), Limit> {
        let replay = &mut driver.machine;
        replay.lazy.state.ledger.reserve(1)?;
        let done = replay.path.pop_slot();
        let [back, question] = [&mut done.run, &mut done.question].map(std::mem::take).map(L::reversed);
        let binders = done.binders;
        replay.edit(args.min(1) as i64);
        replay.append(&back);
        replay.edit(-i64::from(binders));
        replay.append(&question);
        Ok(())
    }
}
