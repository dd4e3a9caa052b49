//! The IAM from variable to variable, a table's move at a time. Whatever a move cannot do exactly
//! (too little fuel, a final state) is left to the single transitions.

use super::Iam;
use super::table::{End, Move, Spine, Stretch};
use super::token::{Store, Token};

/// Where the token is, by spine.
#[derive(Clone, Copy)]
enum At {
    /// At the variable, going down.
    Down(u32),
    /// At the variable, going up.
    Up(u32),
    Stopped(Stop),
}

#[derive(Clone, Copy)]
enum Stop {
    Down(u32),
    Up(u32),
    Top(u32),
}

struct Leaper<'a, S> {
    spines: &'a [Spine],
    stops: &'a [Move],
    token: Token<S>,
    fuel: u32,
    /// The peak less the present size.
    headroom: i64,
    spent: Stretch,
}

impl<S: Store> Leaper<'_, S> {
    #[inline(always)]
    fn pay(&mut self, cost: &Stretch) -> bool {
        let Some(left) = self.fuel.checked_sub(cost.steps()) else { return false };
        self.fuel = left;
        self.headroom = self.headroom.max(cost.rise()) - cost.growth();
        self.spent.add(cost);
        true
    }

    #[inline(always)]
    fn down(&mut self, at: u32) -> At {
        let spine = &self.spines[at as usize];
        let step = &spine.look_up;
        if self.token.store.is_full() || !self.pay(&step.cost) {
            return At::Stopped(Stop::Down(at));
        }
        let position = self.token.wrap(at, spine.segments);
        if step.end == End::Enter {
            self.token.push_log(position, step.joins);
            return self.descend(step.target);
        }
        self.token.push_tape(position);
        self.token.bullets = step.climbed.into();
        self.leave(step)
    }

    #[inline(always)]
    fn up(&mut self, at: u32) -> At {
        let (spine, bullets) = (&self.spines[at as usize], self.token.bullets);
        if bullets < spine.apps.into() {
            let step = &self.stops[(spine.stops + spine.lams) as usize + bullets as usize];
            if !self.pay(&step.cost) {
                return At::Stopped(Stop::Up(at));
            }
            let position = self.token.pop_tape();
            self.token.push_log(position, step.joins);
            return self.descend(step.target);
        }
        if !self.pay(&spine.leave.cost) {
            return At::Stopped(Stop::Up(at));
        }
        self.token.bullets = bullets - u64::from(spine.apps) + u64::from(spine.lams);
        self.leave(&spine.leave)
    }

    #[inline(always)]
    fn descend(&mut self, at: u32) -> At {
        let (spine, bullets) = (&self.spines[at as usize], self.token.bullets);
        if bullets < spine.lams.into() {
            let step = &self.stops[spine.stops as usize + bullets as usize];
            if self.token.tape.is_empty() || !self.pay(&step.cost) {
                return At::Stopped(Stop::Top(at));
            }
            let position = self.token.pop_tape();
            return At::Up(self.token.unwrap(position));
        }
        if !self.pay(&spine.descent) {
            return At::Stopped(Stop::Top(at));
        }
        self.token.bullets = bullets - u64::from(spine.lams) + u64::from(spine.apps);
        At::Down(at)
    }

    #[inline(always)]
    fn leave(&mut self, step: &Move) -> At {
        let position = self.token.pop_log(step.joins);
        if step.end == End::Return {
            return At::Up(self.token.unwrap(position));
        }
        self.token.push_tape(position);
        self.token.bullets = step.bullets.into();
        At::Down(step.target)
    }

    #[inline(always)]
    fn run(&mut self, mut at: At) -> Stop {
        loop {
            while let At::Down(spine) = at {
                at = self.down(spine);
            }
            while let At::Up(spine) = at {
                at = self.up(spine);
            }
            if let At::Stopped(stop) = at {
                return stop;
            }
        }
    }
}

impl<S: Store> Iam<'_, S> {
    /// From a variable, makes as many moves as the table and the fuel allow. Says if there were any.
    #[inline(always)]
    pub(super) fn leap(&mut self, fuel: &mut u32) -> bool {
        self.table.is_some() && self.leap_by_table(fuel)
    }

    #[inline(never)]
    fn leap_by_table(&mut self, fuel: &mut u32) -> bool {
        let Some(table) = &self.table else { return false };
        // The token moves into a local, whose fields can live in registers.
        let mut leaper = Leaper {
            spines: &table.spines,
            stops: &table.stops,
            token: std::mem::take(&mut self.token),
            fuel: *fuel,
            headroom: (self.peak - self.cells) as i64,
            spent: Stretch::default(),
        };
        let spine = self.node.label.spine;
        (self.node, self.down) = match leaper.run(if self.down { At::Down(spine) } else { At::Up(spine) }) {
            Stop::Down(spine) => (self.term.variable(spine), true),
            Stop::Up(spine) => (self.term.variable(spine), false),
            Stop::Top(spine) => (&self.term.nodes()[table.tops[spine as usize] as usize], true),
        };
        let Leaper { token, headroom, spent, .. } = leaper;
        self.token = token;
        self.counts.iter_mut().zip(spent.0).for_each(|(count, made)| *count += made as u64);
        self.cells = self.cells.wrapping_add_signed(spent.growth());
        self.peak = self.cells + headroom as u64;
        *fuel -= spent.steps();
        spent.steps() > 0
    }
}
