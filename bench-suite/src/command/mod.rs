//! The command line: one file a subcommand.

mod bench;
mod convert;
mod generate;
mod inputs;
mod machines;
mod merge;
mod run;

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use crate::status::Status;

/// Measure the space and time of the λ-calculus Interaction Abstract Machine against the Krivine machine
#[derive(Debug, Parser)]
#[command(
    name = "liam",
    version,
    max_term_width = 100,
    after_help = r"Examples:
  liam run -e '(\x. x x) (\y. y)' -m all     one term on every machine
  liam bench -o r.jsonl                      the standard suite
  liam report r.jsonl -o r.html              its report, with plots
  liam trace -e '(\x. x x) (\y. y)'          the token, state by state

Exit codes: 0 done, 1 a wrong answer or a regression, 2 bad input or a failed write, 3 a limit."
)]
enum Command {
    Run(run::Run),
    Bench(bench::Bench),
    Merge(merge::Merge),
    Convert(convert::Convert),
    /// Print generated terms, one a line
    #[command(subcommand)]
    Gen(generate::Generate),
    Machines(machines::Machines),
    /// Print a script that makes a shell complete liam's arguments
    #[command(
        after_help = "Example:\n  liam completions bash > ~/.local/share/bash-completion/completions/liam"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> Result<Status> {
    match Command::parse() {
        Command::Run(command) => command.execute(),
        Command::Bench(command) => command.execute(),
        Command::Merge(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Gen(command) => command.execute(),
        Command::Machines(command) => command.execute(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "liam", &mut script);
            std::io::stdout().write_all(&script)?;
            Ok(Status::Done)
        }
    }
}

/// Writes a whole file or nothing: a failure leaves what was there.
fn write_file(path: &Path, fill: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let failure = || format!("cannot write {}", path.display());
    let fill = |file: &mut File| {
        let is_bare_io = |error: &anyhow::Error| error.chain().count() == 1 && error.is::<std::io::Error>();
        fill(file).map_err(|error| if is_bare_io(&error) { error.context(failure()) } else { error })
    };
    if path.exists() && !path.is_file() {
        return fill(&mut File::create(path).with_context(failure)?);
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let mut draft =
        tempfile::Builder::new().prefix(".liam-").make_in(folder, create).with_context(failure)?;
    fill(draft.as_file_mut())?;
    draft.persist(path).map_err(|error| error.error).with_context(failure)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Command::command().debug_assert();
    }
}
