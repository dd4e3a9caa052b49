use serde_json::json;

use super::invented::{invented, two_variants};
use crate::*;

#[test]
fn the_laws_of_real_runs_foretell_a_larger_one() {
    let desk = Desk::new();
    desk.write("s.toml", "depth = 0\nmax-steps = 1e3\n[[family]]\nname = 'identities'\nto = 12\n");
    desk.write("far.toml", "depth = 0\n[[family]]\nname = 'identities'\nsizes = [90]\n");
    desk.liam(0, "bench s.toml -m iam,iam-predict,kam --repeat 1 -o r.jsonl");
    desk.liam(0, "bench far.toml -m iam-predict --repeat 1 -o far.jsonl");
    let lines = json(&desk.liam(0, "laws r.jsonl --at 90 --json").out);
    assert_eq!(
        column(&lines, "formula"),
        ["2^(n+1) − 4", "n − 1", "2^(n+1) − 4", "n − 1", "3n − 3", "n − 1"]
    );
    assert_eq!(column(&lines, "to")[..4], ["8", "8", "12", "12"]);
    assert_eq!(lines[0]["value"], desk.records("far.jsonl")[0]["steps"]);
    assert_eq!([&lines[0]["base"], &lines[4]["degree"]], [2, 1]);
    mentions(
        &desk.liam(0, "laws r.jsonl --at 90").out,
        &["iam*", "exact on n = 1..12", "2.48e27", "not a proof"],
    );
    mentions(&desk.liam(2, "laws r.jsonl --filter other").err, &["no family's name contains other"]);
    desk.on(0, "bench -o one.jsonl", SELF);
    mentions(&desk.liam(2, "laws one.jsonl").err, &["no record belongs to a family", "--param"]);
}

#[test]
fn a_lead_that_ends_beyond_the_sizes_measured_is_no_saving() {
    let desk = Desk::new();
    let (steep, flat) = (|n| 6 * n * n + 10, |n| 5 * n * n + 40 * n + 100);
    desk.write("r.jsonl", invented("sort", json!({}), &[("iam", &|n| n, &steep), ("kam", &|n| n, &flat)]));
    let crossover = json(&desk.liam(0, "laws r.jsonl --json").out).pop().unwrap();
    let expected = json!({
        "family": "sort", "measure": "cells", "machines": ["iam", "kam"], "crossover": 43, "lower": "kam",
        "beyond": true, "basis": "laws",
    });
    assert_eq!(crossover, expected);
    mentions(&desk.liam(0, "laws r.jsonl").out, &["kam takes fewer cells than iam from n = 43 on", "beyond"]);
    let report = desk.liam(0, "report r.jsonl --brief").out;
    mentions(
        &report,
        &[
            "kam takes fewer cells than iam",
            "5n² against 6n²",
            "lower only from n = 43, by their exact laws, beyond",
        ],
    );
}

#[test]
fn variants_are_named_by_their_setting_and_set_against_each_other() {
    let done = two_variants().liam(0, "laws curry.jsonl inlining.jsonl");
    assert_eq!(done.err, "");
    mentions(
        &done.out,
        &["curry     5·2^n", "inlining  9n³", "fewer steps with inlining than with curry from n = 12"],
    );
    let lines = json(&two_variants().liam(0, "laws curry.jsonl inlining.jsonl --json").out);
    assert_eq!([&lines[0]["family"], &lines[4]["family"]], ["sort {n}/curry", "sort {n}/inlining"]);
    assert!(
        lines.iter().any(|line| line["variants"] == json!(["curry", "inlining"]) && line["crossover"] == 12)
    );
}

#[test]
fn a_fixed_point_that_only_the_records_name_labels_them_too() {
    let desk = Desk::new();
    for (file, fix) in [("a", "curry"), ("b", "turing")] {
        desk.write("s.toml", format!("[[family]]\nname = 'scroll'\nto = 2\nfix = '{fix}'\n"));
        desk.liam(0, &format!("bench s.toml -m kam --repeat 1 -o {file}"));
    }
    let families = column(&json(&desk.liam(0, "laws a b --json").out), "family");
    assert_eq!(families[1..3], ["scroll/curry", "scroll/turing"]);
}

#[test]
fn rounded_steps_give_a_fit_and_their_cells_a_law() {
    let desk = Desk::new();
    let exact = invented("f", json!({}), &[("someone's", &|n| 5 << n, &|n| 4 * n)]);
    desk.write("r.jsonl", exact.replace(r#""steps""#, r#""predicted":true,"estimated":true,"steps""#));
    let lines = json(&desk.liam(0, "laws r.jsonl --at 14 --json").out);
    assert_eq!(column(&lines, "exact"), ["false", "true"]);
    assert_eq!(column(&lines, "value"), ["null", "56"]);
    assert_eq!(lines[0]["base"], 2);
    desk.liam(0, "report r.jsonl --latex tex");
    mentions(&desk.read("tex/counts-f-steps.tex"), &[r"${\approx}\,20{,}480$"]);
}
