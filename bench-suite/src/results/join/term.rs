//! All the records of one term.

use liam_engine::Term;

use crate::results::{Digest, Measure, Record, Verdict, machines};
use crate::show::machine_rank;

/// At most one record a machine, in the order of `liam machines`.
#[derive(Clone)]
pub struct TermRuns(pub Vec<Record>);

/// Another program may name the bound variables of a normal form in its own way.
fn is_same_answer(a: &Verdict, b: &Verdict) -> bool {
    match (a, b) {
        (Verdict::Normal { term: a }, Verdict::Normal { term: b }) if a != b => {
            a.parse::<Term>().is_ok_and(|a| b.parse::<Term>().is_ok_and(|b| a == b))
        }
        _ => a == b,
    }
}

impl TermRuns {
    /// Checks the answers, since machines that ran in different batches have not met.
    pub fn new(mut records: Vec<Record>) -> Self {
        records.sort_by_key(|record| machine_rank(&record.machine));
        let mut answers = records.iter_mut().filter(|record| record.result.is_answer());
        if let Some(first) = answers.next() {
            for record in answers.filter(|record| !is_same_answer(&record.result, &first.result)) {
                record.disagrees_with = Some(first.machine.to_string());
            }
        }
        Self(records)
    }

    pub fn name(&self) -> &str {
        &self.0[0].name
    }

    pub fn on(&self, machine: &str) -> Option<&Record> {
        self.0.iter().find(|record| record.machine == machine)
    }

    /// The family and the size.
    pub fn member(&self) -> Option<(&str, u32)> {
        self.0.iter().find_map(|record| record.family.as_deref().zip(record.parameter))
    }

    pub fn digest(&self) -> Option<Digest> {
        self.0.iter().find_map(|record| record.digest)
    }

    /// The term itself, as far as a record has it.
    pub fn text(&self) -> Option<&str> {
        self.0.iter().find_map(|record| record.term.as_deref())
    }

    /// The best record of a machine's cost: a finished one, then an exact one, then a run. For counts, any machine
    /// that makes or predicts the same steps will do.
    pub fn cost(&self, machine: &str, measure: Measure) -> Option<&Record> {
        let owner = measure.is_counted().then(|| machines::owner(machine));
        let serves = |name: &str| name == machine || Some(machines::owner(name)) == owner;
        let faults = |record: &&Record| (!record.result.is_answer(), record.estimated, record.predicted);
        self.0.iter().filter(|it| serves(&it.machine) && measure.count(it).is_some()).min_by_key(faults)
    }

    /// A copy to keep, without what may be megabytes long.
    pub fn without_normal_forms(&self) -> Self {
        let mut copy = self.clone();
        for record in &mut copy.0 {
            (record.output, record.partial) = (None, None);
            if let Verdict::Normal { term } = &mut record.result {
                *term = String::new();
            }
        }
        copy
    }
}
