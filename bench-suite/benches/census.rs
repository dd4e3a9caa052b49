//! Times `liam search` against `blam census`, as whole processes: `make peers BLAM=…`. It does not
//! build blam, and runs it with its default budgets.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const ROUNDS: usize = 3;

/// The first and last size, in bits. Over a range, blam reuses what it found of smaller terms.
const CENSUSES: [(u32, u32); 4] = [(31, 31), (32, 32), (4, 31), (4, 33)];

/// What both programs say of the terms of one size.
#[derive(Debug)]
struct Size {
    terms: u64,
    normalising: u64,
    longest: u64,
    undecided: u64,
}

fn read_ours(line: &str) -> Option<Size> {
    let row: Value = serde_json::from_str(line).ok()?;
    Some(Size {
        terms: row["terms"].as_u64()?,
        normalising: row["finished"].as_u64()?,
        longest: row["best"][0]["value"].as_u64()?,
        undecided: row["undecided"].as_u64()?,
    })
}

fn read_theirs(line: &str) -> Option<Size> {
    let numbers: Vec<u64> = line.split_whitespace().map_while(|word| word.parse().ok()).collect();
    let [_bits, terms, normalising, _diverge, undecided, _escalated, longest, ..] = numbers[..] else {
        return None;
    };
    (terms > 0).then_some(Size { terms, normalising, longest, undecided })
}

fn time(command: &mut Command, read: fn(&str) -> Option<Size>) -> Result<(f64, Vec<Size>)> {
    let started = Instant::now();
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let seconds = started.elapsed().as_secs_f64();
    let sizes: Vec<Size> = String::from_utf8_lossy(&output.stdout).lines().filter_map(read).collect();
    ensure!(output.status.success() && !sizes.is_empty(), "{command:?} gave no census");
    Ok((seconds, sizes))
}

/// A row of the table.
fn race(blam: &str, (first, last): (u32, u32), threads: &str) -> Result<String> {
    let bits = if first == last { first.to_string() } else { format!("{first}..{last}") };
    let (mut ours, mut theirs) = (Command::new(env!("CARGO_BIN_EXE_liam")), Command::new(blam));
    ours.args(["search", "--by", "nf.bits", "--json", "--bits", &bits, "--jobs", threads]);
    theirs.args(["census", &first.to_string(), &last.to_string(), "--threads", threads]);
    let (mut best, mut undecided) = ([f64::MAX; 2], [0; 2]);
    for _ in 0..ROUNDS {
        let runs = [time(&mut ours, read_ours)?, time(&mut theirs, read_theirs)?];
        let [found, expected] = runs.each_ref().map(|(_, sizes)| {
            sizes.iter().map(|size| (size.terms, size.normalising, size.longest)).collect::<Vec<_>>()
        });
        ensure!(found == expected, "at {bits} bits liam finds {found:?}, and blam {expected:?}");
        for (side, (seconds, sizes)) in runs.iter().enumerate() {
            best[side] = best[side].min(*seconds);
            undecided[side] = sizes.iter().map(|size| size.undecided).sum();
        }
    }
    let ([ours, theirs], [we_leave, they_leave]) = (best, undecided);
    Ok(format!(
        "| {bits} | {threads} | {ours:.3} | {we_leave} | {theirs:.3} | {they_leave} | {:.1}× |",
        theirs / ours
    ))
}

fn main() -> Result<()> {
    let blam = std::env::var("BLAM").ok().filter(|path| !path.is_empty());
    let blam = blam.context("give the path of a built blam: make peers BLAM=…; see docs/search.md")?;
    println!(
        "| bits | threads | liam, seconds | undecided | blam, seconds | undecided | liam is faster by |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for census in CENSUSES {
        for threads in ["1", "2"] {
            println!("{}", race(&blam, census, threads)?);
        }
    }
    Ok(())
}
