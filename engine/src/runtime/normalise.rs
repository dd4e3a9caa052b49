//! Whole normal forms, one head variable at a time, leftmost argument first.

use super::driver::{Driver, Halt, Job, Stepper};
use super::outcome::{Answer, Goal, Limit, Outcome};
use crate::term::{Node, Op, Term};

/// A machine that can go on to the arguments of a head variable.
pub(crate) trait Normaliser: Stepper + Sized {
    /// At `⇓`, lets the run under the abstraction that has `level` others above it.
    fn go_under(&mut self, level: u32) {
        self.deepen(level);
    }

    /// Turns to argument `index` of the head variable found last, which stands under `binders`.
    fn enter_argument(&mut self, index: u64, binders: u32);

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
    pub fn run_or_normalise<M: Normaliser>(self, start: impl FnOnce(&'a Term) -> M) -> Outcome {
        if self.goal != Goal::NormalForm {
            return self.run(start);
        }
        let (names, machine) = (self.term.names(), start(self.term));
        let mut driver = Driver::new(self, machine);
        let ops = normalise(&mut driver);
        driver.finish(ops.map(|ops| Answer::Normal(Box::new(Term::link_nameless(ops, names)))))
    }
}

fn normalise<M: Normaliser>(driver: &mut Driver<'_, M>) -> Result<Vec<Op>, Limit> {
    let (mut ops, mut path) = (Vec::new(), Vec::<Head>::new());
    let (mut binders, mut unvisited, mut longest) = (0, 0, 0);
    loop {
        let (head, args) = match driver.run_to_halt()? {
            Halt::Abstraction => (Op::Lam(0), 0),
            Halt::Bound { index, args } => (Op::Bound(binders - 1 - index as u32), args),
            Halt::Free { name, args } => (Op::Free(name), args),
        };
        // The output is charged as the graph that it becomes, and before it is built.
        let size = ops.len() as u64 + args + 1;
        longest = longest.max(path.len() as u64);
        let bytes = size * (size_of::<Node>() + size_of::<Op>()) as u64 + longest * size_of::<Head>() as u64;
        driver.hold_output(bytes)?;
        if size > Term::MAX_SIZE as u64 {
            return Err(Limit::Memory);
        }
        ops.extend(std::iter::repeat_n(Op::App, args as usize).chain([head]));
        if let Op::Lam(_) = head {
            driver.need_step()?;
            driver.machine.go_under(binders);
            driver.depth += u64::from(path.is_empty());
            binders += 1;
            continue;
        }
        unvisited += args;
        if unvisited == 0 {
            return Ok(ops);
        }
        let mut parent = Head { binders, args, entered: 0 };
        while parent.entered == parent.args {
            M::leave_argument(driver, parent.args)?;
            parent = path.pop().expect("an unvisited argument belongs to a head on the path");
        }
        binders = parent.binders;
        driver.machine.enter_argument(parent.entered, binders);
        unvisited -= 1;
        path.push(Head { entered: parent.entered + 1, ..parent });
    }
}
