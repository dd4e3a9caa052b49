//! The results files of a study under one fixed point. Each is an ordinary batch, of some machines on some
//! sizes. It grows by a round at a time, and the next begins when a machine is left behind.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use liam_engine::syntax::Fix;

use crate::batch::memory_cap;
use crate::command::work::{Saving, Work};
use crate::plan::Param;
use crate::results::{LimitName, Reader, Verdict};
use crate::show::{self, plain};
use crate::status::Status;
use crate::study::{Round, Schedule};

pub struct Batches {
    work: Work,
    /// The name of the size.
    parameter: String,
    pub fix: Option<Fix>,
    folder: PathBuf,
    pub machines: Vec<&'static str>,
    pub schedule: Schedule,
    all: Vec<Batch>,
    pub status: Status,
}

#[derive(Clone, Default)]
struct Batch {
    machines: Vec<String>,
    sizes: Vec<u32>,
    timeout: Option<Duration>,
    /// Whether it can grow: none of its runs has reached the timeout, which may therefore change.
    is_open: bool,
}

/// The work, with `sizes` as the parameter of its family.
pub fn at_sizes(work: &Work, sizes: Param) -> Work {
    let mut work = work.clone();
    work.inputs.shaping.param.insert(0, sizes);
    work
}

impl Batches {
    pub fn new(
        work: Work,
        parameter: &str,
        fix: Option<Fix>,
        folder: &Path,
        machines: Vec<&'static str>,
        schedule: Schedule,
    ) -> Self {
        let (parameter, folder) = (parameter.into(), folder.into());
        Self { work, parameter, fix, folder, machines, schedule, all: Vec::new(), status: Status::Done }
    }

    /// `curry.jsonl`, `curry-2.jsonl`, and so on.
    fn path(&self, at: usize) -> PathBuf {
        let stem = self.fix.map_or("results", Fix::name);
        self.folder.join(if at == 0 { format!("{stem}.jsonl") } else { format!("{stem}-{}.jsonl", at + 1) })
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        (0..self.all.len()).map(|at| self.path(at))
    }

    fn found(&self) -> Vec<PathBuf> {
        (0..)
            .map(|at| self.path(at))
            .take_while(|path| path.metadata().is_ok_and(|file| file.len() > 0))
            .collect()
    }

    /// ` with curry`, or nothing.
    pub fn with_fix(&self) -> String {
        self.fix.map(|fix| format!(" with {}", fix.name())).unwrap_or_default()
    }

    pub fn at(&self, sizes: &[u32]) -> Work {
        at_sizes(&self.work, Param::new(&self.parameter, sizes.to_vec()))
    }

    pub fn remove(&mut self) -> Result<()> {
        let remove = |path: &PathBuf| {
            std::fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))
        };
        self.found().iter().rev().try_for_each(remove)
    }

    /// Completes the files that an earlier study left, which fails if they are of other terms.
    pub fn reopen(&mut self) -> Result<()> {
        let advice = |error| anyhow!("{error:#}\nTo begin anew pass --force, or choose another folder.");
        for path in self.found() {
            self.all.push(Batch::in_file(&path, &self.parameter).map_err(advice)?);
            self.complete(self.all.len() - 1, false).map_err(advice)?;
        }
        let has_run =
            |name: &&str| self.all.iter().any(|batch| batch.machines.iter().any(|machine| machine == name));
        for name in self.work.externals.names().filter(has_run) {
            show::warning(format_args!(
                "the earlier runs of {name} are kept; if its program has changed, pass --force"
            ));
        }
        Ok(())
    }

    pub fn run(&mut self, round: &Round, timeout: f64) -> Result<()> {
        let (start, timeout) = (Instant::now(), Some(Duration::from_millis((timeout * 1e3).ceil() as u64)));
        let has_run = |batch: &Batch| {
            batch.machines.contains(&round.machines[0]) && batch.sizes.contains(&round.sizes[0])
        };
        if let Some(at) = self.all.iter().position(has_run).filter(|_| round.is_retry) {
            self.all[at].timeout = timeout;
            return self.complete(at, true);
        }
        // An input may be too large to compute, and that is no fault of the program.
        if let Some(Err(problem)) =
            self.at(&round.sizes).corpus()?.items().last().map(|item| memory_cap::load(&item).map(drop))
        {
            let why = problem.message.lines().next().unwrap_or_default();
            show::warning(format_args!(
                "the sizes end before {}{}: {}",
                round.sizes[0],
                self.with_fix(),
                plain(why)
            ));
            self.schedule.end();
            return Ok(());
        }
        let goes_on = |last: &Batch| {
            last.is_open && last.machines == round.machines && last.sizes.last() < round.sizes.first()
        };
        if !self.all.last().is_some_and(goes_on) {
            self.all.push(Batch { machines: round.machines.clone(), ..Batch::default() });
        }
        let at = self.all.len() - 1;
        self.all[at].sizes.extend(&round.sizes);
        self.all[at].timeout = timeout;
        self.complete(at, true)?;
        self.schedule.charge(round, start.elapsed().as_secs_f64());
        Ok(())
    }

    /// Takes the budget's timeout out of the files where no run reached it, so that they can be rerun on a
    /// slower computer.
    pub fn close(&mut self) -> Result<()> {
        for at in 0..self.all.len() {
            let usual = Some(self.work.choices.plan().timeout);
            if self.all[at].is_open && self.all[at].timeout < usual {
                self.all[at].timeout = usual;
                self.complete(at, true)?;
            }
        }
        Ok(())
    }

    /// Runs what the file lacks of its batch, and notes its records.
    fn complete(&mut self, at: usize, extend: bool) -> Result<()> {
        let (batch, path) = (&self.all[at], self.path(at));
        let mut work = self.at(&batch.sizes);
        work.choices.machines = Some(batch.machines.join(",").parse().map_err(anyhow::Error::msg)?);
        work.choices.timeout = batch.timeout;
        work.externals.keep(|name| batch.machines.iter().any(|machine| machine == name));
        let summary =
            work.run(work.corpus()?, &path, Saving { resume: true, extend, ..Saving::default() })?;
        self.status.raise(summary.status);
        self.all[at].is_open = true;
        Reader::open(&path)?.for_each(|record| {
            self.all[at].is_open &= record.result != Verdict::Limit { limit: LimitName::Time };
            self.schedule.note(record);
            Ok(())
        })
    }
}

impl Batch {
    fn in_file(path: &Path, parameter: &str) -> Result<Self> {
        let settings = Reader::open(path)?.header.settings;
        let sizes = settings.list("param").first().and_then(|param| param.parse::<Param>().ok());
        let sizes = sizes.filter(|sizes| sizes.name == parameter);
        Ok(Self {
            machines: settings.list("machines").into_iter().map(str::to_owned).collect(),
            sizes: sizes.with_context(|| format!("{} has no sizes {parameter}", path.display()))?.values,
            timeout: settings
                .get("timeout")
                .parse()
                .ok()
                .and_then(|time| Duration::try_from_secs_f64(time).ok()),
            is_open: false,
        })
    }
}
