//! `liam`: text becomes terms (`corpus`), terms become records (`batch`), records are kept
//! (`results`) and become laws and verdicts (`analysis`), then `figures` and `documents`.

mod analysis;
mod batch;
mod command;
mod corpus;
mod documents;
mod explain;
mod figures;
mod host;
mod laws;
mod lines;
mod plan;
mod profile;
mod results;
mod search;
mod show;
mod sizes;
mod status;
mod study;
mod trace;

use std::process::ExitCode;

use status::Status;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    #[cfg(unix)]
    host::keeper::act_if_asked();
    host::memory::restart_with_smaller_arenas();
    let status = command::main().or_else(|error| Status::Done.despite(Err(error))).unwrap_or_else(|error| {
        show::error(format_args!("{error:#}"));
        Status::BadInput
    });
    batch::external::dismiss();
    ExitCode::from(status.code())
}
