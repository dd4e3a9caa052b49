use serde_json::json;

use super::invented::{Costs, invented, two_variants};
use crate::*;

#[test]
fn findings_lead_by_family_and_means_come_after() {
    let desk = Desk::new();
    let machines: [Costs<'_>; 5] = [
        ("iam", &|n| 1 << n, &|n| 2 * n),
        ("jam", &|n| n, &|n| n),
        ("kam", &|n| 3 * n, &|n| n * n),
        ("space-kam", &|n| 2 * n, &|_| 5),
        ("cek", &|n| 1 << n, &|n| 4 * n),
    ];
    desk.write("r.jsonl", invented("f", json!({}), &machines));
    let brief = desk.liam(0, "report r.jsonl --brief").out;
    let lines: Vec<&str> = brief.lines().filter(|line| !line.is_empty()).collect();
    let expected = [
        "**Against kam, iam saves space.** On f: cells 2n against n², and steps 2^n against 3n.",
        "**Against space-kam, iam saves no space.** On f: cells 2n against 5, and steps 2^n against 2n.",
        "**Against cek, iam saves space.** On f: cells 2n against 4n, and steps 2^n against 2^n.",
        "| family | iam cells | kam cells | space-kam cells | cek cells | iam steps | kam steps |",
        "|---|---|---|---|---|---|---|",
        "| f | 2n | n² † | 5 | 4n † | 2^n | 3n |",
    ];
    assert_eq!(lines[..6], expected);
    let full = desk.liam(0, "report r.jsonl -o -").out;
    assert!(
        !brief.contains("geometric") && full.find("Against kam").unwrap() < full.find("geometric").unwrap()
    );
}

#[test]
fn many_families_are_grouped_by_their_price() {
    let desk = Desk::new();
    let prices: [&dyn Fn(u64) -> u64; 5] = [&|n| n, &|n| 9 * n, &|n| n * n, &|n| 1 << n, &|n| 3 << n];
    for (name, steps) in ["a", "b", "c", "d", "e"].into_iter().zip(prices) {
        desk.write(name, invented(name, json!({}), &[("iam", steps, &|_| 2), ("kam", &|n| n, &|n| n + 2)]));
    }
    let findings = [
        "saves space on 5 of 5 families.** It does so by a slower law on 5. For no more steps: a.",
        "For a constant factor in steps: b. For polynomially more steps: c. For exponentially more steps: d and e.",
    ];
    mentions(&desk.liam(0, "report a b c d e --brief").out, &findings);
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
    mentions(&desk.read("tex/laws.tex"), &[r"$5\cdot 2^{n}$", "iam, inlining", "1--12"]);
    mentions(&desk.read("tex/counts-sort--n--cells.tex"), &["$12$ & $48$ & $60$ & $147$ & $147$"]);
    desk.liam(0, "report curry.jsonl inlining.jsonl --latex tex --axes linear");
    assert_eq!(logarithmic("tex/variants-sort--n--steps.tex"), [false, false]);
    mentions(
        &desk.liam(0, "report curry.jsonl inlining.jsonl --format csv").out,
        &["sort {n}/curry", ",inlining\n"],
    );

    for (file, cells) in [("church", 3), ("scott", 4)] {
        desk.write(file, invented(&format!("add-{file}"), json!({}), &[("kam", &|n| n, &|n| cells * n)]));
    }
    desk.liam(0, "report church scott --latex tex --overlay add");
    mentions(&desk.read("tex/variants-add-cells.tex"), &["{kam, church}", "{kam, scott}"]);
    assert_eq!(logarithmic("tex/variants-add-cells.tex"), [false, false]);
    mentions(&desk.liam(2, "report church scott --overlay scott").err, &["fewer than two families"]);
}
