//! A search's terms, in the chunks that jobs take.

use std::ops::Range;

use super::coverage::Coverage;
use crate::batch;
use crate::corpus::{Corpus, PendingTerm};
use crate::plan::Plan;
use crate::results::Shard;
use crate::sizes::List;

/// Closed terms are dealt to jobs and shards in blocks of so many. Summaries on disk depend on it.
const BLOCK: u64 = 1 << 14;

pub enum Terms {
    Closed(Vec<List>, Plan),
    Inputs(Box<Corpus>),
}

pub(super) struct Block<'s> {
    pub list: &'s List,
    pub plan: &'s Plan,
    /// The index in the search of the list's first term.
    pub first: u64,
    pub ranks: Range<u64>,
}

/// What a job takes at once.
pub(super) enum Chunk<'s> {
    Block(Block<'s>),
    Items(Vec<PendingTerm<'s>>),
}

impl Chunk<'_> {
    fn end(&self) -> u64 {
        match self {
            Self::Block(block) => block.first + block.ranks.end,
            Self::Items(items) => items.last().map_or(0, |pending| pending.index + 1),
        }
    }
}

/// Each chunk comes with the indices that are covered once it is done: all since the chunk before.
pub(super) type Chunks<'s> = Box<dyn Iterator<Item = (Chunk<'s>, Range<u64>)> + Send + 's>;

fn blocks<'s>(lists: &'s [List], plan: &'s Plan) -> impl Iterator<Item = Block<'s>> + Send {
    let mut next = 0;
    lists.iter().flat_map(move |list| {
        let (first, count) = (next, list.terms.count());
        next += count;
        let block = move |start: u64| Block { list, plan, first, ranks: start..count.min(start + BLOCK) };
        (0..count).step_by(BLOCK as usize).map(block)
    })
}

impl Terms {
    /// How many there are, if counting them is quick.
    pub(super) fn count(&self) -> Option<u64> {
        match self {
            Self::Closed(lists, _) => Some(lists.iter().map(|list| list.terms.count()).sum()),
            // A search's corpus has one machine, and so a run a term.
            Self::Inputs(corpus) => corpus.runs(),
        }
    }

    /// The terms of `shard` that are not yet covered.
    pub(super) fn chunks(&self, shard: Option<Shard>, covered: Coverage) -> Chunks<'_> {
        let is_due = move |number: u64, index: u64| {
            shard.is_none_or(|shard| shard.holds(number)) && !covered.contains(index)
        };
        let chunks: Box<dyn Iterator<Item = Chunk<'_>> + Send> = match self {
            Self::Closed(lists, plan) => {
                let numbered = (0..).zip(blocks(lists, plan));
                let due =
                    numbered.filter(move |(number, block)| is_due(*number, block.first + block.ranks.start));
                Box::new(due.map(|(_, block)| Chunk::Block(block)))
            }
            Self::Inputs(corpus) => {
                let due = corpus.items().filter(move |pending| is_due(pending.index, pending.index));
                Box::new(batch::chunks(due).map(Chunk::Items))
            }
        };
        let mut given = 0;
        Box::new(chunks.fuse().map(move |chunk| {
            let indices = std::mem::replace(&mut given, chunk.end())..chunk.end();
            (chunk, indices)
        }))
    }
}
