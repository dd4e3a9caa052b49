use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use super::*;

#[test]
fn a_record_has_the_documented_fields() {
    let records = json(&Desk::new().on(0, "run --depth 0 --json", SELF).out);
    assert_eq!(column(&records, "machine"), ["iam", "kam"]);
    let iam = &records[0];
    assert_eq!(
        [&iam["name"], &iam["size"], &iam["depth"], &iam["steps"], &iam["peak_cells"]],
        [&json!("expr:1"), &json!(7), &json!(0), &json!(12), &json!(2)]
    );
    assert_eq!(iam["result"], json!({ "kind": "abstraction" }));
    assert_eq!(iam["transitions"], json!({ "dot1": 2, "dot2": 2, "var": 3, "arg": 3, "bt1": 1, "bt2": 1 }));
    assert!(iam["peak_bytes"].as_u64() > Some(0) && iam["seconds"].is_f64());
    assert_eq!(records[1]["bindings"], 2);
}

#[test]
fn exit_codes_rank_wrong_over_bad_over_limit() {
    let desk = Desk::new();
    desk.write("limit.lam", OMEGA);
    desk.write("bad.lam", "(");
    desk.write("wrong.lam", r"\x. x");
    desk.write("wrong.nf.lam", r"\x y. x");
    desk.liam(3, "run --nf --max-steps 1_000 limit.lam");
    desk.liam(2, "run --nf --max-steps 1e3 limit.lam bad.lam");
    mentions(
        &desk.liam(1, "run --nf --max-steps 1e3 limit.lam bad.lam wrong.lam").err,
        &["wrong.lam:1", "is expected"],
    );
    desk.liam(0, "bench --max-steps 1e3 limit.lam -o r.jsonl");
}

#[test]
fn bad_usage_says_what_to_do() {
    let desk = Desk::new();
    let cases = [
        ("run --nf -m net-iam", "lazy-kam"),
        ("run --nf --depth 2", "--depth"),
        ("run -m cek", "iam-predict"),
        ("run --max-memory lots", "512M"),
        ("trace -m kam --reverse", "only the IAM"),
        ("trace -o t.png", ".html"),
        ("bench --shard 0/2 -o r.jsonl", "from 1"),
        ("convert --to blc", "free variable `x`"),
    ];
    for (words, clue) in cases {
        mentions(&desk.on(2, words, "x").err, &[clue]);
    }
    mentions(&desk.liam(2, "run").err, &["-e"]);
}

#[test]
fn a_table_marks_predictions_and_points_to_them() {
    let desk = Desk::new();
    desk.write("long.lam", desk.liam(0, "gen family identities 100").out);
    mentions(
        &desk.liam(3, "run long.lam --max-steps 1000").out,
        &["limit: steps", "≥ 1,000", "-m iam-predict"],
    );
    mentions(&desk.liam(0, "run long.lam --depth 0 -m iam-predict").out, &["2.54e30*", "* predicted"]);
    let record = &json(&desk.liam(0, "run long.lam --depth 0 -m iam-predict --json").out)[0];
    assert_eq!(
        (&record["steps"], &record["predicted"]),
        (&json!(((2u128 << 100) - 4).to_string()), &json!(true))
    );
}

#[test]
fn all_means_every_machine_that_can() {
    let desk = Desk::new();
    let listed = json(&desk.liam(0, "machines --json").out);
    assert_eq!(column(&json(&desk.on(0, "run -m all --json", SELF).out), "machine"), column(&listed, "name"));
    assert_eq!(
        column(&json(&desk.on(0, "run -m all --nf --json", SELF).out), "machine"),
        [
            "iam",
            "iam-inplace",
            "iam-predict",
            "iam-estimate",
            "jam",
            "kam",
            "kam-predict",
            "space-kam",
            "space-kam-predict",
            "lazy-kam"
        ]
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .command("gen closed --bits 50", &[])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_profile_is_bounded_and_keeps_the_peak() {
    let desk = Desk::new();
    desk.write("t.lam", desk.liam(0, "gen family size-explosion 3000").out);
    for machine in ["iam", "kam", "space-kam"] {
        let record = &json(&desk.liam(0, &format!("run t.lam --json -m {machine}")).out)[0];
        let points =
            json(&desk.liam(0, &format!("profile t.lam --json --points 16 -o p.svg -m {machine}")).out);
        assert!((8..=16).contains(&points.len()), "{}", points.len());
        assert_eq!(
            points.iter().filter_map(|point| point["cells"].as_u64()).max(),
            record["peak_cells"].as_u64()
        );
        assert_eq!(points.last().unwrap()["step"], record["steps"]);
        mentions(&desk.read("p.svg"), &["<polyline", machine]);
    }
}

#[test]
fn completions_know_the_flags() {
    mentions(&Desk::new().liam(0, "completions bash").out, &["--max-steps", "--resume"]);
}
