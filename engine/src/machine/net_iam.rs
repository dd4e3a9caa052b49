//! The IAM of Mackie and of Danos and Regnier, on proof nets: `net-iam`.

use super::entry::Entry;
use crate::net::{Edge, Link, Net};
use crate::runtime::driver::Job;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::outcome::Outcome;
use crate::runtime::pages::Pages;
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::storage::{Store, make_room};

pub(super) const ENTRY: Entry = Entry {
    summary: "the original IAM on proof nets, a link at a time; literal, not tuned",
    space: "constants and signature nodes on both stacks",
    normalises: false,
    has_bits: false,
    runs_on_nets: true,
    ..Entry::new("net-iam", run)
};

/// A move is named after the link that it crosses, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Ax,
    Cut,
    Tensor,
    Par,
    Der,
    Con,
    Door,
    Bang,
}

const NAMES: [&str; 8] = ["ax", "cut", "tensor", "par", "der", "con", "door", "bang"];

/// `σ ::= □ | ⟨σ',σ⟩ | ⟨l,σ⟩ | ⟨r,σ⟩`.
pub(crate) enum Form {
    Empty,
    Pair(Signature, Signature),
    Left(Signature),
    Right(Signature),
}

/// A place in [`Token::forms`]; signatures nest too deeply for boxes.
#[derive(Clone, Copy)]
pub(crate) struct Signature(u32);

/// A token on an edge.
pub(crate) struct Token {
    pub net: Net,
    pub edge: Edge,
    /// Towards the link above the edge: into a subterm's net, as the λ-IAM's ↓.
    pub ascending: bool,
    pub boxes: Store<Signature>,
    /// The top is last. `None` is the constant `p`.
    pub balancing: Store<Option<Signature>>,
    forms: Store<Form>,
    spare: Store<u32>,
    cells: u64,
    peak: u64,
    highest: [usize; 2],
    counts: [u64; 8],
}

impl Token {
    pub fn new(net: Net) -> Self {
        let edge = net.outputs.first().copied().unwrap_or(0);
        Self {
            net,
            edge,
            ascending: true,
            boxes: Store::new_in(Pages),
            balancing: Store::new_in(Pages),
            forms: Store::new_in(Pages),
            spare: Store::new_in(Pages),
            cells: 0,
            peak: 0,
            highest: [0; 2],
            counts: [0; 8],
        }
    }

    pub fn form(&self, signature: Signature) -> &Form {
        &self.forms[signature.0 as usize]
    }

    fn push(&mut self, form: Form) {
        let place = self.spare.pop().unwrap_or_else(|| {
            self.forms.push(Form::Empty);
            self.forms.len() as u32 - 1
        });
        self.forms[place as usize] = form;
        self.balancing.push(Some(Signature(place)));
        self.cells += 1;
    }

    fn pop(&mut self) -> Option<Signature> {
        self.balancing.pop()?
    }

    /// Takes apart the signature on top of the balancing stack.
    fn open(&mut self) -> Option<Form> {
        let Signature(place) = self.pop()?;
        self.spare.push(place);
        self.cells -= 1;
        Some(std::mem::replace(&mut self.forms[place as usize], Form::Empty))
    }

    pub fn push_p(&mut self) {
        self.balancing.push(None);
        self.cells += 1;
    }

    /// Pops `p` if it is on top.
    fn pop_p(&mut self) -> bool {
        let popped = matches!(self.balancing.last(), Some(None)) && self.balancing.pop().is_some();
        self.cells -= u64::from(popped);
        popped
    }

    pub fn halt(&self) -> Option<Halt> {
        let entries = self.balancing.len() as u64;
        match (
            self.ascending,
            if self.ascending { self.net.above(self.edge) } else { self.net.below(self.edge) },
        ) {
            (true, Link::Par { .. }) if entries == 0 => Some(Halt::Abstraction),
            (false, Link::Conclusion(Some(name))) => Some(Halt::Free { name, args: entries - 1 }),
            (false, Link::Conclusion(None)) => {
                let index = self.balancing.iter().rev().position(Option::is_some)? as u64;
                Some(Halt::Bound { index, args: entries - 1 - index })
            }
            _ => None,
        }
    }

    /// Crosses the link ahead. `None` if the token does not fit it, which no run from the output meets.
    #[inline]
    pub fn step(&mut self) -> Option<Move> {
        let (crossed, edge);
        (crossed, edge, self.ascending) = if self.ascending { self.ascend()? } else { self.descend()? };
        self.edge = edge;
        Some(crossed)
    }

