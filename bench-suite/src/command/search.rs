//! `liam search`: the terms that score highest, among all closed terms of some sizes or any others.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::Args;
use liam_engine::{Goal, Machine};
use serde_json::json;

use super::files;
use super::work::Work;
use crate::batch::measure::Repeat;
use crate::plan::{self, Choices, Machines, Plan, Space};
use crate::results::{Computer, Exact, Header, Settings, Shard};
use crate::search::{self, By, Form, Quota, Save, Summary, Terms};
use crate::show;
use crate::sizes::Sizes;
use crate::status::{Status, ToTheEnd};

/// Find the terms that cost most, among all closed terms of some sizes or in any INPUT
#[derive(Args, Debug)]
#[command(
    mut_arg("machines", |arg| arg.hide(true)),
    mut_arg("repeat", |arg| arg.hide(true)),
    mut_arg("space", |arg| arg.hide(true)),
    mut_arg("prove", |arg| arg.hide(true)),
    mut_arg("nf", |arg| arg.help("Compute the whole normal form; nf.bits implies it")),
    mut_args(|arg| if ["retry", "external", "external_notation", "pure"].contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }),
    mut_arg("max_steps", |arg| arg.help(
        "Leave a term undecided after N steps of a machine [default: 1e7; for INPUTs 1e9]"
    )),
    after_help = "Examples:
  liam search --bits 4..32 --depth 0 --by iam.steps/kam.steps --top 3
  liam search --nodes 2..14 --by kam.cells/iam.cells
  liam search --bits 4..33 --by nf.bits
  liam search terms/ --by iam.cells --together --top 10
  liam search --bits 44 --shard 3/8 -o part-3.jsonl --resume"
)]
pub struct Search {
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    work: Work,
    /// Keep the summary in this file too, saving it every second
    #[arg(short, long, value_name = "FILE.jsonl")]
    output: Option<PathBuf>,
    /// Search only part I of N, from 1; `liam merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Complete the summary, searching only what it lacks
    #[arg(long, requires = "output")]
    resume: bool,
    /// Replace the summary if it exists
    #[arg(long, conflicts_with = "resume", requires = "output")]
    force: bool,
    /// Print a saved summary, and search nothing
    #[arg(long, value_name = "FILE.jsonl", conflicts_with_all = [
        "Flags", "Shaping", "Choices", "Sizes", "by", "top", "undecided", "together", "filter", "output", "shard",
    ])]
    show: Option<PathBuf>,
    /// Print a line of JSON for each size
    #[arg(long)]
    json: bool,
    /// Print the tables in Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

/// What makes a search of a batch.
#[derive(Args, Debug)]
#[command(mut_group("Sizes", |sizes| sizes.conflicts_with_all(["Flags", "Shaping", "filter"])))]
pub struct Ranking {
    #[command(flatten)]
    sizes: Sizes,
    /// MACHINE.steps, MACHINE.cells, MACHINE.bits or nf.bits, or a ratio of two [default: iam.steps]
    #[arg(long, value_name = "MEASURE[/MEASURE]")]
    by: Option<By>,
    /// How many of the highest terms to keep for each size [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    top: Option<u32>,
    /// How many undecided terms to list for each size; all are counted [default: 100]
    #[arg(long, value_name = "N")]
    undecided: Option<u32>,
    /// Rank the terms of all sizes together
    #[arg(long)]
    together: bool,
}

/// Among millions of terms some are undecided, and each of those costs the whole limit.
const MAX_STEPS: u64 = 10_000_000;

impl Ranking {
    /// The options that were given, as they would be typed.
    pub fn arguments(&self) -> Vec<String> {
        let options = [
            self.sizes.given().map(|(unit, span)| format!("--{unit}={span}")),
            self.by.map(|by| format!("--by={by}")),
            self.top.map(|top| format!("--top={top}")),
            self.undecided.map(|undecided| format!("--undecided={undecided}")),
            self.together.then(|| "--together".into()),
        ];
        options.into_iter().flatten().collect()
    }

    /// The search, and the empty summary of all its shards.
    pub fn prepare(&self, work: &Work) -> Result<(search::Search, Summary)> {
        let by = self.by.unwrap_or_default();
        let work = Work { choices: choices(by, work)?, ..work.clone() };
        let (terms, mut settings, inputs) = match self.sizes.given() {
            Some((unit, span)) => {
                let plan =
                    Choices { max_steps: work.choices.max_steps.or(Some(MAX_STEPS)), ..work.choices }.plan();
                let mut settings = settings_of(&plan);
                settings.0.insert(unit.into(), json!(span.to_string()));
                (
                    Terms::Closed(self.sizes.lists().map_err(|error| anyhow!(error))?, plan),
                    settings,
                    Vec::new(),
                )
            }
            None if work.inputs.list.is_empty() => {
                bail!(
                    "no terms to search; try --bits 4..30 or --nodes 2..12, or name a file, a folder or a suite"
                )
            }
            None => {
                let corpus = work.corpus()?;
                let (mut settings, digests) = (work.settings(&corpus), corpus.digests());
                settings.0.retain(|name, _| !["machines", "repeat", "prove"].contains(&name.as_str()));
                (Terms::Inputs(Box::new(corpus)), settings, digests)
            }
        };
        settings.0.extend([("by".into(), json!(by.to_string())), ("together".into(), json!(self.together))]);
        let search = search::Search { terms, by, together: self.together };
        search.check()?;
        let computer = Computer::this();
        let header = Header {
            format: Header::FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            settings,
            jobs: work.jobs.map_or(computer.cores, usize::from),
            computer,
            inputs,
            ..Header::default()
        };
        let quota =
            Quota { top: self.top.unwrap_or(1) as usize, undecided: self.undecided.unwrap_or(100) as usize };
        Ok((search, Summary::new(header, quota)))
    }
}

