//! `liam reduce`: rewriting, step by step.

use std::io::Write;
use std::time::Duration;

use anyhow::Result;
use clap::{Args, ValueEnum};
use liam_engine::Term;
use liam_engine::theory::{self, Reduction, Rule, TooLarge};
use serde_json::json;

use super::inputs::Inputs;
use crate::host::{Watchdog, memory};
use crate::plan::{Plan, units};
use crate::show::{self, number};
use crate::status::Status;

/// Rewrite terms to head normal form, or with --nf to normal form, naming each rule
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  liam reduce -e '(\x. x x) (\y. y)'
  liam reduce -e 'let i = \x. x in i i' --strategy head
  liam reduce --with std -e 'succ {1}' --strategy head --nf
  liam reduce -e '(f x x)[x <- \y. y]' --strategy unfold")]
pub struct Reduce {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, default_value = "linear-head")]
    strategy: Strategy,
    /// Go on from the head normal form to the normal form, by leftmost outermost β-steps
    #[arg(long)]
    nf: bool,
    /// Stop after N steps
    #[arg(long, value_name = "N", default_value = "1000", value_parser = units::count)]
    max_steps: u64,
    /// Stop if a term grows past N nodes
    #[arg(long, value_name = "N", default_value = "100000", value_parser = units::count)]
    max_size: u64,
    /// Stop a reduction that takes more than SIZE of memory [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    max_memory: Option<u64>,
    /// Stop a reduction after TIME
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = units::time)]
    timeout: Duration,
    /// Print a line of JSON for each step
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Strategy {
    /// The paper's rules dB, ls and gc, at a distance
    #[value(alias = "linear")]
    LinearHead,
    /// Head β-steps, once every ES is unfolded
    Head,
    /// Leftmost outermost β-steps to the normal form, once every ES is unfolded
    Normal,
    /// Only turn every ES into a substitution
    Unfold,
}

/// What a node takes while a step is made: before it, after it, and as it is printed.
const NODE_BYTES: u64 = 400;

impl Reduce {
    pub fn execute(self) -> Result<Status> {
        Watchdog::warn_if_blind(self.max_memory);
        let mut out = show::stdout();
        let status = self.inputs.for_each(|item, term| self.reduce(&item.name(), &term, &mut out))?;
        out.flush()?;
        Ok(status)
    }

    fn reduce(&self, name: &str, term: &Term, out: &mut impl Write) -> Result<Status> {
        let watchdog = Watchdog::start(self.timeout, self.max_memory.unwrap_or(Plan::MAX_MEMORY));
        // One step can square the size, so the memory is not left to the watchdog alone.
        let fitting = memory::allowance(self.max_memory.unwrap_or(Plan::MAX_MEMORY), 0) / NODE_BYTES;
        let size_option = if fitting < self.max_size { "--max-memory" } else { "--max-size" };
        let size = self.max_size.min(fitting).try_into().unwrap_or(usize::MAX);
        let by = |strategy: theory::Strategy| Reduction::new(term, strategy, size);
        let steps: Box<dyn Iterator<Item = Result<(Rule, Term), TooLarge>>> =
            match (self.strategy, self.nf || self.inputs.shaping.io.is_some()) {
                (Strategy::LinearHead, false) => Box::new(by(theory::Strategy::LinearHead)),
                (Strategy::LinearHead, true) => Box::new(by(theory::Strategy::LinearHead).to_normal_form()),
                (Strategy::Head, false) => Box::new(by(theory::Strategy::Head)),
                (Strategy::Normal, _) | (_, true) => Box::new(by(theory::Strategy::Normal)),
                (Strategy::Unfold, false) => {
                    Box::new(std::iter::once(theory::unfold(term, size).map(|term| (Rule::Unfold, term))))
                }
            };
        if self.json {
            writeln!(out, "{}", json!({ "name": name, "step": 0, "term": term.to_string() }))?;
        } else {
            writeln!(out, "{}\n{:>5}  {:6}  {term}", show::plain(name), 0, "")?;
        }
        for (step, next) in (1..).zip(steps) {
            let stopped = match next {
                _ if step > self.max_steps => {
                    format!("stopped after {}; see --max-steps", number::counted(self.max_steps, "step"))
                }
                _ if let Err(limit) = watchdog.check() => Watchdog::explain(limit).into(),
                Err(error) => format!("{error}; see {size_option}"),
                Ok((rule, term)) if self.json => {
                    writeln!(
                        out,
                        "{}",
                        json!({ "name": name, "step": step, "rule": rule.to_string(), "term": term.to_string() })
                    )?;
                    continue;
                }
                Ok((rule, term)) => {
                    writeln!(out, "{step:>5}  {rule:6}  {term}")?;
                    continue;
                }
            };
            out.flush()?;
            show::note(format_args!("{}: {stopped}", show::plain(name)));
            return Ok(Status::Limit);
        }
        Ok(Status::Done)
    }
}
