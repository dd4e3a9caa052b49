use serde_json::json;

use super::invented::{Costs, invented, two_variants};
use crate::*;

#[test]
fn one_program_gets_the_least_space_its_price_and_its_verdicts() {
    let desk = Desk::new();
    let machines: [Costs<'_>; 4] = [
        ("iam", &|n| 1 << n, &|n| 2 * n),
        ("kam", &|n| 3 * n, &|n| n * n),
        ("space-kam", &|n| 2 * n, &|_| 5),
        ("cek", &|n| 1 << n, &|n| 4 * n),
    ];
    desk.write("r.jsonl", invented("f", json!({}), &machines));
    let findings = [
        "**space-kam takes fewer cells than any other.**",
        "In cells, space-kam grows more slowly than iam: 5 against 2n, by exact laws.",
        "The price in time for space-kam: none. In steps, space-kam takes 0.667× those of kam",
        "**iam takes fewer cells than kam.**",
        "The price in time for iam: exponential.",
        "| f | less | more | 0.500× |",
    ];
    mentions(&desk.liam(0, "report r.jsonl --brief").out, &findings);
    mentions(&desk.liam(0, "report r.jsonl --brief --subject cek").out, &["| f | less | more | 2.00× |"]);
    mentions(&desk.liam(2, "report r.jsonl --subject sec").err, &["the records are of iam, kam"]);
    mentions(&desk.liam(0, "report r.jsonl").out, &["The Krivine machine", "from outside liam", "Goal: "]);
    let verdicts = json(&desk.liam(0, "laws r.jsonl --verdicts --json").out);
    let factor = json!({
        "family": "f", "measure": "cells", "machines": ["iam", "cek"], "verdict": "factor", "lower": "iam", "ratio": 0.5,
    });
    assert!(verdicts.len() == 12 && verdicts.contains(&factor));
}

#[test]
fn a_suite_opens_with_its_grid_and_counts_programs() {
    let desk = Desk::new();
    let prices: [&dyn Fn(u64) -> u64; 5] = [&|n| n, &|n| 9 * n, &|n| 1 << n, &|n| n * n, &|n| n];
    for ((file, name), steps) in (1..).zip(["a", "b", "c/x", "c/y", "d"]).zip(prices) {
        let cells = |n| if name == "d" { 3 * n } else { 2 };
        let text = invented(name, json!({}), &[("iam", steps, &cells), ("kam", &|n| n, &|n| n + 2)]);
        desk.write(&file.to_string(), text);
    }
    let findings = [
        "Against kam, iam's cells grow more slowly on 3 of 4 programs, and faster on 0.",
        "a (none), b (a constant factor) and c (exponential).",
        "In cells: slower growth on 3; more by a factor on 1.",
    ];
    mentions(&desk.liam(0, "report 1 2 3 4 5 --brief").out, &findings);
    let page = desk.liam(0, "report 1 2 3 4 5 --format html --plots plots").out;
    assert!(page.find("href=\"#program-2\"").unwrap() < page.find("<table").unwrap());
    mentions(&page, &["id=\"program-2\">c<"]);
    mentions(&desk.read("plots/verdicts.csv"), &["\nd,3.00×,alike\n"]);
}

#[test]
fn a_lead_in_the_counts_is_not_called_a_verdict() {
    let desk = Desk::new();
    let rough = |n: u64| [3, 9, 4, 20, 7, 31, 8, 50, 11, 77, 13, 90][n as usize - 1];
    desk.write("r", invented("f", json!({}), &[("iam", &rough, &rough), ("kam", &rough, &|n| 2 * rough(n))]));
    let findings = [
        "iam took fewer cells than kam at n = 12, but no law",
        "undecided: 90 against 180",
        "To decide, measure n=",
        "| f | ? |",
    ];
    mentions(&desk.liam(0, "report r --brief").out, &findings);
    // Families whose runs gave no counts at all.
    let failed = |name| {
        invented(name, json!({}), &[("kam", &rough, &rough)]).replace("steps", "a").replace("peak", "b")
    };
    ["f", "g"].into_iter().for_each(|name| desk.write(name, failed(name)));
    mentions(&desk.liam(0, "report f g --latex out --brief").err, &["no `steps`"]);
}

#[test]
fn variants_share_a_figure_on_axes_that_suit_them() {
    let desk = two_variants();
    assert_eq!(desk.liam(0, "report curry.jsonl inlining.jsonl --plots svg --latex tex").out, "");
    let labels = ["iam, curry", "iam, inlining", "kam, curry", "kam, inlining"];
    mentions(&desk.read("svg/variants-sort--n--steps.svg"), &labels);
    let logarithmic = |file: &str| ["xmode=log", "ymode=log"].map(|mode| desk.read(file).contains(mode));
    assert_eq!(logarithmic("tex/variants-sort--n--steps.tex"), [false, true]);
    assert_eq!(logarithmic("tex/variants-sort--n--cells.tex"), [true, true]);
    mentions(&desk.read("tex/laws.tex"), &[r"$5\cdot 2^{n}$", "iam & inlining", "exact on n = 1..12"]);
    mentions(&desk.read("tex/counts-sort--n--cells.tex"), &["12 & $48$ & $147$", "12 & $60$ & $147$"]);
    desk.liam(0, "report curry.jsonl inlining.jsonl --latex tex --axes linear");
    assert_eq!(logarithmic("tex/variants-sort--n--steps.tex"), [false, false]);
    mentions(
        &desk.liam(0, "report curry.jsonl inlining.jsonl --format csv").out,
        &["sort {n}/curry", ",inlining,"],
    );

    for (file, cells) in [("church", 3), ("scott", 4)] {
        desk.write(file, invented(&format!("add-{file}"), json!({}), &[("kam", &|n| n, &|n| cells * n)]));
    }
    desk.liam(0, "report church scott --latex tex --overlay add");
    mentions(&desk.read("tex/variants-add-cells.tex"), &["{kam, church}", "{kam, scott}"]);
    assert_eq!(logarithmic("tex/variants-add-cells.tex"), [false, false]);
    mentions(&desk.liam(2, "report church scott --overlay scott").err, &["fewer than two families"]);
}
