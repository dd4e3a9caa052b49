//! The tables of laws, verdicts, counts and ratios.

use super::table::Align::{Left, Right, Wrap};
use super::table::Table;
use super::text::{Text, text};
use crate::analysis::{Comparison, Family, Program, RatioTable, Study, Summary, Totals};
use crate::laws::Verdict;
use crate::results::{Measure, TermRuns, machines};
use crate::show::number::{counted, grouped};
use crate::show::{listed, when};

/// A column of a paper holds some 55 lines, and a caption needs room too.
pub const MOST_LINES: usize = 42;

const MARKS: [&str; 4] = ["* predicted, not run.", "≥ stopped at a limit.", "≈ rounded.", "– not counted."];

/// With what the marks among its cells mean.
fn explained(mut table: Table, note: &str) -> Table {
    let cells: String = table.rows.iter().flat_map(|row| &row.1).map(Text::to_string).collect();
    let marks = MARKS.into_iter().filter(|key| key.split_once(' ').is_some_and(|key| cells.contains(key.0)));
    table.note = [note].into_iter().chain(marks).collect::<Vec<&str>>().join(" ").trim().to_owned();
    table
}

/// Each curve's law, and its value at the size `at`.
pub fn laws(programs: &[Program], at: Option<u64>) -> Table {
    let mut table = match programs {
        [one] => Table::new(&format!("laws-{}", one.name), &format!("{}: the laws", one.name), "measure"),
        _ => Table::new("laws", "The laws", "program"),
    };
    let variant = programs.iter().any(Program::has_variants).then_some("variant");
    table.add_columns(Left, ["machine"]).add_columns(Left, variant).add_columns(Wrap, ["law", "evidence"]);
    table.add_columns(Right, at.map(|n| format!("at n = {n}")));
    for program in programs {
        let name = when(programs.len() > 1, &format!("{}: ", program.name)).to_owned();
        for (family, curve) in program.curves() {
            let mut row = vec![text![&curve.machine, when(curve.predicted, "*")]];
            row.extend(variant.map(|_| text![&family.label]));
            row.extend([Text::law(&curve.law), curve.law.evidence().into()]);
            row.extend(at.map(|n| curve.law.value_text(n).into()));
            table.push(&format!("{name}{}", curve.measure), row);
        }
    }
    explained(table, "")
}

