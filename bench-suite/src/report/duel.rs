//! Two machines, term by term: the IAM and the KAM where both were run.

use std::cmp::Ordering;

use super::measure::{Measure, mark};
use super::plot::cloud::Cloud;
use super::plot::{Mark, Point};
use crate::results::Record;
use crate::results::TermRuns;
use crate::results::machines;

#[derive(Default)]
pub struct Duel {
    pub subject: String,
    pub baseline: String,
    /// By measure, over the terms that both finished.
    pub scores: [Score; 4],
    /// For steps and cells, where only a prediction of the subject finished.
    pub predicted: [Score; 2],
    /// The sum of the logarithms of the ratio of bytes with the compiled term, and how many it has.
    pub with_code: (f64, u64),
    /// For steps, cells and bytes: the baseline across, the subject up.
    pub clouds: [Cloud; 3],
}

#[derive(Clone, Default)]
pub struct Score {
    /// The terms on which the subject costs less, the same, and more.
    pub less: u64,
    pub same: u64,
    pub more: u64,
    pub log_sum: f64,
    /// The least ratio below 1, and the greatest above.
    pub extremes: [Option<Extreme>; 2],
}

#[derive(Clone)]
pub struct Extreme {
    /// The logarithm of the ratio, or of its inverse: always positive.
    pub ratio: f64,
    pub name: String,
    pub term: Option<String>,
}

impl Score {
    pub fn terms(&self) -> u64 {
        self.less + self.same + self.more
    }

    /// The logarithm of the geometric mean of subject ÷ baseline.
    pub fn mean(&self) -> Option<f64> {
        (self.terms() > 0).then(|| self.log_sum / self.terms() as f64)
    }

    fn add(&mut self, measure: Measure, term: &TermRuns, [ours, theirs]: [&Record; 2]) {
        let Some(ratio) = measure.log10(ours).zip(measure.log10(theirs)).map(|(a, b)| a - b) else { return };
        *match measure.count(ours).cmp(&measure.count(theirs)) {
            Ordering::Less => &mut self.less,
            Ordering::Equal => &mut self.same,
            Ordering::Greater => &mut self.more,
        } += 1;
        self.log_sum += ratio;
        for (extreme, ratio) in self.extremes.iter_mut().zip([-ratio, ratio]) {
            if ratio > extreme.as_ref().map_or(0.0, |known| known.ratio) {
                *extreme =
                    Some(Extreme { ratio, name: ours.name.clone(), term: term.text().map(str::to_owned) });
            }
        }
    }
}

impl Duel {
    /// `names` are in the order of `liam machines`, which starts with the IAM.
    pub fn among(names: &[String]) -> Option<Self> {
        let last_run = || names.iter().rfind(|name| !machines::predicts(name));
        let baseline = names.iter().find(|name| machines::has_environments(name)).or_else(last_run)?;
        // A machine against its own prediction is no contest.
        let foretells =
            |name: &str| machines::predicts(name) && machines::owner(name) == machines::owner(baseline);
        let subject = names.iter().find(|name| *name != baseline && !foretells(name))?;
        Some(Self { subject: subject.clone(), baseline: baseline.clone(), ..Self::default() })
    }

    /// The subject's record or, if only that finished, another of its costs; and the baseline's.
    fn records<'a>(&self, term: &'a TermRuns) -> Option<[&'a Record; 2]> {
        let own = term.on(&self.subject).filter(|record| record.result.is_answer());
        let stand_in = || term.costs(machines::owner(&self.subject)).filter(|at| at.machine != self.baseline);
        Some([own.or_else(stand_in)?, term.on(&self.baseline)?])
    }

    pub fn finished<'a>(&self, term: &'a TermRuns) -> Option<[&'a Record; 2]> {
        self.records(term).filter(|both| both.iter().all(|record| record.result.is_answer()))
    }

    pub fn add(&mut self, term: &TermRuns) {
        let Some(both @ [ours, theirs]) = self.records(term) else { return };
        if ours.result.is_answer() && theirs.result.is_answer() {
            let is_stand_in = ours.predicted && ours.machine != self.subject;
            let scores = if is_stand_in { &mut self.predicted[..] } else { &mut self.scores[..] };
            scores.iter_mut().zip(Measure::ALL).for_each(|(score, measure)| score.add(measure, term, both));
            if let [Some(ours), Some(theirs)] = both.map(bytes_with_code) {
                self.with_code = (self.with_code.0 + ours - theirs, self.with_code.1 + 1);
            }
        }
        for (cloud, measure) in self.clouds.iter_mut().zip(Measure::ALL) {
            let ours = term.on(&self.subject).filter(|_| measure == Measure::Bytes).unwrap_or(ours);
            if let (Some(x), Some(y)) = (measure.count(theirs), measure.count(ours)) {
                let mark = if theirs.result.is_limit() { Mark::Limit } else { mark(ours) };
                let point =
                    || Point { machine: ours.machine.to_string(), ..Point::new(&x, &y, mark, term.name()) };
                cloud.add(mark, [x.log10(), y.log10()], point);
            }
        }
    }
}

/// As a logarithm.
fn bytes_with_code(record: &Record) -> Option<f64> {
    let bytes = record.peak_bytes.filter(|_| !record.predicted)?.saturating_add(record.code_bytes?);
    Some((bytes.max(1) as f64).log10())
}
