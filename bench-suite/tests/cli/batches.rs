use super::*;

const BENCH: &str = "bench s.toml --repeat 1";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("s.toml", "max-steps = 2000\n[[closed]]\nbits = 18\n[[files]]\npath = 't.lam'\n");
    desk.write("t.lam", format!("{SELF}\n{OMEGA}\n"));
    desk.liam(0, &format!("{BENCH} -j 1 -o whole.jsonl"));
    desk
}

#[test]
fn counts_do_not_depend_on_the_jobs() {
    let desk = desk();
    desk.liam(0, &format!("{BENCH} -j 3 -o three.jsonl"));
    assert_eq!(desk.counts("whole.jsonl").len(), 2 * 300);
    assert_eq!(desk.counts("three.jsonl"), desk.counts("whole.jsonl"));
    let header = &json(&desk.read("three.jsonl"))[0];
    assert!(header["format"] == 1 && header["jobs"] == 3 && header["settings"]["max_steps"] == 2000);
    assert!(header["computer"]["cores"].as_u64() >= Some(1));
}

#[test]
fn repeats_keep_their_samples() {
    let desk = Desk::new();
    desk.on(0, "bench -m iam --repeat 3 -o r.jsonl", SELF);
    let record = &desk.records("r.jsonl")[0];
    let mut samples: Vec<f64> = serde_json::from_value(record["samples"].clone()).unwrap();
    samples.sort_by(f64::total_cmp);
    assert!(samples.len() == 3 && (record["seconds"].as_f64().unwrap() - samples[1]).abs() < 1e-12);
    assert!((record["spread"].as_f64().unwrap() - (samples[2] - samples[0])).abs() < 1e-12);
}

#[test]
fn a_bad_file_becomes_a_record() {
    let desk = Desk::new();
    desk.write("terms/bad.lam", r"(\a.");
    desk.write("terms/good.lam", "a");
    desk.liam(2, "bench terms -m iam -j 1 -o r.jsonl");
    assert_eq!(
        desk.records("r.jsonl").iter().map(|record| &record["result"]["kind"]).collect::<Vec<_>>(),
        ["error", "free"]
    );
    mentions(&desk.liam(2, "bench terms -m iam -o r.jsonl --resume").out, &["1 error record", "bad.lam:1:5"]);
    assert_eq!(desk.records("r.jsonl").len(), 2);
}

#[test]
fn a_filter_chooses_by_name() {
    let desk = desk();
    assert_eq!(
        desk.liam(0, "bench s.toml --list --filter t.lam --filter /297").out,
        "closed-18/297\nt.lam:1\nt.lam:2\n"
    );
    mentions(&desk.liam(2, "bench s.toml --filter nothing -o r.jsonl").err, &["--list"]);
}

#[test]
fn a_file_cut_anywhere_resumes_whole() {
    let desk = desk();
    let (whole, expected) = (desk.read("whole.jsonl"), desk.counts("whole.jsonl"));
    let ends: Vec<usize> = whole.match_indices('\n').map(|(at, _)| at).collect();
    let cuts = [
        0,
        5,
        ends[0],
        ends[0] + 1,
        ends[1],
        ends[1] + 1,
        ends[2] + 9,
        whole.len() / 2,
        whole.len() - 7,
        whole.len(),
    ];
    let half = &whole[..=ends[101]];
    for bytes in cuts.map(|cut| whole.as_bytes()[..cut].to_vec()).into_iter().chain(as_saved(half)) {
        desk.write("r.jsonl", bytes);
        desk.liam(0, &format!("{BENCH} -o r.jsonl --resume"));
        desk.liam(0, "merge r.jsonl -o clean.jsonl --force");
        assert_eq!(desk.counts("clean.jsonl"), expected);
    }
}

