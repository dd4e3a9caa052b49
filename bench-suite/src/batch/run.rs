//! One run of a term, on a machine inside liam or outside it. Nothing above this file tells the two apart.

use std::borrow::Cow;

use liam_engine::{Answer, Limit, Machine, Outcome, Term};

use super::external::{self, Reply};
use super::memory_cap;
use crate::plan::{AnyMachine, Plan};
use crate::results::{Exact, Record, Transitions};

pub enum Run {
    BuiltIn {
        machine: Machine,
        outcome: Outcome,
        /// The memory limit, where a cap on the process made it lower than the plan's.
        lowered_limit: Option<u64>,
    },
    External(Reply),
}

impl Run {
    /// Fails with the message for an error record.
    #[inline(always)]
    pub fn make(machine: AnyMachine, term: &Term, plan: &Plan) -> Result<Self, String> {
        match machine {
            AnyMachine::External(machine) => external::run(machine, term, plan).map(Self::External),
            AnyMachine::BuiltIn(machine) => {
                let allowance = memory_cap::allowance(plan.max_memory, machine, term);
                let outcome = machine.run(term, plan.goal, plan.limits().bytes(allowance));
                let lowered_limit = (allowance < plan.max_memory).then_some(allowance);
                Ok(Self::BuiltIn {
                    machine,
                    outcome: outcome.map_err(|error| error.to_string())?,
                    lowered_limit,
                })
            }
        }
    }

    pub fn answer(&self) -> &Answer {
        match self {
            Self::BuiltIn { outcome, .. } => &outcome.answer,
            Self::External(reply) => &reply.answer,
        }
    }

    /// The variable that stands for what a normal form leaves out.
    pub fn hole(&self) -> Option<&str> {
        match self {
            Self::BuiltIn { outcome, .. } => outcome.hole.as_deref(),
            Self::External(reply) => reply.hole.as_deref(),
        }
    }

    pub fn seconds(&self) -> f64 {
        match self {
            Self::BuiltIn { outcome, .. } => outcome.elapsed.as_secs_f64(),
            Self::External(reply) => reply.seconds,
        }
    }

    /// What is wrong with the answer, whatever the term.
    pub fn flaw(&self) -> Option<&'static str> {
        matches!(self, Self::External(Reply { has_redex: true, .. })).then_some("its normal form has a redex")
    }

    /// The normal form, or as much of it as there is.
    pub fn computed(&self) -> Option<Cow<'_, Term>> {
        match (self.answer(), self) {
            (Answer::Normal(term), _) => Some(Cow::Borrowed(term)),
            (_, Self::BuiltIn { outcome, .. }) => outcome.partial().map(Cow::Owned),
            _ => None,
        }
    }

    /// The first nodes of a normal form that a limit cut short.
    pub fn partial_start(&self, nodes: usize) -> Option<Term> {
        let Self::BuiltIn { outcome, .. } = self else { return None };
        outcome.partial_start(nodes)
    }

    /// Fills in the answer, and all the costs that the machine gives.
    #[inline]
    pub fn write(&self, record: &mut Record) {
        record.result = self.answer().into();
        record.seconds = Some(self.seconds());
        match self {
            Self::External(reply) => reply.write_costs(record),
            Self::BuiltIn { machine, outcome, lowered_limit } => {
                write_costs(*machine, outcome, record);
                record.max_memory = lowered_limit.filter(|_| outcome.answer == Answer::Limit(Limit::Memory));
                record.max_memory.into_iter().for_each(memory_cap::warn_of_cap);
            }
        }
    }
}

fn write_costs(machine: Machine, outcome: &Outcome, record: &mut Record) {
    let bindings = outcome.transitions.iter().filter(|(name, _)| ["beta", "es", "under"].contains(name));
    record.depth = Some(outcome.depth);
    record.steps = Some(Exact(outcome.steps.clone()));
    record.transitions =
        Some(Transitions(outcome.transitions.iter().map(|&(name, count)| (name.into(), count)).collect()));
    record.peak_cells = machine.has_peak().then(|| Exact(outcome.peak_cells.clone()));
    record.peak_bits = outcome.peak_bits.clone().map(Exact);
    record.total_bits = outcome.total_bits.clone().map(Exact);
    record.peak_bytes = Some(outcome.peak_bytes);
    record.code_bytes = Some(outcome.code_bytes);
    record.predicted = machine.predicts();
    record.estimated = outcome.estimated;
    record.own_steps = outcome.own_steps;
    record.bindings = machine.keeps_bindings().then(|| bindings.map(|(_, count)| count).sum());
    record.sampled_positions = outcome.sampled_positions;
}
