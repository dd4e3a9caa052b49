//! The findings in words, and the tables that bear them out.

use super::analysis::{Analysis, FamilyRuns, MachineFacts};
use super::duel::{Duel, Score};
use super::growth::Growth;
use super::measure::Measure;
use crate::show::number::{counted, from_log, grouped};
use crate::show::result::PREDICTED;
use crate::show::shorten;
use crate::show::table::Table;

pub struct Finding {
    pub headline: String,
    pub text: String,
    pub alert: bool,
}

fn finding(headline: String, sentences: impl IntoIterator<Item = String>) -> Finding {
    Finding { headline, text: sentences.into_iter().collect::<Vec<String>>().join(" "), alert: false }
}

fn families_counted(n: usize) -> String {
    format!("{n} {}", if n == 1 { "family" } else { "families" })
}

fn times(log10: f64) -> String {
    format!("{}×", from_log(log10))
}

fn verdict(score: &Score, subject: &str, baseline: &str) -> String {
    let wins = if score.same > 0 { "wins or ties" } else { "wins" };
    match (score.less, score.more) {
        (0, 0) => "a tie".into(),
        (0, _) => format!("{baseline} {wins}"),
        (_, 0) => format!("{subject} {wins}"),
        (less, more) if more > 9 * less => format!("{baseline} nearly always {wins}"),
        (less, more) if less > 9 * more => format!("{subject} nearly always {wins}"),
        _ => "neither always wins".into(),
    }
}

impl Duel {
    /// `iam` or, where it is only predicted, `iam-predict*`.
    fn subject_label(&self) -> String {
        format!("{}{}", self.subject, if self.subject == "iam-predict" { PREDICTED } else { "" })
    }

    fn finding(&self, topic: &str, count: Measure, practice: Measure) -> Option<Finding> {
        let (score, subject, baseline, unit) =
            (&self.scores[count as usize], self.subject_label(), &self.baseline, count.name());
        let mean = score.mean()?;
        let practice = self.scores[practice as usize]
            .mean()
            .map(|mean| format!(" and {} the {}", times(mean), practice.name()));
        let on = |terms: u64| if terms == 0 { "none".into() } else { grouped(terms) };
        let mut sentences = vec![
            format!(
                "On the {} that both finished, {subject} takes {} the {unit}{} of {baseline} (geometric means).",
                counted(score.terms(), "term"),
                times(mean),
                practice.unwrap_or_default()
            ),
            format!(
                "It takes fewer {unit} on {}, as many on {} and more on {}.",
                on(score.less),
                on(score.same),
                on(score.more)
            ),
        ];
        let predicted = &self.predicted[count as usize];
        // The terms that the IAM cannot finish are its worst, so leaving them out flatters it.
        sentences.extend((predicted.terms() > 0).then(|| {
            let mean = (score.log_sum + predicted.log_sum) / (score.terms() + predicted.terms()) as f64;
            format!(
                "With the {} that can only be predicted, it is {} the {unit}.",
                grouped(predicted.terms()),
                times(mean)
            )
        }));
        let extreme = |measured: &Option<(f64, String)>, predicted: &Option<(f64, String)>, side: &str| {
            let both = [(measured, ""), (predicted, ", predicted")]
                .into_iter()
                .filter_map(|(found, note)| Some((found.as_ref()?, note)));
            let ((ratio, name), note) = both.max_by(|a, b| a.0.0.abs().total_cmp(&b.0.0.abs()))?;
            Some(format!("{} {side} on {}{note}", times(ratio.abs()), shorten(name, 40)))
        };
        let extremes =
            [extreme(&score.best, &predicted.best, "fewer"), extreme(&score.worst, &predicted.worst, "more")];
        let extremes: Vec<String> = extremes.into_iter().flatten().collect();
        sentences.extend((!extremes.is_empty()).then(|| format!("At the extreme: {}.", extremes.join("; "))));
        let all = Score {
            less: score.less + predicted.less,
            same: score.same + predicted.same,
            more: score.more + predicted.more,
            ..Score::default()
        };
        Some(finding(format!("{topic}, in {unit}: {}", verdict(&all, &subject, baseline)), sentences))
    }

