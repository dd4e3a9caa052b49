//! `liam slurm`: a script that runs a batch as a Slurm job array, and merges the shards after it.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::sbatch::Options;
use super::search::Ranking;
use super::work::Work;
use crate::corpus::Corpus;
use crate::host::memory;
use crate::plan::shaping::utf8;
use crate::search::Terms;
use crate::show::{self, shell_word};
use crate::status::Status;

/// Print a script that submits a batch or a search to Slurm, in shards
#[derive(Args, Debug)]
#[command(
    mut_arg("jobs", |arg| arg.help("How many terms each shard runs at once, and so its CPUs [default: 1]")),
    after_help = "Example:
  liam slurm census.toml --shards 200 -j 4 --repeat 1 -o census.jsonl \\
      --sbatch=--time=12:00:00 --sbatch=--partition=long > submit.sh
  sh submit.sh

With --bits, --nodes, --by or --top, the shards are those of `liam search`:
  liam slurm --bits 4..48 --depth 0 --by iam.steps --shards 200 -o champions.jsonl > submit.sh

The nodes must see this folder and this liam at the same paths. After a failure or a time-out,
run the script again: each shard resumes."
)]
pub struct Slurm {
    #[command(flatten)]
    work: Work,
    /// The merged results file; shards and logs go in the folder FILE.jsonl.shards
    #[arg(short, long, value_name = "FILE.jsonl")]
    output: PathBuf,
    /// How many array tasks
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    shards: u32,
    /// Run at most N shards at a time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    throttle: Option<u32>,
    /// An option for sbatch, such as --time=4:00:00; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    #[command(flatten, next_help_heading = "Search")]
    ranking: Ranking,
}

/// The last index that an array may have, unless a cluster raises its `MaxArraySize`.
const USUAL_LAST_TASK: u32 = 1000;

fn words<S: AsRef<str>>(list: impl IntoIterator<Item = S>) -> String {
    list.into_iter().map(|word| shell_word(word.as_ref())).collect::<Vec<String>>().join(" ")
}

/// The most that one run may take. Fails if the shards could not read their terms.
fn max_memory(corpus: &Corpus) -> Result<u64> {
    if corpus.files.has_opened_stream() {
        bail!("shards cannot share standard input or a pipe; name a file, or a generator in a suite");
    } else if let Some(problem) = corpus.first_unreadable() {
        bail!("{problem}");
    }
    if let Err(error) = corpus.check_programs() {
        show::warning(format_args!("{error}; the nodes must have it"));
    }
    Ok(corpus.max_memory())
}

impl Slurm {
    pub fn execute(self) -> Result<Status> {
        let search = self.ranking.arguments();
        let (command, max_memory) = if search.is_empty() {
            ("bench", max_memory(&self.work.corpus()?)?)
        } else {
            match self.ranking.prepare(&self.work)?.0.terms {
                Terms::Closed(_, plan) => ("search", plan.max_memory),
                Terms::Inputs(corpus) => ("search", max_memory(&corpus)?),
            }
        };
        if self.output.exists() {
            bail!("{} exists; choose another name, or remove it", self.output.display());
        }
        let (jobs, shards) = (self.work.jobs.unwrap_or(1), self.shards);
        if shards > USUAL_LAST_TASK {
            show::warning(format_args!(
                "{shards} shards need a MaxArraySize above {shards}, and Slurm's default is {}; see `scontrol show config`, or lower --shards",
                USUAL_LAST_TASK + 1
            ));
        }
        // A run holds up to a quarter more than its limit, and a term comes on top.
        let mebibytes = ((u64::from(jobs) * (max_memory * 5 / 4 + 4 * memory::OWN_BY_JOB)) >> 20) + 256;
        let options = Options::sort(&self.sbatch);
        let [memory, merge_memory] = [mebibytes, 1024]
            .map(|size| if options.set_memory { String::new() } else { format!(" --mem={size}M") });
        let throttle = self.throttle.map(|most| format!("%{most}")).unwrap_or_default();
        let (folder, liam) = (std::env::current_dir()?, std::env::current_exe()?);
        let output = std::path::absolute(&self.output)?;
        // Slurm reads a log's path as a pattern, in which `%%` is `%` and a backslash cannot be written.
        let logs = shell_word(&format!("{}.shards", utf8(&output)?.replace('%', "%%")));
        if utf8(&output)?.contains('\\') {
            bail!("Slurm cannot write logs under {}, as it has a backslash", output.display());
        }
        let [folder, liam, output] = [utf8(&folder)?, utf8(&liam)?, utf8(&output)?].map(shell_word);
        let arguments = [search, self.bench_arguments()?].concat();
        let [arguments, options, merge_options, clusters] =
            [arguments, options.array, options.merge, options.clusters].map(words);
        // Every name reaches the jobs as an argument, so none is read by a shell or by sbatch twice.
        let script = format!(
            r#"#!/bin/sh
# Submits a liam batch to Slurm. Running it again resumes every shard.
set -eu
liam={liam}
folder={folder}
output={output}
logs={logs}
mkdir -p "$output.shards"
cd "$output.shards"

cat > shard.sh <<'END'
#!/bin/sh
liam=$1 folder=$2 shards=$3
shift 3
cd "$folder" || exit 2
exec "$liam" {command} --resume --shard "$SLURM_ARRAY_TASK_ID/{shards}" -o "$shards/$SLURM_ARRAY_TASK_ID-of-{shards}.jsonl" "$@"
END

cat > merge.sh <<'END'
#!/bin/sh
cd "$2.shards" || exit 2
exec "$1" merge ./*-of-{shards}.jsonl -o "$2"
END

array=$(sbatch --parsable --job-name=liam --array=1-{shards}{throttle} --cpus-per-task={jobs}{memory} \
    --output="$logs/%a.log" --open-mode=append {options} \
    shard.sh "$liam" "$folder" "$output.shards" {arguments})
# With clusters, sbatch prints ID;CLUSTER, and an id means something only on its own cluster.
case $array in
*';'?*) set -- --clusters="${{array#*;}}" ;;
*) set -- {clusters} ;;
esac
# After any ending: a shard with an unreadable term exits 2 and is whole, and merge names the others.
merge=$(sbatch --parsable --job-name=liam-merge --dependency="afterany:${{array%%;*}}"{merge_memory} \
    --output="$logs/merge.log" {merge_options} "$@" \
    merge.sh "$liam" "$output")
printf 'Submitted the array %s and the merge %s. Logs are in %s.shards\n' "$array" "$merge" "$output"
"#
        );
        std::io::stdout().write_all(script.as_bytes())?;
        show::note("Save this script, and run it with sh where sbatch works.");
        Ok(Status::Done)
    }

    /// The same batch, as arguments of `liam bench`.
    fn bench_arguments(&self) -> Result<Vec<String>> {
        let Work { retry, jobs, .. } = &self.work;
        let mut arguments = vec![format!("--jobs={}", jobs.unwrap_or(1))];
        arguments.extend(retry.as_deref().map(utf8).transpose()?.map(|path| format!("--retry={path}")));
        Ok([arguments, self.work.arguments()?].concat())
    }
}