/// What a verdict rests on, to follow its words.
pub fn grounds(found: &Comparison<'_>) -> &'static str {
    match found.verdict {
        Verdict::Undecided { .. } => "",
        _ if !found.is_exact() => ", by a fit",
        _ if found.curves.iter().any(|curve| curve.law.is_on_powers()) => ", by exact laws on powers of two",
        _ => ", by exact laws",
    }
}

/// Every pair of machines on one program.
pub fn verdicts(program @ Program { name, .. }: &Program, machines: &[&str]) -> Table {
    let mut table = Table::new(&format!("pairs-{name}"), &format!("{name}: the verdicts"), "measure");
    table.add_columns(Left, ["machines", "verdict"]).add_columns(Wrap, ["finding"]);
    for (family, found) in program.comparisons(machines) {
        let variant = when(program.has_variants(), &format!(", {}", family.label)).to_owned();
        let (pair, group) = (found.machines(), format!("{}{variant}", found.curves[0].measure));
        let words = found.verdict.words(pair) + grounds(&found);
        table.push(&group, [&*pair.join(", "), found.verdict.name(), &words]);
    }
    table
}

/// Each family's leading terms. Where a verdict says that the first machine is lower, the other has a dagger.
pub fn leading(study: &Study<'_>, machines: &[&str], measures: &[Measure]) -> Table {
    let columns = || measures.iter().flat_map(|measure| machines.iter().map(move |at| (*at, *measure)));
    let title = format!("Leading terms of the {}", listed(measures.iter().map(|at| at.name()), 3));
    let mut table = Table::new(&format!("against-{}", machines[machines.len() - 1]), &title, "");
    table.add_columns(Left, ["family"]).add_columns(Left, columns().map(|(a, b)| format!("{a} {b}")));
    for family in study.families() {
        let cell = |(machine, measure): (&str, Measure)| {
            let Some(curve) = family.curve(machine, measure) else { return "–".into() };
            let dagger = when(family.is_lower([machines[0], machine], measure), " †");
            text![Text::leading(&curve.law), when(curve.predicted, "*"), dagger]
        };
        table.push("", [text![&family.name]].into_iter().chain(columns().map(cell)));
    }
    let others = when(machines.len() < study.machines.len(), " The other machines have tables of their own.");
    explained(table, &format!("∼ fitted. † shown to be more than {} takes, at large n.{others}", machines[0]))
}

/// A column for every machine that any of the terms has.
fn counts(mut table: Table, rows: &[(&str, Measure, String, &TermRuns)], note: &str) -> Table {
    let records = rows.iter().flat_map(|(.., term)| &term.0);
    let machines = machines::in_order(records.map(|record| machines::owner(&record.machine)));
    table.add_columns(Right, machines.iter().copied());
    for (group, measure, label, term) in rows {
        let cells = machines.iter().map(|machine| Text::cost(term.cost(machine, *measure), *measure));
        table.push(group, [label.into()].into_iter().chain(cells));
    }
    explained(table, note)
}

/// n against each machine. Of too many sizes it keeps every second, third, …, counting from the last.
pub fn counts_by_size(name: &str, variants: &[Family], measure: Measure) -> Table {
    let (most, mut rows) = ((MOST_LINES / variants.len()).max(2) - 1, Vec::new());
    let every = variants.iter().map(|family| family.members.len().div_ceil(most)).fold(1, usize::max);
    for family in variants {
        let (kept, group) =
            (family.members.iter().rev().step_by(every), when(variants.len() > 1, &family.label));
        rows.extend(kept.rev().map(|(n, term)| (group, measure, n.to_string(), term)));
    }
    let mut table = Table::new(&format!("counts-{name}-{measure}"), "", "variant");
    table.add_columns(Right, ["n"]);
    counts(table, &rows, when(every > 1, &format!("One size in {every} is shown.")))
}

/// The terms that have a plot of their own.
pub fn counts_by_term(summary: &Summary) -> Table {
    let (terms, mut table, mut rows) = (summary.singles.chosen(), Table::new("terms", "", "measure"), vec![]);
    table.add_columns(Left, ["term"]);
    for measure in Measure::COUNTED.into_iter().filter(|at| *at != Measure::Bits || summary.has_bits) {
        rows.extend(terms.iter().map(|term| (measure.name(), measure, term.name().into(), *term)));
    }
    counts(table, &rows, "")
}

/// `noun` is what the ratios are over.
pub fn ratios(stem: &str, all: &RatioTable, subject: &str, noun: &str) -> Table {
    let (subject, count) = (machines::owner(subject), format!("{noun}s"));
    let mut table = Table::new(stem, &format!("The costs of {subject} over each rival's"), "measure");
    table.add_columns(Left, ["rival"]).add_columns(Right, [&*count, "median", "least", "greatest"]);
    for (measure, rival, ratios) in &all.0 {
        let [median, least, most] = [ratios.median(), ratios.ends[0].0, ratios.ends[1].0].map(Text::ratio);
        table.push(measure.name(), [rival.into(), grouped(ratios.count()).into(), median, least, most]);
    }
    let size = when(noun == "program", " A program counts once, at the largest size that both finished.");
    explained(table, &format!("Below 1×, {subject} takes less. Predictions count as runs, 0 as 1.{size}"))
}

/// Why runs did not finish.
pub fn reasons(unfinished: [u64; 5]) -> String {
    let reasons =
        ["step limit", "memory limit", "time limit", "error", "proved divergence"].iter().zip(unfinished);
    listed(reasons.filter(|(_, count)| *count > 0).map(|(why, count)| counted(count, why)), 5)
}

pub fn finished(summary: &Summary) -> Table {
    let mut table = Table::new("finished", "Runs that finished", "");
    table.add_columns(Left, ["machine"]).add_columns(Right, ["finished"]).add_columns(Wrap, ["unfinished"]);
    for Totals { name, predicted, answers, unfinished, .. } in &summary.machines {
        table.push("", [name.clone() + when(*predicted, "*"), grouped(*answers), reasons(*unfinished)]);
    }
    explained(table, "")
}
