//! `liam gen`: prints generated terms, one a line.

use std::io::Write;

use anyhow::Result;
use clap::Subcommand;
use liam_engine::generate::Family;

use crate::corpus::{self, RandomKind};
use crate::plan::units;
use crate::show::{self, table::Table};
use crate::sizes::{List, Sizes};
use crate::status::Status;

#[derive(Debug, Subcommand)]
pub enum Generate {
    /// Members of a family that grows; with no NAME, the list of families
    #[command(after_help = "Examples:\n  liam gen family\n  liam gen family powers 4 8 12 | liam run -")]
    Family {
        #[arg(value_parser = corpus::family, requires = "sizes")]
        name: Option<&'static Family>,
        /// The members to print
        #[arg(value_name = "N")]
        sizes: Vec<u32>,
        /// List the families
        #[arg(long, conflicts_with = "name")]
        list: bool,
    },
    /// Seeded random closed terms
    #[command(after_help = "Example:\n  liam gen random --size 40 --count 1000 --seed 7 --kind redex-rich")]
    Random {
        /// The nodes of each term
        #[arg(long, value_name = "N")]
        size: u32,
        /// How many terms
        #[arg(long, value_name = "N", default_value = "1", value_parser = units::count)]
        count: u64,
        /// The same seed gives the same terms
        #[arg(long, value_name = "N", default_value = "0")]
        seed: u64,
        #[arg(long, default_value = "uniform")]
        kind: RandomKind,
    },
    /// Every closed term of some sizes, in bits of binary λ-calculus or in nodes
    #[command(
        mut_group("Sizes", |sizes| sizes.required(true)),
        after_help = "Examples:
  liam gen closed --nodes 2..6
  liam gen closed --bits 24 | liam bench - --nf -m kam --prove -o census.jsonl"
    )]
    Closed(Sizes),
}

impl Generate {
    pub fn execute(self) -> Result<Status> {
        let mut out = show::stdout();
        match self {
            Self::Family { name: None, .. } => {
                let mut table = Table::new(["family", "what it shows"]);
                Family::ALL
                    .iter()
                    .for_each(|family| table.push([family.name().into(), family.summary().into()]));
                write!(out, "{table}")?;
            }
            Self::Family { name: Some(family), sizes, .. } => {
                for n in sizes {
                    writeln!(out, "{}", family.term(n)?)?;
                }
            }
            Self::Random { size, count, seed, kind } => {
                let terms = kind.terms(size, seed)?;
                (0..count).try_for_each(|number| writeln!(out, "{}", terms.get(number)))?;
            }
            Self::Closed(sizes) => {
                for List { terms, .. } in sizes.lists().map_err(anyhow::Error::msg)? {
                    (0..).map_while(|rank| terms.get(rank)).try_for_each(|term| writeln!(out, "{term}"))?;
                }
            }
        }
        out.flush()?;
        Ok(Status::Done)
    }
}
