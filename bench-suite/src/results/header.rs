//! The first and last lines of a results file: how the batch was run, and that it finished.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};
use xxhash_rust::xxh3::xxh3_64;

use super::Digest;
use crate::show::number;

/// Only `format` is required, so that records made by other means can be reported on.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Header {
    pub format: u32,
    pub version: String,
    pub settings: Settings,
    pub jobs: usize,
    pub computer: Computer,
    /// In a merged file, the computers of the other shards where they differ.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_computers: Vec<Computer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    pub inputs: Vec<InputDigest>,
    /// For each input that may hold families, a digest of all that decides its terms but their size.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub programs: BTreeMap<String, Digest>,
    /// Of `std` and the suites in the liam that began the batch, so that a later one can tell its own
    /// changes from the user's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub built_in: Option<Digest>,
    /// The arguments of `liam` that make these records again, with the names of `sources` for paths.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub command: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<StoredSource>,
}

/// A file that a batch read, or `std`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredSource {
    /// A relative path.
    pub name: String,
    /// Of its bytes. A stream has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<Digest>,
    /// None if it is too large, or has `hex`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Its bytes, if they are not UTF-8 text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hex: Option<String>,
    /// The library that it is a link to. One file is imported only once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_as: Option<String>,
}

impl Header {
    /// The newest format, which is the one written.
    pub const FORMAT: u32 = 1;

    fn digests(&self) -> BTreeMap<&str, Option<Digest>> {
        self.inputs.iter().map(|input| (&*input.name, input.digest)).collect()
    }

    /// Adds to `other_computers` those of a file whose records are taken in.
    pub fn note_computers_of(&mut self, other: &Self) {
        for computer in std::iter::once(&other.computer).chain(&other.other_computers) {
            if !std::iter::once(&self.computer)
                .chain(&self.other_computers)
                .any(|known| known.is_like(computer))
            {
                self.other_computers.push(computer.clone());
            }
        }
    }

    /// How `other` differs in what decides the records, each difference in words.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let settings = self.settings.differences(&other.settings);
        if !settings.is_empty() || self.inputs == other.inputs {
            return settings;
        }
        let [ours, theirs] = [self, other].map(Self::digests);
        let changed = ours.iter().filter_map(|(name, digest)| match theirs.get(name) {
            None => Some(format!("the input {name} is gone")),
            Some(other) => (other != digest).then(|| format!("the input {name} has changed")),
        });
        let added = theirs
            .keys()
            .filter(|name| !ours.contains_key(*name))
            .map(|name| format!("the input {name} is new"));
        let found: Vec<String> = changed.chain(added).take(5).collect();
        if found.is_empty() { vec!["the inputs are in another order".into()] } else { found }
    }

    /// How the shards differ, if they do.
    pub fn shard_difference(&self, other: &Self) -> Option<String> {
        let name = |header: &Self| header.shard.map_or("not set".into(), |shard| shard.to_string());
        (self.shard != other.shard).then(|| format!("--shard was {} and is {}", name(self), name(other)))
    }
}

/// Each option that shapes the records, by its name with `_` for `-`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings(pub BTreeMap<String, Value>);

impl Settings {
    /// A setting as it would be typed.
    pub fn get(&self, name: &str) -> String {
        fn typed(value: &Value) -> String {
            match value {
                Value::String(text) => text.clone(),
                Value::Array(items) => items.iter().map(typed).collect::<Vec<String>>().join(","),
                // Seconds, to the clock's nanosecond: a last binary digit may have been lost in copying.
                Value::Number(number) if number.is_f64() => {
                    let text = format!("{:.9}", number.as_f64().unwrap_or_default());
                    format!(
                        "{}{}",
                        text.trim_end_matches('0'),
                        if text.ends_with(".000000000") { "0" } else { "" }
                    )
                }
                other => other.to_string(),
            }
        }
        self.0.get(name).map_or("not set".into(), typed)
    }

    /// The items of a setting that is a list.
    pub fn list(&self, name: &str) -> Vec<&str> {
        self.0.get(name).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect()
    }

