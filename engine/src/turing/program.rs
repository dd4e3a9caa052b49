//! A machine with its input as a program, and the way back from its answer.
//!
//! All is in continuation-passing style, and every argument is a variable or an abstraction. What the
//! branches of a case need is passed after the case, so that no branch holds a copy of a tape.

use std::fmt::Write;

use super::choice::Choice;
use super::computation::Computation;
use super::machine::{Encoding, Symbol};
use super::names::Names;
use super::table::Table;
use crate::syntax::Diagnostic;
use crate::{Node, Shape, Term};

const DATA: &str = r"
left l s r = l
stay l s r = s
right l s r = r
nil n c = n
cons a rest n c = c a rest
";

const TAPES: &str = r"
-- A tape is the symbols left of the head, the nearest first; the one under it; and those right of it.
move m w l r k = m
  (\w l r k. l (\w r k. k {nil} {blank} (\n c. c w r)) (\a l w r k. k l a (\n c. c w r)) w r k)
  (\w l r k. k l w r)
  (\w l r k. r (\w l k. k (\n c. c w l) {blank} {nil}) (\a r w l k. k (\n c. c w l) a r) w l k)
  w l r k
";

const READ_BACK: &str = r"unwind l r = l (\r. r) (\a l r. unwind l (\n c. c a r)) r
";

const COUNTER: &str = r"
-- A counter is binary, the lowest bit first, with no last 0.
zero e o i = e
bit_0 w e o i = o w
bit_1 w e o i = i w
if_zero p t f = p t (\w. f) (\w. f)
succ p k = p (\k. k {bit_1 zero}) (\w k. k (\e o i. i w)) (\w k. succ w (\w. k (\e o i. o w))) k
pred p k = p (\k. k {zero}) (\w k. pred w (\w. k (\e o i. i w)))
  (\w k. if_zero w (\w k. k w) (\w k. k (\e o i. o w)) w k) k

-- The input's head is p cells right of its start, or p + 1 cells before it.
inside i b = i
before i b = b
toward_start p s other k = if_zero p (\p s other k. k other p) (\p s other k. pred p (\p. k s p)) p s other k
move_input m s p k = m
  (\s p k. s (\p k. toward_start p {inside} {before} k) (\p k. succ p (\p. k {before} p)) p k)
  (\s p k. k s p)
  (\s p k. s (\p k. succ p (\p. k {inside} p)) (\p k. toward_start p {before} {inside} k) p k)
  s p k
look_up i p k = i (\p k. k {blank})
  (\a i p k. if_zero p (\a i p k. k a) (\a i p k. pred p (\p. look_up i p k)) a i p k) p k
read_input i s p k = s look_up (\i p k. k {blank}) i p k
";

impl Computation {
    /// The text of a program whose `main` is the last state, a free variable, applied to the first tape.
    /// It is made for [`Fix::Value`](crate::syntax::Fix::Value). An error's span lies in the machine's text.
    pub fn program(&self, encoding: Encoding) -> Result<String, Diagnostic> {
        let (machine, names) = (&*self.machine.0, &self.names());
        if let (Encoding::Log, Some(rule)) = (encoding, machine.first_writer()) {
            let message =
                "this rule changes the first tape, which the encoding `log` only reads; choose `plain`";
            return Err(Diagnostic::new(rule.span.clone(), message));
        }
        let text = format!("-- A Turing machine in the encoding `{}`, for --fix value.\n", encoding.name());
        let mut table = Table { machine, names, encoding, text };
        table.define_names();
        table.text.extend([&constants(&names.states), &constants(&names.symbols), DATA]);
        table.define_rules()?;
        let step = step(machine.tapes, encoding, &table.context("a1"));
        let own = if encoding == Encoding::Log { COUNTER } else { READ_BACK };
        Ok([table.text, TAPES.into(), own.into(), step, self.start(encoding, names)].concat())
    }

    fn names(&self) -> Names {
        Names::new(&self.machine.0, &self.alphabet)
    }

