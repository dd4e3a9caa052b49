//! Batches that an earlier release began. Its `std`, its standard suite and its machines were others.

use super::*;

/// A desk with the sample as `r.jsonl`, and its records.
fn begun(sample: &str) -> (Desk, Vec<Value>) {
    let desk = Desk::new();
    desk.write("r.jsonl", std::fs::read(project(&format!("tests/samples/{sample}"))).unwrap());
    let records = desk.records("r.jsonl");
    (desk, records)
}

/// How many of the records are in the file with the time that they had, and so were not made again.
fn kept(desk: &Desk, file: &str, earlier: &[Value]) -> usize {
    let key = |record: &Value| ["name", "machine", "steps", "seconds"].map(|field| record[field].clone());
    let now: Vec<_> = desk.records(file).iter().map(key).collect();
    earlier.iter().filter(|record| now.contains(&key(record))).count()
}

fn runs(desk: &Desk, file: &str) -> Vec<String> {
    let fields = ["index", "name", "machine", "result", "steps", "peak_cells"];
    let run = |record: &Value| fields.map(|field| record[field].to_string()).join(" ");
    let mut runs: Vec<String> = desk.records(file).iter().map(run).collect();
    runs.sort();
    runs
}

const STANDARD: &str = "bench --filter paper/ --filter towers/2 --repeat 1";

#[test]
fn a_built_in_family_is_named_at_sizes_that_its_suite_does_not_list() {
    let found =
        super::json(&Desk::new().liam(0, "run add-scott/curry/47 add-scott/curry/3 -m lazy-kam --json").out);
    assert_eq!(super::column(&found, "name"), ["add-scott/curry/3", "add-scott/curry/47"]);
    assert_eq!(super::column(&found, "as_expected"), ["true"; 2]);
}

#[test]
fn the_standard_suite_of_a_release_resumes_as_today_s() {
    let (desk, earlier) = begun("standard-unfinished-1.jsonl");
    desk.liam(0, &format!("{STANDARD} -o fresh.jsonl"));
    desk.liam(0, &format!("{STANDARD} --retry r.jsonl -o retried.jsonl"));
    let before = desk.read("r.jsonl");
    mentions(&desk.liam(2, &format!("{STANDARD} -m kam -o r.jsonl --resume")).err, &["--machines was"]);
    assert_eq!(desk.read("r.jsonl"), before);
    for _ in 0..2 {
        desk.liam(0, &format!("{STANDARD} -o r.jsonl --resume"));
        assert_eq!(runs(&desk, "r.jsonl"), runs(&desk, "fresh.jsonl"));
    }
    assert_eq!(runs(&desk, "retried.jsonl"), runs(&desk, "fresh.jsonl"));
    let aside =
        if desk.path("r.jsonl.outdated").exists() { desk.records("r.jsonl.outdated").len() } else { 0 };
    assert_eq!(kept(&desk, "r.jsonl", &earlier) + aside, earlier.len());
    assert!(aside < earlier.len() / 2 && kept(&desk, "retried.jsonl", &earlier) > earlier.len() / 2);
}

const PROGRAM: &str = "import \"std\"\nnot true\nadd {2} {3}\nis_even {4} yes no\n";
const OWN: &str = "bench p.lam -m all --nf --repeat 1";

#[test]
fn a_program_resumes_for_the_terms_that_did_not_change() {
    // The second has a new term first and one changed, as if a longer `std` had defined a name in it.
    let edited = "import \"std\"; id\nnot true\nadd {2} {4}\nis_even {4} yes no\n";
    for (program, changed) in [(PROGRAM, 0), (edited, 7)] {
        let (desk, earlier) = begun("std-unfinished-1.jsonl");
        desk.write("p.lam", program);
        desk.liam(0, &format!("{OWN} -o r.jsonl --resume"));
        assert_eq!(kept(&desk, "r.jsonl", &earlier), earlier.len() - changed);
        assert_eq!(desk.path("r.jsonl.outdated").exists(), changed > 0);
        desk.liam(0, &format!("{OWN} -o r.jsonl --resume"));
        let machines = column(&earlier[..7], "machine").join(",");
        desk.liam(0, &format!("bench p.lam -m {machines} --nf -o fresh.jsonl"));
        assert_eq!(runs(&desk, "r.jsonl"), runs(&desk, "fresh.jsonl"));
    }
}

#[test]
fn the_user_s_own_changes_are_still_refused() {
    let (desk, _) = begun("std-unfinished-1.jsonl");
    desk.write("p.lam", PROGRAM);
    mentions(&desk.liam(2, &format!("{OWN} --max-steps 99 -o r.jsonl --resume")).err, &["--max-steps was"]);
    desk.liam(2, "bench -m all --nf --repeat 1 -o r.jsonl --resume");
    desk.liam(0, &format!("{OWN} -o new.jsonl"));
    desk.write("p.lam", PROGRAM.replace('3', "5"));
    mentions(&desk.liam(2, &format!("{OWN} -o new.jsonl --resume")).err, &["p.lam has changed"]);
}

#[test]
fn a_record_under_another_goal_is_not_kept() {
    let desk = Desk::new();
    let suite =
        |depth: u32| format!("with = ['std']\n[[term]]\nname = 't'\ntext = 'not true'\ndepth = {depth}");
    desk.write("s.toml", suite(2));
    desk.liam(0, "bench s.toml -o r.jsonl");
    desk.write("r.jsonl", desk.read("r.jsonl").replace("\"built_in\"", "\"unknown\""));
    desk.write("s.toml", suite(3));
    mentions(&desk.liam(0, "bench s.toml -o r.jsonl --resume").err, &["r.jsonl.outdated: 2 records"]);
    assert_eq!(column(&desk.records("r.jsonl"), "depth"), ["3", "3"]);
}
