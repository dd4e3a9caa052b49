//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use std::mem::ManuallyDrop;

use super::Iam;
use super::stretch::{Stretch, Tally};
use super::table::{Route, Spine, Way};
use super::token::{Store, Token};

/// A variable, by its spine, and whether the token is going down.
type At = (u32, bool);

/// The next variable, or `None` if the token has not moved.
type Next = Option<At>;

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
    fn pay(&mut self, cost: &Stretch) -> Option<()> {
        self.fuel = self.fuel.checked_sub(cost.steps())?;
        self.spent.add(cost);
        Some(())
    }

    #[inline(always)]
    fn down(&mut self, at: u32) -> Next {
        let spine = &self.spines[at as usize];
        let segments = spine.segments.into();
        if self.token.store.is_full() {
            return None;
        }
        if spine.look_up.way == Way::Enter {
            return self.enter(spine.look_up.target, self.token.bullets, 0, #[inline(always)] |token| token.wrap(at, segments));
        }
        self.pay(&spine.escape)?;
        let position = self.token.wrap(at, segments);
        self.token.push_tape(position);
        self.token.bullets = spine.climbed.into();
        Some(self.leave(&spine.look_up))
    }

    #[inline(always)]
    fn up(&mut self, at: u32) -> Next {
        let (spine, bullets) = (&self.spines[at as usize], self.token.bullets);
        let Some(spare) = bullets.checked_sub(spine.apps.into()) else {
            let target = self.arguments[spine.arguments as usize + bullets as usize];
            return self.enter(target, self.token.tape.top().bullets, 1, Token::pop_tape);
        };
        self.pay(&spine.leave)?;
        self.token.bullets = spare + u64::from(spine.lams);
        Some(self.leave(&spine.exit))
    }

    /// Enters the spine `at` for the position that `fetch` gives. That pops the tape `popped` times,
    /// and leaves `bullets` on it.
    #[inline(always)]
    fn enter(&mut self, at: u32, bullets: u64, popped: usize, fetch: impl FnOnce(&mut Token<S>) -> super::Handle) -> Next {
        let spine = &self.spines[at as usize];
        if let Some(spare) = bullets.checked_sub(spine.lams.into()) {
            self.pay(&spine.enter)?;
            let position = fetch(&mut self.token);
            self.token.push_log(position, spine.exit.joins);
            self.token.bullets = spare + u64::from(spine.apps);
            return Some((at, true));
        }
        if self.token.tape.len() == popped {
            return None;
        }
        self.pay(&self.returns[spine.returns as usize + bullets as usize])?;
        let position = fetch(&mut self.token);
        self.token.push_log(position, spine.exit.joins);
        let position = self.token.pop_tape();
        Some((self.token.unwrap(position), false))
    }

    #[inline(always)]
    fn leave(&mut self, route: &Route) -> At {
        let position = self.token.pop_log(route.joins);
        if route.way == Way::Return {
            return (self.token.unwrap(position), false);
        }
        self.token.push_tape(position);
        self.token.bullets = route.bullets.into();
        (route.target, true)
    }

    #[inline(always)]
    fn run(&mut self, (mut at, mut down): At) -> At {
        loop {
            while down {
                let Some(next) = self.down(at) else { return (at, true) };
                (at, down) = next;
            }
            while !down {
                let Some(next) = self.up(at) else { return (at, false) };
                (at, down) = next;
            }
        }
    }
}

impl<S: Store> Iam<'_, S> {
    /// From a variable, makes as many moves as the table and the fuel allow. Says if there were any.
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
        let (at, down) = leaper.run((self.node.label.spine, self.down));
        let (token, spent) = (leaper.token, leaper.spent.total());
        (self.node, self.down, self.token) = (self.term.variable(at), down, ManuallyDrop::into_inner(token));
        self.counts.iter_mut().zip(spent.counts()).for_each(|(count, made)| *count += made);
        self.peak = self.peak.max(self.cells + spent.rise() as u64);
        self.cells = self.cells.wrapping_add_signed(spent.growth());
        *fuel -= spent.steps();
        spent.steps() > 0
    }
}
