//! Saving a search as it goes.

use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::summary::Summary;
use crate::batch::lock;
use crate::host::signals::{self, Deferred};
use crate::show::number;

/// Unless saving is so slow that it would take a twentieth of the time.
const EVERY: Duration = Duration::from_secs(1);

/// Where the summary is kept, and how a whole file is written there.
#[derive(Clone, Copy)]
pub struct Save<'p> {
    pub path: &'p Path,
    pub write: fn(&Path, &str) -> Result<()>,
}

pub(super) struct Saver<'p> {
    save: Save<'p>,
    signals: Deferred,
    due: Instant,
    /// The terms in the file.
    saved: u64,
}

impl<'p> Saver<'p> {
    /// Saves at once, so that a file that cannot be written stops the search before it starts.
    pub fn start(save: Save<'p>, summary: &Summary) -> Result<Self> {
        (save.write)(save.path, &summary.to_file())?;
        Ok(Self { save, signals: signals::defer()?, due: Instant::now() + EVERY, saved: summary.terms() })
    }

    /// Saves if that is due. Fails with a message and an exit code if the search must end.
    pub fn tick(&mut self, summary: &Mutex<Summary>) -> Result<(), (String, i32)> {
        let saved = if Instant::now() >= self.due { self.save(summary) } else { Ok(()) };
        if let Some(code) = self.signals.exit_code() {
            let terms = number::counted(self.saved, "term");
            return Err((format!("Stopped with {terms} in {}.", self.save.path.display()), code));
        }
        saved.map_err(|error| (format!("error: {error:#}"), 2))
    }

    fn save(&mut self, summary: &Mutex<Summary>) -> Result<()> {
        let (started, summary) = (Instant::now(), lock(summary).clone());
        (self.save.write)(self.save.path, &summary.to_file())?;
        (self.saved, self.due) = (summary.terms(), Instant::now() + EVERY.max(20 * started.elapsed()));
        Ok(())
    }
}
