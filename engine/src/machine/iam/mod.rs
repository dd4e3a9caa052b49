//! The λ-IAM: the paper's twelve transitions, over either store of logged positions.

mod consed;
mod inplace;
mod leaps;
mod stretch;
mod table;
mod token;

use bumpalo::Bump;
pub(super) use consed::Consed;
pub(super) use inplace::InPlace;
use table::Spine;
use token::{Handle, Store, Token};

use crate::runtime::driver::{Driver, FIRST_BURST, Halt, Job, Stepper};
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::Normaliser;
use crate::runtime::outcome::Outcome;
use crate::term::{Kind, Node, Side, Term};

/// Each transition stands beside its dual.
#[derive(Clone, Copy)]
enum Transition {
    Dot1,
    Dot3,
    Dot2,
    Dot4,
    Var,
    Bt2,
    Arg,
    Bt1,
    Es,
    Es2,
    Var2,
    Var3,
}

impl Transition {
    /// The cells that the transition adds to the token.
    fn growth(self) -> i16 {
        match self {
            Self::Dot1 | Self::Dot4 | Self::Var | Self::Var2 => 1,
            Self::Dot2 | Self::Dot3 | Self::Bt2 | Self::Var3 => -1,
            Self::Arg | Self::Bt1 | Self::Es | Self::Es2 => 0,
        }
    }
}

const NAMES: [(&str, Transition); 12] = {
    use Transition::*;
    [
        ("dot1", Dot1),
        ("dot2", Dot2),
        ("dot3", Dot3),
        ("dot4", Dot4),
        ("var", Var),
        ("arg", Arg),
        ("bt1", Bt1),
        ("bt2", Bt2),
        ("es", Es),
        ("es2", Es2),
        ("var2", Var2),
        ("var3", Var3),
    ]
};

pub(super) fn run<S: Store>(job: Job<'_>) -> Outcome {
    let arena = Bump::new();
    job.run_or_normalise(|term| Iam::<S>::new(term, &arena))
}

struct Iam<'t, S> {
    term: &'t Term,
    node: &'t Node,
    down: bool,
    token: Token<S>,
    counts: [u64; 12],
    cells: u64,
    peak: u64,
    /// Built once the run is long enough to repay it. It is empty if there was no memory for it.
    table: Option<&'t [Spine<'t>]>,
    arena: &'t Bump,
}

impl<'t, S: Store> Iam<'t, S> {
    fn new(term: &'t Term, arena: &'t Bump) -> Self {
        let mut token = Token::default();
        // Only to spare the clock: `advance` makes sure of its room.
        let _ = token.reserve(FIRST_BURST, term.height());
        Self {
            term,
            node: term.root(),
            down: true,
            token,
            counts: [0; 12],
            cells: 0,
            peak: 0,
            table: None,
            arena,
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
    fn step(&mut self) -> Transition {
        use Transition::*;
        let (node, token) = (self.node, &mut self.token);
        let transition;
        (transition, self.node, self.down) = if self.down {
            match node.label.kind {
                Kind::App => {
                    token.bullets += 1;
                    (Dot1, node.left(), true)
                }
                Kind::Lam if token.bullets > 0 => {
                    token.bullets -= 1;
                    (Dot2, node.left(), true)
                }
                Kind::Lam => {
                    let position = token.pop_tape();
                    (Bt2, self.term.variable(token.unwrap(position)), false)
                }
                Kind::Es => (Es, node.left(), true),
                Kind::Bound | Kind::Free => {
                    let (binder, position) = (node.left(), token.wrap(node.label.spine, node.label.segments));
                    if binder.label.kind == Kind::Lam {
                        token.push_tape(position);
                        (Var, binder, false)
                    } else {
                        token.push_log(position, binder.right().label.joins);
                        (Var2, binder.right(), true)
                    }
                }
            }
        } else {
            let parent = node.up();
            match node.label.side {
                Side::Function if token.bullets > 0 => {
                    token.bullets -= 1;
                    (Dot3, parent, false)
                }
                Side::Function => {
                    let position = token.pop_tape();
                    token.push_log(position, parent.right().label.joins);
                    (Arg, parent.right(), true)
                }
                Side::Body | Side::Root => {
                    token.bullets += 1;
                    (Dot4, parent, false)
                }
                Side::Argument => {
                    let position = token.pop_log(node.label.joins);
                    token.push_tape(position);
                    (Bt1, parent.left(), true)
                }
                Side::EsBody => (Es2, parent, false),
                Side::EsValue => {
                    let position = token.pop_log(node.label.joins);
                    (Var3, self.term.variable(token.unwrap(position)), false)
                }
            }
        };
        transition
    }

    /// Reads a final state. Above the answer there may be a question, which names its binders.
    fn halt(&self) -> Halt {
        match self.token.tape.items() {
            [] if self.node.label.kind == Kind::Lam => Halt::Abstraction,
            [] => Halt::Free { name: self.node.label.name, args: self.token.bullets },
            [answer] => Halt::Bound { index: self.token.bullets, args: answer.bullets },
            [answer, question, ..] => {
                // After a run in reverse this is no question, and the reading is not used.
                let binders = question.position.leaf().wrapping_sub(self.term.spines() as u32);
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

impl<S: Store> Stepper for Iam<'_, S> {
    /// The position, and the count of the bullets on top.
    const REGISTERS: u64 = 12;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.token.reserve(*fuel as usize, self.term.height())?;
        while !self.is_final() {
            if *fuel == 0 {
                return Ok(None);
            }
            if self.node.label.kind == Kind::Bound {
                self.token.tidy(self.term);
                if self.token.store.is_full() {
                    return Ok(None);
                }
                if self.down && self.table.is_some_and(|table| !table.is_empty() && self.leap(table, fuel)) {
                    continue;
                }
            }
            let transition = self.step();
            self.counts[transition as usize] += 1;
            self.grow(transition.growth().into());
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

    fn bytes(&mut self) -> u64 {
        self.token.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.table.map_or(0, table::bytes)
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.iter().map(|&(name, transition)| (name, self.counts[transition as usize]))
    }

    fn wants_pause(&self, steps: u64) -> bool {
        self.wants_table(steps) || self.token.store.wants_sample(steps)
    }

    fn pause(&mut self, steps: u64) {
        if self.wants_table(steps) {
            self.table = Some(table::build(self.term, self.arena).unwrap_or_default());
        }
        if self.token.store.wants_sample(steps) {
            self.token.sample(self.term, steps);
        }
    }

    fn complete(&mut self, outcome: &mut Outcome) {
        outcome.sampled_positions = self.token.sample(self.term, 0);
    }
}

/// There is only ever one token: it comes back from an argument by running in reverse.
impl<S: Store> Normaliser for Iam<'_, S> {
    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.end_tape_with(index);
        self.token.put_last(Handle::new_leaf(self.term.spines() as u32 + binders))?;
        self.grow(1);
        self.down = !self.down;
        Ok(())
    }

    fn leave_argument(driver: &mut Driver<'_, Self>, args: u64) -> Result<(), Limit> {
        driver.machine.end_tape_with(args);
        driver.machine.down ^= true;
        driver.run_to_halt()?;
        driver.machine.end_tape_with(0);
        driver.machine.token.drop_last();
        driver.machine.grow(-1);
        Ok(())
    }
}
