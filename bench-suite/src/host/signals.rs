//! Signals that ask liam to end, put off while it has something to save or clear away.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Duration;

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

fn flags() -> io::Result<&'static Flags> {
    FLAGS.as_ref().map_err(|error| io::Error::other(error.clone()))
}

impl Flags {
    fn exit_code(&self) -> Option<i32> {
        Some(self.caught.load(SeqCst) as i32).filter(|&signal| signal != 0).map(|signal| 128 + signal)
    }
}

static DEFERRALS: AtomicUsize = AtomicUsize::new(0);
static BEFORE_EXIT: OnceLock<fn()> = OnceLock::new();

/// Ends liam, after what [`before_exit`] asks for.
pub fn exit(code: i32) -> ! {
    BEFORE_EXIT.get().inspect(|clear_away| clear_away());
    std::process::exit(code)
}

/// From now on a signal ends liam only through [`exit`], and that first calls `clear_away`.
#[cfg_attr(not(unix), expect(dead_code))]
pub fn before_exit(clear_away: fn()) -> io::Result<()> {
    let flags = flags()?;
    if BEFORE_EXIT.set(clear_away).is_ok() {
        flags.obey.store(false, SeqCst);
        std::thread::Builder::new().stack_size(1 << 18).spawn(move || {
            loop {
                std::thread::sleep(Duration::from_millis(20));
                if let (Some(code), 0) = (flags.exit_code(), DEFERRALS.load(SeqCst)) {
                    exit(code);
                }
            }
        })?;
    }
    Ok(())
}

/// While one lives, such a signal is only noted.
pub struct Deferred(&'static Flags);

pub fn defer() -> io::Result<Deferred> {
    let flags = flags()?;
    DEFERRALS.fetch_add(1, SeqCst);
    flags.obey.store(false, SeqCst);
    Ok(Deferred(flags))
}

impl Deferred {
    /// The exit code for the signal that has come, if one has.
    pub fn exit_code(&self) -> Option<i32> {
        self.0.exit_code()
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        if DEFERRALS.fetch_sub(1, SeqCst) == 1 {
            self.0.obey.store(BEFORE_EXIT.get().is_none(), SeqCst);
            if let Some(code) = self.exit_code() {
                exit(code);
            }
        }
    }
}
