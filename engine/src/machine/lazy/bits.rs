//! `lazy-kam`, a transition at a time, counting the bits of each state.

use super::Lazy;
use super::ledger::Ledger;
use super::state::State;
use crate::runtime::bits::{Bits, Bullet};
use crate::runtime::code::Code;
use crate::runtime::int::Int;
use crate::runtime::limit::Limit;
use crate::runtime::normalise::Normaliser;
use crate::runtime::shortcut::Link;
use crate::runtime::stepper::{Halt, Stepper};
use crate::runtime::weights::{Weigher, Weights};

/// The heap tells the weigher of its cells, and this of the frames.
pub(crate) struct WithBits<'b, L: Ledger, K>(pub Lazy<'b, L, K, Weights>);

impl<'b, L: Ledger, K: Link<'b>> WithBits<'b, L, K> {
    #[inline(always)]
    fn top(&self) -> Code {
        self.0.state.stack.items().last().map_or(Code::ROOT, |frame| frame.code)
    }

    /// Makes a change that pushes or pops one frame at most.
    #[inline(always)]
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Lazy<'b, L, K, Weights>) -> T) -> T {
        let (frames, top) = (self.0.state.stack.len(), self.top());
        let result = change(&mut self.0);
        if self.0.state.stack.len() > frames {
            let top = self.top();
            self.0.state.heap.weigher.add(top);
        } else if self.0.state.stack.len() < frames {
            self.0.state.heap.weigher.remove(top);
        }
        result
    }

    /// The pointers of the frames above the floor.
    fn argument_bits(&self) -> u64 {
        let state = &self.0.state;
        state.stack.items()[state.floor..].iter().map(|frame| state.heap.weigher.of(frame.code)).sum()
    }

    /// The state's bits that the weigher is not told of.
    #[inline(always)]
    pub fn other_bits(&self) -> u64 {
        let state = &*self.0.state;
        // An alias leads into the middle of a list, so lengths are not known, and each list says if it is empty.
        let lists = 1 + state.stack.len() as u64;
        let links = lists + 2 * state.heap.live as u64 + state.heap.link_bits(lists);
        let own_code = if state.at.node() < state.nodes { 0 } else { 2 };
        own_code + links
    }

    pub fn conclude(
        &mut self,
        halt: Halt,
        look: impl FnOnce(&State<'b, L, K, Weights>),
    ) -> Result<Halt, Limit> {
        let before = self.argument_bits();
        let halt = self.0.conclude(halt, look)?;
        self.0.state.heap.weigher.sum += self.argument_bits();
        self.0.state.heap.weigher.sum -= before;
        Ok(halt)
    }
}

impl<'b, L: Ledger, K: Link<'b>> Stepper for WithBits<'b, L, K> {
    const COUNTS_BITS: bool = true;
    const BULLET: Bullet = Bullet::PointerAndBit;

    fn advance(&mut self, fuel: &mut u32) -> Result<Option<Halt>, Limit> {
        self.0.reserve(*fuel as usize)?;
        self.0.state.fuel = *fuel;
        let stop = loop {
            let stop = self.change(
                #[inline(always)]
                |Lazy { state, code, .. }| {
                    let at = state.at.node();
                    state.step(&code[at as usize], at)?;
                    state.at_probe().map_or(Ok(()), |halt| Err(Some(halt)))
                },
            );
            match stop {
                Ok(()) => self.weigh(),
                Err(stop) => break stop,
            }
        };
        self.0.steps += u64::from(std::mem::replace(fuel, self.0.state.fuel) - self.0.state.fuel);
        stop.map(|halt| self.conclude(halt, |_| {})).transpose()
    }

    fn deepen(&mut self, index: u32) {
        self.change(|lazy| lazy.deepen(index));
    }

    fn take_peak(&mut self) -> Int {
        self.0.take_peak()
    }

    #[inline(always)]
    fn weigh(&mut self) {
        let others = self.other_bits();
        self.0.state.heap.weigher.note(others);
    }

    fn take_bits(&mut self) -> Option<Bits> {
        self.0.state.heap.weigher.take_bits()
    }

    fn bytes(&mut self) -> u64 {
        self.0.bytes()
    }

    fn code_bytes(&self) -> u64 {
        self.0.code_bytes()
    }

    fn transitions(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.0.transitions()
    }
}

impl<'b, L: Ledger, K: Link<'b>> Normaliser for WithBits<'b, L, K> {
    fn go_under(&mut self, level: u32) {
        self.change(|lazy| lazy.go_under(level));
    }

    fn enter_argument(&mut self, index: u64, binders: u32) -> Result<(), Limit> {
        self.change(|lazy| lazy.enter_argument(index, binders))
    }
}
