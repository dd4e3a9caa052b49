//! `liam convert`: terms in another notation.

use std::io::{IsTerminal, Write};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use liam_engine::Term;
use liam_engine::syntax::{self, Unprintable};

use super::inputs::{Inputs, Single};
use crate::plan::Choices;
use crate::show;
use crate::status::Status;

/// Print terms in another notation
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  liam convert program.lam --to debruijn
  liam convert --with std -e 'add {2} {3}' --to named
  liam convert adder.tm --tape '11 1' --to program
  liam convert --from blc -e 0000110 --to named
  liam convert -e '(\x. x x) (\y. y)' --to net | dot -Tsvg > net.svg")]
pub struct Convert {
    #[command(flatten)]
    inputs: Inputs,
    /// The notation to print
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// Write each t[x <- u] and `let` as (\x. t) u, for tools that know only the λ-calculus
    #[arg(long)]
    pure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Target {
    /// \x. x x
    Named,
    /// \1 1
    Debruijn,
    /// Binary λ-calculus as text
    Blc,
    /// Binary λ-calculus, packed; one term
    Blc8,
    /// A Turing machine as a program with named definitions
    Program,
    /// The term's graph, for Graphviz
    Dot,
    /// The call-by-name proof net, for Graphviz
    Net,
}

impl Convert {
    pub fn execute(self) -> Result<Status> {
        let mut out = show::stdout();
        if self.to == Target::Program {
            ensure!(!self.pure, "--pure is for terms, and a program has definitions; try --to named");
            let Single { name, turing, .. } = self.inputs.single(&Choices::default())?;
            let encoded = turing
                .with_context(|| format!("{} is no Turing machine; try --to named", show::plain(&name)))?;
            out.write_all(encoded.program.as_bytes())?;
            out.flush()?;
            return Ok(Status::Done);
        }
        let mut print = |name: &str, term: Term| {
            match self.bytes(if self.pure { term.without_es() } else { term }) {
                Ok(bytes) => out.write_all(&bytes)?,
                Err(error) => {
                    show::error(format_args!("{}: {error}", show::plain(name)));
                    return Ok(Status::BadInput);
                }
            }
            Ok(Status::Done)
        };
        let status = if self.to == Target::Blc8 {
            if std::io::stdout().is_terminal() {
                bail!("blc8 is not text; send it to a file with `> term.blc8`");
            }
            let Single { name, term, .. } = self.inputs.single(&Choices::default())?;
            print(&name, term)?
        } else {
            self.inputs.for_each(|item, term| print(&item.name(), term))?
        };
        out.flush()?;
        Ok(status)
    }

    fn bytes(&self, term: Term) -> Result<Vec<u8>, Unprintable> {
        let text = match self.to {
            Target::Blc8 => return syntax::to_packed(&term),
            Target::Named | Target::Program => format!("{term}\n"),
            Target::Debruijn => syntax::to_de_bruijn(&term)? + "\n",
            Target::Blc => syntax::to_bits(&term)? + "\n",
            Target::Net => liam_engine::theory::net_to_dot(&term)?,
            Target::Dot => syntax::to_dot(&term),
        };
        Ok(text.into_bytes())
    }
}
