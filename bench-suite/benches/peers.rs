//! Times `liam` against other people's machines for binary λ-calculus, as whole processes:
//! `make peers UNI_CPP=… UNI_C=…`. It builds neither.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use liam_engine::{Term, syntax};

const ROUNDS: usize = 7;

/// A liam machine, the variable that holds its peer's path, and the peer's flags.
const RACES: [(&str, &str, &[&str]); 3] =
    [("kam", "UNI_CPP", &["-b"]), ("lazy-kam", "UNI_CPP", &["-b", "-o"]), ("lazy-kam", "UNI_C", &["-b"])];

fn numeral(n: usize) -> String {
    format!(r"(\f x. {}x{})", "f (".repeat(n), ")".repeat(n))
}

/// Closed terms that come to `true`.
fn workloads() -> Result<[(&'static str, String); 3]> {
    let (two, yes, not) = (numeral(2), r"(\t f. t)", r"(\b t f. b f t)");
    let (sieve, limit) = (include_str!("../corpora/programs/sieve.lam"), r"\f. 2 (2 2 2 f)");
    ensure!(sieve.contains(limit), "the sieve's limit has changed");
    let sieve = sieve.replace(limit, &format!("{} 2", numeral(10)));
    Ok([
        ("24 2 I true", format!(r"{} {two} (\i. i) {yes}", numeral(24))),
        ("20 2 not true", format!("{} {two} {not} {yes}", numeral(20))),
        ("sieve to 1,025", format!("(\\count i. {sieve}\n) (\\i. i) (\\i. i) {yes}")),
    ])
}

/// The time of one run, which must succeed and print `expected`.
fn time(command: &mut Command, input: &tempfile::NamedTempFile, expected: &str) -> Result<f64> {
    let started = Instant::now();
    let output =
        command.stdin(input.reopen()?).output().with_context(|| format!("cannot start {command:?}"))?;
    let (seconds, printed) = (started.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout));
    ensure!(
        output.status.success() && printed.contains(expected),
        "{command:?} printed {printed:?}, not {expected:?}"
    );
    Ok(seconds)
}

fn file(text: &str) -> Result<tempfile::NamedTempFile> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(file.path(), text)?;
    Ok(file)
}

fn main() -> Result<()> {
    let path = |variable: &str| std::env::var(variable).ok().filter(|path| !path.is_empty());
    if RACES.iter().all(|(_, variable, _)| path(variable).is_none()) {
        bail!("give the path of a built peer: make peers UNI_CPP=… UNI_C=…; see docs/performance.md");
    }
    println!("| workload | liam | seconds | peer | seconds | liam is faster by |\n|---|---|--:|---|--:|--:|");
    for (machine, variable, flags) in RACES {
        let Some(peer) = path(variable) else { continue };
        for (name, boolean) in workloads()? {
            // A peer's program maps its input to a list of bits, in which `true` prints as 0.
            let program: Term = format!(r"\input c. c ({boolean}) (\t f. f)").parse()?;
            let (ours, theirs) = (
                file(&format!("({}) yes no", boolean.parse::<Term>()?))?,
                file(&syntax::to_bits(&program)?)?,
            );
            let mut best = [f64::MAX; 2];
            for _ in 0..ROUNDS {
                let mut liam = Command::new(env!("CARGO_BIN_EXE_liam"));
                best[0] = best[0].min(time(liam.args(["run", "-", "-m", machine]), &ours, "free yes")?);
                best[1] = best[1].min(time(Command::new(&peer).args(flags), &theirs, "0")?);
            }
            let peer = format!("{variable} {}", flags.join(" "));
            println!(
                "| {name} | {machine} | {:.3} | {peer} | {:.3} | {:.2}× |",
                best[0],
                best[1],
                best[1] / best[0]
            );
        }
    }
    Ok(())
}
