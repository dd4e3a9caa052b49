//! `--space bits`, in each command that runs a machine.

use serde_json::json;

use super::{Desk, SELF, column, json, mentions};

const ALL: &str = "-m iam,jam,kam,space-kam,lazy-kam,net-iam --depth 0";

#[test]
fn records_and_tables_have_bits_only_when_asked() {
    let desk = Desk::new();
    assert!(!desk.on(0, &format!("run {ALL} --json"), SELF).out.contains("_bits"));
    assert!(!desk.on(0, &format!("run {ALL}"), SELF).out.contains("bits"));
    let records = json(&desk.on(0, &format!("run {ALL} --space bits --json"), SELF).out);
    assert_eq!(column(&records, "peak_bits"), ["16", "27", "16", "9", "17", "null"]);
    mentions(
        &desk.on(0, &format!("run {ALL} --space bits"), SELF).out,
        &["peak cells  peak bits  total bits"],
    );
    mentions(&desk.on(2, "run --space bytes", SELF).err, &["`cells` or `bits`"]);
}

#[test]
fn a_suite_can_ask_for_bits_and_a_batch_resumes_only_in_its_own_unit() {
    let desk = Desk::new();
    let term = |name: &str| format!("[[term]]\nname = '{name}'\ntext = '{SELF}'\n");
    desk.write("s.toml", format!("space = 'bits'\n{}{}space = 'cells'\n", term("a"), term("b")));
    mentions(&desk.liam(0, "bench s.toml -o s.jsonl").out, &["kam cells  iam bits  kam bits", "most bits"]);
    assert!(
        desk.records("s.jsonl").iter().all(|record| record["total_bits"].is_u64() == (record["name"] == "a"))
    );
    desk.on(0, "bench -o r.jsonl", SELF);
    mentions(
        &desk.on(2, "bench -o r.jsonl --resume --space bits", SELF).err,
        &["--space was not set and is bits"],
    );
}

#[test]
fn a_profile_and_a_trace_add_up_to_the_record() {
    let desk = Desk::new();
    for machine in ["iam", "jam", "kam", "space-kam", "lazy-kam"] {
        let lines = |command: &str| {
            json(&desk.on(0, &format!("{command} -m {machine} --space bits --json"), SELF).out)
        };
        let bits = |command: &str| -> Vec<u64> {
            column(&lines(command), "bits").iter().map(|n| n.parse().unwrap()).collect()
        };
        let record = &lines("run")[0];
        assert_eq!(json!(bits("profile --points 4").iter().max()), record["peak_bits"], "{machine}");
        assert_eq!(json!(bits("trace").iter().sum::<u64>()), record["total_bits"], "{machine}");
    }
    mentions(
        &desk.on(0, "trace --depth 0 --space bits --skip 5 --states 1", SELF).out,
        &["11", "01111001100"],
    );
    mentions(&desk.on(0, "profile -m all --space bits", SELF).err, &["`net-iam` has no measure in bits"]);
    let predicted =
        desk.on(0, "profile -m iam-predict,space-kam-predict --depth 0 --space bits --json", SELF);
    let peak = |machine: &str| {
        let lines = json(&predicted.out).into_iter().filter(|line| line["machine"] == machine);
        lines.map(|line| line["bits"].as_u64()).max().flatten()
    };
    assert_eq!([peak("iam-predict"), peak("space-kam-predict")], [Some(16), Some(9)]);
    desk.on(2, "trace -m net-iam --space bits", SELF);
}

#[test]
fn a_search_ranks_by_bits() {
    let desk = Desk::new();
    desk.write("all.lam", desk.liam(0, "gen closed --bits 20").out);
    let records = json(&desk.liam(3, "run all.lam -m kam --space bits --max-steps 100 --json").out);
    let answers = records.iter().filter(|record| record["result"]["kind"] != "limit");
    let rows = json(&desk.liam(0, "search --bits 20 --by kam.bits --json").out);
    assert_eq!(rows[0]["best"][0]["value"], json!(answers.map(|record| record["peak_bits"].as_u64()).max()));
    mentions(&desk.liam(2, "search --bits 9 --by net-iam.bits").err, &["no measure in bits"]);
    mentions(&desk.liam(2, "search --bits 9 --space bits").err, &["--by iam.bits"]);
}

#[test]
fn a_trace_shows_the_space_kam_s_closures_unshared() {
    let (desk, term) = (Desk::new(), r"(\x y. x (x y)) (\i. i) z");
    let state = &json(&desk.on(0, "trace -m space-kam --skip 5 --json", term).out)[0];
    assert_eq!(state["environment"], "[x←(λi.i, ε)]");
    assert_eq!(state["stack"], "(x y, [y←(z, ε)]·[x←(λi.i, ε)])");
    desk.on(0, "trace -m space-kam --nf -o t.html", term);
    mentions(&desk.read("t.html"), &["sea_nv", r#""lists":["environment","stack"]"#]);
}
