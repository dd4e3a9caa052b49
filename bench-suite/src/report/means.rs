//! The findings of a duel: means over all terms, and the extremes.

use super::duel::{Duel, Extreme, Score};
use super::finding::Finding;
use super::measure::Measure;
use crate::results::machines;
use crate::results::words::PREDICTED;
use crate::show::number::{counted, from_log, grouped};
use crate::show::shorten;

fn times(log10: f64) -> String {
    format!("{}×", from_log(log10))
}

fn verdict([less, same, more]: [u64; 3], subject: &str, baseline: &str) -> String {
    let wins = if same > 0 { "wins or ties" } else { "wins" };
    match (less, more) {
        (0, 0) => "a tie".into(),
        (0, _) => format!("{baseline} {wins}"),
        (_, 0) => format!("{subject} {wins}"),
        (less, more) if more > 9 * less => format!("{baseline} nearly always {wins}"),
        (less, more) if less > 9 * more => format!("{subject} nearly always {wins}"),
        _ => "neither always wins".into(),
    }
}

fn tally(score: &Score, unit: &str) -> String {
    let [less, same, more] = [score.less, score.same, score.more]
        .map(|terms| if terms == 0 { "none".into() } else { grouped(terms) });
    format!("It takes fewer {unit} on {less}, as many on {same} and more on {more}.")
}

/// The terms that the IAM cannot finish are its worst, so leaving them out flatters it.
fn with_predictions(measured: &Score, predicted: &Score, unit: &str) -> Option<String> {
    let terms = Some(predicted.terms()).filter(|terms| *terms > 0)?;
    let mean = times((measured.log_sum + predicted.log_sum) / (measured.terms() + terms) as f64);
    Some(match measured.terms() {
        0 => format!(
            "On the {} that can only be predicted, it takes {mean} the {unit}.",
            counted(terms, "term")
        ),
        _ => format!("With the {} that can only be predicted, it is {mean} the {unit}.", grouped(terms)),
    })
}

/// The further extreme at one end, and its words.
fn extreme<'a>(measured: &'a Score, predicted: &'a Score, end: usize) -> Option<(&'a Extreme, String)> {
    let both = [(&measured.extremes[end], ""), (&predicted.extremes[end], ", predicted")];
    let found = both.into_iter().filter_map(|(extreme, note)| Some((extreme.as_ref()?, note)));
    let (extreme, note) = found.max_by(|a, b| a.0.ratio.total_cmp(&b.0.ratio))?;
    let (side, name) = (["fewer", "more"][end], shorten(&extreme.name, 40));
    Some((extreme, format!("{} {side} on {name}{note}", times(extreme.ratio))))
}

impl Duel {
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let time = self.finding("Time", Measure::Steps, Measure::Seconds);
        time.into_iter().chain(self.finding("Space", Measure::Cells, Measure::Bytes))
    }

    fn subject_label(&self) -> String {
        format!("{}{}", self.subject, if machines::predicts(&self.subject) { PREDICTED } else { "" })
    }

    /// `count` is exact, and `practice` is what it comes to on a computer.
    fn finding(&self, topic: &str, count: Measure, practice: Measure) -> Option<Finding> {
        let (score, predicted, unit) =
            (&self.scores[count as usize], &self.predicted[count as usize], count.name());
        score.mean().or(predicted.mean())?;
        let mut sentences = Vec::new();
        if let Some(means) = self.means(count, practice) {
            sentences.extend([means, tally(score, unit)]);
        }
        sentences.extend(with_predictions(score, predicted, unit));
        if practice == Measure::Bytes {
            sentences.extend(self.on_code());
        }
        let (extremes, words): (Vec<&Extreme>, Vec<String>) =
            (0..2).filter_map(|end| extreme(score, predicted, end)).unzip();
        if !words.is_empty() {
            sentences.push(format!("At the extreme: {}.", words.join("; ")));
        }
        let shown =
            |extreme: &&Extreme| Some((shorten(&extreme.name, 40).into_owned(), extreme.term.clone()?));
        let all = [score.less + predicted.less, score.same + predicted.same, score.more + predicted.more];
        let headline = format!("{topic}, in {unit}: {}", verdict(all, &self.subject_label(), &self.baseline));
        Some(Finding {
            terms: extremes.iter().filter_map(shown).collect(),
            ..Finding::new(headline, sentences)
        })
    }

    fn means(&self, count: Measure, practice: Measure) -> Option<String> {
        let share = |measure: Measure| {
            self.scores[measure as usize].mean().map(|mean| format!("{} the {}", times(mean), measure.name()))
        };
        let shares: Vec<String> = [share(count)?].into_iter().chain(share(practice)).collect();
        Some(format!(
            "On the {} that both finished, {} takes {} of {} (geometric means).",
            counted(self.scores[count as usize].terms(), "term"),
            self.subject_label(),
            shares.join(" and "),
            self.baseline
        ))
    }

    fn on_code(&self) -> Option<String> {
        self.scores[Measure::Bytes as usize].mean()?;
        let with = match self.with_code {
            (_, 0) => String::new(),
            (sum, terms) => format!("; with it, the ratio is {}", times(sum / terms as f64)),
        };
        Some(format!("Bytes leave out each machine's compiled form of the term{with}."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_does_not_count_ties_as_wins() {
        let said = |less, same, more| verdict([less, same, more], "iam", "kam");
        assert_eq!(said(0, 0, 5), "kam wins");
        assert_eq!(said(1, 99, 0), "iam wins or ties");
        assert_eq!(said(54, 41, 5), "iam nearly always wins or ties");
        assert_eq!(said(1, 0, 10), "kam nearly always wins");
        assert_eq!(said(47, 13, 28), "neither always wins");
        assert_eq!(said(0, 3, 0), "a tie");
    }

    #[test]
    fn a_predicted_tie_is_a_tie() {
        let mut duel = Duel::among(&["iam".into(), "kam".into()]).unwrap();
        (duel.scores[0].more, duel.predicted[0].same) = (5, 1);
        assert_eq!(duel.findings().next().unwrap().headline, "Time, in steps: kam wins or ties");
    }
}
