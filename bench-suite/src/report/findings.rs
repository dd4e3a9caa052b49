//! The findings on the runs themselves: wrong answers, and runs that did not finish.

use super::analysis::Analysis;
use super::facts::MachineFacts;
use super::finding::Finding;
use crate::results::machines;
use crate::show::number::{counted, grouped};

impl Analysis {
    pub fn wrong_answers(&self) -> Option<Finding> {
        let (wrong @ 1.., first) = &self.wrong else { return None };
        let more = if *wrong > 3 { "; …" } else { "" };
        let text = format!(
            "These differ from the expected answer, or from another machine's: {}{more}.",
            first.join("; ")
        );
        Some(Finding { alert: true, ..Finding::new(counted(*wrong, "wrong answer"), vec![text]) })
    }

    /// The means over all terms, and what they leave out.
    pub fn means(&self) -> Vec<Finding> {
        self.duel.iter().flat_map(|duel| duel.findings()).chain([self.unfinished()]).collect()
    }

    fn unfinished(&self) -> Finding {
        let total = MachineFacts {
            limits: std::array::from_fn(|limit| self.machines.iter().map(|facts| facts.limits[limit]).sum()),
            errors: self.machines.iter().map(|facts| facts.errors).sum(),
            diverging: self.machines.iter().map(|facts| facts.diverging).sum(),
            ..MachineFacts::default()
        };
        let runs = counted(self.records, "run");
        if total.unfinished() == 0 {
            let mut sentences = vec![format!("{runs} of {}.", counted(self.terms, "term"))];
            if self.machines.len() == 1 {
                sentences.push("With one machine there is nothing to compare; see -m.".into());
            }
            return Finding::new("Every run finished".into(), sentences);
        }
        let mut sentences = vec![format!("Why: {}. Such runs are in no mean.", total.reasons())];
        if total.limits.iter().any(|runs| *runs > 0) {
            sentences.push("A limit says nothing of divergence.".into());
        }
        sentences.extend(self.on_prediction());
        Finding::new(format!("Unfinished: {} of {runs}", grouped(total.unfinished())), sentences)
    }

    /// What prediction has made up for, or could.
    fn on_prediction(&self) -> Option<String> {
        let duel = self.duel.as_ref()?;
        if let terms @ 1.. = duel.predicted[0].terms() {
            let (terms, baseline, subject) = (counted(terms, "term"), &duel.baseline, &duel.subject);
            return Some(format!(
                "On {terms} that {baseline} finished and {subject} did not, its costs are predicted."
            ));
        }
        let has_stopped = self.machine(&duel.subject)?.limits.iter().any(|runs| *runs > 0);
        let is_untried = self.machines.iter().all(|facts| !facts.predicted);
        let predictor = machines::predictor(&duel.subject).filter(|_| has_stopped && is_untried)?;
        Some(format!("The machine {predictor} gives the exact costs of {} without running it.", duel.subject))
    }
}
