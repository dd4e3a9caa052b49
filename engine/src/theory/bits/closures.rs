//! The Space KAM's states: the node, and a pointer for each closure. A closure's code tells which follow it.

use super::addresses::{Addresses, Codec, Reader, fixed, gamma};
use crate::theory::closure::{Closure, Code, unshared};
use crate::theory::list::List;
use crate::theory::shared::Shared;
use crate::theory::space_kam::SpaceKamState;

impl Codec for SpaceKamState {
    fn write(&self, term: &Addresses<'_>, out: &mut String) {
        if let Code::Node(_) = self.current.code {
            fixed(term.of(self.current.code), term.width(), out);
        } else {
            fixed(0, term.width(), out);
            gamma(term.of(self.current.code), out);
        }
        for (.., closure) in unshared(self.current.bindings().chain(self.arguments())) {
            gamma(term.of(closure.code), out);
        }
    }

    fn read(&self, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Self> {
        let code = term.at(bits.fixed(term.width())?).or_else(|| term.at(bits.gamma()?))?;
        let (current, mut stack) = (self.read_closure(code, term, bits)?, Vec::new());
        while bits.has_more() {
            stack.push(Shared::new(self.read_closure(term.at(bits.gamma()?)?, term, bits)?));
        }
        let stack = stack.into_iter().rev().fold(List::EMPTY, |stack, closure| stack.push(closure));
        Some(Self { program: self.program.clone(), current, stack, waiting: self.waiting })
    }

    fn is(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|state| {
            let closures = unshared([(None, &state.current)].into_iter().chain(state.arguments()));
            closures.map(|(nesting, binder, closure)| (nesting, binder, closure.code))
        });
        ours.eq(theirs)
    }
}

impl SpaceKamState {
    /// The binders of a code's free variables, the outermost first.
    fn free_in(&self, code: Code, term: &Addresses<'_>) -> Vec<usize> {
        let Code::Node(node) = code else { return Vec::new() };
        let above = std::iter::successors(term.term.nodes()[node].parent(), |outer| outer.parent());
        let mut binders: Vec<usize> =
            above.map(|outer| outer.id()).filter(|&outer| self.program.uses(node, outer)).collect();
        binders.reverse();
        binders
    }

    fn read_closure(&self, code: Code, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Closure> {
        // The closures that are being read, each with the binders that it still lacks.
        let begin = |code: Code| (Closure { code, environment: Vec::new() }, self.free_in(code, term));
        let mut open = vec![begin(code)];
        loop {
            let Some((mut closure, _)) = open.pop_if(|(_, lacking)| lacking.is_empty()) else {
                open.push(begin(term.at(bits.gamma()?)?));
                continue;
            };
            closure.environment.reverse();
            let Some((outer, lacking)) = open.last_mut() else { return Some(closure) };
            outer.environment.push((lacking.pop()?, Shared::new(closure)));
        }
    }
}
