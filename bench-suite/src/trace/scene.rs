//! A literal state as it is shown: in the paper's notation, and as places in the term.

use liam_engine::theory::{Direction, KamState, Nested, Place, SpaceKamState, State};
use serde::Serialize;

use crate::show::clipped;

/// A longer log, tape, environment or stack is cut.
const MOST_ENTRIES: usize = 120;

pub const IAM_COLUMNS: [&str; 4] = ["subterm", "context", "log", "tape"];
pub const KAM_COLUMNS: [&str; 3] = ["code", "environment", "stack"];

#[derive(Serialize)]
#[serde(untagged)]
enum Target {
    /// A node of the term.
    Node(usize),
    /// `•`, `?`, or `…` where a list is cut.
    Sign(char),
}

impl Target {
    fn closure(code: Option<usize>) -> Self {
        code.map_or(Self::Sign('•'), Self::Node)
    }
}

/// An entry of a list: how many others it is inside, the node that binds it in an environment, and itself.
#[derive(Serialize)]
pub struct Entry(usize, Option<usize>, Target);

fn entries(all: impl Iterator<Item = Entry>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = all.take(MOST_ENTRIES + 1).collect();
    if let Some(beyond) = entries.get_mut(MOST_ENTRIES) {
        *beyond = Entry(0, None, Target::Sign('…'));
    }
    entries
}

/// What a page draws of a state.
#[derive(Default, Serialize)]
pub struct Drawing {
    /// The log and the tape, or the environment and the stack.
    lists: [Vec<Entry>; 2],
    backtrackings: usize,
}

pub trait Scene {
    /// One for each column, of at most `width` characters.
    fn cells(&self, width: usize) -> Vec<String>;
    fn is_down(&self) -> bool;
    fn node(&self) -> usize;
    fn drawing(&self) -> Drawing;
}

impl Scene for State {
    fn cells(&self, width: usize) -> Vec<String> {
        let (subterm, context) = (clipped(self.subterm(), width), clipped(self.context(), width));
        vec![subterm, context, clipped(self.log(), width), clipped(self.tape(), width)]
    }

    fn is_down(&self) -> bool {
        self.direction() == Direction::Down
    }

    fn node(&self) -> usize {
        self.position()
    }

    fn drawing(&self) -> Drawing {
        let entry = |(nesting, place): (usize, Place)| match place {
            Place::Occurrence(node) => Entry(nesting, None, Target::Node(node)),
            Place::Bullet => Entry(nesting, None, Target::Sign('•')),
            _ => Entry(nesting, None, Target::Sign('?')),
        };
        let lists = [entries(self.log_places().map(entry)), entries(self.tape_places().map(entry))];
        Drawing { lists, backtrackings: self.backtrackings() }
    }
}

impl Scene for KamState {
    fn cells(&self, width: usize) -> Vec<String> {
        vec![clipped(self.code(), width), clipped(self.environment(), width), clipped(self.stack(), width)]
    }

    fn is_down(&self) -> bool {
        true
    }

    fn node(&self) -> usize {
        self.position()
    }

    fn drawing(&self) -> Drawing {
        let environment =
            self.environment_positions().map(|(binder, code)| Entry(0, Some(binder), Target::closure(code)));
        let stack = self.stack_positions().map(|code| Entry(0, None, Target::closure(code)));
        Drawing { lists: [entries(environment), entries(stack)], backtrackings: 0 }
    }
}

impl Scene for SpaceKamState {
    fn cells(&self, width: usize) -> Vec<String> {
        vec![clipped(self.code(), width), clipped(self.environment(), width), clipped(self.stack(), width)]
    }

    fn is_down(&self) -> bool {
        true
    }

    fn node(&self) -> usize {
        self.position()
    }

    fn drawing(&self) -> Drawing {
        let entry = |closure: Nested| Entry(closure.nesting, closure.binder, Target::closure(closure.code));
        let lists =
            [entries(self.environment_closures().map(entry)), entries(self.stack_closures().map(entry))];
        Drawing { lists, backtrackings: 0 }
    }
}
