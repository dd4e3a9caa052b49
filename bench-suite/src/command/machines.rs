//! `liam machines`: what there is to choose from.

use std::io::Write;

use anyhow::Result;
use clap::Args;
use liam_engine::Machine;
use serde_json::json;

use crate::show;
use crate::status::Status;

/// List the machines, and how each counts its space
#[derive(Args, Debug)]
pub struct Machines {
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

impl Machines {
    pub fn execute(self) -> Result<Status> {
        let mut out = show::stdout();
        for machine in Machine::ALL {
            let (name, summary, cells, nf) =
                (machine.name(), machine.summary(), machine.space(), machine.normalises());
            if self.json {
                let bits = machine.has_bits();
                writeln!(
                    out,
                    "{}",
                    json!({ "name": name, "summary": summary, "cells": cells, "nf": nf, "bits": bits })
                )?;
            } else {
                writeln!(
                    out,
                    "{name:17} {summary}{}\n{:17}   cells: {cells}{}",
                    if nf { " (has --nf)" } else { "" },
                    "",
                    if machine.has_bits() { "" } else { "; no bits" }
                )?;
            }
        }
        if !self.json {
            writeln!(
                out,
                "\nNeither the IAM nor the KAM always wins on space: try the families `redexes` and `powers`."
            )?;
        }
        out.flush()?;
        Ok(Status::Done)
    }
}
