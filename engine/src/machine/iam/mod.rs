//! The λ-IAM: the paper's twelve transitions, with or without hash-consing.

mod consed;
mod inplace;
mod log;
mod position;
mod rules;
mod sharing;
mod stretch;
mod table;
mod table_run;
mod token;
mod transition;

use bumpalo::Bump;
use position::Handle;
use sharing::Sharing;
use stretch::Area;
use table::Spine;
use token::Token;
use transition::Transition;

use super::entry::Entry;
use crate::runtime::bits::{Bits, Bullet, RunningBits};
use crate::runtime::code::Code;
use crate::runtime::driver::{Driver, Job};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::Normaliser;
use crate::runtime::outcome::Outcome;
use crate::runtime::stepper::{FIRST_BURST, Halt, Stepper};
use crate::runtime::weights::{Weigher, Weights};
use crate::term::{Kind, Node, Side, Term};

const TOKEN: &str = "bullets + logged positions, nested ones included, unshared";

pub(super) const CONSED: Entry = Entry {
    summary: "the Interaction Abstract Machine, with hash-consed logged positions",
    space: TOKEN,
    ..Entry::new("iam", run_consed)
};

pub(super) const IN_PLACE: Entry = Entry {
    summary: "the same transitions over unshared cells with a free list",
    space: TOKEN,
    costs_of: Some(&CONSED),
    ..Entry::new("iam-inplace", run_in_place)
};

fn run_consed(job: Job<'_>) -> Outcome {
    let sharing = Sharing::new(job.term.spines());
    run(job, Some(sharing))
}

fn run_in_place(job: Job<'_>) -> Outcome {
    run(job, None)
}

fn run(job: Job<'_>, sharing: Option<Sharing>) -> Outcome {
    let arena = Bump::new();
    if job.limits.counts_bits {
        job.run_or_normalise(|term| Iam::<i32, _>::new(term, sharing, &arena, Weights::new(term)))
    } else {
        job.run_or_normalise(|term| Iam::<(), _>::new(term, sharing, &arena, ()))
    }
}

struct Iam<'t, A, W> {
    term: &'t Term,
    node: &'t Node,
    down: bool,
    token: Token,
    sharing: Option<Sharing>,
    counts: [u64; 12],
    cells: u64,
    peak: u64,
    /// Built once the run is long enough to repay it. It is empty if there was no memory for it.
    table: Option<&'t [Spine<'t, A>]>,
    arena: &'t Bump,
    weigher: W,
}

impl<'t, A: Area, W: Weigher> Iam<'t, A, W> {
    fn new(term: &'t Term, sharing: Option<Sharing>, arena: &'t Bump, weigher: W) -> Self {
        let mut token = Token::new();
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = token.reserve(FIRST_BURST, term.height());
        Self {
            term,
            node: term.root(),
            down: true,
            token,
            sharing,
            counts: [0; 12],
            cells: 0,
            peak: 0,
            table: None,
            arena,
            weigher,
        }
    }

    fn is_final(&self) -> bool {
        match self.node.label.kind {
            _ if !self.down => self.node.label.side == Side::Root,
            Kind::Lam => self.token.bullets == 0 && self.token.tape.is_empty(),
            kind => kind == Kind::Free,
        }
    }

    /// One transition from a state that is not final.
    #[inline(always)]
    fn step(&mut self) {
        let (transition, from);
        (from, (transition, self.node, self.down)) =
            (self.node, rules::step(self.term, self.node, self.down, &mut self.token));
        self.counts[transition as usize] += 1;
        self.grow(transition.growth());
        match transition {
            Transition::Var | Transition::Var2 => self.weigher.add(Code::thunk(from.label.id)),
            Transition::Bt2 | Transition::Var3 => self.weigher.remove(Code::thunk(self.node.label.id)),
            _ => {}
        }
        self.weigh();
    }

    /// The bits that are neither the node nor pointers: the direction, and one for each cell.
    fn tags(&self) -> u64 {
        1 + self.cells
    }

    /// From a variable, going down, makes the moves of the table that the fuel allows. Says if there were any.
    fn follow_table(&mut self, fuel: &mut u32) -> bool {
        let Some(spines @ [_, ..]) = self.table else { return false };
        let tags = self.tags();
        let weights = self.weigher.weights();
        let mut bits = weights
            .map_or_else(RunningBits::default, |them| RunningBits { last: them.sum + tags, ..them.running });
        let table_run::Moves { spine, down, cost } =
            table_run::make_moves(&mut self.token, spines, self.node.label.spine, *fuel, &mut bits);
        (self.node, self.down) = (self.term.variable(spine), down);
        self.counts.iter_mut().zip(cost.counts()).for_each(|(count, made)| *count += made);
        self.grow(cost.rise().into());
        self.cells -= u64::from(cost.fall());
        *fuel -= u32::from(cost.steps());
        let tags = self.tags();
        if let Some(weights) = self.weigher.weights() {
            (weights.sum, weights.running) = (bits.last - tags, bits);
        }
        cost.steps() > 0
    }

