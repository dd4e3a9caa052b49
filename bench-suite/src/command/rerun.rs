//! `liam rerun`: a batch again, from its results file alone.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use clap::{Arg, Args, Parser};

use super::inputs::Inputs;
use super::work::{Saving, Work};
use crate::batch::Summary;
use crate::batch::measure::Repeat;
use crate::corpus::{Archive, Corpus};
use crate::plan::{Choices, Externals, Machines};
use crate::results::{Damage, Header, LimitName, Line, Reader, Verdict};
use crate::show::{self, number};
use crate::status::{Status, ToTheEnd};

/// Repeat a batch from its results file alone, which carries its command and sources
#[derive(Args, Debug)]
#[command(mut_args = without_default, after_help = "Examples:
  liam rerun r.jsonl -o again.jsonl && liam compare r.jsonl again.jsonl --counts-only
  liam rerun study/ -o again/ && liam compare study/ again/ --counts-only
  liam rerun r.jsonl -m lazy-kam --max-steps 1e10 -o lazy.jsonl

What is not given here is as it was. No other file is read, and no command that the file names is started.")]
pub struct Rerun {
    /// A results file, several, or a folder of them such as a study's
    #[arg(value_name = "FILE.jsonl|FOLDER", required = true)]
    files: Vec<PathBuf>,
    /// The results file to write; for several, the folder
    #[arg(short, long, value_name = "OUT.jsonl|FOLDER")]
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
        let is_one = matches!(&self.files[..], [file] if !file.is_dir());
        let pairs = if is_one { vec![(self.files[0].clone(), self.output.clone())] } else { self.pairs()? };
        let inputs: HashSet<PathBuf> =
            pairs.iter().filter_map(|(file, _)| file.canonicalize().ok()).collect();
        if let Some((_, output)) =
            pairs.iter().find(|(_, output)| output.canonicalize().is_ok_and(|path| inputs.contains(&path)))
        {
            bail!("{} is the input, and cannot be the results file too", output.display());
        }
        let mut status = Status::Done;
        if is_one {
            let summary = self.rerun(&self.files[0], &self.output, self.externals.clone())?;
            let mut out = ToTheEnd(show::stdout());
            write!(out, "{summary}")?;
            out.flush()?;
            status = summary.status;
            show::note(format_args!(
                "\n{} in {}",
                number::counted(summary.records, "record"),
                self.output.display()
            ));
        } else {
            std::fs::create_dir_all(&self.output)
                .with_context(|| format!("cannot make the folder {}", self.output.display()))?;
            pairs.iter().for_each(|(file, output)| status.raise(self.rerun_among_others(file, output)));
        }
        let old = match &self.files[..] {
            [one] => Some(&**one),
            all => all[0]
                .parent()
                .filter(|&folder| all.iter().all(|file| file.is_file() && file.parent() == Some(folder))),
        };
        if let Some(old) = old.map(|old| if old.as_os_str().is_empty() { Path::new(".") } else { old }) {
            let [old, new] = [old, &self.output].map(|path| show::shell_word(&path.display().to_string()));
            show::note(format_args!("To check the counts: liam compare {old} {new} --counts-only"));
        }
        Ok(status)
    }

    /// Each results file that is named or in a named folder, with the file of its name in the output's folder.
    fn pairs(&self) -> Result<Vec<(PathBuf, PathBuf)>> {
        if self.output.is_file() || self.output.extension().is_some_and(|ending| ending == "jsonl") {
            bail!("each file is rerun into one of its own name, so -o names a folder, such as again/");
        }
        let mut pairs: Vec<(PathBuf, PathBuf)> = Vec::new();
        for path in &self.files {
            for file in if path.is_dir() { super::files::results_in(path)? } else { vec![path.clone()] } {
                let output = self.output.join(file.file_name().unwrap_or_default());
                if let Some((twin, _)) = pairs.iter().find(|(_, known)| *known == output) {
                    bail!(
                        "{} and {} have one name; rerun them into two folders",
                        twin.display(),
                        file.display()
                    );
                }
                pairs.push((file, output));
            }
        }
        Ok(pairs)
    }

    /// A file that fails does not stop the others. A study has an external machine in only some of its files.
    fn rerun_among_others(&self, file: &Path, output: &Path) -> Status {
        let rerun = || {
            let (settings, mut externals) = (Reader::open(file)?.header.settings, self.externals.clone());
            externals
                .keep(|name| self.choices.machines.is_some() || settings.list("machines").contains(&name));
            self.rerun(file, output, externals)
        };
        match rerun() {
            Ok(summary) => {
                show::note(format_args!(
                    "{} in {}",
                    number::counted(summary.records, "record"),
                    output.display()
                ));
                summary.status
            }
            Err(error) => {
                show::error(format_args!("{error:#}"));
                Status::BadInput
            }
        }
    }

    fn rerun(&self, file: &Path, output: &Path, externals: Externals) -> Result<Summary> {
        let (mut reader, failure) = (Reader::open(file)?, || format!("cannot rerun {}", file.display()));
        let mut work = self.work(&reader.header, externals).with_context(failure)?;
        if self.choices.timeout.is_none() && self.choices.goal().is_none() && self.filter.is_empty() {
            work.skipped = out_of_time(&mut reader)?;
            // The others all finished, and must do so on a slower computer too.
            let usual = Choices::default().plan().timeout;
            work.choices.timeout = work.choices.timeout.map(|timeout| timeout.max(usual));
        }
        if !work.skipped.is_empty() {
            let runs = number::counted(work.skipped.len() as u64, "run");
            show::note(format_args!(
                "Left out: {runs} that {} has at a time limit; --timeout makes every run.",
                file.display()
            ));
        }
        let mut corpus = work.corpus().with_context(failure)?;
        keep_names(&mut corpus, &reader.header);
        work.run(corpus, output, Saving { shard: self.saving.shard.or(reader.header.shard), ..self.saving })
    }

    fn work(&self, header: &Header, externals: Externals) -> Result<Work> {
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
            choices.machines = machines_at_hand(choices.machines, header, &externals)?;
        }
        Ok(Work {
            inputs,
            choices,
            filter: if self.filter.is_empty() { filter } else { self.filter.clone() },
            repeat: self.repeat.unwrap_or(repeat),
            prove,
            retry: None,
            jobs: self.jobs,
            externals,
            skipped: Vec::new(),
        })
    }
}

