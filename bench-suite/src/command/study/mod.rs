//! `liam study`: from a program to its laws, verdicts and report, in one command.

mod batches;
mod choose;
mod screen;

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use batches::Batches;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::report::Report;
use super::work::Work;
use super::{files, programs};
use crate::host::signals;
use crate::plan::units;
use crate::show::{self, number, plain};
use crate::status::Status;
use crate::study::Allowance;
use crate::{analysis, batch};

/// The part of the budget that is for measuring. The rest is for explaining and reporting.
const MEASURING: f64 = 0.9;

/// Take a program with n in braces to its laws, verdicts and report
#[derive(Args, Debug)]
#[command(
    mut_arg("paths", |arg| arg.value_name("PROGRAM").help("A program whose term has n in braces, or a Turing machine")),
    mut_arg("machines", |arg| arg.help("The machines, with commas [default: the IAM, the KAM, the Space KAM and call by need, predicted where they can be]")),
    mut_arg("param", |arg| arg.help("The sizes, such as n=1..20, or another parameter's value [default: n=1..32, then doubling]")),
    mut_arg("fix", |arg| arg.help("The fixed-point combinator [default: both curry and inlining; value for a Turing machine]")),
    mut_arg("depth", |arg| arg.help("Only the head variable, under so many abstractions, in place of the whole normal form")),
    mut_arg("space", |arg| arg.help("With `cells`, count no bits, which is quicker [default: bits]")),
    mut_arg("timeout", |arg| arg.help("Stop each run after TIME [default: a part of the budget]")),
    mut_arg("repeat", |arg| arg.default_value("1")),
    mut_arg("retry", |arg| arg.hide(true)),
    after_help = "Examples:
  liam study sort.lam -o sort/
  liam study --with std -e 'binary_mul {binary n} {binary n}' -o mul/ --budget 2m
  liam study power.tm --tape '1{n}' -o power/
  liam study sort.lam -m kam,mine --external 'mine=python3 mine.py' -o mine/

Ctrl-C leaves what was measured. The same command goes on from there, with a new budget."
)]
pub struct Study {
    /// The folder for the results files, report.html and figures/
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// About how long to take
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = units::time)]
    budget: Duration,
    /// Go on from what the folder has, which is the default
    #[arg(long)]
    resume: bool,
    /// Begin anew, replacing the folder's results files
    #[arg(long, conflicts_with = "resume")]
    force: bool,
    #[command(flatten)]
    work: Work,
}

impl Study {
    pub fn execute(self) -> Result<Status> {
        let (start, folder) = (Instant::now(), &self.output);
        let bar =
            ProgressBar::new(1000).with_style(ProgressStyle::with_template("{bar:32} {elapsed} {wide_msg}")?);
        let held = show::progress::hold(&bar);
        let mut variants = choose::variants(self.work.clone(), folder)?;
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        let mut status = self.measure(&mut variants, start, &bar)?;
        let paths: Vec<PathBuf> = variants.iter().flat_map(Batches::paths).collect();
        anyhow::ensure!(!paths.is_empty(), "no size could be measured");
        self.warn_of_strays(&paths);
        bar.set_message("explaining");
        let programs = programs::read(&mut files::results(&paths)?, &[], &[], |_| {})?;
        let subject =
            self.work.externals.names().find(|name| variants[0].machines.contains(name)).unwrap_or("iam");
        let study = analysis::Study::new(&programs, subject);
        status.raise(if screen::silent(&study).is_empty() { Status::Done } else { Status::Limit });
        let text = screen::text(&study, &variants, folder);
        bar.finish_and_clear();
        let printed = std::io::stdout().write_all(text.as_bytes());
        let subject = study.machines.first().map(|name| (*name).to_owned());
        let (page, figures) = (folder.join("report.html"), folder.join("figures"));
        show::progress::quietly(|| Report::page(paths, page.clone(), figures.clone(), subject).execute())?;
        show::note(format_args!(
            "Report: {}\nFor a paper: {}",
            page.display(),
            figures.join("all.tex").display()
        ));
        drop(held);
        status.despite(printed.map_err(Into::into))
    }

    fn measure(&self, variants: &mut [Batches], start: Instant, bar: &ProgressBar) -> Result<Status> {
        let signals = signals::defer()?;
        bar.enable_steady_tick(Duration::from_millis(100));
        let mut go_on = || {
            variants
                .iter_mut()
                .try_for_each(|variant| if self.force { variant.remove() } else { variant.reopen() })?;
            for allowance in self.allowances(variants.iter().map(|at| at.machines.len()).sum()) {
                while signals.exit_code().is_none() && run_a_round(variants, allowance, start, bar)? {}
            }
            variants.iter_mut().try_for_each(Batches::close)
        };
        let ended = go_on();
        if let Some(code) = signals.exit_code() {
            batch::abandon(
                bar,
                format_args!("Stopped, with the results in {}.", self.output.display()),
                code,
            );
        }
        ended.map(|()| variants.iter().map(|variant| variant.status).max().unwrap_or_default())
    }

    /// First each machine on each variant has a share, though most leave some of theirs. What is left then
    /// goes to those that are not settled.
    fn allowances(&self, shares: usize) -> [Allowance; 2] {
        let left = MEASURING * self.budget.as_secs_f64();
        let share = left * (1.5 / shares as f64).min(0.5);
        let longest = (share / 2.0).min(left / 10.0);
        let timeout = |usual: f64| self.work.choices.timeout.map_or(usual, |given| given.as_secs_f64());
        [
            Allowance { left, share, timeout: timeout(longest), keeps_company: true },
            Allowance { left, share: left, timeout: timeout(1.9 * longest), keeps_company: false },
        ]
    }

    fn warn_of_strays(&self, paths: &[PathBuf]) {
        let all = self.output.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        for path in all
            .filter(|path| path.extension().is_some_and(|ending| ending == "jsonl") && !paths.contains(path))
        {
            show::warning(format_args!("{} is no part of this study", plain(&path.display().to_string())));
        }
    }
}

/// The cheapest comes first, so that the variants get about as far. Says whether there was one.
fn run_a_round(
    variants: &mut [Batches],
    whole: Allowance,
    start: Instant,
    bar: &ProgressBar,
) -> Result<bool> {
    let allowance = Allowance { left: whole.left - start.elapsed().as_secs_f64(), ..whole };
    let rounds = variants.iter_mut().filter_map(|variant| Some((variant.schedule.next(allowance)?, variant)));
    let Some((round, variant)) = rounds.min_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)) else {
        return Ok(false);
    };
    bar.set_position((1000.0 * (1.0 - allowance.left / whole.left)) as u64);
    bar.set_message(format!("n = {}{}", number::grouped(round.sizes[0].into()), variant.with_fix()));
    variant.run(&round, allowance.timeout).map(|()| true)
}
