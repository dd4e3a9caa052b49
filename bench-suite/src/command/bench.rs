//! `liam bench`: a corpus, in parallel, into a results file.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use liam_engine::Goal;
use serde_json::json;

use super::inputs::Inputs;
use crate::batch::measure::{Manner, Repeat};
use crate::batch::{self, Output, Progress};
use crate::corpus::{self, Corpus};
use crate::plan::{self, Choices};
use crate::results::{Computer, Exact, Header, Settings, Shard};
use crate::show::{self, number};
use crate::status::{Status, ToTheEnd};

/// Run corpora in parallel into a results file; with no INPUT, the standard suite
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam bench -o r.jsonl
  liam bench --list --filter powers
  liam bench --with sort.lam -e 'sort {descending n}' --param n=1..40 --nf -o r.jsonl
  liam bench terms/ -m iam-predict,kam --max-steps 1e7 -o r.jsonl
  liam bench census.toml --repeat 1 --shard 3/8 -o part-3.jsonl --resume
  liam bench terms/ --max-steps 1e10 --retry r.jsonl -o longer.jsonl")]
pub struct Bench {
    #[command(flatten)]
    work: Work,
    /// The results file to write, in JSON Lines
    #[arg(short, long, value_name = "FILE.jsonl", required_unless_present = "list")]
    output: Option<PathBuf>,
    /// Run only part I of N, from 1; `liam merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Complete the results file, running only what it lacks
    #[arg(long)]
    resume: bool,
    /// Replace the results file if it exists
    #[arg(long, conflicts_with = "resume")]
    force: bool,
    /// List the terms that would be run, and what they show
    #[arg(long)]
    list: bool,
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
}

impl Work {
    pub fn corpus(&self) -> Result<Corpus> {
        self.corpus_under(&self.choices)
    }

    fn corpus_under(&self, choices: &Choices) -> Result<Corpus> {
        let corpus = self.inputs.batch(choices, &self.filter)?;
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
                .filter(|(_, value)| !value.is_null())
                .map(|(name, value)| (name.to_owned(), value))
                .chain(self.inputs.settings(corpus))
                .collect(),
        )
    }
}

impl Bench {
    pub fn execute(self) -> Result<Status> {
        let mut corpus = self.work.corpus()?;
        let Some(path) = self.output.as_ref().filter(|_| !self.list) else { return self.list(&corpus) };
        if corpus.reads(path) {
            bail!("{} is an input, and cannot be the results file too", path.display());
        }
        if path.as_os_str() == "-" || super::files::ending(path, &super::report::ENDINGS).is_ok() {
            bail!(
                "-o names a results file, such as r.jsonl; `liam report` makes reports of it, and `liam run --json` prints records"
            );
        } else if let Some(problem) =
            (self.force && path.is_file()).then(|| corpus.first_unreadable()).flatten()
            && corpus.entries.len() == 1
        {
            bail!("{problem}\n{} is left as it was", path.display());
        }
        let computer = Computer::this();
        let mut header = Header {
            format: Header::FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            settings: self.work.settings(&corpus),
            jobs: self.work.jobs.map_or(computer.cores, usize::from),
            computer,
            other_computers: Vec::new(),
            shard: self.shard,
            inputs: corpus.digests(),
            built_in: Some(corpus::built_in_digest()),
        };
        let begun = self.resume && path.metadata().is_ok_and(|file| file.len() > 0);
        let retry = self.work.retry.as_ref().filter(|_| !begun);
        if let Some(earlier) = retry {
            self.take_answers(earlier, path, &header, &mut corpus)?;
        } else if begun {
            super::resuming::upgrade(path, &mut header, &mut corpus, &self.work.choices.unstated())?;
        }
        let output = Output::open(path, self.resume || self.force || retry.is_some())?;
        warn_of_crowding(&corpus, &header);
        let progress = if self.resume || retry.is_some() {
            Progress::resume(&output, &header, &mut corpus)?
        } else {
            output.start(&header).map(|()| Progress::default())?
        };
        let manner = Manner { repeat: self.work.repeat, prove: self.work.prove };
        let summary = batch::run(&corpus, &header, manner, output, progress)?;
        let mut out = ToTheEnd(show::stdout());
        write!(out, "{summary}")?;
        out.flush()?;
        show::note(format_args!("\n{} in {}", number::counted(summary.records, "record"), path.display()));
        Ok(summary.status)
    }

    /// Begins the results file with what an earlier one has answered.
    fn take_answers(&self, earlier: &Path, path: &Path, header: &Header, corpus: &mut Corpus) -> Result<()> {
        let _no_other_writer =
            path.exists().then(|| Output::open(path, self.resume || self.force)).transpose()?;
        let choices =
            Choices { max_steps: None, max_memory: None, timeout: None, ..self.work.choices.clone() };
        let (unlimited, mut kept) = (self.work.corpus_under(&choices)?, 0);
        corpus.save_streams()?;
        super::files::write_file(path, |file| {
            kept = batch::retry::carry_over(earlier, (header, corpus), unlimited, &choices.unstated(), file)?;
            Ok(())
        })?;
        show::note(format_args!("{} taken from {}", number::counted(kept, "answer"), earlier.display()));
        Ok(())
    }

    fn list(&self, corpus: &Corpus) -> Result<Status> {
        let (mut out, mut explained) = (show::stdout(), None);
        for item in corpus.items().filter(|item| self.shard.is_none_or(|shard| shard.holds(item.index))) {
            let about = if explained.replace(&item.entry.name) == Some(&item.entry.name) {
                ""
            } else {
                &item.entry.about
            };
            writeln!(
                out,
                "{}",
                format!("{:20}  {}", show::plain(&item.name()), show::plain(about)).trim_end()
            )?;
        }
        out.flush()?;
        Ok(Status::Done)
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
