//! `liam run --print`: each term's result, alone and whole.

use std::io::Write;

use anyhow::Result;
use liam_engine::Answer;
use liam_engine::data::Io;

use crate::batch::run::Run;
use crate::batch::{decode, room, turing};
use crate::corpus::{Corpus, Item};
use crate::results::words;
use crate::show;
use crate::status::Status;

pub fn results(corpus: &Corpus) -> Result<Status> {
    let (mut out, mut status) = (show::stdout(), Status::Done);
    let printed = corpus.items().try_for_each(|item| result(&item, &mut out, &mut status));
    status.despite(printed)
}

fn result(item: &Item<'_>, out: &mut impl Write, status: &mut Status) -> Result<()> {
    let case = match room::load(item) {
        Ok(case) => case,
        Err(problem) => {
            show::error(problem);
            status.raise(Status::BadInput);
            return Ok(());
        }
    };
    case.warnings.iter().for_each(show::warning);
    let (plan, name) = (&item.entry.plan, show::plain(&item.name()).into_owned());
    let run = match Run::make(plan.machines[0], &case.term, plan) {
        Ok(run) => run,
        Err(message) => {
            show::error(format_args!("{name}: {}: {message}", plan.machines[0]));
            status.raise(Status::BadInput);
            return Ok(());
        }
    };
    let mut complaint = run.flaw().map(str::to_owned);
    if let Answer::Limit(_) = run.answer() {
        status.raise(Status::Limit);
    }
    match (run.computed(), item.entry.shaping.io) {
        _ if let Some(encoded) = &case.turing
            && let (Some(state), tape) = turing::decode(encoded, &run.answer().into()) =>
        {
            writeln!(out, "{}", tape.unwrap_or(state))?;
        }
        (Some(term), Some(io)) => {
            let output = io.decode(&term);
            complaint = complaint.or(decode::complaint(io, &output));
            out.write_all(&output.text)?;
            out.write_all(if io == Io::Bits { b"\n" } else { b"" })?;
        }
        (Some(term), None) => writeln!(out, "{term}")?,
        (None, _) => writeln!(out, "{}", words::describe(&run.answer().into()))?,
    }
    status.raise(if complaint.is_some() { Status::Wrong } else { Status::Done });
    out.flush()?;
    if let Some(complaint) = complaint {
        show::error(format_args!("{name}: {complaint}"));
    } else if let Answer::Limit(_) = run.answer() {
        show::note(format_args!("{name}: not all was computed; {}", words::describe(&run.answer().into())));
    }
    Ok(())
}
