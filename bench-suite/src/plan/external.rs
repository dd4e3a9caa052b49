//! Machines that are programs of the user's. Only the command line makes one, so no file can start a program.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use liam_engine::Machine;
use serde_json::{Value, json};

use crate::show;

/// A machine of liam's or of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnyMachine {
    BuiltIn(Machine),
    External(&'static External),
}

impl AnyMachine {
    pub fn name(self) -> &'static str {
        match self {
            Self::BuiltIn(machine) => machine.name(),
            Self::External(external) => &external.program.name,
        }
    }

    pub fn built_in(self) -> Option<Machine> {
        if let Self::BuiltIn(machine) = self { Some(machine) } else { None }
    }
}

impl fmt::Display for AnyMachine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A program, and how terms are written for it.
#[derive(Debug, PartialEq, Eq)]
pub struct External {
    pub program: Program,
    pub notation: Notation,
    pub pure: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub name: String,
    /// As it was typed.
    command: String,
    /// The command's words, of which there is at least one.
    pub words: Vec<String>,
}

/// Whether an external machine could have this name.
pub fn is_name(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "-_.+".contains(c))
}

fn program(text: &str) -> Result<Program, String> {
    let Some((name, command)) = text.split_once('=').filter(|(name, _)| is_name(name)) else {
        return Err(
            "expected NAME=COMMAND, such as 'mine=python3 mine.py'; a name has letters, digits and -_.+"
                .into(),
        );
    };
    if name == "all" || Machine::from_str(name).is_ok() {
        return Err(format!("`{name}` is liam's own; choose another name"));
    }
    let words = shlex::split(command).ok_or("the command has a quote that is not closed")?;
    if words.is_empty() {
        return Err("the command is empty".into());
    }
    Ok(Program { name: name.into(), command: command.into(), words })
}

impl Program {
    /// Fails if the command names no file that can be started.
    pub fn check(&self) -> Result<()> {
        let first = &self.words[0];
        let folders = std::env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
        let on_path = || std::env::split_paths(&folders).any(|folder| is_executable(&folder.join(first)));
        if if first.contains('/') { is_executable(first.as_ref()) } else { on_path() } {
            return Ok(());
        }
        let why = if is_executable(first.as_ref()) {
            format!("it is not on the PATH; write ./{first}")
        } else if Path::new(first).is_file() {
            "it is not executable; name its interpreter first, as in 'mine=python3 mine.py'".into()
        } else if first.contains(['=', '~', '$']) {
            "no shell reads the command; for variables and `~`, write sh -c '…'".into()
        } else {
            "there is no such command".into()
        };
        bail!("--external {}: cannot start `{}`: {why}", self.name, show::plain(first))
    }
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok();
    #[cfg(not(unix))]
    let may_run = true;
    may_run && path.is_file()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Notation {
    /// (\x. x x) (\y. y)
    #[default]
    Named,
    /// (\1 1) (\1)
    Debruijn,
    /// Binary λ-calculus as text, for closed terms
    Blc,
}

const HEADING: &str = "Your own machines";

#[derive(Args, Clone, Debug, Default)]
pub struct Externals {
    /// Make NAME a machine: COMMAND reads a JSON line for each run, and prints one; may be repeated
    #[arg(long, value_name = "NAME=COMMAND", value_parser = program, help_heading = HEADING)]
    external: Vec<Program>,
    /// How terms are written for them [default: named]
    #[arg(long, value_name = "FORMAT", requires = "external", help_heading = HEADING)]
    external_notation: Option<Notation>,
    /// Write each t[x <- u] for them as (\x. t) u
    #[arg(long, requires = "external", help_heading = HEADING)]
    pure: bool,
}

impl Externals {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.external.iter().map(|program| &*program.name)
    }

    /// Forgets the machines whose names are not `wanted`.
    pub fn keep(&mut self, wanted: impl Fn(&str) -> bool) {
        self.external.retain(|program| wanted(&program.name));
    }

    /// They last as long as liam does, as its own machines do.
    pub(super) fn machines(&self) -> Result<Vec<&'static External>> {
        let mut machines: Vec<&'static External> = Vec::new();
        for program in self.external.iter().cloned() {
            if machines.iter().any(|known| known.program.name == program.name) {
                bail!("--external names `{}` twice", program.name);
            }
            let (notation, pure) = (self.external_notation.unwrap_or_default(), self.pure);
            machines.push(Box::leak(Box::new(External { program, notation, pure })));
        }
        Ok(machines)
    }

    fn definitions(&self) -> impl Iterator<Item = String> {
        self.external.iter().map(|Program { name, command, .. }| format!("{name}={command}"))
    }

    fn notation_name(&self) -> Option<String> {
        let notation = self.external_notation.filter(|&notation| notation != Notation::Named)?;
        Some(notation.to_possible_value()?.get_name().to_owned())
    }

    /// What a header records, as text that liam never reads back into a command.
    pub fn settings(&self) -> Vec<(&'static str, Value)> {
        if self.external.is_empty() {
            return Vec::new();
        }
        vec![
            ("external", self.definitions().collect()),
            ("external_notation", json!(self.notation_name())),
            ("pure", json!(self.pure.then_some(true))),
        ]
    }

    /// The same machines, as arguments for another process.
    pub fn arguments(&self) -> Vec<String> {
        let definitions = self.definitions().map(|definition| format!("--external={definition}"));
        let notation = self.notation_name().map(|name| format!("--external-notation={name}"));
        definitions.chain(notation).chain(self.pure.then(|| "--pure".into())).collect()
    }
}
