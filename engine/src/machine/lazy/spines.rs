//! Call by need a piece of a spine at a time. Whatever a piece cannot do exactly is left to the single
//! transitions.

use std::convert::Infallible;
use std::hint::cold_path;

use super::ledger::{Ledger, Move, take};
use super::state::{State, Stop};
use crate::runtime::code::{Code, Instruction, Window, short_spine, window};
use crate::runtime::heap::nil;
use crate::runtime::shortcut::Link;
use crate::runtime::weights::Weigher;

impl<'b, L: Ledger, K: Link<'b>, W: Weigher> State<'b, L, K, W> {
    /// `beta` and `sea` so many times, then `sub` if there is a `HEAD`; or nothing, if the fuel or the
    /// arguments are short.
    #[inline(always)]
    fn short_spine<const LAMS: usize, const APPS: usize, const HEAD: bool>(
        &mut self,
        code: &Window,
        at: u32,
    ) -> Option<()> {
        if self.fuel <= (LAMS + APPS) as u32 || self.stack.len() - self.floor < LAMS {
            cold_path();
            return None;
        }
        if (0..LAMS).any(|above| self.stack.peek(above).code == Code::UPDATE) {
            return None;
        }
        let node = |below: usize| at + below as u32;
        self.fuel -= (LAMS + APPS) as u32 + u32::from(HEAD);
        (self.beta, self.sea) = (self.beta + LAMS as u64, self.sea + APPS as u64);
        if HEAD && APPS == 0 && (code[LAMS].operand as usize) < LAMS {
            self.select::<LAMS>(code[LAMS].operand as usize, at);
            return Some(());
        }
        for lam in 0..LAMS {
            self.beta(node(lam));
        }
        for app in 0..APPS {
            self.sea(&code[LAMS + app], Some(node(LAMS + app)));
        }
        if HEAD {
            self.leave_variable(node(LAMS + APPS), code[LAMS + APPS].operand);
            self.sub(code[LAMS + APPS].operand);
        } else {
            self.at = Code::thunk(node(LAMS + APPS));
        }
        Some(())
    }

    /// `λ…λ. x`, where `x` is one of those. The bindings would die as soon as they were made.
    #[inline(always)]
    fn select<const LAMS: usize>(&mut self, index: usize, at: u32) {
        self.note_peak();
        let (mut chosen, mut unused) = ((Code::ROOT, nil(), L::Run::default()), self.env);
        for place in 0..LAMS {
            let argument = self.take_argument(at + place as u32);
            if place + index == LAMS - 1 {
                chosen = argument;
            } else {
                self.heap.release(std::mem::replace(&mut unused, argument.1));
            }
        }
        self.heap.release(unused);
        self.path = self.ledger.and(take(&mut self.path), Move::Var, at + LAMS as u32);
        self.enter_own(chosen.0, chosen.1, &chosen.2);
    }

    #[inline(always)]
    pub fn run(&mut self, code: &[Instruction]) -> Result<Infallible, Stop> {
        loop {
            let Some(code) = window(code, self.at) else {
                return Err(Some(self.at_probe().expect("the code is a node or a probe")));
            };
            let at = self.at.node();
            // As a constant, the test keeps the superinstructions from being compiled for other ledgers.
            if const { L::IS_LIGHT } && short_spine!(code[0].spine, self.short_spine(code, at)).is_some() {
                continue;
            }
            self.step(&code[0], at)?;
        }
    }
}
