//! The IAM's states: the node, the direction, the log, whose length is the node's level, and then the tape.

use super::addresses::{Addresses, Codec, Reader, fixed, flag, gamma};
use crate::theory::closure::Code;
use crate::theory::context::Context;
use crate::theory::expr::{Expr, Form};
use crate::theory::iam::{Direction, State};
use crate::theory::list::List;
use crate::theory::token::{Entry, Logged, Position};

impl Codec for State {
    fn write(&self, term: &Addresses<'_>, out: &mut String) {
        fixed(term.of(Code::Node(self.position())), term.width(), out);
        flag(self.direction == Direction::Down, out);
        let mut pending: Vec<Option<&Logged>> = self.log.iter().map(Some).collect();
        pending.extend(self.tape.iter().map(Entry::logged));
        pending.reverse();
        while let Some(entry) = pending.pop() {
            flag(entry.is_some(), out);
            let Some(l) = entry else { continue };
            gamma(term.of(l.binders().map_or_else(|| Code::Node(l.occurrence()), Code::Probe)), out);
            let first = pending.len();
            pending.extend(l.log.iter().map(Some));
            pending[first..].reverse();
        }
    }

    fn read(&self, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Self> {
        let whole = Expr::from(term.term);
        let Code::Node(node) = term.at(bits.fixed(term.width())?)? else { return None };
        let direction = if bits.flag()? { Direction::Down } else { Direction::Up };
        let (subterm, context) = focus(&whole, node)?;
        let (mut log, mut tape) = (Vec::new(), Vec::new());
        while log.len() < context.level() {
            log.push(read_entry(term, &whole, bits)?.logged()?.clone());
        }
        while bits.has_more() {
            tape.push(read_entry(term, &whole, bits)?);
        }
        Some(Self { term: subterm, context, log: list(log), tape: list(tape), direction })
    }

    fn is(&self, other: &Self) -> bool {
        self == other
    }
}

/// The first is on top.
fn list<T: Clone>(items: Vec<T>) -> List<T> {
    items.into_iter().rev().fold(List::EMPTY, |list, item| list.push(item))
}

/// The subterm at a rank in pre-order, and its context.
fn focus(whole: &Expr, mut rank: usize) -> Option<(Expr, Context)> {
    let (mut subterm, mut context) = (whole.clone(), Context::EMPTY);
    while rank > 0 {
        let mut children = subterm.frames().into_iter();
        let (mut child, mut frame) = children.next()?;
        rank -= 1;
        if rank >= child.size() {
            rank -= child.size();
            (child, frame) = children.next()?;
        }
        (subterm, context) = (child, context.push(frame));
    }
    Some((subterm, context))
}

/// A position's log has an entry for each level between its variable and the binder.
fn read_entry(term: &Addresses<'_>, whole: &Expr, bits: &mut Reader<'_>) -> Option<Entry> {
    // The positions whose logs are being read.
    let mut open = Vec::new();
    loop {
        if !bits.flag()? {
            return open.is_empty().then_some(Entry::Bullet);
        }
        let mut finished = match term.at(bits.gamma()?)? {
            Code::Probe(binders) => Some(Position::question(binders)),
            Code::Node(node) => {
                let (variable, context) = focus(whole, node)?;
                let Form::Var(x) = variable.form() else { return None };
                let (d, _) = context.split_at_binder(x)?;
                open.push((x.clone(), d.level(), d, Vec::new()));
                None
            }
        };
        loop {
            let Some((.., log)) = open.last_mut() else { return finished.map(Entry::Logged) };
            log.extend(finished.take());
            let Some((x, _, d, log)) = open.pop_if(|(_, level, _, log)| log.len() == *level) else { break };
            finished = Some(Position::logged(x, d, list(log)));
        }
    }
}
