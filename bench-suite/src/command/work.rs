//! What a batch runs and how, and the one way from that to a results file.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::Goal;
use serde_json::{Value, json};

use super::inputs::Inputs;
use crate::batch::measure::{Measuring, Repeat};
use crate::batch::{self, Output, Progress, Summary};
use crate::corpus::{self, Corpus};
use crate::plan::{self, Choices, Externals};
use crate::results::{Computer, Exact, Header, Settings, Shard};
use crate::show::{self, number};

/// How a batch's results file is begun.
#[derive(Args, Clone, Copy, Debug, Default)]
pub struct Saving {
    /// Run only part I of N, from 1; `liam merge` joins the parts
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Complete the results file, running only what it lacks
    #[arg(long)]
    pub resume: bool,
    /// Replace the results file if it exists
    #[arg(long, conflicts_with = "resume")]
    pub force: bool,
    /// With `resume`: the batch is the file's, with further sizes and perhaps another timeout.
    #[arg(skip)]
    pub extend: bool,
}

/// What a batch runs, and how.
#[derive(Args, Clone, Debug)]
pub struct Work {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub choices: Choices,
    /// Take only the terms whose name contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    pub filter: Vec<String>,
    /// How often to time each run; auto repeats short ones
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    pub repeat: Repeat,
    /// First look for a proof that a term diverges, and do not run one that has it
    #[arg(long)]
    pub prove: bool,
    /// Take the answers of this earlier batch, and run only what reached a limit there
    #[arg(long, value_name = "OLD.jsonl")]
    pub retry: Option<PathBuf>,
    /// How many terms to run at once [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub externals: Externals,
    /// The runs to leave out, by their machine and index.
    #[arg(skip)]
    pub skipped: Vec<(String, u64)>,
}

impl Work {
    pub fn corpus(&self) -> Result<Corpus> {
        self.corpus_under(&self.choices)
    }

    fn corpus_under(&self, choices: &Choices) -> Result<Corpus> {
        let corpus = self.inputs.batch(&choices.with(&self.externals)?, &self.filter)?;
        if !self.filter.is_empty() && !corpus.has_streams() && corpus.items().next().is_none() {
            bail!(
                "no term's name contains {}; `liam bench --list` shows the names",
                self.filter.join(" or ")
            );
        }
        Ok(corpus)
    }

    pub fn settings(&self, corpus: &Corpus) -> Settings {
        let plan = &corpus.plan;
        let settings = [
            ("machines", json!(plan.machine_names())),
            ("depth", json!((!plan.goal.normalises()).then(|| plan::goal_name(plan.goal)))),
            ("nf", json!(plan.goal.normalises())),
            ("take", if let Goal::Take(links) = plan.goal { json!(links) } else { json!(null) }),
            ("space", json!(plan.counts_bits().then(|| plan.space.name()))),
            ("max_steps", json!(Exact(plan.max_steps.into()))),
            ("max_memory", json!(plan.max_memory)),
            ("timeout", json!(plan.timeout.as_secs_f64())),
            ("repeat", json!(self.repeat.to_string())),
            ("prove", json!(self.prove.then_some(true))),
            ("filter", json!((!self.filter.is_empty()).then_some(&self.filter))),
        ];
        Settings(
            settings
                .into_iter()
                .chain(self.externals.settings().into_iter().map(|(name, value)| (name, without_home(value))))
                .filter(|(_, value)| !value.is_null())
                .map(|(name, value)| (name.to_owned(), value))
                .chain(self.inputs.settings(corpus))
                .collect(),
        )
    }

    /// What decides the records, as arguments of `liam bench`.
    pub fn arguments(&self) -> Result<Vec<String>> {
        let mut arguments =
            [self.inputs.arguments()?, self.choices.arguments(), self.externals.arguments()].concat();
        arguments.extend(self.filter.iter().map(|text| format!("--filter={text}")));
        arguments.extend((self.repeat != Repeat::Auto).then(|| format!("--repeat={}", self.repeat)));
        arguments.extend(self.prove.then(|| "--prove".into()));
        Ok(arguments)
    }

    /// The same, with the names that a header has for its sources.
    fn command(&self, corpus: &Corpus) -> Vec<String> {
        let stored = Self { inputs: self.inputs.with_paths(|path| corpus.stored_name(path)), ..self.clone() };
        let private =
            |word: String| if word.starts_with("--external=") { corpus::without_home(&word) } else { word };
        let arguments = stored.arguments().expect("stored names are UTF-8");
        std::iter::once("bench".into()).chain(arguments.into_iter().map(private)).collect()
    }

