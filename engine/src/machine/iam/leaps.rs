//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use std::cell::Cell;
use std::hint::cold_path;
use std::mem::ManuallyDrop;

use super::Iam;
use super::stretch::{Stretch, Tally};
use super::table::{Exit, Spine};
use super::token::{Entry, Handle, Store, Token};

/// An [`Entry`] in registers: a position, and the bullets under it.
type Sought = (Handle, u64);

/// Where a move ends.
enum Next<'t> {
    /// At the variable of this spine, going down.
    Down(&'t Spine<'t>),
    /// At the variable of this position, going up, once the position is unwrapped. The entry on top of
    /// the tape is held here, since the next move is likely to take it.
    Up(Handle, Sought),
    /// The move cannot be made.
    Stuck,
}

struct Leaper<S> {
    /// With no destructor to run on a panic, the fields can live in registers.
    token: ManuallyDrop<Token<S>>,
    fuel: u32,
    spent: Tally,
}

impl<'t, S: Store> Leaper<S> {
    #[inline(always)]
    fn pay(&mut self, cost: Stretch) -> bool {
        let Some(left) = self.fuel.checked_sub(cost.steps()) else {
            cold_path();
            return false;
        };
        self.fuel = left;
        self.spent.add(&cost);
        true
    }

    #[inline(always)]
    fn down(&mut self, spine: &'t Spine<'t>) -> Next<'t> {
        if self.token.store.is_full() {
            cold_path();
            return Next::Stuck;
        }
        let bullets = self.token.bullets;
        if let Some(value) = spine.value.get() {
            return self.enter(
                value,
                bullets,
                #[inline(always)]
                |token| token.wrap(spine.number, spine.segments.get()),
            );
        }
        if !self.pay(spine.escape.get()) {
            return Next::Stuck;
        }
        let position = self.token.wrap(spine.number, spine.segments.get());
        self.leave(&spine.escape_exit, spine.climbed.get().into(), (position, bullets))
    }

    #[inline(always)]
    fn up(&mut self, spine: &'t Spine<'t>, sought: Sought) -> Next<'t> {
        let (arguments, bullets) = (spine.arguments.get(), self.token.bullets);
        let Some(spare) = bullets.checked_sub(arguments.len() as u64) else {
            return self.enter(
                arguments[bullets as usize],
                sought.1,
                #[inline(always)]
                |_| sought.0,
            );
        };
        if !self.pay(spine.leave.get()) {
            return Next::Stuck;
        }
        self.leave(&spine.exit, spare + spine.returns.get().len() as u64, sought)
    }

    /// Enters a spine with `bullets` on the tape, for the variable whose position is `sought`.
    #[inline(always)]
    fn enter(
        &mut self,
        spine: &'t Spine<'t>,
        bullets: u64,
        sought: impl FnOnce(&mut Token<S>) -> Handle,
    ) -> Next<'t> {
        let returns = spine.returns.get();
        if let Some(spare) = bullets.checked_sub(returns.len() as u64) {
            if !self.pay(spine.enter.get()) {
                return Next::Stuck;
            }
            let position = sought(&mut self.token);
            self.token.push_log(position, spine.exit.get().joins);
            self.token.bullets = spare + spine.arguments.get().len() as u64;
            return Next::Down(spine);
        }
        if self.token.tape.len() < 2 || !self.pay(returns[bullets as usize]) {
            cold_path();
            return Next::Stuck;
        }
        let position = sought(&mut self.token);
        self.token.push_log(position, spine.exit.get().joins);
        let (position, under) = (self.token.pop_tape(), self.token.tape.pop_slot());
        Next::Up(position, (under.position, under.bullets))
    }

    /// Leaves a spine with `bullets` above the entry `sought`.
    #[inline(always)]
    fn leave(&mut self, exit: &Cell<Exit<'t>>, bullets: u64, sought: Sought) -> Next<'t> {
        let position = self.token.pop_log(exit.get().joins);
        let Some(descent) = exit.get().descent else {
            self.token.bullets = bullets;
            return Next::Up(position, sought);
        };
        self.token.tape.push(Entry { position: sought.0, bullets: sought.1 });
        self.token.tape.push(Entry { position, bullets });
        self.token.bullets = exit.get().bullets.into();
        Next::Down(descent)
    }

    /// From the variable of a spine, going down, to a spine's variable and a direction.
    #[inline(always)]
    fn run(&mut self, spines: &'t [Spine<'t>], mut spine: &'t Spine<'t>) -> (u32, bool) {
        loop {
            spine = match self.down(spine) {
                Next::Down(next) => next,
                Next::Stuck => return (spine.number, true),
                Next::Up(mut position, mut sought) => loop {
                    let spine = &spines[self.token.unwrap(position) as usize];
                    match self.up(spine, sought) {
                        Next::Down(next) => break next,
                        Next::Up(next, entry) => (position, sought) = (next, entry),
                        Next::Stuck => {
                            self.token.tape.push(Entry { position: sought.0, bullets: sought.1 });
                            return (spine.number, false);
                        }
                    }
                },
            };
        }
    }
}

impl<'t, S: Store> Iam<'t, S> {
    /// From a variable, going down, makes as many moves as the table and the fuel allow. Says if there
    /// were any.
    #[inline(never)]
    pub(super) fn leap(&mut self, spines: &'t [Spine<'t>], fuel: &mut u32) -> bool {
        let token = ManuallyDrop::new(std::mem::take(&mut self.token));
        let mut leaper = Leaper { token, fuel: *fuel, spent: Tally::default() };
        let (spine, down) = leaper.run(spines, &spines[self.node.label.spine as usize]);
        let (token, spent) = (ManuallyDrop::into_inner(leaper.token), leaper.spent.total());
        (self.node, self.down, self.token) = (self.term.variable(spine), down, token);
        self.counts.iter_mut().zip(spent.counts()).for_each(|(count, made)| *count += made);
        self.peak = self.peak.max(self.cells + spent.rise() as u64);
        self.cells = self.cells.wrapping_add_signed(spent.growth());
        *fuel -= spent.steps();
        spent.steps() > 0
    }
}