#[test]
fn a_resumed_term_is_held_to_its_earlier_answer() {
    let desk = Desk::new();
    desk.on(0, "bench -o r.jsonl", "x");
    desk.write(
        "r.jsonl",
        desk.read("r.jsonl")
            .lines()
            .take(2)
            .map(|line| line.replace(r#""name":"x""#, r#""name":"y""#) + "\n")
            .collect::<String>(),
    );
    mentions(&desk.on(1, "bench -o r.jsonl --resume", "x").err, &["iam gives free y, but kam gives free x"]);
}

#[test]
fn results_are_kept_from_harm() {
    let desk = desk();
    let before = desk.read("whole.jsonl");
    let refusals = [
        ("", "--force"),
        ("--resume --depth 7", "--depth was auto and is 7"),
        ("--resume --shard 1/2", "--shard"),
        ("--resume -e x", "expr:1 is new"),
    ];
    for (flags, clue) in refusals {
        mentions(&desk.liam(2, &format!("{BENCH} -o whole.jsonl {flags}")).err, &[clue]);
    }
    desk.write("t.lam", "other\n");
    mentions(&desk.liam(2, &format!("{BENCH} -o whole.jsonl --resume")).err, &["t.lam has changed"]);
    desk.write("t.nf.lam", "other\n");
    for input in ["t.lam", "t.nf.lam", "s.toml"] {
        mentions(&desk.liam(2, &format!("{BENCH} --nf -o {input} --force")).err, &["is an input"]);
    }
    mentions(&desk.liam(2, "bench typo.lam -o whole.jsonl --force").err, &["left as it was"]);
    mentions(&desk.liam(2, &format!("{BENCH} -o r.html")).err, &["liam report"]);
    desk.write("notes", "mine");
    desk.liam(2, &format!("{BENCH} -o notes --resume"));
    assert_eq!(
        [desk.read("whole.jsonl"), desk.read("t.lam"), desk.read("notes")],
        [&before, "other\n", "mine"]
    );
}

#[test]
fn standard_input_resumes_only_with_the_same_terms() {
    let desk = Desk::new();
    desk.piped(0, "bench - -o r.jsonl", &[], "a\nb\n");
    mentions(&desk.piped(2, "bench - -o r.jsonl --resume", &[], "a\nc\n").err, &["has changed"]);
    desk.piped(0, "bench - -o r.jsonl --resume", &[], "a\nb\nc\n");
    assert_eq!(desk.records("r.jsonl").len(), 6);
}

#[test]
fn shards_merge_into_the_whole_and_faults_are_named() {
    let desk = desk();
    for shard in 1..=3 {
        desk.liam(0, &format!("{BENCH} --shard {shard}/3 -o {shard}"));
        assert_eq!(desk.records(&shard.to_string()).len(), 200);
    }
    desk.liam(0, "merge 3 1 2 -o all.jsonl");
    assert_eq!(desk.counts("all.jsonl"), desk.counts("whole.jsonl"));
    desk.liam(0, &format!("{BENCH} --shard 3/3 --depth 1 -o deep"));
    let third = desk.read("3");
    desk.write("cut", &third[..third.len() / 2]);
    desk.write("thinned", third.replacen(&format!("{}\n", third.lines().nth(5).unwrap()), "", 1));
    let faults = [
        ("1 2", "3/3 is missing"),
        ("1 2 2 3", "2/3 is doubled"),
        ("1 2 cut", "unfinished"),
        ("1 2 deep", "--depth"),
        ("1 2 thinned", "199 of its 200"),
    ];
    for (files, clue) in faults {
        mentions(&desk.liam(2, &format!("merge {files} -o out.jsonl")).err, &[clue]);
        assert!(!desk.path("out.jsonl").exists());
    }
    mentions(&desk.liam(2, "merge 1 2 3 -o all.jsonl").err, &["--force"]);
}

#[test]
fn more_memory_than_there_is_draws_a_warning() {
    let desk = Desk::new();
    mentions(&desk.on(0, "bench -j 512 --max-memory 16G -o r.jsonl", "x").err, &["--max-memory"]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;

    use super::*;

    /// Ω never ends, so every other term must get past it.
    #[test]
    fn a_signal_stops_a_batch_that_has_saved_all_it_could() {
        for (signal, code) in [("-INT", 130), ("-TERM", 143)] {
            let desk = Desk::new();
            desk.write("t.lam", format!("{0}{OMEGA}\n{0}", "x\n".repeat(500)));
            let mut command =
                desk.command("bench t.lam -m iam -j 2 --max-steps 1e18 --timeout 1h -o r.jsonl", &[]);
            let child = command.stderr(Stdio::piped()).spawn().unwrap();
            let saved = || {
                std::fs::read_to_string(desk.path("r.jsonl"))
                    .is_ok_and(|text| text.matches('\n').count() == 1001)
            };
            let all_saved = (0..6000)
                .any(|_| saved() || (std::thread::sleep(std::time::Duration::from_millis(10)), false).1);
            mentions(&desk.liam(2, "bench t.lam -o r.jsonl --force").err, &["another liam"]);
            Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
            let output = child.wait_with_output().unwrap();
            assert!(all_saved && output.status.code() == Some(code));
            mentions(&String::from_utf8_lossy(&output.stderr), &["1,000 records", "--resume"]);
        }
    }

    #[test]
    fn a_full_disk_fails_the_batch_and_loses_nothing() {
        let desk = desk();
        let script = format!("ulimit -f 40; exec \"$0\" {BENCH} -o r.jsonl");
        let output = Command::new("sh")
            .current_dir(desk.path(""))
            .args(["-c", &script, env!("CARGO_BIN_EXE_liam")])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        mentions(&String::from_utf8_lossy(&output.stderr), &["cannot write r.jsonl", "--resume"]);
        desk.liam(0, &format!("{BENCH} -o r.jsonl --resume"));
        assert_eq!(desk.counts("r.jsonl"), desk.counts("whole.jsonl"));
    }

    /// This `sbatch` runs each job at once; `make cluster-test` uses the real one.
    #[test]
    fn the_slurm_script_keeps_names_as_they_are() {
        let desk = Desk::new();
        let (input, output, term) =
            ("it's $(touch made) a.lam", "r \"`touch made`\" %a.jsonl", "\\x'. x' -- $HOME\nEND\n");
        desk.write(input, "a\nb\nc\nd\n");
        desk.write("bin/sbatch", "#!/bin/sh\nwhile [ \"${1#--}\" != \"$1\" ]; do shift; done\nfor task in 1 2; do\n  SLURM_ARRAY_TASK_ID=$task sh \"$@\" >&2\n  [ \"$1\" = shard.sh ] || break\ndone\necho 7\n");
        std::fs::set_permissions(desk.path("bin/sbatch"), std::fs::Permissions::from_mode(0o755)).unwrap();
        let script = desk
            .piped(
                0,
                "slurm --shards 2 --sbatch --time=5 --nf --timeout 1500ms",
                &[input, "-e", term, "-o", output],
                "",
            )
            .out;
        let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
        assert!(
            Command::new("sh")
                .args(["-c", &script])
                .current_dir(desk.path("bin"))
                .env("PATH", path)
                .output()
                .unwrap()
                .status
                .success()
        );
        desk.piped(0, "bench --nf -o local.jsonl", &[input, "-e", term], "");
        assert_eq!(desk.counts(output), desk.counts("local.jsonl"));
        assert!(!desk.path("made").exists() && !desk.path("bin/made").exists());
    }
}
