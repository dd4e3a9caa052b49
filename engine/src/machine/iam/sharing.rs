//! When `iam` hash-conses, and what it finds out on the way.
//!
//! Most positions are opened again within a few moves. So all are made in place, and only those still
//! alive when that store has grown are hash-consed, in one batch between two bursts.

use hashbrown::HashMap;

use super::consed::{BATCH, Consed};
use super::inplace::fold;
use super::position::{Cell, Handle, Roots};
use super::token::Token;
use crate::runtime::limit::Limit;

/// Cells allowed in each store however few are alive, so that small tokens are not moved all the time.
const SLACK: usize = 256;

#[derive(Default)]
pub(super) struct Sharing {
    /// The live hash-consed cells at the last collection.
    live: usize,
    /// The collector runs when there are `SLACK` more hash-consed cells than this.
    allowed: usize,
    path: Vec<Handle>,
    census: Census,
    sample_at: u64,
}

/// Measurement only, so not charged to the machine.
#[derive(Default)]
struct Census {
    most_positions: u64,
    round: u32,
    /// For each spine, the last round that saw its leaf.
    leaves: Vec<u32>,
}

impl Census {
    /// Marks the live cells and counts them, noting how many positions are alive, with these `others`.
    fn mark(&mut self, consed: &mut Consed, roots: impl Iterator<Item = Handle>, others: u64) -> usize {
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.leaves.fill(0);
            1
        });
        let mut empty = 0;
        let (live, positions) = consed.mark(roots, |handle| {
            let seen = self.leaves.get_mut(handle.spine().index());
            empty += seen.map_or(0, |seen| u64::from(std::mem::replace(seen, self.round) != self.round));
        });
        self.most_positions = self.most_positions.max(positions + empty + others);
        live
    }
}

impl Sharing {
    pub fn new(spines: usize) -> Self {
        Self { census: Census { leaves: vec![0; spines], ..Census::default() }, ..Self::default() }
    }

    /// Hash-conses the cells in place and reclaims dead ones, if it is time to.
    #[inline]
    pub fn tidy(&mut self, token: &mut Token) -> Result<(), Limit> {
        // Every batch looks through the whole log.
        let due = SLACK + (self.live / 8).min(BATCH / 2) + token.segments() / 8;
        if token.in_place.used().len() > due { self.share(token) } else { Ok(()) }
    }

    #[inline(never)]
    fn share(&mut self, token: &mut Token) -> Result<(), Limit> {
        let settled = token.settle();
        let (in_place, consed, mut roots) = token.split();
        let cells = in_place.used();
        consed.reserve(cells.len())?;
        Roots { log: &mut *roots.log, tape: &mut roots.tape[settled..] }
            .replace(|root| fold(cells, root, &mut self.path, |cell| consed.share(cell)));
        in_place.clear();
        if consed.len() >= self.allowed + SLACK {
            self.collect(consed, &mut roots);
        }
        Ok(())
    }

    fn collect(&mut self, consed: &mut Consed, roots: &mut Roots<'_>) {
        self.live = self.census.mark(consed, roots.iter(), 0);
        if 4 * self.live > 3 * consed.len() {
            consed.unmark();
        } else {
            consed.compact(roots);
        }
        // Room that was needed once is already paid for, and using it spares collections.
        self.allowed = (2 * self.live + roots.len()).max(self.allowed);
    }

    pub fn wants_sample(&self, steps: u64) -> bool {
        steps >= self.sample_at
    }

    /// Counts the distinct live positions, and gives the most seen so far. It leaves the token as it is.
    pub fn sample(&mut self, token: &mut Token, steps: u64) -> u64 {
        let settled = token.settled();
        let (in_place, consed, roots) = token.split();
        let size = roots.len();
        // With no cell but the stand-in, as in most short runs, the roots are all there is.
        if consed.len() == 0 && in_place.used().len() == 1 {
            self.census.mark(consed, roots.iter(), 0);
            self.sample_at = steps + (128 * size + 1024) as u64;
            return self.census.most_positions;
        }
        let (mut cells, mut unshared) = (in_place.used().to_vec(), HashMap::<Cell, Handle>::new());
        let mut share = |cell: Cell| {
            let next = Handle::new_consed(consed.len() + unshared.len());
            consed.find(cell).unwrap_or_else(|| *unshared.entry(cell).or_insert(next))
        };
        let (old, new) = roots.tape.split_at_mut(settled);
        let new = Roots { log: roots.log, tape: new };
        let mut found: Vec<_> =
            new.iter().map(|root| fold(&mut cells, root, &mut self.path, &mut share)).collect();
        found.extend(unshared.keys().flat_map(|cell| [cell.upper, cell.lower]));
        let others = unshared.keys().filter(|cell| cell.is_position()).count();
        self.census.mark(consed, old.iter().map(|entry| entry.position).chain(found), others as u64);
        consed.unmark();
        self.sample_at = steps + (128 * (consed.len() + size) + 1024 * cells.len()) as u64;
        self.census.most_positions
    }
}
