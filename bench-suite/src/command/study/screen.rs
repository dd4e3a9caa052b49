//! The screen that ends a study: its laws, its verdicts, and the costliest definitions.

use std::path::Path;
use std::time::Duration;

use liam_engine::Machine;
use liam_engine::explain::explains;

use super::batches::Batches;
use crate::analysis::{Comparison, Curve, Family, Study, TURING};
use crate::batch::memory_cap;
use crate::explain::Accounts;
use crate::figures::Text;
use crate::laws::{Class, FAR_PEAK, Verdict};
use crate::results::{self, LimitName, Measure};
use crate::show::number::{from_log, grouped};
use crate::show::table::Table;
use crate::show::{distinct, listed, plain, shell_word, when};

/// A longer formula is cut to its leading term.
const WIDEST_LAW: usize = 26;

/// What each mark in the tables means.
const MARKS: [(char, &str); 3] =
    [('*', "predicted"), ('∼', "order of growth"), ('°', "exact on powers of two")];

pub fn text(study: &Study<'_>, variants: &[Batches], folder: &Path) -> String {
    let mut tables = vec![laws(study).to_string()];
    tables.extend((study.machines.len() > 1).then(|| verdicts(study).to_string()));
    let tables = tables.join("\n");
    let marks = MARKS
        .iter()
        .filter(|(mark, _)| tables.contains(*mark))
        .map(|(mark, meaning)| format!("{mark} {meaning}. "));
    let name = listed(study.programs.iter().map(|program| plain(&program.name)), 2);
    let mut lines = vec![format!(
        "{name}\n{tables}{}An exact law is a conjecture, not a proof.\n",
        marks.collect::<String>()
    )];
    let costliest: Vec<String> = variants.iter().filter_map(|variant| costliest(variant, study)).collect();
    lines.extend((!costliest.is_empty()).then(|| costliest.concat()));
    lines.extend(shortfalls(study, variants));
    let files = shell_word(&plain(&folder.join("").display().to_string())) + "*.jsonl";
    lines.push(format!("In full, with the evidence: liam laws {files} [--verdicts]\n"));
    lines.join("\n")
}

/// With a column for the fixed point, if there are several.
fn table(
    study: &Study<'_>,
    first: String,
    last: Option<&str>,
    rows: impl Fn(&Family) -> Vec<Vec<String>>,
) -> Table {
    let has_variants = study.families().count() > 1;
    let titles = has_variants.then(|| "--fix".to_owned()).into_iter().chain([first]);
    let measures = study.measures.iter().map(|measure| measure.name()).chain(last);
    let mut table = Table::new(titles.chain(measures.map(str::to_owned)));
    for family in study.families() {
        for (at, row) in rows(family).into_iter().enumerate() {
            table.push(has_variants.then(|| when(at == 0, &family.label).to_owned()).into_iter().chain(row));
        }
    }
    table
}

fn laws(study: &Study<'_>) -> Table {
    let row = |family: &Family, machine: &str| {
        let curves: Vec<Option<&Curve>> =
            study.measures.iter().map(|measure| family.curve(machine, *measure)).collect();
        let reach = distinct(curves.iter().flatten().map(|curve| curve.law.last().map_or(0, |(n, _)| n)));
        let mark = when(curves.iter().flatten().any(|curve| curve.predicted), "*");
        let reach = reach.into_iter().map(grouped).reduce(|a, b| format!("{a}; {b}"))?;
        let laws = curves.iter().map(|curve| curve.map_or("-".into(), law));
        Some([format!("{machine}{mark}")].into_iter().chain(laws).chain([reach]).collect())
    };
    let rows = |family: &Family| {
        study.machines.iter().chain(&[TURING]).filter_map(|machine| row(family, machine)).collect()
    };
    table(study, "machine".into(), Some("up to n"), rows)
}

fn law(Curve { law, .. }: &Curve) -> String {
    let is_term = |leading: &String| !leading.starts_with('∼');
    let leading =
        law.leading().filter(is_term).map_or_else(|| Text::leading(law).to_string(), |term| term + " + …");
    let text = Some(law.to_string()).filter(|whole| whole.chars().count() <= WIDEST_LAW).unwrap_or(leading);
    text + when(law.is_on_powers() && law.is_settled(), " °")
}

fn verdicts(study: &Study<'_>) -> Table {
    let subject = study.machines[0];
    let row = |family: &Family, rival: &str| {
        let cell = |measure: &Measure| {
            family.compare([subject, rival], *measure).map_or("-".into(), |found| verdict(&found))
        };
        [rival.to_owned()].into_iter().chain(study.measures.iter().map(cell)).collect()
    };
    let rows = |family: &Family| study.machines[1..].iter().map(|rival| row(family, rival)).collect();
    table(study, format!("{subject} against"), None, rows)
}

