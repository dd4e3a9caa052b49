//! Times `liam` against other people's machines for binary λ-calculus, as whole processes:
//! `make peers UNI_CPP=… UNI_C=… PROGRAMS=…`. It builds no peer, and brings no program of theirs.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use liam_engine::{Term, syntax};
use tempfile::NamedTempFile;

const ROUNDS: usize = 5;

struct Race {
    machine: &'static str,
    /// The variable that holds the peer's path.
    peer: &'static str,
    /// The peer's flags for a program on bits.
    bits: &'static [&'static str],
    /// For one on bytes, and for a large one. Call by name runs none, as it would seldom finish.
    bytes: Option<[&'static [&'static str]; 2]>,
}

const RACES: [Race; 3] = [
    Race { machine: "kam", peer: "UNI_CPP", bits: &["-b"], bytes: None },
    Race { machine: "lazy-kam", peer: "UNI_CPP", bits: &["-b", "-o"], bytes: Some([&["-B", "-o"]; 2]) },
    // uni.c compiles in its first heap, and crashes if that is too small. Each `x` doubles it.
    Race { machine: "lazy-kam", peer: "UNI_C", bits: &["-b"], bytes: Some([&[], &["-xxxx"]]) },
];

/// The bytes from which a program is large.
const LARGE: usize = 4096;

/// Applies `i` once for each prime among the first `limit` numbers from 2.
const SIEVE: &str = r"let true = \t f. t; false = \t f. f; cons = \x xs c. c x xs; succ = \n f x. f (n f x);
    candidates = cons true candidates;
    keep = \rest xs. xs (\x xs. cons x (rest xs));
    strike = \gap. gap keep (\xs. xs (\x xs. cons false (strike gap xs)));
    sieve = \gap xs. xs (\x xs. cons x (sieve (succ gap) (x (strike gap xs) xs)));
    tally = \rest total xs. xs (\x. x (rest (total i)) (rest total))
    in limit tally (\total xs. total) i (sieve (\f x. f x) candidates)";

/// One program, as each side is given it.
struct Workload {
    name: String,
    flags: &'static [&'static str],
    ours: NamedTempFile,
    peer_flags: &'static [&'static str],
    theirs: NamedTempFile,
    /// What our output and theirs must hold. With none, they must be the same.
    expected: Option<[&'static str; 2]>,
}

fn file(content: impl AsRef<[u8]>) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    std::fs::write(file.path(), content)?;
    Ok(file)
}

fn numeral(n: usize) -> String {
    format!(r"(\f x. {}x{})", "f (".repeat(n), ")".repeat(n))
}

/// Closed terms that come to `true`.
fn booleans(race: &Race) -> Result<Vec<Workload>> {
    let (two, yes, not) = (numeral(2), r"(\t f. t)", r"(\b t f. b f t)");
    let terms = [
        ("24 2 I true", format!(r"{} {two} (\i. i) {yes}", numeral(24))),
        ("20 2 not true", format!("{} {two} {not} {yes}", numeral(20))),
        ("sieve to 1,025", format!(r"(\limit i. {SIEVE}) ({} {two}) (\i. i) {yes}", numeral(10))),
    ];
    let workload = |(name, boolean): (&str, String)| {
        // A peer's program maps its input to a list of bits, in which `true` prints as 0.
        let program: Term = format!(r"\input c. c ({boolean}) (\t f. f)").parse()?;
        Ok(Workload {
            name: name.to_owned(),
            flags: &[],
            ours: file(format!("({}) yes no", boolean.parse::<Term>()?))?,
            peer_flags: race.bits,
            theirs: file(syntax::to_bits(&program)?)?,
            expected: Some(["free yes", "0"]),
        })
    };
    terms.into_iter().map(workload).collect()
}

/// Each `NAME.blc8` of the folder, on the bytes of `NAME.in` if there is one.
fn programs(race: &Race, folder: &Path) -> Result<Vec<Workload>> {
    let Some(peer_flags) = race.bytes else { return Ok(Vec::new()) };
    let entries = folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "blc8"));
    ensure!(!paths.is_empty(), "{} has no .blc8 file", folder.display());
    paths.sort();
    let workload = |path: &Path| {
        let (mut bytes, input) = (std::fs::read(path)?, path.with_extension("in"));
        let peer_flags = peer_flags[usize::from(bytes.len() >= LARGE)];
        if input.exists() {
            bytes.extend(std::fs::read(input)?);
        }
        Ok(Workload {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            flags: &["--from", "blc8", "--io", "bytes", "--print"],
            ours: file(&bytes)?,
            peer_flags,
            theirs: file(&bytes)?,
            expected: None,
        })
    };
    paths.iter().map(|path| workload(path)).collect()
}

/// The time and the output of one run, which must succeed.
fn time(command: &mut Command, input: &NamedTempFile) -> Result<(f64, Vec<u8>)> {
    let started = Instant::now();
    let output =
        command.stdin(input.reopen()?).output().with_context(|| format!("cannot start {command:?}"))?;
    let seconds = started.elapsed().as_secs_f64();
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}: {complaint}", output.status);
    Ok((seconds, output.stdout))
}

/// The best times of liam and the peer, which take turns.
fn best(machine: &str, peer: &str, work: &Workload) -> Result<[f64; 2]> {
    let mut best = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        let mut liam = Command::new(env!("CARGO_BIN_EXE_liam"));
        let ours = time(liam.args(["run", "-", "-m", machine]).args(work.flags), &work.ours)?;
        let theirs = time(Command::new(peer).args(work.peer_flags), &work.theirs)?;
        let holds = |printed: &[u8], part: &str| String::from_utf8_lossy(printed).contains(part);
        let right = match work.expected {
            Some([our, their]) => holds(&ours.1, our) && holds(&theirs.1, their),
            None => ours.1 == theirs.1,
        };
        ensure!(right, "{machine} and {peer} do not agree on {}", work.name);
        best = [best[0].min(ours.0), best[1].min(theirs.0)];
    }
    Ok(best)
}

fn main() -> Result<()> {
    let path = |variable: &str| std::env::var(variable).ok().filter(|path| !path.is_empty());
    if RACES.iter().all(|race| path(race.peer).is_none()) {
        bail!("give the path of a built peer: make peers UNI_CPP=… UNI_C=…; see docs/performance.md");
    }
    println!("| workload | liam | seconds | peer | seconds | liam is faster by |\n|---|---|--:|---|--:|--:|");
    for race @ Race { machine, peer: variable, .. } in &RACES {
        let Some(peer) = path(variable) else { continue };
        let mut workloads = booleans(race)?;
        if let Some(folder) = path("PROGRAMS") {
            workloads.extend(programs(race, folder.as_ref())?);
        }
        let mut product = 1.0;
        for work @ Workload { name, peer_flags, .. } in &workloads {
            let ([ours, theirs], flags) = (best(machine, &peer, work)?, peer_flags.join(" "));
            println!(
                "| {name} | {machine} | {ours:.3} | {variable} {flags} | {theirs:.3} | {:.2}× |",
                theirs / ours
            );
            product *= theirs / ours;
        }
        let mean = product.powf(1.0 / workloads.len() as f64);
        println!("| geometric mean | {machine} | | {variable} | | {mean:.2}× |");
    }
    Ok(())
}
