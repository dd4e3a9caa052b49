//! Signals that ask liam to end, put off while it has something to save or clear away.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

struct Flags {
    /// Whether a signal has its usual effect.
    obey: Arc<AtomicBool>,
    caught: Arc<AtomicUsize>,
}

/// A handler cannot be taken back, so they are set once.
static FLAGS: LazyLock<Result<Flags, String>> = LazyLock::new(|| catch().map_err(|error| error.to_string()));

fn catch() -> io::Result<Flags> {
    let flags = Flags { obey: Arc::new(true.into()), caught: Arc::default() };
    for signal in consts::TERM_SIGNALS.iter().copied().chain(hang_up()) {
        flag::register_conditional_default(signal, flags.obey.clone())?;
        flag::register_usize(signal, flags.caught.clone(), signal as usize)?;
    }
    // A file-size limit should fail the write, as a full disk does, and not kill the process.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    Ok(flags)
}

/// SIGHUP, if it is known not to be ignored: catching it would undo `nohup`.
fn hang_up() -> Option<i32> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    (u64::from_str_radix(ignored.trim(), 16).ok()? & 1 == 0).then_some(1)
}

/// While one lives, such a signal is only noted.
pub struct Deferred {
    flags: &'static Flags,
    obeyed: bool,
}

pub fn defer() -> io::Result<Deferred> {
    let flags = FLAGS.as_ref().map_err(|error| io::Error::other(error.clone()))?;
    Ok(Deferred { flags, obeyed: flags.obey.swap(false, SeqCst) })
}

impl Deferred {
    /// The exit code for the signal that has come, if one has.
    pub fn exit_code(&self) -> Option<i32> {
        Some(self.flags.caught.load(SeqCst) as i32).filter(|&signal| signal != 0).map(|signal| 128 + signal)
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        self.flags.obey.store(self.obeyed, SeqCst);
        if let Some(code) = self.exit_code().filter(|_| self.obeyed) {
            std::process::exit(code);
        }
    }
}
