//! Which files are joined, which are variants, and that no record is lost in silence.

use serde_json::json;

use crate::*;

fn product(desk: &Desk, file: &str, flags: &str, function: &str) {
    desk.write("p.lam", format!("import \"std\"\nmain = {function} {{scott n}} {{scott k}}\n"));
    desk.liam(0, &format!("bench p.lam --nf -m kam --repeat 1 -j 1 {flags} -o {file}"));
}

/// Each law of steps, as its family, its machine and its largest size; and the warnings.
fn laws(desk: &Desk, files: &str) -> (Vec<String>, String) {
    let done = desk.liam(0, &format!("laws {files} --json"));
    let lines =
        json(&done.out).into_iter().filter(|line| line["measure"] == "steps" && line["class"].is_string());
    let words =
        |line: Value| format!("{} {} {}", line["family"], line["machine"], line["to"]).replace('"', "");
    (lines.map(words).collect(), done.err)
}

fn rewrite(desk: &Desk, from: &str, to: &str, change: impl Fn(&mut serde_json::Map<String, Value>)) {
    let mut lines = json(&desk.read(from));
    lines.iter_mut().for_each(|line| change(line.as_object_mut().unwrap()));
    desk.write(to, lines.iter().map(|line| format!("{line}\n")).collect::<String>());
}

#[test]
fn another_parameter_or_text_is_a_variant_and_another_range_is_not() {
    let desk = Desk::new();
    product(&desk, "low", "--param n=1..6 --param k=2", "scott_mul");
    product(&desk, "high", "--param k=2 --param n=7..9", "scott_mul");
    product(&desk, "wide", "--param n=5..8 --param k=2", "scott_mul");
    product(&desk, "nine", "--param n=7..9 --param k=9", "scott_mul");
    product(&desk, "edited", "--param n=7..9 --param k=2", "scott_add");
    assert_eq!(laws(&desk, "low high"), (vec!["p.lam:main kam 9".into()], String::new()));
    assert_eq!(laws(&desk, "low nine").0, ["p.lam:main/k=2 kam 6", "p.lam:main/k=9 kam 9"]);
    assert_eq!(laws(&desk, "low edited high").0, ["p.lam:main/low kam 9", "p.lam:main/edited kam 9"]);
    let (joined, warnings) = laws(&desk, "low wide");
    assert_eq!(joined, ["p.lam:main kam 8"]);
    mentions(&warnings, &["give way to a later or finished run", "kam on p.lam:main/5, and 1 more"]);

    // Earlier releases wrote no digests of programs, so only terms in common can tell.
    for file in ["low", "high", "wide", "edited"] {
        rewrite(&desk, file, file, |line| drop(line.remove("programs")));
    }
    assert_eq!(laws(&desk, "wide edited").0.len(), 2);
    mentions(&laws(&desk, "low high").1, &["do not say whether its text was the same"]);
}

#[test]
fn a_second_try_is_joined_and_only_a_limit_that_was_reached_is_a_difference() {
    let desk = Desk::new();
    product(&desk, "low", "--param n=1..6 --param k=2 --timeout 50s", "scott_mul");
    product(&desk, "stopped", "--param n=7..9 --param k=2 --max-steps 9", "scott_mul");
    product(&desk, "again", "--param n=7..9 --param k=2", "scott_mul");
    assert_eq!(laws(&desk, "low again").1, "");
    let (joined, warnings) = laws(&desk, "low stopped again");
    assert_eq!(joined, ["p.lam:main kam 9"]);
    assert!(warnings.contains("--max-steps was") && !warnings.contains("--timeout"), "{warnings}");
}

#[test]
fn records_made_elsewhere_join_by_name() {
    let desk = Desk::new();
    product(&desk, "ours", "--param n=1..6 --param k=0", "scott_mul");
    let record = |n: u32| {
        let answer = json!({ "kind": "normal", "term": r"\zero. \next. zero" });
        json!({ "name": format!("p.lam:main/{n}"), "machine": "mine", "result": answer, "steps": 3 * n })
    };
    let theirs: String = (1..=6).map(|n| format!("{}\n", record(n))).collect();
    desk.write("theirs", format!("{{\"format\":1}}\n{theirs}"));
    let both = vec!["p.lam:main kam 6".to_owned(), "p.lam:main mine 6".into()];
    assert_eq!(laws(&desk, "ours theirs"), (both, String::new()));

    rewrite(&desk, "theirs", "strays", |line| {
        line.entry("name").and_modify(|name| *name = format!("other {name}").into());
        line.insert("family".into(), "p.lam:main".into());
        line.remove("steps");
    });
    mentions(
        &laws(&desk, "ours strays").1,
        &["only one of `family` and `parameter`", "no `steps`", "and 5 more"],
    );
}
