//! Results files that carry their sources, and batches repeated from them.

use super::*;

/// Runs a batch beside its files, and again in an empty folder. Gives the first results file.
#[track_caller]
fn repeats(desk: &Desk, code: i32, words: &str, more: &[&str], input: &str) -> String {
    desk.piped(code, &format!("bench --repeat 1 --force -o r.jsonl {words}"), more, input);
    let empty = Desk::new();
    empty.write("r.jsonl", desk.read("r.jsonl"));
    empty.liam(code, "rerun r.jsonl -o again.jsonl");
    let terms = |name: &str| {
        let mut terms: Vec<_> = empty
            .records(name)
            .iter()
            .map(|at| {
                ["name", "digest", "family", "as_expected", "output"].map(|field| at[field].to_string())
            })
            .collect();
        terms.sort();
        terms
    };
    assert!(!terms("r.jsonl").is_empty());
    assert_eq!(terms("again.jsonl"), terms("r.jsonl"), "{words}");
    assert_eq!(empty.counts("again.jsonl"), empty.counts("r.jsonl"), "{words}");
    assert_eq!(std::fs::read_dir(empty.path("")).unwrap().count(), 2);
    desk.read("r.jsonl")
}

fn header(text: &str) -> Value {
    serde_json::from_str(text.lines().next().unwrap()).unwrap()
}

fn project_files() -> Desk {
    let desk = Desk::new();
    desk.write("lib/twice.lam", "import std\ntwice n = add n n\n");
    desk.write("terms/use.lam", "import \"../lib/twice\"\ntwice {n}\n");
    desk.write("terms/sub/k.lam", utf16("(\\x y. x) a b\n", u16::to_le_bytes));
    desk.write("terms/sub/k.nf.lam", "a\n");
    desk.write("terms/i.blc8", [0x20]);
    desk.write("k.lam", "(\\x. x) b\n");
    desk.write("input", [0xff, 0, 1]);
    desk.write("flip.tm", "0 0 1 r 0\n0 1 0 r 0\n0 _ _ * halt\n");
    desk.write("s.toml", "nf = true\nwith = 'lib/twice.lam'\n[[family]]\nname = 'f'\ntext = 'twice {n}'\nto = 3\n[[files]]\npath = 'terms/sub'\n");
    desk
}

#[test]
fn every_kind_of_input_is_repeated_in_an_empty_folder() {
    let desk = project_files();
    repeats(&desk, 0, "terms k.lam --nf --param n=1..3 --fix turing", &[], "");
    repeats(&desk, 0, "k.lam terms/sub/k.lam terms/use.lam:2/4", &[], "");
    repeats(&desk, 0, "s.toml --filter f/ --filter k.lam --shard 1/2", &[], "");
    repeats(&desk, 0, "factorial/curry/2 powers/2 closed-20/3 -m kam", &[], "");
    repeats(&desk, 0, "--with lib/twice.lam --as t --param n=2,3 -e", &["twice {n}"], "");
    repeats(&desk, 0, "--io bytes --input input -m kam -e", &[r"\x. x"], "");
    repeats(&desk, 0, "--io bits --input - -m kam -e", &[r"\x. x"], "0110");
    repeats(&desk, 0, "flip.tm --tape 1{n} --param n=1..2 -m kam", &[], "");
    let generated = repeats(&desk, 0, "closed-18/3", &[], "");
    assert_eq!(header(&generated)["sources"], Value::Null);
    repeats(&desk, 0, "- --any-order", &[], "a\na = b\n");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("lib", desk.path("link")).unwrap();
        repeats(&desk, 0, "-e", &["import lib/twice; a = twice; import link/twice; a twice"], "");
    }
}

#[test]
fn no_folder_of_the_users_is_stored() {
    let (home, desk) = (project_files(), Desk::new());
    home.write("bad.lam", "(a\n");
    desk.write("k.lam", "c\n");
    let [terms, bad, library] =
        ["terms", "bad.lam", "lib/twice.lam"].map(|name| home.path(name).display().to_string());
    let text = repeats(&desk, 0, "k.lam --param n=1..2", &[&terms, "--with", &library], "");
    let folder = home.0.path().file_name().unwrap().to_str().unwrap();
    assert!(!text.contains(folder), "{text}");
    let far = project("tests/samples/terms.lam");
    desk.command("bench -o bad.jsonl", &[&bad, &far, &format!("{bad}.gone")])
        .env("HOME", home.path(""))
        .output()
        .unwrap();
    assert!(desk.read("bad.jsonl").contains("never closed") && !desk.read("bad.jsonl").contains(folder));
    repeats(&desk, 0, "-e", &[&format!("import \"{library}\"; twice {{1}}")], "");
}

#[test]
fn what_must_name_the_home_folder_draws_a_warning() {
    let home = project_files();
    let warnings = |words: &str, more: &[&str]| {
        let done =
            home.command(words, more).env("HOME", home.0.path().canonicalize().unwrap()).output().unwrap();
        String::from_utf8(done.stderr).unwrap()
    };
    mentions(&warnings("bench k.lam terms/sub/k.lam -o a.jsonl", &[]), &["will name your home folder"]);
    let import =
        format!("import \"{}\"; twice", home.path("lib/twice.lam").canonicalize().unwrap().display());
    mentions(&warnings("bench -o b.jsonl -e", &[&import]), &["has a path in your home folder"]);
}

