//! A machine's rules as definitions: for each state, a tree of cases with one level for each tape.
//!
//! `table q a1 … ak` is an action, `\go stop. go next write1 move1 …` or `\go stop. stop`. It is closed,
//! so it costs one closure however large it is. With wildcards an action first takes the state, the
//! symbol, and the rules for any state.

use std::fmt::Write;

use super::choice::{Branch, Choice};
use super::machine::{Action, Description, Encoding, Rule};
use super::names::Names;
use crate::syntax::Diagnostic;

/// Past this a program is refused, before its term fills the memory.
const LONGEST_TEXT: usize = 32 << 20;

pub(super) struct Table<'m> {
    pub machine: &'m Description,
    pub names: &'m Names,
    pub encoding: Encoding,
    pub text: String,
}

impl Table<'_> {
    /// The arguments that an action takes before `go` and `stop`, for a head on `symbol`.
    pub fn context(&self, symbol: &str) -> String {
        if self.has_wildcards() { format!(" q {symbol} any_state") } else { String::new() }
    }

    fn has_wildcards(&self) -> bool {
        self.machine
            .rules
            .iter()
            .any(|Rule { condition, .. }| condition.state.is_none() || condition.read.is_none())
    }

    /// Defines `table`, and what it is made of.
    pub fn define_rules(&mut self) -> Result<(), Diagnostic> {
        let (machine, names) = (self.machine, self.names);
        let binders = if self.has_wildcards() { "q a others go stop" } else { "go stop" };
        let mut rows: Vec<Vec<&Rule>> = vec![Vec::new(); machine.states.len() + 1];
        for rule in &machine.rules {
            rows[rule.condition.state.map_or(machine.states.len(), |state| state as usize)].push(rule);
        }
        let for_any = rows.pop().unwrap_or_default();
        _ = writeln!(self.text, "\n-- The rules. Each case lists the symbols in the order above.");
        _ = writeln!(self.text, "no_rule {binders} = stop");
        if !for_any.is_empty() {
            _ = writeln!(self.text, "otherwise {binders} = others a {binders}");
        }
        for (state, row) in rows.into_iter().enumerate() {
            let passes_on = !for_any.is_empty() && !machine.halting[state];
            _ = write!(self.text, "{} = ", names.rules[state]);
            self.row(row, binders, if passes_on { "otherwise" } else { "no_rule" })?;
            self.text.push('\n');
        }
        if self.has_wildcards() {
            self.text += "any_state = {";
            self.row(for_any, binders, "no_rule")?;
            self.text += "}\n";
        }
        self.text += r"table = {\q. q";
        self.over_states(&names.rules);
        self.text += "}\n";
        Ok(())
    }

    /// Defines `name`. It must come first, so that a state may be called as a definition is.
    pub fn define_names(&mut self) {
        self.text += "\n-- The free variable that stands for each state in the answer.\nname q = q";
        let bodies: Vec<String> =
            self.names.variables.iter().map(|name| format!(r"(\k. k {name})")).collect();
        self.over_states(&bodies);
        self.text.push('\n');
    }

    fn over_states(&mut self, bodies: &[String]) {
        let all: Vec<usize> = (0..bodies.len()).collect();
        for branch in Choice::among(bodies.len()).branches(&all) {
            match branch {
                Branch::Listed(state) => _ = write!(self.text, "\n  {}", bodies[state]),
                // No state has these digits.
                Branch::Other { .. } => self.text += r" (\k. k)",
                Branch::Open => self.text += "\n  (\\rest. rest",
                Branch::Close => self.text.push(')'),
            }
        }
    }

    /// The cases for one state's rules. Where none applies, the action is `fallback`.
    fn row(&mut self, mut rules: Vec<&Rule>, binders: &str, fallback: &str) -> Result<(), Diagnostic> {
        rules.sort_by_key(|rule| &rule.condition.read);
        let (for_any, rules) =
            rules.split_at(rules.iter().take_while(|rule| rule.condition.read.is_none()).count());
        let fallback = for_any.first().map_or(fallback.to_owned(), |rule| self.action(rule, binders));
        self.cases(rules, 0, binders, &fallback)
    }

    /// The cases for `rules`, which agree on the tapes before `tape`. It recurses once for each tape.
    fn cases(
        &mut self,
        rules: &[&Rule],
        tape: usize,
        binders: &str,
        fallback: &str,
    ) -> Result<(), Diagnostic> {
        let unread = " a".repeat(self.machine.tapes - tape);
        match rules.first() {
            None => return Ok(_ = write!(self.text, r"\{}. {fallback}", unread.trim_start())),
            Some(rule) if self.text.len() > LONGEST_TEXT => {
                let message =
                    format!("by this rule the machine's program has passed {} MiB", LONGEST_TEXT >> 20);
                return Err(Diagnostic::new(rule.span.clone(), message));
            }
            Some(rule) if unread.is_empty() => {
                self.text += &self.action(rule, binders);
                return Ok(());
            }
            Some(_) => self.text += r"(\a. a",
        }
        let symbol = |rule: &Rule| rule.condition.read.as_ref().map_or(0, |read| usize::from(read[tape]));
        let groups: Vec<&[&Rule]> = rules.chunk_by(|a, b| symbol(a) == symbol(b)).collect();
        let listed: Vec<usize> = groups.iter().map(|group| symbol(group[0])).collect();
        let indent = "  ".repeat(tape.min(8) + 1);
        for branch in Choice::among(self.names.symbols.len()).branches(&listed) {
            match branch {
                Branch::Listed(rank) => {
                    _ = write!(self.text, "\n{indent}");
                    self.cases(groups[rank], tape + 1, binders, fallback)?;
                }
                Branch::Other { rest } => {
                    let ignored = format!("{}{}", if rest { " rest" } else { "" }, &unread[2..]);
                    _ = match ignored.trim_start() {
                        "" => write!(self.text, "\n{indent}{fallback}"),
                        ignored => write!(self.text, "\n{indent}(\\{ignored}. {fallback})"),
                    };
                }
                Branch::Open => _ = write!(self.text, "\n{indent}(\\rest. rest"),
                Branch::Close => self.text.push(')'),
            }
        }
        self.text.push(')');
        Ok(())
    }

    fn action(&self, rule: &Rule, binders: &str) -> String {
        let Rule { condition, action: Action { next, tapes }, .. } = rule;
        let next = next.or(condition.state).map_or("q", |state| &self.names.states[state as usize]);
        let mut text = format!(r"(\{binders}. go {next}");
        for (tape, &(write, direction)) in tapes.iter().enumerate() {
            if tape > 0 || self.encoding == Encoding::Plain {
                let write = write.or(condition.read.as_ref().map(|read| read[tape]));
                _ = write!(text, " {}", write.map_or("a", |symbol| &self.names.symbols[usize::from(symbol)]));
            }
            text += [" left", " stay", " right"][direction as usize];
        }
        text + ")"
    }
}
