mod families;
mod files;
mod invented;
mod joining;
mod laws;

use invented::invented;
use serde_json::json;

use super::*;

const ODD: [&str; 4] = ["=1+1", "</script><img src=x>", r"a_b&50%\input{x}", "x|y"];

fn odd_results() -> Desk {
    let desk = Desk::new();
    let terms: String =
        ODD.iter().map(|name| format!("[[term]]\nname = '{name}'\ntext = '{SELF}'\n")).collect();
    desk.write("s.toml", format!("depth = 0\nmax-steps = 1e5\n{terms}[[family]]\nname = 'identities'\nsizes = [2, 4, 8, 12, 1500]\n"));
    desk.liam(0, "bench s.toml -m iam,iam-predict,kam --repeat 1 -o r.jsonl");
    desk
}

fn report(desk: &Desk, files: &str, ending: &str) -> String {
    desk.liam(0, &format!("report {files} -o r.{ending}"));
    desk.read(&format!("r.{ending}"))
}

#[test]
fn names_stay_text_in_every_format() {
    let desk = odd_results();
    let html = report(&desk, "r.jsonl --plots plots", "html");
    assert!(
        !html.contains("<img")
            && !html.contains("http")
            && !html.contains("NaN")
            && html.matches("</script>").count() == 2
    );
    mentions(&report(&desk, "r.jsonl", "md"), &[r"| x\|y |", "&lt;img src=x&gt;"]);
    mentions(&report(&desk, "r.jsonl", "tex"), &[r"a\_b\&50\%$\backslash$input\{x\}", r"\toprule"]);
    mentions(&report(&desk, "r.jsonl", "csv"), &["\n'=1+1,iam,"]);
    mentions(&desk.read("plots/term--1-1.csv"), &["iam,'=1+1,2,12,measured"]);
    assert!(!desk.read("plots/term---script--img-src-x-.svg").contains("<img"));
}

#[test]
fn limits_and_giant_predictions_are_plotted() {
    let desk = odd_results();
    report(&desk, "r.jsonl --plots plots", "csv");
    let exact = &desk
        .records("r.jsonl")
        .into_iter()
        .find(|record| record["name"] == "identities/1500" && record["predicted"] == true)
        .unwrap()["steps"];
    let rows = [
        &format!("iam-predict,identities/1500,1500,{},predicted", exact.as_str().unwrap()),
        "iam,identities/1500,1500,100000,limit",
    ];
    mentions(&desk.read("plots/family-identities-steps.csv"), &rows);
    let svg = desk.read("plots/family-identities-steps.svg");
    let places = svg
        .split("translate(")
        .skip(1)
        .map(|rest| rest.split([' ', ')']).nth(1).unwrap().parse::<f64>().unwrap());
    assert!(places.clone().count() > 10 && places.into_iter().all(|y| (0.0..380.0).contains(&y)));
}

