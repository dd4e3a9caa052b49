//! What batches and searches share: the jobs, and the thread that looks after them.

use std::io::IsTerminal;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::host::memory;
use crate::results::Shard;
use crate::show::{self, number};

/// How often finished work is saved, and signals looked for.
const TICK: Duration = Duration::from_millis(20);

/// Messages of one kind beyond this many are only counted.
pub const MESSAGES: u64 = 20;

/// So many jobs, each with its share of any cap on memory.
pub fn pool(jobs: usize) -> Result<ThreadPool> {
    memory::share_among(jobs);
    ThreadPoolBuilder::new().num_threads(jobs).build().context("cannot start the jobs")
}

/// Does `work` on another thread, and calls `tick` on this one until it ends.
pub fn run_with_ticks(work: impl FnOnce() + Send, mut tick: impl FnMut()) {
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let _until_the_end = working;
            work();
        });
        while ended.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
            tick();
        }
    });
}

/// A bar over the shard's part of `count`, or a spinner where that is unknown. Counting can take
/// long, so it is done only for a terminal.
pub fn progress_bar(
    count: impl FnOnce() -> Option<u64>,
    shard: Option<Shard>,
    [bar_style, spinner_style]: [&str; 2],
) -> Result<ProgressBar> {
    if !std::io::stderr().is_terminal() || show::progress::is_held() {
        return Ok(ProgressBar::hidden());
    }
    let shards = shard.map_or(1, |shard| shard.count.into());
    let (bar, style) = match count() {
        Some(count) => (ProgressBar::new(count.div_ceil(shards)), bar_style),
        None => (ProgressBar::no_length(), spinner_style),
    };
    Ok(bar.with_style(ProgressStyle::with_template(style)?))
}

/// Says how many of `count` messages were not shown.
pub fn note_unshown(count: u64, kind: &str) {
    if let Some(more @ 1..) = count.checked_sub(MESSAGES) {
        show::note(format_args!("… and {}", number::counted(more, kind)));
    }
}
