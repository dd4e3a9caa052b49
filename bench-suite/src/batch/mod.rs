//! Batches: terms are dealt to jobs, and their records saved as they finish.

pub mod decode;
pub mod external;
pub mod jobs;
pub mod measure;
mod output;
mod resume;
pub mod retry;
pub mod room;
pub mod run;
mod summary;
pub mod turing;
pub mod upgrade;

use std::fmt::Display;
use std::hash::Hasher;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use indicatif::ProgressBar;
use jobs::MESSAGES;
use measure::{Manner, Sink};
pub use output::Output;
pub use output::lock;
use rayon::prelude::*;
pub use resume::Progress;
pub use summary::Summary;
use xxhash_rust::xxh3::Xxh3Default;

use crate::corpus::{Corpus, Item};
use crate::host::signals;
use crate::results::{Digest, Footer, Header, Record};
use crate::show;

const PROGRESS: [&str; 2] =
    ["{bar:32} {human_pos}/{human_len} runs, {elapsed}", "{spinner} {human_pos} runs, {elapsed}"];

/// What one job has finished. Each has its own, on its own cache lines, so that jobs share nothing.
#[derive(Default)]
#[repr(align(128))]
struct Desk {
    unwritten: Vec<u8>,
    summary: Summary,
}

struct Batch {
    output: Output,
    desks: Vec<Mutex<Desk>>,
    bar: ProgressBar,
    warnings: AtomicU64,
    errors: AtomicU64,
}

impl Sink for &Batch {
    fn record(&mut self, record: Record) {
        let mut desk = lock(&self.desks[rayon::current_thread_index().unwrap_or(0)]);
        record.push_line(&mut desk.unwritten);
        desk.summary.add(record);
        if desk.unwritten.len() > 1 << 17 {
            self.write(&mut desk);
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
    fn write(&self, desk: &mut Desk) {
        // The lock is held to the end, so that nothing follows a torn line.
        let mut file = self.output.lock();
        if let Err(error) = std::io::Write::write_all(&mut *file, &desk.unwritten) {
            abandon(&self.bar, format_args!("error: {}: {error}", self.output.failure()), 2);
        }
        desk.unwritten.clear();
    }

    /// Saves what the jobs have finished, and stops if a signal has given an exit code.
    fn tick(&self, exit_code: Option<i32>, earlier: u64) {
        let mut records = earlier;
        for desk in &self.desks {
            let mut desk = lock(desk);
            self.write(&mut desk);
            records += desk.summary.records;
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
/// job steals from another's handful, so a long run holds no term back for good.
pub fn handfuls<T>(mut items: impl Iterator<Item = T>) -> impl Iterator<Item = Vec<T>> {
    let handful = move |turn: usize| items.by_ref().take((turn / 16).clamp(1, 128)).collect::<Vec<T>>();
    (0..).map(handful).take_while(|handful| !handful.is_empty())
}

/// Runs what `progress` has not done of this header's share of the corpus.
pub fn run(
    corpus: &Corpus,
    header: &Header,
    manner: Manner,
    output: Output,
    progress: Progress,
) -> Result<Summary> {
    let pool = jobs::pool(header.jobs)?;
    let desks = (0..header.jobs).map(|_| Mutex::default()).collect();
    let bar = jobs::progress_bar(|| corpus.runs(), header.shard, PROGRESS)?;
    let batch = Batch { output, desks, bar, warnings: 0.into(), errors: 0.into() };
    let signals = signals::defer()?;
    let mut streams = Xxh3Default::new();
    let note_stream = |item: &Item<'_>| {
        if item.entry.is_stream() {
            item.feed(&mut streams);
            streams.write(b"\n");
        }
    };
    let ours = |item: &Item<'_>| {
        header.shard.is_none_or(|shard| shard.holds(item.index)) && progress.missing(item).next().is_some()
    };
    let items = corpus.items().inspect(note_stream).filter(ours);
    let measure = |item: Item<'_>| {
        measure::measure(&item, progress.missing(&item), manner, progress.first_answer(&item), &mut &batch)
    };
    let deal = || {
        handfuls(items).par_bridge().for_each(|items| items.into_par_iter().with_max_len(1).for_each(measure))
    };
    jobs::attend(|| pool.install(deal), || batch.tick(signals.exit_code(), progress.summary.records));
    batch.tick(None, progress.summary.records);
    batch.bar.finish_and_clear();
    jobs::note_unshown(batch.warnings.load(Relaxed), "more warning");
    jobs::note_unshown(batch.errors.load(Relaxed), "more error");
    let (mut summary, unchanged) = (progress.summary, progress.finished);
    let earlier = summary.records;
    batch.desks.iter().for_each(|desk| summary.merge(std::mem::take(&mut lock(desk).summary)));
    if !unchanged || summary.records > earlier {
        let streams = corpus.has_streams().then(|| Digest(streams.finish()));
        batch.output.close(&Footer { finished: true, records: summary.records, streams })?;
    }
    Ok(summary)
}