/// The recorded machines, with the external ones that this command line defines and no others.
fn machines_at_hand(
    recorded: Option<Machines>,
    header: &Header,
    externals: &Externals,
) -> Result<Option<Machines>> {
    let is_absent =
        |name: &&str| crate::plan::machine(name).is_err() && externals.names().all(|own| own != *name);
    let absent: Vec<&str> = header.settings.list("machines").into_iter().filter(is_absent).collect();
    let (absent_names, advice) =
        (absent.join(", "), "a results file starts no program, so give --external NAME=COMMAND yourself");
    let machines = recorded.map(|machines| match machines {
        Machines::All => Machines::All,
        listed => {
            Machines::WithOthers(listed.built_in().to_vec(), externals.names().map(str::to_owned).collect())
        }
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

/// The runs that reached a time limit, by their machine and index. Their counts are the computer's, not the term's.
fn out_of_time(reader: &mut Reader) -> Result<Vec<(String, u64)>> {
    let mut runs = Vec::new();
    loop {
        match reader.next_line() {
            Ok(Some(Line::Record(record)))
                if record.result == (Verdict::Limit { limit: LimitName::Time }) =>
            {
                runs.extend(record.index.map(|index| (record.machine.to_string(), index)));
            }
            Ok(None) => return Ok(runs),
            Err(error) if !error.is::<Damage>() => return Err(error),
            _ => {}
        }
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