    /// Runs `corpus`, which is this work's, into the results file at `path`.
    pub fn run(&self, mut corpus: Corpus, path: &Path, saving: Saving) -> Result<Summary> {
        corpus.check_programs()?;
        if corpus.reads(path) {
            bail!("{} is an input, and cannot be the results file too", path.display());
        }
        if path.as_os_str() == "-" || super::files::ending(path, &super::report::ENDINGS).is_ok() {
            bail!(
                "-o names a results file, such as r.jsonl; `liam report` makes reports of it, and `liam run --json` prints records"
            );
        } else if let Some(problem) =
            (saving.force && path.is_file()).then(|| corpus.first_unreadable()).flatten()
            && corpus.entries.len() == 1
        {
            bail!("{problem}\n{} is left as it was", path.display());
        }
        let computer = Computer::this();
        let mut header = Header {
            format: Header::FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            settings: self.settings(&corpus),
            jobs: self.jobs.map_or(computer.cores, usize::from),
            computer,
            other_computers: Vec::new(),
            shard: saving.shard,
            inputs: corpus.digests(),
            programs: corpus.programs(),
            built_in: Some(corpus::built_in_digest()),
            command: self.command(&corpus),
            sources: corpus.sources(),
        };
        warn_of_home(&header);
        let begun = saving.resume && path.metadata().is_ok_and(|file| file.len() > 0);
        let retry = self.retry.as_ref().filter(|_| !begun);
        if let Some(earlier) = retry {
            self.take_answers(earlier, path, saving, &header, &mut corpus)?;
        } else if begun && saving.extend {
            super::resuming::extend(path, &header)?;
        } else if begun {
            super::resuming::upgrade(path, &mut header, &mut corpus, &self.choices.unstated())?;
        }
        let output = Output::open(path, saving.resume || saving.force || retry.is_some())?;
        warn_of_crowding(&corpus, &header);
        let mut progress = if saving.resume || retry.is_some() {
            Progress::resume(&output, &header, &mut corpus)?
        } else {
            output.start(&header).map(|()| Progress::default())?
        };
        self.skipped.iter().for_each(|(machine, index)| progress.skip(machine, *index));
        let measuring = Measuring { repeat: self.repeat, prove: self.prove };
        batch::run(&corpus, &header, measuring, output, progress)
    }

    /// Begins the results file with what an earlier one has answered.
    fn take_answers(
        &self,
        earlier: &Path,
        path: &Path,
        saving: Saving,
        header: &Header,
        corpus: &mut Corpus,
    ) -> Result<()> {
        let _no_other_writer =
            path.exists().then(|| Output::open(path, saving.resume || saving.force)).transpose()?;
        let choices = Choices { max_steps: None, max_memory: None, timeout: None, ..self.choices.clone() };
        let (unlimited, mut kept) = (self.corpus_under(&choices)?, 0);
        corpus.save_streams()?;
        super::files::write_file(path, |file| {
            kept = batch::retry::carry_over(earlier, (header, corpus), unlimited, &choices.unstated(), file)?;
            Ok(())
        })?;
        show::note(format_args!("{} taken from {}", number::counted(kept, "answer"), earlier.display()));
        Ok(())
    }
}

fn without_home(setting: Value) -> Value {
    match setting {
        Value::String(text) => corpus::without_home(&text).into(),
        Value::Array(items) => items.into_iter().map(without_home).collect(),
        other => other,
    }
}

/// Names are made relative, but texts are stored as they are.
fn warn_of_home(header: &Header) {
    let texts = header.sources.iter().filter_map(|source| Some((&*source.name, source.text.as_ref()?)));
    let mut texts = texts.chain(header.command.iter().map(|word| ("the command", word)));
    if let Some((name, _)) = texts.find(|(_, text)| corpus::without_home(text) != **text) {
        show::warning(format_args!(
            "{} has a path in your home folder, and the results file stores its text",
            show::plain(name)
        ));
    }
}

fn warn_of_crowding(corpus: &Corpus, Header { jobs, computer, .. }: &Header) {
    let each = corpus.max_memory();
    if computer.memory_bytes > 0 && each * *jobs as u64 > computer.memory_bytes {
        let (each, all) = (number::bytes(each), number::bytes(computer.memory_bytes));
        show::warning(format_args!(
            "{jobs} jobs may take {each} each, more than this computer's {all} of memory; lower -j or --max-memory"
        ));
    }
    if *jobs > computer.cores {
        show::warning(format_args!(
            "{jobs} jobs on {} will inflate the times; lower -j",
            number::counted(computer.cores as u64, "core")
        ));
    }
}