/// By hand: the ratios of steps are 2 and 8, and of cells 1/4 and 1.
#[test]
fn the_findings_are_computed_over_what_all_finished() {
    let desk = Desk::new();
    let (done, limit) = (r#"{"kind":"abstraction"}"#, r#"{"kind":"limit","limit":"memory"}"#);
    let line = |(name, machine, result, steps, cells): (&str, &str, &str, u32, u32)| {
        format!(
            r#"{{"name":"{name}","machine":"{machine}","result":{result},"steps":{steps},"peak_cells":{cells}}}"#
        ) + "\n"
    };
    desk.write(
        "iam.jsonl",
        [("a", "iam", done, 20, 1), ("b", "iam", done, 80, 5), ("c", "iam", limit, 999, 9)]
            .map(line)
            .concat(),
    );
    desk.write(
        "kam.jsonl",
        [("b", "kam", done, 10, 5), ("a", "kam", done, 10, 4), ("c", "kam", done, 1, 1)].map(line).concat(),
    );
    let findings = [
        "on the 2 terms that both finished",
        "fewer steps on 0, as many on 0 and more on 2. The median is 4.00×, in a range of 2.00× to 8.00×",
        "fewer cells on 1, as many on 1 and more on 0. The median is 0.500×",
        "1 of 6 runs did not finish",
        "1 memory limit",
    ];
    mentions(&report(&desk, "iam.jsonl kam.jsonl", "md"), &findings);
}

#[test]
fn machines_run_apart_are_joined_and_checked_if_their_goal_is_one() {
    let desk = Desk::new();
    for (file, flags) in [("iam", "-m iam,kam"), ("jam", "-m jam,kam"), ("deep", "-m jam --depth 3")] {
        desk.on(0, &format!("bench {flags} -o {file}"), SELF);
    }
    mentions(&report(&desk, "iam jam", "md"), &["(iam), jam and kam", "iam against jam, on the 1 term"]);
    mentions(&report(&desk, "iam deep", "md"), &["not joined"]);
    assert!(!desk.read("r.md").contains("iam against jam"));
    desk.write("jam", desk.read("jam").replacen(r#""args":0"#, r#""args":1"#, 1));
    mentions(&report(&desk, "iam jam", "md"), &["1 wrong answer", "jam on expr:1"]);
}

#[test]
fn a_long_file_is_paired_in_passing() {
    let desk = Desk::new();
    desk.write("s.toml", "max-steps = 100\n[[closed]]\nbits = 26\n");
    desk.liam(0, "bench s.toml --repeat 1 -j 2 -o r.jsonl");
    let limited: std::collections::HashSet<_> = desk
        .records("r.jsonl")
        .iter()
        .filter(|record| record["result"]["kind"] == "limit")
        .map(|record| record["index"].as_u64())
        .collect();
    let both = 27_465 - limited.len();
    mentions(
        &report(&desk, "r.jsonl", "md"),
        &[
            "27,465 terms on the",
            &format!("on the {},{:03} terms that both", both / 1000, both % 1000),
            "Below are 3,000 of 54,930",
        ],
    );
}

#[test]
fn compare_finds_regressions_and_warns_of_other_settings() {
    let desk = odd_results();
    mentions(&desk.liam(0, "compare r.jsonl r.jsonl").out, &["27 runs compared: 0 regressions"]);
    let old = desk.read("r.jsonl");
    for (from, to, measure) in [
        (r#""steps":12,"#, r#""steps":13,"#, "steps"),
        (r#""peak_cells":2,"#, r#""peak_cells":3,"#, "cells"),
        (r#"{"kind":"abstraction"}"#, r#"{"kind":"bound","index":0,"args":0}"#, "result"),
    ] {
        desk.write("new.jsonl", old.replacen(from, to, 1));
        assert_eq!(
            column(&json(&desk.liam(1, "compare r.jsonl new.jsonl --json").out), "measure"),
            [measure]
        );
    }
    desk.write(
        "new.jsonl",
        old.replacen(r#""cpu":""#, r#""cpu":"other "#, 1).replacen(r#""depth":"0""#, r#""depth":"1""#, 1),
    );
    mentions(&desk.liam(0, "compare r.jsonl new.jsonl").err, &["computers differ", "--depth was 0 and is 1"]);
}

#[test]
fn extreme_terms_are_shown_and_plotted_wherever_they_stand() {
    let desk = Desk::new();
    let worst = r"(\x. x) (\y. y) (\z. z) (\u. u) (\v. v)";
    desk.write("t.lam", format!("{}{worst}\n", "x\n".repeat(50)));
    desk.liam(0, "bench t.lam --depth 0 --repeat 1 -o r.jsonl");
    mentions(
        &desk.liam(0, "report r.jsonl -o - --plots plots").out,
        &[&format!("the steps of kam on t.lam:51:  {worst}"), "](<plots/head-to-head-cells.svg>)"],
    );
    assert!(desk.path("plots/term-t-lam-51.svg").exists() && !desk.path("plots/term-t-lam-1.svg").exists());
    mentions(&report(&desk, "r.jsonl", "html"), &[worst, "bytes with code"]);
}

#[test]
fn the_spreadsheet_keeps_its_columns_and_gains_logarithms() {
    let desk = odd_results();
    let csv = desk.liam(0, "report r.jsonl --format csv").out;
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let place = |title: &str| rows[0].iter().position(|found| *found == title).unwrap();
    assert_eq!(["steps", "peak_bytes", "transitions", "code_bytes"].map(place), [9, 11, 21, 22]);
    let giant = rows.iter().find(|row| row[..2] == ["identities/1500", "iam-predict"]).unwrap();
    assert!((giant[place("log10_steps")].parse::<f64>().unwrap() - 1501.0 * 2f64.log10()).abs() < 1e-8);
    assert!(rows[3][place("code_bytes")].parse::<u64>().unwrap() > 0);
    mentions(&desk.liam(2, "report r.jsonl -o r.jsonl --format md").err, &["one of the results files"]);
}

#[test]
fn computers_a_page_apart_are_the_same() {
    let desk = Desk::new();
    for (machine, memory) in [("iam", 1u64 << 34), ("kam", (1 << 34) - 4096), ("jam", 1 << 33)] {
        let text = invented("f", json!({ "machines": [machine] }), &[(machine, &|n| n, &|n| n)]);
        desk.write(machine, text.replacen('{', &format!(r#"{{"computer":{{"memory_bytes":{memory}}},"#), 1));
    }
    assert_eq!(desk.liam(0, "report iam kam").err, "");
    mentions(&desk.liam(0, "report iam jam").err, &["several computers"]);
}
