//! Whole normal forms, one head variable at a time, leftmost argument first.

use super::driver::{Driver, Job};
use super::limit::Limit;
use super::outcome::{Answer, Goal, Outcome};
use super::pages::Pages;
use super::partial_term::{Heard, Listener, ORPHAN, PartialTerm};
use super::stepper::{Halt, Stepper};
use super::storage::{Store, make_room};
use crate::term::{Op, Term};

/// A machine that can go on to the arguments of a head variable.
pub(crate) trait Normaliser: Stepper + Sized {
    /// At `⇓`, lets the run under the abstraction that has `level` others above it.
    fn go_under(&mut self, level: u32) {
        self.deepen(level);
    }

    /// Turns to argument `index` of the head variable found last, which stands under `binders`.
    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit>;

    /// Comes back from a finished argument, whose own head variable had `args` arguments.
    fn leave_argument(_driver: &mut Driver<'_, Self>, _args: u64) -> Result<(), Limit> {
        Ok(())
    }
}

/// Counts the moves under an abstraction of the normal form. An environment machine makes one by
/// binding a probe in its next transition, which must not count as a β-step.
#[derive(Default)]
pub(crate) struct Under {
    probes: u64,
    last_at: Option<u64>,
}

impl Under {
    pub fn note(&mut self, steps: u64) {
        (self.probes, self.last_at) = (self.probes + 1, Some(steps));
    }

    pub fn count(&self, steps: u64) -> u64 {
        self.probes - u64::from(self.last_at == Some(steps))
    }
}

/// A head variable on the path from the root of the normal form.
struct Head {
    binders: u32,
    args: u64,
    entered: u64,
}

impl<'a> Job<'a> {
    /// Runs a machine towards any goal.
    pub fn run_or_normalise<M: Normaliser>(mut self, start: impl FnOnce(&'a Term) -> M) -> Outcome {
        let links = match self.goal {
            Goal::NormalForm => u64::MAX,
            Goal::Take(links) => links,
            Goal::Depth(_) | Goal::Auto => return self.run(start),
        };
        let (term, machine, listener) = (self.term, start(self.term), self.listener.take());
        let (mut driver, mut so_far) = (Driver::new(self, machine), PartialTerm::default());
        let ended = normalise(&mut driver, term, links, &mut so_far, listener);
        driver.stop_clock();
        let hole = so_far.close(term);
        let (answer, partial) = match ended {
            Ok(()) => (Ok(Answer::Normal(Box::new(so_far.into_term()))), None),
            Err(limit) => (Err(limit), Some(Box::new(so_far))),
        };
        Outcome { hole, partial, ..driver.finish(answer) }
    }
}

/// `links` is how many head variables to find along the chain of last arguments.
fn normalise<M: Normaliser>(
    driver: &mut Driver<'_, M>,
    term: &Term,
    mut links: u64,
    so_far: &mut PartialTerm,
    mut listener: Option<Listener<'_>>,
) -> Result<(), Limit> {
    if links == 0 {
        return Ok(());
    }
    let (mut path, mut binders, mut longest) = (Store::<Head>::new_in(Pages), 0, 0);
    // The binders of what a listener has taken.
    let mut forgotten = 0;
    loop {
        let (head, args) = match driver.run_to_halt()? {
            Halt::Abstraction => (Op::Lam(0), 0),
            Halt::Bound { index, args } if index < forgotten => (ORPHAN, args),
            Halt::Bound { index, args } => (Op::Bound(binders - 1 - index as u32), args),
            Halt::Free { name, args } => (Op::Free(name), args),
        };
        longest = longest.max(path.len());
        driver.hold_output(so_far.bytes_with(head, args, term) + (longest * size_of::<Head>()) as u64)?;
        // The chain of last arguments is what remains when nothing else waits.
        let on_chain = so_far.holes() == 1 && links > 0;
        so_far.push(head, args, term)?;
        if let Op::Lam(_) = head {
            driver.need_step()?;
            driver.machine.go_under(binders);
            driver.start_anew();
            driver.depth += u64::from(path.is_empty());
            binders += 1;
            continue;
        }
        links -= u64::from(on_chain);
        if so_far.holes() <= u64::from(links == 0) {
            return Ok(());
        }
        let mut parent = Head { binders, args, entered: 0 };
        while parent.entered == parent.args {
            M::leave_argument(driver, parent.args)?;
            parent = path.pop().expect("an unvisited argument belongs to a head on the path");
        }
        binders = parent.binders;
        if let Some(shown) = listener.as_mut().filter(|_| so_far.holes() == 1) {
            match so_far.show(*shown) {
                Heard::Taken => {
                    // No run comes back from a last argument.
                    path.clear();
                    forgotten = binders.into();
                }
                Heard::Left => listener = None,
                Heard::Enough => return Ok(()),
            }
        }
        driver.machine.enter_argument(parent.entered, binders)?;
        driver.start_anew();
        make_room(&mut path, 1)?;
        path.push(Head { entered: parent.entered + 1, ..parent });
    }
}
