//! `liam`: text becomes terms (`corpus`), terms become records (`batch`), records are kept
//! (`results`) and become tables and reports (`show`, `report`).

mod batch;
mod command;
mod corpus;
mod explain;
mod host;
mod laws;
mod lines;
mod plan;
mod profile;
mod report;
mod results;
mod search;
mod show;
mod sizes;
mod status;
mod trace;

use std::process::ExitCode;

use status::Status;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    #[cfg(unix)]
    host::keeper::act_if_asked();
    host::memory::spare_addresses();
    let status = command::main().or_else(|error| Status::Done.despite(Err(error))).unwrap_or_else(|error| {
        show::error(format_args!("{error:#}"));
        Status::BadInput
    });
    batch::external::dismiss();
    ExitCode::from(status.code())
}
