//! The KAM with closures that are nodes, so that each transition and cell can be traced to one.

use super::notes::{Notes, Owner, link_bits};
use crate::runtime::arena::{Id, branded};
use crate::runtime::bits::Bits;
use crate::runtime::code::Code;
use crate::runtime::driver::Job;
use crate::runtime::heap::{Heap, nil};
use crate::runtime::int::Int;
use crate::runtime::normalise::{Normaliser, Under};
use crate::runtime::shortcut::{Link, Shortcut, is_wide};
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::storage::{Slot, Stack};
use crate::runtime::weights::Weigher;
use crate::runtime::weights::Weights;
use crate::term::{Kind, Node};
use crate::{Limit, Outcome, Term};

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

struct Kam<'a, 'b, K, W> {
    nodes: &'a [Node],
    current: Closure<'b>,
    stack: Stack<Closure<'b>>,
    /// The entries below this are arguments of a normal form that wait their turn.
    floor: usize,
    heap: Heap<'b, Owner, K, W>,
    counts: [u64; 4],
    under: Under,
    peak: u64,
    notes: &'a mut Notes,
}

pub(super) fn run(job: Job<'_>, notes: &mut Notes) -> Outcome {
    if job.limits.counts_bits { run_on(Weights::new(job.term), job, notes) } else { run_on((), job, notes) }
}

fn run_on<W: Weigher>(weigher: W, job: Job<'_>, notes: &mut Notes) -> Outcome {
    branded(|brand| {
        if is_wide(job.term) {
            job.run_or_normalise(|term| {
                Kam::<Shortcut<'_>, W>::new(term, Heap::weighed(brand, weigher), notes)
            })
        } else {
            job.run_or_normalise(|term| Kam::<(), W>::new(term, Heap::weighed(brand, weigher), notes))
        }
    })
}

/// The application that pushed a stack entry, unless that is a probe.
fn pusher(nodes: &[Node], entry: &Closure<'_>) -> Owner {
    nodes
        .get(entry.code.thunk_number() as usize)
        .map(|node| Owner::node(node.up().label.id))
        .unwrap_or_default()
}

impl<'a, 'b, K: Link<'b>, W: Weigher> Kam<'a, 'b, K, W> {
    fn new(term: &'a Term, mut heap: Heap<'b, Owner, K, W>, notes: &'a mut Notes) -> Self {
        let (nodes, current) = (term.nodes(), Closure { code: Code::ROOT, env: heap.keep(nil()) });
        let (stack, under) = Default::default();
        Self { nodes, current, stack, floor: 0, heap, counts: [0; 4], under, peak: 0, notes }
    }

    fn cells(&self) -> u64 {
        self.stack.len() as u64 + self.heap.live as u64
    }

    fn look(&mut self) {
        let cells = self.cells();
        self.peak = self.peak.max(cells);
        self.notes.cells.look(self.notes.steps, cells, || {
            let entries = self.stack.items().iter().map(|entry| pusher(self.nodes, entry));
            entries.chain(self.heap.slots().iter().map(|cell| cell.extra)).map(|owner| (owner, 1))
        });
    }

    fn push(&mut self, code: Code, env: Id<'b>) {
        self.heap.weigher.add(code);
        self.stack.push(Closure { code, env: self.heap.keep(env) });
    }

    fn pop(&mut self) -> Closure<'b> {
        let entry = self.stack.pop();
        self.heap.weigher.remove(entry.code);
        entry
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
                self.push(right, env);
                (Transition::Sea, env)
            }
            Kind::Lam => {
                let argument = self.pop();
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

impl<'b, K: Link<'b>, W: Weigher> Stepper for Kam<'_, 'b, K, W> {
    const COUNTS_BITS: bool = W::WEIGHS;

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
            self.weigh();
        }
    }

    fn deepen(&mut self, index: u32) {
        self.push(Code::probe(index), nil());
        self.notes.cells.lifted += 1;
        if let (Some(bits), Some(weights)) = (&mut self.notes.bits, self.heap.weigher.weights()) {
            bits.lifted += weights.of(Code::probe(index));
        }
        self.look();
    }

    fn take_peak(&mut self) -> Int {
        let cells = self.cells();
        std::mem::replace(&mut self.peak, cells).into()
    }

    #[inline]
    fn weigh(&mut self) {
        let links = self.heap.link_bits(1 + self.stack.len() as u64);
        let (Some(peak), Some(weights)) = (&mut self.notes.bits, self.heap.weigher.weights()) else { return };
        weights.note(links);
        let Some(weights) = self.heap.weigher.as_weights() else { return };
        peak.look(self.notes.steps, weights.running.last, || {
            let (entries, cells) = (self.stack.items().iter(), self.heap.slots().iter());
            let cells =
                cells.map(|cell| (cell.extra, weights.of(cell.code) + link_bits(cell, self.heap.live)));
            entries.map(|entry| (pusher(self.nodes, entry), weights.of(entry.code))).chain(cells)
        });
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.heap.weigher.take_bits()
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

impl<'b, K: Link<'b>, W: Weigher> Normaliser for Kam<'_, 'b, K, W> {
    fn go_under(&mut self, level: u32) {
        self.under.note(self.counts.iter().sum());
        self.push(Code::probe(level), nil());
        self.look();
    }

    fn enter_argument(&mut self, _index: u64, _binders: u32) -> Result<(), Limit> {
        let argument = self.pop();
        self.continue_with(argument);
        self.floor = self.stack.len();
        Ok(())
    }
}
