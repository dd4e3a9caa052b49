//! What call by need does at a head variable of the normal form, before it turns to the arguments.

use super::ledger::{Ledger, take};
use super::state::State;
use crate::runtime::arena::Id;
use crate::runtime::code::Code;
use crate::runtime::heap::nil;
use crate::runtime::limit::Limit;
use crate::runtime::shortcut::Link;
use crate::runtime::weights::Weigher;

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> State<'b, L, K, W> {
    /// Leaves only arguments above the floor, each with the way to it, and in `path` the whole run
    /// since the floor. `head` is the variable's code.
    pub(super) fn settle(&mut self, head: Code, look: impl FnOnce(&Self)) -> Result<(), Limit> {
        self.note_peak();
        let top = self.stack.len();
        self.ledger.reserve(top - self.floor)?;
        let lowest_update = (self.floor..top).find(|&i| self.stack.items()[i].code == Code::UPDATE);
        if let Some(lowest) = lowest_update {
            self.heap.reserve(2 * (top - lowest))?;
            let unused = self.update_stuck(head, lowest);
            self.note_peak();
            look(self);
            self.heap.release(unused);
        }
        for frame in self.stack.items_mut()[self.floor..].iter_mut().rev() {
            if frame.code != Code::UPDATE {
                // The way to an argument undoes the run since the argument was passed.
                frame.via = self.ledger.then(L::reversed(self.path.clone()), &frame.via);
            }
            self.path = self.ledger.then(take(&mut frame.before), &self.path);
        }
        let mut kept = lowest_update.unwrap_or(top);
        for i in lowest_update.unwrap_or(top)..top {
            if self.stack.items()[i].code != Code::UPDATE {
                self.stack.items_mut().swap(kept, i);
                kept += 1;
            }
        }
        self.stack.truncate(kept);
        Ok(())
    }

    /// Updates each waiting binding with the stuck application that it came to. Gives a reference to
    /// the last one's environment.
    fn update_stuck(&mut self, head: Code, lowest: usize) -> Id<'b> {
        // `way` is the predicted run from the frame at hand to `code`, which then pushes the frames above it.
        let (mut code, mut env, mut way) = (head, self.heap.keep(nil()), self.path.clone());
        for i in (lowest..self.stack.len()).rev() {
            let frame = self.stack.items()[i].clone();
            if frame.code == Code::UPDATE {
                self.heap.keep(env);
                self.overwrite(frame.env, code, env, &way);
                way = self.ledger.then(frame.before, &way);
                continue;
            }
            let empty = self.heap.keep(nil());
            let function = self.heap.cons(code, env, empty, way);
            let argument = self.heap.cons(frame.code, frame.env, function, frame.via);
            (code, env, way) = (Code::thunk(self.nodes), argument, frame.before);
            // The stack and the application must share the argument's evaluation.
            let waiting = &mut self.stack.items_mut()[i];
            if frame.code.is_thunk() {
                (waiting.code, waiting.env, waiting.via) = (Code::ALIAS, argument, L::Run::default());
            }
            self.heap.keep(waiting.env);
        }
        env
    }
}
