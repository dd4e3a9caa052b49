//! `liam rerun`: a batch again, from its results file alone.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use clap::{Arg, Args, Parser};

use super::inputs::Inputs;
use super::work::{Saving, Work};
use crate::batch::measure::Repeat;
use crate::corpus::{Archive, Corpus};
use crate::plan::{Choices, Externals, Machines};
use crate::results::{Header, Reader};
use crate::show::{self, number};
use crate::status::{Status, ToTheEnd};

/// Repeat a batch from its results file alone, which carries its command and sources
#[derive(Args, Debug)]
#[command(mut_args = without_default, after_help = "Examples:
  liam rerun r.jsonl -o again.jsonl && liam compare r.jsonl again.jsonl --counts-only
  liam rerun r.jsonl -m lazy-kam --max-steps 1e10 -o lazy.jsonl

What is not given here is as it was. No other file is read, and no command that the file names is started.")]
pub struct Rerun {
    /// The results file
    #[arg(value_name = "FILE.jsonl")]
    file: PathBuf,
    /// The results file to write
    #[arg(short, long, value_name = "OUT.jsonl")]
    output: PathBuf,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    choices: Choices,
    /// Take only the terms whose name contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// How often to time each run; auto repeats short ones
    #[arg(long, value_name = "N|auto")]
    repeat: Option<Repeat>,
    /// How many terms to run at once [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: Option<u16>,
    #[command(flatten)]
    externals: Externals,
}

/// Here an option's default is what the file has.
fn without_default(option: Arg) -> Arg {
    let help = option.get_help().map(ToString::to_string).unwrap_or_default();
    match help.split_once(" [default: ").filter(|_| option.get_id() != "jobs") {
        Some((help, _)) => option.help(help.to_owned()),
        None => option,
    }
}

/// All that is taken from a header's command. It has no option that starts a program or writes a file, and
/// its paths are looked up among the stored sources alone.
#[derive(Debug, Parser)]
#[command(disable_help_flag = true)]
struct Recorded {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choices: Choices,
    #[arg(long)]
    filter: Vec<String>,
    #[arg(long, default_value = "auto")]
    repeat: Repeat,
    #[arg(long)]
    prove: bool,
}

/// The words of a header's command, without those for external machines.
fn own_words(header: &Header) -> impl Iterator<Item = &String> {
    header.command.iter().filter(|word| !word.starts_with("--external") && *word != "--pure")
}

impl Rerun {
    pub fn execute(self) -> Result<Status> {
        let (header, name) = (Reader::open(&self.file)?.header, self.file.display());
        if self
            .output
            .canonicalize()
            .is_ok_and(|output| self.file.canonicalize().is_ok_and(|file| file == output))
        {
            bail!("{name} is the input, and cannot be the results file too");
        }
        let work = self.work(&header).with_context(|| format!("cannot rerun {name}"))?;
        let mut corpus = work.corpus().with_context(|| format!("cannot rerun {name}"))?;
        keep_names(&mut corpus, &header);
        let saving = Saving { shard: self.saving.shard.or(header.shard), ..self.saving };
        let summary = work.run(corpus, &self.output, saving)?;
        let mut out = ToTheEnd(show::stdout());
        write!(out, "{summary}")?;
        out.flush()?;
        let [old, new] = [&self.file, &self.output].map(|path| show::shell_word(&path.display().to_string()));
        let records = number::counted(summary.records, "record");
        show::note(format_args!(
            "\n{records} in {}. To check them: liam compare {old} {new} --counts-only",
            self.output.display()
        ));
        Ok(summary.status)
    }

    fn work(&self, header: &Header) -> Result<Work> {
        if header.command.first().is_none_or(|word| word != "bench") {
            bail!("{}", what_an_older_file_lacks(header));
        }
        let Recorded { mut inputs, choices, filter, repeat, prove } =
            Recorded::try_parse_from(own_words(header)).map_err(|error| {
                let error = error.to_string();
                let why = error.lines().next().unwrap_or_default().trim_start_matches("error: ");
                anyhow!(
                    "its command, from liam {}, is not understood: {}",
                    show::plain(&header.version),
                    show::plain(why)
                )
            })?;
        let archive = Archive::new(header.sources.clone()).map_err(|error| {
            let words: Vec<String> = own_words(header).map(|word| show::shell_word(word)).collect();
            anyhow!(
                "{error}\nWith the files at hand, run: liam {} -o OUT.jsonl",
                show::plain(&words.join(" "))
            )
        })?;
        inputs.archive = Some(Arc::new(archive));
        let mut choices = self.choices.over(&choices);
        if self.choices.machines.is_none() {
            choices.machines = self.machines_at_hand(choices.machines, header)?;
        }
        Ok(Work {
            inputs,
            choices,
            filter: if self.filter.is_empty() { filter } else { self.filter.clone() },
            repeat: self.repeat.unwrap_or(repeat),
            prove,
            retry: None,
            jobs: self.jobs,
            externals: self.externals.clone(),
        })
    }

    /// The recorded machines, with the external ones that this command line defines and no others.
    fn machines_at_hand(&self, recorded: Option<Machines>, header: &Header) -> Result<Option<Machines>> {
        let is_absent = |name: &&str| {
            crate::plan::machine(name).is_err() && self.externals.names().all(|own| own != *name)
        };
        let absent: Vec<&str> = header.settings.list("machines").into_iter().filter(is_absent).collect();
        let (absent_names, advice) =
            (absent.join(", "), "a results file starts no program, so give --external NAME=COMMAND yourself");
        let machines = recorded.map(|machines| match machines {
            Machines::All => Machines::All,
            listed => Machines::WithOthers(
                listed.built_in().to_vec(),
                self.externals.names().map(str::to_owned).collect(),
            ),
        });
        if machines
            .as_ref()
            .is_some_and(|machines| machines.built_in().is_empty() && machines.others().is_empty())
        {
            bail!("it ran only {}; {advice}, or -m", show::plain(&absent_names));
        } else if !absent.is_empty() {
            show::warning(format_args!("not run: {}; {advice}", show::plain(&absent_names)));
        }
        Ok(machines)
    }
}

/// Names that clashed were lengthened by folders, which a results file does not have.
fn keep_names(corpus: &mut Corpus, header: &Header) {
    if corpus.entries.len() == header.inputs.len() {
        corpus
            .entries
            .iter_mut()
            .zip(&header.inputs)
            .for_each(|(entry, input)| entry.name.clone_from(&input.name));
    } else {
        let [now, then] = [corpus.entries.len(), header.inputs.len()];
        show::warning(format_args!(
            "the batch had {}, and its sources give {now}",
            number::counted(then as u64, "input")
        ));
    }
}

fn what_an_older_file_lacks(header: &Header) -> String {
    if header.inputs.is_empty() {
        return "it has neither its command nor its sources, as `liam bench` did not write it".into();
    }
    let settings = &header.settings;
    let files =
        settings.list("with").into_iter().chain(settings.0.get("input").and_then(|input| input.as_str()));
    let names: Vec<&str> = header.inputs.iter().map(|input| &*input.name).chain(files).collect();
    let settings: Vec<String> =
        settings.0.keys().map(|name| format!("{} {}", name.replace('_', "-"), settings.get(name))).collect();
    format!(
        "it has neither its command nor its sources, as an earlier liam wrote it. Missing: the text of {}. \
         With that at hand, run `liam bench` under its settings: {}",
        show::plain(&show::shorten(&names.join(", "), 200)),
        show::plain(&show::shorten(&settings.join(", "), 400))
    )
}
