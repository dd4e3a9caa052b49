//! `liam explain`: which definitions cost the time, and which hold the space.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use liam_engine::explain::{Spacing, explains};
use liam_engine::{Limits, Machine};

use super::files;
use super::inputs::{Inputs, Single};
use crate::batch::memory_cap;
use crate::explain::{Account, Accounts, page};
use crate::plan::{self, Choices, Machines, Plan};
use crate::profile::{Curve, Request};
use crate::results;
use crate::show::{self, plain};
use crate::status::Status;

/// Show which definitions cost the time and hold the space, even in a run too long to make
#[derive(Args, Debug)]
#[command(
    mut_arg("machines", |arg| arg.help("Among iam, kam, space-kam and lazy-kam, with commas, or `all` [default: iam,kam]")),
    mut_arg("max_steps", |arg| arg.help("Stop after N transitions, which for iam and space-kam are call by need's [default: 1e9]")),
    after_help = "Examples:
  liam explain program.lam --nf
  liam explain --with sort.lam -e 'sort {descending 10}' --nf --fix inlining -o sort.html
  liam explain program.lam --nf -m iam,space-kam --space bits
  liam explain program.lam -m iam,lazy-kam --json --nodes"
)]
pub struct Explain {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    /// List every definition, however small its shares
    #[arg(long, conflicts_with = "json")]
    all: bool,
    /// Print a line of JSON for each machine, with exact counts
    #[arg(long)]
    json: bool,
    /// With --json, give each node's counts too
    #[arg(long, requires = "json")]
    nodes: bool,
    /// Also write a page with the source tinted by cost
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
}

impl Explain {
    pub fn execute(self) -> Result<Status> {
        let machines = self.machines()?;
        self.output.as_deref().map(|path| files::ending(path, &["html"])).transpose()?;
        let Single { name, term, plan, map, fix, io, .. } = self.inputs.single_mapped(&self.choices)?;
        let map = map.context("this term cannot be traced to its source")?;
        let limits = |machine: Machine| memory_cap::limits(&plan, machine, &term);
        let mut accounts = Accounts::explain((&name, &term, &map), &machines, plan.goal, limits);
        accounts.io = io;
        let notes = accounts.notes(fix);
        if let Some(path) = &self.output {
            let curve = |account: &Account| curve(&accounts, account, &plan, limits(account.machine));
            let curves: Vec<Curve> = accounts.all.iter().map(curve).collect::<Result<_>>()?;
            files::write_text(path, &page::render(&accounts, &curves, &notes)?)?;
        }
        let status = if accounts.all.iter().any(Account::is_stopped) { Status::Limit } else { Status::Done };
        status.despite(self.print(&accounts, &notes))
    }

    fn machines(&self) -> Result<Vec<Machine>> {
        let all = || {
            Machine::ALL.iter().copied().filter(|&machine| explains(machine) && machine.costs_of() == machine)
        };
        self.choices.check_names()?;
        match &self.choices.machines {
            None => Ok(Choices::default().plan().built_in_machines()),
            Some(Machines::All) => Ok(all().collect()),
            Some(listed) => match listed.built_in().iter().find(|&&machine| !explains(machine)) {
                Some(other) => {
                    bail!("the costs of {other} cannot be explained; choose among {}", plan::names(all()))
                }
                None => Ok(listed.built_in().to_vec()),
            },
        }
    }

    fn print(&self, accounts: &Accounts<'_>, notes: &[String]) -> Result<()> {
        let mut out = show::stdout();
        if self.json {
            for account in &accounts.all {
                let mut line = Vec::new();
                results::push_line(&mut line, &accounts.line(account, self.nodes));
                out.write_all(&line)?;
            }
            return Ok(out.flush()?);
        }
        writeln!(out, "{}: {}", plain(accounts.name), plain(&accounts.result()))?;
        for account in &accounts.all {
            writeln!(out, "{}: {}", account.machine, plain(&accounts.summary(account)))?;
        }
        write!(out, "\n{}", accounts.table(if self.all { accounts.rows() } else { accounts.main_rows() }))?;
        writeln!(out)?;
        notes.iter().try_for_each(|note| writeln!(out, "{}", plain(note)))?;
        Ok(out.flush()?)
    }
}

/// The space over the run that was explained, and no further.
fn curve(accounts: &Accounts<'_>, account: &Account, plan: &Plan, mut limits: Limits) -> Result<Curve> {
    let outcome = &account.explanation.outcome;
    if account.is_stopped() {
        limits = limits.steps(outcome.own_steps.or(outcome.steps.to_u64()).unwrap_or(plan.max_steps));
    }
    let request = Request {
        term: accounts.term,
        goal: plan.goal,
        limits,
        timeout: plan.timeout,
        points: 400,
        spacing: Spacing::Suited,
    };
    let draws = |other: &&Machine| {
        other.costs_of() == account.machine.costs_of() && other.predicts() == account.is_predicted()
    };
    let drawn_by = *Machine::ALL.iter().find(draws).unwrap_or(&account.machine);
    Ok(Curve { machine: account.machine, ..request.on(drawn_by)? })
}