    /// Reads a final state. Above the answer there may be a question, which names its binders.
    fn halt(&self) -> Halt {
        match self.token.tape.items() {
            [] if self.node.label.kind == Kind::Lam => Halt::Abstraction,
            [] => Halt::Free { name: self.node.label.name, args: self.token.bullets },
            [answer] => Halt::Bound { index: self.token.bullets, args: answer.bullets },
            [answer, question, ..] => {
                // After a run in reverse this is no question, and the reading is not used.
                let binders = question.position.binders(self.term.spines());
                Halt::Bound { index: u64::from(binders) + question.bullets, args: answer.bullets }
            }
        }
    }

    fn grow(&mut self, cells: i64) {
        self.cells = self.cells.wrapping_add_signed(cells);
        self.peak = self.peak.max(self.cells);
    }

    /// Leaves this many bullets at the bottom of the tape.
    fn end_tape_with(&mut self, bullets: u64) {
        let before = self.token.replace_last_bullets(bullets);
        self.grow(bullets as i64 - before as i64);
    }

    fn wants_table(&self, steps: u64) -> bool {
        self.table.is_none() && steps > 4 * self.term.size() as u64 + 128
    }
}

impl<A: Area, W: Weigher> Stepper for Iam<'_, A, W> {
    /// The position, and the count of the bullets on top.
    const REGISTERS: u64 = 12;
    const COUNTS_BITS: bool = W::WEIGHS;
    const BULLET: Bullet = Bullet::Bit;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        if let Some(sharing) = &mut self.sharing {
            sharing.tidy(&mut self.token)?;
        }
        self.token.reserve(*fuel as usize, self.term.height())?;
        while !self.is_final() {
            if *fuel == 0 {
                return Ok(None);
            }
            if self.node.label.kind == Kind::Bound {
                if self.token.in_place.is_short() {
                    return Ok(None);
                }
                if self.down && self.follow_table(fuel) {
                    continue;
                }
            }
            self.step();
            *fuel -= 1;
        }
        Ok(Some(self.halt()))
    }

    fn deepen(&mut self, _index: u32) {
        self.end_tape_with(1);
    }

    fn take_peak(&mut self) -> Int {
        std::mem::replace(&mut self.peak, self.cells).into()
    }

    #[inline(always)]
    fn weigh(&mut self) {
        let tags = self.tags();
        if let Some(weights) = self.weigher.weights() {
            weights.note(tags);
        }
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.weigher.take_bits()
    }

    fn bytes(&mut self) -> u64 {
        self.token.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.table.map_or(0, table::bytes)
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        Transition::ALL.iter().map(|&(name, transition)| (name, self.counts[transition as usize]))
    }

    fn wants_pause(&self, steps: u64) -> bool {
        self.wants_table(steps) || self.sharing.as_ref().is_some_and(|sharing| sharing.wants_sample(steps))
    }

    fn pause(&mut self, steps: u64) {
        if self.wants_table(steps) {
            let pointers = self.weigher.weights().map(|weights| &weights.pointers);
            self.table = Some(table::build(self.term, pointers, self.arena).unwrap_or_default());
        }
        if let Some(sharing) = self.sharing.as_mut().filter(|sharing| sharing.wants_sample(steps)) {
            sharing.sample(&mut self.token, steps);
        }
    }

    fn complete(&mut self, outcome: &mut Outcome) {
        outcome.sampled_positions = self.sharing.as_mut().map(|sharing| sharing.sample(&mut self.token, 0));
    }
}

/// There is only ever one token: it comes back from an argument by running in reverse.
impl<A: Area, W: Weigher> Normaliser for Iam<'_, A, W> {
    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.end_tape_with(index);
        self.token.put_last(Handle::new_question(self.term.spines(), binders))?;
        self.grow(1);
        self.weigher.add(Code::probe(binders));
        self.down = !self.down;
        Ok(())
    }

    fn leave_argument(driver: &mut Driver<'_, Self>, args: u64) -> Result<(), Limit> {
        driver.machine.end_tape_with(args);
        driver.machine.down ^= true;
        driver.start_anew();
        driver.run_to_halt()?;
        let iam = &mut driver.machine;
        iam.end_tape_with(0);
        let question = iam.token.take_last();
        iam.grow(-1);
        iam.weigher.remove(Code::probe(question.binders(iam.term.spines())));
        Ok(())
    }
}
