//! `search`, `--prove`, and ranges of closed terms.

use serde_json::json;

use super::*;

const SEARCH: &str =
    "search --bits 4..27 --depth 0 --by iam.cells/kam.cells --top 4 --max-steps 25 --undecided 3";

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap()
}

#[test]
fn a_search_for_space_names_the_goal_to_use() {
    let desk = Desk::new();
    mentions(&desk.liam(0, "search --bits 10 --by iam.cells").err, &["--depth 0"]);
    assert_eq!(desk.liam(0, "search --bits 10 --by iam.cells --depth 0").err, "");
}

#[test]
fn champions_and_their_ties_are_those_of_a_plain_batch() {
    let desk = Desk::new();
    desk.write("t.lam", desk.liam(0, "gen closed --bits 22").out);
    for (above, below, goal) in [("iam", "kam", "--nf"), ("space-kam", "jam", "--depth 1")] {
        let records =
            json(&desk.liam(3, &format!("run t.lam -m {above},{below} {goal} --max-steps 2000 --json")).out);
        let finished = (0..).zip(records.chunks(2)).filter(|(_, pair)| pair[1]["result"]["kind"] != "limit");
        let ratio =
            |pair: &[Value]| number(&pair[0]["steps"]) as f64 / number(&pair[1]["peak_cells"]).max(1) as f64;
        let mut ratios: Vec<(u64, f64)> = finished.map(|(rank, pair)| (rank, ratio(pair))).collect();
        ratios.sort_by(|a, b| b.1.total_cmp(&a.1));
        let ties = |value: f64| ratios.iter().filter(|other| other.1 == value).count();
        let expected: Vec<Value> =
            ratios[..12].iter().map(|&(rank, value)| json!([rank, value, ties(value)])).collect();
        for terms in ["--bits 22", "t.lam --together"] {
            let words = format!("search {terms} {goal} --by {above}.steps/{below}.cells --top 12 --json");
            let [row] = &json(&desk.liam(0, &words).out)[..] else { panic!("one size") };
            let best = row["best"].as_array().unwrap();
            let found: Vec<Value> =
                best.iter().map(|best| json!([best["index"], best["value"], best["ties"]])).collect();
            assert_eq!(found, expected);
            let counts =
                ["terms", "finished", "diverge", "undecided"].map(|field| number(&row[field]) as usize);
            assert_eq!(counts, [2736, ratios.len(), 2736 - ratios.len(), 0]);
            assert_eq!(best[0]["term"].as_str(), desk.read("t.lam").lines().nth(ratios[0].0 as usize));
        }
    }
}

