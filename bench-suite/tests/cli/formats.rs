//! Files of every released format keep opening. The samples are never to be edited.

use super::*;

fn sample(name: &str) -> String {
    std::fs::read_to_string(project(&format!("tests/samples/{name}"))).unwrap()
}

#[test]
fn results_of_format_1_open_whole_however_they_were_saved() {
    let (desk, text) = (Desk::new(), sample("results-1.jsonl"));
    for bytes in as_saved(&text) {
        desk.write("r.jsonl", bytes);
        desk.liam(0, "report r.jsonl -o r.csv");
        assert_eq!(desk.read("r.csv").lines().count(), 1 + text.matches(r#""result":"#).count());
        mentions(
            &desk.read("r.csv"),
            &["chain/70,iam-predict,chain,70,209,0,abstraction,,,2361183241434822606844,69,"],
        );
    }
    desk.liam(0, "report r.jsonl -o r.html");
}

#[test]
fn a_suite_of_format_1_gives_the_same_counts_and_resumes_its_results() {
    let desk = Desk::new();
    desk.write("terms.lam", sample("terms.lam"));
    desk.write("old.jsonl", sample("results-1.jsonl"));
    for bytes in as_saved(&sample("suite-1.toml")) {
        desk.write("suite-1.toml", bytes);
        desk.liam(2, "bench suite-1.toml -o new.jsonl --force");
        let compared = desk.liam(0, "compare old.jsonl new.jsonl --counts-only");
        mentions(&compared.out, &["0 regressions, 0 improvements"]);
        // Since then iam-predict has learnt normal forms, and `all` has more machines.
        mentions(&compared.err, &[" runs only in the new file"]);
        assert!(
            !compared.err.contains("only in the old") && !compared.err.contains("has changed"),
            "{}",
            compared.err
        );
    }
    desk.write(
        "half.jsonl",
        sample("results-1.jsonl").lines().take(12).map(|line| format!("{line}\n")).collect::<String>(),
    );
    desk.liam(2, "bench suite-1.toml -o half.jsonl --resume");
    assert_eq!(desk.records("half.jsonl").len(), desk.records("old.jsonl").len());
}

#[test]
fn a_later_format_and_damage_are_refused_by_name() {
    let (desk, text) = (Desk::new(), sample("results-1.jsonl"));
    let cases = [
        (text.replacen(r#""format":1"#, r#""format":2"#, 1), "format 2"),
        (text.replacen(r#""steps":12"#, r#""steps":-12"#, 1), "r.jsonl:2:"),
        (format!("{text}{text}"), "a second header"),
        ("a,b\n".into(), "expected the header"),
    ];
    for (damaged, clue) in cases {
        desk.write("r.jsonl", damaged);
        mentions(&desk.liam(2, "report r.jsonl -o r.md").err, &[clue]);
    }
    desk.write("r.jsonl", text.replace("tally", "tall\u{e9}").chars().map(|c| c as u8).collect::<Vec<_>>());
    mentions(&desk.liam(2, "report r.jsonl -o r.md").err, &["not UTF-8"]);
    desk.write(
        "r.jsonl",
        text.replacen('\n', "\n\n{\"note\":\"mine\"}\n", 1).replace(r#""size":"#, r#""later":[1],"size":"#),
    );
    desk.liam(0, "report r.jsonl -o r.md");
}