    /// A prediction reaches larger sizes than the run does, so it is preferred.
    fn growths(&self, family: &FamilyRuns, measure: Measure) -> Option<(Growth, Growth)> {
        let predicted = family.growth("iam-predict", measure).filter(|_| self.is_predictable());
        predicted
            .or_else(|| family.growth(&self.subject, measure))
            .zip(family.growth(&self.baseline, measure))
    }

    fn growth_finding(&self, families: &[FamilyRuns]) -> Option<Finding> {
        let sentence = |measure: Measure| {
            let fits: Vec<(&str, (Growth, Growth))> = families
                .iter()
                .filter_map(|family| Some((&*family.name, self.growths(family, measure)?)))
                .collect();
            let list = |side: &str, test: fn(Growth, Growth) -> bool| {
                let names: Vec<&str> = fits
                    .iter()
                    .filter(|(_, (ours, theirs))| test(*ours, *theirs))
                    .map(|(name, _)| *name)
                    .collect();
                (!names.is_empty()).then(|| format!("{side} on {}", shorten(&names.join(", "), 90)))
            };
            let alike = fits
                .iter()
                .filter(|(_, (ours, theirs))| !ours.outgrows(*theirs) && !theirs.outgrows(*ours))
                .count();
            let parts = [
                list("faster", Growth::outgrows),
                list("more slowly", |ours, theirs| theirs.outgrows(ours)),
                (alike > 0).then(|| format!("alike on {}", families_counted(alike))),
                (!fits.is_empty() && fits.len() < families.len())
                    .then(|| format!("unclear on {}", families_counted(families.len() - fits.len()))),
            ];
            let parts: Vec<String> = parts.into_iter().flatten().collect();
            (!parts.is_empty()).then(|| {
                format!(
                    "Compared with {}, the {} of {} grow {}.",
                    self.baseline,
                    measure.name(),
                    self.subject_label(),
                    parts.join("; ")
                )
            })
        };
        let sentences: Vec<String> =
            [Measure::Steps, Measure::Cells].into_iter().filter_map(sentence).collect();
        (!sentences.is_empty())
            .then(|| finding(format!("Growth, fitted on {}", families_counted(families.len())), sentences))
    }
}

impl MachineFacts {
    fn label(&self) -> String {
        format!("{}{}", self.name, if self.predicted { PREDICTED } else { "" })
    }

    fn reasons(&self) -> String {
        let counts = self.limits.into_iter().chain([self.errors]).zip([
            "step limit",
            "memory limit",
            "time limit",
            "error",
        ]);
        counts
            .filter(|(count, _)| *count > 0)
            .map(|(count, why)| counted(count, why))
            .collect::<Vec<String>>()
            .join(", ")
    }
}

