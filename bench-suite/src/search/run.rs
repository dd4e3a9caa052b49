//! Running a search on several jobs.

use std::fmt::Display;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use indicatif::ProgressBar;
use liam_engine::search::{Judge, Ruling};
use liam_engine::{Goal, Limit, Limits, Machine};

use super::by::By;
use super::coverage::Coverage;
use super::save::{Save, Saver};
use super::summary::Summary;
use super::tally::Written;
use super::terms::{Block, Chunk, Chunks, Terms};
use crate::batch::jobs::{self, MESSAGES};
use crate::batch::{self, lock, memory_cap};
use crate::corpus::PendingTerm;
use crate::host::memory;
use crate::plan::Plan;
use crate::show;

const PROGRESS: [&str; 2] = [
    "{bar:32} {human_pos}/{human_len} terms, {elapsed}, {eta} left",
    "{spinner} {human_pos} terms, {elapsed}",
];

pub struct Search {
    pub terms: Terms,
    pub by: By,
    /// Whether all sizes are ranked as one.
    pub together: bool,
}

impl Search {
    /// Fails if a machine cannot reach some term's goal.
    pub fn check(&self) -> Result<()> {
        let check = |plan: &Plan| self.by.judge(plan.goal, plan.limits()).map(drop);
        match &self.terms {
            Terms::Closed(_, plan) => check(plan),
            Terms::Inputs(corpus) => corpus.entries.iter().try_for_each(|entry| check(&entry.plan)),
        }
    }

    fn key(&self, size: u64) -> Option<u64> {
        (!self.together).then_some(size)
    }

    /// Adds to `summary` the terms of its shard that it has not covered.
    pub fn run(&self, mut summary: Summary, save: Option<Save<'_>>) -> Result<Summary> {
        if summary.is_finished() {
            return Ok(summary);
        }
        if let Terms::Closed(lists, _) = &self.terms {
            lists.iter().for_each(|list| _ = summary.tallies.entry(self.key(list.size.into())).or_default());
        }
        let (shard, count) = (summary.header.shard, summary.header.jobs);
        let jobs = Jobs {
            search: self,
            chunks: self.terms.chunks(shard, summary.closing.covered.clone()).into(),
            bar: jobs::progress_bar(|| self.terms.count(), shard, PROGRESS)?.with_position(summary.terms()),
            summary: summary.into(),
            messages: 0.into(),
        };
        jobs.bar.reset_eta();
        jobs.run(count, save)?;
        jobs::note_unshown(jobs.messages.load(Relaxed), "more message");
        let mut summary = lock(&jobs.summary).clone();
        (summary.closing.finished, summary.closing.covered) = (true, Coverage::default());
        Ok(summary)
    }
}

/// What the jobs share.
struct Jobs<'s> {
    search: &'s Search,
    chunks: Mutex<Chunks<'s>>,
    summary: Mutex<Summary>,
    bar: ProgressBar,
    messages: AtomicU64,
}

/// A job's judge, kept for as long as the goal and limits stay the same.
#[derive(Default)]
struct KeptJudge(Option<((Goal, Limits), Judge)>);

impl KeptJudge {
    /// `allowance` is the memory that a cap on the process leaves for a run.
    fn of(&mut self, by: By, plan: &Plan, allowance: u64) -> &mut Judge {
        let wanted @ (goal, limits) = (plan.goal, plan.limits().bytes(allowance));
        self.0.take_if(|(kept, _)| *kept != wanted);
        let new = || (wanted, by.judge(goal, limits).expect("the search has been checked"));
        &mut self.0.get_or_insert_with(new).1
    }
}

#[inline]
fn warn_of_cap(ruling: &Ruling, plan: &Plan, allowance: u64) {
    if allowance < plan.max_memory && matches!(ruling, Ruling::Undecided(Limit::Memory)) {
        memory_cap::warn_of_cap(allowance);
    }
}

impl Jobs<'_> {
    fn run(&self, count: usize, save: Option<Save<'_>>) -> Result<()> {
        let mut saver = save.map(|save| Saver::start(save, &lock(&self.summary))).transpose()?;
        let pool = jobs::pool(count)?;
        let tick = || {
            self.bar.set_position(lock(&self.summary).terms());
            if let Some(Err((why, code))) = saver.as_mut().map(|saver| saver.tick(&self.summary)) {
                batch::abandon(&self.bar, why, code);
            }
        };
        jobs::run_with_ticks(|| drop(pool.broadcast(|_| self.work())), tick);
        self.bar.finish_and_clear();
        Ok(())
    }

    fn work(&self) {
        let mut judge = KeptJudge::default();
        let next_chunk = || lock(&self.chunks).next();
        while let Some((chunk, indices)) = next_chunk() {
            match chunk {
                Chunk::Block(block) => self.sweep(&mut judge, block, indices),
                Chunk::Items(items) => self.rule(&mut judge, &items, indices),
            }
        }
    }

    fn sweep(
        &self,
        judge: &mut KeptJudge,
        Block { list, plan, first, ranks }: Block<'_>,
        indices: Range<u64>,
    ) {
        let key = self.search.key(list.size.into());
        let (quota, mut tally) = {
            let summary = lock(&self.summary);
            (summary.quota, summary.tallies[&key].branch())
        };
        let write = |rank: u64| Written {
            name: format!("closed-{}/{rank}", list.label),
            term: list.terms.get(rank).map(|term| term.to_string()).unwrap_or_default(),
        };
        let allowance = memory::allowance(plan.max_memory, 0);
        judge.of(self.search.by, plan, allowance).sweep(&list.terms, ranks, |rank, ruling| {
            warn_of_cap(&ruling, plan, allowance);
            tally.add(quota, first + rank, ruling, || write(rank));
        });
        let mut summary = lock(&self.summary);
        summary.tallies.entry(key).or_default().join(quota, tally);
        summary.closing.covered.add(indices);
    }

    fn rule(&self, judge: &mut KeptJudge, items: &[PendingTerm<'_>], indices: Range<u64>) {
        let mut rulings: Vec<(&PendingTerm<'_>, u64, Ruling)> = Vec::with_capacity(items.len());
        for pending in items {
            match memory_cap::load(pending) {
                Ok(loaded) => {
                    loaded.warnings.iter().for_each(|warning| self.say(show::warning, warning));
                    let plan = &pending.entry.plan;
                    let allowance = memory_cap::allowance(plan.max_memory, Machine::KAM, &loaded.term);
                    let ruling = judge.of(self.search.by, plan, allowance).rule(&loaded.term);
                    warn_of_cap(&ruling, plan, allowance);
                    rulings.push((pending, loaded.term.size() as u64, ruling));
                }
                Err(problem) => self.say(show::error, problem),
            }
        }
        let mut summary = lock(&self.summary);
        summary.closing.unreadable += (items.len() - rulings.len()) as u64;
        for (pending, size, ruling) in rulings {
            // Few terms are kept, so reading those again is cheaper than holding them all.
            let term = || pending.load().map(|loaded| loaded.term.to_string()).unwrap_or_default();
            let quota = summary.quota;
            let tally = summary.tallies.entry(self.search.key(size)).or_default();
            tally.add(quota, pending.index, ruling, || Written { name: pending.name(), term: term() });
        }
        summary.closing.covered.add(indices);
    }

    fn say<M: Display>(&self, show: fn(M), message: M) {
        if self.messages.fetch_add(1, Relaxed) < MESSAGES {
            self.bar.suspend(|| show(message));
        }
    }
}
