//! One machine's runs on one family, and how long the next would take.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::analysis;
use crate::results::{LimitName, Measure, Record, Verdict};

/// A shorter time says little of how time grows.
const NOISE: f64 = 2e-3;
/// A fit gains little from larger sizes, and the results files grow with them.
const ENOUGH_TO_FIT: u32 = 1 << 14;

#[derive(Default)]
pub struct Lane {
    pub machine: String,
    pub runs: BTreeMap<u32, Record>,
    /// The seconds of this study's budget that it has taken.
    pub spent: f64,
    is_settled: OnceCell<bool>,
}

fn seconds(record: &Record) -> f64 {
    record.seconds.unwrap_or(0.0)
}

/// The natural logarithm of the steps that were really made.
fn work(record: &Record) -> Option<f64> {
    let made = record.own_steps.or_else(|| record.steps.as_ref()?.0.to_u64())?;
    Some((made.max(1) as f64).ln())
}

impl Lane {
    pub fn new(machine: &str) -> Self {
        Self { machine: machine.into(), ..Self::default() }
    }

    pub fn add(&mut self, n: u32, record: Record) {
        self.runs.insert(n, record);
        self.is_settled.take();
    }

    /// The place among `sizes` of the first that it has not finished, unless that would fail again.
    pub fn next(&self, sizes: &[u32], timeout: f64) -> Option<usize> {
        let at = sizes.iter().position(|n| self.runs.get(n).is_none_or(|run| !run.result.is_answer()))?;
        let had_less_time = |run: &Record| {
            run.result == Verdict::Limit { limit: LimitName::Time } && 2.0 * seconds(run) < timeout
        };
        self.runs.get(&sizes[at]).is_none_or(had_less_time).then_some(at)
    }

    fn finished(&self, up_to: u32) -> Option<(f64, &Record)> {
        self.runs
            .range(..=up_to)
            .rfind(|(_, run)| run.result.is_answer())
            .map(|(n, run)| (f64::from(*n).max(1.0), run))
    }

    /// The degree of a cost, given by its logarithm, just below the size `up_to`.
    fn degree(&self, up_to: u32, ln: fn(&Record) -> Option<f64>) -> Option<f64> {
        let (high, last) = self.finished(up_to)?;
        let (low, before) = self.finished((high * 0.8) as u32).filter(|(low, _)| *low < high)?;
        Some((ln(last)? - ln(before)?).max(0.0) / (high / low).ln())
    }

    /// Whether it is past its first round, whose times may include starting an external program.
    pub fn is_warm(&self) -> bool {
        self.runs.len() > 2
    }

    /// The seconds that one run at n is likely to take. Times are noisy, so steps say most of how they grow.
    pub fn estimate(&self, n: u32) -> f64 {
        let Some((size, last)) = self.finished(n).filter(|_| self.is_warm()) else { return 0.0 };
        let by_time = self.degree(n, |run| Some(seconds(run)).filter(|time| *time > NOISE).map(f64::ln));
        let degree = self.degree(n, work).or(by_time).unwrap_or(1.0);
        let is_exponential =
            degree > 3.0 && self.degree(size as u32 / 2, work).is_some_and(|before| degree > 1.6 * before);
        // A predictor's steps take longer as its numbers do.
        let degree =
            by_time.filter(|_| last.predicted).map_or(degree, |by_time| by_time.clamp(degree, degree + 1.0));
        let times = f64::from(n).max(1.0) / size;
        seconds(last) * if is_exponential { (degree * (times - 1.0)).exp() } else { times.powf(degree) }
    }

    /// Whether larger sizes would settle nothing.
    pub fn is_settled(&self) -> bool {
        let is_large = self.finished(u32::MAX).is_some_and(|(n, _)| n >= ENOUGH_TO_FIT.into());
        let law = |measure| analysis::law(self.runs.iter().map(|(n, run)| (*n, run)), measure);
        let mut laws = Measure::COUNTED.into_iter().map(law);
        *self.is_settled.get_or_init(|| {
            laws.all(|law| law.sizes.is_empty() || law.is_firm() || (is_large && !law.is_open()))
        })
    }
}