#[test]
fn the_stored_std_is_taken_and_machines_and_limits_are_given_anew() {
    let desk = Desk::new();
    desk.on(0, "bench --with std --nf -m kam -o r.jsonl", "id a");
    let mut first = header(&desk.read("r.jsonl"));
    assert_eq!(
        first["command"],
        serde_json::json!(["bench", "--expr=id a", "--with=std", "--machines=kam", "--nf"])
    );
    first["sources"][0]["text"] = "id x = older".into();
    desk.write("edited.jsonl", first.to_string());
    mentions(&desk.liam(2, "rerun edited.jsonl -o a.jsonl").err, &["std", "digest"]);
    first["sources"][0].as_object_mut().unwrap().remove("digest");
    desk.write("older.jsonl", first.to_string());
    desk.liam(0, "rerun older.jsonl -m lazy-kam -o a.jsonl");
    let [record] = &desk.records("a.jsonl")[..] else { panic!() };
    assert_eq!((&record["machine"], &record["result"]["term"]), (&"lazy-kam".into(), &"older".into()));
    desk.command("rerun r.jsonl --max-steps 1 -o b.jsonl", &[]).output().unwrap();
    assert_eq!(desk.records("b.jsonl")[0]["result"]["kind"], "limit");
    mentions(&desk.liam(2, "rerun r.jsonl --force -o r.jsonl").err, &["is the input"]);
}

#[test]
fn a_folder_is_repeated_and_compared_without_its_runs_out_of_time() {
    let desk = Desk::new();
    desk.write("study/report.html", "");
    desk.on(0, "bench -m kam -o study/a.jsonl", SELF);
    desk.command("bench -m kam --timeout 200ms --max-steps 1e15 -o study/b.jsonl -e a -e", &[OMEGA])
        .output()
        .unwrap();
    mentions(&desk.liam(0, "rerun study -o again").err, &["Left out: 1 run", "liam compare study again"]);
    let done = desk.liam(0, "compare study again --counts-only");
    mentions(&done.out, &["2 runs compared", "identical, apart from 1 run"]);
    assert_eq!(done.err, "");
    desk.write("again/a.jsonl", desk.read("again/a.jsonl").replace(r#""steps":"#, r#""steps":9"#));
    std::fs::remove_file(desk.path("again/b.jsonl")).unwrap();
    let done = desk.liam(1, "compare study again --counts-only");
    mentions(&(done.out + &done.err), &["a.jsonl: expr:1", "b.jsonl is only in study"]);
    mentions(&desk.liam(2, "rerun study --force -o study").err, &["is the input"]);
    mentions(&desk.liam(2, "rerun study/a.jsonl study/b.jsonl -o c.jsonl").err, &["names a folder"]);
    desk.write("study/0.jsonl", "{\"format\":1}\n");
    mentions(&desk.liam(2, "rerun study -o third").err, &["cannot rerun study/0.jsonl", "third/b.jsonl"]);
}

#[test]
fn what_is_missing_is_named() {
    let desk = Desk::new();
    desk.write("large.lam", format!("a -- {}", "x".repeat(1 << 20)));
    desk.piped(0, "bench large.lam - -o r.jsonl", &[], "b");
    assert!(desk.read("r.jsonl").len() < 10_000);
    mentions(
        &desk.liam(2, "rerun r.jsonl -o a.jsonl").err,
        &["large.lam", "digest", "standard input", "liam bench large.lam -"],
    );
    let old = project("tests/samples/results-1.jsonl");
    mentions(
        &desk.piped(2, "rerun -o a.jsonl", &[&old], "").err,
        &["neither its command nor its sources", "Missing"],
    );
    assert!(!desk.path("a.jsonl").exists());
}

#[test]
fn a_results_file_reaches_no_other_file_and_starts_nothing() {
    let desk = Desk::new();
    desk.write("secret.lam", "main = secret_word\n");
    desk.write("secret.toml", "[[term]]\nname = 'a'\ntext = 'secret_word'\n");
    let absolute = desk.path("secret.lam").display().to_string();
    let import = format!("--expr=import \"{absolute}\"; main");
    let suite = "[[term]]\nname = 'a'\nfile = 'secret.lam'\n[[files]]\npath = '.'\n";
    let commands: [&[&str]; 13] = [
        &["secret.lam"],
        &[&absolute],
        &["."],
        &["secret.lam:main"],
        &["secret.toml"],
        &["stored.toml"],
        &["-"],
        &[&import],
        &["--with=secret.lam", "--expr=main"],
        &["--io=bytes", "--input=secret.lam", r"--expr=\x. x"],
        &["--expr=a", "--retry=secret.lam"],
        &["--expr=a", "--output=made"],
        &["--expr=a", "--machines=mine", "--external=mine=touch made"],
    ];
    for words in commands {
        let command = [&["bench"], words].concat();
        let sources =
            serde_json::json!([{"name": "stored.toml", "text": suite}, {"name": "../made", "text": "a"}]);
        desk.write(
            "r.jsonl",
            serde_json::json!({"format": 1, "command": command, "sources": sources}).to_string(),
        );
        let done = desk.piped(2, "rerun r.jsonl --force -o a.jsonl", &[], "secret_word");
        let written = std::fs::read_to_string(desk.path("a.jsonl")).unwrap_or_default();
        assert!(!format!("{}{}{written}", done.out, done.err).contains("secret_word"), "{words:?}");
        assert!(!desk.path("made").exists(), "{words:?}");
    }
}
