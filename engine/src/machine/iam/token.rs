//! The token: a log and a tape of handles on logged positions.

use bumpalo::Bump;

use super::consed::Consed;
use super::inplace::InPlace;
use super::position::{Entry, Handle, Roots, Segment};
use crate::runtime::limit::Limit;
use crate::runtime::storage::Stack;
use crate::term::{Node, Term};

pub(super) struct Token<'t> {
    /// The bullets on top of the tape.
    pub bullets: u64,
    pub tape: Stack<Entry>,
    /// So many entries at the bottom of the tape hold no cell in place.
    settled: usize,
    /// A stand-in for the root, then a place for each segment that the term's log can have. It is empty if
    /// there was no memory for it.
    pub log: &'t [Segment],
    /// The place of the top segment, and the highest that has been used.
    pub top: usize,
    highest: usize,
    pub in_place: InPlace,
    pub consed: Consed,
}

impl<'t> Token<'t> {
    pub fn new(term: &Term, arena: &'t Bump) -> Self {
        Self {
            bullets: 0,
            tape: Stack::default(),
            settled: 0,
            log: arena.try_alloc_slice_fill_default(term.height() + 1).unwrap_or_default(),
            top: 0,
            highest: 0,
            in_place: InPlace::new(),
            consed: Consed::new(),
        }
    }

    /// Makes room for this many steps.
    pub fn reserve(&mut self, steps: usize) -> Result<(), Limit> {
        let height = self.log.len().checked_sub(1).ok_or(Limit::Memory)?;
        self.settled = self.settled.min(self.tape.len().saturating_sub(steps));
        self.tape.reserve(steps + 2)?;
        self.in_place.reserve(steps, height)
    }

    #[inline(always)]
    pub fn push_tape(&mut self, position: Handle) {
        self.tape.push(Entry { position, bullets: self.bullets });
        self.bullets = 0;
    }

    /// Takes the position on top of the tape, where there are no bullets.
    #[inline(always)]
    pub fn pop_tape(&mut self) -> Handle {
        let entry = self.tape.pop();
        self.bullets = entry.bullets;
        entry.position
    }

    /// On entering `argument`.
    #[inline(always)]
    pub fn push_log(&mut self, position: Handle, argument: &Node) {
        let joins = argument.label.joins;
        self.top += usize::from(!joins);
        self.in_place.with(&self.consed, |cells| cells.push_log(&self.log[self.top], position, joins));
    }

    /// On leaving `argument`.
    #[inline(always)]
    pub fn pop_log(&mut self, argument: &Node) -> Handle {
        let (top, joins) = (&self.log[self.top], argument.label.joins);
        self.top -= usize::from(!joins);
        self.in_place.with(&self.consed, |cells| cells.pop_log(top, joins))
    }

    /// Makes the logged position of `variable` from the top of the log.
    #[inline(always)]
    pub fn wrap(&mut self, variable: &Node) -> Handle {
        let segments = variable.label.segments as usize;
        self.top -= segments;
        let segments = &self.log[self.top + 1..][..segments];
        self.in_place.with(&self.consed, |cells| cells.wrap(variable.label.spine, segments, |_| ()))
    }

    /// Puts a position's log back, and gives its variable.
    #[inline(always)]
    pub fn unwrap<'a>(&mut self, position: Handle, term: &'a Term) -> &'a Node {
        let find = |spine: u32| {
            let variable = term.variable(spine);
            (variable, &self.log[self.top + 1..][..variable.label.segments as usize])
        };
        let variable = self.in_place.with(&self.consed, |cells| cells.unwrap(position, find));
        self.top += variable.label.segments as usize;
        variable
    }

    /// Sets the bullets at the bottom of the tape, and gives their former number.
    pub fn replace_last_bullets(&mut self, bullets: u64) -> u64 {
        match self.tape.items_mut().first_mut() {
            Some(last) => std::mem::replace(last, Entry { bullets, ..*last }).bullets,
            None => std::mem::replace(&mut self.bullets, bullets),
        }
    }

    /// Puts a leaf under the tape. The run to it pops every other entry, which pays for the shift.
    pub fn put_last(&mut self, position: Handle) -> Result<(), Limit> {
        self.tape.reserve(1)?;
        self.tape.push(Entry { position, bullets: 0 });
        self.tape.items_mut().rotate_right(1);
        Ok(())
    }

    pub fn drop_last(&mut self) {
        self.tape.items_mut().rotate_left(1);
        self.tape.pop();
        self.settled = self.settled.saturating_sub(1);
    }

    pub fn segments(&self) -> usize {
        self.top
    }

    pub fn settled(&self) -> usize {
        self.settled
    }

    /// Notes that the whole tape is about to be hash-consed, and gives how much of it was already.
    pub fn settle(&mut self) -> usize {
        std::mem::replace(&mut self.settled, self.tape.len())
    }

    pub fn split(&mut self) -> (&mut InPlace, &mut Consed, Roots<'_>) {
        let log = self.log.get(1..=self.top).unwrap_or_default();
        (&mut self.in_place, &mut self.consed, Roots { log, tape: self.tape.items_mut() })
    }

    pub fn bytes(&mut self) -> u64 {
        let above = self.log.iter().skip(self.highest + 1);
        self.highest += above.take_while(|segment| segment.get() != Handle::default()).count();
        let log = (self.highest * size_of::<Segment>()) as u64;
        log + self.tape.bytes() + self.in_place.bytes() + self.consed.bytes()
    }
}
