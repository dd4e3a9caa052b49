//! The findings, in short sentences: which machine takes less space, how sure that is, and at what price.

use crate::analysis::{Comparison, Curve, Family, Program, Standing, Study, Summary, TURING};
use crate::documents::model::{Block, Finding};
use crate::figures::{Text, tables, text};
use crate::laws::{Side, Verdict};
use crate::results::{Measure, machines};
use crate::show::number::{counted, grouped};
use crate::show::{distinct, listed, shorten, when};

/// In the order of `Price`.
const PRICES: [&str; 6] =
    ["none", "a constant factor", "at most polynomial", "undecided", "exponential", "superexponential"];
/// In the order of `Standing`.
const STANDINGS: [&str; 7] =
    ["slower growth", "less by a factor", "alike", "faster growth", "more by a factor", "undecided", "mixed"];

pub fn introduction(study: &Study<'_>, summary: &Summary) -> String {
    let what = match study.programs {
        [] => counted(summary.terms, "term"),
        [only] => format!("The program {}, as its size n grows,", shorten(&only.name, 60)),
        all => format!("{} programs, each as its size n grows,", all.len()),
    };
    let named = |name| if name == "iam" { "the Interaction Abstract Machine (iam)" } else { name };
    let (machines, bits) = (listed(summary.owners().into_iter().map(named), 9), summary.has_bits);
    let measures = format!("Space is counted in cells{}, and time in steps.", when(bits, " and in bits"));
    format!("{what} on {machines}. {measures} {}", predictions(summary))
}

pub fn predictions(summary: &Summary) -> String {
    let predicted = summary.machines.iter().filter(|totals| totals.predicted);
    let but = when(predicted.clone().any(|totals| totals.estimated), " (steps marked ≈ nearly so)");
    match &*listed(distinct(predicted.map(|totals| machines::owner(&totals.name))), 9) {
        "" => "No count was predicted.".into(),
        names => {
            format!("Some counts for {names} are predicted: equal to a run's{but}, but made without one.")
        }
    }
}

