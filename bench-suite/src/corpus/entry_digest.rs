//! Identifies entries, so that a batch can be resumed and files of one program joined.

use std::hash::Hasher;

use liam_engine::program::Program;
use xxhash_rust::xxh3::Xxh3Default;

use super::entry::{Entry, TermSource};
use crate::plan::{self, Plan, Shaping};
use crate::results::Digest;

impl Entry {
    /// Of all that decides its records. A stream has none, unless it has imports or an input.
    pub(super) fn digest(&self) -> Option<Digest> {
        let mut digest = Xxh3Default::new();
        let Plan { machines: _, goal, space, max_steps, max_memory, timeout } = &self.plan;
        let (machines, goal) = (self.plan.machine_names().join(", "), plan::goal_name(*goal));
        digest.write(
            format!("{machines} {goal} {max_steps} {max_memory} {} {}", timeout.as_nanos(), self.definition)
                .as_bytes(),
        );
        // All of this adds nothing where it is not used, so older results still resume.
        self.shaping
            .settings()
            .iter()
            .for_each(|(name, value)| digest.write(format!(" {name}={value}").as_bytes()));
        if self.plan.counts_bits() {
            digest.write(format!(" space={}", space.name()).as_bytes());
        }
        self.only.iter().for_each(|suffix| digest.write(suffix.as_bytes()));
        digest.write(&self.input);
        let mut imported = false;
        for text in self.program().into_iter().flat_map(Program::imported_texts) {
            digest.write(text.as_bytes());
            imported = true;
        }
        if let TermSource::Text(text) = &self.source {
            if text.origin.is_stream() {
                return (imported || !self.input.is_empty()).then(|| Digest(digest.finish()));
            }
            std::iter::once(text)
                .chain(text.answers.as_deref())
                .for_each(|text| text.origin.feed(&mut digest));
        }
        Some(Digest(digest.finish()))
    }

    /// Of all that decides its terms but their size. Machines, goals and limits are no part of it.
    pub(super) fn program_digest(&self) -> Option<Digest> {
        let mut digest = Xxh3Default::new();
        match &self.source {
            TermSource::Family(family, _) => digest.update(family.name().as_bytes()),
            TermSource::Text(text) if !self.shaping.param.is_empty() && !text.origin.is_stream() => {
                text.origin.feed(&mut digest);
                self.definitions(text)
                    .program
                    .imported_texts()
                    .for_each(|text| digest.update(text.as_bytes()));
            }
            _ => return None,
        }
        let mut fixed = Shaping { max_brace_steps: None, ..self.shaping.clone() };
        fixed.param.retain(|param| Some(param) != self.shaping.varying());
        fixed.param.sort_by(|a, b| a.name.cmp(&b.name));
        fixed
            .settings()
            .iter()
            .for_each(|(name, value)| digest.update(format!(" {name}={value}").as_bytes()));
        digest.update(&self.input);
        Some(Digest(digest.digest()))
    }
}
