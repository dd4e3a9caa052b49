//! The paper's theorems, checked on one term within a budget.
//!
//! Every check takes the transition function as an argument, so that tests can show it failing on a
//! broken machine.

mod bisimulation;
mod exhaustible;
mod improvement;
mod runs;
mod semantics;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::fmt::{self, Write};

use super::expr::Expr;
use super::iam::{State, Transition};
use super::rewrite::{Redex, Rewriter, Rule, TooLarge, redexes};
use crate::Term;

/// A statement of the paper about a term.
///
/// ```
/// use liam_engine::theory::{Finding, Property};
///
/// let term = r"(\x. x x) (\y. y)".parse()?;
/// for property in Property::ALL {
///     assert!(matches!(property.check(&term, Property::DEFAULT_BUDGET), Finding::Holds(_)));
/// }
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
pub struct Property {
    name: &'static str,
    check: fn(&Subject<'_>) -> Checked,
}

/// What a check found, with words on it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It holds in every case that this term gives; the text says how many.
    Holds(String),
    /// It does not; the text is a counterexample.
    Fails(String),
    /// The budget ran out, with no counterexample so far.
    Inconclusive(String),
}

impl Property {
    /// Enough for runs of a few thousand transitions.
    pub const DEFAULT_BUDGET: u64 = 30_000;

    /// Every property, in the paper's order.
    pub const ALL: &[Self] = &[
        Self { name: "code-invariant", check: runs::code_invariant },
        Self { name: "balance-invariant", check: runs::balance_invariant },
        Self { name: "reversibility", check: runs::reversibility },
        Self { name: "final-states", check: runs::final_states },
        Self { name: "lifting", check: runs::lifting },
        Self { name: "monotonicity", check: runs::monotonicity },
        Self { name: "exhaustibility", check: exhaustible::check },
        Self {
            name: "improvement-dB",
            check: |subject| improvement::check(subject, Rule::DB, improvement::REPAIRED),
        },
        Self {
            name: "improvement-ls",
            check: |subject| improvement::check(subject, Rule::Ls, improvement::REPAIRED),
        },
        Self {
            name: "improvement-gc",
            check: |subject| improvement::check(subject, Rule::Gc, improvement::REPAIRED),
        },
        Self { name: "soundness", check: semantics::soundness },
        Self { name: "decreasing-length", check: semantics::decreasing_length },
        Self { name: "adequacy", check: semantics::adequacy },
        Self { name: "head-variable", check: semantics::head_variable },
        Self { name: "net-bisimulation", check: bisimulation::check },
    ];

    /// The name that `liam verify` prints.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Checks the property on `term`. The budget is about the number of transitions that may be made.
    pub fn check(&self, term: &Term, budget: u64) -> Finding {
        self.check_while(term, budget, &|| true)
    }

    /// Like [`check`](Self::check), but the budget also ends when `go_on`, asked now and then, says no.
    pub fn check_while(&self, term: &Term, budget: u64, go_on: &dyn Fn() -> bool) -> Finding {
        Subject { go_on, ..Subject::new(term, &State::step, budget) }.examine(self.check)
    }
}

impl fmt::Debug for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

type Machine<'a> = &'a dyn Fn(&State) -> Option<(Transition, State)>;

enum Stop {
    Counterexample(String),
    Budget,
}

impl From<TooLarge> for Stop {
    fn from(_: TooLarge) -> Self {
        Self::Budget
    }
}

/// On success, what was counted by [`Subject::passed`].
type Checked = Result<&'static str, Stop>;

/// Fails with a message, cut short since a state can be huge.
fn require(condition: bool, message: fmt::Arguments<'_>) -> Result<(), Stop> {
    struct Short(String);
    impl Write for Short {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text;
            if self.0.len() > 2000 { Err(fmt::Error) } else { Ok(()) }
        }
    }
    if condition {
        return Ok(());
    }
    let mut text = Short(String::new());
    let cut = if text.write_fmt(message).is_err() { "…" } else { "" };
    Err(Stop::Counterexample(text.0 + cut))
}

struct Subject<'a> {
    term: &'a Term,
    code: Expr,
    machine: Machine<'a>,
    budget: u64,
    go_on: &'a dyn Fn() -> bool,
    left: Cell<u64>,
    cases: Cell<u64>,
    /// Whether some case was passed over for want of budget.
    partial: Cell<bool>,
}

