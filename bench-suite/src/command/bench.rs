//! `liam bench`: a corpus, in parallel, into a results file.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::work::{Saving, Work};
use crate::corpus::Corpus;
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
    /// The results file to write, in JSON Lines
    #[arg(short, long, value_name = "FILE.jsonl", required_unless_present = "list")]
    output: Option<PathBuf>,
    #[command(flatten)]
    saving: Saving,
    /// List the terms that would be run, and what they show
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    work: Work,
}

impl Bench {
    pub fn execute(self) -> Result<Status> {
        let corpus = self.work.corpus()?;
        let Some(path) = self.output.as_ref().filter(|_| !self.list) else { return self.list(&corpus) };
        let summary = self.work.run(corpus, path, self.saving)?;
        let mut out = ToTheEnd(show::stdout());
        write!(out, "{summary}")?;
        out.flush()?;
        show::note(format_args!("\n{} in {}", number::counted(summary.records, "record"), path.display()));
        Ok(summary.status)
    }

    fn list(&self, corpus: &Corpus) -> Result<Status> {
        let (mut out, mut explained) = (show::stdout(), None);
        for item in
            corpus.items().filter(|item| self.saving.shard.is_none_or(|shard| shard.holds(item.index)))
        {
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
