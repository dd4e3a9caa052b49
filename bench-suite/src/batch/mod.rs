//! Batches: terms are shared out among jobs, and their records saved as they finish.

pub mod computed;
pub mod external;
pub mod jobs;
pub mod measure;
pub mod memory_cap;
mod output;
mod resume;
pub mod retry;
pub mod run;
mod summary;
pub mod turing;
pub mod upgrade;

use std::fmt::Display;
use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use indicatif::ProgressBar;
use jobs::MESSAGES;
use measure::{Measuring, Sink};
pub use output::Output;
pub use output::lock;
use rayon::prelude::*;
pub use resume::Progress;
pub use summary::Summary;
use xxhash_rust::xxh3::Xxh3Default;

use crate::corpus::{Corpus, PendingTerm};
use crate::host::signals;
use crate::results::{Digest, Footer, Header, Record};
use crate::show;

const PROGRESS: [&str; 2] =
    ["{bar:32} {human_pos}/{human_len} runs, {elapsed}", "{spinner} {human_pos} runs, {elapsed}"];

/// The bytes of a job's records at which it writes them if it can, and at which it waits until it can.
const WRITE_AT: usize = 1 << 17;
const WAIT_AT: usize = 1 << 20;

/// What one job has finished. Each has its own, on its own cache lines, so that jobs share nothing.
#[derive(Default)]
#[repr(align(128))]
struct JobRecords {
    unwritten: Vec<u8>,
    summary: Summary,
}

struct Batch {
    output: Output,
    by_job: Vec<Mutex<JobRecords>>,
    bar: ProgressBar,
    warnings: AtomicU64,
    errors: AtomicU64,
}

impl Sink for &Batch {
    fn record(&mut self, record: &mut Record) {
        let mut finished = lock(&self.by_job[rayon::current_thread_index().unwrap_or(0)]);
        record.push_line(&mut finished.unwritten);
        finished.summary.add(record);
        // While another job writes, this one goes on, up to a point.
        let file = match finished.unwritten.len() {
            ..WRITE_AT => None,
            WRITE_AT..WAIT_AT => self.output.try_lock(),
            _ => Some(self.output.lock()),
        };
        if let Some(mut file) = file {
            self.write(&mut finished, &mut file);
        }
    }

    fn warning(&mut self, message: &dyn Display) {
        if self.warnings.fetch_add(1, Relaxed) < MESSAGES {
            self.bar.suspend(|| show::warning(message));
        }
    }

    fn error(&mut self, message: &dyn Display) {
        if self.errors.fetch_add(1, Relaxed) < MESSAGES {
            self.bar.suspend(|| show::error(message));
        }
    }
}

/// Ends the process without waiting for the runs under way, which can take minutes.
pub fn abandon(bar: &ProgressBar, why: impl Display, code: i32) -> ! {
    bar.finish_and_clear();
    // A study goes on by default.
    let how = if show::progress::is_held() { "without" } else { "with --resume in place of" };
    show::progress::release();
    show::note(format_args!(
        "{why}\nWhat was saved is safe. To go on, repeat the command {how} any --force."
    ));
    signals::exit(code)
}

impl Batch {
    /// On a failure the file stays locked to the end, so that nothing follows a torn line.
    fn write(&self, finished: &mut JobRecords, file: &mut File) {
        file.write_all(&finished.unwritten).unwrap_or_else(|error| self.fail(&error));
        finished.unwritten.clear();
    }

    fn fail(&self, error: &io::Error) -> ! {
        abandon(&self.bar, format_args!("error: {}: {error}", self.output.failure()), 2)
    }

    /// Saves what the jobs have finished, and stops if a signal has given an exit code.
    fn tick(&self, exit_code: Option<i32>, earlier: u64) {
        let mut records = earlier;
        for finished in &self.by_job {
            let mut finished = lock(finished);
            self.write(&mut finished, &mut self.output.lock());
            records += finished.summary.records;
        }
        if let Err(error) = self.output.sync_ahead() {
            let _no_more_writes = self.output.lock();
            self.fail(&error);
        }
        self.bar.set_position(records);
        if let Some(code) = exit_code {
            let _no_more_writes = self.output.lock();
            abandon(
                &self.bar,
                format_args!(
                    "Stopped with {} in {}.",
                    show::number::counted(records, "record"),
                    self.output.path.display()
                ),
                code,
            );
        }
    }
}

/// Jobs take turns at the corpus, so each takes several terms, more as the batch proves long. An idle
/// job steals from another's chunk, so a long run holds no term back for good.
pub fn chunks<T>(mut items: impl Iterator<Item = T>) -> impl Iterator<Item = Vec<T>> {
    let chunk = move |turn: usize| items.by_ref().take((turn / 16).clamp(1, 128)).collect::<Vec<T>>();
    (0..).map(chunk).take_while(|chunk| !chunk.is_empty())
}

/// Runs what `progress` has not done of this header's share of the corpus.
pub fn run(
    corpus: &Corpus,
    header: &Header,
    measuring: Measuring,
    output: Output,
    progress: Progress,
) -> Result<Summary> {
    let pool = jobs::pool(header.jobs)?;
    let by_job = (0..header.jobs).map(|_| Mutex::default()).collect();
    let bar = jobs::progress_bar(|| corpus.runs(), header.shard, PROGRESS)?;
    let batch = Batch { output, by_job, bar, warnings: 0.into(), errors: 0.into() };
    let signals = signals::defer()?;
    let mut streams = Xxh3Default::new();
    let note_stream = |pending: &PendingTerm<'_>| {
        if pending.entry.is_stream() {
            pending.feed(&mut streams);
            streams.write(b"\n");
        }
    };
    let ours = |pending: &PendingTerm<'_>| {
        header.shard.is_none_or(|shard| shard.holds(pending.index))
            && progress.missing(pending).next().is_some()
    };
    let items = corpus.items().inspect(note_stream).filter(ours);
    let measure = |pending: PendingTerm<'_>| {
        measure::measure(
            &pending,
            progress.missing(&pending),
            measuring,
            progress.first_answer(&pending),
            &mut &batch,
        )
    };
    let measure_all = || {
        chunks(items).par_bridge().for_each(|items| items.into_par_iter().with_max_len(1).for_each(measure))
    };
    jobs::run_with_ticks(
        || pool.install(measure_all),
        || batch.tick(signals.exit_code(), progress.summary.records),
    );
    batch.tick(None, progress.summary.records);
    batch.bar.finish_and_clear();
    jobs::note_unshown(batch.warnings.load(Relaxed), "more warning");
    jobs::note_unshown(batch.errors.load(Relaxed), "more error");
    let (mut summary, unchanged) = (progress.summary, progress.finished);
    let earlier = summary.records;
    batch.by_job.iter().for_each(|finished| summary.merge(std::mem::take(&mut lock(finished).summary)));
    if !unchanged || summary.records > earlier {
        let streams = corpus.has_streams().then(|| Digest(streams.finish()));
        batch.output.close(&Footer { finished: true, records: summary.records, streams })?;
    }
    Ok(summary)
}
