//! The records that could not be used, so that none is dropped without a word.

use crate::results::Record;
use crate::show::number::grouped;
use crate::show::shorten;

/// Each reason, with the first record that it befell and how many it did.
#[derive(Default)]
pub struct Omissions(Vec<(&'static str, String, u64)>);

impl Omissions {
    /// `why` goes on from "Records that".
    pub fn add(&mut self, why: &'static str, record: &Record) {
        match self.0.iter_mut().find(|(known, ..)| *known == why) {
            Some((.., count)) => *count += 1,
            None => self.0.push((why, format!("{} on {}", record.machine, shorten(&record.name, 60)), 1)),
        }
    }

    pub fn cautions(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(why, first, count)| match count - 1 {
            0 => format!("Records that {why}: {first}."),
            more => format!("Records that {why}: {first}, and {} more.", grouped(more)),
        })
    }
}
