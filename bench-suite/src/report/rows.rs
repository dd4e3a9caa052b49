//! The table of every run.

use super::measure::Measure;
use crate::results::{Record, Verdict, words};
use crate::show::shorten;

pub struct Row {
    /// Term, machine, result, then the four costs.
    pub cells: [String; 7],
    /// The costs' logarithms, to sort by; none for an error or a predictor's own cost.
    pub keys: [Option<f32>; 4],
}

impl Row {
    pub const TITLES: [&str; 7] =
        ["term", "machine", "result", ">steps", ">peak cells", ">peak bytes", ">time"];

    pub fn new(record: &Record) -> Self {
        let [steps, cells, bytes, time] = words::costs(record);
        let outcome = match &record.result {
            Verdict::Error { message } => format!("error: {}", shorten(message, 120)),
            _ => format!("{}{}", if record.is_wrong() { "WRONG: " } else { "" }, words::outcome(record)),
        };
        let keys =
            Measure::ALL.map(|measure| measure.count(record).map(|count| count.log10().max(-1.0) as f32));
        Self {
            cells: [record.name.clone(), record.machine.to_string(), outcome, steps, cells, bytes, time],
            keys,
        }
    }
}
