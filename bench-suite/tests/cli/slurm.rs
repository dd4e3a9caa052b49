//! The script of `liam slurm`, against a stand-in for sbatch.
#![cfg(target_os = "linux")]

use super::*;

/// Runs each job at once, where `--chdir` says. Like Slurm, it prints no id when quiet, picks one of
/// several clusters, and knows a job only on its own cluster.
pub const SBATCH: &str = r#"#!/bin/bash
where=. cluster= quiet= tasks=1 after=
while [[ $1 == -* ]]; do
  case $1 in
    --chdir=*) where=${1#*=} ;;
    -M) shift; cluster=$1 ;;
    --clusters=*) cluster=${1#*=} ;;
    --quiet | -Q) quiet=yes ;;
    --array=1-*) tasks=${1#*=1-} ;;
    --dependency=*) after=${1#*:} ;;
  esac
  shift
done
if [ "$1" = shard.sh ]; then cluster=${cluster##*,}; echo "41@$cluster" > known
else cluster=${cluster%%,*}; [ "$after@$cluster" = "$(cat known)" ] || { echo "no such job" >&2; exit 1; }
fi
script=$PWD/$1; shift
for task in $(seq "$tasks"); do (cd "$where"; SLURM_ARRAY_TASK_ID=$task sh "$script" "$@" >&2); done
[ -n "$quiet" ] || echo "41${cluster:+;$cluster}"
"#;

fn submit(options: &str) -> (Desk, Done) {
    let desk = Desk::new();
    desk.write("t.lam", "a\nb\nc\n");
    desk.write("bin/sbatch", SBATCH);
    let script = format!("liam slurm t.lam --shards 2 -o r.jsonl {options} > submit.sh");
    let done = desk.shell(0, &format!("chmod +x bin/sbatch; {script}; PATH=$PWD/bin:$PATH sh submit.sh"));
    (desk, done)
}

#[test]
fn the_merge_follows_the_array_whatever_sbatch_is_told() {
    for options in ["--sbatch=--chdir=/", "--sbatch=--quiet", "--sbatch=-Q", "--sbatch=-M --sbatch=east,west"]
    {
        let (desk, done) = submit(options);
        assert_eq!(desk.records("r.jsonl").len(), 6, "{options}");
        mentions(&done.out, &["the array 41"]);
    }
}