impl Analysis {
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        if let (wrong @ 1.., first) = &self.wrong {
            let text = format!(
                "These differ from the expected answer, or from another machine's: {}{}.",
                first.join("; "),
                if *wrong > 3 { "; …" } else { "" }
            );
            findings.push(Finding { headline: counted(*wrong, "wrong answer"), text, alert: true });
        }
        if let Some(duel) = &self.duel {
            findings.extend(duel.finding("Time", Measure::Steps, Measure::Seconds));
            findings.extend(duel.finding("Space", Measure::Cells, Measure::Bytes));
            findings.extend(duel.growth_finding(&self.families));
        }
        findings.push(self.unfinished());
        findings
    }

    fn unfinished(&self) -> Finding {
        let total = MachineFacts {
            limits: std::array::from_fn(|limit| self.machines.iter().map(|facts| facts.limits[limit]).sum()),
            errors: self.machines.iter().map(|facts| facts.errors).sum(),
            ..MachineFacts::default()
        };
        if total.unfinished() == 0 {
            let alone = if self.machines.len() == 1 {
                " With one machine there is nothing to compare; see -m."
            } else {
                ""
            };
            return finding(
                "Every run finished".into(),
                [format!("{} of {}.{alone}", counted(self.records, "run"), counted(self.terms, "term"))],
            );
        }
        let mut sentences = vec![format!("Why: {}. Such runs are in no mean.", total.reasons())];
        sentences.extend(
            (total.errors < total.unfinished()).then(|| "A limit says nothing of divergence.".into()),
        );
        if let Some(duel) = self.duel.as_ref().filter(|duel| duel.is_predictable()) {
            let stopped = self.machine(&duel.subject).map_or(0, |facts| facts.limits.iter().sum());
            sentences.extend(match duel.predicted[0].terms() {
                0 if stopped > 0 && self.machine("iam-predict").is_none() => {
                    Some("For a head variable, the machine iam-predict gives the IAM's exact costs.".into())
                }
                0 => None,
                terms => Some(format!(
                    "On {} that {} finished and {} did not, iam-predict gives the IAM's exact costs.",
                    counted(terms, "term"),
                    duel.baseline,
                    duel.subject
                )),
            });
        }
        finding(
            format!("Unfinished: {} of {}", grouped(total.unfinished()), counted(self.records, "run")),
            sentences,
        )
    }

    /// Every machine against the baseline, and the sentence that explains the table.
    pub fn ranking(&self) -> (Table, String) {
        let baseline = self
            .duel
            .as_ref()
            .map(|duel| &duel.baseline)
            .or(self.compared.first())
            .and_then(|name| self.machine(name));
        let ratios = Measure::ALL.map(|measure| format!(">{}", measure.name()));
        let titles = ratios.iter().map(String::as_str).chain([
            ">fewest steps",
            ">fewest cells",
            ">finished",
            "unfinished",
        ]);
        let mut table = Table::new(["machine"].into_iter().chain(titles));
        for facts in &self.machines {
            let ratio =
                |at: usize| Some(times((facts.log_sums[at]? - baseline?.log_sums[at]?) / self.common as f64));
            let wins = |at: usize| facts.log_sums[at].map(|_| grouped(facts.wins[at]));
            let figures =
                (0..4).map(ratio).chain((0..2).map(wins)).map(|figure| figure.unwrap_or("-".into()));
            table.push(
                [facts.label()].into_iter().chain(figures).chain([grouped(facts.answers), facts.reasons()]),
            );
        }
        let (terms, baseline) = (counted(self.common, "term"), baseline.map_or("", |facts| &facts.name));
        let mut caption = format!(
            "Geometric means of the ratio to {baseline}, over the {terms} that every compared machine finished; below 1× is better. \
             \"Fewest\" counts those terms on which no machine costs less."
        );
        if self.common == 0 {
            caption = "No term was finished by every compared machine, so there are no ratios.".into();
        }
        if self.machines.iter().any(|facts| facts.predicted) {
            caption += " * marks the IAM's costs as predicted, not run.";
        }
        (table, caption)
    }

    /// The growth class of each family on each machine.
    pub fn growth_table(&self, measure: Measure) -> Table {
        let machines = self.distinct_machines();
        let mut table = Table::new(
            [format!("{}, fitted", measure.name())]
                .into_iter()
                .chain(machines.iter().map(|facts| facts.label())),
        );
        for family in &self.families {
            let class = |facts: &&MachineFacts| match family.growth(&facts.name, measure) {
                Some(growth) => growth.to_string(),
                None => family.runs(&facts.name).next().map_or("", |_| "unclear").into(),
            };
            table.push([family.name.clone()].into_iter().chain(machines.iter().map(class)));
        }
        table
    }

    /// The machines whose steps and cells are worth showing: those of `iam-inplace` are `iam`'s.
    pub fn distinct_machines(&self) -> Vec<&MachineFacts> {
        self.machines
            .iter()
            .filter(|facts| facts.name != "iam-inplace" || self.machine("iam").is_none())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_does_not_count_ties_as_wins() {
        let said = |less, same, more| verdict(&Score { less, same, more, ..Score::default() }, "iam", "kam");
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
        let finding = duel.finding("Time", Measure::Steps, Measure::Seconds).unwrap();
        assert_eq!(finding.headline, "Time, in steps: kam wins or ties");
    }
}