/// A run as far as the budget allowed.
struct Run {
    states: Vec<State>,
    /// The transition into each state but the first.
    transitions: Vec<Transition>,
    finished: bool,
}

impl Run {
    fn last(&self) -> &State {
        &self.states[self.states.len() - 1]
    }

    /// `|t|ₖ`, where it is known.
    fn length(&self) -> Option<usize> {
        self.finished.then_some(self.transitions.len())
    }
}

/// `t ⊸ u`.
struct Step<'a> {
    t: &'a Expr,
    redex: Redex,
    u: &'a Expr,
}

impl<'a> Subject<'a> {
    fn new(term: &'a Term, machine: Machine<'a>, budget: u64) -> Self {
        Self {
            term,
            code: term.into(),
            machine,
            budget,
            go_on: &|| true,
            left: budget.into(),
            cases: 0.into(),
            partial: false.into(),
        }
    }

    fn examine(&self, check: impl FnOnce(&Self) -> Checked) -> Finding {
        let (checked, cases) = (check(self), self.cases.get());
        match checked {
            Err(Stop::Counterexample(text)) => Finding::Fails(text),
            Ok(unit) if !self.partial.get() => {
                Finding::Holds(format!("{cases} {unit}{}", if cases == 1 { "" } else { "s" }))
            }
            _ if cases == 0 => Finding::Inconclusive("the budget ran out before any case was decided".into()),
            _ => Finding::Inconclusive(format!(
                "the budget ran out, with no counterexample in {cases} case{}",
                if cases == 1 { "" } else { "s" }
            )),
        }
    }

    fn passed(&self) {
        self.cases.set(self.cases.get() + 1);
    }

    /// Pays for one operation over so many nodes or cells.
    fn spend(&self, size: usize) -> Result<(), Stop> {
        let left = self.left.get().checked_sub(1 + size as u64 / 32).ok_or(Stop::Budget)?;
        if self.left.replace(left) / 1024 != left / 1024 && !(self.go_on)() {
            self.left.set(0);
            return Err(Stop::Budget);
        }
        Ok(())
    }

    fn step(&self, state: &State) -> Result<Option<(Transition, State)>, Stop> {
        self.spend(state.context.len() + state.tape.len())?;
        Ok((self.machine)(state))
    }

    /// Runs for at most an eighth of the budget, so that a divergent run leaves room for its checks.
    fn run_at(&self, t: &Expr, depth: usize) -> Result<Run, Stop> {
        let start = State::start(t.clone(), depth);
        let floor = self.left.get().saturating_sub(self.budget / 8);
        let mut run = Run { states: vec![start], transitions: Vec::new(), finished: true };
        while let Some((transition, next)) = self.step(run.last())? {
            if self.left.get() < floor {
                self.partial.set(true);
                return Ok(Run { finished: false, ..run });
            }
            run.transitions.push(transition);
            run.states.push(next);
        }
        Ok(run)
    }

    /// The run at the least depth that succeeds, or at the last one tried. By lifting, the runs at
    /// lower depths are its beginnings. Depths double, so it may be too deep, which does no harm.
    fn deep_run(&self, t: &Expr) -> Result<Run, Stop> {
        let mut depth = 1;
        loop {
            let run = self.run_at(t, depth)?;
            if run.last().answer() != Some(crate::Answer::Abstraction) || !run.finished {
                return Ok(run);
            } else if self.left.get() < self.budget / 2 {
                self.partial.set(true);
                return Ok(run);
            }
            depth *= 2;
        }
    }

    fn rewriter(&self) -> Rewriter {
        Rewriter::new(self.term, self.budget.try_into().unwrap_or(usize::MAX))
    }

    /// Shows `each` the steps of linear head evaluation, and every other step possible on the way.
    /// Gives the normal form.
    fn evaluate(&self, mut each: impl FnMut(Step<'_>) -> Result<(), Stop>) -> Result<Expr, Stop> {
        let (mut t, mut rewriter) = (self.code.clone(), self.rewriter());
        loop {
            self.spend(t.size())?;
            let mut first = None;
            for redex in redexes(&t) {
                self.spend(redex.inner)?;
                let u = rewriter.contract(&t, redex)?;
                each(Step { t: &t, redex, u: &u })?;
                first.get_or_insert(u);
            }
            match first {
                Some(u) => t = u,
                None => return Ok(t),
            }
        }
    }
}