#[test]
fn jobs_and_shards_change_nothing() {
    let desk = Desk::new();
    desk.write("t.lam", desk.liam(0, "gen closed --nodes 2..9").out);
    for search in [
        SEARCH,
        "search t.lam --top 3 --max-steps 9 --undecided 2",
        "search --nodes 9..11 --together --top 9",
    ] {
        let whole = desk.liam(0, &format!("{search} -j 1 --json")).out;
        assert_eq!(desk.liam(0, &format!("{search} -j 5 --json")).out, whole);
        for part in 1..=3 {
            desk.liam(0, &format!("{search} --shard {part}/3 -o {part}.jsonl --force"));
            assert_ne!(desk.liam(0, &format!("search --show {part}.jsonl --json")).out, whole);
        }
        let merged = desk.liam(0, "merge 3.jsonl 1.jsonl 2.jsonl -o all.jsonl --force").out;
        assert_eq!(merged, desk.liam(0, search).out);
        assert_eq!(desk.liam(0, "search --show all.jsonl --json").out, whole);
    }
    mentions(&desk.liam(2, "merge 1.jsonl 1.jsonl 2.jsonl -o no.jsonl").err, &["doubled", "3/3 is missing"]);
    desk.liam(0, "search --nodes 9..11 --together --top 8 --shard 3/3 -o 3.jsonl --force");
    mentions(&desk.liam(2, "merge 1.jsonl 2.jsonl 3.jsonl -o no.jsonl").err, &["--top was 9 and is 8"]);
    desk.write("1.jsonl", desk.read("all.jsonl").replace(r#""finished":true"#, r#""finished":false"#));
    mentions(&desk.liam(2, "merge 1.jsonl -o no.jsonl").err, &["unfinished", "liam search --resume"]);
    assert!(!desk.path("no.jsonl").exists());
}

#[test]
fn a_table_shows_the_champion_and_lists_the_undecided() {
    let desk = Desk::new();
    let out = desk.liam(0, "search --bits 18..20 --depth 0 --by iam.steps/kam.steps").out;
    mentions(
        &out,
        &["2.80 = 28/10", r"(\a. a) (\a. a a) (\a. a)", "1,612 terms", "1 proved to diverge, 0 undecided"],
    );
    let out = desk.liam(0, "search --bits 18..20 --by nf.bits --max-steps 12").out;
    mentions(&out, &["1 undecided", "could beat the champion", r"(\a. a a) (\a. a (\b. b))"]);
    let rows = json(&desk.liam(0, "search --bits 4..5 --json").out);
    assert_eq!([column(&rows, "size"), column(&rows, "terms")], [["4", "5"], ["1", "0"]]);
    let rows = json(&desk.liam(0, "search --bits 20 --max-steps 2 --undecided 3 --json").out);
    assert!(number(&rows[0]["undecided"]) > 3 && rows[0]["undecided_terms"].as_array().unwrap().len() == 3);
}

#[test]
fn inputs_keep_their_own_goals_and_an_unreadable_term_loses_no_other() {
    let desk = Desk::new();
    let suite = format!(
        "[[term]]\nname = 'a|b'\ntext = '\\y. {OMEGA}'\ndepth = 0\n[[term]]\nname = 'c'\ntext = '\\y. {OMEGA}'\nmachines = 'jam'\n"
    );
    desk.write("s.toml", suite);
    let done = desk.on(2, "search s.toml --markdown", "(x");
    mentions(&done.out, &[r"a\|b", "1 finished, 1 proved to diverge", "1 could not be read"]);
    let huge = desk.liam(0, "gen family identities 1100").out;
    let rows = json(&desk.piped(0, "search - --depth 0 --by iam.steps/kam.steps --json", &[], &huge).out);
    assert_eq!(
        (&rows[0]["best"][0]["value"], &rows[0]["best"][0]["divisor"]),
        (&json!("8.239603e327"), &json!(3297))
    );
}

#[test]
fn bad_requests_are_refused_by_name() {
    let desk = Desk::new();
    desk.write("t.lam", "x\n");
    desk.liam(0, "search --bits 10 -o s.jsonl");
    desk.liam(0, "bench t.lam -o r.jsonl");
    for (words, clue) in [
        ("search", "no terms to search"),
        ("search --bits 9..4", "write 4..9"),
        ("search --bits 4..4000000000", "not 4000000000"),
        ("search --nodes 29", "0 to 28"),
        ("search --bits 9 t.lam", "cannot be used with"),
        ("search --bits 9 --by iam.time", "MACHINE.steps"),
        ("search --bits 9 --by cek.steps", "no machine `cek`"),
        ("search --bits 9 --by nf.bits --depth 0", "only be --nf"),
        ("search --bits 9 --by net-iam.steps --nf", "does not compute normal forms"),
        ("search --bits 9 -m kam", "from --by"),
        ("search - --shard 1/2", "name a file"),
        ("search t.lam -o t.lam --force", "is an input"),
        ("search --bits 10 -o s.md", "--markdown"),
        ("search --bits 10 -o no/s.jsonl", "cannot write"),
        ("search --bits 10 -o s.jsonl", "--resume"),
        ("search --bits 11 -o s.jsonl --resume", "--bits was 10 and is 11"),
        ("search --bits 10 -o s.jsonl --resume --shard 1/2", "--shard was not set"),
        ("search --bits 10 -o r.jsonl --resume", "a search's summary"),
        ("report s.jsonl -o s.md", "liam search --show"),
        ("bench t.lam -o s.jsonl --resume", "liam search --show"),
        ("merge s.jsonl r.jsonl -o m.jsonl", "a search's summary"),
    ] {
        mentions(&desk.liam(2, words).err, &[clue]);
    }
}

/// The sample was stopped with a gap in what it covers.
#[test]
fn a_summary_of_format_1_opens_and_resumes() {
    let (desk, text) =
        (Desk::new(), std::fs::read_to_string(project("tests/samples/search-1.jsonl")).unwrap());
    let whole = desk.liam(0, &format!("{SEARCH} --json")).out;
    for bytes in as_saved(&text) {
        desk.write("s.jsonl", bytes);
        let shown = desk.liam(0, "search --show s.jsonl");
        mentions(&format!("{}{}", shown.out, shown.err), &["terms so far", "is unfinished"]);
    }
    for _ in 0..2 {
        assert_eq!(desk.liam(0, &format!("{SEARCH} --json -o s.jsonl --resume")).out, whole);
    }
    for (damaged, clue) in [
        (text.replacen(r#""format":1"#, r#""format":2"#, 1), "format 2"),
        (text.replacen(r#""terms":1,"#, r#""terms":2,"#, 1), "s.jsonl:4:"),
        (text.replacen(r#""size":5,"#, r#""size":4,"#, 1), "doubled"),
        (text.lines().take(5).collect::<Vec<_>>().join("\n"), "cut short"),
    ] {
        desk.write("s.jsonl", damaged);
        mentions(&desk.liam(2, "search --show s.jsonl").err, &[clue]);
    }
}

#[test]
fn a_proof_spares_the_run_and_changes_no_other_record() {
    let desk = Desk::new();
    let census = project("../corpora/census.toml");
    desk.piped(0, "bench --repeat 1 --max-steps 1000 -o plain.jsonl", &[&census], "");
    desk.piped(0, "bench --repeat 1 --max-steps 1e18 --prove -o proved.jsonl", &[&census], "");
    desk.piped(0, "bench --repeat 1 --prove --retry plain.jsonl -o again.jsonl", &[&census], "");
    let answers =
        |name| desk.counts(name).into_iter().filter(|line| !line.contains("limit")).collect::<Vec<_>>();
    assert_eq!(answers("proved.jsonl"), answers("plain.jsonl"));
    assert_eq!(desk.counts("again.jsonl"), desk.counts("proved.jsonl"));
    let proved: Vec<Value> =
        desk.records("proved.jsonl").into_iter().filter(|record| record["diverges"] == true).collect();
    assert_eq!(proved.len(), 25);
    assert!(
        proved
            .iter()
            .all(|record| record["steps"] == 0
                && record["result"] == json!({"kind": "limit", "limit": "steps"}))
    );
    assert!(!desk.read("plain.jsonl").contains("prove") && !desk.read("plain.jsonl").contains("diverges"));
    mentions(&desk.on(3, "run --prove -m all", OMEGA).out, &["diverges", "proved to diverge"]);
}

#[test]
fn a_proof_is_checked_against_the_expected_answer() {
    let desk = Desk::new();
    for (keys, code, verdict) in [
        ("unsolvable = true", 3, json!(true)),
        ("normal-form = 'x'", 1, json!(false)),
        ("head-form = 'x'", 1, json!(false)),
        ("head-form = 'x'\nnf = true", 3, json!(null)),
    ] {
        desk.write("s.toml", format!("[[term]]\nname = 't'\ntext = '{OMEGA}'\n{keys}\n"));
        assert_eq!(json(&desk.liam(code, "run s.toml --prove --json").out)[0]["as_expected"], verdict);
    }
}

#[test]
fn gen_and_suites_take_ranges_and_nodes() {
    let desk = Desk::new();
    assert_eq!(desk.liam(0, "gen closed --nodes 1..3").out, "\\a. a\n\\a. \\b. b\n\\a. \\b. a\n");
    assert_eq!(desk.liam(0, "gen closed --bits 4..10").out.lines().count(), 12);
    desk.write(
        "s.toml",
        "[[closed]]\nbits = '4..6'\n[[closed]]\nnodes = 2\n[[closed]]\nnodes = '1..2'\nname = 'n'\n",
    );
    assert_eq!(
        desk.liam(0, "bench s.toml --list").out,
        "closed-4/0\nclosed-6/0\nclosed-2-nodes/0\nn-2-nodes/0\n"
    );
    for (keys, clue) in [
        ("bits = '0..3'", "no term"),
        ("bits = 4\nnodes = 2", "either"),
        ("", "either"),
        ("bits = '6..4'", "s.toml:2:"),
    ] {
        desk.write("s.toml", format!("[[closed]]\n{keys}\n"));
        mentions(&desk.liam(2, "bench s.toml --list").err, &[clue]);
    }
}

#[cfg(unix)]
mod unix {
    use std::process::Stdio;

    use super::*;

    /// No machine finishes the term in the middle, so every other must get past it.
    #[test]
    fn a_stopped_search_has_saved_all_it_could() {
        let desk = Desk::new();
        let endless = r"2 2 2 2 2 2 (\i. i) (\i. i)".replace('2', r"(\f x. f (f x))");
        desk.write("t.lam", format!("x\n{endless}\n{}", "\\y. y\n".repeat(500)));
        let mut command =
            desk.command("search t.lam --by kam.steps -j 2 --max-steps 1e18 --timeout 1h -o s.jsonl", &[]);
        let child = command.stderr(Stdio::piped()).spawn().unwrap();
        let saved = || {
            std::fs::read_to_string(desk.path("s.jsonl")).is_ok_and(|text| text.contains(r#""terms":500"#))
        };
        let all_saved =
            (0..6000).any(|_| saved() || (std::thread::sleep(std::time::Duration::from_millis(10)), false).1);
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(all_saved && output.status.code() == Some(143));
        mentions(&String::from_utf8_lossy(&output.stderr), &["501 terms", "--resume"]);
        assert!(desk.read("s.jsonl").contains(r#""covered":[{"start":0,"end":1},{"start":2,"end":502}]"#));
    }

    #[test]
    fn the_slurm_script_runs_a_search() {
        let desk = Desk::new();
        let options = SEARCH.strip_prefix("search").unwrap();
        let script = desk.liam(0, &format!("slurm {options} --shards 2 -o all.jsonl")).out;
        let sbatch = r#"sbatch() {
            while [ "${1#--}" != "$1" ]; do shift; done
            [ "$1" != shard.sh ] || SLURM_ARRAY_TASK_ID=2 sh "$@" >&2
            SLURM_ARRAY_TASK_ID=1 sh "$@" >&2
        }"#;
        assert!(
            Command::new("sh")
                .args(["-c", &format!("{sbatch}\n{script}")])
                .output()
                .unwrap()
                .status
                .success()
        );
        assert_eq!(desk.liam(0, "search --show all.jsonl").out, desk.liam(0, SEARCH).out);
    }
}