fn choices(by: By, work: &Work) -> Result<Choices> {
    if work.choices.machines.is_some() || work.externals.names().next().is_some() {
        bail!("a search takes its machines from --by, as in --by iam.steps/kam.steps");
    } else if work.repeat != Repeat::Auto || work.retry.is_some() {
        bail!("a search keeps no records, so it takes neither --repeat nor --retry");
    } else if work.choices.space == Some(Space::Bits) && !by.counts_bits() {
        bail!("a search takes its unit from --by, as in --by iam.bits/kam.bits");
    } else if by.needs_normal_form() && work.choices.goal().is_some_and(|goal| goal != Goal::NormalForm) {
        bail!("nf.bits measures the whole normal form, so the goal can only be --nf");
    }
    // One machine that reaches every goal, so that no suite's own choice leaves a term out.
    let machines = Some(Machines::These(vec![Machine::LAZY_KAM]));
    Ok(Choices {
        machines,
        space: None,
        nf: work.choices.nf || by.needs_normal_form(),
        ..work.choices.clone()
    })
}

fn settings_of(plan: &Plan) -> Settings {
    let goal = match plan.goal {
        Goal::NormalForm => ("nf", json!(true)),
        Goal::Take(links) => ("take", json!(links)),
        goal => ("depth", json!(plan::goal_name(goal))),
    };
    let limits = [
        ("max_steps", json!(Exact(plan.max_steps.into()))),
        ("max_memory", json!(plan.max_memory)),
        ("timeout", json!(plan.timeout.as_secs_f64())),
    ];
    Settings([goal].into_iter().chain(limits).map(|(name, value)| (name.to_owned(), value)).collect())
}

impl Search {
    pub fn execute(self) -> Result<Status> {
        let (summary, saved) = match &self.show {
            Some(path) => (Summary::read(path)?, Ok(())),
            None => self.search()?,
        };
        if let Some(path) = self.show.as_ref().filter(|_| !summary.is_finished()) {
            show::warning(format_args!(
                "{} is unfinished; `liam search --resume` completes it",
                path.display()
            ));
        }
        let form = match (self.json, self.markdown) {
            (true, _) => Form::Json,
            (_, true) => Form::Markdown,
            _ => Form::Text,
        };
        let mut out = ToTheEnd(show::stdout());
        let printed = summary.print(form, &mut out).and_then(|()| out.flush());
        saved.and(printed.map_err(Into::into))?;
        Ok(if summary.unreadable() > 0 { Status::BadInput } else { Status::Done })
    }

    /// The summary, which is worth printing even if its last saving failed.
    fn search(&self) -> Result<(Summary, Result<()>)> {
        let (search, mut summary) = self.ranking.prepare(&self.work)?;
        summary.header.shard = self.shard;
        if search.by.is_space()
            && matches!(search.terms, Terms::Closed(..))
            && self.work.choices.goal().is_none()
        {
            show::note(
                "each head abstraction is a cell at --depth auto, so `\\a b c … z. z` can win; for space, use --depth 0",
            );
        }
        if let Terms::Inputs(corpus) = &search.terms {
            if corpus.has_streams() && (self.resume || self.shard.is_some()) {
                bail!("--resume and --shard cannot tell if a pipe gives the same terms again; name a file");
            } else if let Some(path) = self.output.as_ref().filter(|path| corpus.reads(path)) {
                bail!("{} is an input, and cannot be the summary too", path.display());
            } else if let Some(problem) = self.force.then(|| corpus.first_unreadable()).flatten() {
                bail!("{problem}\nThe summary is left as it was");
            }
        }
        let Some(path) = &self.output else { return Ok((search.run(summary, None)?, Ok(()))) };
        let summary = search.run(self.open(path, summary)?, Some(Save { path, write: files::write_text }))?;
        let saved = files::write_text(path, &summary.to_file());
        Ok((summary, saved))
    }

    /// What the file already holds of the search that `empty` describes.
    fn open(&self, path: &Path, empty: Summary) -> Result<Summary> {
        let (name, is_report) = (path.display(), files::ending(path, &super::report::ENDINGS).is_ok());
        if path.as_os_str() == "-" || (path.exists() && !path.is_file()) || is_report {
            bail!("-o names a file for the summary, such as s.jsonl; --json and --markdown print it");
        } else if self.force || !path.exists() {
            return Ok(empty);
        } else if !self.resume {
            bail!("{name} exists; pass --resume to complete it, or --force to replace it");
        }
        let mut saved = Summary::read(path)?;
        let mut differences = saved.header.differences(&empty.header);
        differences.extend(saved.header.shard_difference(&empty.header));
        if !differences.is_empty() {
            bail!("cannot resume {name}:\n  {}", differences.join("\n  "));
        }
        saved.header.jobs = empty.header.jobs;
        Ok(saved)
    }
}
