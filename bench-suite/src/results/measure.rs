//! The costs that a record can have.

use std::fmt;

use liam_engine::Count;

use super::{Exact, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Cells,
    Bits,
    Steps,
    Bytes,
    BytesWithCode,
    Seconds,
}

impl Measure {
    pub const ALL: [Self; 6] =
        [Self::Cells, Self::Bits, Self::Steps, Self::Bytes, Self::BytesWithCode, Self::Seconds];
    /// Those that are exact, and so have laws.
    pub const COUNTED: [Self; 3] = [Self::Steps, Self::Cells, Self::Bits];
    pub const SPACE: [Self; 2] = [Self::Cells, Self::Bits];

    pub fn name(self) -> &'static str {
        ["cells", "bits", "steps", "bytes", "bytes with code", "time"][self as usize]
    }

    pub fn is_counted(self) -> bool {
        self <= Self::Steps
    }

    /// Time is counted in nanoseconds. A predictor's bytes and time are its own, so it has none here.
    pub fn count(self, record: &Record) -> Option<Count> {
        let exact = |count: &Option<Exact>| count.as_ref().map(|count| count.0.clone());
        match self {
            _ if record.diverges => None,
            Self::Cells => exact(&record.peak_cells),
            Self::Bits => exact(&record.peak_bits),
            Self::Steps => exact(&record.steps),
            _ if record.predicted => None,
            Self::Bytes => record.peak_bytes.map(Count::from),
            Self::BytesWithCode => Some(record.peak_bytes?.saturating_add(record.code_bytes?).into()),
            Self::Seconds => record.seconds.map(|seconds| Count::from((seconds * 1e9).round() as u64)),
        }
    }

    pub fn is_rounded(self, record: &Record) -> bool {
        self == Self::Steps && record.estimated
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
