//! Runs one term on its machines, and makes the records.

mod excerpt;

use std::borrow::Cow;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;

use liam_engine::{Answer, Limit, search};
use xxhash_rust::xxh3::xxh3_128;

use super::run::Run;
use super::turing::DirectRun;
use super::{computed, memory_cap};
use crate::corpus::{self, LoadedTerm, PendingTerm};
use crate::plan::{AnyMachine, Plan, Space};
use crate::results::{Record, Verdict, contrast, words};
use crate::show::plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Auto,
    Times(u32),
}

impl FromStr for Repeat {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            _ if text == "auto" => Ok(Self::Auto),
            Ok(times @ 1..) => Ok(Self::Times(times)),
            _ => Err("expected `auto` or a number from 1"),
        }
    }
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Times(times) => times.fmt(f),
        }
    }
}

impl Repeat {
    /// How many samples to take, given the first.
    fn samples(self, first: &Run) -> u32 {
        match (self, first.answer(), first.seconds()) {
            (_, Answer::Limit(Limit::Time), _) | (Self::Auto, Answer::Limit(_), _) => 1,
            (Self::Times(times), ..) => times,
            (Self::Auto, _, ..0.01) => 5,
            (Self::Auto, _, ..0.2) => 3,
            (Self::Auto, ..) => 1,
        }
    }
}

/// How each term is measured, whatever its plan.
#[derive(Clone, Copy, Debug)]
pub struct Measuring {
    pub repeat: Repeat,
    /// Whether a proof of divergence is looked for first.
    pub prove: bool,
}

/// Where the records and messages of a term go.
pub trait Sink {
    /// A record is too large to move for every run. It is left as it is, but for its normal form.
    fn record(&mut self, record: &mut Record);
    fn warning(&mut self, message: &dyn fmt::Display);
    fn error(&mut self, message: &dyn fmt::Display);
}

/// The first answer given for a term, which the other machines must match.
pub type FirstAnswer = Option<KeptAnswer>;

/// A machine's answer. A normal form can fill the memory, so only its hash and its start are kept.
#[derive(Clone)]
pub struct KeptAnswer {
    machine: Cow<'static, str>,
    hash: u128,
    start: Verdict,
}

const KEPT_BYTES: usize = 1 << 16;

impl KeptAnswer {
    pub fn by(record: &Record) -> Self {
        let (hash, start) = match &record.result {
            Verdict::Normal { term } if term.len() > KEPT_BYTES => {
                let start = term[..term.floor_char_boundary(KEPT_BYTES)].to_owned();
                (xxh3_128(term.as_bytes()), Verdict::Normal { term: start })
            }
            other => (0, other.clone()),
        };
        Self { machine: record.machine.clone(), hash, start }
    }
}

pub fn measure(
    pending: &PendingTerm<'_>,
    machines: impl Iterator<Item = AnyMachine>,
    Measuring { repeat, prove }: Measuring,
    mut first: FirstAnswer,
    sink: &mut impl Sink,
) {
    let mut name = pending.name();
    let loaded = guarded(|| memory_cap::load(pending));
    let loaded = match &loaded {
        Ok(loaded) => loaded.as_ref().map_err(Cow::Borrowed),
        Err(panic) => Err(Cow::Owned(corpus::Problem::new(format!("{name}: {panic}")))),
    };
    let (family, parameter) = pending.family(loaded.as_ref().ok().map(|loaded| &loaded.term)).unzip();
    let label = |record: &mut Record| {
        (record.family, record.parameter, record.index) = (family.clone(), parameter, Some(pending.index));
        record.fix = pending.entry.shaping.fix.map(|fix| fix.name().into());
    };
    let failure = |name: &str, machine: AnyMachine, message: &str| {
        let message = pending.entry.files.without_folders(message);
        let mut record = Record::bare(name.to_owned(), machine.name(), Verdict::Error { message });
        label(&mut record);
        record
    };
    let loaded = match loaded {
        Ok(loaded) => loaded,
        Err(problem) => {
            sink.error(&problem);
            return machines.for_each(|machine| sink.record(&mut failure(&name, machine, &problem.message)));
        }
    };
    loaded.warnings.iter().for_each(|warning| sink.warning(warning));
    let digest = corpus::digest(&loaded.term);
    let diverges = prove && guarded(|| search::diverges(&loaded.term, pending.entry.plan.goal)) == Ok(true);
    let repeat = (!diverges).then_some(repeat);
    let mut term = Some(excerpt::excerpt(&loaded.term, pending.bytes()));
    let direct = loaded.turing.as_ref().map(|encoded| DirectRun::new(encoded, &pending.entry.plan));
    let mut free = family.as_ref().and_then(|_| excerpt::free_names(&loaded.term));
    for machine in machines {
        // The name goes from record to record.
        let mut record = Record::bare(name, machine.name(), Verdict::Abstraction);
        label(&mut record);
        (record.digest, record.term, record.free) = (Some(digest), term.take(), free.take());
        let sampled = guarded(|| sample(pending, loaded, machine, repeat, &mut record)).flatten();
        let sampled = sampled.map(|wrong| wrong.or_else(|| direct.as_ref()?.fill(&mut record)));
        if let Ok(Some(message)) | Err(message) = &sampled {
            sink.error(&format_args!("{}: {machine}: {message}", plain(&record.name)));
        }
        let explained = matches!(sampled, Ok(Some(_)));
        if let Err(message) = sampled {
            record = failure(&record.name, machine, &message);
        }
        check_agreement(&mut record, &mut first, sink);
        if let (Some(false), Some(expected), false) = (record.as_expected, &loaded.expected, explained) {
            let (found, expected) = (words::outcome(&record), expected.verdict(pending.entry.plan.goal));
            let place = expected.as_ref().map(|expected| contrast::answers(&record.result, expected));
            let expected = expected.as_ref().map_or("no head normal form".into(), words::describe);
            let place = place.unwrap_or_default();
            sink.error(&format_args!(
                "{}: {machine} gives {found}, but {expected} is expected{place}",
                plain(&record.name)
            ));
        }
        sink.record(&mut record);
        name = record.name;
    }
}

