//! Ways on from a batch that went wrong, and files that are written whole or not at all.

use super::*;

#[test]
fn a_time_that_is_no_binary_fraction_resumes() {
    let desk = Desk::new();
    desk.on(0, "bench --timeout 1118ms -o r.jsonl", "x");
    desk.on(0, "bench --timeout 1118ms -o r.jsonl --resume", "x");
    mentions(&desk.on(2, "bench --timeout 1119ms -o r.jsonl --resume", "x").err, &["was 1.118 and is 1.119"]);
}

#[test]
fn damaged_lines_are_set_aside_and_run_again() {
    let desk = Desk::new();
    desk.write("t.lam", "a\nb\nc\n");
    desk.liam(0, "bench t.lam -j 1 -o whole.jsonl");
    let mut lines: Vec<String> = desk.read("whole.jsonl").lines().map(String::from).collect();
    (lines[2], lines[4]) = (r#"{"name":"t.l"#.into(), lines[3].clone());
    desk.write("r.jsonl", lines.join("\n") + "\n");
    for command in ["bench t.lam -o r.jsonl --resume", "report r.jsonl -o r.md"] {
        mentions(&desk.liam(2, command).err, &["r.jsonl:3", "liam repair"]);
    }
    mentions(&desk.liam(0, "repair r.jsonl").err, &["2 damaged lines"]);
    assert_eq!(desk.read("r.jsonl.damaged"), format!("{}\n{}\n", lines[2], lines[4]));
    desk.liam(0, "bench t.lam -o r.jsonl --resume");
    assert_eq!(desk.counts("r.jsonl"), desk.counts("whole.jsonl"));
    mentions(&desk.liam(0, "repair r.jsonl").err, &["no damaged line"]);
}

#[test]
fn a_retry_runs_only_what_reached_a_limit() {
    let desk = Desk::new();
    desk.write("s.toml", "max-steps = 100\n[[family]]\nname = 'identities'\nto = 9\n[[family]]\nname = 'powers'\nto = 4\nmax-steps = 50");
    desk.liam(0, "bench s.toml -o short.jsonl");
    desk.liam(0, "bench s.toml --max-steps 1e4 -o whole.jsonl");
    desk.liam(0, "bench s.toml --max-steps 1e4 --retry short.jsonl -o long.jsonl");
    assert_eq!(desk.counts("long.jsonl"), desk.counts("whole.jsonl"));
    let (answered, stopped): (Vec<Value>, Vec<Value>) =
        desk.records("short.jsonl").into_iter().partition(|record| record["result"]["kind"] != "limit");
    assert!(!stopped.is_empty() && desk.records("long.jsonl").starts_with(&answered));
    desk.liam(0, "bench s.toml --max-steps 1e4 -o long.jsonl --resume");
    for (change, clue) in [("--max-steps 99", "may only grow"), ("--depth 3", "--depth"), ("-e x", "expr:1")]
    {
        mentions(
            &desk.liam(2, &format!("bench s.toml {change} --retry short.jsonl -o no.jsonl")).err,
            &[clue],
        );
    }
    assert!(!desk.path("no.jsonl").exists());
    desk.liam(2, "bench s.toml --retry short.jsonl -o long.jsonl");
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_mode_and_a_failure_names_it() {
    let desk = Desk::new();
    desk.write("t.lam", "a\n".repeat(3000));
    desk.liam(0, "bench t.lam --repeat 1 -o r.jsonl");
    let kept = desk.shell(0, "touch r.csv; chmod 600 r.csv; liam report r.jsonl -o r.csv; stat -c %a r.csv");
    assert_eq!(kept.out, "600\n");
    for (command, file) in [("report", "big.csv"), ("merge", "big.jsonl")] {
        mentions(
            &desk.shell(2, &format!("ulimit -f 8; liam {command} r.jsonl -o {file}")).err,
            &["cannot write", file],
        );
    }
    assert_eq!(desk.shell(0, "ls -A").out, "r.csv\nr.jsonl\nt.lam\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminated_write_leaves_no_draft() {
    let desk = Desk::new();
    desk.on(0, "bench -m kam -o r.jsonl", "x");
    let lines: Vec<String> = desk.read("r.jsonl").lines().map(|line| format!("{line}\n")).collect();
    desk.write("r.jsonl", lines[0].clone() + &lines[1].repeat(100_000));
    let wait = "until [ -e .liam-* ] || [ -e r.csv ]; do :; done";
    desk.shell(143, &format!("\"$0\" report r.jsonl -o r.csv & {wait}; kill $!; wait $!"));
    assert_eq!(desk.shell(0, "ls -A").out, "r.jsonl\n");
}

#[test]
fn slurm_is_asked_only_what_it_accepts() {
    let desk = Desk::new();
    let plain = desk.on(0, "slurm --shards 1000 --throttle 8 -o r.jsonl", "x");
    assert!(plain.out.contains("--array=1-1000%8 ") && plain.out.matches("--mem=").count() == 2);
    assert!(!plain.err.contains("MaxArraySize"));
    let options = "--sbatch=--mem-per-cpu=4G --sbatch=--dependency=afterok:3";
    let asked = desk.on(0, &format!("slurm --shards 1001 -o r.jsonl {options}"), "x");
    assert!(!asked.out.contains("--mem=") && asked.out.matches("afterok").count() == 1);
    mentions(&asked.err, &["MaxArraySize"]);
}
