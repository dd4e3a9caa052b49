//! Shared lists as bits. A cell is written where it is first met, and after that by its number.

use super::addresses::{Addresses, Codec, Reader, digits, fixed, flag, gamma};
use super::linked::{Cell, Closure, Code, Kind, Link, Linked};
use crate::theory::closure::Code as Pointee;

/// The lazy KAM's own codes. In a closure they follow the root's address, which no closure has.
const OWN_IN_CLOSURES: [Code; 3] = [Code::Alias, Code::Update, Code::Stuck];
/// As the current code they follow the address 0.
const OWN_AS_CURRENT: [Code; 3] = [Code::Stuck, Code::Index(0), Code::Index(1)];

fn address(code: Code, term: &Addresses<'_>) -> Option<usize> {
    match code {
        Code::Node(node) => Some(term.of(Pointee::Node(node))),
        Code::Probe(number) => Some(term.of(Pointee::Probe(number))),
        _ => None,
    }
}

fn write_own(code: Code, own: [Code; 3], out: &mut String) {
    if let Some(rank) = own.iter().position(|&other| other == code) {
        fixed(rank, 2, out);
    }
}

fn code_at(address: usize, term: &Addresses<'_>) -> Option<Code> {
    Some(match term.at(address)? {
        Pointee::Node(node) => Code::Node(node),
        Pointee::Probe(number) => Code::Probe(number),
    })
}

fn write_code(code: Code, term: &Addresses<'_>, out: &mut String) {
    gamma(address(code, term).unwrap_or(1), out);
    write_own(code, OWN_IN_CLOSURES, out);
}

impl Linked<'_> {
    /// `met` has the number of each cell that has been written.
    fn write_list(&self, list: Link, met: &mut Vec<usize>, term: &Addresses<'_>, out: &mut String) {
        let mut pending = vec![list];
        while let Some(link) = pending.pop() {
            if self.kind == Kind::Lazy {
                flag(link.is_some(), out);
            }
            let Some(cell) = link else { continue };
            let number = met.iter().position(|&other| other == cell);
            flag(number.is_some(), out);
            if let Some(number) = number {
                fixed(number, digits(self.cells.len() - 1), out);
                continue;
            }
            met.push(cell);
            let Cell { closure, rest } = self.cells[cell];
            write_code(closure.code, term, out);
            pending.extend([rest, closure.list]);
        }
    }

    /// That of a code's list. The lazy KAM's lists say themselves where they end.
    fn length(&self, code: Code, term: &Addresses<'_>) -> usize {
        match (code, self.kind) {
            (Code::Node(node), Kind::Kam) => term.binders(node),
            (Code::Node(node), Kind::Jam) => term.level(node),
            _ => 0,
        }
    }

    fn read_code(&self, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Code> {
        match bits.gamma()? {
            1 if self.kind == Kind::Lazy => OWN_IN_CLOSURES.get(bits.fixed(2)?).copied(),
            address => code_at(address, term),
        }
    }

    /// Reads the list of `code`, in a state with so many `live` cells.
    fn read_closure(
        &mut self,
        code: Code,
        live: usize,
        term: &Addresses<'_>,
        bits: &mut Reader<'_>,
    ) -> Option<Closure> {
        // For each list to come: its length, and the cell that holds it, as its rest or in its closure.
        let (mut pending, mut first) = (vec![(self.length(code, term), None)], None);
        while let Some((length, holder)) = pending.pop() {
            let is_empty = if self.kind == Kind::Lazy { !bits.flag()? } else { length == 0 };
            let link = if is_empty {
                None
            } else if bits.flag()? {
                Some(bits.fixed(digits(live.checked_sub(1)?))?).filter(|&cell| cell < self.cells.len())
            } else {
                let code = self.read_code(term, bits)?;
                let cell = self.cons(Closure { code, list: None }, None)?;
                pending.push((length.saturating_sub(1), Some((cell, true))));
                pending.push((self.length(code, term), Some((cell, false))));
                Some(cell)
            };
            match holder {
                None => first = link,
                Some((cell, true)) => self.cells[cell].rest = link,
                Some((cell, false)) => self.cells[cell].closure.list = link,
            }
        }
        Some(Closure { code, list: first })
    }
}

impl Codec for Linked<'_> {
    fn write(&self, term: &Addresses<'_>, out: &mut String) {
        let mut met = Vec::new();
        fixed(address(self.current.code, term).unwrap_or(0), term.width(), out);
        write_own(self.current.code, OWN_AS_CURRENT, out);
        if self.kind == Kind::Jam {
            flag(self.down, out);
        }
        gamma(self.cells.len() + 1, out);
        self.write_list(self.current.list, &mut met, term, out);
        for &Closure { code, list } in self.stack.iter().rev() {
            if self.kind == Kind::Jam {
                flag(code != Code::Bullet, out);
            }
            if code != Code::Bullet {
                write_code(code, term, out);
                self.write_list(list, &mut met, term, out);
            }
        }
    }

    fn read(&self, term: &Addresses<'_>, bits: &mut Reader<'_>) -> Option<Self> {
        let mut state = Self { waiting: self.waiting, ..Self::initial(self.kind, self.term, 0) };
        let code = code_at(bits.fixed(term.width())?, term)
            .or_else(|| OWN_AS_CURRENT.get(bits.fixed(2)?).copied())?;
        state.down = self.kind != Kind::Jam || bits.flag()?;
        let live = bits.gamma()? - 1;
        state.current = state.read_closure(code, live, term, bits)?;
        while bits.has_more() {
            let is_bullet = self.kind == Kind::Jam && !bits.flag()?;
            let code = if is_bullet { Code::Bullet } else { self.read_code(term, bits)? };
            let entry = state.read_closure(code, live, term, bits)?;
            state.stack.push(entry);
        }
        state.stack.reverse();
        state.collect();
        Some(state)
    }

    fn is(&self, other: &Self) -> bool {
        (self.current, self.down, &self.stack, &self.cells)
            == (other.current, other.down, &other.stack, &other.cells)
    }
}
