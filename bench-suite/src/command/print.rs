//! `liam run --print`: each term's result, alone and whole.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::Result;
use liam_engine::data::Io;
use liam_engine::{Answer, Machine, Term};

use crate::batch::run::Run;
use crate::batch::{computed, memory_cap, turing};
use crate::corpus::{Corpus, PendingTerm};
use crate::plan::Plan;
use crate::results::words;
use crate::show;
use crate::status::Status;

pub fn results(corpus: &Corpus) -> Result<Status> {
    let (mut out, mut status) = (show::stdout(), Status::Done);
    let printed = corpus.items().try_for_each(|pending| result(&pending, &mut out, &mut status));
    status.despite(printed)
}

fn result(pending: &PendingTerm<'_>, out: &mut impl Write, status: &mut Status) -> Result<()> {
    let loaded = match memory_cap::load(pending) {
        Ok(loaded) => loaded,
        Err(problem) => {
            show::error(problem);
            status.raise(Status::BadInput);
            return Ok(());
        }
    };
    loaded.warnings.iter().for_each(show::warning);
    let (plan, name) = (&pending.entry.plan, show::plain(&pending.name()).into_owned());
    if let (Some(io), Some(machine), true) =
        (pending.entry.shaping.io, plan.machines[0].built_in(), plan.goal.normalises())
    {
        let (answer, complaint) = stream(io, machine, &loaded.term, plan, out)?;
        conclude(&name, &answer, complaint, status);
        return Ok(());
    }
    let run = match Run::make(plan.machines[0], &loaded.term, plan) {
        Ok(run) => run,
        Err(message) => {
            show::error(format_args!("{name}: {}: {message}", plan.machines[0]));
            status.raise(Status::BadInput);
            return Ok(());
        }
    };
    let mut complaint = run.flaw().map(str::to_owned);
    match (run.computed(), pending.entry.shaping.io) {
        _ if let Some(encoded) = &loaded.turing
            && let (Some(state), tape) = turing::decode(encoded, &run.answer().into()) =>
        {
            writeln!(out, "{}", tape.unwrap_or(state))?;
        }
        (Some(term), Some(io)) => {
            let output = io.decode(&term);
            complaint = complaint.or(computed::complaint(io, output.text.len() as u64, output.ending));
            out.write_all(&output.text)?;
            out.write_all(if io == Io::Bits { b"\n" } else { b"" })?;
        }
        (Some(term), None) => writeln!(out, "{term}")?,
        (None, _) => writeln!(out, "{}", words::describe(&run.answer().into()))?,
    }
    out.flush()?;
    conclude(&name, run.answer(), complaint, status);
    Ok(())
}

/// Output waits at most so long for more, as long as more comes.
const FLUSH_EVERY: Duration = Duration::from_millis(10);

/// Prints a program's output as it comes. Gives how the run ended, and what is wrong with the output.
fn stream(
    io: Io,
    machine: Machine,
    term: &Term,
    plan: &Plan,
    out: &mut impl Write,
) -> Result<(Answer, Option<String>)> {
    let (mut written, mut count, mut flushed) = (Ok(()), 0, Instant::now());
    let mut take = |byte: u8| {
        count += 1;
        written = out.write_all(&[byte]);
        if written.is_ok() && (byte == b'\n' || flushed.elapsed() > FLUSH_EVERY) {
            (written, flushed) = (out.flush(), Instant::now());
        }
        written.is_ok()
    };
    let (outcome, ending) =
        io.run(machine, term, plan.goal, memory_cap::limits(plan, machine, term), &mut take)?;
    written?;
    out.write_all(if io == Io::Bits { b"\n" } else { b"" })?;
    out.flush()?;
    Ok((outcome.answer, computed::complaint(io, count, ending)))
}

fn conclude(name: &str, answer: &Answer, complaint: Option<String>, status: &mut Status) {
    if let Some(complaint) = complaint {
        status.raise(Status::Wrong);
        show::error(format_args!("{name}: {complaint}"));
    } else if let Answer::Limit(_) = answer {
        status.raise(Status::Limit);
        show::note(format_args!("{name}: not all was computed; {}", words::describe(&answer.into())));
    }
}
