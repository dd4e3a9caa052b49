//! One run of one term on one machine.

use std::borrow::Cow;
use std::fmt::{self, Write};

use liam_engine::{Answer, Count, Limit, Term};
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An error record has no counts.
#[derive(Clone, Debug, Deserialize)]
pub struct Record {
    pub name: String,
    pub machine: Cow<'static, str>,
    pub size: Option<u64>,
    pub depth: Option<u64>,
    pub result: Verdict,
    /// The term is proved to reach any limit, so the run was given no steps. This is no `result` of its
    /// own, since every reader of format 1 must understand the record.
    #[serde(default)]
    pub diverges: bool,
    pub steps: Option<Exact>,
    pub transitions: Option<Transitions>,
    pub peak_cells: Option<Exact>,
    /// With `--space bits`: the longest state, written down, and all the states together.
    pub peak_bits: Option<Exact>,
    pub total_bits: Option<Exact>,
    pub peak_bytes: Option<u64>,
    /// The term's compiled form, which `peak_bytes` leaves out.
    pub code_bytes: Option<u64>,
    /// The lower limit that the run reached, where the process had too little memory for `--max-memory`.
    pub max_memory: Option<u64>,
    /// The median of `samples`, where there are several.
    pub seconds: Option<f64>,
    /// An external machine gave no time, so `seconds` is that of the whole exchange with it.
    #[serde(default)]
    pub exchange_timed: bool,
    /// The slowest sample less the fastest.
    pub spread: Option<f64>,
    #[serde(default)]
    pub samples: Vec<f64>,
    /// `steps` and `peak_cells` are the IAM's; `own_steps`, `peak_bytes` and `seconds` the predictor's.
    #[serde(default)]
    pub predicted: bool,
    /// `steps` is rounded.
    #[serde(default)]
    pub estimated: bool,
    pub own_steps: Option<u64>,
    /// The bindings that a KAM ever made: its space if it freed nothing.
    pub bindings: Option<u64>,
    pub sampled_positions: Option<u64>,
    pub family: Option<String>,
    pub parameter: Option<u32>,
    /// The fixed-point combinator, where one was chosen.
    pub fix: Option<Cow<'static, str>>,
    /// What a program with input and output wrote, as far as it came; or a Turing machine's first tape.
    pub output: Option<String>,
    /// How a Turing machine became the term.
    pub encoding: Option<Cow<'static, str>>,
    /// Its last state, as the answer has it, and whether its text lists that state as accepting.
    pub halt: Option<String>,
    pub accepted: Option<bool>,
    /// Its own steps and work cells, if its direct run finished.
    pub turing_steps: Option<u64>,
    pub turing_cells: Option<u64>,
    /// The start of a normal form that a limit cut short.
    pub partial: Option<String>,
    /// Whether the answer is the expected one, where there are both.
    pub as_expected: Option<bool>,
    /// An earlier machine that gave another answer.
    pub disagrees_with: Option<String>,
    /// The term's rank in its batch, over all shards.
    pub index: Option<u64>,
    /// Identifies the term up to the names of bound variables.
    pub digest: Option<Digest>,
    /// The term, or the start of a long one, in the first of its records.
    pub term: Option<String>,
    /// The free names of a family's member, in the first of its records.
    pub free: Option<Vec<String>>,
}

impl Record {
    /// A record without counts.
    pub fn bare(name: String, machine: &'static str, result: Verdict) -> Self {
        Self {
            name,
            machine: machine.into(),
            size: None,
            depth: None,
            result,
            diverges: false,
            steps: None,
            transitions: None,
            peak_cells: None,
            peak_bits: None,
            total_bits: None,
            peak_bytes: None,
            code_bytes: None,
            max_memory: None,
            seconds: None,
            exchange_timed: false,
            spread: None,
            samples: Vec::new(),
            predicted: false,
            estimated: false,
            own_steps: None,
            bindings: None,
            sampled_positions: None,
            family: None,
            parameter: None,
            fix: None,
            output: None,
            encoding: None,
            halt: None,
            accepted: None,
            turing_steps: None,
            turing_cells: None,
            partial: None,
            as_expected: None,
            disagrees_with: None,
            index: None,
            digest: None,
            term: None,
            free: None,
        }
    }

