//! Runs a term on an external machine: on one of its processes that is idle, or on a new one.

mod protocol;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, Once};
use std::time::Duration;

use liam_engine::{Shape, Term};
pub use protocol::Reply;

use super::lock;
use crate::host::{Bounds, Child, Failure, memory};
use crate::plan::external::Notation;
use crate::plan::{External, Plan};
use crate::show::{self, number};

const LONGEST_REPLY: usize = 64 << 20;

/// A program has so long to start, however short `--timeout` is, until one has not read in that time.
const START: Duration = Duration::from_secs(3);
static ONE_NEVER_READ: AtomicBool = AtomicBool::new(false);

/// The processes that have answered and wait for more, each with its machine's name. A job takes one for
/// the time of a run, so a machine never has more processes than there are jobs.
static IDLE: Mutex<Vec<(&str, Child)>> = Mutex::new(Vec::new());

/// Lets every process end, and waits until it has.
pub fn dismiss() {
    let mut idle = std::mem::take(&mut *lock(&IDLE));
    idle.iter_mut().for_each(|(_, child)| child.close_input());
}

fn take_idle(name: &str) -> Option<Child> {
    let mut child = {
        let mut idle = lock(&IDLE);
        let at = idle.iter().rposition(|(owner, _)| *owner == name)?;
        idle.remove(at).1
    };
    if !child.has_spoken_unasked() {
        return Some(child);
    }
    static SAID: Once = Once::new();
    SAID.call_once(|| {
        show::warning(format_args!("{name} printed more after a reply, and is started again; {ONE_LINE}"));
    });
    child.last_words();
    None
}

const ONE_LINE: &str = "it must print one line for each that it reads, and all else to standard error";

pub fn run(machine: &'static External, term: &Term, plan: &Plan) -> Result<Reply, String> {
    let request = protocol::request(machine, term, plan)?;
    ask(machine, &request, term, plan).map_err(|fault| {
        let has_es = term.nodes().iter().any(|node| matches!(node.shape(), Shape::Es(..)));
        let was_sent = has_es && !machine.pure && machine.notation != Notation::Blc;
        fault + if was_sent { ". If it cannot read t[x <- u], which this term has, pass --pure" } else { "" }
    })
}

fn ask(machine: &'static External, request: &[u8], term: &Term, plan: &Plan) -> Result<Reply, String> {
    let name = &*machine.program.name;
    let bounds = Bounds {
        start: plan.timeout.max(if ONE_NEVER_READ.load(Relaxed) { Duration::ZERO } else { START }),
        time: plan.timeout,
        bytes: memory::longest_text(16 * LONGEST_REPLY) / 16,
    };
    let mut idle = take_idle(name);
    loop {
        let has_answered = idle.is_some();
        let start = || Child::start(&machine.program.words);
        let mut child =
            idle.take().map_or_else(start, Ok).map_err(|error| format!("cannot start it: {error}"))?;
        let fault = match child.exchange(request, bounds) {
            Ok((line, taken)) => match protocol::parse(line) {
                Ok(parsed) => {
                    lock(&IDLE).push((name, child));
                    return parsed.into_reply(machine, term, plan.goal, taken);
                }
                Err(fault) => fault,
            },
            // A program may serve one term and leave.
            Err(Failure::Ended(Some(0))) if has_answered => continue,
            Err(failure @ (Failure::Time | Failure::NeverRead)) => {
                ONE_NEVER_READ.fetch_or(matches!(failure, Failure::NeverRead), Relaxed);
                warn_of_silence(name, has_answered, &child.last_words());
                return Ok(Reply::out_of_time(plan.timeout));
            }
            Err(Failure::Ended(code)) => ending(code),
            Err(Failure::TooLong) => {
                format!("its reply is longer than {}", number::bytes(bounds.bytes as u64))
            }
            Err(Failure::Unasked(text)) => format!("{ONE_LINE}, but printed {}", show::quoted(&text)),
        };
        return Err(fault + &after_error(&child.last_words()));
    }
}

fn after_error(last_words: &str) -> String {
    let lines: Vec<&str> = last_words.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let last = lines[lines.len().saturating_sub(8)..].join(" | ");
    if last.is_empty() { last } else { format!("; its standard error ends: {}", show::plain(&last)) }
}

fn ending(code: Option<i32>) -> String {
    match code {
        Some(code @ ..=128) => format!("it exited with code {code} and no reply"),
        Some(code) => {
            // A cluster signals all of a job's processes. Then liam's turn is near, and this is no crash to record.
            if [1, 2, 15].contains(&(code - 128)) {
                std::thread::sleep(Duration::from_millis(250));
            }
            format!("it was ended by signal {}, or exited with code {code}", code - 128)
        }
        None => "it was killed".into(),
    }
}

/// The usual cause is a reply that waits in the program's buffer.
fn warn_of_silence(name: &str, has_answered: bool, last_words: &str) {
    static SAID: Once = Once::new();
    if !has_answered {
        SAID.call_once(|| {
            show::warning(format_args!(
                "{name} gave no reply within --timeout. If the term is an easy one, see that it reads one line at a time, and flushes each reply{}",
                after_error(last_words)
            ));
        });
    }
}
