//! What a batch costs beside its machines, as whole processes: `make micro`.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use liam_engine::generate::{ClosedTerms, RandomTerms};

/// The argument that makes this program an external machine with no work of its own.
const ANSWER: &str = "--answer-at-once";

fn answer_at_once() -> io::Result<()> {
    let mut out = io::stdout().lock();
    io::stdin()
        .lines()
        .try_for_each(|_| out.write_all(b"{\"result\":{\"kind\":\"abstraction\"},\"steps\":0}\n"))
}

/// The time of one batch.
fn bench(folder: &Path, words: &[&str]) -> Duration {
    let mut liam = Command::new(env!("CARGO_BIN_EXE_liam"));
    liam.current_dir(folder).args(["bench", "--max-steps=1000", "--repeat=1", "-o", "/dev/null"]).args(words);
    let started = Instant::now();
    let done = liam.output().expect("liam starts");
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    started.elapsed()
}

/// Small terms on `iam` and `kam`, from a generator and from a file. Throughput is in terms.
fn small_terms(criterion: &mut Criterion, folder: &Path) -> io::Result<()> {
    let (bits, lines) = (28, 50_000);
    let random = RandomTerms::uniform(30, 1).expect("there are terms of this size");
    std::fs::write(folder.join("census.toml"), format!("[[closed]]\nbits = {bits}"))?;
    std::fs::write(
        folder.join("file.lam"),
        (0..lines).map(|n| format!("{}\n", random.get(n))).collect::<String>(),
    )?;
    let closed = ClosedTerms::new(bits).expect("there are terms of this size").count();
    let mut group = criterion.benchmark_group("batch");
    for (input, terms) in [("census.toml", closed), ("file.lam", lines)] {
        group.throughput(Throughput::Elements(terms));
        for jobs in ["-j1", "-j2"] {
            group.bench_function(format!("{input} {jobs}"), |bencher| {
                bencher.iter(|| bench(folder, &[input, jobs]))
            });
        }
    }
    Ok(())
}

/// The time of one term that takes no step: outside liam, and inside it. The difference is an exchange.
fn exchange(criterion: &mut Criterion, folder: &Path) -> io::Result<()> {
    let itself = std::env::current_exe()?.display().to_string();
    let external =
        format!("--external=outside={} {ANSWER}", shlex::try_quote(&itself).map_err(io::Error::other)?);
    let mut group = criterion.benchmark_group("exchange");
    for machine in ["outside", "kam"] {
        let run = |terms: u64| {
            let terms = "\\x. x x\n".repeat(terms as usize);
            std::fs::write(folder.join("values.lam"), terms).expect("the folder can be written");
            bench(folder, &["values.lam", "--depth=0", "-j1", "-m", machine, &external])
        };
        group.bench_function(machine, |bencher| bencher.iter_custom(run));
    }
    Ok(())
}

fn main() -> io::Result<()> {
    if std::env::args().any(|word| word == ANSWER) {
        return answer_at_once();
    }
    let folder = tempfile::tempdir()?;
    let mut criterion =
        Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1)).configure_from_args();
    small_terms(&mut criterion, folder.path())?;
    exchange(&mut criterion, folder.path())?;
    criterion.final_summary();
    Ok(())
}