    /// From a link's conclusion to one of its premises.
    #[inline]
    fn ascend(&mut self) -> Option<(Move, Edge, bool)> {
        let (crossed, edge) = match self.net.above(self.edge) {
            Link::Axiom(a, b) => return Some((Move::Ax, a + b - self.edge, false)),
            Link::Tensor { argument, result, .. } => {
                (Move::Tensor, if self.pop_p() { result } else { argument })
            }
            Link::Par { variable, body, .. } => (Move::Par, if self.pop_p() { body } else { variable }),
            Link::Dereliction { premise, .. } => {
                matches!(self.open()?, Form::Empty).then_some((Move::Der, premise))?
            }
            Link::Contraction { left, right, .. } => {
                let (edge, rest) = match self.open()? {
                    Form::Left(rest) => (left, rest),
                    Form::Right(rest) => (right, rest),
                    _ => return None,
                };
                self.balancing.push(Some(rest));
                (Move::Con, edge)
            }
            Link::Door { premise, .. } => {
                let Form::Pair(boxed, rest) = self.open()? else { return None };
                self.boxes.push(boxed);
                self.balancing.push(Some(rest));
                (Move::Door, premise)
            }
            Link::Bang { premise, .. } => {
                let signature = self.pop()?;
                self.boxes.push(signature);
                (Move::Bang, premise)
            }
            Link::Cut(..) | Link::Weakening | Link::Conclusion(_) => return None,
        };
        Some((crossed, edge, true))
    }

    /// From a link's premise to its conclusion.
    #[inline]
    fn descend(&mut self) -> Option<(Move, Edge, bool)> {
        let link = self.net.below(self.edge);
        let (crossed, edge) = match link {
            Link::Cut(a, b) => return Some((Move::Cut, a + b - self.edge, true)),
            Link::Tensor { result: linear, out, .. } | Link::Par { body: linear, out, .. } => {
                if self.edge == linear {
                    self.push_p();
                }
                (if matches!(link, Link::Par { .. }) { Move::Par } else { Move::Tensor }, out)
            }
            Link::Dereliction { out, .. } => {
                self.push(Form::Empty);
                (Move::Der, out)
            }
            Link::Contraction { left, out, .. } => {
                let rest = self.pop()?;
                self.push(if self.edge == left { Form::Left(rest) } else { Form::Right(rest) });
                (Move::Con, out)
            }
            Link::Door { out, .. } => {
                let pair = Form::Pair(self.boxes.pop()?, self.pop()?);
                self.push(pair);
                (Move::Door, out)
            }
            Link::Bang { out, .. } => {
                let signature = self.boxes.pop()?;
                self.balancing.push(Some(signature));
                (Move::Bang, out)
            }
            Link::Axiom(..) | Link::Weakening | Link::Conclusion(_) => return None,
        };
        Some((crossed, edge, false))
    }

    fn measure(&mut self) {
        self.peak = self.peak.max(self.cells);
        self.highest = [self.highest[0].max(self.boxes.len()), self.highest[1].max(self.balancing.len())];
    }
}

impl Stepper for Token {
    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        let moves = *fuel as usize + 1;
        make_room(&mut self.boxes, moves)?;
        make_room(&mut self.balancing, moves)?;
        make_room(&mut self.forms, moves)?;
        make_room(&mut self.spare, moves)?;
        loop {
            let halt = self.halt();
            if halt.is_some() || *fuel == 0 {
                return Ok(halt);
            }
            let crossed = self.step().expect("a token from the output fits every link that it meets");
            self.counts[crossed as usize] += 1;
            self.measure();
            *fuel -= 1;
        }
    }

    fn deepen(&mut self, _index: u32) {
        self.push_p();
        self.measure();
    }

    fn take_peak(&mut self) -> Int {
        std::mem::replace(&mut self.peak, self.cells).into()
    }

    fn bytes(&mut self) -> u64 {
        let stacks =
            self.highest[0] * size_of::<Signature>() + self.highest[1] * size_of::<Option<Signature>>();
        (stacks + self.forms.len() * (size_of::<Form>() + size_of::<u32>())) as u64
    }

    fn code_bytes(&self) -> u64 {
        (size_of_val(&self.net.links[..])
            + size_of_val(&self.net.edges[..])
            + size_of_val(&self.net.outputs[..])) as u64
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.counts)
    }
}

fn run(job: Job<'_>) -> Outcome {
    // The net is the term's compiled form and so not charged, but it must not exhaust the computer.
    let most = (job.limits.bytes.min(1 << 29) as usize / Net::LINK_BYTES).max(8 * job.term.size());
    match Net::translate(job.term, most) {
        Some(net) => job.run(|_| Token::new(net)),
        None => {
            crate::runtime::driver::Driver::new(job, Token::new(Net::default())).finish(Err(Limit::Memory))
        }
    }
}
