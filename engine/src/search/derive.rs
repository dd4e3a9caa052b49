//! One attempt at a proof of divergence.
//!
//! Call-by-name evaluation is a set of rules that say which value a closure has. The prover derives
//! all that follows from them, asking about each closure once. If nothing more follows and the run
//! has no value, it has none: some closure waits for itself. Where closures grow for ever, those
//! that look alike are merged into a group, which has the values of all its members. That keeps every
//! true derivation and leaves finitely many closures, so the same conclusion holds.

use hashbrown::HashSet;

use super::closures::{Closures, Id};
use crate::Goal;
use crate::term::{Node, Shape, Term};

/// What is done with each value of a closure. The result is a value of the closure `to`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Return {
        to: Id,
    },
    Apply {
        argument: Id,
        to: Id,
    },
    /// Goes on under abstractions, at most `depth` of them, and gives [`Id::NEUTRAL`] at the end.
    Finish {
        depth: Option<u32>,
        to: Id,
    },
}

/// What is known of a closure or group, and who waits to know more.
#[derive(Default)]
struct Facts {
    is_asked: bool,
    /// Abstractions, or [`Id::NEUTRAL`]: for a normal form, one whose arguments all have theirs.
    values: Vec<Id>,
    uses: Vec<Use>,
    members: Vec<Id>,
}

#[derive(PartialEq, Eq, Hash)]
enum Fact {
    Value(Id),
    Use(Use),
    Member(Id),
}

enum Task {
    Evaluate(Id),
    Deliver(Id, Use),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Diverges,
    /// The run has a value. Where closures were merged, that may be their doing.
    MayEnd,
    OutOfWork,
}

/// Its tables are kept from one term to the next.
#[derive(Default)]
pub(super) struct Deriver {
    closures: Closures,
    /// By [`Id`]. Those past `in_use` are left from earlier attempts, for their memory.
    facts: Vec<Facts>,
    in_use: usize,
    seen: HashSet<(Id, Fact)>,
    tasks: Vec<Task>,
    whole: bool,
    work: usize,
}

impl Deriver {
    /// Prepares for attempts on `term`. Fails if it is too wide.
    pub fn read(&mut self, term: &Term) -> Option<()> {
        self.closures.scopes.read(term, 1 << 20)
    }

    /// Merges closures that look alike to the depth `sight`, if there is one.
    pub fn attempt(&mut self, term: &Term, goal: Goal, sight: Option<usize>, work: usize) -> Finding {
        self.closures.clear(sight);
        self.seen.clear();
        self.tasks.clear();
        (self.in_use, self.work, self.whole) = (0, 0, goal == Goal::NormalForm);
        let depth = if let Goal::Depth(depth) = goal { Some(depth) } else { None };
        self.give(Id::NEUTRAL, Id::NEUTRAL);
        let root = self.close(term.root(), Id::RUN, Id::NEUTRAL);
        self.ask(root, Use::Finish { depth, to: Id::RUN });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate(id) => self.evaluate(term, id),
                Task::Deliver(value, usage) => self.deliver(term, value, usage),
            }
            if !self.facts(Id::RUN).values.is_empty() {
                return Finding::MayEnd;
            } else if self.work > work {
                return Finding::OutOfWork;
            }
        }
        Finding::Diverges
    }

    fn evaluate(&mut self, term: &Term, id: Id) {
        match self.closures.node(id).map(|node| term.nodes()[node].shape()) {
            Some(Shape::App(function, argument)) => {
                let [function, argument] =
                    [function, argument].map(|child| self.close(child, id, Id::NEUTRAL));
                self.ask(function, Use::Apply { argument, to: id });
            }
            Some(Shape::Es(body, value)) => {
                let value = self.close(value, id, Id::NEUTRAL);
                let body = self.substitute(body, id, value);
                self.ask(body, Use::Return { to: id });
            }
            // No closure's code is a variable, so this is an abstraction.
            Some(_) => self.give(id, id),
            None => {
                for member in std::mem::take(&mut self.facts(id).members) {
                    self.ask(member, Use::Return { to: id });
                }
            }
        }
    }

    fn deliver(&mut self, term: &Term, value: Id, usage: Use) {
        let body = self.closures.node(value).map(|abstraction| term.nodes()[abstraction].left());
        match (usage, body) {
            (Use::Return { to }, _) => self.give(to, value),
            (Use::Apply { argument, to }, Some(body)) => {
                let body = self.substitute(body, value, argument);
                self.ask(body, Use::Return { to });
            }
            (Use::Apply { argument, to }, None) if self.whole => {
                self.ask(argument, Use::Finish { depth: None, to });
            }
            (Use::Finish { depth: depth @ (None | Some(1..)), to }, Some(body)) => {
                let body = self.close(body, value, Id::NEUTRAL);
                self.ask(body, Use::Finish { depth: depth.map(|depth| depth - 1), to });
            }
            (Use::Apply { to, .. } | Use::Finish { to, .. }, _) => self.give(to, Id::NEUTRAL),
        }
    }

    fn close(&mut self, child: &Node, parent: Id, bound: Id) -> Id {
        self.work += self.closures.scopes.of(child.id()).len();
        self.closures.close(child, parent, bound)
    }

    /// The closure of the body of `binder`, with `argument`, or its group, for the variable.
    fn substitute(&mut self, body: &Node, binder: Id, argument: Id) -> Id {
        let Some(group) = self.closures.group(argument) else { return self.close(body, binder, argument) };
        self.work += self.closures.node(argument).map_or(0, |node| self.closures.scopes.of(node).len());
        if self.facts(group).is_asked {
            self.ask(argument, Use::Return { to: group });
        } else if self.seen.insert((group, Fact::Member(argument))) {
            self.facts(group).members.push(argument);
        }
        self.close(body, binder, group)
    }

    /// Has every value of `id`, known now or later, put to this use.
    fn ask(&mut self, id: Id, usage: Use) {
        if self.is_new(id, Fact::Use(usage)) {
            let facts = &mut self.facts[id.index()];
            facts.uses.push(usage);
            self.work += facts.values.len();
            self.tasks.extend(facts.values.iter().map(|&value| Task::Deliver(value, usage)));
            if !std::mem::replace(&mut facts.is_asked, true) {
                self.tasks.push(Task::Evaluate(id));
            }
        }
    }

    fn give(&mut self, id: Id, value: Id) {
        if self.is_new(id, Fact::Value(value)) {
            let facts = &mut self.facts[id.index()];
            facts.values.push(value);
            self.work += facts.uses.len();
            self.tasks.extend(facts.uses.iter().map(|&usage| Task::Deliver(value, usage)));
        }
    }

    fn is_new(&mut self, id: Id, fact: Fact) -> bool {
        self.work += 1;
        self.facts(id);
        self.seen.insert((id, fact))
    }

    fn facts(&mut self, id: Id) -> &mut Facts {
        while self.in_use < self.closures.len() {
            match self.facts.get_mut(self.in_use) {
                None => self.facts.push(Facts::default()),
                Some(old) => {
                    old.is_asked = false;
                    old.values.clear();
                    old.uses.clear();
                    old.members.clear();
                }
            }
            self.in_use += 1;
        }
        &mut self.facts[id.index()]
    }
}
