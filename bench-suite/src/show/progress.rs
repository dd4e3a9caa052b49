//! One progress bar over many batches of one program. It stands in for their own bars, and since each
//! batch would repeat the last one's warnings, those are said once.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

struct Held {
    bar: ProgressBar,
    warned: HashSet<String>,
    is_quiet: bool,
}

static HELD: Mutex<Option<Held>> = Mutex::new(None);

fn held() -> MutexGuard<'static, Option<Held>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bar is held until this is dropped.
pub struct Hold(());

pub fn hold(bar: &ProgressBar) -> Hold {
    *held() = Some(Held { bar: bar.clone(), warned: HashSet::new(), is_quiet: false });
    Hold(())
}

impl Drop for Hold {
    fn drop(&mut self) {
        release();
    }
}

pub fn release() {
    held().take().inspect(|held| held.bar.finish_and_clear());
}

pub fn is_held() -> bool {
    held().is_some()
}

/// Without the notes and warnings of a step that the user did not ask for, or has heard of already.
pub fn quietly<T>(trial: impl FnOnce() -> T) -> T {
    let set = |is_quiet| held().iter_mut().for_each(|held| held.is_quiet = is_quiet);
    set(true);
    let outcome = trial();
    set(false);
    outcome
}

pub(super) fn is_news(warning: &str) -> bool {
    held().as_mut().is_none_or(|held| !held.is_quiet && held.warned.insert(warning.into()))
}

pub(super) fn above(write: impl FnOnce()) {
    match &*held() {
        Some(held) if held.is_quiet => {}
        Some(held) => held.bar.suspend(write),
        None => write(),
    }
}
