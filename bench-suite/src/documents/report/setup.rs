//! What lets a report stand alone: what its words mean, what was run, and how.

use liam_engine::syntax::Fix;

use crate::analysis::{Family, Program, Study, Summary, TURING};
use crate::documents::model::Block;
use crate::figures::{Align, Table};
use crate::results::{Files, Header, StoredSource, Verdict, machines};
use crate::show::number::{self, counted};
use crate::show::{distinct, listed, shell_word, when};

const MEASURES: [[&str; 2]; 5] = [
    ["cells", "Space: the most cells in any state of the run. Each machine has its own kind."],
    ["bits", "Space in one unit for all: the length of a string from which a state can be read back."],
    ["steps", "Time: the machine's transitions. Like space, exact and the same on every computer."],
    ["bytes", "The peak of liam's own structures; with code, of the term's compiled form too."],
    ["time", "By the clock, on the computer named; the median, where a run was repeated."],
];
const VERDICTS: [[&str; 2]; 5] = [
    [
        "separated",
        "They grow at different rates, beyond the doubt of any fit. The slower is lower at large n.",
    ],
    ["factor", "Both laws are exact, and their leading terms differ by a constant."],
    ["alike", "Both laws are exact, with the same leading term."],
    ["undecided", "The laws support none of these, whatever the counts at the sizes measured."],
    ["mixed", "The variants of a program have different verdicts."],
];
const OUTSIDER: &str = "a machine from outside liam, with its own counts. Its time may include the pipe.";
const ENCODED: &str = "the machine that the term encodes, run directly. Its cells: the work cells visited.";

/// Of the texts that the files carry.
const MOST_SOURCES: usize = 40;
const MOST_LINES: usize = 300;

pub fn alerts(summary: &Summary, files: &Files) -> Vec<String> {
    let (count, first) = (counted(summary.wrong.0, "wrong answer"), &summary.wrong.1);
    let names = listed(first.iter().map(|pair| pair.join(" on ")), 3) + when(summary.wrong.0 > 3, ", …");
    let wrong = first.first().map(|_| format!("{count}, unlike another machine's or the expected: {names}."));
    wrong.into_iter().chain(files.cautions.iter().cloned()).collect()
}

pub fn glossary(study: &Study<'_>, summary: &Summary) -> Table {
    let mut table = Table::new("glossary", "Machines, measures and verdicts", "kind");
    table.add_columns(Align::Left, ["word"]).add_columns(Align::Wrap, ["meaning"]);
    let mut define = |kind: &str, [word, meaning]: [&str; 2]| table.push(kind, [word, meaning]);
    let run = summary.machines.iter().map(|totals| &*totals.name);
    let all = summary.owners().into_iter().chain(run).chain(study.families().flat_map(Family::machines));
    for name in distinct(all) {
        let mut meaning = match machines::known(name) {
            Some(it) if it.costs_of() == it => format!("{}. Its cells: {}.", it.summary(), it.space()),
            Some(it) => format!("{}. It stands in for {}.", it.summary(), it.costs_of()),
            None => if name == TURING { ENCODED } else { OUTSIDER }.to_owned(),
        };
        meaning[..1].make_ascii_uppercase();
        define("machines", [name, &meaning]);
    }
    MEASURES.iter().filter(|at| at[0] != "bits" || summary.has_bits).for_each(|at| define("measures", *at));
    VERDICTS.iter().filter(|_| study.machines.len() > 1).for_each(|at| define("verdicts", *at));
    for fix in Fix::ALL.iter().filter(|fix| study.families().any(|at| at.fixes().contains(&fix.name()))) {
        define("fixed points, which tie recursive definitions", [fix.name(), &fix.term().to_string()]);
    }
    table
}

/// What was asked of the machines, at which sizes, and under which fixed points.
pub fn goal(Program { variants, .. }: &Program, files: &Files) -> String {
    let take = files.headers.iter().find_map(|header| header.settings.0.get("take"));
    let records = || variants.iter().flat_map(Family::records).filter(|at| at.machine != TURING);
    let goals = records().filter(|at| at.result.is_answer()).map(|record| match (&record.result, take) {
        (Verdict::Normal { .. }, Some(items)) => format!("the first {items} items of the normal form"),
        (Verdict::Normal { .. }, _) => "the whole normal form".into(),
        _ => if record.depth == Some(0) { "the weak head normal form" } else { "the head variable" }.into(),
    });
    let goal = listed(distinct(goals), 9);
    let sizes = variants.iter().flat_map(|family| family.members.keys());
    let [least, most] = [sizes.clone().min(), sizes.max()].map(|n| n.unwrap_or(&0));
    let fixes = listed(distinct(variants.iter().flat_map(Family::fixes)), 9);
    let encodings = listed(distinct(records().filter_map(|record| record.encoding.as_deref())), 9);
    let facts = [
        ("Goal", goal),
        ("Sizes", format!("n from {least} to {most}, or as far as a machine came")),
        ("Fixed point", fixes),
        ("Encoding", encodings),
    ];
    facts.iter().filter(|fact| !fact.1.is_empty()).map(|(name, value)| format!("{name}: {value}. ")).collect()
}

