//! The KAM with closures that are nodes, so that each transition and cell can be traced to one.

use super::explanation::Explanation;
use super::notes::{self, Notes, Owner};
use crate::runtime::arena::{Id, branded};
use crate::runtime::code::Code;
use crate::runtime::driver::{Halt, Stepper};
use crate::runtime::heap::{Heap, nil};
use crate::runtime::int::Int;
use crate::runtime::normalise::{Normaliser, Under};
use crate::runtime::storage::{Slot, Stack};
use crate::term::{Kind, Node};
use crate::{Goal, Limit, Limits, Term};

/// A node or a probe, with its environment.
#[derive(Clone, Copy, Default)]
struct Closure<'b> {
    code: Code,
    env: Id<'b>,
}

impl Slot for Closure<'_> {
    fn is_used(&self) -> bool {
        self.code != Code::ROOT
    }
}

#[derive(Clone, Copy)]
enum Transition {
    Sea,
    Beta,
    Sub,
    Es,
}

struct Kam<'a, 'b> {
    nodes: &'a [Node],
    current: Closure<'b>,
    stack: Stack<Closure<'b>>,
    /// The entries below this are arguments of a normal form that wait their turn.
    floor: usize,
    heap: Heap<'b, Owner>,
    counts: [u64; 4],
    under: Under,
    peak: u64,
    notes: &'a mut Notes,
}

pub(super) fn explain(term: &Term, goal: Goal, limits: Limits) -> Explanation {
    notes::explain((term, goal, limits), |job, notes| {
        branded(|brand| {
            let mut heap = Heap::new(brand);
            let (nodes, current) = (job.term.nodes(), Closure { code: Code::ROOT, env: heap.keep(nil()) });
            let (stack, under) = Default::default();
            job.run_or_normalise(|_| Kam {
                nodes,
                current,
                stack,
                floor: 0,
                heap,
                counts: [0; 4],
                under,
                peak: 0,
                notes,
            })
        })
    })
}

impl<'b> Kam<'_, 'b> {
    fn cells(&self) -> u64 {
        self.stack.len() as u64 + self.heap.live as u64
    }

    fn look(&mut self) {
        let (cells, nodes) = (self.cells(), self.nodes);
        let application = |entry: &Closure<'_>| {
            Some(Owner::node(nodes.get(entry.code.thunk_number() as usize)?.up().label.id))
        };
        self.peak = self.peak.max(cells);
        self.notes
            .state(cells, || self.stack.items().iter().filter_map(application).chain(self.heap.extras()));
    }

    fn push_probe(&mut self, index: u32) {
        self.stack.push(Closure { code: Code::probe(index), env: self.heap.keep(nil()) });
    }

    fn continue_with(&mut self, closure: Closure<'b>) {
        self.heap.release(std::mem::replace(&mut self.current, closure).env);
    }

    /// One transition, if there is fuel and the state is not final.
    fn step(&mut self, fuel: u32) -> Result<Transition, Option<Halt>> {
        let (Closure { code, env }, args) = (self.current, (self.stack.len() - self.floor) as u64);
        let Some(node) = self.nodes.get(code.thunk_number() as usize) else {
            unreachable!("a probe is never entered")
        };
        let (left, right) = (Code::thunk(node.left().label.id), Code::thunk(node.right().label.id));
        let owner = Owner::node(code.thunk_number());
        let (transition, env) = match node.label.kind {
            Kind::Free => return Err(Some(Halt::Free { name: node.label.name, args })),
            Kind::Lam if args == 0 => return Err(Some(Halt::Abstraction)),
            Kind::Bound => {
                let binding = self.heap[self.heap.nth(env, node.label.index)];
                if binding.code.is_probe() {
                    return Err(Some(Halt::Bound { index: binding.code.probe_number().into(), args }));
                } else if fuel == 0 {
                    return Err(None);
                }
                let env = self.heap.keep(binding.env);
                self.continue_with(Closure { code: binding.code, env });
                return Ok(Transition::Sub);
            }
            _ if fuel == 0 => return Err(None),
            Kind::App => {
                self.stack.push(Closure { code: right, env: self.heap.keep(env) });
                (Transition::Sea, env)
            }
            Kind::Lam => {
                let argument = self.stack.pop();
                (Transition::Beta, self.heap.cons(argument.code, argument.env, env, owner))
            }
            Kind::Es => {
                self.heap.keep(env);
                (Transition::Es, self.heap.cons(right, env, env, owner))
            }
        };
        self.current = Closure { code: left, env };
        Ok(transition)
    }
}

impl Stepper for Kam<'_, '_> {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.stack.reserve(*fuel as usize + 1)?;
        self.heap.reserve(*fuel as usize)?;
        loop {
            let at = self.current.code.thunk_number();
            match self.step(*fuel) {
                Ok(transition) => self.counts[transition as usize] += 1,
                Err(halt) => return Ok(halt),
            }
            *fuel -= 1;
            self.notes.step(at);
            self.look();
        }
    }

    fn deepen(&mut self, index: u32) {
        self.push_probe(index);
        self.notes.lifted += 1;
        self.look();
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.cells();
        std::mem::replace(&mut self.peak, cells).into()
    }

    fn bytes(&mut self) -> u64 {
        self.stack.bytes() + self.heap.bytes()
    }

    fn code_bytes(&self) -> u64 {
        0
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let ([sea, beta, sub, es], under) = (self.counts, self.under.count(self.counts.iter().sum()));
        [("sea", sea), ("beta", beta - under), ("sub", sub), ("es", es), ("under", under)].into_iter()
    }
}

impl Normaliser for Kam<'_, '_> {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.counts.iter().sum());
        self.push_probe(level);
        self.look();
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let argument = self.stack.pop();
        self.continue_with(argument);
        self.floor = self.stack.len();
        Ok(())
    }
}
