//! The arguments that name terms, shared by the commands that take them.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum};
use liam_engine::Term;
use liam_engine::syntax::LetMode;

use crate::batch::room;
use crate::corpus::{Corpus, Format, Input, Item, Reading};
use crate::plan::Choices;
use crate::show;
use crate::status::Status;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct Flags {
    /// A term file, a folder, a suite (.toml), or - for standard input
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,
    /// A term, given here
    #[arg(short = 'e', long = "expr", value_name = "TERM")]
    terms: Vec<String>,
    /// The notation [default: by the file's ending, else named]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// Where a file's terms begin [default: lines]
    #[arg(long)]
    pub layout: Option<Layout>,
    /// What a `let` means that uses its own name [default: auto]
    #[arg(long = "let", value_name = "MODE")]
    pub lets: Option<Lets>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// A line that starts in the first column begins a term, unless the one before is unfinished
    Lines,
    /// The file is one term
    File,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Lets {
    /// Recursion, unless an outer binder has that name
    Auto,
    /// Always recursion
    Recursive,
    /// Never recursion
    Plain,
}

/// [`Flags`], with files and `-e` terms in the order typed.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub flags: Flags,
    pub list: Vec<Input>,
}

impl Args for Inputs {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command).next_help_heading(None)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}

impl FromArgMatches for Inputs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let flags = Flags::from_arg_matches(matches)?;
        let places = |id: &str| matches.indices_of(id).into_iter().flatten();
        let paths = places("paths").zip(flags.paths.iter().cloned().map(Input::Path));
        let mut list: Vec<(usize, Input)> =
            paths.chain(places("terms").zip(flags.terms.iter().cloned().map(Input::Term))).collect();
        list.sort_by_key(|(place, _)| *place);
        Ok(Self { flags, list: list.into_iter().map(|(_, input)| input).collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Inputs {
    pub fn reading(&self) -> Reading {
        let lets = match self.flags.lets {
            None | Some(Lets::Auto) => LetMode::Auto,
            Some(Lets::Recursive) => LetMode::Recursive,
            Some(Lets::Plain) => LetMode::Plain,
        };
        Reading { from: self.flags.from, whole: self.flags.layout == Some(Layout::File), lets }
    }

    pub fn corpus(&self, choices: &Choices) -> Result<Corpus> {
        if self.list.is_empty() {
            bail!(r"no term given; name a file, a folder or a suite, or try -e '(\x. x x) (\y. y)'");
        }
        Corpus::find(&self.list, self.reading(), choices, Vec::new())
    }

    /// Shows `each` every readable term, and reports the others.
    pub fn for_each(&self, mut each: impl FnMut(&Item<'_>, Term) -> Result<Status>) -> Result<Status> {
        let mut status = Status::Done;
        for item in self.corpus(&Choices::default())?.items() {
            status.raise(match room::load(&item) {
                Ok(case) => {
                    case.warnings.iter().for_each(show::warning);
                    match each(&item, case.term) {
                        Ok(status) => status,
                        Err(error) => return status.despite(Err(error)),
                    }
                }
                Err(problem) => {
                    show::error(problem);
                    Status::BadInput
                }
            });
        }
        Ok(status)
    }

    /// The one term that the inputs must hold, with its name.
    pub fn single(&self) -> Result<(String, Term)> {
        let corpus = self.corpus(&Choices::default())?;
        let mut items = corpus.items();
        let Some(item) = items.next() else { bail!("the input has no term") };
        let case = room::load(&item)?;
        if let Some(second) = items.next() {
            bail!(
                "this command takes one term, and {} is a second; pass one with -e, or see --layout",
                show::plain(&second.name())
            );
        }
        case.warnings.iter().for_each(show::warning);
        Ok((item.name(), case.term))
    }
}

/// An option's value as it is typed.
pub fn typed(value: Option<impl ValueEnum>) -> Option<String> {
    Some(value?.to_possible_value()?.get_name().to_owned())
}