fn verdict(found: &Comparison<'_>) -> String {
    let laws = found.curves.map(|curve| &curve.law);
    let mark = match laws.iter().all(|law| law.is_settled()) {
        true => when(laws.iter().any(|law| law.is_on_powers()), " °"),
        false => " (fit)",
    };
    match found.verdict {
        Verdict::Separated { lower } => format!("separated: {} lower{mark}", lower.pick(found.machines())),
        Verdict::Factor { lower, ratio } => {
            format!("factor: {} {}×{mark}", lower.pick(found.machines()), from_log(ratio.log10()))
        }
        Verdict::Alike => format!("alike{mark}"),
        Verdict::Undecided { .. } => "undecided".into(),
    }
}

/// For two machines, the IAM and the Space KAM if it has them, at a size that takes little time.
fn costliest(variant: &Batches, study: &Study<'_>) -> Option<String> {
    let n = variant.schedule.largest_quick(32, 0.05);
    let corpus = variant.at(&[n]).corpus().ok()?;
    let item = corpus.items().next()?;
    let (case, name, plan) = (item.load_as(true).ok()?, item.name(), &item.entry.plan);
    let all = study.machines.iter().filter_map(|name| name.parse().ok());
    let mut machines: Vec<Machine> = all.filter(|machine| explains(*machine)).collect();
    machines.sort_by_key(|machine| ![Machine::IAM, Machine::SPACE_KAM].contains(machine));
    machines.truncate(2);
    let limits = |machine| {
        memory_cap::limits(plan, machine, &case.term).counting_bits(false).time(Duration::from_secs(1))
    };
    let map = case.map.as_ref().filter(|map| map.definitions.len() > 1)?;
    let accounts = Accounts::explain((&name, &case.term, map), &machines, plan.goal, limits);
    let finished = accounts.all.iter().filter(|account| !account.is_stopped());
    let lines: String = finished
        .map(|account| format!("  {}: {}\n", account.machine, plain(&accounts.summary(account))))
        .collect();
    (!lines.is_empty())
        .then(|| format!("The costliest definitions at n = {n}{}:\n{lines}", variant.with_fix()))
}

/// The machines that finished no size.
pub fn silent<'a>(study: &Study<'a>) -> Vec<&'a str> {
    let records = || study.families().flat_map(Family::records).filter(|record| record.machine != TURING);
    let has_answered =
        |name: &&str| records().any(|record| record.machine == *name && record.result.is_answer());
    distinct(records().map(|record| &*record.machine))
        .into_iter()
        .filter(|name| !has_answered(name))
        .collect()
}

/// What kept machines from larger sizes, and what to do about it.
fn shortfalls(study: &Study<'_>, variants: &[Batches]) -> Vec<String> {
    let (silent, mut lines) = (silent(study), Vec::new());
    if !silent.is_empty() {
        let hint = match silent.iter().all(|name| name.parse::<Machine>().is_err()) {
            true => "A machine of your own must flush each reply.",
            false => "If the program's output is endless, pass --take N or --depth auto.",
        };
        lines.push(format!("No run of {} finished. {hint}", listed(&silent, 9)));
    }
    let mut slow: Vec<(&str, u32)> =
        variants.iter().flat_map(|variant| variant.schedule.short_of_time()).collect();
    slow.sort_by_key(|(_, n)| *n);
    // A predictor may have gone on where its machine stopped, so each is named as itself.
    let first =
        |name| Some(format!("{name} at n = {}", grouped(slow.iter().find(|at| at.0 == name)?.1.into())));
    if !slow.is_empty() {
        let names = crate::show::distinct(slow.iter().map(|at| at.0));
        let slow = listed(names.into_iter().filter_map(first), 9);
        lines.push(format!("Time ran short for {slow}.\nThe same command goes on from there, and further with a larger --budget."));
    }
    let is_early =
        |curve: &&Curve| curve.law.last().is_some_and(|(n, _)| n < FAR_PEAK[0]) && !curve.law.is_exact();
    let mut early = study.families().flat_map(|family| &family.curves).filter(is_early);
    if early.any(|curve| curve.measure != Measure::Steps && curve.law.class() <= Class::Logarithmic) {
        lines.push(format!("Bounded or logarithmic space gets a verdict only from n = {} on.", FAR_PEAK[0]));
    }
    let records = || study.families().flat_map(Family::records);
    for limit in [LimitName::Steps, LimitName::Memory] {
        let stopped = records().filter(|record| record.result == results::Verdict::Limit { limit });
        let names = listed(distinct(stopped.map(|record| &*record.machine)), 9);
        lines.extend(
            (!names.is_empty())
                .then(|| format!("--max-{} stopped {names}: raise it, with --force.", limit.name())),
        );
    }
    let failed = records().filter(|record| matches!(record.result, results::Verdict::Error { .. }));
    let names = listed(distinct(failed.map(|record| &*record.machine)), 9);
    lines.extend(
        (!names.is_empty()).then(|| format!("An error stopped {names}: once it is mended, pass --force.")),
    );
    lines
}