/// A panic is a fault in liam, and no reason to lose the rest of a batch.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("internal error, please report it: {}", message.unwrap_or("a panic"))
    })
}

fn check_agreement(record: &mut Record, first: &mut FirstAnswer, sink: &mut impl Sink) {
    if !record.result.is_answer() {
        return;
    }
    let ours = KeptAnswer::by(record);
    match first {
        None => *first = Some(ours),
        Some(theirs) if (theirs.hash, &theirs.start) == (ours.hash, &ours.start) => {}
        Some(KeptAnswer { machine, start, .. }) => {
            let place = match *start == ours.start {
                true => format!("; they agree on their first {} KiB", KEPT_BYTES >> 10),
                false => contrast::answers(start, &ours.start),
            };
            let [theirs, ours] = [&*start, &ours.start].map(words::describe);
            sink.error(&format_args!(
                "{}: {machine} gives {theirs}, but {} gives {ours}{place}",
                plain(&record.name),
                record.machine
            ));
            record.disagrees_with = Some(machine.to_string());
        }
    }
}

/// Fills in the answer and costs, and gives what is wrong with the output, if anything is.
/// A term that is proved to diverge has no `repeat`, and is given no steps.
fn sample(
    pending: &PendingTerm<'_>,
    loaded: &LoadedTerm<'_>,
    machine: AnyMachine,
    repeat: Option<Repeat>,
    record: &mut Record,
) -> Result<Option<String>, String> {
    let plan = &pending.entry.plan;
    let first_plan = if repeat.is_some() { plan } else { &Plan { max_steps: 0, ..plan.clone() } };
    let run = Run::make(machine, &loaded.term, first_plan)?;
    record.size = Some(loaded.term.size() as u64);
    run.write(record);
    record.as_expected =
        loaded.expected.as_ref().and_then(|expected| expected.judge(run.answer(), run.hole(), plan.goal));
    let Some(repeat) = repeat else {
        (record.result, record.diverges) = ((&Answer::Limit(Limit::Steps)).into(), true);
        record.as_expected =
            loaded.expected.as_ref().and_then(|expected| expected.judge_divergence(plan.goal));
        return Ok(None);
    };
    let complaint = match run.flaw() {
        Some(flaw) => {
            record.as_expected = Some(false);
            Some(flaw.to_owned())
        }
        None => computed::fill(record, &run, pending.entry.shaping.io, loaded.output),
    };
    let samples = repeat.samples(&run);
    if samples > 1 {
        record.samples.push(run.seconds());
        drop(run);
        let timed = if plan.counts_bits() { &Plan { space: Space::Cells, ..plan.clone() } } else { plan };
        for _ in 1..samples {
            record.samples.push(Run::make(machine, &loaded.term, timed)?.seconds());
        }
        let mut sorted = record.samples.clone();
        sorted.sort_by(f64::total_cmp);
        // Rounded to the clock's nanoseconds, to keep the file short.
        let tidy = |seconds: f64| (seconds * 1e9).round() / 1e9;
        record.seconds = Some(tidy((sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0));
        record.spread = Some(tidy(sorted[sorted.len() - 1] - sorted[0]));
    }
    Ok(complaint)
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Sink for Vec<String> {
        fn record(&mut self, _: &mut Record) {}
        fn warning(&mut self, _: &dyn fmt::Display) {}
        fn error(&mut self, message: &dyn fmt::Display) {
            self.push(message.to_string());
        }
    }

    #[test]
    fn a_panic_becomes_a_message() {
        assert_eq!(
            guarded(|| panic!("cell {}", 7)),
            Err::<(), _>("internal error, please report it: cell 7".into())
        );
    }

    #[test]
    fn only_finished_machines_can_disagree() {
        let (mut first, mut errors) = (None, Vec::new());
        let limit = Verdict::from(&Answer::Limit(Limit::Steps));
        let results =
            [("iam", limit), ("jam", Verdict::Abstraction), ("kam", Verdict::Bound { index: 0, args: 0 })];
        let wrong = results.map(|(machine, result)| {
            let mut record = Record::bare("t".into(), machine, result);
            check_agreement(&mut record, &mut first, &mut errors);
            record.is_wrong()
        });
        assert_eq!(wrong, [false, false, true]);
        assert_eq!(errors, ["t: jam gives abstraction, but kam gives bound by λ 0"]);
    }
}
