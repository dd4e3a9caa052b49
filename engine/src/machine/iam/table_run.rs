//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use std::hint::cold_path;

use super::log::Log;
use super::position::{Entry, Handle};
use super::stretch::{Area, Stretch, Tally};
use super::table::Spine;
use super::token::Token;
use crate::runtime::bits::RunningBits;
use crate::runtime::storage::{slot, slot_mut};
use crate::term::SpineId;

/// Where a move ends.
enum Next {
    /// At the variable of `spine`, going down.
    Down,
    /// At the variable of the position `top`, going up, once that is unwrapped.
    Up,
    /// The move cannot be made.
    Stuck,
}

/// The state between two moves, in fields that can live in registers.
struct TableRun<'a, 'c, 't, A> {
    spine: &'t Spine<'t, A>,
    /// At a variable, the top segment of the log. Between two, going up, the position to unwrap.
    top: Handle,
    /// The bullets on top of the tape.
    bullets: u64,
    /// Going up, the entry under those bullets, which the next move is likely to take.
    sought: Handle,
    sought_bullets: u64,
    /// The rest of the tape. A move pushes or pops two entries or none.
    pairs: &'a mut [[Entry; 2]],
    pushed: usize,
    log: &'a mut Log<'c>,
    fuel: u16,
    spent: Tally,
    bits: RunningBits,
}

impl<'t, A: Area> TableRun<'_, '_, 't, A> {
    #[inline(always)]
    fn pay(&mut self, steps: u16) -> bool {
        let short;
        (self.fuel, short) = self.fuel.overflowing_sub(steps);
        if short {
            cold_path();
        }
        !short
    }

    /// Counts a move. One that starts by logging a variable has that `pointer` in all its states.
    #[inline(always)]
    fn spend(&mut self, cost: &Stretch<A>, pointer: u8) {
        self.spent.add(cost);
        if A::IS_KEPT {
            let (start, bits) = (self.bits.last + u64::from(pointer), &mut self.bits);
            bits.peak = bits.peak.max(start + u64::from(cost.rise()));
            bits.total += u128::from(start) * u128::from(cost.steps());
            bits.total = bits.total.wrapping_add_signed(cost.area().into());
            bits.last = start.wrapping_add_signed(cost.growth().into());
        }
    }

    /// A move that ends by unwrapping a position has its pointer in all its states but the last.
    #[inline(always)]
    fn drop_pointer(&mut self) {
        if A::IS_KEPT {
            self.bits.last -= u64::from(self.spine.pointer.get());
            self.bits.total -= u128::from(self.spine.pointer.get());
        }
    }

    /// Ties use up fuel like steps, so that the cells of these moves are bounded too.
    #[inline(always)]
    fn wrap(&mut self, spine: &Spine<'_, A>) -> Handle {
        let tied = |ties: u32| self.fuel = u32::from(self.fuel).saturating_sub(ties) as u16;
        self.log.wrap(self.top, spine.number, spine.segments.get(), tied)
    }

    #[inline(always)]
    fn down(&mut self) -> Next {
        let spine = self.spine;
        let Some(binder) = spine.binder.get() else {
            cold_path();
            return Next::Stuck;
        };
        self.sought_bullets = self.bullets;
        let Some(way_in) = spine.escape.get() else {
            return self.enter(
                binder,
                spine.pointer.get(),
                #[inline(always)]
                |run| run.wrap(spine),
            );
        };
        if !self.pay(way_in.steps()) {
            return Next::Stuck;
        }
        self.spend(&way_in.reversed(), spine.pointer.get());
        self.sought = self.wrap(spine);
        (self.top, self.bullets) = (self.log.pop(), spine.climbed.get().into());
        self.leave(binder)
    }

    #[inline(always)]
    fn up(&mut self) -> Next {
        let (spine, sought) = (self.spine, self.sought);
        let arguments = spine.arguments.get();
        if self.bullets < arguments.len() as u64 {
            return self.enter(
                arguments[self.bullets as usize],
                0,
                #[inline(always)]
                |run| {
                    run.log.push(run.top);
                    sought
                },
            );
        }
        if !self.pay(spine.enter.get().steps()) {
            return Next::Stuck;
        }
        self.spend(&spine.enter.get().reversed(), 0);
        self.bullets = self.bullets.wrapping_sub(spine.gain.get() as u64);
        self.leave(spine)
    }

