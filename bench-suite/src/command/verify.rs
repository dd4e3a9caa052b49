//! `liam verify`: the paper's theorems, on the user's terms.

use std::io::Write;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use liam_engine::Term;
use liam_engine::theory::{Finding, Property};
use rayon::prelude::*;
use serde_json::json;

use super::inputs::Inputs;
use crate::host::Watchdog;
use crate::plan::{Plan, units};
use crate::show::table::Table;
use crate::show::{self, number};
use crate::status::{Status, ToTheEnd};

/// Check the paper's theorems on these terms, one line a property
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  liam verify -e '(\x. x x) (\y. y)'
  liam gen random --size 30 --count 500 --kind redex-rich | liam verify -")]
pub struct Verify {
    #[command(flatten)]
    inputs: Inputs,
    /// About how many transitions each property may spend on each term
    #[arg(long, visible_alias = "max-steps", value_name = "N", default_value_t = Property::DEFAULT_BUDGET, value_parser = units::count)]
    budget: u64,
    /// End a property's budget once it takes SIZE of memory [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    max_memory: Option<u64>,
    /// End a property's budget after TIME
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = units::time)]
    timeout: Duration,
    /// Print a line of JSON for each term and property
    #[arg(long)]
    json: bool,
}

const OUTCOMES: [&str; 3] = ["holds", "inconclusive", "fails"];

/// What one property came to over all terms.
#[derive(Default)]
struct Tally {
    outcomes: [u64; 3],
    last: (usize, String),
    counterexample: Option<String>,
}

impl Verify {
    pub fn execute(self) -> Result<Status> {
        Watchdog::warn_if_blind(self.max_memory);
        let mut tallies: Vec<Tally> = Property::ALL.iter().map(|_| Tally::default()).collect();
        let (mut out, mut terms) = (ToTheEnd(show::stdout()), 0);
        let status = self.inputs.for_each(|item, term| {
            let (name, findings) = (item.name(), self.check(&term));
            terms += 1;
            for ((property, tally), (outcome, detail)) in Property::ALL.iter().zip(&mut tallies).zip(findings) {
                if self.json {
                    writeln!(out, "{}", json!({ "name": name, "property": property.name(), "outcome": OUTCOMES[outcome], "detail": detail }))?;
                }
                if OUTCOMES[outcome] == "fails" {
                    tally.counterexample.get_or_insert_with(|| format!("{} fails on {name}: {detail}", property.name()));
                }
                tally.outcomes[outcome] += 1;
                tally.last = (outcome, detail);
            }
            Ok(Status::Done)
        })?;
        if !self.json && terms > 0 {
            print(&tallies, terms, &mut out)?;
        }
        out.flush()?;
        Ok(if tallies.iter().any(|tally| tally.counterexample.is_some()) { Status::Wrong } else { status })
    }

    fn examine(&self, property: &Property, term: &Term) -> Finding {
        // Most checks are over before a watchdog could be set.
        let watchdog = std::cell::LazyCell::new(|| {
            Watchdog::start(self.timeout, self.max_memory.unwrap_or(Plan::MAX_MEMORY))
        });
        property.check_while(term, self.budget, &|| watchdog.check().is_ok())
    }

    /// For each property, its place in `OUTCOMES` and the words on it.
    fn check(&self, term: &Term) -> Vec<(usize, String)> {
        let check = |property: &Property| match self.examine(property, term) {
            Finding::Holds(detail) => (0, detail),
            Finding::Fails(detail) => (2, detail),
            Finding::Inconclusive(detail) => (1, detail),
            other => (1, format!("{other:?}")),
        };
        Property::ALL.par_iter().map(check).collect()
    }
}

fn print(tallies: &[Tally], terms: u64, out: &mut impl Write) -> Result<()> {
    let titles: &[&str] = if terms == 1 {
        &["property", "outcome", "checked"]
    } else {
        &["property", ">holds", ">inconclusive", ">fails"]
    };
    let mut table = Table::new(titles);
    for (property, Tally { outcomes, last: (outcome, detail), .. }) in Property::ALL.iter().zip(tallies) {
        let one = vec![OUTCOMES[*outcome].to_owned(), show::shorten(detail, 72).into_owned()];
        table.push([property.name().to_owned()].into_iter().chain(if terms == 1 {
            one
        } else {
            outcomes.map(number::grouped).into()
        }));
    }
    write!(out, "{table}")?;
    if tallies.iter().any(|tally| tally.outcomes[1] > 0) {
        writeln!(
            out,
            "\nInconclusive is no failure: the budget ran out first. Unless the term diverges, a larger --budget (such as 1e6) decides it; see also --timeout and --max-memory."
        )?;
    }
    for counterexample in tallies.iter().filter_map(|tally| tally.counterexample.as_ref()) {
        writeln!(out, "\n{}", show::plain(counterexample))?;
    }
    Ok(())
}
