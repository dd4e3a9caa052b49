//! The command line: one file a subcommand.

mod bench;
mod compare;
mod convert;
mod explain;
mod files;
mod generate;
mod help;
mod inputs;
mod laws;
mod machines;
mod merge;
mod print;
mod profile;
mod programs;
mod reduce;
mod repair;
mod report;
mod rerun;
mod resuming;
mod run;
mod sbatch;
mod search;
mod slurm;
mod study;
mod trace;
mod verify;
mod work;

use std::io::Write;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser};

use crate::status::Status;

/// Measure the space and time of the λ-calculus Interaction Abstract Machine against the Krivine machine
#[derive(Debug, Parser)]
#[command(
    name = "liam",
    version,
    max_term_width = 100,
    after_help = r"Examples:
  liam study sort.lam -o sort/               a program's laws, verdicts and report
  liam run -e '(\x. x x) (\y. y)' -m all     one term on every machine
  liam bench -o r.jsonl                      the standard suite
  liam report r.jsonl -o r.html              its report, with plots
  liam search --bits 4..30                   the small terms that cost the IAM most
  liam laws r.jsonl                          how each family's costs grow
  liam trace -e '(\x. x x) (\y. y)'          the token, state by state

Exit codes: 0 done, 1 a wrong answer or a regression, 2 bad input or a failed write, 3 a limit."
)]
enum Command {
    Study(study::Study),
    Run(run::Run),
    Explain(explain::Explain),
    Bench(bench::Bench),
    Search(search::Search),
    Report(report::Report),
    Laws(laws::Laws),
    Compare(compare::Compare),
    Profile(profile::Profile),
    Rerun(rerun::Rerun),
    Merge(merge::Merge),
    Repair(repair::Repair),
    Slurm(slurm::Slurm),
    Trace(trace::Trace),
    Reduce(reduce::Reduce),
    Verify(verify::Verify),
    Convert(convert::Convert),
    /// Print generated terms, one a line
    #[command(subcommand)]
    Gen(generate::Generate),
    Machines(machines::Machines),
    /// Print the standard library, which `import "std"` and `--with std` take
    Std,
    /// Print a script that makes a shell complete liam's arguments
    #[command(
        after_help = "Example:\n  liam completions bash > ~/.local/share/bash-completion/completions/liam"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> Result<Status> {
    // Only a call that ends in a message pays for laying out the help.
    let matches = Command::command().try_get_matches();
    let matches = matches.unwrap_or_else(|_| help::laid_out(Command::command()).get_matches());
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Study(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Bench(command) => command.execute(),
        Command::Search(command) => command.execute(),
        Command::Report(command) => command.execute(),
        Command::Laws(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Profile(command) => command.execute(),
        Command::Slurm(command) => command.execute(),
        Command::Trace(command) => command.execute(),
        Command::Reduce(command) => command.execute(),
        Command::Verify(command) => command.execute(),
        Command::Rerun(command) => command.execute(),
        Command::Merge(command) => command.execute(),
        Command::Repair(command) => command.execute(),
        Command::Explain(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Gen(command) => command.execute(),
        Command::Machines(command) => command.execute(),
        Command::Std => {
            std::io::stdout().write_all(liam_engine::program::STD.as_bytes())?;
            Ok(Status::Done)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "liam", &mut script);
            std::io::stdout().write_all(&script)?;
            Ok(Status::Done)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Command::command().debug_assert();
    }

    #[test]
    fn every_command_is_in_one_group() {
        let (command, mut listed) = (Command::command(), help::listed());
        let mut names: Vec<&str> = command.get_subcommands().map(clap::Command::get_name).collect();
        names.sort();
        listed.sort();
        assert_eq!(listed, names);
    }
}
