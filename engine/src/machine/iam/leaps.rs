//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use std::hint::cold_path;

use super::log::Log;
use super::position::{Entry, Handle};
use super::stretch::{Stretch, Tally};
use super::table::Spine;
use super::token::Token;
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
struct Leaper<'a, 'c, 't> {
    spine: &'t Spine<'t>,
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
}

impl<'t> Leaper<'_, '_, 't> {
    #[inline(always)]
    fn pay(&mut self, steps: u16) -> bool {
        let short;
        (self.fuel, short) = self.fuel.overflowing_sub(steps);
        if short {
            cold_path();
        }
        !short
    }

    /// Ties use up fuel like steps, so that the cells of a leap are bounded too.
    #[inline(always)]
    fn wrap(&mut self, spine: &Spine<'_>) -> Handle {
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
                #[inline(always)]
                |leaper| leaper.wrap(spine),
            );
        };
        if !self.pay(way_in.steps()) {
            return Next::Stuck;
        }
        self.spent.add(&way_in.reversed());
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
                #[inline(always)]
                |leaper| {
                    leaper.log.push(leaper.top);
                    sought
                },
            );
        }
        if !self.pay(spine.enter.get().steps()) {
            return Next::Stuck;
        }
        self.spent.add(&spine.enter.get().reversed());
        self.bullets = self.bullets.wrapping_sub(spine.gain.get() as u64);
        self.leave(spine)
    }

    /// Enters a spine with `sought_bullets` on the tape, for the variable whose position is `sought`.
    #[inline(always)]
    fn enter(&mut self, spine: &'t Spine<'t>, sought: impl FnOnce(&mut Self) -> Handle) -> Next {
        let (returns, bullets) = (spine.returns.get(), self.sought_bullets);
        if bullets >= returns.len() as u64 {
            if !self.pay(spine.enter.get().steps()) {
                return Next::Stuck;
            }
            self.spent.add(&spine.enter.get());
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
        self.spent.add(cost);
        let position = sought(self);
        self.pass_through(spine, position);
        let [under, top] = &self.pairs[pair];
        (self.top, self.bullets, self.pushed) = (top.position, top.bullets, pair);
        (self.sought, self.sought_bullets) = (under.position, under.bullets);
        Next::Up
    }

    /// Logs the entry into a spine whose variable is not reached.
    #[inline(always)]
    fn pass_through(&mut self, spine: &Spine<'_>, position: Handle) {
        let top = self.log.enter(position, spine.joins.get());
        self.log.push(top);
    }

    /// Leaves a spine from its top.
    #[inline(always)]
    fn leave(&mut self, spine: &'t Spine<'t>) -> Next {
        self.top = self.log.leave(self.top, spine.joins.get());
        let Some(descent) = spine.descent.get() else { return Next::Up };
        let back = std::mem::replace(&mut self.top, self.log.pop());
        if let Some(cost) = spine.bounce.get()
            && self.bounce(descent, cost)
        {
            self.top = back;
            return Next::Up;
        }
        let [under, top] = &mut self.pairs[self.pushed];
        (under.position, under.bullets) = (self.sought, self.sought_bullets);
        (top.position, top.bullets) = (back, self.bullets);
        (self.spine, self.bullets, self.pushed) = (descent, spine.rank.get().into(), self.pushed + 1);
        Next::Down
    }

    /// The move down from `spine`, where it would only pop the two entries that were to be pushed.
    #[inline(always)]
    fn bounce(&mut self, spine: &'t Spine<'t>, cost: &Stretch) -> bool {
        let Some(value) = spine.binder.get() else { return false };
        let Some(left) = self.fuel.checked_sub(cost.steps()) else {
            cold_path();
            return false;
        };
        self.fuel = left;
        self.spent.add(cost);
        let position = self.wrap(spine);
        self.pass_through(value, position);
        true
    }

    /// Moves until it is stuck at the variable of `spine`. Going up, it then gives the entry that it holds.
    #[inline(always)]
    fn run(&mut self, spines: &'t [Spine<'t>]) -> Option<Entry> {
        let find = |number: SpineId| {
            let spine = &spines[number.index()];
            (spine, spine.segments.get())
        };
        loop {
            match self.down() {
                Next::Down => {}
                Next::Stuck => return None,
                Next::Up => loop {
                    (self.spine, self.top) = self.log.unwrap(self.top, find);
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
pub(super) struct Leap {
    /// They end at the variable of this spine.
    pub spine: SpineId,
    pub down: bool,
    pub cost: Stretch,
}

/// From the variable of a spine, going down, makes as many moves as the table and the fuel allow.
#[inline(never)]
pub(super) fn leap<'t>(token: &mut Token, spines: &'t [Spine<'t>], from: SpineId, fuel: u32) -> Leap {
    let (odd, pushed, bullets) = (token.tape.len() % 2, token.tape.len() / 2, token.bullets);
    let (spine, held, pushed, bullets, cost) = token.lend(
        #[inline(always)]
        |log, tape| {
            let mut leaper = Leaper {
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
            };
            let held = leaper.run(spines);
            leaper.log.push(leaper.top);
            (leaper.spine, held, leaper.pushed, leaper.bullets, leaper.spent.total())
        },
    );
    token.tape.resume_at(odd + 2 * pushed);
    held.inspect(|&entry| token.tape.push(entry));
    token.bullets = bullets;
    Leap { spine: spine.number, down: held.is_none(), cost }
}
