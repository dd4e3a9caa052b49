use crate::*;

const DOUBLE: &str = "import \"std\"\ndouble n = n scott_zero (\\m. scott_succ (scott_succ (double m)))\nmain = double {scott n}\n";

fn with_double() -> Desk {
    let desk = Desk::new();
    desk.write("double.lam", DOUBLE);
    desk
}

fn files(desk: &Desk, folder: &str) -> Vec<String> {
    let mut names: Vec<String> = desk
        .path(folder)
        .read_dir()
        .unwrap()
        .map(|at| at.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_program_gets_its_laws_verdicts_and_report_and_can_be_rerun() {
    let desk = with_double();
    let done = desk.liam(0, "study double.lam -o s --param n=1..12 --budget 10m");
    mentions(
        &done.out,
        &["curry", "inlining", "8n + 8", "120·2^n + …", "iam against", "separated: kam lower", "in double"],
    );
    assert_eq!(files(&desk, "s"), ["curry.jsonl", "figures", "inlining.jsonl", "report.html"]);
    assert!(desk.path("s/figures/all.tex").exists() && !done.err.contains("warning"), "{}", done.err);
    let records = desk.records("s/inlining.jsonl");
    assert_eq!(records.len(), 60);
    assert!(
        records.iter().all(|at| at["result"]["kind"] == "normal"
            && (at["peak_bits"].is_u64() || at["machine"] == "kam-predict"))
    );
    assert_eq!(json(&desk.read("s/curry.jsonl"))[0]["settings"]["timeout"], 60.0);
    std::fs::remove_file(desk.path("double.lam")).unwrap();
    desk.liam(0, "rerun s/inlining.jsonl -o again.jsonl");
    assert_eq!(desk.counts("again.jsonl"), desk.counts("s/inlining.jsonl"));
}

#[test]
fn it_chooses_sizes_until_the_laws_are_settled_and_one_variant_without_recursion() {
    let desk = Desk::new();
    let done = desk.on(0, "study --with std -m kam,lazy-kam --space cells --budget 10m -o s", "add {n} {n}");
    assert_eq!(files(&desk, "s"), ["figures", "report.html", "results.jsonl"]);
    let sizes = &json(&desk.read("s/results.jsonl"))[0]["settings"]["param"][0];
    assert_eq!(sizes, "n=1..32,63,64,127,128,255,256");
    assert!(!done.out.contains("--budget") && !done.err.contains("warning"), "{}{}", done.out, done.err);
}

#[test]
fn the_same_command_goes_on_and_a_changed_program_is_refused() {
    let desk = with_double();
    let study = "study double.lam -o s --fix curry -m kam,lazy-kam --budget 10m --param";
    desk.liam(0, &format!("{study} n=1..6"));
    let (whole, counts) = (desk.read("s/curry.jsonl"), desk.counts("s/curry.jsonl"));
    let kept: Vec<&str> = whole.lines().take(6).collect();
    desk.write("s/curry.jsonl", kept.join("\n") + "\n{\"name\":");
    desk.liam(0, &format!("{study} n=1..6"));
    assert!(desk.counts("s/curry.jsonl") == counts && desk.read("s/curry.jsonl").contains(kept[5]));
    desk.liam(0, &format!("{study} n=1..9"));
    assert_eq!(desk.records("s/curry.jsonl").len(), 18);
    desk.write("double.lam", DOUBLE.replace("n scott_zero", "n scott_one"));
    mentions(&desk.liam(2, &format!("{study} n=1..9")).err, &["has changed", "--force"]);
    desk.liam(0, &format!("{study} n=1..4 --force"));
    assert_eq!(desk.records("s/curry.jsonl").len(), 8);
}

#[test]
fn a_machine_that_is_stopped_is_left_behind() {
    let desk = with_double();
    let done = desk.liam(
        0,
        "study double.lam -o s --fix curry -m iam,kam --max-steps 3000 --param n=1..10 --budget 10m",
    );
    mentions(&done.out, &["--max-steps stopped iam"]);
    assert!(column(&desk.records("s/curry-2.jsonl"), "machine").iter().all(|machine| machine == "kam"));
    assert_eq!(
        desk.records("s/curry-2.jsonl").last().unwrap()["family"],
        desk.records("s/curry.jsonl")[0]["family"]
    );
}

#[test]
fn what_cannot_be_studied_is_explained() {
    let desk = Desk::new();
    desk.write("fixed.lam", "import \"std\"\nmain = add {2} {3}\n");
    mentions(
        &desk.liam(2, "study fixed.lam -o s").err,
        &["no term has {n}", "main = f {n}", "--tape '1{n}'"],
    );
    desk.write("two.lam", "import \"std\"\nsucc {n}\npred {n}\n");
    mentions(&desk.liam(2, "study two.lam -o s").err, &["--name two.lam:2"]);
    mentions(&desk.liam(2, "study absent.lam -o s").err, &["absent.lam"]);
    mentions(&desk.piped(2, "study - -o s", &[], "{n}").err, &["put it in a file"]);
    assert!(!desk.path("s").exists());
    let done = desk.on(3, "study -m kam --max-steps 1000 -o s", r"(\x. x x) (\x. x x) {n}");
    mentions(&done.out, &["No run of kam finished"]);
}

#[test]
fn a_warning_is_said_once() {
    let done = Desk::new().on(0, "study --with std -m kam --param n=1..8 -o s", "plus {n} {n}");
    assert_eq!(done.err.matches("`plus`").count(), 1, "{}", done.err);
}

#[test]
fn a_run_that_was_out_of_time_is_made_again_in_its_own_file() {
    let desk = with_double();
    let study = "study double.lam -o s --fix curry -m kam,lazy-kam --param n=1..6 --budget 10m";
    desk.liam(0, study);
    let (counts, mut lines) = (desk.counts("s/curry.jsonl"), json(&desk.read("s/curry.jsonl")));
    let run = lines.iter_mut().find(|line| line["machine"] == "kam" && line["parameter"] == 5).unwrap();
    run["result"] = serde_json::json!({ "kind": "limit", "limit": "time" });
    desk.write("s/curry.jsonl", lines.iter().map(|line| format!("{line}\n")).collect::<String>());
    let done = desk.liam(0, study);
    assert_eq!((desk.counts("s/curry.jsonl"), files(&desk, "s").len()), (counts, 3));
    assert!(!done.err.contains("warning"), "{}", done.err);
}