    /// The definitions of `input` and `main`.
    fn start(&self, encoding: Encoding, names: &Names) -> String {
        let machine = &self.machine.0;
        let symbol = |symbol: &Symbol| &*names.symbols[usize::from(*symbol)];
        let (left, right) = self.input.split_at(self.head);
        let (input, first) = if encoding == Encoding::Log {
            let bits = (0..usize::BITS - self.head.leading_zeros()).map(|place| self.head >> place & 1);
            let position = nested(bits.map(|bit| format!("bit_{bit}")), "zero");
            (list(self.input.iter().map(symbol)), format!("input {{inside}} {position}"))
        } else {
            let (left, under) = (list(left.iter().rev().map(symbol)), right.first().map_or("blank", symbol));
            (list(right.iter().skip(1).map(symbol)), format!("{left} {{{under}}} input"))
        };
        let (state, work) =
            (&names.states[machine.start as usize], " {nil} {blank} {nil}".repeat(machine.tapes - 1));
        format!("\ninput = {input}\nmain = step {{{state}}} {first}{work}\n")
    }

    /// The state that a free variable of the program stands for.
    pub fn state_named(&self, variable: &str) -> Option<&str> {
        let rank = self.names().variables.iter().position(|name| name == variable)?;
        Some(&self.machine.0.states[rank])
    }

    /// The first tape in the program's normal form, without the blanks at its ends.
    pub fn tape_in(&self, normal: &Term) -> Option<String> {
        let Shape::App(_, mut list) = normal.root().shape() else { return None };
        let (symbols, mut tape) = (Choice::among(self.alphabet.0.len()), Vec::new());
        while let Some((symbol, rest)) = uncons(list)? {
            tape.push(symbols.rank(symbol)? as Symbol);
            list = rest;
        }
        Some(self.alphabet.spell(tape))
    }
}

/// The definitions of things that are chosen among.
fn constants(names: &[String]) -> String {
    let (choice, mut text) = (Choice::among(names.len()), String::from("\n"));
    for (rank, name) in names.iter().enumerate() {
        _ = writeln!(text, "{name} = {}", choice.constant(rank));
    }
    text
}

/// The head and tail of a list that is not empty. `None` if it is no list.
fn uncons(list: &Node) -> Option<Option<(&Node, &Node)>> {
    let Shape::Lam(second) = list.shape() else { return None };
    let Shape::Lam(body) = second.shape() else { return None };
    let binds =
        |binder: &Node, node: &Node| matches!(node.shape(), Shape::Bound(own) if own.id() == binder.id());
    let Shape::App(function, rest) = body.shape() else { return binds(list, body).then_some(None) };
    let Shape::App(variable, head) = function.shape() else { return None };
    binds(second, variable).then_some(Some((head, rest)))
}

/// `{f (g (… last))}`, which is computed on reading.
fn nested(functions: impl ExactSizeIterator<Item = String>, last: &str) -> String {
    let closing = ")".repeat(functions.len());
    format!("{{{}{last}{closing}}}", functions.map(|function| function + " (").collect::<String>())
}

fn list<'n>(items: impl ExactSizeIterator<Item = &'n str>) -> String {
    nested(items.map(|item| format!("cons {item}")), "nil")
}

/// The definition of `step`. An action takes `context` first.
fn step(tapes: usize, encoding: Encoding, context: &str) -> String {
    let is_input = |tape: usize| tape == 1 && encoding == Encoding::Log;
    let each = |part: &dyn Fn(usize) -> String| (1..=tapes).map(part).collect::<String>();
    let held = each(&|t| if is_input(t) { " i s p".into() } else { format!(" l{t} a{t} r{t}") });
    let read = each(&|t| format!(" a{t}"));
    let orders = each(&|t| if is_input(t) { " m1".into() } else { format!(" w{t} m{t}") });
    let moves = each(&|t| match is_input(t) {
        true => r"move_input m1 s p (\s p. ".into(),
        false => format!(r"move m{t} w{t} l{t} r{t} (\l{t} a{t} r{t}. "),
    });
    let (reading, tape, end) = match encoding {
        Encoding::Log => (r"read_input i s p (\a1. ", "i", ")"),
        Encoding::Plain => ("", r"(\n c. unwind l1 (\n c. c a1 r1) n c)", ""),
    };
    let closing = ")".repeat(tapes);
    format!(
        r"
step q{held} = {reading}table q{read}{context}
  (\next{orders} q{held}. {moves}step next{held}{closing})
  (\q{held}. name q (\state. state {tape}))
  q{held}{end}
"
    )
}
