//! A second liam that stands between liam and a user's program, to end the program and all that it has started.
//!
//! It is a process of its own because liam may be killed outright. The program inherits its three pipes, and it
//! acts when the program ends, when it is sent SIGTERM, or when liam's end of the input closes.

use std::ffi::OsString;
use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM};

/// The first argument that makes liam a keeper.
const FLAG: &str = "--keep-external-machine";

/// How long a program has, after the end of its input, to end by itself.
const GRACE: Duration = Duration::from_secs(1);

/// The command for a keeper of this program. Its group is its own, so a terminal's Ctrl-C reaches only liam.
pub fn command(words: &[String]) -> io::Result<Command> {
    // This path holds even if liam is installed anew during a batch.
    let itself = std::path::Path::new("/proc/self/exe");
    let mut command = Command::new(if itself.exists() { itself.into() } else { std::env::current_exe()? });
    command.arg0("liam").arg(FLAG).args(words).process_group(0);
    Ok(command)
}

/// If this process was started as a keeper, does that and exits as the program did.
pub fn act_if_asked() {
    let mut words = std::env::args_os().skip(1);
    if let Some(program) = words.next().filter(|flag| flag == FLAG).and_then(|_| words.next()) {
        std::process::exit(keep(&program, words).unwrap_or_else(|error| {
            crate::show::note(format_args!("cannot start {}: {error}", program.display()));
            127
        }));
    }
}

fn keep(program: &OsString, arguments: impl Iterator<Item = OsString>) -> io::Result<i32> {
    let (stop, (woken, waker)) = (Arc::new(AtomicBool::new(false)), UnixStream::pair()?);
    for signal in [SIGTERM, SIGINT, SIGHUP, SIGCHLD] {
        if signal != SIGCHLD {
            signal_hook::flag::register(signal, stop.clone())?;
        }
        signal_hook::low_level::pipe::register(signal, waker.try_clone()?)?;
    }
    // Orphans then come to this process, even those that have left the program's group.
    #[cfg(target_os = "linux")]
    let _ = process::set_child_subreaper(Some(process::getpid()));
    let liam = process::getppid();
    let mut child = Command::new(program).args(arguments).process_group(0).spawn()?;
    let mut closed: Option<Instant> = None;
    while !(stop.load(SeqCst) || has_ended(&child) || process::getppid() != liam)
        && closed.is_none_or(|closed| closed.elapsed() < GRACE)
    {
        if wait(&woken, closed.is_none()) {
            closed = Some(Instant::now());
        }
    }
    end_all(&mut child)
}

/// The child is not reaped, so that its group's number cannot pass to another process.
fn has_ended(child: &Child) -> bool {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    !matches!(process::waitid(WaitId::Pid(Pid::from_child(child)), options), Ok(None))
}

/// Waits a while for a signal. Says whether the input, if it is still `open`, has lost its writer.
fn wait(mut woken: &UnixStream, open: bool) -> bool {
    let input = io::stdin();
    let mut watched = [PollFd::new(&woken, PollFlags::IN), PollFd::new(&input, PollFlags::HUP)];
    let pause = Timespec { tv_sec: 0, tv_nsec: if open { 200_000_000 } else { 2_000_000 } };
    let _interrupted = poll(&mut watched[..1 + usize::from(open)], Some(&pause));
    let [signalled, closed] = watched.map(|fd| !fd.revents().is_empty());
    if signalled {
        let _ = woken.read(&mut [0; 64]);
    }
    closed
}

/// Gives the child's exit code, as a shell would.
fn end_all(child: &mut Child) -> io::Result<i32> {
    let _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
    let status = child.wait()?;
    // Each orphan that dies leaves its own children here.
    while orphans().into_iter().filter(|&orphan| process::kill_process(orphan, Signal::KILL).is_ok()).count()
        > 0
    {
        let _ = process::wait(WaitOptions::empty());
    }
    Ok(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1))
}

/// This process's children, where the system lists them.
fn orphans() -> Vec<Pid> {
    let is_child = |process: &Pid| {
        let stat =
            std::fs::read_to_string(format!("/proc/{}/stat", process.as_raw_nonzero())).unwrap_or_default();
        let parent = stat.rsplit_once(')').and_then(|(_, rest)| rest.split_whitespace().nth(1)?.parse().ok());
        parent == Some(std::process::id())
    };
    // Nearly always there is none, and the search is spared.
    let any =
        process::waitid(WaitId::All, WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT);
    let listed = any.ok().and_then(|_| std::fs::read_dir("/proc").ok()).into_iter().flatten().flatten();
    listed
        .filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))
        .filter(is_child)
        .collect()
}
