//! Limits that hold in every command, and under the caps that clusters set.
#![cfg(target_os = "linux")]

use std::process::Stdio;
use std::time::Duration;

use super::*;

const GROWING: &str = r"(\x. x x x) (\x. x x x)";

impl Desk {
    /// Runs a line of bash, in which `liam` is the binary.
    #[track_caller]
    pub fn shell(&self, code: i32, line: &str) -> Done {
        let script = format!("liam() {{ \"$0\" \"$@\"; }}; set -o pipefail; {line}");
        let mut bash = Command::new("bash");
        let output = bash
            .current_dir(self.0.path())
            .args(["-c", &script, env!("CARGO_BIN_EXE_liam")])
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(output.status.code(), Some(code), "{line}\n{err}");
        Done { out, err }
    }
}

#[test]
fn under_a_cap_a_run_reaches_a_memory_limit_and_the_batch_goes_on() {
    let desk = Desk::new();
    desk.write("t.lam", format!("{GROWING}\n{SELF}\n"));
    for cap in ["-v", "-d"] {
        let done = desk
            .shell(0, &format!("ulimit {cap} 200000; liam bench t.lam -m lazy-kam -j 2 -o r.jsonl --force"));
        mentions(&done.err, &["below --max-memory", "195 MiB"]);
        let mut records = desk.records("r.jsonl");
        records.sort_by_key(|record| record["index"].as_u64());
        assert_eq!([&records[0]["result"]["limit"], &records[1]["result"]["kind"]], ["memory", "bound"]);
        assert!(
            records[0]["max_memory"].as_u64().unwrap() < 100 << 20 && records[1].get("max_memory").is_none()
        );
    }
}

#[test]
fn under_a_cap_a_term_too_large_to_read_is_refused() {
    let desk = Desk::new();
    desk.write("t.lam", format!("{}\nb\n", "a ".repeat(2_000_000)));
    let done = desk.shell(2, "ulimit -v 200000; liam run t.lam -m kam --json");
    mentions(&done.err, &["t.lam:1", "reading this term may take"]);
    assert_eq!(json(&done.out)[1]["result"]["name"], "b");
    desk.shell(2, "ulimit -v 200000; liam convert t.lam --to named");
    desk.shell(2, "ulimit -v 200000; head -c 250M /dev/zero | tr '\\0' a | liam run -");
}

#[test]
fn time_spent_suspended_is_no_time_limit() {
    let desk = Desk::new();
    let words = "run -m kam --max-steps 3e7 --timeout 4s --json -e";
    let child = desk.command(words, &[OMEGA]).stdout(Stdio::piped()).spawn().unwrap();
    std::thread::sleep(Duration::from_millis(60));
    desk.shell(0, &format!("kill -STOP {0}; sleep 4.1; kill -CONT {0}", child.id()));
    let record = &json(&String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap())[0];
    assert_eq!(record["result"]["limit"], "steps");
}

#[test]
fn literal_commands_keep_their_limits() {
    let desk = Desk::new();
    let time = ["the time ran out", "--timeout"];
    mentions(
        &desk.shell(3, &format!("liam trace -e '{OMEGA}' --json --timeout 200ms > /dev/null")).err,
        &time,
    );
    let watched = format!("liam trace -e '{OMEGA}' -m jam --json --timeout 200ms > /dev/null");
    mentions(&desk.shell(3, &watched).err, &time);
    let kept = "trace --max-steps 1e7 --states 1e7 --max-memory 16M -m kam -o t.tex";
    mentions(&desk.on(3, kept, OMEGA).err, &["--max-memory"]);
    mentions(&desk.on(3, "reduce --strategy head --max-steps 1e15 --timeout 50ms", OMEGA).err, &time);
    mentions(&desk.on(3, "reduce --max-steps 1e15 --max-memory 40K", GROWING).err, &["--max-memory"]);
    mentions(&desk.on(0, "verify --budget 1e15 --timeout 20ms", OMEGA).out, &["inconclusive"]);
}

#[test]
fn a_closed_pipe_hides_no_verdict() {
    let desk = Desk::new();
    for (name, term) in [("old", "a\n"), ("new", "b\n")] {
        desk.write("t.lam", term.repeat(3000));
        desk.liam(0, &format!("bench t.lam --repeat 1 -o {name}.jsonl"));
    }
    desk.shell(1, "liam compare old.jsonl new.jsonl --json | head -1");
    desk.write(
        "s.toml",
        "[[term]]\nname = 'x'\ntext = 'a'\nnormal-form = 'b'\n[[closed]]\nbits = 22\nmax-steps = 9",
    );
    desk.shell(1, "liam run s.toml --json | head -1");
    desk.shell(1, "liam bench s.toml --repeat 1 -o s.jsonl | true");
    desk.shell(0, "liam gen closed --bits 40 | head -1");
}
