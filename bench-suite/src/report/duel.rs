//! Two machines, term by term: the IAM and the KAM where both were run.

use std::cmp::Ordering;

use super::measure::{Measure, mark};
use super::plot::cloud::Cloud;
use super::plot::{Mark, Point};
use super::terms::TermRuns;
use crate::results::Record;

pub struct Duel {
    pub subject: String,
    pub baseline: String,
    /// By measure, over the terms that both finished.
    pub scores: [Score; 4],
    /// For steps and cells, where only the subject's prediction finished.
    pub predicted: [Score; 2],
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
    /// The least and greatest ratios, as logarithms, each with its term.
    pub best: Option<(f64, String)>,
    pub worst: Option<(f64, String)>,
}

impl Score {
    pub fn terms(&self) -> u64 {
        self.less + self.same + self.more
    }

    /// The logarithm of the geometric mean of subject ÷ baseline.
    pub fn mean(&self) -> Option<f64> {
        (self.terms() > 0).then(|| self.log_sum / self.terms() as f64)
    }

    fn add(&mut self, measure: Measure, ours: &Record, theirs: &Record) -> Option<()> {
        let ratio = measure.log10(ours)? - measure.log10(theirs)?;
        *match measure.count(ours).cmp(&measure.count(theirs)) {
            Ordering::Less => &mut self.less,
            Ordering::Equal => &mut self.same,
            Ordering::Greater => &mut self.more,
        } += 1;
        self.log_sum += ratio;
        for (extreme, sign) in [(&mut self.best, -1.0), (&mut self.worst, 1.0)] {
            if sign * ratio > extreme.as_ref().map_or(0.0, |(known, _)| sign * known) {
                *extreme = Some((ratio, ours.name.clone()));
            }
        }
        Some(())
    }
}

impl Duel {
    /// `machines` are in the order of `liam machines`, which starts with the IAM.
    pub fn among(machines: &[String]) -> Option<Self> {
        let baseline = machines
            .iter()
            .find(|machine| *machine == "kam")
            .or(machines.iter().rfind(|machine| *machine != "iam-predict"))?;
        // The IAM against its own prediction is no contest.
        let rival = |machine: &&String| {
            *machine != baseline && !(*machine == "iam-predict" && baseline.starts_with("iam"))
        };
        let subject = machines.iter().find(rival)?;
        let (scores, predicted, clouds) = Default::default();
        Some(Self { subject: subject.clone(), baseline: baseline.clone(), scores, predicted, clouds })
    }

    pub fn is_predictable(&self) -> bool {
        ["iam", "iam-inplace"].contains(&&*self.subject)
    }

    pub fn add(&mut self, term: &TermRuns) -> Option<()> {
        let (ours, theirs) = (term.on(&self.subject)?, term.on(&self.baseline)?);
        let stand_in = term.on("iam-predict").filter(|prediction| {
            self.is_predictable() && !ours.result.is_answer() && prediction.result.is_answer()
        });
        if theirs.result.is_answer() {
            let scores = if ours.result.is_answer() { &mut self.scores[..] } else { &mut self.predicted[..] };
            if let Some(ours) = Some(ours).filter(|ours| ours.result.is_answer()).or(stand_in) {
                scores
                    .iter_mut()
                    .zip(Measure::ALL)
                    .for_each(|(score, measure)| _ = score.add(measure, ours, theirs));
            }
        }
        for (cloud, measure) in self.clouds.iter_mut().zip(Measure::ALL) {
            let ours = stand_in.filter(|_| measure != Measure::Bytes).unwrap_or(ours);
            if let (Some(x), Some(y)) = (measure.count(theirs), measure.count(ours)) {
                let mark = if theirs.result.is_limit() { Mark::Limit } else { mark(ours) };
                cloud.add(mark, [x.log10(), y.log10()], || Point::new(&x, &y, mark, term.name()));
            }
        }
        Some(())
    }
}
