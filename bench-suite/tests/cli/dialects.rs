//! Other people's programs, and families of terms made elsewhere.

use super::*;

#[test]
fn definitions_come_in_any_order_from_files_suites_and_streams() {
    let (desk, text) = (Desk::new(), "even (\\z s. s (\\z s. z))\neven n = n yes odd\nodd n = n no even\n");
    desk.write("even.lam", text);
    desk.write("s.toml", "any-order = true\n[[files]]\npath = 'even.lam'\n");
    for words in ["even.lam --any-order --fix inlining", "s.toml", "- --any-order"] {
        let done = desk.piped(0, &format!("run --print {words}"), &[], text);
        assert_eq!((done.out.trim(), &*done.err), ("no", ""), "{words}");
    }
    mentions(&desk.liam(0, "run even.lam").err, &["--any-order"]);
}

#[test]
fn a_file_of_only_imports_and_terms_is_read_and_each_note_is_given_once() {
    let desk = Desk::new();
    desk.write("base.lc", ":set quiet\nid x = x\n");
    desk.write("a.lc", format!("-- {}\nimport base\nid a\nid b\n", "x".repeat((1 << 14) - 12)));
    desk.write("b.lc", ":load base\nid c\n");
    let done = desk.liam(0, "run --print a.lc b.lc");
    assert_eq!((&*done.out, done.err.matches("`:set`").count()), ("a\nb\nc\n", 1));
    desk.write("std.lam", "id = mine\n");
    mentions(&desk.on(0, "run --with std", "id a").err, &["--with std.lam"]);
    desk.write("s.toml", "format = \"1\"\n");
    mentions(&desk.liam(2, "run s.toml").err, &["`format = 1`"]);
}

#[test]
fn the_first_record_of_an_open_member_has_its_free_names() {
    let done = Desk::new().piped(
        0,
        "run --with std --param n=1 --json",
        &["-e", "plus {n} a plus", "-e", "{n}", "-e", "b"],
        "",
    );
    assert_eq!(column(&json(&done.out), "free"), [r#"["plus","a"]"#, "null", "null", "null", "null", "null"]);
    mentions(&done.err, &["`plus`", "`add`"]);
}

#[test]
fn terms_made_elsewhere_form_a_family() {
    let desk = Desk::new();
    for n in [10, 2, 4] {
        desk.write(&format!("made/v7-{n}.lam"), format!("{}a", r"(\x. x) ".repeat(n)));
    }
    desk.write("made/library.lam", "id x = x\n");
    desk.write("many-9.lam", "a\nb c\nd\n");
    let sizes = |words: &str| {
        let records = json(&desk.liam(0, &format!("run -m kam --json --family f {words}")).out);
        assert!(column(&records, "family").iter().all(|family| family == "f"));
        column(&records, "parameter").join(" ")
    };
    assert_eq!(sizes("made"), "10 2 4");
    assert_eq!(sizes("made --parameter size"), "31 7 13");
    assert_eq!(sizes("made/v7-4.lam many-9.lam"), "1 2 3 4");
    desk.liam(0, "bench many-9.lam --family f --filter :3 -m kam -o r.jsonl");
    assert_eq!(column(&desk.records("r.jsonl"), "parameter"), ["3"]);
    mentions(
        &desk.liam(2, "bench many-9.lam --family g --filter :3 -m kam -o r.jsonl --resume").err,
        &["--family"],
    );
    mentions(&desk.liam(2, "run many-9.lam --family f --parameter name").err, &["more than one term"]);
    desk.write("made/w-2.lam", "a");
    mentions(&desk.liam(0, "run made --family f").err, &["both have n = 2"]);
}
