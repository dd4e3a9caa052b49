//! Results whose counts follow known laws.

use serde_json::{Value, json};

use crate::Desk;

pub type Costs<'a> = (&'a str, &'a dyn Fn(u64) -> u64, &'a dyn Fn(u64) -> u64);

/// A finished batch of one family at sizes 1 to 12; each machine comes with its steps and its cells.
pub fn invented(family: &str, settings: Value, machines: &[Costs<'_>]) -> String {
    let mut lines = vec![json!({ "format": 1, "settings": settings, "inputs": [{ "name": family }] })];
    for n in 1..=12 {
        for (machine, steps, cells) in machines {
            lines.push(json!({
                "name": format!("{family}/{n}"), "family": family, "parameter": n, "machine": machine,
                "result": { "kind": "abstraction" }, "steps": steps(n), "peak_cells": cells(n),
            }));
        }
    }
    lines.push(json!({ "finished": true, "records": lines.len() - 1 }));
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// One program under two fixed points, in `curry.jsonl` and `inlining.jsonl`.
pub fn two_variants() -> Desk {
    let desk = Desk::new();
    let kam: Costs<'_> = ("kam", &|n| 7 * n * n, &|n| n * n + 3);
    let curry: [Costs<'_>; 2] = [("iam", &|n| 5 << n, &|n| 4 * n), kam];
    let inlining: [Costs<'_>; 2] = [("iam", &|n| 9 * n * n * n, &|n| 5 * n), kam];
    desk.write("curry.jsonl", invented("sort {n}", json!({ "fix": "curry" }), &curry));
    desk.write("inlining.jsonl", invented("sort {n}", json!({ "fix": "inlining" }), &inlining));
    desk
}
