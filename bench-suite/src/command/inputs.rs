//! The arguments that name terms, shared by the commands that take them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum};
use liam_engine::Term;
use liam_engine::data::Io;
use liam_engine::program::SourceMap;
use liam_engine::syntax::{Fix, LetMode};
use serde_json::{Value, json};

use crate::batch::memory_cap;
use crate::corpus::{Archive, Corpus, Encoded, Format, Input, Parameter, PendingTerm, Reading, Request};
use crate::plan::shaping::utf8;
use crate::plan::{Choices, Layer, Plan, Shaping};
use crate::show;
use crate::status::Status;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct Flags {
    /// A term file, a folder, a suite (.toml), - for standard input, or a name from a record
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,
    /// A term, given here
    #[arg(short = 'e', long = "expr", value_name = "TERM")]
    terms: Vec<String>,
    /// What to call the -e terms, in order
    #[arg(long = "as", value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    aliases: Vec<String>,
    /// Take only the term or family that records call NAME; may be repeated
    #[arg(long = "name", value_name = "NAME")]
    names: Vec<String>,
    /// Make all the terms one family, so that they get laws
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub family: Option<String>,
    /// What n is in that family [default: name where each file has one term, else rank]
    #[arg(long, value_name = "KIND", requires = "family")]
    parameter: Option<Parameter>,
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
    pub shaping: Shaping,
    pub list: Vec<Input>,
    /// The files that they name, in place of those on the disk.
    pub archive: Option<Arc<Archive>>,
}

/// The one term of a command.
pub struct Single {
    pub name: String,
    pub term: Term,
    /// The command's choices, over those of the term's suite.
    pub plan: Plan,
    /// The flags' or the suite's, where one was chosen.
    pub fix: Option<Fix>,
    pub io: Option<Io>,
    pub turing: Option<Box<Encoded>>,
    /// Only from [`Inputs::single_mapped`].
    pub map: Option<SourceMap>,
}

impl Args for Inputs {
    fn augment_args(command: Command) -> Command {
        Shaping::augment_args(Flags::augment_args(command)).next_help_heading(None)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Shaping::augment_args_for_update(Flags::augment_args_for_update(command))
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
        Ok(Self {
            flags,
            shaping: Shaping::from_arg_matches(matches)?,
            list: list.into_iter().map(|(_, input)| input).collect(),
            archive: None,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Inputs {
    fn reading(&self) -> Reading {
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
        self.batch(choices, &[])
    }

    /// With no input, the standard suite. With `filters`, the terms whose name contains one.
    pub fn batch(&self, choices: &Choices, filters: &[String]) -> Result<Corpus> {
        Corpus::open(Request {
            inputs: if self.list.is_empty() { &[Input::Standard] } else { &self.list },
            reading: self.reading(),
            flags: Layer::new(choices.clone(), self.shaping.clone())?,
            names: &self.flags.names,
            filters,
            aliases: &self.flags.aliases,
            family: self.flags.family.as_deref().map(|name| (name, self.flags.parameter)),
            archive: self.archive.clone(),
        })
    }

    /// What a header records of how the `corpus` was read. Nothing is recorded of a default.
    pub fn settings(&self, corpus: &Corpus) -> Vec<(String, Value)> {
        let Flags { from, layout, lets, names, family, parameter, .. } = &self.flags;
        let settings = [
            ("from", json!(typed(*from))),
            ("layout", json!(typed(layout.filter(|&layout| layout != Layout::Lines)))),
            ("let", json!(typed(lets.filter(|&lets| lets != Lets::Auto)))),
            ("family", json!(family)),
            ("parameter", json!(typed(*parameter))),
            ("name", json!((!names.is_empty()).then_some(names))),
        ];
        let set = settings.into_iter().filter(|(_, value)| !value.is_null());
        set.map(|(name, value)| (name.to_owned(), value)).chain(corpus.shaping.settings()).collect()
    }

    /// The same inputs, with each path renamed.
    pub fn with_paths(&self, rename: impl Fn(&Path) -> PathBuf) -> Self {
        let mut inputs = self.clone();
        let paths = inputs
            .list
            .iter_mut()
            .filter_map(|input| if let Input::Path(path) = input { Some(path) } else { None });
        paths
            .chain(&mut inputs.shaping.with)
            .chain(&mut inputs.shaping.input)
            .for_each(|path| *path = rename(path));
        inputs
    }

    /// The same inputs, as arguments for another process.
    pub fn arguments(&self) -> Result<Vec<String>> {
        let mut arguments = Vec::new();
        for input in &self.list {
            arguments.extend(match input {
                Input::Path(path) => match utf8(path)? {
                    name if name.starts_with('-') && name != "-" => Some(format!("./{name}")),
                    name => Some(name.to_owned()),
                },
                Input::Term(term) => Some(format!("--expr={term}")),
                Input::Standard => None,
            });
        }
        let Flags { from, layout, lets, names, aliases, family, parameter, paths: _, terms: _ } = &self.flags;
        let options = [
            ("from", typed(*from)),
            ("layout", typed(*layout)),
            ("let", typed(*lets)),
            ("family", family.clone()),
            ("parameter", typed(*parameter)),
        ];
        arguments
            .extend(options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?))));
        arguments.extend(names.iter().map(|name| format!("--name={name}")));
        arguments.extend(aliases.iter().map(|alias| format!("--as={alias}")));
        arguments.extend(self.shaping.arguments()?);
        Ok(arguments)
    }

    /// Shows `each` every readable term, and reports the others.
    pub fn for_each(&self, mut each: impl FnMut(&PendingTerm<'_>, Term) -> Result<Status>) -> Result<Status> {
        let mut status = Status::Done;
        for pending in self.corpus(&Choices::default())?.items() {
            status.raise(match memory_cap::load(&pending) {
                Ok(loaded) => {
                    loaded.warnings.iter().for_each(show::warning);
                    match each(&pending, loaded.term) {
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

    /// The one term that the inputs must hold.
    pub fn single(&self, choices: &Choices) -> Result<Single> {
        only_term(&self.corpus(choices)?, false)
    }

    /// Like [`single`](Self::single), with the term's source map.
    pub fn single_mapped(&self, choices: &Choices) -> Result<Single> {
        let mut corpus = self.corpus(choices)?;
        corpus.save_streams()?;
        only_term(&corpus, true)
    }
}

fn only_term(corpus: &Corpus, mapped: bool) -> Result<Single> {
    let mut items = corpus.items();
    let Some(pending) = items.next() else { bail!("the input has no term") };
    let loaded = memory_cap::check(&pending).and_then(|()| pending.load_as(mapped))?;
    if let Some(second) = items.next() {
        second.fault()?;
        let [first, second] = [pending, second].map(|pending| show::plain(&pending.name()).into_owned());
        bail!(
            "this command takes one term, and {second} is a second; choose one, as with --name {}",
            show::shell_word(&first)
        );
    }
    loaded.warnings.iter().for_each(show::warning);
    Ok(Single {
        name: pending.name(),
        term: loaded.term,
        plan: pending.entry.plan.clone(),
        fix: pending.entry.shaping.fix,
        io: pending.entry.shaping.io,
        turing: loaded.turing,
        map: loaded.map,
    })
}

/// An option's value as it is typed.
fn typed(value: Option<impl ValueEnum>) -> Option<String> {
    Some(value?.to_possible_value()?.get_name().to_owned())
}
