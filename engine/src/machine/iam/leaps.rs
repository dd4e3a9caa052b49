//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use std::hint::cold_path;
use std::mem::ManuallyDrop;

use super::Iam;
use super::stretch::{Stretch, Tally};
use super::table::{Route, Spine, Way};
use super::token::{Entry, Handle, Store, Token};

/// Where a move ends.
enum Next {
    /// At the variable of this spine, going down.
    Down(u32),
    /// At the variable of this position, going up, once the position is unwrapped. The entry on top of
    /// the tape is held here, since the next move is likely to take it.
    Up(Handle, Entry),
    /// The move cannot be made.
    Stuck,
}

struct Leaper<'a, S> {
    spines: &'a [Spine],
    returns: &'a [Stretch],
    arguments: &'a [u32],
    /// With no destructor to run on a panic, the fields can live in registers.
    token: ManuallyDrop<Token<S>>,
    fuel: u32,
    spent: Tally,
}

impl<S: Store> Leaper<'_, S> {
    #[inline(always)]
    fn pay(&mut self, cost: &Stretch) -> bool {
        let Some(left) = self.fuel.checked_sub(cost.steps()) else {
            cold_path();
            return false;
        };
        self.fuel = left;
        self.spent.add(cost);
        true
    }

    #[inline(always)]
    fn down(&mut self, at: u32) -> Next {
        let (spine, bullets) = (&self.spines[at as usize], self.token.bullets);
        if self.token.store.is_full() {
            cold_path();
            return Next::Stuck;
        }
        if spine.look_up.way == Way::Enter {
            return self.enter(spine.look_up.target, bullets, #[inline(always)] |token| token.wrap(at, spine.segments.into()));
        }
        if !self.pay(&spine.escape) {
            return Next::Stuck;
        }
        let position = self.token.wrap(at, spine.segments.into());
        self.leave(&spine.look_up, spine.climbed.into(), Entry { position, bullets })
    }

    #[inline(always)]
    fn up(&mut self, at: u32, sought: Entry) -> Next {
        let (spine, bullets) = (&self.spines[at as usize], self.token.bullets);
        let Some(spare) = bullets.checked_sub(spine.apps.into()) else {
            let argument = self.arguments[spine.arguments as usize + bullets as usize];
            return self.enter(argument, sought.bullets, #[inline(always)] |_| sought.position);
        };
        if !self.pay(&spine.leave) {
            return Next::Stuck;
        }
        self.leave(&spine.exit, spare + u64::from(spine.lams), sought)
    }

    /// Enters the spine `at` with `bullets` on the tape, for the variable whose position is `sought`.
    #[inline(always)]
    fn enter(&mut self, at: u32, bullets: u64, sought: impl FnOnce(&mut Token<S>) -> Handle) -> Next {
        let spine = &self.spines[at as usize];
        if let Some(spare) = bullets.checked_sub(spine.lams.into()) {
            if !self.pay(&spine.enter) {
                return Next::Stuck;
            }
            let position = sought(&mut self.token);
            self.token.push_log(position, spine.exit.joins);
            self.token.bullets = spare + u64::from(spine.apps);
            return Next::Down(at);
        }
        let Some(&[under, top]) = self.token.tape.top_pair() else {
            cold_path();
            return Next::Stuck;
        };
        if !self.pay(&self.returns[spine.returns as usize + bullets as usize]) {
            return Next::Stuck;
        }
        let position = sought(&mut self.token);
        self.token.push_log(position, spine.exit.joins);
        self.token.tape.drop_pair();
        self.token.bullets = top.bullets;
        Next::Up(top.position, under)
    }

    /// Leaves a spine with `bullets` above the entry `sought`.
    #[inline(always)]
    fn leave(&mut self, route: &Route, bullets: u64, sought: Entry) -> Next {
        let position = self.token.pop_log(route.joins);
        if route.way == Way::Return {
            self.token.bullets = bullets;
            return Next::Up(position, sought);
        }
        self.token.tape.push_pair([sought, Entry { position, bullets }]);
        self.token.bullets = route.bullets.into();
        Next::Down(route.target)
    }

    /// From the variable of a spine, going down, to a variable and a direction.
    #[inline(always)]
    fn run(&mut self, mut at: u32) -> (u32, bool) {
        loop {
            at = match self.down(at) {
                Next::Down(next) => next,
                Next::Stuck => return (at, true),
                Next::Up(mut position, mut sought) => loop {
                    let at = self.token.unwrap(position);
                    match self.up(at, sought) {
                        Next::Down(next) => break next,
                        Next::Up(next, entry) => (position, sought) = (next, entry),
                        Next::Stuck => {
                            self.token.tape.push(sought);
                            return (at, false);
                        }
                    }
                },
            };
        }
    }
}

impl<S: Store> Iam<'_, S> {
    /// From a variable, going down, makes as many moves as the table and the fuel allow. Says if there were any.
    #[inline(never)]
    pub(super) fn leap(&mut self, fuel: &mut u32) -> bool {
        let Some(table) = &self.table else { return false };
        let mut leaper = Leaper {
            spines: &table.spines,
            returns: &table.returns,
            arguments: &table.arguments,
            token: ManuallyDrop::new(std::mem::take(&mut self.token)),
            fuel: *fuel,
            spent: Tally::default(),
        };
        let (at, down) = leaper.run(self.node.label.spine);
        let (token, spent) = (leaper.token, leaper.spent.total());
        (self.node, self.down, self.token) = (self.term.variable(at), down, ManuallyDrop::into_inner(token));
        self.counts.iter_mut().zip(spent.counts()).for_each(|(count, made)| *count += made);
        self.peak = self.peak.max(self.cells + spent.rise() as u64);
        self.cells = self.cells.wrapping_add_signed(spent.growth());
        *fuel -= spent.steps();
        spent.steps() > 0
    }
}