pub fn all(study: &Study<'_>, summary: &Summary) -> Vec<Block<'static>> {
    let (machines, mut findings, mut extremes) = (&study.machines, Vec::new(), String::new());
    if let Some(Program { variants, .. }) = study.only_program() {
        // Among all the machines, and between the subject and its chief rival.
        for field in distinct([&machines[..], &machines[..machines.len().min(2)]]) {
            findings.extend(variants.iter().filter_map(|family| least_space(family, field)));
        }
        if let [only] = machines[..] {
            findings.extend(variants.iter().filter_map(|family| alone(family, only)));
        }
        findings.extend(alone(&variants[0], TURING));
    } else if study.programs.is_empty() {
        let rivals = summary.owners().into_iter();
        findings.extend(rivals.filter_map(|rival| by_term(summary, rival, &mut extremes)));
    } else {
        findings.extend(machines.iter().skip(1).filter_map(|rival| by_program(study, [machines[0], rival])));
    }
    findings.extend(unfinished(summary));
    let extremes = (!extremes.is_empty()).then_some(Block::Code(extremes));
    [Block::Findings(findings)].into_iter().chain(extremes).collect()
}

/// A verdict, its laws, and what it rests on.
fn claim(found: &Comparison<'_>) -> Text {
    let ([a, b], names) = (found.curves, found.machines());
    let [low, high] = found.verdict.lower().map_or([a, b], |side| side.pick([[a, b], [b, a]]));
    let (start, rival) = (format!("In {}, {}", a.measure, low.machine), &high.machine);
    let verdict = match &found.verdict {
        Verdict::Separated { .. } => text![" grows more slowly than ", rival],
        Verdict::Factor { ratio, .. } => text![" takes ", Text::ratio(ratio.log10()), " those of ", rival],
        Verdict::Alike => text![" is like ", rival],
        open => return text![start, " against ", rival, " is undecided: ", open.words(names), "."],
    };
    let laws = text![Text::leading(&low.law), " against ", Text::leading(&high.law)];
    let turn = low.law.crossover(&high.law).filter(|at| at.order.is_lt() && found.verdict.lower().is_some());
    let turn = turn.map(|at| format!(" It is lower only from {}, {}.", at.size(), at.grounds()));
    text![start, verdict, ": ", laws, tables::grounds(found), ".", turn.unwrap_or_default()]
}

fn disagreement(names: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Text> {
    let names = Some(listed(names, 3)).filter(|names| !names.is_empty())?;
    Some(text!["Cells and bits disagree on ", names, "."])
}

/// A lead in the counts is named, though it is no verdict.
fn unsettled(found: &Comparison<'_>, rest: &[&str]) -> String {
    let ([best, next], unit) = (found.machines(), found.curves[0].measure);
    match &found.verdict {
        Verdict::Undecided { last: Some((n, [ours, theirs])) } if ours < theirs => {
            format!("{best} took fewer {unit} than {next} at n = {n}, but no law says that this lasts")
        }
        _ => format!("{best} is not shown to take less space than {}", listed(rest, 9)),
    }
}

/// Which machine of the `field` takes the least space on one family, against the runner-up, and at what price.
fn least_space(family: &Family, field: &[&str]) -> Option<Finding> {
    let spaces: Vec<_> = Measure::SPACE.into_iter().filter_map(|unit| family.least(field, unit)).collect();
    let mut sentences: Vec<Text> = spaces.iter().map(|(found, _)| claim(found)).collect();
    let mut wins = Vec::new();
    for (found, rest) in spaces.iter().filter(|(found, _)| found.verdict.lower() == Some(Side::First)) {
        let rest = if rest.len() + 1 == field.len().max(3) { "any other".into() } else { listed(rest, 9) };
        wins.push((found.machines()[0], found.curves[0].measure, rest));
    }
    let win = |(best, unit, rest): &(&str, Measure, String)| format!("{best} takes fewer {unit} than {rest}");
    let headline = match (&wins[..], spaces.first()) {
        (_, None) => "space was not counted on two machines".into(),
        ([], Some((found, rest))) => unsettled(found, rest),
        ([a, b], _) if (a.0, &a.2) == (b.0, &b.2) => format!("{} takes less space than {}", a.0, a.2),
        _ => wins.iter().map(win).collect::<Vec<String>>().join("; "),
    };
    let fastest = family.ranked(field, Measure::Steps);
    let best = *fastest.iter().rfind(|it| wins.iter().any(|win| win.0 == **it)).or(fastest.first())?;
    let disputed = field.iter().filter(|other| family.units_disagree([best, other]));
    sentences.extend(disagreement(disputed.map(|other| format!("{best} against {other}"))));
    let time = family.compare([best, fastest.iter().find(|other| **other != best)?], Measure::Steps)?;
    let price = format!("The price in time for {best}: {}. ", PRICES[time.price() as usize]);
    sentences.push(text![when(!wins.is_empty(), &price), claim(&time)]);
    let open = spaces.iter().filter(|_| wins.is_empty()).flat_map(|(found, _)| found.curves);
    sentences.extend(open.filter_map(|it| it.law.advice()).next().map(|it| text!["To decide, ", it, "."]));
    Some(Finding(titled(family, &headline), sentences))
}

/// The laws of a machine that has no rival.
fn alone(family: &Family, machine: &str) -> Option<Finding> {
    let curves = family.curves.iter().filter(|curve| curve.machine == machine);
    let cost = |it: &Curve| text![it.measure.name(), ": ", Text::law(&it.law), ", ", it.law.evidence(), "."];
    let headline = if machine == TURING { "The Turing machine".into() } else { titled(family, machine) };
    Some(Finding(headline, curves.map(cost).collect())).filter(|finding| !finding.1.is_empty())
}

fn titled(family: &Family, headline: &str) -> String {
    when(!family.label.is_empty(), &format!("With {}, ", family.label)).to_owned() + headline
}

/// The subject against one rival, counting programs.
fn by_program(study: &Study<'_>, pair @ [subject, rival]: [&str; 2]) -> Option<Finding> {
    let (mut headline, mut sentences) = (None, Vec::new());
    for &measure in &study.measures {
        let mut all = study.standings(pair, measure);
        let groups = all.chunk_by(|a, b| a.0 == b.0);
        let tally: Vec<_> =
            groups.map(|it| format!("{} on {}", STANDINGS[it[0].0 as usize], it.len())).collect();
        sentences.extend(tally.first().map(|_| text!["In ", measure.name(), ": ", tally.join("; "), "."]));
        if headline.is_none() && !all.is_empty() {
            let faster = all.iter().filter(|(standing, _)| *standing == Standing::GrowsFaster).count();
            let total = counted(all.len() as u64, "program");
            all.retain(|(standing, _)| *standing == Standing::GrowsSlower);
            let claim = format!("grow more slowly on {} of {total}, and faster on {faster}", all.len());
            headline = Some(format!("Against {rival}, {subject}'s {measure} {claim}"));
            let priced =
                |(_, it): &(_, &Program)| format!("{} ({})", it.name, PRICES[it.price(pair) as usize]);
            let gains = all.first().map(|_| listed(all.iter().map(priced), 4));
            sentences
                .splice(0..0, gains.map(|it| text!["The gains, each with its price in time: ", it, "."]));
        }
    }
    let disputed = study.programs.iter().filter(|at| at.variants.iter().any(|at| at.units_disagree(pair)));
    sentences.extend(disagreement(disputed.map(|program| &program.name)));
    Some(Finding(headline?, sentences))
}

/// Terms of no family have no laws, and so no verdicts. Those at the ends of a range are added to `extremes`.
fn by_term(summary: &Summary, rival: &str, extremes: &mut String) -> Option<Finding> {
    let (subject, mut sentences, mut terms) = (machines::owner(&summary.subject), Vec::new(), None);
    for (measure, _, ratios) in summary.ratios.0.iter().filter(|row| row.0.is_counted() && row.1 == rival) {
        let ([fewer, same, more], [least, most]) = (ratios.sides.map(grouped), &ratios.ends);
        let sides = format!("It takes fewer {measure} on {fewer}, as many on {same} and more on {more}.");
        let [median, from, to] = [ratios.median(), least.0, most.0].map(Text::ratio);
        sentences.push(text![sides, " The median is ", median, ", in a range of ", from, " to ", to, "."]);
        terms = terms.max(Some(ratios.count()));
        let ends = [(least.0 < 0.0).then_some(least), (most.0 > 0.0).then_some(most)];
        for (log, name, term) in ends.into_iter().flatten() {
            *extremes += &format!("{} the {measure} of {rival} on {name}:  {term}\n", Text::ratio(*log));
        }
    }
    let terms = counted(terms?, "term");
    Some(Finding(format!("{subject} against {rival}, on the {terms} that both finished"), sentences))
}

fn unfinished(summary: &Summary) -> Option<Finding> {
    let all = std::array::from_fn(|why| summary.machines.iter().map(|totals| totals.unfinished[why]).sum());
    let (count, runs) = (Some(all.iter().sum()).filter(|count| *count > 0)?, counted(summary.records, "run"));
    let why = text!["Why: ", tables::reasons(all), ". No law or ratio rests on such a run."];
    let stopped = summary.machines.iter().filter(|totals| totals.unfinished[..3] != [0; 3]);
    let mut untried = distinct(stopped.filter_map(|totals| machines::predictor(&totals.name)));
    untried.retain(|name| summary.machines.iter().all(|totals| totals.name != *name));
    let advice = untried.first().map(|_| text![listed(&untried, 9), " can give exact counts without a run."]);
    let sentences = [why].into_iter().chain(advice).collect();
    Some(Finding(format!("{} of {runs} did not finish", grouped(count)), sentences))
}

/// What goes under a program's laws: its free names, where costs cross, and what would settle the open laws.
pub fn remarks(program: &Program) -> Vec<String> {
    let free = listed(distinct(program.variants.iter().flat_map(Family::free_names)), 20);
    let open = (!free.is_empty()).then(|| format!("The terms are open: nothing defines {free}."));
    let mut remarks = Vec::from_iter(open);
    for ([a, b], crossover) in program.crossings() {
        let [(ours, low), (theirs, high)] = if crossover.order.is_lt() { [a, b] } else { [b, a] };
        let fewer = format!("{} takes fewer {}", low.machine, low.measure);
        let claim = match (&*ours.label, &*theirs.label) {
            ("", _) => format!("{fewer} than {}", high.machine),
            (ours, theirs) if ours != theirs => format!("{fewer} with {ours} than with {theirs}"),
            (both, _) => format!("With {both}, {fewer} than {}", high.machine),
        };
        remarks.push(format!("{claim} from {} on, {}.", crossover.size(), crossover.grounds()));
    }
    let advice = program.curves().into_iter().find_map(|(_, curve)| curve.law.advice());
    remarks.extend(advice.map(|advice| format!("To settle the open laws, {advice}.")));
    remarks
}