    pub fn is_wrong(&self) -> bool {
        self.as_expected == Some(false) || self.disagrees_with.is_some()
    }
}

/// A record's `result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Verdict {
    Bound { index: u64, args: u64 },
    Free { name: String, args: u64 },
    Abstraction,
    Normal { term: String },
    Limit { limit: LimitName },
    Error { message: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LimitName {
    Steps,
    Memory,
    Time,
}

impl LimitName {
    pub fn name(self) -> &'static str {
        ["steps", "memory", "time"][self as usize]
    }
}

impl From<Limit> for LimitName {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Memory => Self::Memory,
            Limit::Time => Self::Time,
            _ => Self::Steps,
        }
    }
}

impl Verdict {
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. })
    }

    pub fn is_answer(&self) -> bool {
        !matches!(self, Self::Limit { .. } | Self::Error { .. })
    }
}

/// Measured first, since a string that grows is for a while resident twice.
fn text(term: &Term) -> String {
    struct Length(usize);
    impl Write for Length {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.0 += part.len();
            Ok(())
        }
    }
    let mut length = Length(0);
    if term.size() > 1000 {
        let _ = write!(length, "{term}");
    }
    let mut text = String::with_capacity(length.0);
    let _ = write!(text, "{term}");
    text
}

impl From<&Answer> for Verdict {
    fn from(answer: &Answer) -> Self {
        match answer {
            &Answer::Bound { index, args } => Self::Bound { index, args },
            Answer::Free { name, args } => Self::Free { name: name.clone(), args: *args },
            Answer::Abstraction => Self::Abstraction,
            Answer::Normal(term) => Self::Normal { term: text(term) },
            &Answer::Limit(limit) => Self::Limit { limit: limit.into() },
            other => Self::Error { message: format!("records have no form for the answer {other:?}") },
        }
    }
}

/// A count, written as a string above 2⁵³, where readers that use doubles would round it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exact(pub Count);

impl Exact {
    pub const LARGEST_NUMBER: u64 = 1 << 53;
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_u64() {
            Some(n) if n <= Self::LARGEST_NUMBER => serializer.serialize_u64(n),
            _ => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Digits;
        impl Visitor<'_> for Digits {
            type Value = Exact;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a whole number, or its digits in a string")
            }

            fn visit_u64<E: de::Error>(self, n: u64) -> Result<Exact, E> {
                Ok(Exact(n.into()))
            }

            fn visit_str<E: de::Error>(self, digits: &str) -> Result<Exact, E> {
                digits.parse().map(Exact).map_err(E::custom)
            }
        }
        deserializer.deserialize_any(Digits)
    }
}

/// Counts by transition, in the machine's own order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transitions(pub Vec<(Cow<'static, str>, u64)>);

impl<'de> Deserialize<'de> for Transitions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Pairs;
        impl<'de> Visitor<'de> for Pairs {
            type Value = Transitions;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("counts by transition")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Transitions, A::Error> {
                let mut pairs = Vec::with_capacity(12);
                while let Some((name, Exact(count))) = map.next_entry::<String, Exact>()? {
                    pairs.push((
                        name.into(),
                        count
                            .to_u64()
                            .ok_or_else(|| de::Error::custom("a transition's count is too large"))?,
                    ));
                }
                Ok(Transitions(pairs))
            }
        }
        deserializer.deserialize_map(Pairs)
    }
}

/// A 64-bit XXH3 hash, written in hexadecimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Digest(pub u64);

impl Serialize for Digest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{:016x}", self.0))
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u64::from_str_radix(&String::deserialize(deserializer)?, 16).map(Self).map_err(de::Error::custom)
    }
}