    /// The names of the settings that differ.
    pub fn changed<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let names = self.0.keys().chain(other.0.keys().filter(|name| !self.0.contains_key(*name)));
        names.map(String::as_str).filter(|name| self.get(name) != other.get(name))
    }

    pub fn differences(&self, other: &Self) -> Vec<String> {
        self.changed(other)
            .map(|name| {
                format!("--{} was {} and is {}", name.replace('_', "-"), self.get(name), other.get(name))
            })
            .collect()
    }
}

/// A file or generator with its suite's settings. A stream has no digest until it has been read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputDigest {
    pub name: String,
    pub digest: Option<Digest>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Computer {
    pub cpu: String,
    pub cores: usize,
    pub memory_bytes: u64,
    pub os: String,
    pub arch: String,
}

impl Computer {
    pub fn this() -> Self {
        let wanted = RefreshKind::nothing()
            .with_cpu(CpuRefreshKind::nothing())
            .with_memory(MemoryRefreshKind::nothing().with_ram());
        let system = System::new_with_specifics(wanted).ok();
        Self {
            cpu: system
                .as_ref()
                .and_then(|system| system.cpus().first())
                .map_or("unknown processor", |cpu| cpu.brand())
                .trim()
                .to_owned(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory_bytes: system.as_ref().map_or(0, System::total_memory),
            os: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned()),
            arch: std::env::consts::ARCH.to_owned(),
        }
    }

    /// Whether times on the two compare. The memory that a kernel reports varies from boot to boot, and
    /// between the like nodes of a cluster.
    pub fn is_like(&self, other: &Self) -> bool {
        self.memory_bytes.abs_diff(other.memory_bytes) <= self.memory_bytes.max(other.memory_bytes) / 50
            && *self == Self { memory_bytes: self.memory_bytes, ..other.clone() }
    }
}

impl fmt::Display for Computer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::default() {
            return f.write_str("an unrecorded computer");
        }
        let Self { cpu, cores, memory_bytes, os, arch } = self;
        write!(
            f,
            "{cpu} ({arch}), {}, {}, {os}",
            number::counted(*cores as u64, "core"),
            number::bytes(*memory_bytes)
        )
    }
}

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    /// Each block of `count` terms is dealt out whole, so shards differ by one term at most. A hash
    /// turns each deal, so that costs which recur with some period do not all fall to one shard.
    pub fn holds(self, term: u64) -> bool {
        let count = u64::from(self.count);
        (term % count + xxh3_64(&(term / count).to_le_bytes()) % count) % count + 1 == u64::from(self.index)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        parsed
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Footer {
    pub finished: bool,
    /// The records above this line.
    pub records: u64,
    /// Of all the terms read from streams, those of other shards too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub streams: Option<Digest>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_of_memory_makes_no_other_computer() {
        let with = |memory_bytes| Computer { memory_bytes, ..Computer::default() };
        assert!(with(64 << 30).is_like(&with((64 << 30) - 4096)));
        assert!(!with(64 << 30).is_like(&with(48 << 30)));
        assert!(!with(1).is_like(&Computer { cores: 2, ..with(1) }));
    }

    #[test]
    fn times_are_compared_to_the_nanosecond() {
        let timeout = |seconds: f64| Settings([("timeout".to_owned(), seconds.into())].into());
        assert_eq!(timeout(1.1179999999999999).differences(&timeout(1.118)), [""; 0]);
        assert_eq!(timeout(60.0).differences(&timeout(1.5)), ["--timeout was 60.0 and is 1.5"]);
    }

    #[test]
    fn shards_partition_evenly_and_break_periods() {
        let shards = [1, 2, 3, 4].map(|index| Shard { index, count: 4 });
        assert!((0..4000).all(|term| shards.iter().filter(|shard| shard.holds(term)).count() == 1));
        for shard in shards {
            assert_eq!((0..4000).filter(|&term| shard.holds(term)).count(), 1000);
            let every_fourth = (0..4000).step_by(4).filter(|&term| shard.holds(term)).count();
            assert!((200..300).contains(&every_fourth), "{every_fourth}");
        }
    }
}
