//! `liam`: text becomes terms (`corpus`), terms become records (`batch`), records are kept
//! (`results`) and become tables and reports (`show`, `report`).

mod batch;
mod command;
mod corpus;
mod plan;
mod report;
mod results;
mod show;
mod status;
mod trace;

use std::io::ErrorKind;
use std::process::ExitCode;

use status::Status;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let status = command::main().unwrap_or_else(|error| {
        let kinds = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
        if kinds.map(std::io::Error::kind).any(|kind| kind == ErrorKind::BrokenPipe) {
            return Status::Done;
        }
        show::error(format_args!("{error:#}"));
        Status::BadInput
    });
    ExitCode::from(status.code())
}