/// A program's goal, and its entry in a suite, its file if that is short, or else its smallest term.
pub fn about(program: &Program, files: &Files) -> Vec<Block<'static>> {
    let (family, file) = (&program.variants[0], program.name.split(':').next());
    let own = |StoredSource { name, text, .. }: &StoredSource| match text.as_ref()? {
        text if name.rsplit('/').next() == file && text.lines().count() <= 80 => Some(text.clone()),
        text => suite_entry(text, &family.name),
    };
    let source = files.headers.iter().flat_map(|header| &header.sources).find_map(own);
    let smallest = family.members.iter().find_map(|(n, term)| Some(format!("At n = {n}:  {}", term.text()?)));
    [Block::Paragraph(goal(program, files))].into_iter().chain(source.or(smallest).map(Block::Code)).collect()
}

fn suite_entry(suite: &str, family: &str) -> Option<String> {
    let suite: toml::Table = suite.parse().ok()?;
    let is_named = |entry: &&toml::Value| entry.get("name").and_then(toml::Value::as_str) == Some(family);
    let entry = suite.get("family")?.as_array()?.iter().find(is_named)?;
    let lines = ["about", "with", "file"].map(|key| Some(format!("{key} = {}\n", entry.get(key)?)));
    Some(lines.into_iter().flatten().collect::<String>() + entry.get("text")?.as_str()?)
}

/// The goal, limits and computer of each file that liam wrote, without repeats.
pub fn conditions(files: &Files) -> Vec<Block<'static>> {
    let words = |Header { settings, version, jobs, computer, .. }: &Header| {
        let [nf, depth, seconds] = ["nf", "depth", "timeout"].map(|name| settings.get(name));
        let goal =
            if nf == "true" { "normal forms".into() } else { format!("head variables, at depth {depth}") };
        let limit = |name, show: fn(u64) -> String| settings.get(name).parse().map_or("?".into(), show);
        let (steps, memory) = (limit("max_steps", number::grouped), limit("max_memory", number::bytes));
        let limits = format!("{goal}; at most {steps} steps, {memory} and {seconds} s a run");
        let jobs = counted(*jobs as u64, "job");
        format!("Unless an input sets its own: {limits}. liam {version}, {jobs} on {computer}.")
    };
    let ours = files.headers.iter().filter(|header| !header.version.is_empty());
    distinct(ours.map(words)).into_iter().map(Block::Note).collect()
}

/// The command as one would type it; or for a file that has none, what it does say.
fn command(Header { command, settings, inputs, .. }: &Header) -> String {
    let typed = |word: &String| match word.split_once('=') {
        Some((flag, it)) if flag.starts_with("--") && !it.starts_with('-') => {
            [flag, it].map(shell_word).join(" ")
        }
        _ => shell_word(word),
    };
    let flags = settings.0.keys().map(|name| format!(" --{} {}", name.replace('_', "-"), settings.get(name)));
    let inputs = listed(inputs.iter().map(|input| &input.name), 4);
    match (&command[..], flags.collect::<String>()) {
        ([], flags) if flags.is_empty() => "# It does not say how it was made.".into(),
        ([], flags) => format!("# It has no command or sources. It ran {inputs}, with\n#{flags}"),
        _ => command.iter().fold("liam".into(), |line, word| line + " " + &typed(word)),
    }
}

/// Each file's command, and the texts that they carry.
pub fn provenance(files: &Files) -> Vec<Block<'static>> {
    let origin = |(header, file)| {
        let label = files.label(file).map(|label| format!(", the variant {label}")).unwrap_or_default();
        format!("# {}{label}\n{}\n", files.name(file), command(header))
    };
    let mut blocks = vec![Block::Code(files.headers.iter().zip(0..).map(origin).collect())];
    blocks.extend(conditions(files));
    let sources = files.headers.iter().flat_map(|header| header.sources.iter().take(MOST_SOURCES + 1));
    let sources = distinct(sources.map(|source| (&source.name, source.text.as_deref())));
    for (name, text) in sources.iter().take(MOST_SOURCES) {
        let lines: Vec<&str> = text.unwrap_or("(too long for the results file)").lines().collect();
        let cut = when(lines.len() > MOST_LINES, "\n… (the results file has the rest)");
        let code = Block::Code(lines[..lines.len().min(MOST_LINES)].join("\n") + cut);
        blocks.push(Block::Fold(format!("The source of {name}"), vec![code]));
    }
    let more = when(sources.len() > MOST_SOURCES, ", which has more sources than are shown");
    blocks.extend(sources.first().map(|_| Block::Note(format!("liam rerun repeats a results file{more}."))));
    blocks
}
