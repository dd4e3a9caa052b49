//! What a report leaves in its folders, and what it says of bits, predictors and Turing machines.

use serde_json::json;

use super::invented::{invented, two_variants};
use crate::*;

#[test]
fn released_file_names_stay() {
    let desk = two_variants();
    desk.on(0, "bench --repeat 1 -o one.jsonl", SELF);
    for files in ["one.jsonl", "curry.jsonl inlining.jsonl"] {
        desk.liam(0, &format!("report {files} --plots out --latex out"));
    }
    let plots = "variants-sort--n--steps family-sort--n--curry-cells head-to-head-steps head-to-head-cells \
        head-to-head-bytes time-space term-expr-1 cactus transitions";
    let tables = "laws laws-sort--n- against-kam counts-sort--n--cells counts-sort--n--curry-steps means finished terms";
    let plots =
        plots.split(' ').flat_map(|stem| ["svg", "csv", "tex"].map(|ending| format!("{stem}.{ending}")));
    for name in plots.chain(tables.split(' ').map(|stem| format!("{stem}.tex"))) {
        assert!(desk.path("out").join(&name).exists(), "{name}");
    }
    mentions(
        &desk.read("out/all.tex"),
        &[
            r"\begin{figure}",
            r"\begin{table}",
            "No count was predicted.",
            "iam takes fewer cells than kam",
            "not a proof",
            r"\label{liam:1}",
        ],
    );
}

#[test]
fn bits_stand_beside_cells_and_may_disagree() {
    let desk = Desk::new();
    let cells = invented("f", json!({}), &[("iam", &|n| n, &|n| 3 * n), ("kam", &|n| n, &|n| 2 * n)]);
    let with_bits = |mut line: Value| {
        if let Some(n) = line["parameter"].as_u64() {
            line["peak_bits"] = json!(if line["machine"] == "iam" { 9 * n } else { 1 << n });
        }
        format!("{line}\n")
    };
    desk.write("r.jsonl", json(&cells).into_iter().map(with_bits).collect::<String>());
    let findings =
        ["kam takes fewer cells than iam; iam takes fewer bits than kam", "disagree on kam against iam"];
    mentions(&desk.liam(0, "report r.jsonl --plots out -o -").out, &findings);
    mentions(&desk.read("out/family-f-bits.csv"), &["iam,f/12,12,108,"]);
    mentions(&desk.liam(0, "report r.jsonl --format csv").out, &["variant,peak_bits", ",108,"]);
    desk.write("more.jsonl", desk.read("r.jsonl").replace(":108", ":109"));
    assert_eq!(column(&json(&desk.liam(1, "compare r.jsonl more.jsonl --json").out), "measure"), ["bits"]);
}

#[test]
fn predictors_and_a_turing_machine_stand_beside_the_machines() {
    let desk = Desk::new();
    desk.write("right.tm", "0 1 1 r 0\n0 _ _ * halt\n");
    let flags = "--tape 1{n} --param n=1..8 -m kam-predict,space-kam-predict --space bits --repeat 1";
    desk.liam(0, &format!("bench right.tm {flags} -o r.jsonl"));
    let lines = json(&desk.liam(0, "laws r.jsonl --json").out);
    let of =
        |machine: &str| lines.iter().filter(|line| line["machine"] == machine).cloned().collect::<Vec<_>>();
    assert_eq!(column(&of("kam-predict"), "measure"), ["steps"]);
    assert_eq!(column(&of("turing-machine"), "formula"), ["n + 1", "n + 1"]);
    let report = desk.liam(0, "report r.jsonl --latex out -o -").out;
    mentions(&report, &["**The Turing machine.**", "counts for kam and space-kam are predicted"]);
    mentions(&desk.read("out/counts-right-tm-cells.tex"), &["& {--} &", "turing{-}machine", "not counted"]);
    mentions(&desk.read("out/family-right-tm-bits.tex"), &["turing{-}machine, in cells"]);
}

#[test]
fn free_names_are_named() {
    let desk = Desk::new();
    let open = invented("f", json!({}), &[("kam", &|n| n, &|n| n)]);
    desk.write("r.jsonl", open.replace(r#""steps""#, r#""free":["plus"],"steps""#));
    mentions(&desk.liam(0, "report r.jsonl --brief --latex out").out, &["**kam.**", "cells: n, exact on"]);
    assert!(desk.path("out/means.tex").exists());
    for command in ["laws", "report"] {
        mentions(&desk.liam(0, &format!("{command} r.jsonl")).out, &["nothing defines plus"]);
    }
}