    /// Enters a spine with `sought_bullets` on the tape, for the variable whose position is `sought`.
    #[inline(always)]
    fn enter(
        &mut self,
        spine: &'t Spine<'t, A>,
        pointer: u8,
        sought: impl FnOnce(&mut Self) -> Handle,
    ) -> Next {
        let (returns, bullets) = (spine.returns.get(), self.sought_bullets);
        if bullets >= returns.len() as u64 {
            if !self.pay(spine.enter.get().steps()) {
                return Next::Stuck;
            }
            self.spend(&spine.enter.get(), pointer);
            let position = sought(self);
            self.top = self.log.enter(position, spine.joins.get());
            (self.spine, self.bullets) = (spine, bullets.wrapping_add(spine.gain.get() as u64));
            return Next::Down;
        }
        let (cost, pair) = (&returns[bullets as usize], self.pushed.wrapping_sub(1));
        if pair >= self.pairs.len() || !self.pay(cost.steps()) {
            cold_path();
            return Next::Stuck;
        }
        self.spend(cost, pointer);
        let position = sought(self);
        self.pass_through(spine, position);
        let [under, top] = &self.pairs[pair];
        (self.top, self.bullets, self.pushed) = (top.position, top.bullets, pair);
        (self.sought, self.sought_bullets) = (under.position, under.bullets);
        Next::Up
    }

    /// Logs the entry into a spine whose variable is not reached.
    #[inline(always)]
    fn pass_through(&mut self, spine: &Spine<'_, A>, position: Handle) {
        let top = self.log.enter(position, spine.joins.get());
        self.log.push(top);
    }

    /// Leaves a spine from its top.
    #[inline(always)]
    fn leave(&mut self, spine: &'t Spine<'t, A>) -> Next {
        self.top = self.log.leave(self.top, spine.joins.get());
        let Some(descent) = spine.descent.get() else { return Next::Up };
        let back = std::mem::replace(&mut self.top, self.log.pop());
        if let Some(cost) = spine.bounce.get()
            && self.bounce(descent, cost)
        {
            self.top = back;
            return Next::Up;
        }
        let [under, top] = slot_mut(self.pairs, self.pushed);
        (under.position, under.bullets) = (self.sought, self.sought_bullets);
        (top.position, top.bullets) = (back, self.bullets);
        (self.spine, self.bullets, self.pushed) = (descent, spine.rank.get().into(), self.pushed + 1);
        Next::Down
    }

    /// The move down from `spine`, where it would only pop the two entries that were to be pushed.
    #[inline(always)]
    fn bounce(&mut self, spine: &'t Spine<'t, A>, cost: &Stretch<A>) -> bool {
        let Some(value) = spine.binder.get() else { return false };
        let Some(left) = self.fuel.checked_sub(cost.steps()) else {
            cold_path();
            return false;
        };
        self.fuel = left;
        self.spend(cost, spine.pointer.get());
        let position = self.wrap(spine);
        self.pass_through(value, position);
        true
    }

    /// Moves until it is stuck at the variable of `spine`. Going up, it then gives the entry that it holds.
    #[inline(always)]
    fn run(&mut self, spines: &'t [Spine<'t, A>]) -> Option<Entry> {
        let find = |number: SpineId| {
            let spine = slot(spines, number.index());
            (spine, spine.segments.get())
        };
        loop {
            match self.down() {
                Next::Down => {}
                Next::Stuck => return None,
                Next::Up => loop {
                    (self.spine, self.top) = self.log.unwrap(self.top, find);
                    self.drop_pointer();
                    match self.up() {
                        Next::Down => break,
                        Next::Up => {}
                        Next::Stuck => {
                            return Some(Entry { position: self.sought, bullets: self.sought_bullets });
                        }
                    }
                },
            }
        }
    }
}

/// Some moves in a row.
pub(super) struct Moves {
    /// They end at the variable of this spine.
    pub spine: SpineId,
    pub down: bool,
    pub cost: Stretch,
}

/// From the variable of a spine, going down, makes as many moves as the table and the fuel allow.
/// If areas are kept, `bits` goes on from its `last`, which is that of the present state.
#[inline(never)]
pub(super) fn make_moves<'t, A: Area>(
    token: &mut Token,
    spines: &'t [Spine<'t, A>],
    from: SpineId,
    fuel: u32,
    bits: &mut RunningBits,
) -> Moves {
    let (odd, pushed, bullets) = (token.tape.len() % 2, token.tape.len() / 2, token.bullets);
    let (spine, held, pushed, bullets, cost) = token.lend(
        #[inline(always)]
        |log, tape| {
            let mut run = TableRun {
                spine: &spines[from.index()],
                bullets,
                sought: Handle::NONE,
                sought_bullets: 0,
                top: log.pop(),
                pairs: tape[odd..].as_chunks_mut().0,
                pushed,
                log,
                fuel: fuel as u16,
                spent: Tally::new(),
                bits: if A::IS_KEPT { *bits } else { RunningBits::default() },
            };
            let held = run.run(spines);
            run.log.push(run.top);
            if A::IS_KEPT {
                *bits = run.bits;
            }
            (run.spine, held, run.pushed, run.bullets, run.spent.total())
        },
    );
    token.tape.resume_at(odd + 2 * pushed);
    held.inspect(|&entry| token.tape.push(entry));
    token.bullets = bullets;
    Moves { spine: spine.number, down: held.is_none(), cost }
}
