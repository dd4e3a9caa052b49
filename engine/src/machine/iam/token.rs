//! The token: a log and a tape of handles on logged positions.

use std::cell::Cell;
use std::mem::{replace, take};

use super::consed::Consed;
use super::inplace::InPlace;
use super::log::Log;
use super::position::{Entry, Handle, Roots};
use crate::runtime::limit::Limit;
use crate::runtime::storage::Stack;
use crate::term::{Node, SpineId, Term};

pub(super) struct Token {
    /// The bullets on top of the tape.
    pub bullets: u64,
    pub tape: Stack<Entry>,
    /// So many entries at the bottom of the tape hold no cell in place.
    settled: usize,
    /// One handle for each segment, above a stand-in, so that there is always a top.
    log: Stack<Handle>,
    pub in_place: InPlace,
    pub consed: Consed,
}

/// The tape, the log and the cells.
type Stores = (Stack<Entry>, Stack<Handle>, InPlace);

thread_local! {
    /// The emptied stores of this thread's last short run. Making them takes longer than most small terms run.
    static SPARE: Cell<Option<Stores>> = const { Cell::new(None) };
}

/// Stores with more slots than this are not kept.
const SPARE_SLOTS: usize = 320;

impl Drop for Token {
    fn drop(&mut self) {
        let slots = self.tape.room().len() + self.log.room().len() + self.in_place.cells.all().len();
        if slots <= SPARE_SLOTS && !std::thread::panicking() {
            self.tape.clear();
            self.log.clear();
            self.in_place.reset();
            let stores =
                (take(&mut self.tape), take(&mut self.log), replace(&mut self.in_place, InPlace::new()));
            // The thread may be ending.
            let _ = SPARE.try_with(|spare| spare.set(Some(stores)));
        }
    }
}

impl Token {
    #[inline]
    pub fn new() -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let (tape, log, in_place) =
            spare.unwrap_or_else(|| (Stack::default(), Stack::default(), InPlace::new()));
        Self { bullets: 0, tape, settled: 0, log, in_place, consed: Consed::new() }
    }

    /// Makes room for this many steps, on a term whose log has at most `height` segments.
    #[inline]
    pub fn reserve(&mut self, steps: usize, height: usize) -> Result<(), Limit> {
        self.log.reserve(height + 1 - self.log.len())?;
        if self.log.is_empty() {
            self.log.push(Handle::NONE);
        }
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

    /// Lends out the log, and the tape with its room.
    #[inline(always)]
    pub fn lend<T>(&mut self, work: impl FnOnce(&mut Log<'_>, &mut [Entry]) -> T) -> T {
        let mut log = Log {
            len: self.log.len(),
            segments: self.log.room(),
            cells: self.in_place.cells.all_mut(),
            spare: self.in_place.spare as usize,
            consed: self.consed.slots(),
        };
        let result = work(&mut log, self.tape.room());
        let Log { len, spare, .. } = log;
        self.in_place.spare = spare as u32;
        self.log.resume_at(len);
        result
    }

    /// On entering `argument`.
    #[inline(always)]
    pub fn push_log(&mut self, position: Handle, argument: &Node) {
        self.lend(|log, _| {
            let top = log.enter(position, argument.label.joins);
            log.push(top);
        });
    }

    /// On leaving `argument`.
    #[inline(always)]
    pub fn pop_log(&mut self, argument: &Node) -> Handle {
        self.lend(|log, _| {
            let top = log.pop();
            log.leave(top, argument.label.joins)
        })
    }

    /// Makes the logged position of `variable` from the top of the log.
    #[inline(always)]
    pub fn wrap(&mut self, variable: &Node) -> Handle {
        self.lend(|log, _| {
            let top = log.pop();
            log.wrap(top, variable.label.spine, variable.label.segments, |_| ())
        })
    }

    /// Puts a position's log back, and gives its variable.
    #[inline(always)]
    pub fn unwrap<'t>(&mut self, position: Handle, term: &'t Term) -> &'t Node {
        let find = |spine: SpineId| (term.variable(spine), term.variable(spine).label.segments);
        self.lend(|log, _| {
            let (variable, top) = log.unwrap(position, find);
            log.push(top);
            variable
        })
    }

    /// Sets the bullets at the bottom of the tape, and gives their former number.
    pub fn replace_last_bullets(&mut self, bullets: u64) -> u64 {
        match self.tape.items_mut().first_mut() {
            Some(last) => replace(last, Entry { bullets, ..*last }).bullets,
            None => replace(&mut self.bullets, bullets),
        }
    }

    /// Puts a leaf under the tape. The run to it pops every other entry, which pays for the shift.
    pub fn put_last(&mut self, position: Handle) -> Result<(), Limit> {
        self.tape.reserve(1)?;
        self.tape.push(Entry { position, bullets: 0 });
        self.tape.items_mut().rotate_right(1);
        Ok(())
    }

    pub fn take_last(&mut self) -> Handle {
        self.tape.items_mut().rotate_left(1);
        self.settled = self.settled.saturating_sub(1);
        self.tape.pop().position
    }

    pub fn segments(&self) -> usize {
        self.log.len()
    }

    pub fn settled(&self) -> usize {
        self.settled
    }

    /// Notes that the whole tape is about to be hash-consed, and gives how much of it was already.
    pub fn settle(&mut self) -> usize {
        replace(&mut self.settled, self.tape.len())
    }

    pub fn split(&mut self) -> (&mut InPlace, &mut Consed, Roots<'_>) {
        let log = self.log.items_mut();
        (&mut self.in_place, &mut self.consed, Roots { log, tape: self.tape.items_mut() })
    }

    pub fn bytes(&mut self) -> u64 {
        let log = self.log.bytes().saturating_sub(size_of::<Handle>() as u64);
        log + self.tape.bytes() + self.in_place.bytes() + self.consed.bytes()
    }
}
